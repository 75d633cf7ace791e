"""What a stress test shows and assumes, in sentences."""

from collections.abc import Iterator

from engine import wording
from engine.analysis import phrases
from engine.analysis.effects import moved
from engine.analysis.results import Stress, Trial
from engine.analysis.trials import Lottery
from engine.fuzzy.numbers import is_estimate
from engine.models.model import Objective
from engine.models.registry import model_of
from engine.workbook.case import Case


def stress_findings(case: Case, stress: Stress) -> tuple[str, ...]:
    return (*plan_findings(case, stress.trial), *caution_findings(case, stress))


def bad_end(objective: Objective) -> str:
    """The percentile beyond which the worst outcome in twenty lies."""
    return "p5" if objective.maximise else "p95"


def plan_findings(case: Case, trial: Trial) -> Iterator[str]:
    outcomes = wording.count(trial.draws, "random outcome")
    if trial.chance_demand_met == 1:
        yield f"The plan meets all demand in every one of {outcomes}."
    else:
        yield (
            f"The plan meets all demand in {wording.share(trial.chance_demand_met)} of {outcomes}, "
            f"and on average it meets {wording.share(trial.mean_share_met)} of demand."
        )
    if trial.failures:
        top = trial.failures[0].chance
        worst = [failure.limit for failure in trial.failures if failure.chance == top]
        subject = "The limit that fails most often" if len(worst) == 1 else "The limits that fail most often"
        yield f"{subject}, in {wording.share(top)} of outcomes: {wording.listing(worst, 4)}."

    lead = model_of(case).objectives[0]
    planned, bad = trial.planned[lead.name], trial.percentiles[lead.name][bad_end(lead)]
    figure = f"the planned {phrases.amount(case, lead, planned)}"
    side, beyond = ("below", "less") if lead.maximise else ("above", "more")
    if chance := trial.chance_worse[lead.name]:
        sentence = f"{lead.label} is {side} {figure} in {wording.share(chance)} of outcomes."
        if (step := moved(planned, bad)) and (step < 0) == lead.maximise:
            sentence += (
                f" In the worst one in twenty it is {phrases.amount(case, lead, bad)} or {beyond}, "
                f"which is {phrases.by(case, lead, planned, step)} {side} the plan."
            )
        yield sentence
    else:
        yield f"{lead.label} is not {side} {figure} in any outcome."
    for alarm in trial.alarms:
        yield f"In {wording.share(alarm.chance)} of outcomes {alarm.limit}."


def caution_findings(case: Case, stress: Stress) -> Iterator[str]:
    if stress.wanted_chance is None:
        return
    tried = {level.alpha: level.trial for level in stress.levels if level.trial}
    wanted = f"a {wording.share(stress.wanted_chance)} chance of meeting all demand"
    alpha = stress.recommended_alpha
    if alpha is not None:
        trial = tried[alpha]
        sentence = (
            f"For {wanted}, plan at α = {wording.number(alpha)}. It is the lowest level tried that gets there, "
            f"with {wording.share(trial.chance_demand_met)}."
        )
        if alpha != stress.choices.alpha:
            change = phrases.shifts(case, model_of(case).objectives, stress.trial.planned, trial.planned)
            sentence += (
                f" As planned, and against your α of {wording.number(stress.choices.alpha)}, it {change}."
            )
        yield sentence
        if trial.chance_range[0] < stress.wanted_chance:
            yield f"With this many draws its true chance could be as low as {wording.share(trial.chance_range[0])}."
        if dips := [
            a for a, own in tried.items() if a > alpha and own.chance_demand_met < stress.wanted_chance
        ]:
            yield f"More caution is not always safer here: the chance falls short again at α = {_alphas(dips)}."
    elif tried:
        best = max(tried, key=lambda level: tried[level].chance_demand_met)
        chance = tried[best].chance_demand_met
        reached = f"The best is {wording.share(chance)}, at α = {wording.number(best)}."
        yield f"No level of caution tried gives {wanted}. {reached if chance else 'All fall short every time.'}"
        yield from _remedy(case, stress)
    for status, text in (
        ("infeasible", "There is no plan"),
        ("unfinished", "The test is not finished"),
        ("failed", "The solver failed"),
    ):
        if lacking := [level.alpha for level in stress.levels if level.status == status]:
            yield f"{text} at α = {_alphas(lacking)}."


def _alphas(alphas: list[float]) -> str:
    return wording.listing(map(wording.number, alphas), 12)


def _remedy(case: Case, stress: Stress) -> Iterator[str]:
    choices = stress.choices
    if choices.rule in ("jimenez", "possibility") and _has_estimates(case):
        yield "Your rule stops short of the worst case even at α = 1. The necessity rule goes all the way."
    if choices.alpha_by_group:
        yield f"The α that you set for {wording.listing(choices.alpha_by_group)} stayed the same at every level."


def _has_estimates(case: Case) -> bool:
    return any(is_estimate(corners) for table in case.tables.values() for corners in table.numbers.values())


def assumptions(lottery: Lottery) -> tuple[str, ...]:
    test = model_of(lottery.case).stress
    drawn = (
        "Each estimate is read as a probability distribution of its own shape, triangular or trapezoidal: "
        "nothing outside its range ever happens. A row that holds for several periods or products is drawn "
        "once for them all.",
        f"The estimates in one column move together, with a correlation of {wording.number(lottery.correlation)}. "
        "Different columns are independent.",
    )
    exact = ("Every figure in this case is exact, so no estimate is drawn.",)
    return (
        *test.assumptions,
        *filter(None, [test.caveat]),
        *(drawn if _has_estimates(lottery.case) else exact),
    )
