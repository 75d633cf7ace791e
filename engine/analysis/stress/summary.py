"""What a stress test shows and assumes, in sentences."""

from collections.abc import Iterable, Iterator

from engine.analysis import phrases
from engine.analysis.results import Level, Stress, Trial
from engine.analysis.stress.trials import Lottery
from engine.analysis.sweep_effects import moved, relative
from engine.analysis.sweeps.parameters import has_estimates
from engine.case.case import Case
from engine.core.results import Solution
from engine.models.model import Objective
from engine.models.registry import model_of
from engine.text import wording

# A planned figure this close to what is expected needs no explaining.
SLIGHT = 0.005
NO_TRIAL = {
    "infeasible": "There is no plan",
    "unfinished": "The test is not finished",
    "failed": "The solver failed",
}


def stress_findings(case: Case, stress: Stress) -> tuple[str, ...]:
    """A paragraph each on demand, on the first goal and, if it was asked for, on the price of caution."""
    paragraphs = _demand(stress), _overruns(case, stress.trial), _caution(case, stress)
    return tuple(filter(None, map(" ".join, paragraphs)))


def bad_end(maximise: bool) -> str:
    """The percentile beyond which the worst outcome in twenty lies."""
    return "p5" if maximise else "p95"


def _demand(stress: Stress) -> Iterator[str]:
    trial = stress.trial
    outcomes, chance = wording.count(trial.draws, "random outcome"), trial.chance_demand_met
    if chance == 1:
        yield f"The plan meets all demand in every one of {outcomes}."
    else:
        yield (
            f"The plan meets all demand in {wording.share(chance) if chance else 'none'} of {outcomes}. "
            f"On average it meets {wording.share(trial.mean_share_met)} of demand."
        )
    if len(stress.solution.plan.columns.get("shortages", {}).get("quantity", ())):
        yield "The test delivers all that the open sites can, even where the plan chose to fall short."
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
    wanted, best = f"{wording.share(stress.wanted_chance)} sure of meeting all demand", stress.recommended
    if best and best.changed:
        yield from _by_lever(case, stress, best, wanted)
    elif not has_estimates(case):
        yield phrases.ALL_EXACT
        if stress.recommended_alpha is None:
            yield from _remedy(case, stress)
    else:
        yield from _by_alpha(case, stress, best, wanted)
    for status, text in NO_TRIAL.items():
        if lacking := [level.alpha for level in stress.levels if level.status == status]:
            yield f"{text} at {_alphas(lacking)}."
    if any(level.status == "unfinished" for level in stress.levels):
        yield "Finishing it needs a longer time limit."


def _by_lever(case: Case, stress: Stress, best: Level, wanted: str) -> Iterator[str]:
    assert best.trial
    [(lever, value)] = best.changed.items()
    verb, word = ("keep", "at") if value == case.number(lever) else ("set", "to")
    yield (
        f"To be {wanted}, {verb} the {phrases.column_words(lever)} ({lever}) {word} {wording.number(value)}: "
        f"the cheapest setting tried that gets there, with {wording.share(best.trial.chance_demand_met)}."
    )
    yield from _price(case, stress, case.number(lever), value, best.trial)
    if stress.recommended_alpha is None and any(level.trial for level in stress.levels):
        yield "Caution (α) alone does not get there."


def _by_alpha(case: Case, stress: Stress, best: Level | None, wanted: str) -> Iterator[str]:
    tried = {level.alpha: level.trial for level in stress.levels if level.trial}
    if best and best.trial:
        which = "lowest" if best.alpha == stress.recommended_alpha else "cheapest"
        verb = "keep caution (α) at" if best.alpha == stress.choices.alpha else "set caution (α) to"
        yield (
            f"To be {wanted}, {verb} {wording.number(best.alpha)}: the {which} level tried that "
            f"gets there, with {wording.share(best.trial.chance_demand_met)}."
        )
        yield from _price(case, stress, stress.choices.alpha, best.alpha, best.trial)
        enough = stress.wanted_chance or 0
        if dips := [a for a, own in tried.items() if a > best.alpha and own.chance_demand_met < enough]:
            yield f"More caution is not always safer here: the chance falls short again at {_alphas(dips)}."
    elif tried:
        yield f"No level of caution tried makes you {wanted}."
        safest = max(tried, key=lambda level: tried[level].chance_demand_met)
        if chance := tried[safest].chance_demand_met:
            yield f"The best is {wording.share(chance)}, at {_alphas([safest])}."
        yield from _lever_falls_short(stress) if stress.lever_levels else _remedy(case, stress)


def _lever_falls_short(stress: Stress) -> Iterator[str]:
    [lever] = stress.lever_levels[0].changed
    yield f"Nor does any {phrases.column_words(lever)} ({lever}) that was tried."
    chances = {one.changed[lever]: one.trial.chance_demand_met for one in stress.lever_levels if one.trial}
    if any(chances.values()):
        safest = max(chances, key=chances.__getitem__)
        yield f"The best is {wording.share(chances[safest])}, at {wording.number(safest)}."
    if beyond := [one.changed[lever] for one in stress.lever_levels if one.status == "infeasible"]:
        yield f"At {wording.number(min(beyond))} there is no plan."


def _price(case: Case, stress: Stress, own: float, recommended: float, trial: Trial) -> Iterator[str]:
    """By average outcomes: a cautious network's planned cost includes demand that seldom comes."""
    if recommended != own:
        change = phrases.shifts(case, model_of(case).objectives, stress.trial.means, trial.means)
        yield f"Against your {wording.number(own)}, on average it {change}."
    if (least := trial.chance_range[0]) < (stress.wanted_chance or 0):
        yield f"With this few outcomes its true chance could be as low as {wording.share(least)}."


def _alphas(alphas: Iterable[float]) -> str:
    return f"caution {wording.listing(map(wording.number, alphas), 12)}"


def _remedy(case: Case, stress: Stress) -> Iterator[str]:
    choices, model = stress.choices, model_of(case)
    if remedy := model.stress.remedy(stress.solution):
        yield remedy
    elif choices.rule in ("jimenez", "possibility") and has_estimates(case):
        yield "To plan for the worst case, set how estimates are read to Strict (necessity)."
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
