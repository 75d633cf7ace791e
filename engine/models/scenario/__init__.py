"""Which sites, capabilities and lanes to contract before it is known which demand scenario comes true."""

from engine.case.case import Case
from engine.case.schema import MONEY, SHARE
from engine.fuzzy.defuzzify import Caution
from engine.fuzzy.numbers import is_estimate
from engine.models.common.outages import Outages
from engine.models.model import Model, Objective
from engine.models.scenario import outage
from engine.models.scenario.audit import Audit, OutageAudit
from engine.models.scenario.figures import size
from engine.models.scenario.formulation import formulate
from engine.models.scenario.generate import generate
from engine.models.scenario.sheets import BOOK
from engine.models.scenario.stress import STRESS
from engine.models.scenario.summary import summary
from engine.models.scenario.tables import candidates, choices_made


def groups(case: Case) -> dict[str, str]:
    return {"demand": "Demand", "capacity": "Capacities and limits"}


def advice(case: Case, caution: Caution) -> list[str]:
    cautious = (
        case[sheet.name][name]
        for sheet in BOOK.sheets
        for name, number in sheet.numbers.items()
        if number.group
    )
    if any(is_estimate(corners) for corners in cautious):
        return []
    return [
        "Demand and capacities are exact in this case, so caution changes nothing: "
        "the scenarios carry the uncertainty."
    ]


MODEL = Model(
    book=BOOK,
    family="Closed-loop network",
    description="Which suppliers, part makers, plants and depots to contract before demand is known.",
    sample="cars.xlsx",
    default_rule="jimenez",
    objectives=(
        Objective("cost", "Cost", "Contracts, plus the expected cost of goods and transport.", unit=MONEY),
        Objective(
            "service",
            "Service",
            "The share of its products that the worst-served customer gets.",
            True,
            SHARE,
        ),
        Objective(
            "impact", "Environmental impact", "Expected, from making, moving and disposal.", unit="points"
        ),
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
    limits={"Capacity.capacity": 1, "Capabilities.limit": 1, "Lanes.limit": 1, "Settings.min_service": -1},
    outages=Outages(outage.formulate, OutageAudit, outage.ASSUMPTIONS),
)
