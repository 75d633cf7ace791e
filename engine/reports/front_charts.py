"""The charts of a front."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from engine.core.results import Front
from engine.exhibits import MUTED, Chart, Contour, Parallel, Points, Scatter, Scatter3D
from engine.reports.goals import Goal
from engine.text import wording


def plan_name(index: int) -> str:
    return f"Plan {index + 1}"


def goal_pairs(goals: Sequence[Goal]) -> list[tuple[Goal, Goal]]:
    """The pairs worth a chart each. Five goals would make ten, so past three they all include the first."""
    return [(x, y) for x, y in combinations(goals, 2) if len(goals) <= 3 or x is goals[0]]


def goal_values(front: Front, goal: Goal) -> list[float]:
    return [plan.objectives[goal.name] for plan in front.points]


def plans_as_points(name: str, front: Front, axes: Sequence[Goal], goals: Sequence[Goal]) -> Points:
    """The plans on these axes. Hovering shows the other goals too."""
    x, y, *z = (goal_values(front, goal) for goal in axes)
    labels = [
        ", ".join(
            [
                plan_name(index),
                *(f"{g.words} {g.amount(plan.objectives[g.name])}" for g in goals if g not in axes),
            ]
        )
        for index, plan in enumerate(front.points)
    ]
    return Points(name, x, y, z[0] if z else (), ids=range(len(labels)), labels=labels)


def today_as_point(front: Front, x: Goal, y: Goal) -> list[Points]:
    if not (front.today and front.today.plan):
        return []
    figures = front.today.plan.objectives
    return [Points("Today", [figures[x.name]], [figures[y.name]], colour=MUTED)]


def pair_chart(x: Goal, y: Goal, series: Sequence[Points], goals: Sequence[Goal] = ()) -> Scatter:
    """Give all the `goals` only for a single front: among several, a plan may really be beaten."""
    corner = f"{'top' if y.maximise else 'bottom'} {'right' if x.maximise else 'left'}"
    caption = f"Each point is a plan. Towards the {corner} is better."
    if others := [goal.words for goal in goals if goal not in (x, y)]:
        caption += f" One that looks beaten here makes up for it in {wording.listing(others, joiner='or')}."
    return Scatter(f"{y.label} against {x.words}", series, x.axis, y.axis, caption=caption)


def all_goal_charts(front: Front, goals: Sequence[Goal], marked: Sequence[tuple[int, str]]) -> list[Chart]:
    lines = Parallel(
        "Every plan across the goals",
        [goal.axis for goal in goals],
        np.transpose([goal_values(front, goal) for goal in goals]),
        [goal.maximise for goal in goals],
        marked,
        caption="Each line is a plan. The top is best on every goal, and lines cross where goals conflict.",
    )
    if len(goals) != 3:
        return [lines]
    first, second, third = goals
    points = plans_as_points("Plans", front, (second, third, first), goals)
    points = replace(points, colour=first.colour, highlights=marked)
    return [
        lines,
        Contour(
            f"{first.label} for each level of the other goals",
            points,
            second.axis,
            third.axis,
            first.axis,
            first.colour,
            caption="Only the dots are plans. The shading between them is an estimate.",
        ),
        Scatter3D("The plans in three dimensions", [points], second.axis, third.axis, first.axis),
    ]
