"""What a perishable workbook must satisfy beyond its declarations."""

from collections.abc import Iterator

from engine.case.case import Case
from engine.core.errors import Problem
from engine.fuzzy.numbers import ev
from engine.models.common.checks import check_demand_spread
from engine.models.perishable.figures import cost_of_surplus


def check(case: Case) -> Iterator[Problem]:
    yield from check_demand_spread(case["Demand"])
    for tiers in (case["PriceTiers"], case["DisposalTiers"]):
        breaks = tiers.crisp("from_quantity")
        if len(tiers) and breaks.min() > 0:
            message = f"The first tier starts at {breaks.min():g}. Start it at 0."
            yield tiers.problem("from_quantity", int(breaks.argmin()), message)
    if cost_of_surplus(case)[0] < 0:
        tiers = case["DisposalTiers"]
        message = (
            "Waste earns more here than goods cost to buy and hold, so a plan would buy them only to let "
            "them spoil. Check this figure against unit_cost."
        )
        yield tiers.problem("cost", int(ev(tiers["cost"]).argmin()), message)
