"""How a recycling network's open sites fare when its estimates turn out otherwise."""

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Floats
from engine.core.indexing import rows_of
from engine.core.results import Solution
from engine.models.common.rerouting import Rerouting, how_rerouted
from engine.models.common.sampling import Draws, Outcomes, StressTest
from engine.models.recycling.figures import SITE_SHEETS, Topology
from engine.solver.clock import Clock
from engine.text.wording import isolated


def simulate(case: Case, solution: Solution, draws: Draws, clock: Clock) -> Outcomes:
    tables, flows = solution.plan.columns, solution.plan.columns["flows"]
    topology = Topology(case)
    sites, material = topology.sites, topology.material
    # A recycler needs no opening, so one that the plan does not use is still there to call on.
    closed = {site for site, is_open in rows_of(tables["sites"], "site", "open") if not is_open}
    closed = closed - set(material) | case.pins.left_out("recycler")
    lanes = [row for row, ends in enumerate(case["Lanes"].keys) if closed.isdisjoint(ends)]

    def at_sites(column: str) -> Floats:
        return np.hstack([draws(sheet, column) for sheet in SITE_SHEETS if column in case[sheet].numbers])

    routing, demand = Rerouting(draws.count, solution), draws("Customers", "demand")
    returns = demand * draws("Customers", "return_rate")
    for row, customer in enumerate(case["Customers"].text["customer"]):
        routing.row(("wants", customer), "demand", demand[:, row], f"Demand of {isolated(customer)}")
        routing.row(("returns", customer), "returns", returns[:, row], f"Returns from {isolated(customer)}")
    for site, capacity in zip(sites, at_sites("capacity").T, strict=True):
        if site not in closed:
            routing.row(("handles", site), "limit", capacity, f"Capacity of {isolated(site)}")

    handler, names = topology.handler[lanes], list(sites)
    for flow, lane in enumerate(lanes):
        start, end = case["Lanes"].keys[lane]
        routing.add(("handles", names[handler[flow]]), flow)
        if end in material:
            routing.add(("sorts", start, material[end]), flow)
        elif end in sites:
            routing.add(("returns", start), flow)
            for name, share in topology.share.items():
                routing.add(("sorts", end, name), flow, -share)
        else:
            routing.add(("wants", end), flow)

    cost, impact = (
        draws("Lanes", figure, lanes) + at_sites(f"unit_{figure}")[:, handler]
        for figure in ("cost", "impact")
    )
    is_open = np.array([site not in closed for site in sites if site not in material])
    planned = np.zeros(len(case["Lanes"]))
    planned[case["Lanes"].find_all(rows_of(flows, "from", "to"))] = flows["quantity"]
    result = routing.solve(cost, planned[lanes], clock)
    return result.outcomes(
        cost=at_sites("fixed_cost") @ is_open + result.total(cost),
        impact=result.total(impact),
        social=(at_sites("jobs") - at_sites("accidents")) @ is_open,
    )


def assumptions(solution: Solution) -> tuple[str, ...]:
    return (
        "The open plants and collection centres are fixed, and any recycler may be used.",
        how_rerouted(solution),
        "Demand that is not met carries no cost. Returns follow demand whether or not it was met, and as "
        "many are collected as there is room for.",
    )


STRESS = StressTest(simulate, assumptions)
