"""The most that is worth shipping, holding and sending, however large the fleet or its vehicles."""

import math

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Floats
from engine.models.common.elastic_limits import Limits
from engine.models.common.tables import share_of
from engine.models.perishable.figures import Figures, Trips, cost_of_surplus, period_cost

# No period's shipment exceeds this many times all that the horizon needs. It binds only where the fleet has
# no limit, nearly everything spoils, and waste costs or emits nothing.
EXTRAVAGANT = 1000.0


class Bounds:
    """`wanted`, `on_hand`, `sales` and `stock` are by period; `load` and `vehicles` by type of vehicle.

    `shipped`, `workers` and `vehicles` are the same in every period: cutting a series off at one height can
    only make it steadier.
    """

    def __init__(self, case: Case, trips: Trips, figures: Figures, limits: Limits) -> None:
        self._case, self._figures = case, figures
        sheet, (least_demand, most_demand) = case["Vehicles"], figures.demand_band
        self.wanted = most_demand.copy()
        self.wanted[0] += figures.backlog
        for period in range(1, len(self.wanted)):
            self.wanted[period] += figures.waiting_band[1] * self.wanted[period - 1]

        useful = min(self._enough_for_the_horizon(), self._beaten_by_topping_up())
        self.load = np.minimum(sheet.crisp("capacity"), useful)
        # Each route may have one vehicle that is not full.
        enough = np.ceil(share_of(np.full(len(sheet), useful), self.load)) + len(case["Routes"])
        self.vehicles = np.minimum(
            np.maximum(enough, sheet.crisp("initial_count")), limits.firm(sheet.crisp("fleet"))
        )
        self.shipped = min(useful, float((self.load * self.vehicles)[np.unique(trips.vehicle)].sum()))
        self.workers = math.floor(self.shipped / figures.setting["units_per_worker"] + 1e-9) + 1

        self.on_hand, self.stock = np.zeros(len(self.wanted)), np.zeros(len(self.wanted))
        kept = figures.opening_stock
        for period, demand in enumerate(least_demand):
            self.on_hand[period] = kept + self.shipped
            self.stock[period] = max(self.on_hand[period] - demand, 0)
            kept = float(1 - figures.storage_band[0]) * self.stock[period]
        self.sales = np.minimum(self.wanted, self.on_hand)

    def _enough_for_the_horizon(self) -> float:
        """Cutting any period's shipment down to this harms no goal.

        It covers all demand to the end after decay, keeps the first workforce busy, and still makes enough
        waste to reach the last disposal tier.
        """
        figures, setting = self._figures, self._figures.setting
        last_break, transit = figures.disposal[0][-1], figures.transit_decay
        for_waste = last_break / setting["storage_decay"] if setting["storage_decay"] else 0.0
        cover, keeping = setting["min_cover"] * figures.cover, 1 - float(figures.storage_band[0])
        most = EXTRAVAGANT * (self.wanted.sum() + cover.max() + for_waste)
        needed = later = 0.0
        for wanted, covered in zip(self.wanted[::-1].tolist(), cover[::-1].tolist(), strict=True):
            later = min(max(wanted + max(later / keeping if keeping > 0 else 0, for_waste), covered), most)
            needed = max(needed, later)
        arriving = 1 - figures.transit_band[0]
        return float(
            max(
                needed / arriving[arriving > 0].min(initial=1),
                last_break / transit[transit > 0].min(initial=np.inf),
                (setting["initial_workers"] - 1) * setting["units_per_worker"],
            )
        )

    def _beaten_by_topping_up(self) -> float:
        """A plan that ships more than this in any period is worse on every goal than a plain one.

        The plain plan brings the goods on hand up to what the cover and the service require, which may be
        nothing. Where the fleet is too small for it, the fleet is the tighter bound anyway.
        """
        case, figures, setting, sheet = (
            self._case,
            self._figures,
            self._figures.setting,
            self._case["Vehicles"],
        )
        periods, peak = len(self.wanted), float(self.wanted.max())
        required = max(setting["min_cover"] * figures.cover.max(), peak if setting["min_service"] else 0)
        arriving, transit = 1 - figures.transit_band[1].max(initial=0), figures.transit_decay
        shipped = _reached_at(required, arriving)
        if shipped == math.inf:
            return shipped
        held = max(required, figures.opening_stock)
        sent = np.ceil(share_of(np.full(len(sheet), shipped), sheet.crisp("capacity"))) + len(
            case.pins.forced
        )
        waste = transit.max(initial=0) * shipped + setting["storage_decay"] * held

        # What the plain plan can come to at worst; its cost includes all the sales that another could make.
        costs: Floats = (
            period_cost(case, "order_cost")
            + period_cost(case, "unit_cost") * shipped
            + period_cost(case, "holding_cost") * held
            + (figures.shortage_cost + figures.prices[1].max()) * self.wanted
            + figures.trip_cost.max(initial=0) * sent.sum()
            + np.abs(figures.disposal[1]).max() * (waste + figures.opening_stock)
        )
        emitted = figures.trip_emission.max(initial=0) * sent.sum() + setting["disposal_emission"] * waste
        crews = sheet.crisp("crew") @ (periods * sent + sheet.crisp("initial_count"))
        change = crews + periods * (shipped / setting["units_per_worker"] + 1) + setting["initial_workers"]

        # What a large shipment comes to at best: all but one period's demand is held at least once.
        buying, holding = cost_of_surplus(case)
        spoiling = setting["disposal_emission"] * setting["storage_decay"]
        emitting = setting["disposal_emission"] * transit.min(initial=1) + spoiling * arriving
        return max(
            shipped,
            _reached_at(float(costs.sum()) + holding * peak, buying + holding * arriving),
            _reached_at(periods * emitted + spoiling * peak, emitting),
            (change + setting["initial_workers"]) * setting["units_per_worker"],
        )


def _reached_at(amount: float, per_unit: float) -> float:
    return 0.0 if amount <= 0 else amount / per_unit if per_unit > 0 else math.inf
