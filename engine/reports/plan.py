"""One plan: what to do, what it costs, and the detail behind it."""

import math
from collections.abc import Sequence
from dataclasses import replace

from engine import wording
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
from engine.options import Choices
from engine.reports.goals import Goal, goals_of, objective_cards, payoff_section, trade_sentence
from engine.reports.proof import SCORE, is_proven, unproven_notice
from engine.reports.settings import settings_section
from engine.results import Payoff, Plan, Solution, Values
from engine.workbook.case import Case


def plan_sections(
    case: Case, plan: Plan, choices: Choices, payoff: Payoff | None = None, *, settled: bool = True
) -> list[Section]:
    """Any plan, such as a preview or a point of a front. `settled` is false if that front is not proved.

    The keys are `recommendation` (sentences, objective cards, notices), `charts`, `breakdown` and `tables`.
    """
    story, goals = model_of(case).story(case, choices.caution, plan), goals_of(case)
    *actions, price = story.sentences
    proven = settled and is_proven(plan)
    if payoff:
        price += f" {trade_sentence(goals, plan.objectives, payoff, proven)}"
    opening: list[Exhibit] = [Text(" ".join(actions)), Text(price)]
    opening += [objective_cards(case, plan.objectives, payoff, proven), *story.notices]
    return [
        Section("recommendation", "Recommendation", opening),
        Section("charts", "The plan at a glance", story.charts),
        Section("breakdown", "Where the figures come from", _breakdown(case, goals, plan)),
        Section("tables", "The plan in detail", [replace(table, detail=True) for table in story.tables]),
    ]


def solution_sections(case: Case, solution: Solution) -> list[Section]:
    """The sections of its plan, then `payoff` (unless one objective was asked for) and `settings`."""
    plan, choices = solution.plan, solution.choices
    opening, *rest = plan_sections(case, plan, choices, solution.payoff)
    exhibits = list(opening.exhibits)
    alone = next((goal for goal in goals_of(case) if goal.name == solution.objective), None)
    if alone:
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
