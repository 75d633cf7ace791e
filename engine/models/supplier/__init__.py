"""Which suppliers serve each customer, product and period, and how much each delivers."""

from engine.case.case import Case
from engine.case.schema import MONEY
from engine.fuzzy.defuzzify import Caution
from engine.models.common.outages import Outages
from engine.models.model import Model, Objective
from engine.models.supplier import outage
from engine.models.supplier.audit import Audit, OutageAudit
from engine.models.supplier.figures import size
from engine.models.supplier.formulation import formulate
from engine.models.supplier.generate import generate
from engine.models.supplier.sheets import BOOK
from engine.models.supplier.stress import STRESS
from engine.models.supplier.summary import summary
from engine.models.supplier.tables import candidates, choices_made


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
    description="Which suppliers serve each customer, product and period, and how much each delivers.",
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
    summary=summary,
    stress=STRESS,
    generate=generate,
    candidates=candidates,
    limits={
        "Offers.capacity": 1,
        "Budgets.budget": 1,
        "Suppliers.min_order": -1,
        "Demand.max_suppliers": 1,
        "Settings.max_suppliers": 1,
        "Settings.max_pollution_rate": 1,
        "Settings.min_employment_rate": -1,
    },
    outages=Outages(outage.formulate, OutageAudit, outage.ASSUMPTIONS),
    caution_settings=("score_per",),
)
