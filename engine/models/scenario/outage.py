"""A scenario network planned again after it loses a site."""

import numpy as np

from engine.case.case import Case
from engine.core.indexing import rows_of
from engine.fuzzy.defuzzify import Caution
from engine.models.common.constraints import keep, may_fall_short
from engine.models.common.formulation import Formulation, total
from engine.models.common.outages import UNCOLLECTED, UNMET
from engine.models.model import Tables, Tabulate
from engine.models.scenario.formulation import ScenarioBuilder

ASSUMPTIONS = (
    "The contracts stay as planned, and an open site may also use capabilities and lanes that have no fixed "
    "cost. As much as possible is delivered, in part if need be, even on orders that the plan leaves "
    "unfilled. The minimum service and the cover of expected demand are set aside. Quantities are averages "
    "over the scenarios, and demand that is not met carries no cost."
)


def formulate(case: Case, caution: Caution, plan: Tables, lost: str | None, form: Formulation) -> Tabulate:
    supply = ScenarioBuilder(case, caution, form)
    topology, demand = supply.topology, supply.figures.demand
    contracted = ~case["Sites"].having("level", "disposal")
    keep(supply.site[contracted], plan["sites"]["open"][contracted])

    lanes = [topology.lanes[lane] for lane in supply.forward]
    for switches, keys, sheet, rows, chosen in (
        (
            supply.capability,
            topology.capabilities,
            "Capabilities",
            topology.capability_row,
            set(rows_of(plan["capabilities"], "site", "item")),
        ),
        (
            supply.lane,
            lanes,
            "Lanes",
            topology.lane_row[supply.forward],
            set(rows_of(plan["lanes"], "from", "to", "item")),
        ),
    ):
        paid = case[sheet]["fixed_cost"][rows.max(axis=1)].any(axis=1)
        keep(switches[paid], np.array([key in chosen for key in keys], dtype=bool)[paid])
    keep(supply.flow[[lost in lane[:2] for lane in topology.lanes]].ravel(), 0)
    supply.chain()

    orders, scenarios = np.nonzero(demand)
    delivered = list(map(supply.delivered, orders.tolist(), scenarios.tolist()))
    may_fall_short(form, UNMET, delivered, demand[demand > 0], topology.chance[scenarios])
    for amount, wanted, filled in zip(
        delivered, demand[demand > 0].tolist(), supply.filled[demand > 0], strict=True
    ):
        form.require("only_whole_orders_count_as_filled", amount >= wanted * filled)
    form.objective(UNCOLLECTED, total([]))
    supply.service_is_the_least_share()
    supply.objectives()
    return supply.tabulate
