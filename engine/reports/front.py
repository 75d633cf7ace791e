"""A Pareto front: the plan to recommend, the others, and what each goal costs."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from engine.case.case import Case
from engine.core.results import Front, Solution
from engine.exhibits import (
    Column,
    Exhibit,
    Notice,
    Section,
    Table,
    Text,
)
from engine.reports.exchange_rates import exchange_section
from engine.reports.front_charts import (
    all_goal_charts,
    goal_pairs,
    goal_values,
    pair_chart,
    plan_name,
    plans_as_points,
    today_as_point,
)
from engine.reports.goals import Goal, goals_of, objective_cards, payoff_section, trade_sentence
from engine.reports.plan import plan_sections, solution_sections
from engine.reports.settings import settings_section
from engine.reports.today import today_sentence
from engine.text import wording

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


def front_sections(
    case: Case, front: Front, selected: int | None = None, *, every_pair: bool = True
) -> list[Section]:
    """A front, with the `selected` point marked beside the recommended one.

    The keys are `recommendation`, `pairs` (Scatters whose ids index `front.points`), `views` (3D, parallel
    coordinates, contour; absent with two objectives), `exchange`, `payoff`, `points`, `measures`, `settings`.
    """
    goals = goals_of(case)
    marked = [(front.recommended, "Recommended")]
    if selected is not None and selected != front.recommended:
        marked.append((selected, f"Selected: {plan_name(selected)}"))
    pairs = [
        pair_chart(
            x,
            y,
            [
                replace(plans_as_points("Plans", front, (x, y), goals), colour=y.colour, highlights=marked),
                *today_as_point(front, x, y),
            ],
            goals,
        )
        for x, y in (combinations(goals, 2) if every_pair else goal_pairs(goals))
    ]
    sections = [
        Section("recommendation", "Recommended trade-off", _opening(case, front, goals)),
        Section("pairs", "The trade-offs", pairs),
    ]
    if len(front.points) > 1:
        if len(goals) > 2:
            sections.append(Section("views", "All goals at once", all_goal_charts(front, goals, marked)))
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
        payoff_section(case, front.payoff, front.status == "optimal"),
        Section("points", "Every plan found", [plans_table(front, goals)]),
        Section("measures", "How good is this set of plans?", [Table("", measures, caption=effort)]),
        settings_section(case, front.choices, front.points, front.seconds, gap_of=goals[0].words),
    ]


def front_report_sections(case: Case, front: Front) -> list[Section]:
    """A front with its recommended plan spelled out, for a reader who cannot click on it."""
    if len(goals_of(case)) == 1:
        return _one_goal_sections(case, front)
    opening, *rest, settings = front_sections(case, front, every_pair=False)
    name = plan_name(front.recommended)
    summary, *details = point_sections(case, front, front.recommended)
    lead, _change, _cards, *caveats = opening.exhibits
    told = [exhibit for exhibit in summary.exhibits if not isinstance(exhibit, Notice)]
    notices = [exhibit for exhibit in summary.exhibits if isinstance(exhibit, Notice)]
    return [
        replace(opening, exhibits=[lead, *told, *caveats, *notices]),
        *rest,
        *(
            Section(f"point-{part.key}", f"{name}: {wording.in_sentence(part.title)}", part.exhibits)
            for part in details
        ),
        settings,
    ]


def _one_goal_sections(case: Case, front: Front) -> list[Section]:
    only = Solution(
        front.points[0], front.choices, None, front.payoff, None, None, front.seconds, today=front.today
    )
    opening, *rest = solution_sections(case, only)
    return [replace(opening, exhibits=[*opening.exhibits, Notice(nothing_to_trade(case))]), *rest]


def nothing_to_trade(case: Case) -> str:
    return f"This case has one goal, {goals_of(case)[0].words}, so there is nothing to trade against it."


def point_sections(case: Case, front: Front, index: int) -> list[Section]:
    """One plan of a front, under the keys of `plan_sections`."""
    return plan_sections(
        case,
        front.points[index],
        front.choices,
        front.payoff,
        proven=front.status == "optimal",
        today=front.today,
    )


def _opening(case: Case, front: Front, goals: Sequence[Goal]) -> list[Exhibit]:
    plan, settled = front.points[front.recommended], front.status == "optimal"
    if len(front.points) > 1:
        merit = "comes nearest to your targets" if front.choices.targets else "suits your weights best"
        summary = (
            f"Of the {wording.number(len(front.points))} plans found, none beats another on every goal. "
            f"{plan_name(front.recommended)} {merit}."
        )
    elif settled and all(
        not goal.gain(front.payoff.worst[goal.name], front.payoff.best[goal.name]) for goal in goals
    ):
        summary = "One plan was found, and it does best on every goal at once, so there is nothing to trade."
    else:
        summary = "One plan was found."
    if front.today and front.today.plan:
        change = today_sentence(goals, plan, front.today.plan)
    else:
        change = trade_sentence(goals, plan.objectives, front.payoff, settled)
    exhibits: list[Exhibit] = [
        Text(summary),
        Text(change),
        objective_cards(case, plan.objectives, front.payoff, settled),
    ]
    if not settled:
        text = "Every plan here keeps every rule, but better ones have not been ruled out."
        exhibits.append(Notice(text, "warning"))
    return exhibits


def plans_table(front: Front, goals: Sequence[Goal]) -> Table:
    notes: list[list[str]] = [[] for _ in front.points]
    notes[front.recommended].append("recommended")
    for goal in goals:
        values = goal_values(front, goal)
        notes[values.index(max(values) if goal.maximise else min(values))].append(
            f"{'highest' if goal.maximise else 'lowest'} {goal.words}"
        )
    columns = [
        Column("Plan", [plan_name(index) for index in range(len(front.points))]),
        *(goal.column(goal_values(front, goal)) for goal in goals),
        Column("Room to improve", [plan.gap for plan in front.points], "share"),
        Column("Note", [wording.capitalised(", ".join(note)) for note in notes]),
    ]
    caption = (
        f"Room to improve (the gap) is the most by which {goals[0].words} could be better "
        "with the other goals as they are."
    )
    if any(plan.gap is None for plan in front.points):
        caption += " Where none is given, that is not known."
    return Table("Front", columns, caption=caption, detail=True)
