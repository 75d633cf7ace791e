"""The charts and tables of the sweeps that answer one question: limits, outages, sites and pairs."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.analysis import phrases
from engine.analysis.results import OPEN, Step, Sweep
from engine.analysis.sweep_effects import planned
from engine.analysis.sweeps.binding_limits import deciding_goal, limit_figure
from engine.case.case import Case
from engine.exhibits import BAD, GOOD, Axis, Bars, Column, Exhibit, Heatmap, Points, Scatter, Series, Table
from engine.reports.goals import Goal
from engine.reports.sweep_tables import Changes, chosen, outcome
from engine.text import wording

MOST_BARS, MOST_NAMES = 12, 8


def _figure(steps: Sequence[Step], name: str) -> list[float]:
    return [step.figures.get(name, math.nan) for step in steps]


def _ranking(title: str, sweep: Sweep, figure: str, series: Series, axis: Axis) -> Iterator[Bars]:
    """The steps in which this figure is above 0, the largest first."""
    steps = [step for step in planned(sweep.steps) if step.figures[figure] > 0]
    steps.sort(key=lambda step: -step.figures[figure])
    if shown := steps[:MOST_BARS]:
        caption = f"The first {MOST_BARS} of {len(steps):,}." if steps[MOST_BARS:] else ""
        values = [replace(series, values=_figure(shown, figure))]
        yield Bars(title, [step.subject for step in shown], values, axis, horizontal=True, caption=caption)


def _remarks(sweep: Sweep) -> list[Column]:
    """A column that is there only if some run is not simply solved."""
    is_plain = all(step.status == "optimal" for step in sweep.steps)
    return [] if is_plain else [Column("Result", list(map(outcome, sweep.steps)))]


def limits(case: Case, sweep: Sweep, goals: Sequence[Goal]) -> Iterator[Exhibit]:
    assert sweep.reference
    steps = sweep.steps
    if deciding_goal(case, sweep.objective, sweep.reference):
        label, meaning = f"Gain in {goals[0].words}", ""
    else:
        label = "Gain in the overall score"
        meaning = " The score runs from 0% with every goal at its worst to 100% with every goal at its best."
        meaning = " The gain is in nearness to your targets." if sweep.choices.targets else meaning
    yield from _ranking(
        "What easing each limit gains", sweep, "gain", Series(label, [], GOOD), Axis(label, "share")
    )
    changes = [Changes(sweep, goal) for goal in goals]
    columns = [
        Column("Limit", [step.subject for step in steps]),
        Column("Cell", [step.cell or wording.MISSING for step in steps]),
        Column("Now", [limit_figure(case, step, "now") for step in steps]),
        Column("Eased to", [limit_figure(case, step, "eased") for step in steps]),
        Column(label, _figure(steps, "gain"), "share"),
        *(own.column([own.at(step) for step in steps]) for own in changes if goals[1:]),
        *_remarks(sweep),
    ]
    caption = (
        "Each limit is eased alone and the case solved again, so the gains need not add up. An estimate is "
        f"shown by its likely value, and a count moves by at least 1.{meaning}"
    )
    yield Table("Limits worth easing", columns, caption=caption, detail=True)


def outages(case: Case, sweep: Sweep, goals: Sequence[Goal]) -> Iterator[Exhibit]:
    steps, unit = sweep.steps, case.unit_of("{unit}")
    lead = min(goals, key=lambda goal: goal.colour.index)
    dearer = f"{lead.label} lost" if lead.maximise else f"Extra {lead.words}"
    unmet = Series("Demand unmet", [], BAD)
    yield from _ranking(
        "Demand unmet without each", sweep, "share_unmet", unmet, Axis("Share of demand", "share")
    )
    yield from _ranking(
        f"{dearer} without each",
        sweep,
        "extra_cost",
        Series(dearer, [], lead.colour),
        Axis(wording.labelled(dearer, lead.unit)),
    )
    left, unmet_units = _figure(steps, "uncollected"), _figure(steps, "unmet")
    # What is saved by letting customers down is no saving.
    extra = [
        math.nan if cost < 0 and (short > 0 or stranded > 0) else cost
        for cost, short, stranded in zip(_figure(steps, "extra_cost"), unmet_units, left, strict=True)
    ]
    columns = [
        Column("Lost", [step.subject for step in steps]),
        Column("Demand unmet", unmet_units, "number", unit),
        Column("Share of demand", _figure(steps, "share_unmet"), "share"),
        *([Column("Returns left", left, "number", unit)] if any(own > 0 for own in left) else []),
        Column(dearer, extra, "number", lead.unit),
        *(goal.column(chosen(steps, goal)) for goal in goals),
        *_remarks(sweep),
    ]
    caption = (
        f"The worst first. {dearer} is against the same design with nothing lost, planned again in the same "
        "way, and is left blank where only doing less brings it below 0. A site is lost for the whole plan."
    )
    yield Table("Each loss", columns, caption=caption, detail=True)


def site_counts(case: Case, sweep: Sweep, goals: Sequence[Goal]) -> Iterator[Exhibit]:
    assert sweep.reference
    steps, label, own = sweep.steps, sweep.varied[0].label, sweep.reference.settings[OPEN]
    counts = [step.settings[OPEN] for step in steps]
    yours = [
        (place, "Your plan") for place, step in enumerate(steps) if counts[place] == own and step.objectives
    ]
    for goal in goals:
        line = Points(
            goal.label, counts, chosen(steps, goal), style="both", colour=goal.colour, highlights=yours
        )
        caption = f"{'Higher' if goal.maximise else 'Lower'} is better."
        yield Scatter(goal.label, [line], Axis(label), goal.axis, caption=caption)
    columns = [
        Column(label, counts, "number"),
        *(goal.column(chosen(steps, goal)) for goal in goals),
        Column("Open", [wording.listing(step.chosen.get(step.subject, ()), MOST_NAMES) for step in steps]),
        *_remarks(sweep),
    ]
    yield Table("The best plan for each number", columns, detail=True)


def pair_maps(case: Case, sweep: Sweep, goals: Sequence[Goal]) -> Iterator[Exhibit]:
    down, across = sweep.varied
    rows, columns = _sides(sweep)
    caption = f"Down: {wording.in_sentence(down.label)}. Across: {wording.in_sentence(across.label)}."
    for goal in goals:
        better = f"{'Higher' if goal.maximise else 'Lower'} is better."
        values = np.reshape(chosen(sweep.steps, goal), (len(rows), len(columns)))
        yield Heatmap(
            goal.label,
            rows,
            columns,
            values,
            goal.axis,
            goal.colour,
            own_range=True,
            caption=f"{caption} {better}",
        )


def pair_tables(sweep: Sweep, goals: Sequence[Goal]) -> Iterator[Table]:
    down, across = sweep.varied
    rows, headings = _sides(sweep)
    caption = f"Across: {wording.in_sentence(across.label)}. A dash marks a run without a plan."
    for goal in goals:
        values = np.reshape(chosen(sweep.steps, goal), (len(rows), len(headings))).T
        columns = [Column(heading, own, goal.format) for heading, own in zip(headings, values, strict=True)]
        yield Table(goal.axis.label, [Column(down.label, rows), *columns], caption=caption)


def _sides(sweep: Sweep) -> tuple[list[str], list[str]]:
    rows, columns = (
        [
            phrases.level(one, level)
            for level in dict.fromkeys(step.settings[one.name] for step in sweep.steps)
        ]
        for one in sweep.varied
    )
    return rows, columns


ANSWERS: dict[str, Callable[[Case, Sweep, Sequence[Goal]], Iterator[Exhibit]]] = {
    "limits": limits,
    "outage": outages,
    "sites": site_counts,
    "pair": pair_maps,
}
