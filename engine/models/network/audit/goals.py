"""Recomputes each goal, by component and scenario, from a plan's tables."""

from collections.abc import Callable

import numpy as np

from engine.case.goal_columns import twin_name
from engine.core.arrays import Flags, Floats
from engine.core.indexing import summed
from engine.fuzzy.numbers import ev
from engine.models.common.auditing import tariff_rate
from engine.models.network.audit.constraints import size_rows
from engine.models.network.audit.reading import Data, Plan
from engine.models.network.goals import BAD_CASE, COST, DISTANCE, PROFIT, SERVICE

Rate = Callable[[str, str], Floats]
Parts = dict[str, Floats]


class Goals:
    def __init__(self, data: Data, plan: Plan, trips: Floats) -> None:
        self.data, self.plan, self.trips, self.net = data, plan, trips, data.net

    def recomputed(self, goal: str) -> tuple[dict[str, float], Floats]:
        """Its components, and its value in each scenario."""
        data, plan, chances = self.data, self.plan, self.net.probability
        if goal in (SERVICE.name, DISTANCE.name):
            flows, is_service = plan.flows, goal == SERVICE.name
            whole = (data.demand if is_service else data.wanted).sum(axis=(0, 1, 2))
            hauled = summed(flows.scenario, flows.served * flows.distance, len(chances))
            part = plan.delivered.sum(axis=(0, 1, 2)) if is_service else hauled
            each = np.divide(part, whole, out=np.full(len(whole), float(is_service)), where=whole > 0)
            mean = part @ chances / (whole @ chances) if whole @ chances else float(is_service)
            return {"delivered" if is_service else "last lanes": float(mean)}, each
        parts = self.parts(goal)
        each = np.sum(list(parts.values()), axis=0)
        weights = self._tail(each) if goal == BAD_CASE.name else chances
        sign = -1 if goal == PROFIT.name else 1
        components = {name: sign * float(part @ weights) for name, part in parts.items() if part.any()}
        return components or {"transport": 0.0}, sign * each

    def parts(self, goal: str) -> Parts:
        """What is paid, or counted, in each scenario. Sales are negative."""
        data, plan, net, flows = self.data, self.plan, self.net, self.plan.flows
        rate, scenarios = self._rate(goal), data.shape[3]

        def once(amounts: Floats) -> Floats:
            return np.full(scenarios, amounts.sum())

        def at_sites(rates: Floats, amounts: Floats | Flags) -> Floats:
            return np.asarray((rates[..., None] * amounts).reshape(-1, scenarios).sum(axis=0))

        def on_lanes(amounts: Floats) -> Floats:
            return summed(flows.scenario, amounts, scenarios)

        sizes = size_rows(data)
        per_km = rate("Lanes", "cost_per_km")[flows.row] + rate("Modes", "cost_per_km")[flows.mode]
        per_trip = (
            rate("Modes", "trip_cost")[flows.mode]
            + rate("Modes", "trip_cost_per_km")[flows.mode] * flows.distance
        )
        price = rate("Supply", "unit_cost")[net.supply_row]
        parts = {
            "open sites": once(rate("Sites", "fixed_cost")[:-1] * plan.open)
            + once(rate("Sizes", "fixed_cost")[sizes] * plan.taken),
            "closing sites": once(rate("Sites", "closing_cost")[:-1] * ~plan.open),
            "handling": at_sites(rate("Sites", "unit_cost")[:-1, None], plan.handled)
            + at_sites(rate("Sizes", "unit_cost")[sizes][..., None], plan.parts),
            "purchases": at_sites(price, plan.bought),
            "orders": at_sites(rate("Supply", "order_cost")[net.supply_row], plan.bought > 0),
            "production": at_sites(rate("Production", "unit_cost")[net.production_row], plan.runs),
            "set-ups": at_sites(rate("Production", "setup_cost")[net.production_row], plan.runs > 0),
            "outlets": at_sites(rate("Outlets", "unit_cost")[net.outlet_row], plan.let_out),
            "stock": at_sites(
                (rate("Sites", "holding_cost")[:-1, None] * data.volume)[..., None], plan.stock
            ),
            "transport": on_lanes(
                rate("Lanes", "cost")[flows.row] * flows.quantity + per_km * flows.volume * flows.distance
            ),
            "trips": on_lanes(per_trip * self.trips),
            "shortages": (rate("Demand", "shortage_cost")[net.demand_row] * plan.short).sum(axis=(0, 1, 2)),
        }
        if goal in (COST.name, PROFIT.name, BAD_CASE.name):
            parts["purchases"] = at_sites(price, plan.bought * (1 - self._discounts()))
            parts["sales"] = -(rate("Demand", "price")[net.demand_row] * plan.delivered).sum(axis=(0, 1, 2))
        return parts

    def _rate(self, goal: str) -> Rate:
        def rate(sheet: str, column: str) -> Floats:
            table, caution = self.data.case[sheet], self.data.caution
            if goal == BAD_CASE.name:
                values = (caution.low if column == "price" else caution.high)(table[column], "cost")
            else:
                values = ev(table[column if goal in (COST.name, PROFIT.name) else twin_name(column, goal)])
            return np.append(np.nan_to_num(values), 0.0)

        return rate

    def _discounts(self) -> Floats:
        table, discounts = self.data.case["Discounts"], np.zeros(self.data.shape)
        price = self._rate(COST.name)("Supply", "unit_cost")[self.net.supply_row]
        for key, rows in self.net.tariffs.items():
            breaks, rates = table.crisp("from_quantity")[rows], table.crisp("discount")[rows]
            if breaks.min() > 0:
                breaks, rates = np.append(0.0, breaks), np.append(0.0, rates)
            most, least = (tariff_rate(breaks, rates, self.plan.bought[key], high) for high in (True, False))
            discounts[key] = np.where(price[key][:, None] < 0, least, most)
        return discounts

    def _tail(self, costs: Floats) -> Floats:
        """Each scenario's share of the worst 1 - risk_level of the probability."""
        chances, order = self.net.probability, np.argsort(-costs)
        tail, weights = max(1 - self.data.case.number("risk_level"), 1e-12), np.zeros(len(costs))
        weights[order] = np.diff(np.cumsum(chances[order]).clip(max=tail), prepend=0)
        return np.asarray(weights / weights.sum())
