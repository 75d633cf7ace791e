"""How a scenario network's contracts fare once a scenario, and then each estimate, has come true."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from engine.arrays import Columns, Flags, Floats, Ints
from engine.fuzzy.rules import Caution
from engine.models.checking import numbered, rows_of
from engine.models.rerouting import Rerouted, Rerouting, how_rerouted
from engine.models.scenario.network import Network
from engine.models.simulating import Draws, Outcomes, StressTest, ever, exceeds, totals
from engine.results import Plan, Solution
from engine.solver.clock import Clock
from engine.wording import isolated
from engine.workbook.case import Case

Keys = Sequence[tuple[str, ...]]

UNPLANNED = "the test delivers on orders that the plan leaves unfilled, which adds to cost and impact"


def simulate(case: Case, solution: Solution, draws: Draws, clock: Clock) -> Outcomes:
    plan = solution.plan
    # Only the network's shape is used, which no level of caution changes.
    network = Network(case, Caution("jimenez", 1))
    scenario = draws.pick(network.chance)
    lanes = _usable_lanes(case, plan, network)
    lane_row = network.lane_row[lanes][:, scenario].T
    capability_row = network.capability_row[network.handler[lanes]][:, scenario].T

    routing = Rerouting(draws.count, solution)
    demand = draws("Demand", "demand", network.order_row[:, scenario].T)
    for (customer, product), amount in zip(network.orders, demand.T, strict=True):
        name = f"Demand of {isolated(customer)} ({isolated(product)})"
        routing.row(("wants", customer, product), "demand", amount, name)
    _add_balances(routing, case, network, lanes)
    _add_limits(routing, network, draws, lanes, scenario)

    cost = draws("Lanes", "unit_cost", lane_row)
    to_plant = np.array([network.levels[network.lanes[lane][1]] == "plant" for lane in lanes], dtype=bool)
    to_rework = to_plant & ~network.forward[lanes]
    impact = draws("Lanes", "impact", lane_row) + np.where(
        to_rework, *(draws("Capabilities", column, capability_row) for column in ("rework_impact", "impact"))
    )
    planned = _by_scenario(plan.columns["flows"], ("from", "to", "item"), "quantity", network.lanes, network)
    result = routing.solve(cost, planned[scenario][:, lanes], clock, usable=lane_row >= 0)
    outcomes = result.outcomes(
        cost=_contracts(case, plan, network, draws) + result.total(cost),
        service=_service(network, result),
        impact=result.total(impact),
    )
    filled = _by_scenario(plan.columns["orders"], ("customer", "product"), "filled", network.orders, network)
    unplanned = exceeds(result.demand, result.short) & (filled[scenario] == 0)
    return replace(outcomes, alarms={UNPLANNED: ever(unplanned)})


def _usable_lanes(case: Case, plan: Plan, network: Network) -> list[int]:
    """What costs nothing to contract is there to call on, whether or not the plan had a use for it."""
    tables = plan.columns
    open_sites = {site for site, is_open in rows_of(tables["sites"], "site", "open") if is_open}
    barred = set(compress(case["Sites"].text["site"], case["Sites"].having("status", "closed")))

    def chosen_or_free(table: str, key: Sequence[str], every: Keys, sheet: str, rows: Ints) -> set[Hashable]:
        free = ~case[sheet]["fixed_cost"][rows.max(axis=1)].any(axis=1)
        return {*rows_of(tables[table], *key), *compress(every, free)}

    capable = chosen_or_free(
        "capabilities", ("site", "item"), network.capabilities, "Capabilities", network.capability_row
    )
    contracted = chosen_or_free("lanes", ("from", "to", "item"), network.lanes, "Lanes", network.lane_row)
    return [
        lane
        for lane, (start, end, item) in enumerate(network.lanes)
        if start in open_sites
        and end not in barred
        and (not network.forward[lane] or ((start, item) in capable and (start, end, item) in contracted))
    ]


def _by_scenario(table: Columns, key: Sequence[str], column: str, every: Keys, network: Network) -> Floats:
    """A plan's figures, with a row per scenario and a column for each of `every` key."""
    given = dict(zip(rows_of(table, "scenario", *key), table[column], strict=True))
    return np.array(
        [[given.get((name, *own), 0) for own in every] for name in network.scenarios], dtype=float
    )


def _add_balances(routing: Rerouting, case: Case, network: Network, lanes: list[int]) -> None:
    items, rework, scrap = (
        list(network.items),
        *(case["Items"].crisp(f"{c}_share") for c in ("rework", "scrap")),
    )
    for flow, lane in enumerate(lanes):
        start, end, item = network.lanes[lane]
        source, target, row = network.levels[start], network.levels[end], network.items[item]
        if source == "distribution":
            routing.add(("sorts", start, item, target), flow, -1)
        if target == "customer":
            routing.add(("wants", end, item), flow)
        elif target == "distribution":
            shares = {"plant": rework[row], "disposal": scrap[row], "customer": 1 - rework[row] - scrap[row]}
            for onward, share in shares.items():
                routing.add(("sorts", end, item, onward), flow, share)
        elif source != "distribution":
            routing.add(("uses", end, item), flow)

        # What a site ships it has built, unless it came back for rework.
        is_rework = (source, target) == ("distribution", "plant")
        if is_rework or source in ("part maker", "plant"):
            maker, built = (end, -1) if is_rework else (start, 1)
            routing.row(("builds", maker, item), "at most")
            routing.add(("builds", maker, item), flow, -built)
            for component in np.flatnonzero(network.components[:, row]):
                routing.add(
                    ("uses", maker, items[component]), flow, -built * network.components[component, row]
                )


def _add_limits(routing: Rerouting, network: Network, draws: Draws, lanes: list[int], scenario: Ints) -> None:
    senders = numbered(network.lanes[lane][0] for lane in lanes)
    rows = [draws.case["Capacity"].find_all((site, name) for site in senders) for name in network.scenarios]
    for site, amount in zip(senders, draws("Capacity", "capacity", np.array(rows)[scenario]).T, strict=True):
        routing.row(("capacity", site), "limit", amount, f"Capacity of {isolated(site)}")

    capability_rows = network.capability_row[network.handler[lanes]]
    use = draws("Capabilities", "resource_use", capability_rows.max(axis=1))
    item_limit = draws("Capabilities", "limit", capability_rows[:, scenario].T, np.inf)
    lane_limit = draws("Lanes", "limit", network.lane_row[lanes][:, scenario].T, np.inf)
    for flow, lane in enumerate(lanes):
        start, end, item = map(isolated, network.lanes[lane])
        limits = {f"Limit on the lane from {start} to {end} ({item})": lane_limit[:, flow]}
        if network.forward[lane]:
            routing.add(("capacity", network.lanes[lane][0]), flow, use[:, flow])
            limits[f"Limit at {start} ({item})"] = item_limit[:, flow]
        for name, amount in limits.items():
            if np.isfinite(amount).any():
                routing.row(name, "limit", amount, name)
                routing.add(name, flow)


def _contracts(case: Case, plan: Plan, network: Network, draws: Draws) -> Floats:
    tables = plan.columns
    paid: Flags = tables["sites"]["open"] & (tables["sites"]["kind"] != "disposal")
    capability, lane = numbered(network.capabilities), numbered(network.lanes)
    capabilities = [capability[key] for key in rows_of(tables["capabilities"], "site", "item")]
    lanes = [lane[key] for key in rows_of(tables["lanes"], "from", "to", "item")]
    rows = {
        "Sites": np.flatnonzero(paid),
        "Capabilities": network.capability_row[capabilities].max(axis=1),
        "Lanes": network.lane_row[lanes].max(axis=1),
    }
    return np.asarray(sum(draws(sheet, "fixed_cost", own).sum(axis=1) for sheet, own in rows.items()))


def _service(network: Network, result: Rerouted) -> Floats:
    """The least share of its orders that any customer gets in full."""
    customers = numbered(customer for customer, _ in network.orders)
    whose = [customers[customer] for customer, _ in network.orders]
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
