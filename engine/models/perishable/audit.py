"""Checks a perishable plan from the case and its tables alone."""

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Floats
from engine.fuzzy.defuzzify import Caution
from engine.fuzzy.numbers import ev
from engine.models.common import auditing as check
from engine.models.model import Components, Tables


class Audit:
    def __init__(self, case: Case, caution: Caution) -> None:
        self.case, self.caution = case, caution
        self.periods = check.numbered(case["Demand"].text["period"])
        self.vehicles = check.numbered(case["Vehicles"].text["vehicle"])
        self.routes = check.numbered(case["Routes"].text["route"])
        self.setting = {name: float(ev(corners[0])) for name, corners in case.settings.numbers.items()}

    def __call__(self, tables: Tables) -> Components:
        case, setting, trips, periods = self.case, self.setting, tables["shipments"], tables["periods"]
        check.holds(periods["period"].tolist() == list(self.periods), "every period is planned, in order")
        period = check.looked_up(self.periods, trips["period"], "periods exist")
        vehicle = check.looked_up(self.vehicles, trips["vehicle"], "vehicles exist")
        route = check.looked_up(self.routes, trips["route"], "routes exist")
        row = case["Transport"].find_all(check.rows_of(trips, "vehicle", "route"))
        check.holds(row >= 0, "vehicles keep to their allowed routes")
        transport = {name: corners[row] for name, corners in case["Transport"].numbers.items()}

        def per_period(amounts: Floats) -> Floats:
            return check.summed(period, amounts, len(self.periods))

        fleet = case["Vehicles"]
        check.whole(trips["vehicles"], "vehicles are whole")
        check.within(
            trips["shipped"], 0, trips["vehicles"] * fleet.crisp("capacity")[vehicle], "loads fit vehicles"
        )
        in_use = np.zeros((len(self.periods), len(fleet)))
        np.add.at(in_use, (period, vehicle), trips["vehicles"])
        check.at_most(in_use, fleet.crisp("fleet"), "the fleet suffices")
        shipped = per_period(trips["shipped"])
        check.equal(periods["shipped"], shipped, "shipments add up")
        least, most = self.caution.band(transport["transit_decay"], "decay")
        lost = periods["lost_in_transit"]
        check.within(
            lost, per_period(least * trips["shipped"]), per_period(most * trips["shipped"]), "transit losses"
        )
        self._check_stock(tables, shipped - lost)
        workers = periods["workers"]
        check.whole(workers, "workers are whole")
        check.within(
            shipped / setting["units_per_worker"], workers - 1, workers, "workers match the shipments"
        )

        waste = (
            per_period(ev(transport["transit_decay"]) * trips["shipped"])
            + setting["storage_decay"] * periods["stock"]
        )
        check.equal(periods["waste_charged"], waste, "waste adds up")
        driven = trips["vehicles"] * case["Routes"].crisp("distance")[route]
        waits = setting["backorder_share"]
        changes = np.abs(np.diff(in_use, axis=0, prepend=fleet.crisp("initial_count")[None]))
        parts = {
            "profit": {
                "sales": self._charged("PriceTiers", "price", periods["sales"], True),
                "ordering": -self._by_period("order_cost") @ (shipped > 0),
                "purchases": -self._by_period("unit_cost") @ shipped,
                "holding": -self._by_period("holding_cost") @ periods["stock"],
                "lost sales": -(1 - waits) * setting["lost_sale_cost"] * periods["short"].sum(),
                "backorders": -waits * setting["backorder_cost"] * periods["short"].sum(),
                "transport": -ev(transport["cost_per_km"]) @ driven,
                "disposal": -self._charged("DisposalTiers", "cost", waste, False),
            },
            "emissions": {
                "transport": ev(transport["emission_per_km"]) @ driven,
                "disposal": setting["disposal_emission"] * waste.sum(),
            },
            "workforce_change": {
                "workers": np.abs(np.diff(workers, prepend=setting["initial_workers"])).sum(),
                "vehicle crews": (changes @ fleet.crisp("crew")).sum(),
            },
        }
        return {
            name: {part: float(value) + 0.0 for part, value in own.items()} for name, own in parts.items()
        }

    def _check_stock(self, tables: Tables, received: Floats) -> None:
        case, caution, periods = self.case, self.caution, tables["periods"]
        sales, stock, short, waiting = (periods[name] for name in ("sales", "stock", "short", "waiting"))
        check.at_least([sales, stock, short], 0, "no quantity is negative")
        opening = self.setting["initial_stock"]
        least, most = caution.band(case.settings["storage_decay"][0], "decay")
        decaying = np.append(0, stock[:-1])
        check.within(periods["spoiled_in_store"], least * decaying, most * decaying, "storage losses")
        least, most = caution.band(case.settings["backorder_share"][0], "backorder")
        check.equal(waiting[0], max(-opening, 0), "the opening backlog waits")
        check.within(waiting[1:], least * short[:-1], most * short[:-1], "backorders")

        on_hand = np.append(max(opening, 0), stock[:-1]) - periods["spoiled_in_store"] + received
        check.equal(sales + stock, on_hand, "goods are sold or stocked")
        check.within(
            periods["demand"], *caution.band(case["Demand"]["demand"], "demand"), "demand is as estimated"
        )
        check.equal(sales + short, periods["demand"] + waiting, "demand is sold or short")
        check.equal(sales, np.minimum(on_hand, sales + short), "no stock is held back in a shortage")
        cover = self.setting["min_cover"] * caution.high(case["Demand"]["demand"], "cover")
        check.at_least(on_hand, cover, "demand is covered")
        asked = periods["demand"].sum() + waiting[0]
        check.at_least(sales.sum(), self.setting["min_service"] * asked, "service reaches its floor")

    def _by_period(self, cost: str) -> Floats:
        own = ev(self.case["Demand"][cost])
        return np.nan_to_num(own, nan=self.setting[cost])

    def _charged(self, sheet: str, column: str, amounts: Floats, prefer_high: bool) -> float:
        if not len(tiers := self.case[sheet]):
            return 0.0
        return float(
            check.tariff_rate(tiers.crisp("from_quantity"), ev(tiers[column]), amounts, prefer_high) @ amounts
        )
