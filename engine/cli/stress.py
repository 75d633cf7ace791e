"""alphacut stress"""

from dataclasses import asdict
from typing import Annotated

from typer import Option

from engine import api
from engine.analysis.results import Level, Stress, Trial
from engine.case.case import Case
from engine.cli.flags import Balance, entries, read_number
from engine.cli.invocation import Invocation
from engine.cli.output import Json
from engine.cli.solve import answers_json

_TEST = "Stress test"


def stress(
    invocation: Invocation,
    draws: Annotated[
        int, Option(metavar="N", help="How many random outcomes to try.", rich_help_panel=_TEST)
    ] = 1000,
    correlation: Annotated[
        float,
        Option(
            metavar="SHARE",
            help="How far the estimates in one column move together, from 0 to 1.",
            rich_help_panel=_TEST,
        ),
    ] = 0.5,
    chance: Annotated[
        float | None,
        Option(
            metavar="SHARE",
            help="Also find the cheapest settings that meet all demand with this chance, such as 0.95.",
            rich_help_panel=_TEST,
        ),
    ] = None,
    levels: Annotated[
        list[str] | None,
        Option(
            metavar="ALPHA,...",
            help="The levels of α to compare for that. By default, 0 to 1 in tenths.",
            rich_help_panel=_TEST,
        ),
    ] = None,
    method: Balance = None,
    objective: Annotated[
        str | None,
        Option(metavar="NAME", help="Test the best plan for this goal alone.", rich_help_panel="Goals"),
    ] = None,
) -> None:
    """Try the plan in random outcomes, and find how much caution is worth its price."""
    result = api.stress(
        invocation.case,
        invocation.options(method),
        draws=draws,
        correlation=correlation,
        chance=chance,
        alphas=[read_number("--levels", entry) for entry in entries(levels or ())],
        objective=objective,
        watch=invocation.watch,
    )
    invocation.finish(result, stress_json(invocation.case, result))


def stress_json(case: Case, result: Stress) -> Json:
    return {
        **answers_json(case, result.solution),
        "status": result.status,
        "findings": result.findings,
        **_trial_json(result.trial),
        "correlation": result.correlation,
        "price_of_caution": [_level_json(level) for level in result.levels],
        "wanted_chance": result.wanted_chance,
        "recommended_alpha": result.recommended_alpha,
        "recommended_settings": result.recommended_settings,
        "other_settings": [_level_json(level) for level in result.lever_levels],
        "assumptions": result.assumptions,
        "seconds": result.seconds,
    }


def _trial_json(trial: Trial) -> Json:
    return {
        "draws": trial.draws,
        "chance_demand_met": trial.chance_demand_met,
        "mean_share_met": trial.mean_share_met,
        "percentiles": trial.percentiles,
        "means": trial.means,
        "chance_worse": trial.chance_worse,
        "failures": [asdict(failure) for failure in trial.failures],
    }


def _level_json(level: Level) -> Json:
    trial = level.trial
    answer = {**level.settings, "status": level.status, "objectives": trial and trial.planned}
    return answer | (_trial_json(trial) if trial else {})
