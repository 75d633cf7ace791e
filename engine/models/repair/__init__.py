"""Make or buy; where to distribute, collect, repair and recycle; machines and transport modes."""

from functools import partial

from engine.case.case import Case
from engine.case.schema import MONEY
from engine.fuzzy.defuzzify import Caution
from engine.fuzzy.numbers import is_estimate
from engine.models.common.emissions import with_emission_unit
from engine.models.common.outages import Outages
from engine.models.model import Model, Objective
from engine.models.repair import outage
from engine.models.repair.audit import Audit, OutageAudit
from engine.models.repair.figures import size
from engine.models.repair.formulation import formulate
from engine.models.repair.generate import generate
from engine.models.repair.sheets import BOOK
from engine.models.repair.stress import STRESS
from engine.models.repair.summary import summary
from engine.models.repair.tables import candidates, choices_made

OBJECTIVES = (
    Objective(
        "cost", "Cost", "Centres, machines, goods, defects and transport, less material sold.", unit=MONEY
    ),
    Objective("co2", "CO₂", "From transport."),
)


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
    description="Make or buy, and where to distribute, repair and recycle: cost and defects against CO₂.",
    sample="appliances.xlsx",
    default_rule="jimenez",
    objectives=OBJECTIVES,
    objectives_of=partial(with_emission_unit, OBJECTIVES, "co2"),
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
        "Suppliers.capacity": 1,
        "Distribution.volume": 1,
        "Settings.factory_machine_hours": 1,
        "Settings.repair_machine_hours": 1,
        "Settings.recycling_machine_hours": 1,
    },
    outages=Outages(outage.formulate, OutageAudit, outage.ASSUMPTIONS),
)
