"""What a stress test shows and assumes, in sentences."""

from collections.abc import Iterable, Iterator

from engine import wording
from engine.analysis import phrases
from engine.analysis.effects import moved, relative
from engine.analysis.parameters import has_estimates
from engine.analysis.results import Stress, Trial
from engine.analysis.trials import Lottery
from engine.models.model import Objective
from engine.models.registry import model_of
from engine.results import Solution
from engine.workbook.case import Case

# A planned figure this close to what is expected needs no explaining.
SLIGHT = 0.005
NO_TRIAL = {
    "infeasible": "There is no plan",
    "unfinished": "The test is not finished",
    "failed": "The solver failed",
}


def stress_findings(case: Case, stress: Stress) -> tuple[str, ...]:
    """A paragraph each on demand, on the first goal and, if it was asked for, on the price of caution."""
    paragraphs = _demand(stress.trial), _overruns(case, stress.trial), _caution(case, stress)
    return tuple(filter(None, map(" ".join, paragraphs)))


def bad_end(maximise: bool) -> str:
    """The percentile beyond which the worst outcome in twenty lies."""
    return "p5" if maximise else "p95"


def _demand(trial: Trial) -> Iterator[str]:
    outcomes, chance = wording.count(trial.draws, "random outcome"), trial.chance_demand_met
    if chance == 1:
        yield f"The plan meets all demand in every one of {outcomes}."
    else:
        yield (
            f"The plan meets all demand in {wording.share(chance) if chance else 'none'} of {outcomes}. "
            f"On average it meets {wording.share(trial.mean_share_met)} of demand."
        )
    if trial.failures:
        top = trial.failures[0].chance
        worst = wording.listing((one.limit for one in trial.failures if one.chance == top), 4)
        yield f"What fails most often, in {_how_often(top)}: {worst}."


def _how_often(chance: float) -> str:
    return "every outcome" if chance == 1 else f"{wording.share(chance)} of outcomes"


def _overruns(case: Case, trial: Trial) -> Iterator[str]:
    lead = model_of(case).objectives[0]
    planned, bad = trial.planned[lead.name], trial.percentiles[lead.name][bad_end(lead.maximise)]
    figure = f"the planned {phrases.amount(case, lead, planned)}"
    side, beyond = ("below", "less") if lead.maximise else ("above", "more")
    if chance := trial.chance_worse[lead.name]:
        yield f"{lead.label} is {side} {figure} in {_how_often(chance)}."
        if (step := moved(planned, bad)) and (step < 0) == lead.maximise:
            yield (
                f"In the worst one in twenty it is {phrases.amount(case, lead, bad)} or {beyond}, "
                f"which is {phrases.by(case, lead, planned, step)} {side} the plan."
            )
    else:
        yield f"{lead.label} is never {side} {figure}."
    if has_estimates(case):
        yield from _without_surprises(case, lead, trial)
    yield from (f"In {_how_often(alarm.chance)} {alarm.limit}." for alarm in trial.alarms)


def _without_surprises(case: Case, lead: Objective, trial: Trial) -> Iterator[str]:
    calm = (trial.without_surprises or trial.planned)[lead.name]
    if abs(relative(trial.planned[lead.name], calm) or 0) > SLIGHT:
        yield f"If every figure turns out as expected, it is {phrases.amount(case, lead, calm)}."


def _caution(case: Case, stress: Stress) -> Iterator[str]:
    if stress.wanted_chance is None:
        return
    if not has_estimates(case):
        yield phrases.ALL_EXACT
        if stress.recommended_alpha is None:
            yield from _remedy(case, stress)
        return
    tried = {level.alpha: level.trial for level in stress.levels if level.trial}
    wanted = f"{wording.share(stress.wanted_chance)} sure of meeting all demand"
    if (alpha := stress.recommended_alpha) is not None:
        yield (
            f"To be {wanted}, set caution (α) to {wording.number(alpha)}: the lowest level tried that gets "
            f"there, with {wording.share(tried[alpha].chance_demand_met)}."
        )
        yield from _price(case, stress, alpha, tried[alpha])
        if (least := tried[alpha].chance_range[0]) < stress.wanted_chance:
            yield f"With this few outcomes its true chance could be as low as {wording.share(least)}."
        dips = [a for a, own in tried.items() if a > alpha and own.chance_demand_met < stress.wanted_chance]
        if dips:
            yield f"More caution is not always safer here: the chance falls short again at {_alphas(dips)}."
    elif tried:
        yield f"No level of caution tried makes you {wanted}."
        best = max(tried, key=lambda level: tried[level].chance_demand_met)
        if chance := tried[best].chance_demand_met:
            yield f"The best is {wording.share(chance)}, at {_alphas([best])}."
        yield from _remedy(case, stress)
    for status, text in NO_TRIAL.items():
        if lacking := [level.alpha for level in stress.levels if level.status == status]:
            yield f"{text} at {_alphas(lacking)}."


def _price(case: Case, stress: Stress, alpha: float, trial: Trial) -> Iterator[str]:
    """By average outcomes: a cautious network's planned cost includes demand that seldom comes."""
    if alpha != stress.choices.alpha:
        change = phrases.shifts(case, model_of(case).objectives, stress.trial.means, trial.means)
        yield f"Against your {wording.number(stress.choices.alpha)}, on average it {change}."


def _alphas(alphas: Iterable[float]) -> str:
    return f"α = {wording.listing(map(wording.number, alphas), 12)}"


def _remedy(case: Case, stress: Stress) -> Iterator[str]:
    choices, model = stress.choices, model_of(case)
    if remedy := model.stress.remedy(stress.solution):
        yield remedy
    elif choices.rule in ("jimenez", "possibility") and has_estimates(case):
        yield "To plan for the worst case, read the estimates the strict way (rule: necessity)."
    if choices.alpha_by_group:
        labels = model.groups(case)
        groups = wording.listing(wording.in_sentence(labels[group]) for group in choices.alpha_by_group)
        yield f"The caution that you set for {groups} stayed the same at every level."


def assumptions(lottery: Lottery, solution: Solution) -> tuple[str, ...]:
    own = model_of(lottery.case).stress.assumptions(solution)
    if not has_estimates(lottery.case):
        return (*own, "Every figure in this case is exact, so no estimate is drawn.")
    return (
        *own,
        "Each estimate is read as a probability distribution of its own shape, triangular or trapezoidal: "
        "nothing outside its range ever happens. A row that holds for several periods or products is drawn "
        "once for them all.",
        "The estimates in one column move together, with a correlation of "
        f"{wording.number(lottery.correlation)}. Different columns are independent.",
    )
