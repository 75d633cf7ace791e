"""The goals of a case: cost or profit, then those that its Goals sheet lists."""

from engine.case.case import Case
from engine.case.goal_columns import listed_goals, literal
from engine.case.schema import GOALS, MONEY, SHARE
from engine.models.model import Objective
from engine.text.wording import heading

COST = Objective("cost", "Cost", "All that the plan is expected to cost.", unit=MONEY)
PROFIT = Objective("profit", "Profit", "Sales less all costs, as expected.", True, MONEY)
SERVICE = Objective("service", "Service", "The share of all demand that is delivered.", True, SHARE)
DISTANCE = Objective(
    "distance", "Distance to customers", "The mean length of the last lane, per unit.", unit="{distance}"
)
BAD_CASE = Objective(
    "bad_case_cost",
    "Bad-case cost",
    "Cost less sales in the worst scenarios, with prices turned against the plan.",
    unit=MONEY,
)
BUILT_IN = {goal.name: goal for goal in (SERVICE, DISTANCE, BAD_CASE)}
MOST_ADDED = 4


def objectives_of(case: Case) -> tuple[Objective, ...]:
    first = PROFIT if (case["Demand"]["price"] > 0).any() else COST
    return (first, *(BUILT_IN.get(name) or _own(case, name) for name in listed_goals(case)))


def own_goals(case: Case) -> list[Objective]:
    """Those that are summed from twin columns."""
    return [goal for goal in objectives_of(case)[1:] if goal.name not in BUILT_IN]


def _own(case: Case, name: str) -> Objective:
    row = case[GOALS].find(name)
    return Objective(
        name,
        heading(name.replace("co2", "CO₂").replace("CO2", "CO₂")),
        f"The {name} of all that the plan buys, makes, moves and opens, added up.",
        case[GOALS].text["sense"][row] == "max",
        literal(case[GOALS].text["unit"][row]),
    )
