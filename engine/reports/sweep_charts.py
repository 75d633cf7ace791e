"""The charts that suit each kind of sweep."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, groupby

import numpy as np

from engine import wording
from engine.analysis import phrases
from engine.analysis.effects import Effect, Effects, factors_of, planned, switches, winners
from engine.analysis.results import Step, Sweep
from engine.exhibits import (
    BAD,
    GOOD,
    INK,
    Axis,
    Bars,
    Chart,
    Colour,
    Heatmap,
    Mark,
    Points,
    Scatter,
    Series,
    Simplex,
)
from engine.reports.goals import Goal
from engine.reports.sweep_tables import Changes, best, chosen, plan_name, worst

MOST_BARS, MOST_NAMED_PLANS = 10, 4


def curves(sweep: Sweep, goals: Sequence[Goal]) -> list[Chart]:
    """Each goal along the one thing that moves. Of two weights, that is the second."""
    steps, varied = sweep.steps, sweep.varied[-1]
    shift, axis = 0, Axis(varied.label, "share" if sweep.varied[1:] else "number")
    if sweep.kind == "parameter":
        shift, axis = 1, Axis(f"Change in {wording.in_sentence(varied.label)}", "change")
    x = [round(step.settings[varied.name] - shift, 9) for step in steps]
    labels = [plan_name(place) for place in _plan_of_each(sweep)] if sweep.kind == "weights" else []
    turns = [steps.index(switch.after) for switch in switches(sweep)]
    marks = []
    if sweep.reference in steps:
        marks.append(Mark(x[steps.index(sweep.reference)], "As given" if shift else "Yours"))
    for lacking, places in groupby(range(len(steps)), lambda place: steps[place].status == "infeasible"):
        if lacking:
            marks += [Mark(x[place], "" if turn else "No plan") for turn, place in enumerate(places)]

    charts: list[Chart] = []
    for goal in goals:
        own = chosen(steps, goal)
        series = [Points("Chosen plan", x, own, style="both", colour=goal.colour, labels=labels)]
        if turns:
            series.append(
                Points("Choices change", [x[t] for t in turns], [own[t] for t in turns], colour=INK)
            )
        if sweep.kind != "weights" and not sweep.objective:
            series.append(Points("Best possible", x, best(steps, goal), style="dashed", colour=GOOD))
            series.append(Points("Worst", x, worst(steps, goal), style="dashed", colour=BAD))
        caption = f"{'Higher' if goal.maximise else 'Lower'} is better."
        charts.append(Scatter(goal.label, series, axis, goal.axis, marks, caption=caption))
    return charts


def _plan_of_each(sweep: Sweep) -> list[int]:
    places = {id(step): place for place, group in enumerate(winners(sweep)) for step in group}
    return [places.get(id(step), 0) for step in sweep.steps]


def fronts(sweep: Sweep, goals: Sequence[Goal]) -> list[Chart]:
    traced = [step for step in sweep.steps if step.front]

    def points(step: Step, x: Goal, y: Goal) -> Points:
        across, up = ([point[goal.name] for point in step.front] for goal in (x, y))
        return Points(phrases.place(sweep, step), across, up, style="points" if goals[2:] else "both")

    return [
        Scatter(
            f"{y.label} against {x.words}",
            [points(step, x, y) for step in traced],
            x.axis,
            y.axis,
            caption="Each point is a plan that no other at its level of caution beats on every goal.",
        )
        for x, y in combinations(goals, 2)
        if traced
    ]


def winners_map(sweep: Sweep, goals: Sequence[Goal]) -> list[Chart]:
    if len(sweep.varied) != 3:
        return curves(sweep, goals)
    series = []
    for place, group in enumerate(winners(sweep)):
        x, y, z = ([step.settings[one.name] for step in group] for one in sweep.varied)
        series.append(Points(plan_name(place), x, y, z))
    first, second, third = (goal.label for goal in goals)
    caption = "Each point is a mix of weights. The nearer a corner, the more that goal counts."
    return [Simplex("Which plan wins where", series, (first, second, third), caption=caption)]


def trades(sweep: Sweep, goals: Sequence[Goal]) -> Iterator[Chart]:
    """What each winning plan loses on the first goal, against what it gains on each other."""
    groups, first = winners(sweep), goals[0]
    plans, lost = [group[0] for group in groups], Changes(sweep, first)
    named = sorted(range(len(groups)), key=lambda place: -len(groups[place]))[:MOST_NAMED_PLANS]
    for goal in goals[1:] if len(groups) > 1 else ():
        gained = Changes(sweep, goal)
        points = Points(
            "Plans",
            [lost.at(plan) for plan in plans],
            [gained.at(plan) for plan in plans],
            colour=goal.colour,
            labels=[plan_name(place) for place in range(len(plans))],
            highlights=[(place, plan_name(place)) for place in named[:1]],
        )
        caption = f"Each point is a winning plan, measured from the best plan for {first.words} alone."
        title = f"{first.label} traded for {goal.words}"
        yield Scatter(title, [points], lost.axis, gained.axis, caption=caption)


def tornadoes(sweep: Sweep, goals: Sequence[Goal]) -> Iterator[Chart]:
    low, high = factors_of(sweep)

    def name(effect: Effect) -> str:
        fatal = [phrases.factor(own) for own in (low, high) if _has_no_plan(sweep, effect.varied.name, own)]
        return effect.varied.label + (f": no plan at {' or '.join(fatal)}" if fatal else "")

    for goal in goals:
        changes, every = Changes(sweep, goal), Effects(sweep, goal.name).main()
        # A figure that can leave no plan at all matters, however little it moves the goal.
        fatal = [effect for effect in every if name(effect) != effect.varied.label]
        moving = [effect for effect in every if effect.size]
        effects = [effect for effect in every if effect in fatal or effect in moving[:MOST_BARS]]
        if not moving:
            continue
        sides = {low: [one.low for one in effects], high: [one.high for one in effects]}
        series = [
            Series(
                f"Figure {phrases.factor(factor)}",
                [changes.scaled(size) for size in sizes],
                Colour("series", n),
            )
            for n, (factor, sizes) in enumerate(sides.items(), 1)
        ]
        caption = f"{'Right' if goal.maximise else 'Left'} is better."
        if rest := len(every) - len(effects):
            caption += f" Not drawn: {wording.count(rest, 'figure')} with less effect, or none."
        names = [name(effect) for effect in effects]
        mode = "tornado" if sweep.kind == "tornado" else "grouped"
        yield Bars(f"What moves {goal.words}", names, series, changes.axis, mode, True, caption=caption)


def _has_no_plan(sweep: Sweep, name: str, factor: float) -> bool:
    return all(step.status == "infeasible" for step in sweep.steps if step.settings.get(name) == factor)


def pairs(sweep: Sweep, goal: Goal) -> Iterator[Chart]:
    """The leading goal over each two figures of a factorial sweep, with the others as given."""
    if sweep.kind != "factorial" or sweep.reference not in planned(sweep.steps):
        return
    low, high = factors_of(sweep)
    factors, changes = (low, 1.0, high), Changes(sweep, goal)
    for down, across in combinations(sweep.varied, 2):
        values = np.full((3, 3), math.nan)
        for step in sweep.steps:
            if all(step.settings[one.name] == 1 for one in sweep.varied if one not in (down, across)):
                row, column = (factors.index(step.settings[one.name]) for one in (down, across))
                values[row, column] = changes.at(step)
        rows, columns = ([f"{one.label} {phrases.factor(own)}" for own in factors] for one in (down, across))
        title = (
            f"{goal.label} as {wording.in_sentence(down.label)} and {wording.in_sentence(across.label)} move"
        )
        caption = "Any other figure is as given." + " A blank has no plan." * bool(np.isnan(values).any())
        yield Heatmap(title, rows, columns, values, changes.axis, goal.colour, caption=caption)
