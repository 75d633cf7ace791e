"""A Pareto front, and several fronts side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from engine import wording
from engine.exhibits import (
    Chart,
    Column,
    Contour,
    Exhibit,
    Notice,
    Parallel,
    Points,
    Scatter,
    Scatter3D,
    Section,
    Table,
    Text,
)
from engine.reports.exchange import exchange_section
from engine.reports.goals import Goal, goals_of, objective_cards, payoff_section, trade_sentence
from engine.reports.plan import plan_sections
from engine.reports.proof import is_proven
from engine.reports.settings import settings_section
from engine.results import Front
from engine.workbook.case import Case

METHODS = {"auto": "Automatic", "augmecon": "Exact search (AUGMECON2)", "nsga2": "Evolved (NSGA-II)"}
MEASURES = {
    "hypervolume": (
        "Coverage",
        "How much of the range of outcomes these plans reach (hypervolume). Higher is better.",
    ),
    "mid": (
        "Distance from the ideal",
        "How far the average plan is from being best at everything (MID). Lower is better.",
    ),
    "spacing": ("Unevenness", "How unevenly the plans are spaced (spacing). Lower is better."),
    "diversity": ("Breadth", "How far apart the extreme plans lie (diversity). Higher is better."),
    "saw": ("Overall", "Distance, evenness and breadth in one figure (SAW). Higher is better."),
}


def front_sections(case: Case, front: Front, selected: int | None = None) -> list[Section]:
    """A front, with the `selected` point marked beside the recommended one.

    The keys are `recommendation`, `pairs` (Scatters whose ids index `front.points`), `views` (3D, parallel
    coordinates, contour; absent with two objectives), `exchange`, `payoff`, `points`, `measures`, `settings`.
    """
    goals = goals_of(case)
    marked = [(front.recommended, "Recommended")]
    if selected is not None and selected != front.recommended:
        marked.append((selected, f"Selected: {plan_name(selected)}"))
    pairs = [
        _pair(
            x, y, [replace(_points("Plans", front, (x, y), goals), colour=y.colour, highlights=marked)], goals
        )
        for x, y in combinations(goals, 2)
    ]
    sections = [
        Section("recommendation", "Recommended trade-off", _opening(case, front, goals)),
        Section("pairs", "The trade-offs", pairs),
    ]
    if len(front.points) > 1:
        if len(goals) > 2:
            sections.append(Section("views", "All goals at once", _views(front, goals, marked)))
        sections.append(exchange_section(goals, front))
    measures = [
        Column("Measure", [name for name, _ in MEASURES.values()]),
        Column("Value", [front.metrics.get(key) for key in MEASURES], "number"),
        Column("Meaning", [meaning for _, meaning in MEASURES.values()]),
    ]
    effort = (
        "These measures serve to compare one search with another. "
        f"Method: {wording.in_sentence(METHODS[front.method])}, "
        f"with {wording.count(front.solves, 'solve')} in {wording.duration(front.seconds)}."
    )
    return [
        *sections,
        payoff_section(case, front.payoff, _is_settled(front)),
        Section("points", "Every plan found", [_table(front, goals)]),
        Section("measures", "How good is this set of plans?", [Table("", measures, caption=effort)]),
        settings_section(case, front.choices, front.points, front.seconds, gap_of=goals[0].words),
    ]


def front_report_sections(case: Case, front: Front) -> list[Section]:
    """A front with its recommended plan spelled out, for a reader who cannot click on it."""
    opening, *rest, settings = front_sections(case, front)
    name = plan_name(front.recommended)
    story, *details = point_sections(case, front, front.recommended)
    summary, _trade, _cards, *caveats = opening.exhibits
    told = [exhibit for exhibit in story.exhibits if not isinstance(exhibit, Notice)]
    notices = [exhibit for exhibit in story.exhibits if isinstance(exhibit, Notice)]
    return [
        replace(opening, exhibits=[summary, *told, *caveats, *notices]),
        *rest,
        *(
            Section(f"point-{part.key}", f"{name}: {wording.in_sentence(part.title)}", part.exhibits)
            for part in details
        ),
        settings,
    ]


def point_sections(case: Case, front: Front, index: int) -> list[Section]:
    """One plan of a front, under the keys of `plan_sections`."""
    return plan_sections(case, front.points[index], front.choices, front.payoff, settled=_is_settled(front))


def overlay_sections(case: Case, fronts: Mapping[str, Front]) -> list[Section]:
    """Fronts by the names to show for them. The keys are `pairs` and `measures`."""
    goals = goals_of(case)
    pairs = [
        _pair(
            x,
            y,
            [
                replace(_points(name, front, (x, y), goals), hollow=place > 0)
                for place, (name, front) in enumerate(fronts.items())
            ],
        )
        for x, y in combinations(goals, 2)
    ]
    every = list(fronts.values())
    columns = [
        Column("Front", list(fronts)),
        Column("Method", [METHODS[front.method] for front in every]),
        Column("Caution (α)", [front.choices.alpha for front in every], "number"),
        Column("Plans", [len(front.points) for front in every], "number"),
        *(
            Column(name, [front.metrics.get(key) for front in every], "number")
            for key, (name, _) in MEASURES.items()
        ),
        Column("Time", [front.seconds for front in every], "number", "s"),
    ]
    notes = [
        Text(f"{name}: {wording.in_sentence(meaning)}", quiet=True) for name, meaning in MEASURES.values()
    ]
    if any(front.choices.caution != every[0].choices.caution for front in every):
        text = (
            "Each front is measured on its own range of outcomes, "
            "so only those with the same caution compare directly."
        )
        notes.append(Text(text, quiet=True))
    return [
        Section("pairs", "The fronts together", pairs),
        Section("measures", "How the fronts compare", [Table("", columns), *notes]),
    ]


def plan_name(index: int) -> str:
    return f"Plan {index + 1}"


def _is_settled(front: Front) -> bool:
    return front.status == "optimal" and all(map(is_proven, front.points))


def _opening(case: Case, front: Front, goals: Sequence[Goal]) -> list[Exhibit]:
    plan, settled = front.points[front.recommended], _is_settled(front)
    if len(front.points) > 1:
        summary = (
            f"Of the {wording.number(len(front.points))} plans found, none beats another on every goal. "
            f"{plan_name(front.recommended)} suits your weights best."
        )
    elif settled and all(
        not goal.gain(front.payoff.worst[goal.name], front.payoff.best[goal.name]) for goal in goals
    ):
        summary = "One plan was found, and it does best on every goal at once, so there is nothing to trade."
    else:
        summary = "One plan was found."
    exhibits: list[Exhibit] = [
        Text(summary),
        Text(trade_sentence(goals, plan.objectives, front.payoff, settled)),
        objective_cards(case, plan.objectives, front.payoff, settled),
    ]
    if not settled:
        text = "Every plan here keeps every rule, but better ones have not been ruled out."
        exhibits.append(Notice(text, "warning"))
    return exhibits


def _values(front: Front, goal: Goal) -> list[float]:
    return [plan.objectives[goal.name] for plan in front.points]


def _points(name: str, front: Front, axes: Sequence[Goal], goals: Sequence[Goal]) -> Points:
    """The plans on these axes. Hovering shows the other goals too."""
    x, y, *z = (_values(front, goal) for goal in axes)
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


def _pair(x: Goal, y: Goal, series: Sequence[Points], goals: Sequence[Goal] = ()) -> Scatter:
    """Give all the `goals` only for a single front: among several, a plan may really be beaten."""
    corner = f"{'top' if y.maximise else 'bottom'} {'right' if x.maximise else 'left'}"
    caption = f"Each point is a plan. Towards the {corner} is better."
    if others := [goal.words for goal in goals if goal not in (x, y)]:
        caption += f" One that looks beaten here makes up for it in {wording.listing(others, joiner='or')}."
    return Scatter(f"{y.label} against {x.words}", series, x.axis, y.axis, caption=caption)


def _views(front: Front, goals: Sequence[Goal], marked: Sequence[tuple[int, str]]) -> list[Chart]:
    first, second, third = goals[:3]
    points = replace(
        _points("Plans", front, (second, third, first), goals), colour=first.colour, highlights=marked
    )
    return [
        Parallel(
            "Every plan across the goals",
            [goal.axis for goal in goals],
            np.transpose([_values(front, goal) for goal in goals]),
            [goal.maximise for goal in goals],
            marked,
            caption=(
                "Each line is a plan. The top is best on every goal, and lines cross where goals conflict."
            ),
        ),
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


def _table(front: Front, goals: Sequence[Goal]) -> Table:
    notes: list[list[str]] = [[] for _ in front.points]
    notes[front.recommended].append("recommended")
    for goal in goals:
        values = _values(front, goal)
        notes[values.index(max(values) if goal.maximise else min(values))].append(
            f"{'highest' if goal.maximise else 'lowest'} {goal.words}"
        )
    columns = [
        Column("Plan", [plan_name(index) for index in range(len(front.points))]),
        *(goal.column(_values(front, goal)) for goal in goals),
        Column("Gap", [plan.gap for plan in front.points], "share"),
        Column("Note", [wording.capitalised(", ".join(note)) for note in notes]),
    ]
    caption = (
        f"The gap is the most by which {goals[0].words} could still improve with the other goals as they are."
    )
    if any(plan.gap is None for plan in front.points):
        caption += " Where none is given, that is not known."
    return Table("Front", columns, caption=caption, detail=True)
