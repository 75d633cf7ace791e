"""Which plants and collection centres to open, and how new and used products flow."""

from engine.fuzzy.rules import Caution
from engine.models.model import Model, Objective
from engine.models.recycling.audit import Audit
from engine.models.recycling.formulation import formulate
from engine.models.recycling.generate import generate
from engine.models.recycling.network import material_group, size
from engine.models.recycling.sheets import BOOK
from engine.models.recycling.story import story
from engine.models.recycling.stress import STRESS
from engine.models.recycling.tables import choices_made
from engine.workbook.case import Case
from engine.workbook.declare import MONEY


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
    summary="Which plants and collection centres to open, weighing cost against impact, jobs and safety.",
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
    story=story,
    stress=STRESS,
    generate=generate,
)
