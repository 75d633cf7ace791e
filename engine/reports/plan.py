"""One plan: what to do, what it costs, and the detail behind it."""

from collections.abc import Sequence
from dataclasses import replace

from engine import wording
from engine.exhibits import Bars, Chart, Column, Exhibit, Notice, Section, Series, Table, Text, Waterfall
from engine.models.registry import model_of
from engine.options import Choices
from engine.reports.goals import Goal, goals_of, objective_cards, payoff_section, trade_sentence
from engine.reports.settings import settings_section
from engine.results import Payoff, Plan, Solution
from engine.workbook.case import Case


def plan_sections(case: Case, plan: Plan, choices: Choices, payoff: Payoff | None = None) -> list[Section]:
    """Any plan, such as a preview or a point of a front.

    The keys are `recommendation` (sentences, objective cards, notices), `charts`, `breakdown` and `tables`.
    """
    story, goals = model_of(case).story(case, choices.caution, plan), goals_of(case)
    opening: list[Exhibit] = [Text(" ".join(story.sentences))]
    if payoff:
        opening.append(Text(trade_sentence(goals, plan.objectives, payoff)))
    opening += [objective_cards(case, plan.objectives, payoff), *story.notices]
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
    if plan.status != "optimal":
        bound = "" if plan.gap is None else f" It is within {wording.share(plan.gap)} of the best possible."
        text = f"This plan keeps every rule, but the search ended before proving it the best.{bound}"
        exhibits.append(Notice(text, "warning"))
    if solution.payoff and not alone:
        rest.append(payoff_section(case, solution.payoff))
    settings = settings_section(case, choices, [plan], solution.seconds, weighed=not alone)
    return [replace(opening, exhibits=exhibits), *rest, settings]


def _breakdown(case: Case, goals: Sequence[Goal], plan: Plan) -> list[Exhibit]:
    charts: list[Chart] = []
    rows = []
    for goal in goals:
        total = plan.objectives[goal.name]
        parts = {_part_name(case, name): value for name, value in plan.components[goal.name].items() if value}
        if len(parts) < 2:
            continue
        title = f"What makes up {goal.words}"
        if min(parts.values()) < 0 < max(parts.values()):
            # What pulls the total its own way comes first, so that the steps lead back to it.
            names = sorted(parts, key=lambda name: (parts[name] < 0, -abs(parts[name])))
            values = [parts[name] for name in names]
            charts.append(Waterfall(title, names, values, goal.label, goal.axis, goal.colour, goal.maximise))
        else:
            names = sorted(parts, key=lambda name: -abs(parts[name]))
            series = Series(goal.label, [parts[name] for name in names], goal.colour)
            charts.append(Bars(title, names, [series], goal.axis, horizontal=True))
        rows += [(goal.axis.label, name, parts[name]) for name in names]
        rows.append((goal.axis.label, "Total", total))
    if not rows:
        return [Text("No goal has more than one part in this plan.")]
    labels, components, amounts = zip(*rows, strict=True)
    columns = [Column("Goal", labels), Column("Part", components), Column("Amount", amounts, "number")]
    return [*charts, Table("Goals by part", columns, detail=True)]


def _part_name(case: Case, name: str) -> str:
    """A part named after one of the planner's own suppliers or modes keeps its spelling."""
    typed = any(name in column for table in case.tables.values() for column in table.text.values())
    return name if typed else wording.capitalised(name)
