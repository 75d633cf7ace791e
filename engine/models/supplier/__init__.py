"""Which suppliers serve each customer, product and period, and how much each delivers."""

from engine.fuzzy.rules import Caution
from engine.models.model import Model, Objective
from engine.models.supplier.audit import Audit
from engine.models.supplier.formulation import formulate
from engine.models.supplier.generate import generate
from engine.models.supplier.lines import size
from engine.models.supplier.sheets import BOOK
from engine.models.supplier.story import story
from engine.models.supplier.stress import STRESS
from engine.models.supplier.tables import choices_made
from engine.workbook.case import Case
from engine.workbook.declare import MONEY


def groups(case: Case) -> dict[str, str]:
    return {
        "demand": "Demand",
        "capacity": "Supplier capacity",
        "pollution": "Pollution rates",
        "employment": "Employment rates",
        "budget": "Budgets and bills",
    }


def advice(case: Case, caution: Caution) -> list[str]:
    if case.word("score_per") == "unit":
        return []
    return [
        "Pollution and employment are counted per order, not per unit, "
        "so a token order can raise employment. Count them per unit to prevent that."
    ]


MODEL = Model(
    book=BOOK,
    family="Supplier selection",
    summary="Which suppliers serve each customer, product and period, and how much each delivers.",
    sample="engine-oil.xlsx",
    default_rule="jimenez",
    objectives=(
        Objective("cost", "Cost", "Purchases, transport and ordering.", unit=MONEY),
        Objective("pollution", "Pollution", "The pollution scores of the suppliers used.", unit="points"),
        Objective("employment", "Employment", "The employment scores of the suppliers used.", True, "points"),
    ),
    groups=groups,
    advice=advice,
    size=size,
    formulate=formulate,
    auditor=Audit,
    choices_made=choices_made,
    story=story,
    stress=STRESS,
    generate=generate,
    caution_settings=("score_per",),
)
