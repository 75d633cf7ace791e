"""Checks a recycling-network plan from the case and its tables alone."""

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Floats
from engine.fuzzy.defuzzify import Caution
from engine.fuzzy.numbers import ev
from engine.models.common import auditing as check
from engine.models.model import Components, Tables

SHEETS = {"Plants": "plant", "Customers": "customer", "Collection": "centre", "Recyclers": "recycler"}


class Audit:
    def __init__(self, case: Case, caution: Caution) -> None:
        self.case, self.caution = case, caution
        self.site = check.numbered(name for sheet, key in SHEETS.items() for name in case[sheet].text[key])
        self.rows = {
            sheet: np.array([self.site[name] for name in case[sheet].text[key]], dtype=np.int64)
            for sheet, key in SHEETS.items()
        }
        self.lane = check.numbered(case["Lanes"].keys)
        customers = case["Customers"]
        self.demand = caution.high(customers["demand"], "demand")
        self.returns = caution.high(customers["demand"] * customers["return_rate"], "returns")

    def __call__(self, tables: Tables) -> Components:
        case, caution, rows, flows = self.case, self.caution, self.rows, tables["flows"]
        lane = check.looked_up(self.lane, check.rows_of(flows, "from", "to"), "flows keep to lanes")
        start, end = (check.looked_up(self.site, flows[side], "sites exist") for side in ("from", "to"))
        quantity, count = flows["quantity"], len(self.site)
        check.at_least(quantity, 0, "no flow is negative")
        sent, received = check.summed(start, quantity, count), check.summed(end, quantity, count)
        listed = check.looked_up(self.site, tables["sites"]["site"], "sites exist")
        is_open = np.zeros(count, dtype=bool)
        is_open[listed] = tables["sites"]["open"]

        self._check_customers(received[rows["Customers"]], sent[rows["Customers"]])
        handled = received.copy()
        handled[rows["Plants"]] = sent[rows["Plants"]]
        check.equal(tables["sites"]["throughput"], handled[listed], "throughput adds up")
        for sheet, group in (("Plants", "plant_capacity"), ("Collection", "collection_capacity")):
            room = caution.low(case[sheet]["capacity"], group) * is_open[rows[sheet]]
            check.at_most(handled[rows[sheet]], room, "only open sites work, within their capacity")
            check.status_respected(case[sheet], is_open[rows[sheet]])
        for material, share in zip(
            case["Materials"].text["material"], case["Materials"].crisp("share"), strict=True
        ):
            own = case["Recyclers"].having("material", material)
            recyclers, centres = rows["Recyclers"][own], rows["Collection"]
            recycled = check.summed(start, quantity * np.isin(end, recyclers), count)
            check.equal(recycled[centres], share * received[centres], "every material is recycled")
            room = caution.low(
                case["Recyclers"]["capacity"][own], f"{'_'.join(material.casefold().split())}_capacity"
            )
            check.at_most(received[recyclers], room, "recyclers keep within their capacity")

        def of_open_sites(column: str) -> float:
            return sum(
                float(ev(case[sheet][column]) @ is_open[rows[sheet]]) for sheet in ("Plants", "Collection")
            )

        def of_flows(figure: str) -> dict[str, float]:
            work = {"production": "Plants", "collection": "Collection", "recycling": "Recyclers"}
            return {
                **{
                    name: float(ev(case[sheet][f"unit_{figure}"]) @ handled[rows[sheet]])
                    for name, sheet in work.items()
                },
                "transport": float(ev(case["Lanes"][figure][lane]) @ quantity),
            }

        return {
            "cost": {"opening sites": of_open_sites("fixed_cost"), **of_flows("cost")},
            "impact": of_flows("impact"),
            "social": {"jobs": of_open_sites("jobs"), "accidents": 0.0 - of_open_sites("accidents")},
        }

    def _check_customers(self, delivered: Floats, collected: Floats) -> None:
        check.equal(delivered, self.demand, "demand is met")
        check.equal(collected, self.returns, "returns are collected")


class OutageAudit(Audit):
    """The same, with the design of `plan`, a lost site, and room to fall short."""

    def __init__(self, case: Case, caution: Caution, plan: Tables, lost: str | None) -> None:
        super().__init__(case, caution)
        self.plan, self.lost = plan, lost

    def __call__(self, tables: Tables) -> Components:
        sites, flows = self.plan["sites"], tables["flows"]
        check.design_kept(sites, tables["sites"], ["open"], sites["kind"] != "recycler")
        check.is_idle(self.lost, flows)
        delivered, collected = check.at_customers(flows, self.case["Customers"].text["customer"])
        return super().__call__(tables) | check.shortfalls(
            self.demand.sum(), delivered, self.returns.sum() - collected
        )

    def _check_customers(self, delivered: Floats, collected: Floats) -> None:
        check.at_most(delivered, self.demand, "no more is delivered than is wanted")
        check.at_most(collected, self.returns, "no more is collected than is returned")
