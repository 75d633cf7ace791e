"""Checks a scenario-network plan from the case and its tables alone."""

from collections.abc import Iterable

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Columns, Flags, Floats, Ints
from engine.fuzzy.defuzzify import Caution
from engine.fuzzy.numbers import ev
from engine.models.common import auditing as check
from engine.models.model import Components, Tables

SHIPS = {"supplier": "material", "part maker": "part", "plant": "product", "distribution": "product"}


class Audit:
    """Quantities are indexed by scenario, site and item."""

    def __init__(self, case: Case, caution: Caution) -> None:
        self.case, self.caution = case, caution
        levels = dict(zip(case["Sites"].text["site"], case["Sites"].text["level"], strict=True))
        levels |= {customer: "customer" for customer, _, _ in case["Demand"].keys}
        self.floor, self.must_cover = case.number("min_service"), case.word("cover_expected_demand") == "yes"
        self.site, self.level = check.numbered(levels), np.array(list(levels.values()))
        self.item = check.numbered(case["Items"].text["item"])
        self.scenario = check.numbered(case["Scenarios"].text["scenario"])
        self.chance = case["Scenarios"].crisp("probability")
        self.shape = (len(self.scenario), len(self.site), len(self.item))
        self.capability, demand_row = self._rows("Capabilities"), self._rows("Demand")
        self.demand = caution.high(case["Demand"]["demand"], "demand")[demand_row] * (demand_row >= 0)
        self.use = caution.high(case["Capabilities"]["resource_use"], "capacity")[self.capability.max(axis=0)]
        rows = np.array(
            [case["Capacity"].find_all((site, name) for site in self.site) for name in self.scenario]
        )
        self.capacity = np.where(
            rows >= 0, caution.low(case["Capacity"]["capacity"], "capacity")[rows], np.inf
        )
        self.recipe = np.zeros((len(self.item), len(self.item)))
        bom = case["Bom"]
        self.recipe[self._items(bom.text["item"]), self._items(bom.text["component"])] = bom.crisp("quantity")
        self.contract = {key[:3]: row for row, key in enumerate(case["Lanes"].keys)}

    def __call__(self, tables: Tables) -> Components:
        case, flows, level = self.case, tables["flows"], self.level
        start, end, item = self._sites(flows["from"]), self._sites(flows["to"]), self._items(flows["item"])
        scenario = check.looked_up(self.scenario, flows["scenario"], "scenarios exist")
        quantity = flows["quantity"]
        keys = list(check.rows_of(flows, "from", "to", "item", "scenario"))
        lane = case["Lanes"].find_all(keys)
        check.holds(np.all(lane >= 0) and len(set(keys)) == len(keys), "flows keep to lanes")
        check.within(quantity, 0, self._limits("Lanes")[lane], "flows keep within their lane's limit")
        to_rework = (level[start] == "distribution") & (level[end] == "plant")
        to_scrap = level[end] == "disposal"
        forward = ~to_rework & ~to_scrap
        capability = self.capability[scenario, np.where(forward, start, end), item]
        check.holds(capability >= 0, "sites handle only their listed items")

        def gathered(site: Ints, among: Flags) -> Floats:
            totals = np.zeros(self.shape)
            np.add.at(totals, (scenario, site, item), quantity * among)
            return totals

        shipped, received = gathered(start, forward), gathered(end, forward)
        reworked = gathered(end, to_rework)
        is_open, capable, fixed = self._check_contracts(tables)
        contracted = set(check.rows_of(tables["lanes"], "from", "to", "item"))
        check.holds(
            np.array([key[:3] in contracted for key in keys], dtype=bool)[forward],
            "only chosen lanes are used",
        )
        check.holds(is_open[end[to_scrap]], "only open sites take scrap")
        check.at_most(
            shipped, self._limits("Capabilities")[self.capability], "sites keep within their limits"
        )
        check.at_most((shipped * self.use).sum(axis=2), self.capacity, "sites keep within their capacity")

        depots, makers = level == "distribution", np.isin(level, ("part maker", "plant"))
        rework, scrap = case["Items"].crisp("rework_share"), case["Items"].crisp("scrap_share")
        check.equal(
            gathered(start, to_rework)[:, depots], rework * received[:, depots], "the rework share goes back"
        )
        check.equal(
            gathered(start, to_scrap)[:, depots],
            scrap * received[:, depots],
            "the scrap share is disposed of",
        )
        check.equal(
            shipped[:, depots], (1 - rework - scrap) * received[:, depots], "the rest goes to customers"
        )
        check.at_most(reworked, shipped, "rework is shipped again")
        check.equal(
            received[:, makers],
            (shipped - reworked)[:, makers] @ self.recipe,
            "components match what is built",
        )
        service = self._check_orders(tables["orders"], received)
        if self.must_cover:
            self._check_cover(capable)

        expected, figures = quantity * self.chance[scenario], case["Capabilities"]
        at_site = expected * np.where(
            to_rework, ev(figures["rework_impact"])[capability], ev(figures["impact"])[capability]
        )
        return {
            "cost": {**fixed, "goods and transport": float(ev(case["Lanes"]["unit_cost"])[lane] @ expected)},
            "service": {"worst-served customer": service},
            "impact": {
                "transport": float(ev(case["Lanes"]["impact"])[lane] @ expected),
                "making and handling": float(at_site[forward].sum()),
                "rework": float(at_site[to_rework].sum()),
                "disposal": float(at_site[to_scrap].sum()),
            },
        }

    def _check_contracts(self, tables: Tables) -> tuple[Flags, Flags, dict[str, float]]:
        """Returns which sites are open, which can ship which items, and the fixed costs."""
        sites, lanes = self.case["Sites"], tables["lanes"]
        is_open, capable = np.zeros(len(self.site), dtype=bool), np.zeros(self.shape[1:], dtype=bool)
        is_open[self._sites(tables["sites"]["site"])] = tables["sites"]["open"]
        check.status_respected(sites, is_open[: len(sites)])
        capabilities = tables["capabilities"]
        capable[self._sites(capabilities["site"]), self._items(capabilities["item"])] = True
        listed = self.capability.max(axis=0)[capable]
        check.holds(
            np.all(listed >= 0) and is_open[capable.any(axis=1)].all(), "capabilities stand at chosen sites"
        )
        check.holds(
            capable[self._sites(lanes["from"]), self._items(lanes["item"])],
            "lanes start at chosen capabilities",
        )
        chosen = check.looked_up(
            self.contract, check.rows_of(lanes, "from", "to", "item"), "chosen lanes exist"
        )
        return (
            is_open,
            capable,
            {
                "sites": float(
                    ev(sites["fixed_cost"]) @ (is_open & (self.level != "disposal"))[: len(sites)]
                ),
                "capabilities": float(ev(self.case["Capabilities"]["fixed_cost"])[listed].sum()),
                "lanes": float(ev(self.case["Lanes"]["fixed_cost"])[chosen].sum()),
            },
        )

    def _check_orders(self, orders: Columns, received: Floats) -> float:
        filled, customers = np.zeros(self.shape, dtype=bool), self.level == "customer"
        scenario = check.looked_up(self.scenario, orders["scenario"], "scenarios exist")
        filled[scenario, self._sites(orders["customer"]), self._items(orders["product"])] = orders["filled"]
        self._check_deliveries(received[:, customers], self.demand[:, customers], filled[:, customers])
        asked, served = (self.demand > 0).sum(axis=2), (filled & (self.demand > 0)).sum(axis=2)
        service = float((served[asked > 0] / asked[asked > 0]).min(initial=1.0))
        check.at_least(service, self.floor, "service reaches its floor")
        return service

    def _check_deliveries(self, received: Floats, demand: Floats, filled: Flags) -> None:
        check.equal(received, demand * filled, "orders are filled whole or not at all")

    def _check_cover(self, capable: Flags) -> None:
        products = self.chance @ self.demand.sum(axis=1)
        expected = products + products @ self.recipe + products @ self.recipe @ self.recipe
        for level, kind in SHIPS.items():
            sites, items = self.level == level, self.case["Items"].having("kind", kind)
            use, capacity = self.use[sites], (self.chance @ self.capacity[:, sites])[:, None]
            units = np.divide(capacity, use, out=np.full(use.shape, np.inf), where=use > 0)
            covered = np.where(capable[sites], units, 0).sum(axis=0)
            check.at_least(covered[items], expected[items], "expected demand is covered")

    def _rows(self, sheet: str) -> Ints:
        """The row that applies to each scenario, site and item, or -1."""
        table, rows = self.case[sheet], np.full(self.shape, -1)
        for site, item in dict.fromkeys(key[:2] for key in table.keys):
            rows[:, self.site[site], self.item[item]] = table.find_all(
                (site, item, name) for name in self.scenario
            )
        return rows

    def _limits(self, sheet: str) -> Floats:
        limits = self.caution.low(self.case[sheet]["limit"], "capacity")
        return np.append(np.where(np.isnan(limits), np.inf, limits), np.inf)

    def _sites(self, names: Iterable[str]) -> Ints:
        return check.looked_up(self.site, names, "sites exist")

    def _items(self, names: Iterable[str]) -> Ints:
        return check.looked_up(self.item, names, "items exist")


class OutageAudit(Audit):
    """The same, with the contracts of `plan`, a lost site, and room to deliver part of an order."""

    def __init__(self, case: Case, caution: Caution, plan: Tables, lost: str | None) -> None:
        super().__init__(case, caution)
        self.plan, self.lost, self.floor, self.must_cover = plan, lost, 0.0, False

    def __call__(self, tables: Tables) -> Components:
        plan, flows = self.plan, tables["flows"]
        check.design_kept(plan["sites"], tables["sites"], ["open"], plan["sites"]["kind"] != "disposal")
        for name, key in (("capabilities", ("site", "item")), ("lanes", ("from", "to", "item"))):
            before, after = (
                {row for row in check.rows_of(own[name], *key, "fixed_cost") if row[-1]}
                for own in (plan, tables)
            )
            check.holds(before == after, "the design is kept")
        check.is_idle(self.lost, flows)
        chance = self.chance[check.looked_up(self.scenario, flows["scenario"], "scenarios exist")]
        expected = {**flows, "quantity": flows["quantity"] * chance}
        delivered, _ = check.at_customers(expected, self.case["Demand"].text["customer"])
        return super().__call__(tables) | check.shortfalls(
            self.chance @ self.demand.sum(axis=(1, 2)), delivered
        )

    def _check_deliveries(self, received: Floats, demand: Floats, filled: Flags) -> None:
        check.within(received, demand * filled, demand, "an order that counts as filled is whole")
