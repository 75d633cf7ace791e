"""alphacut sweep"""

from dataclasses import asdict
from typing import Annotated

from typer import Argument, Option

from engine import api
from engine.analysis.results import Step, Sweep
from engine.cli.flags import Balance, entries, read_number
from engine.cli.invocation import Invocation
from engine.cli.output import Json

_SWEEP = "Sweep"


def sweep(
    invocation: Invocation,
    kind: Annotated[
        str,
        Argument(
            metavar="KIND",
            help="alpha, weights, parameter, tornado, factorial or pair (two things at once); limits "
            "(what holds the plan back), outage (each site lost in turn) or sites (how many to have).",
        ),
    ],
    vary: Annotated[
        list[str] | None,
        Option(
            metavar="NAME,...",
            help="What moves: α groups for alpha, the word gamma for weights, a level for sites, the sites "
            "for outage, or else figures such as Demand.demand. A pair also takes alpha, gamma and weights. "
            "A name that is not known brings the list.",
            rich_help_panel=_SWEEP,
        ),
    ] = None,
    values: Annotated[
        list[str] | None,
        Option(
            metavar="NUMBER,...",
            help="Levels of α or γ, numbers of sites, or else factors on the figures: "
            "0.8,1.2 is 20% either way.",
            rich_help_panel=_SWEEP,
        ),
    ] = None,
    grid: Annotated[
        int | None,
        Option(
            metavar="N",
            help="For weights and pair, the values of a weight. For alpha, also trace fronts on this grid.",
            rich_help_panel=_SWEEP,
        ),
    ] = None,
    spread: Annotated[
        bool,
        Option(
            "--spread",
            metavar="",
            help="The factors widen or narrow the estimates, and leave their likely values.",
            rich_help_panel=_SWEEP,
        ),
    ] = False,
    method: Balance = None,
    objective: Annotated[
        str | None,
        Option(
            metavar="NAME", help="Each run is the best plan for this goal alone.", rich_help_panel="Goals"
        ),
    ] = None,
) -> None:
    """See how the plan responds to caution, weights, figures, limits or a lost site."""
    result = api.sweep(
        invocation.case,
        kind,
        invocation.options(method),
        vary=entries(vary or ()),
        values=[read_number("--values", entry) for entry in entries(values or ())],
        grid=grid,
        objective=objective,
        spread=spread,
        watch=invocation.watch,
    )
    invocation.finish(result, sweep_json(result))


def sweep_json(result: Sweep) -> Json:
    return {
        "status": result.status,
        "kind": result.kind,
        "findings": result.findings,
        "runs": [_run_json(result, step) for step in result.steps],
        "reference": result.reference and result.reference.objectives,
        "stable_decisions": [asdict(one) | {"verdict": one.verdict} for one in result.decisions],
        "settings": vars(result.choices),
        "seconds": result.seconds,
    }


def _run_json(result: Sweep, step: Step) -> Json:
    return {
        "settings": result.named(step),
        "status": step.status,
        "objectives": step.objectives,
        "gap": step.gap,
        "best": step.payoff and step.payoff.best,
        "worst": step.payoff and step.payoff.worst,
        "chosen": step.chosen,
        "front": step.front,
        "note": step.note,
        **({"cell": step.cell} if step.cell else {}),
        **step.figures,
    }
