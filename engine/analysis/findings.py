"""What a sweep shows, in sentences: the finding first, then what stays the same."""

from collections.abc import Iterator

from engine import wording
from engine.analysis import phrases
from engine.analysis.effects import (
    Effects,
    Interaction,
    factors_of,
    moved,
    planned,
    relative,
    switches,
    value,
    winners,
)
from engine.analysis.results import Step, Sweep
from engine.models.model import Objective
from engine.models.registry import model_of
from engine.planning.scores import satisfaction
from engine.workbook.case import Case

# An interaction below this share of the largest main effect is not worth a planner's attention.
SLIGHT = 0.1
WOBBLE = 1e-3
CURVES = ("alpha", "parameter")


def sweep_findings(case: Case, sweep: Sweep) -> tuple[str, ...]:
    """Paragraphs: the finding, the runs without a plan if there are any, and what stays the same."""
    steps, lacking = planned(sweep.steps), " ".join(_without_plan(sweep))
    if len(steps) < 2:
        paragraphs = [_too_few(sweep, steps), lacking]
    else:
        tell = _weights if sweep.kind == "weights" else _curve if sweep.kind in CURVES else _ranking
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
        # A wobble within the gap that the search was allowed is no finding.
        if abs(relative(pick(values[0], values[-1]), pick(values)) or 0) > max(sweep.choices.gap, WOBBLE):
            where = phrases.setting(sweep, steps[values.index(pick(values))])
            yield f"{lead.label} does not move steadily: it is {word} with {where}."


def _weights(case: Case, sweep: Sweep) -> Iterator[str]:
    model, groups, reference = model_of(case), winners(sweep), sweep.reference
    assert reference and reference.objectives and reference.payoff
    base, payoff, first = reference.objectives, reference.payoff, model.objectives[0]
    runs, most = sum(map(len, groups)), max(groups, key=len)
    what = "mixes of weights" if len(sweep.varied) > 1 else "levels of γ"

    def trade(group: list[Step]) -> str:
        assert group[0].objectives
        shifts = phrases.shifts(case, model.objectives, base, group[0].objectives)
        return f"Against the best plan for {phrases.words(first)} alone, it {shifts}."

    if len(groups) == 1:
        yield f"The same plan wins at all {runs} {what}. {trade(most)}"
        return
    opening = f"The {runs} {what} lead to {len(groups)} different plans."
    if len(most) > 1:
        opening += f" Plan {groups.index(most) + 1} wins most often, {len(most)} times. {trade(most)}"
    yield opening

    def bargain(group: list[Step]) -> float:
        """What the other goals gain less what the first loses, each as a share of its range."""
        before, after = (satisfaction(model, payoff, own or {}) for own in (base, group[0].objectives))
        lost, *gained = (after[name] - before[name] for name in model.objective_names)
        return sum(gained) / len(gained) + lost

    best = max(groups, key=bargain)
    if bargain(best) > 1e-3 and (best is not most or len(most) == 1):
        yield (
            f"Plan {groups.index(best) + 1} gains most on the other goals for the {phrases.words(first)} "
            f"that it trades. {trade(best)}"
        )


def _ranking(case: Case, sweep: Sweep) -> Iterator[str]:
    lead, ends = _leading(case, sweep), factors_of(sweep)
    if sweep.kind == "tornado" and value(sweep.reference, lead.name) is None:
        yield "There is no plan for the figures as given, so no effect can be measured from it."
        return
    for objective in sorted(model_of(case).objectives, key=lambda one: one is not lead):
        effects, base = Effects(sweep, objective.name), value(sweep.reference, objective.name)
        top, *rest = effects.main()
        if not top.size:
            yield f"Nothing moves {phrases.words(objective)} in the runs that can be compared."
            continue
        factor, step = (ends[0], top.low) if abs(top.low or 0) > abs(top.high or 0) else (ends[1], top.high)
        average = " on average" if sweep.kind == "factorial" and rest else ""
        sentence = (
            f"{objective.label} depends most on {wording.in_sentence(top.varied.label)}: a change of "
            f"{phrases.factor(factor)} {phrases.shift(case, objective, base, step or 0)}{average}."
        )
        if objective is lead and (
            after := [wording.in_sentence(one.varied.label) for one in rest[:2] if one.size]
        ):
            sentence += f" Next {'comes' if len(after) == 1 else 'come'} {wording.listing(after)}."
        yield sentence
        if objective is lead and sweep.kind == "factorial" and (pairs := effects.interactions()):
            yield _interplay(case, lead, base, pairs[0], top.size)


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
        sentence = f"{len(lacking)} of the {len(sweep.steps)} runs have no plan"
        levels = [(one, factor) for one in sweep.varied for factor in factors_of(sweep)]
        fatal = [
            f"{wording.in_sentence(one.label)} {phrases.factor(factor)}"
            for one, factor in levels
            if all(step.status == "infeasible" for step in sweep.steps if step.settings[one.name] == factor)
        ]
        yield sentence + (
            f", among them every run with {wording.listing(fatal, joiner='or')}." if fatal else "."
        )
    else:
        settings = (phrases.setting(sweep, step) for step in lacking)
        yield f"There is no plan with {wording.listing(settings, 8, 'or')}."


def _stability(sweep: Sweep) -> str:
    names = {
        verdict: [one.name for one in sweep.decisions if one.verdict == verdict]
        for verdict in ("always", "sometimes")
    }
    if not names["sometimes"]:
        return "Every run with a plan makes the same choices."
    unsure = f"only some use {wording.listing(names['sometimes'], 4)}"
    if changes := switches(sweep):
        places = wording.listing((phrases.place(sweep, one.after) for one in changes), 5)
        unsure += f". The choices change on reaching {places}"
    if not names["always"]:
        return f"No choice holds in every run: {unsure}."
    return f"Every run with a plan uses {wording.listing(names['always'], 4)}; {unsure}."
