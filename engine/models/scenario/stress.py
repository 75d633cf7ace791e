"""How a scenario network's contracts fare once a scenario, and then each estimate, has come true."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Columns, Flags, Floats, Ints
from engine.core.indexing import numbered, rows_of
from engine.core.results import Plan, Solution
from engine.models.common.rerouting import Rerouted, Rerouting, how_rerouted
from engine.models.common.sampling import Draws, Outcomes, StressTest, ever, exceeds, totals
from engine.models.scenario.figures import Topology
from engine.solver.clock import Clock
from engine.text.wording import isolated

Keys = Sequence[tuple[str, ...]]

UNPLANNED = "the test delivers on orders that the plan leaves unfilled, which adds to cost and impact"


def simulate(case: Case, solution: Solution, draws: Draws, clock: Clock) -> Outcomes:
    plan = solution.plan
    topology = Topology(case)
    scenario = draws.pick(topology.chance)
    lanes = _usable_lanes(case, plan, topology)
    lane_row = topology.lane_row[lanes][:, scenario].T
    capability_row = topology.capability_row[topology.handler[lanes]][:, scenario].T

    routing = Rerouting(draws.count, solution)
    demand = draws("Demand", "demand", topology.order_row[:, scenario].T)
    for (customer, product), amount in zip(topology.orders, demand.T, strict=True):
        name = f"Demand of {isolated(customer)} ({isolated(product)})"
        routing.row(("wants", customer, product), "demand", amount, name)
    _add_balances(routing, topology, lanes)
    _add_limits(routing, topology, draws, lanes, scenario)

    cost = draws("Lanes", "unit_cost", lane_row)
    impact = draws("Lanes", "impact", lane_row) + np.where(
        topology.is_rework[lanes],
        *(draws("Capabilities", column, capability_row) for column in ("rework_impact", "impact")),
    )
    planned = _by_scenario(
        plan.columns["flows"], ("from", "to", "item"), "quantity", topology.lanes, topology
    )
    result = routing.solve(cost, planned[scenario][:, lanes], clock, usable=lane_row >= 0)
    outcomes = result.outcomes(
        cost=_contracts(case, plan, topology, draws) + result.total(cost),
        service=_service(topology, result),
        impact=result.total(impact),
    )
    filled = _by_scenario(
        plan.columns["orders"], ("customer", "product"), "filled", topology.orders, topology
    )
    unplanned = exceeds(result.demand, result.short) & (filled[scenario] == 0)
    return replace(outcomes, alarms={UNPLANNED: ever(unplanned)})


def _usable_lanes(case: Case, plan: Plan, topology: Topology) -> list[int]:
    """What costs nothing to contract is there to call on, whether or not the plan had a use for it."""
    tables = plan.columns
    open_sites = {site for site, is_open in rows_of(tables["sites"], "site", "open") if is_open}
    barred = set(compress(case["Sites"].text["site"], case["Sites"].having("status", "closed")))
    barred |= case.pins.left_out("disposal")

    def chosen_or_free(table: str, key: Sequence[str], every: Keys, sheet: str, rows: Ints) -> set[Hashable]:
        free = ~case[sheet]["fixed_cost"][rows.max(axis=1)].any(axis=1)
        return {*rows_of(tables[table], *key), *compress(every, free)}

    capable = chosen_or_free(
        "capabilities", ("site", "item"), topology.capabilities, "Capabilities", topology.capability_row
    )
    contracted = chosen_or_free("lanes", ("from", "to", "item"), topology.lanes, "Lanes", topology.lane_row)
    return [
        lane
        for lane, (start, end, item) in enumerate(topology.lanes)
        if start in open_sites
        and end not in barred
        and (not topology.forward[lane] or ((start, item) in capable and (start, end, item) in contracted))
    ]


def _by_scenario(table: Columns, key: Sequence[str], column: str, every: Keys, topology: Topology) -> Floats:
    """A plan's figures, with a row per scenario and a column for each of `every` key."""
    given = dict(zip(rows_of(table, "scenario", *key), table[column], strict=True))
    return np.array(
        [[given.get((name, *own), 0) for own in every] for name in topology.scenarios], dtype=float
    )


def _add_balances(routing: Rerouting, topology: Topology, lanes: list[int]) -> None:
    items = list(topology.items)
    for flow, lane in enumerate(lanes):
        start, end, item = topology.lanes[lane]
        source, target, row = topology.levels[start], topology.levels[end], topology.items[item]
        if source == "distribution":
            routing.add(("sorts", start, item, target), flow, -1)
        if target == "customer":
            routing.add(("wants", end, item), flow)
        elif target == "distribution":
            for onward, share in topology.sorted_shares(item).items():
                routing.add(("sorts", end, item, onward), flow, share)
        elif source != "distribution":
            routing.add(("uses", end, item), flow)

        # What a site ships it has built, unless it came back for rework.
        is_rework = topology.is_rework[lane]
        if is_rework or source in ("part maker", "plant"):
            maker, built = (end, -1) if is_rework else (start, 1)
            routing.row(("builds", maker, item), "at most")
            routing.add(("builds", maker, item), flow, -built)
            for component in np.flatnonzero(topology.components[:, row]):
                routing.add(
                    ("uses", maker, items[component]), flow, -built * topology.components[component, row]
                )


def _add_limits(
    routing: Rerouting, topology: Topology, draws: Draws, lanes: list[int], scenario: Ints
) -> None:
    senders = numbered(topology.lanes[lane][0] for lane in lanes)
    rows = [[topology.capacity_row[site][at] for site in senders] for at in range(len(topology.scenarios))]
    for site, amount in zip(senders, draws("Capacity", "capacity", np.array(rows)[scenario]).T, strict=True):
        routing.row(("capacity", site), "limit", amount, f"Capacity of {isolated(site)}")

    capability_rows = topology.capability_row[topology.handler[lanes]]
    use = draws("Capabilities", "resource_use", capability_rows.max(axis=1))
    item_limit = draws("Capabilities", "limit", capability_rows[:, scenario].T, np.inf)
    lane_limit = draws("Lanes", "limit", topology.lane_row[lanes][:, scenario].T, np.inf)
    for flow, lane in enumerate(lanes):
        start, end, item = map(isolated, topology.lanes[lane])
        limits = {f"Limit on the lane from {start} to {end} ({item})": lane_limit[:, flow]}
        if topology.forward[lane]:
            routing.add(("capacity", topology.lanes[lane][0]), flow, use[:, flow])
            limits[f"Limit at {start} ({item})"] = item_limit[:, flow]
        for name, amount in limits.items():
            if np.isfinite(amount).any():
                routing.row(name, "limit", amount, name)
                routing.add(name, flow)


def _contracts(case: Case, plan: Plan, topology: Topology, draws: Draws) -> Floats:
    tables = plan.columns
    paid: Flags = tables["sites"]["open"] & (tables["sites"]["kind"] != "disposal")
    capability, lane = numbered(topology.capabilities), numbered(topology.lanes)
    capabilities = [capability[key] for key in rows_of(tables["capabilities"], "site", "item")]
    lanes = [lane[key] for key in rows_of(tables["lanes"], "from", "to", "item")]
    rows = {
        "Sites": np.flatnonzero(paid),
        "Capabilities": topology.capability_row[capabilities].max(axis=1),
        "Lanes": topology.lane_row[lanes].max(axis=1),
    }
    return np.asarray(sum(draws(sheet, "fixed_cost", own).sum(axis=1) for sheet, own in rows.items()))


def _service(topology: Topology, result: Rerouted) -> Floats:
    """The least share of its orders that any customer gets in full."""
    customers = numbered(customer for customer, _ in topology.orders)
    whose = [customers[customer] for customer, _ in topology.orders]
    asked, missed = (totals(whose, np.sign(own), len(customers)) for own in (result.demand, result.short))
    return np.asarray(((np.maximum(asked, 1) - missed) / np.maximum(asked, 1)).min(axis=1))


def assumptions(solution: Solution) -> tuple[str, ...]:
    return (
        "The contracted sites, capabilities and lanes are fixed. An open site may also use those of its "
        "capabilities and lanes that have no fixed cost.",
        "Each outcome draws one scenario by its probability. The plan's own figures speak for all scenarios "
        "at once: its cost and impact are their averages, and its service is that of the worst.",
        how_rerouted(solution),
        "That includes orders that the plan leaves unfilled. Part of an order may be delivered, which counts "
        "in the share of demand met but not as service. Demand that is not met carries no cost.",
    )


def remedy(solution: Solution) -> str:
    if solution.plan.columns["orders"]["filled"].all():
        return ""
    return "The plan does not aim to fill every order: give service more weight, or set a floor on it."


STRESS = StressTest(simulate, assumptions, remedy)
