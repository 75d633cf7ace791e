"""What a sweep shows, in sentences: the finding first, then what stays the same."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from engine.analysis import phrases
from engine.analysis.results import Step, Sweep, Varied
from engine.analysis.sweep_effects import (
    Effect,
    Effects,
    Interaction,
    bargain,
    factors_of,
    moved,
    planned,
    relative,
    value,
    winners,
)
from engine.analysis.sweeps.binding_limits import limits_findings
from engine.analysis.sweeps.outages import outage_findings
from engine.analysis.sweeps.parameters import has_estimates
from engine.analysis.sweeps.site_counts import sites_findings
from engine.case.case import Case
from engine.models.model import Objective
from engine.models.registry import model_of
from engine.text import wording

# An interaction below this share of the largest main effect is not worth a planner's attention.
SLIGHT = 0.1
# Nor is a bump in a curve below this share of its value, or below the gap that the search was allowed.
WOBBLE = 1e-3
OWN_FINDINGS = {"limits": limits_findings, "outage": outage_findings, "sites": sites_findings}


def sweep_findings(case: Case, sweep: Sweep) -> tuple[str, ...]:
    """Two paragraphs: the finding, and then which runs have no plan and which choices hold."""
    if sweep.kind in OWN_FINDINGS:
        return tuple(filter(None, [" ".join(OWN_FINDINGS[sweep.kind](case, sweep))]))
    steps, lacking = planned(sweep.steps), " ".join(_without_plan(sweep))
    if steps and sweep.kind == "weights" and len(model_of(case).objectives) == 1:
        paragraphs = ["This case has one goal, so there is nothing to weigh it against."]
    elif len(steps) < 2:
        paragraphs = [_too_few(sweep, steps), lacking]
    else:
        tell = {"weights": _weights, "pair": _pair, "alpha": _curve, "parameter": _curve}.get(
            sweep.kind, _ranking
        )
        paragraphs = [" ".join(tell(case, sweep)), f"{lacking} {_stability(sweep)}".strip()]
    return tuple(filter(None, paragraphs))


def _too_few(sweep: Sweep, steps: list[Step]) -> str:
    if steps:
        return f"Only the run with {phrases.setting(sweep, steps[0])} has given a plan."
    return "No run has given a plan."


def _leading(case: Case, sweep: Sweep) -> Objective:
    """The objective that a finding is mainly about."""
    objectives = model_of(case).objectives
    return next((one for one in objectives if one.name == sweep.objective), objectives[0])


def _curve(case: Case, sweep: Sweep) -> Iterator[str]:
    if sweep.kind == "alpha" and not has_estimates(case):
        yield phrases.ALL_EXACT
        return
    steps, objectives, lead = planned(sweep.steps), model_of(case).objectives, _leading(case, sweep)
    first, last, given = steps[0], steps[-1], sweep.reference
    spans = {f"Going from {phrases.setting(sweep, first)} to {phrases.setting(sweep, last)}": (first, last)}
    if sweep.kind == "parameter" and given and given.objectives:
        ends = (end for end in (first, last) if end is not given)
        spans = {wording.capitalised(phrases.setting(sweep, end)): (given, end) for end in ends}
    for move, (start, end) in spans.items():
        assert start.objectives and end.objectives
        yield f"{move} {phrases.shifts(case, objectives, start.objectives, end.objectives)}."
        if sweep.kind == "alpha" and start.payoff and end.payoff:
            best = start.payoff.best[lead.name]
            if step := moved(best, end.payoff.best[lead.name]):
                change = f"{'rises' if step > 0 else 'falls'} by {phrases.by(case, lead, best, step)}"
                yield f"The best possible {phrases.words(lead)} {change}."

    values = [value(step, lead.name) or 0.0 for step in steps]
    for word, pick in (("highest", max), ("lowest", min)):
        if abs(relative(pick(values[0], values[-1]), pick(values)) or 0) > max(sweep.choices.gap, WOBBLE):
            where = phrases.setting(sweep, steps[values.index(pick(values))])
            yield f"The trend in {phrases.words(lead)} is not steady: the {word} comes with {where}."


def _weights(case: Case, sweep: Sweep) -> Iterator[str]:
    model, groups, reference = model_of(case), winners(sweep), sweep.reference
    assert reference and reference.objectives
    base, first = reference.objectives, model.objectives[0]
    runs, most = sum(map(len, groups)), max(groups, key=len)
    what = "mixes of weights" if len(sweep.varied) > 1 else "levels of care for the worst-served goal"
    against = f"Against the best plan for {phrases.words(first)} alone"

    def trade(group: list[Step]) -> str:
        return phrases.shifts(case, model.objectives, base, group[0].objectives or {})

    if len(groups) == 1:
        yield f"The same plan wins at all {runs} {what}. {against}, it {trade(most)}."
        return
    yield f"The {runs} {what} lead to {len(groups)} different plans."
    stands_out = len(most) >= max(3, runs / 5)
    if stands_out:
        yield f"Plan {groups.index(most) + 1} wins most often, {len(most)} times."
        yield f"{against}, it {trade(most)}."

    best = bargain(sweep)
    if best is not None and not (stands_out and groups[best] is most):
        lead_in = "It" if stands_out else f"{against}, it"
        yield f"Plan {best + 1} gains most for what it gives up. {lead_in} {trade(groups[best])}."


def _pair(case: Case, sweep: Sweep) -> Iterator[str]:
    steps, lead = planned(sweep.steps), _leading(case, sweep)
    figure = {id(step): value(step, lead.name) or 0.0 for step in steps}
    low, high = (pick(steps, key=lambda step: figure[id(step)]) for pick in (min, max))
    if not moved(figure[id(low)], figure[id(high)]):
        yield f"{lead.label} is {phrases.amount(case, lead, figure[id(low)])} in every run with a plan."
        return
    ends = (
        f"{phrases.amount(case, lead, figure[id(step)])}, with {phrases.setting(sweep, step)}"
        for step in (low, high)
    )
    yield f"{lead.label} runs from {', to '.join(ends)}."

    def reach(held: Varied) -> float:
        """The most that the other side moves the goal, with this one held."""
        lines = defaultdict(list)
        for step in steps:
            lines[step.settings[held.name]].append(figure[id(step)])
        return max(moved(min(line), max(line)) for line in lines.values())

    reaches = zip(map(reach, reversed(sweep.varied)), sweep.varied, strict=True)
    (most, first), (least, second) = sorted(reaches, key=lambda own: -own[0])
    other = f"by up to {phrases.by(case, lead, None, least)}" if least else "not at all"
    yield (
        f"{first.label} moves it by up to {phrases.by(case, lead, None, most)}, "
        f"and {wording.in_sentence(second.label)} {other}."
    )


def _ranking(case: Case, sweep: Sweep) -> Iterator[str]:
    lead = _leading(case, sweep)
    base = value(sweep.reference, lead.name)
    if sweep.kind == "tornado" and base is None:
        yield "There is no plan for the figures as given, so no effect can be measured from it."
        return
    effects = Effects(sweep, lead.name)
    if ranked := [effect for effect in effects.main() if effect.size]:
        top, *rest = ranked
        low, high = factors_of(sweep)
        factor, step = (low, top.low) if abs(top.low or 0) > abs(top.high or 0) else (high, top.high)
        after = ", followed by " + wording.listing(map(_subject, rest[:2])) if rest else ""
        average = " on average" if sweep.kind == "factorial" and sweep.varied[1:] else ""
        yield (
            f"What moves {phrases.words(lead)} most is {_subject(top)}{after}. "
            f"{wording.capitalised(phrases.move(top.varied, factor))} "
            f"{phrases.shift(case, lead, base, step or 0)}{average}."
        )
        if pairs := effects.interactions():
            yield _interplay(case, lead, base, pairs[0], top.size)
    else:
        yield f"Nothing moves {phrases.words(lead)} in the runs that can be compared."
    for other in model_of(case).objectives:
        if other is not lead and (top := Effects(sweep, other.name).main()[0]).size:
            yield f"What moves {phrases.words(other)} most is {_subject(top)}."


def _subject(effect: Effect) -> str:
    return wording.in_sentence(effect.varied.label)


def _interplay(case: Case, lead: Objective, base: float | None, pair: Interaction, largest: float) -> str:
    if abs(pair.extra) < SLIGHT * largest:
        return f"The effects on {phrases.words(lead)} roughly add up."
    size, side = phrases.by(case, lead, base, pair.extra), "higher" if pair.extra > 0 else "lower"
    return (
        f"{wording.capitalised(phrases.together(pair))} leaves {phrases.words(lead)} {size} {side} than "
        "their separate effects suggest."
    )


def _without_plan(sweep: Sweep) -> Iterator[str]:
    lacking = [step for step in sweep.steps if step.status == "infeasible"]
    if not lacking:
        return
    if len(lacking) == len(sweep.steps):
        yield "Solve the case once to see which limits stand in the way."
    elif sweep.kind == "factorial" and len(lacking) > 2:
        moves = Counter(
            phrases.move(one, step.settings[one.name])
            for step in lacking
            for one in sweep.varied
            if step.settings[one.name] != 1
        )
        # A move that has no bearing on it turns up in a third of them.
        causes = [f"{count} with {move}" for move, count in moves.most_common(2) if 2 * count > len(lacking)]
        detail = f", {wording.listing(causes)}" if causes else ""
        yield f"{len(lacking)} of the {len(sweep.steps)} runs have no plan{detail}."
    elif sweep.kind == "pair" and len(lacking) > 2:
        yield f"{len(lacking)} of the {len(sweep.steps)} runs have no plan."
    elif sweep.kind == "parameter":
        places = wording.listing((phrases.place(sweep, step) for step in lacking), 8, "or")
        yield f"There is no plan with {wording.in_sentence(sweep.varied[0].label)} {places}."
    else:
        settings = (phrases.setting(sweep, step) for step in lacking)
        yield f"There is no plan with {wording.listing(settings, 8, 'or')}."


def _stability(sweep: Sweep) -> str:
    unsure = [phrases.decision(one) for one in sweep.decisions if one.verdict == "sometimes"]
    if not unsure:
        kinds = wording.listing(dict.fromkeys(one.kind for one in sweep.decisions))
        return f"The choice of {kinds} is the same in every run with a plan."
    verb = "is" if len(unsure) == 1 else "are"
    sentence = f"{wording.listing(unsure, 4)} {verb} chosen in some runs and not in others."
    if held := len(sweep.decisions) - len(unsure):
        stay = "stays" if held == 1 else "stay"
        return f"Of {len(sweep.decisions):,} choices, {held:,} {stay} the same throughout. {sentence}"
    return f"No choice holds in every run. {sentence}"
