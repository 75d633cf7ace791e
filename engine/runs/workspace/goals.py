"""Adding a goal to a network, and taking one away."""

from dataclasses import dataclass

import numpy as np

from engine.case.case import Case
from engine.case.goal_columns import counts_events, listed_goals, offered_goals, twin_name
from engine.case.schema import GOALS
from engine.core.errors import InvalidInput
from engine.runs.workspace.editing import Rows, edited, rows_of, with_row
from engine.runs.workspace.workspace import Workspace

MOST_GOALS = 5


@dataclass(frozen=True)
class GoalIdea:
    """A goal that the form offers. `counted` is the sheet and the cost column that it is most often like."""

    label: str
    maximise: bool = False
    unit: str = ""
    counted: tuple[str, str] = ("Lanes", "cost")
    meaning: str = ""


IDEAS = {
    "co2": GoalIdea("CO₂", unit="kg", counted=("Lanes", "cost_per_km")),
    "distance": GoalIdea("Distance to customers", meaning="The average length of a delivery's last leg."),
    "service": GoalIdea("Service", True, meaning="The share of demand that is delivered."),
    "bad_case_cost": GoalIdea(
        "Bad-case cost", meaning="The cost when scenarios and prices turn against you."
    ),
    "jobs": GoalIdea("Jobs", True, "people", ("Sites", "fixed_cost")),
    "late": GoalIdea("Late deliveries", unit="units"),
    "defects": GoalIdea("Defects", unit="units", counted=("Supply", "unit_cost")),
}

# What a goal's figure can be for, by the cost column that is summed in the same way.
_FOR_EACH = {
    ("Lanes", "cost"): "unit shipped",
    ("Lanes", "cost_per_km"): "unit carried one {distance}",
    ("Sites", "fixed_cost"): "site that is open",
    ("Sites", "closing_cost"): "site that is closed",
    ("Sites", "unit_cost"): "unit that a site handles",
    ("Sites", "holding_cost"): "unit in stock for a period",
    ("Supply", "unit_cost"): "unit bought",
    ("Supply", "order_cost"): "order",
    ("Production", "unit_cost"): "run of a recipe",
    ("Outlets", "unit_cost"): "unit disposed of",
    ("Modes", "trip_cost"): "trip",
    ("Modes", "trip_cost_per_km"): "{distance} of a trip",
}


def goal_name(typed: str) -> str:
    """As a column can be named after it: Water use becomes water_use."""
    known = {idea.label.casefold(): name for name, idea in IDEAS.items()}
    return known.get(typed.strip().casefold()) or "_".join(typed.casefold().split())


def goals_to_offer(case: Case) -> list[str]:
    """Those that the case already has figures for come first."""
    may_fall_short = not np.isnan(case["Demand"]["shortage_cost"]).all()
    known = {name.casefold() for name in case.book.goals} | (set() if may_fall_short else {"service"})
    return [*offered_goals(case), *(name for name in IDEAS if name not in known)]


def needs_figures(case: Case, goal: str) -> bool:
    return goal not in (*case.book.built_in_goals, *offered_goals(case))


def ways_to_count(case: Case, maximise: bool) -> dict[tuple[str, str], str]:
    return {
        (sheet, cost): case.unit_of(words)
        for (sheet, cost), words in _FOR_EACH.items()
        if len(case[sheet]) and not (maximise and counts_events(cost))
    }


def with_goal(
    case: Case, goal: str, maximise: bool, unit: str, figure: tuple[str, str, float] | None = None
) -> Case:
    """`figure` is a sheet, a cost column, and what each row of its twin starts at. Raises `InvalidInput`."""
    if goal.casefold() in ("cost", "profit"):
        raise InvalidInput("Cost is always the first goal. It becomes profit once Demand has a price.")
    if goal.casefold() in map(str.casefold, listed_goals(case)):
        raise InvalidInput("That is a goal already.")
    sheets = rows_of(case)
    sense = None if goal in case.book.built_in_goals else "max" if maximise else "min"
    changed: dict[str, Rows] = {GOALS: with_row(sheets[GOALS], {"goal": goal, "sense": sense, "unit": unit})}
    if figure:
        sheet, cost, value = figure
        headings, *rows = sheets[sheet]
        changed[sheet] = [[*headings, twin_name(cost, goal)], *([*row, value] for row in rows)]
    return edited(case, changed)


def remove_goal(workspace: Workspace, goal: str) -> None:
    """Its figures stay, so that it can be added again."""
    headings, *rows = workspace.rows(GOALS)
    workspace.edit_sheet(GOALS, [headings, *(row for row in rows if row[0] != goal)])
