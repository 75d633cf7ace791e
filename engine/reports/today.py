"""A plan's change against today's network."""

from collections.abc import Sequence
from dataclasses import replace

from engine.case.case import Case
from engine.core.results import Plan
from engine.exhibits import Column, Exhibit, Notice, Section, Table, Text
from engine.models.registry import model_of
from engine.reports.goals import Goal, goals_of, what_changes
from engine.reports.proof import is_proven
from engine.text import wording


def today_sentence(goals: Sequence[Goal], plan: Plan, today: Plan) -> str:
    changes = what_changes(goals, today.objectives, plan.objectives)
    same = wording.listing(goal.words for goal in goals)
    return f"Against today, this plan {changes or f'has the same {same}'}."


def against_today(case: Case, plan: Plan, today: Plan) -> tuple[Text, list[Notice], Section]:
    """The paragraph to lead with, what to watch for, and the section `today` with the detail."""
    goals, tell = goals_of(case), model_of(case).against_today
    assert tell
    moves = tell(case, plan, today)
    notices = list(moves.notices)
    if not is_proven(today):
        text = "Today's network may do better than was found in the time, so the gain may be smaller."
        notices.append(Notice(text, "warning"))
    ends = {goal: (today.objectives[goal.name], plan.objectives[goal.name]) for goal in goals}
    columns = [
        Column("Goal", [goal.label for goal in goals]),
        Column("Today", [goal.amount(before) for goal, (before, _) in ends.items()]),
        Column("This plan", [goal.amount(after) for goal, (_, after) in ends.items()]),
        Column("Difference", [goal.verdict(*both) for goal, both in ends.items()]),
    ]
    caption = (
        f"Today is the sites and pairs of the sheet Today, run as well as they can be for {goals[0].words}."
    )
    detail: list[Exhibit] = [Table("Each goal", columns, caption=caption), *moves.charts]
    detail += [replace(table, detail=True) for table in moves.tables]
    lead = Text(" ".join([today_sentence(goals, plan, today), *moves.sentences]))
    return lead, notices, Section("today", "Against today", detail)
