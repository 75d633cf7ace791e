"""Make or buy; where to distribute, collect, repair and recycle; machines and transport modes."""

from engine.fuzzy.numbers import is_estimate
from engine.fuzzy.rules import Caution
from engine.models.model import Model, Objective
from engine.models.repair.audit import Audit
from engine.models.repair.formulation import formulate
from engine.models.repair.generate import generate
from engine.models.repair.network import size
from engine.models.repair.sheets import BOOK
from engine.models.repair.story import story
from engine.models.repair.stress import STRESS
from engine.models.repair.tables import choices_made
from engine.workbook.case import Case
from engine.workbook.declare import MONEY


def groups(case: Case) -> dict[str, str]:
    return {
        "demand": "Demand",
        "returns": "Returns",
        "capacity": "Capacities and machine hours",
        "repair_share": "Repairable share",
    }


def advice(case: Case, caution: Caution) -> list[str]:
    if caution.level("repair_share") < 1 and is_estimate(case["Products"]["repairable_share"]):
        return [
            "Below full caution the plan may assume the repairable share that suits it, "
            "which flatters the result."
        ]
    return []


MODEL = Model(
    book=BOOK,
    family="Closed-loop network",
    summary="Make or buy, and where to distribute, repair and recycle: cost and defects against CO₂.",
    sample="appliances.xlsx",
    default_rule="jimenez",
    objectives=(
        Objective(
            "cost", "Cost", "Centres, machines, goods, defects and transport, less material sold.", unit=MONEY
        ),
        Objective("co2", "CO₂", "From transport."),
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
