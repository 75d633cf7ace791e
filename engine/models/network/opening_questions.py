"""The questions that a planner starts from, each with a sample and a template of only what it needs."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from engine.case.case import Case
from engine.case.goal_columns import with_goals
from engine.case.schema import GOALS
from engine.case.table import blank_table
from engine.case.used_sheets import Shown, blank_case
from engine.models.network.sheets import BOOK


@dataclass(frozen=True)
class Question:
    """`columns` lists those of each sheet, with spaces between. `goals` are listed in the template."""

    name: str
    text: str
    description: str
    columns: Mapping[str, str]
    goals: tuple[str, ...] = field(default=())

    @property
    def sample(self) -> str:
        return f"{self.name}.xlsx"

    @property
    def shown(self) -> Shown:
        return {sheet: tuple(columns.split()) for sheet, columns in self.columns.items()}

    def blank(self) -> Case:
        case = blank_case(with_goals(BOOK, dict.fromkeys(self.goals, "")))
        goals = blank_table(case[GOALS].sheet, len(self.goals))
        goals = replace(goals, text={**goals.text, "goal": list(self.goals)})
        return replace(case, tables={**case.tables, GOALS: goals})

    def template(self) -> bytes:
        # Imported on demand: openpyxl is slow to load, and every command lists the questions.
        from engine.workbook.writing.writer import write_case

        return write_case(self.blank(), self.shown)


_PLACED = "customer latitude longitude"

QUESTIONS = {
    question.name: question
    for question in (
        Question(
            "depots",
            "Where should our depots be?",
            "Which depots to open, and whom each one serves.",
            {
                "Sites": "site level fixed_cost capacity unit_cost status latitude longitude",
                "Customers": _PLACED,
                "Demand": "customer demand",
                "Lanes": "from to cost cost_per_km",
                "Today": "from to",
            },
        ),
        Question(
            "sourcing",
            "Whom should we buy from?",
            "How much to order from each supplier, with discounts and minimum orders.",
            {
                "Sites": "site level fixed_cost",
                "Demand": "customer product period demand",
                "Supply": "site product capacity unit_cost min_order order_cost",
                "Discounts": "site product from_quantity discount",
                "Lanes": "from to cost",
            },
        ),
        Question(
            "bicycles",
            "Where should we make what?",
            "Which plants make which products, from which parts.",
            {
                "Sites": "site level fixed_cost capacity latitude longitude",
                "Customers": _PLACED,
                "Demand": "customer product period demand price",
                "Supply": "site product capacity unit_cost",
                "Recipes": "recipe product uses makes",
                "Production": "site recipe capacity unit_cost setup_cost",
                "Lanes": "from to cost cost_per_km",
            },
        ),
        Question(
            "dairy",
            "How do we deliver fresh goods?",
            "What to ship, when and on which vehicle, when goods spoil.",
            {
                "Sites": "site level fixed_cost storage holding_cost latitude longitude",
                "Customers": _PLACED,
                "Products": "product volume decay",
                "Demand": "customer product period demand shortage_cost",
                "Supply": "site product capacity unit_cost",
                "Lanes": "from to mode loss",
                "Modes": "mode vehicle_capacity trip_cost trip_cost_per_km",
            },
        ),
        Question(
            "batteries",
            "How do we take products back?",
            "Where returns are collected, recycled or disposed of.",
            {
                "Sites": "site level fixed_cost capacity latitude longitude",
                "Customers": _PLACED,
                "Demand": "customer product demand",
                "Supply": "site product unit_cost",
                "Recipes": "recipe product uses makes",
                "Production": "site recipe capacity unit_cost",
                "Returns": "customer product returned_as rate",
                "Outlets": "site product capacity unit_cost",
                "Lanes": "from to product cost cost_per_km",
            },
        ),
        Question(
            "outages",
            "How much backup is worth having?",
            "What spare capacity costs, and what it saves when a site fails.",
            {
                "Sites": "site level fixed_cost capacity unit_cost",
                "Demand": "customer scenario demand shortage_cost",
                "Lanes": "from to cost",
                "Scenarios": "scenario probability",
                "Outages": "scenario site lost",
                "Goals": "goal",
            },
            goals=("bad_case_cost",),
        ),
    )
}
