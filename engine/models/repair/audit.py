"""Checks a repair-network plan from the case and its tables alone."""

from collections.abc import Iterable

import numpy as np

from engine.case.case import Case
from engine.case.table import EVERY
from engine.core.arrays import Columns, Flags, Floats, Ints
from engine.fuzzy.defuzzify import Caution
from engine.fuzzy.numbers import ev
from engine.models.common import auditing as check
from engine.models.model import Components, Tables

FACTORY = "Factory"
# The sheet and column that name the sites of each kind.
SITES = {
    "supplier": ("Suppliers", "supplier"),
    "distribution": ("Distribution", "centre"),
    "customer": ("Demand", "customer"),
    "collection": ("Collection", "centre"),
    "repair": ("Repair", "centre"),
    "recycling": ("Recycling", "centre"),
    "buyer": ("Buyers", "buyer"),
}


class Audit:
    """Quantities are indexed by site, product and period."""

    def __init__(self, case: Case, caution: Caution) -> None:
        self.case, self.caution = case, caution
        kinds = {site: kind for kind, (sheet, key) in SITES.items() for site in case[sheet].text[key]}
        kinds[FACTORY], demand = "factory", case["Demand"]
        self.must_repair = case.word("must_repair") == "yes"
        self.site, self.kind = check.numbered(kinds), np.array(list(kinds.values()))
        self.product = check.numbered(case["Products"].text["product"])
        self.period = check.numbered(demand.text["period"])
        self.shape = (len(self.site), len(self.product), len(self.period))

        self.demand, self.returns = np.zeros(self.shape), np.zeros(self.shape)
        where = self._at(demand.text["customer"]), *self._slots(demand.text["product"], demand.text["period"])
        self.demand[where] = caution.high(demand["demand"], "demand")
        previous = dict(zip(list(self.period)[1:], self.period, strict=False))
        before = demand.find_all(
            (customer, product, previous.get(period, "")) for customer, product, period in demand.keys
        )
        returns = caution.high(demand["demand"][before] * demand["return_rate"], "returns")
        self.returns[where] = returns * (before >= 0)

    def __call__(self, tables: Tables) -> Components:
        case, flows, kind, products = self.case, tables["flows"], self.kind, self.case["Products"]
        start, end, quantity = self._at(flows["from"]), self._at(flows["to"]), flows["quantity"]
        check.at_least(quantity, 0, "no flow is negative")
        selling = kind[end] == "buyer"
        carried = np.where(selling, EVERY, flows["product"])
        lane = case["Lanes"].find_all(zip(flows["from"], flows["to"], flows["mode"], carried, strict=True))
        check.holds(lane >= 0, "flows keep to lanes")
        product, period = self._slots(carried[~selling], flows["period"][~selling])

        def gathered(site: Ints, amounts: Floats) -> Floats:
            totals = np.zeros(self.shape)
            np.add.at(totals, (site[~selling], product, period), amounts[~selling])
            return totals

        sent, taken = gathered(start, quantity), gathered(end, quantity)
        made, bought = self._check_supply(tables["supply"], sent, taken)
        self._check_customers(taken, sent, kind == "customer")
        passing = np.isin(kind, ("distribution", "collection", "repair"))
        check.equal(sent[passing], taken[passing], "what enters a centre leaves it")

        least, most = self.caution.band(products["repairable_share"], "repair_share")
        least = least * self.must_repair
        repaired, collected = gathered(start, quantity * (kind[end] == "repair")), taken[kind == "collection"]
        check.within(
            repaired[kind == "collection"],
            least[:, None] * collected,
            most[:, None] * collected,
            "the repairable share",
        )
        material = np.zeros((len(kind), len(self.period)))
        sold_in = check.looked_up(self.period, flows["period"][selling], "periods exist")
        np.add.at(material, (start[selling], sold_in), quantity[selling])
        recovered = products.crisp("material_yield") @ taken[kind == "recycling"]
        check.equal(material[kind == "recycling"], recovered, "recovered material is sold")

        opening, machines = self._check_sites(tables["sites"], taken, made)
        worked = np.isin(kind[end], ("repair", "recycling"))
        processing = case["Processing"].find_all(zip(flows["to"][worked], carried[worked], strict=True))
        suppliers, penalty = case["Suppliers"], ev(products["defect_penalty"])
        of_supplier = penalty[[self.product[name] for name in suppliers.text["product"]]]
        buyer = case["Buyers"].find_all((name,) for name in flows["to"][selling])
        modes = check.numbered(case["Lanes"].text["mode"])
        co2 = check.summed(
            [modes[mode] for mode in flows["mode"]], ev(case["Lanes"]["co2"])[lane] * quantity, len(modes)
        )
        cost = {
            "opening centres": opening,
            "machines": machines,
            "production": ev(products["production_cost"]) @ made.sum(axis=1),
            "purchases": ev(suppliers["price"]) @ bought,
            "defects": (ev(products["defect_rate"]) * penalty) @ made.sum(axis=1)
            + (ev(suppliers["defect_rate"]) * of_supplier) @ bought,
            "repair and recycling": ev(case["Processing"]["unit_cost"])[processing] @ quantity[worked],
            "transport": ev(case["Lanes"]["cost"])[lane] @ quantity,
            "material sold": 0.0 - ev(case["Buyers"]["price"])[buyer] @ quantity[selling],
        }
        return {
            "cost": {name: float(value) for name, value in cost.items()},
            "co2": dict(zip(modes, co2.tolist(), strict=True)),
        }

    def _check_customers(self, taken: Floats, sent: Floats, customers: Flags) -> None:
        check.equal(taken[customers], self.demand[customers], "demand is met")
        check.equal(sent[customers], self.returns[customers], "returns are collected")

    def _check_supply(self, supply: Columns, sent: Floats, taken: Floats) -> tuple[Floats, Floats]:
        """Returns what is made, by product and period, and what is bought under each row of Suppliers."""
        suppliers, factory, selling = self.case["Suppliers"], self.site[FACTORY], self.kind == "supplier"
        supplied = np.zeros(self.shape)
        np.add.at(
            supplied,
            (self._at(supply["source"]), *self._slots(supply["product"], supply["period"])),
            supply["quantity"],
        )
        check.at_least(supplied, 0, "no supply is negative")
        check.equal(supplied[selling], sent[selling], "purchases add up")
        check.equal(
            sent[factory], supplied[factory] + taken[factory], "what is made or bought leaves the factory"
        )
        offers = (
            self._at(suppliers.text["supplier"]),
            [self.product[name] for name in suppliers.text["product"]],
        )
        capacity = np.zeros(self.shape)
        capacity[offers] = self.caution.low(suppliers["capacity"], "capacity")[:, None]
        check.at_most(sent[selling], capacity[selling], "suppliers keep within their capacity")
        return supplied[factory], sent[offers].sum(axis=1)

    def _check_sites(self, sites: Columns, taken: Floats, made: Floats) -> tuple[float, float]:
        """Returns the cost of the open centres, and of the machines."""
        case, listed = self.case, self._at(sites["site"])
        check.holds(len(set(listed.tolist())) == len(listed), "a centre has one size")
        check.whole(sites["machines"], "machines are whole")
        is_open, machines = np.zeros(len(self.site), dtype=bool), np.zeros(len(self.site))
        is_open[listed], machines[listed] = sites["open"], sites["machines"]
        closed = np.isin(self.kind, ("distribution", "collection", "repair", "recycling")) & ~is_open
        check.at_most(taken[closed], 0, "a closed centre handles nothing")

        sizes = case["Distribution"]
        chosen = {
            (site, size) for site, size, opened in check.rows_of(sites, "site", "size", "open") if opened
        }
        built, depots = np.array([key in chosen for key in sizes.keys]), self.kind == "distribution"
        check.holds(built.sum() == is_open[depots].sum(), "an open centre has one of its sizes")
        check.status_respected(sizes, built)
        room = check.summed(self._at(sizes.text["centre"]), sizes.crisp("volume") * built, len(self.site))
        check.at_most(
            case["Products"].crisp("volume") @ taken[depots],
            room[depots, None],
            "centres keep within their volume",
        )

        def enough_machines(column: str, place: str, units: Floats, count: Floats) -> None:
            machine = self.caution.low(case.settings[f"{place}_machine_hours"][0], "capacity")
            hours = self.caution.high(case["Products"][column], "capacity") @ units
            check.at_most(hours, machine * count[:, None], "machines suffice")

        at_factory = machines[[self.site[FACTORY]]]
        enough_machines("production_hours", "factory", made[None], at_factory)
        opening = ev(sizes["fixed_cost"]) @ built
        machine_cost = ev(case.settings["factory_machine_cost"]) @ at_factory
        for kind in ("collection", "repair", "recycling"):
            sheet = case[kind.title()]
            centres = self._at(sheet.text["centre"])
            check.status_respected(sheet, is_open[centres])
            opening += ev(sheet["fixed_cost"]) @ is_open[centres]
            if kind != "collection":
                enough_machines(f"{kind}_hours", kind, taken[centres], machines[centres])
                machine_cost += ev(sheet["machine_cost"]) @ machines[centres]
        return float(opening), float(machine_cost)

    def _at(self, sites: Iterable[str]) -> Ints:
        return check.looked_up(self.site, sites, "sites exist")

    def _slots(self, products: Iterable[str], periods: Iterable[str]) -> tuple[Ints, Ints]:
        product = check.looked_up(self.product, products, "products exist")
        return product, check.looked_up(self.period, periods, "periods exist")


class OutageAudit(Audit):
    """The same, with the design of `plan`, a lost site, and room to fall short."""

    def __init__(self, case: Case, caution: Caution, plan: Tables, lost: str | None) -> None:
        super().__init__(case, caution)
        self.plan, self.lost, self.must_repair = plan, lost, False

    def __call__(self, tables: Tables) -> Components:
        sites, flows = self.plan["sites"], tables["flows"]
        check.design_kept(
            sites, tables["sites"], ["open", "size", "machines"], np.full(len(sites["site"]), True)
        )
        check.is_idle(self.lost, flows)
        delivered, collected = check.at_customers(flows, self.case["Demand"].text["customer"])
        return super().__call__(tables) | check.shortfalls(
            self.demand.sum(), delivered, self.returns.sum() - collected
        )

    def _check_customers(self, taken: Floats, sent: Floats, customers: Flags) -> None:
        check.at_most(taken[customers], self.demand[customers], "no more is delivered than is wanted")
        check.at_most(sent[customers], self.returns[customers], "no more is collected than is returned")
