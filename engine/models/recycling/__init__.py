"""Which plants and collection centres to open, and how new and used products flow."""

from engine.case.case import Case
from engine.case.schema import MONEY
from engine.fuzzy.defuzzify import Caution
from engine.models.common.outages import Outages
from engine.models.model import Model, Objective
from engine.models.recycling import outage
from engine.models.recycling.audit import Audit, OutageAudit
from engine.models.recycling.figures import material_group, size
from engine.models.recycling.formulation import formulate
from engine.models.recycling.generate import generate
from engine.models.recycling.sheets import BOOK
from engine.models.recycling.stress import STRESS
from engine.models.recycling.summary import summary
from engine.models.recycling.tables import candidates, choices_made


def groups(case: Case) -> dict[str, str]:
    return {
        "demand": "Demand",
        "returns": "Returns",
        "plant_capacity": "Plant capacity",
        "collection_capacity": "Collection capacity",
        **{
            material_group(name): f"Recycling capacity for {name}"
            for name in case["Materials"].text["material"]
        },
    }


def advice(case: Case, caution: Caution) -> list[str]:
    return []


MODEL = Model(
    book=BOOK,
    family="Closed-loop network",
    description="Which plants and collection centres to open, weighing cost against impact, jobs and safety.",
    sample="soft-drinks.xlsx",
    default_rule="necessity",
    objectives=(
        Objective("cost", "Cost", "Opening sites, handling and transport.", unit=MONEY),
        Objective(
            "impact", "Environmental impact", "Life-cycle points of handling and transport.", unit="points"
        ),
        Objective("social", "Social benefit", "Jobs less accidents at the open sites.", True, "points"),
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
    limits={"Plants.capacity": 1, "Collection.capacity": 1, "Recyclers.capacity": 1},
    outages=Outages(outage.formulate, OutageAudit, outage.ASSUMPTIONS),
)
