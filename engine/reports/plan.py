"""One plan: what to do, what it costs, and the detail behind it."""

import math
from collections.abc import Sequence
from dataclasses import replace

from engine.case.case import Case
from engine.core.options import Choices
from engine.core.results import Baseline, Payoff, Plan, Solution, Values
from engine.exhibits import (
    Bars,
    Cards,
    Chart,
    Column,
    Exhibit,
    Notice,
    Section,
    Series,
    Table,
    Text,
    Waterfall,
)
from engine.models.registry import model_of
from engine.reports.goals import Goal, goals_of, objective_cards, payoff_section, trade_sentence
from engine.reports.proof import SCORE, is_proven, unproven_notice
from engine.reports.settings import settings_section
from engine.reports.today import against_today
from engine.reports.zero_delivery import no_service_notices
from engine.text import wording


def plan_sections(
    case: Case,
    plan: Plan,
    choices: Choices,
    payoff: Payoff | None = None,
    *,
    proven: bool | None = None,
    today: Baseline | None = None,
) -> list[Section]:
    """Any plan, such as a preview or a point of a front. `proven` is then said of that front.

    The keys are `recommendation` (sentences, objective cards, notices), `charts`, `today` (where there is
    a baseline), `breakdown` and `tables`.
    """
    summary, goals = model_of(case).summary(case, choices.caution, plan), goals_of(case)
    *actions, price = summary.sentences
    proven = is_proven(plan) if proven is None else proven
    if payoff and len(goals) > 1:
        price += f" {trade_sentence(goals, plan.objectives, payoff, proven)}"
    opening: list[Exhibit] = [Text(text) for text in (" ".join(actions), price) if text]
    notices, comparison, before = list(summary.notices), [], today.plan if today else None
    if before:
        lead, doubts, section = against_today(case, plan, before)
        opening, notices, comparison = [lead, *opening], [*doubts, *notices], [section]
    elif today:
        notices.insert(0, Notice(today.why_none, "warning"))
    cards = objective_cards(case, plan.objectives, payoff, proven, before.objectives if before else None)
    return [
        Section(
            "recommendation", "Recommendation", [*opening, cards, *notices, *no_service_notices(case, payoff)]
        ),
        Section("charts", "The plan at a glance", summary.charts),
        *comparison,
        Section("breakdown", "Where the figures come from", _breakdown(case, goals, plan)),
        Section("tables", "The plan in detail", [replace(table, detail=True) for table in summary.tables]),
    ]


def solution_sections(case: Case, solution: Solution) -> list[Section]:
    """The sections of its plan, then `payoff` (where goals were weighed) and `settings`."""
    plan, choices = solution.plan, solution.choices
    opening, *rest = plan_sections(case, plan, choices, solution.payoff, today=solution.today)
    exhibits = list(opening.exhibits)
    goals = goals_of(case)
    alone = next((goal for goal in goals if goal.name == solution.objective or len(goals) == 1), None)
    if alone and len(goals) > 1:
        exhibits.append(
            Notice(f"This plan was chosen for {alone.words} alone. The other goals only break ties.")
        )
    bounded = alone.words if alone else SCORE
    if not is_proven(plan):
        cards = next(place for place, exhibit in enumerate(exhibits) if isinstance(exhibit, Cards))
        exhibits.insert(cards + 1, unproven_notice(plan, bounded))
    if solution.payoff and not alone:
        rest.append(payoff_section(case, solution.payoff, is_proven(plan)))
    settings = settings_section(case, choices, [plan], solution.seconds, weighed=not alone, gap_of=bounded)
    return [replace(opening, exhibits=exhibits), *rest, settings]


def _breakdown(case: Case, goals: Sequence[Goal], plan: Plan) -> list[Exhibit]:
    split = {goal: _parts(case, plan.components[goal.name]) for goal in goals}
    names = list(dict.fromkeys(name for parts in split.values() for name in parts))
    columns = [Column("Part", [*names, "Total"])]
    for goal, parts in split.items():
        columns.append(
            goal.column([*(parts.get(name, math.nan) for name in names), plan.objectives[goal.name]])
        )
    charts = [_parts_chart(goal, parts) for goal, parts in split.items() if len(parts) > 1]
    return [*charts, Table("Goals by part", columns, detail=True)]


def _parts(case: Case, components: Values) -> dict[str, float]:
    """What adds comes before what takes away, and the large before the small."""
    ranked = sorted(components.items(), key=lambda part: (part[1] < 0, -abs(part[1])))
    return {part_name(case, name): value for name, value in ranked if value}


def _parts_chart(goal: Goal, parts: Values) -> Chart:
    title, names, values = f"What makes up {goal.words}", list(parts), list(parts.values())
    if min(values) < 0 < max(values):
        return Waterfall(title, names, values, goal.label, goal.axis, goal.colour, goal.maximise)
    return Bars(title, names, [Series(goal.label, values, goal.colour)], goal.axis, horizontal=True)


def part_name(case: Case, name: str) -> str:
    """A part named after one of the planner's own suppliers or modes keeps its spelling."""
    typed = any(name in table.text[key.name] for table in case.tables.values() for key in table.sheet.keys)
    return name if typed else wording.capitalised(name)
