"""How a repair network's centres and machines fare when its estimates turn out otherwise."""

import numpy as np

from engine.case.case import Case
from engine.case.schema import SETTINGS
from engine.core.arrays import Floats
from engine.core.indexing import rows_of
from engine.core.results import Plan, Solution
from engine.models.common.rerouting import Rerouting, how_rerouted
from engine.models.common.sampling import Draws, Outcomes, StressTest
from engine.models.common.summaries import period_name
from engine.models.repair.figures import HOURS, Topology
from engine.models.repair.sheets import FACTORY
from engine.models.repair.tables import RAW_MATERIAL
from engine.solver.clock import Clock
from engine.text.wording import isolated


def simulate(case: Case, solution: Solution, draws: Draws, clock: Clock) -> Outcomes:
    plan = solution.plan
    topology = Topology(case)
    closed = {site for site, is_open in rows_of(plan.columns["sites"], "site", "open") if not is_open}
    closed |= case.pins.left_out("supplier")
    barred = case.pins.left_out("transport mode")
    legs = [
        leg
        for leg, (*ends, mode) in enumerate(topology.legs)
        if closed.isdisjoint(ends) and mode not in barred
    ]
    routing, periods = Rerouting(draws.count, solution), len(topology.periods)
    fixed = _add_sites(routing, case, plan, topology, draws)
    _add_customers(routing, topology, draws)
    work = _Work(routing, case, topology, draws, periods)

    # The flows of a period are its legs, then what the factory makes of each product.
    products = range(len(topology.products))
    cost = np.hstack([draws("Lanes", "cost", topology.lane[legs]), np.zeros((draws.count, len(products)))])
    co2 = np.hstack([draws("Lanes", "co2", topology.lane[legs]), np.zeros((draws.count, len(products)))])
    for place, leg in enumerate(legs):
        cost[:, place] += work.move(place, *topology.legs[leg][:2], int(topology.product[leg]))
    for product in products:
        cost[:, len(legs) + product] = work.make(len(legs) + product, product)
    cost, co2 = np.repeat(cost, periods, axis=1), np.repeat(co2, periods, axis=1)
    result = routing.solve(cost, _planned(plan, topology, legs), clock)
    return result.outcomes(cost=fixed + result.total(cost), co2=result.total(co2))


def _planned(plan: Plan, topology: Topology, legs: list[int]) -> Floats:
    flows, supply = plan.columns["flows"], plan.columns["supply"]
    moved = dict(
        zip(rows_of(flows, "from", "to", "mode", "product", "period"), flows["quantity"], strict=True)
    )
    moved.update(zip(rows_of(supply, "source", "product", "period"), supply["quantity"], strict=True))
    goods = [*topology.products, RAW_MATERIAL]
    keys: list[tuple[str, ...]] = [(*topology.legs[leg], goods[topology.product[leg]]) for leg in legs]
    keys += [(FACTORY, product) for product in topology.products]
    return np.array([moved.get((*key, period), 0.0) for key in keys for period in topology.periods])


def _add_sites(routing: Rerouting, case: Case, plan: Plan, topology: Topology, draws: Draws) -> Floats:
    """Adds the limits of the open sites and the suppliers. Returns what the sites and machines cost."""
    fixed = np.zeros(draws.count)
    limits: dict[tuple[object, ...], tuple[Floats | float, str]] = {}
    for site, kind, is_open, size, machines in rows_of(
        plan.columns["sites"], "site", "kind", "open", "size", "machines"
    ):
        if not is_open:
            continue
        if kind == "factory":
            fixed += machines * draws(SETTINGS, "factory_machine_cost")[:, 0]
        else:
            sheet = case[kind.title()]
            row = sheet.find(site, size) if kind == "distribution" else sheet.find(site)
            fixed += draws(kind.title(), "fixed_cost", [row])[:, 0]
            if kind == "distribution":
                limits["volume", site] = sheet.crisp("volume")[row], f"Volume of {isolated(site)}"
            elif kind in HOURS:
                fixed += machines * draws(kind.title(), "machine_cost", [row])[:, 0]
        if kind in HOURS:
            hours = machines * draws(SETTINGS, f"{kind}_machine_hours")[:, 0]
            limits["hours", site] = hours, f"Machine hours at {isolated(site)}"
    for (name, product), capacity in zip(
        case["Suppliers"].keys, draws("Suppliers", "capacity").T, strict=True
    ):
        label = f"Capacity of {isolated(name)} ({isolated(product)})"
        limits["supplies", name, topology.products[product]] = capacity, label
    for key, (amount, label) in limits.items():
        for period in topology.periods.values():
            routing.row((*key, period), "limit", amount, label)
    return fixed


def _add_customers(routing: Rerouting, topology: Topology, draws: Draws) -> None:
    demand, rate = (
        draws("Demand", column, topology.demand_row.ravel()).reshape(-1, *topology.demand_row.shape)
        for column in ("demand", "return_rate")
    )
    returns = np.zeros_like(demand)
    returns[..., 1:] = demand[..., :-1] * rate[..., 1:]
    for customer, c in topology.customers.items():
        for product, p in topology.products.items():
            for period, t in topology.periods.items():
                whose = f"{isolated(customer)} ({isolated(product)}, {period_name(period)})"
                routing.row(("wants", customer, p, t), "demand", demand[:, c, p, t], f"Demand of {whose}")
                routing.row(
                    ("returns", customer, p, t), "returns", returns[:, c, p, t], f"Returns from {whose}"
                )


class _Work:
    """Enters one kind of flow in every period, and gives its cost per unit apart from transport."""

    def __init__(
        self, routing: Rerouting, case: Case, topology: Topology, draws: Draws, periods: int
    ) -> None:
        self.routing, self.case, self.kinds, self.periods = routing, case, topology.kinds, periods
        self.drawn = {
            (sheet, column): draws(sheet, column).T
            for sheet in ("Products", "Suppliers", "Processing", "Buyers")
            for column in case[sheet].numbers
        }
        if case.word("must_repair") == "no":
            for centre in case["Collection"].text["centre"]:
                for product, period in np.ndindex(len(topology.products), periods):
                    routing.row(("repairable", centre, product, period), "at most")

    def _add(self, place: int, coefficient: Floats | float, *key: object) -> None:
        for period in range(self.periods):
            self.routing.add((*key, period), place * self.periods + period, coefficient)

    def make(self, place: int, product: int) -> Floats:
        own = {column: self.drawn["Products", column][product] for column in self.case["Products"].numbers}
        self._add(place, 1, "passes", FACTORY, product)
        self._add(place, own["production_hours"], "hours", FACTORY)
        return np.asarray(own["production_cost"] + own["defect_rate"] * own["defect_penalty"])

    def move(self, place: int, start: str, end: str, product: int) -> Floats | float:
        case, drawn, source, target = self.case, self.drawn, self.kinds[start], self.kinds[end]
        if target == "buyer":
            self._add(place, -1, "material", start)
            return np.asarray(-drawn["Buyers", "price"][case["Buyers"].find(end)])
        name, cost = case["Products"].text["product"][product], np.zeros(1)

        if source == "supplier":
            self._add(place, 1, "supplies", start, product)
            offer = case["Suppliers"].find(start, name)
            defects = drawn["Suppliers", "defect_rate"][offer] * drawn["Products", "defect_penalty"][product]
            cost = drawn["Suppliers", "price"][offer] + defects
        elif source == "customer":
            self._add(place, 1, "returns", start, product)
            self._add(place, -drawn["Products", "repairable_share"][product], "repairable", end, product)
        else:
            self._add(place, -1, "passes", start, product)

        if target == "customer":
            self._add(place, 1, "wants", end, product)
            self._add(place, drawn["Products", "volume"][product], "volume", start)
        elif target == "recycling":
            self._add(place, drawn["Products", "material_yield"][product], "material", end)
        else:
            self._add(place, 1, "passes", end, product)
        if target == "repair":
            self._add(place, 1, "repairable", start, product)
        if target in ("repair", "recycling"):
            self._add(place, drawn["Products", HOURS[target]][product], "hours", end)
            cost = drawn["Processing", "unit_cost"][case["Processing"].find(end, name)]
        return cost


def assumptions(solution: Solution) -> tuple[str, ...]:
    return (
        "The open centres, their sizes and the machines are fixed. Making, buying and transport may change.",
        how_rerouted(solution),
        "Demand that is not met carries no cost. Returns follow the last period's demand whether or not it "
        "was met, and as many are collected as there is room for.",
    )


STRESS = StressTest(simulate, assumptions)
