"""How fixed shipments fare when demand, spoilage and prices turn out otherwise."""

import numpy as np

from engine.case.case import Case
from engine.case.schema import SETTINGS
from engine.core.arrays import Floats
from engine.core.indexing import rows_of
from engine.core.results import Solution
from engine.models.common.sampling import Draws, Outcomes, StressTest, by_name, ever, exceeds, totals
from engine.models.common.summaries import period_name
from engine.models.common.tables import share_of
from engine.models.common.tariffs import all_units_rate
from engine.solver.clock import Clock


def simulate(case: Case, solution: Solution, draws: Draws, clock: Clock) -> Outcomes:
    plan = solution.plan
    trips, periods = plan.columns["shipments"], case["Demand"].text["period"]
    period = case["Demand"].find_all(rows_of(trips, "period"))
    transport = case["Transport"].find_all(rows_of(trips, "vehicle", "route"))
    driven = (
        trips["vehicles"] * case["Routes"].crisp("distance")[case["Routes"].find_all(rows_of(trips, "route"))]
    )
    shipped = totals(period, trips["shipped"][None], len(periods))
    lost = totals(period, draws("Transport", "transit_decay", transport) * trips["shipped"], len(periods))
    demand = draws("Demand", "demand")
    decay, waits = draws(SETTINGS, "storage_decay"), draws(SETTINGS, "backorder_share")

    opening = case.number("initial_stock")
    on_hand, wanted = shipped - lost, demand.copy()
    on_hand[:, 0] += max(opening, 0)
    wanted[:, 0] += max(-opening, 0)
    for now in range(1, len(periods)):
        left = on_hand[:, now - 1] - wanted[:, now - 1]
        on_hand[:, now] += (1 - decay[:, 0]) * np.maximum(left, 0)
        wanted[:, now] += waits[:, 0] * np.maximum(-left, 0)
    sales = np.minimum(on_hand, wanted)
    stock, short = on_hand - sales, wanted - sales
    waste = lost + decay * stock

    def rate(column: str) -> Floats:
        own = draws("Demand", column, missing=np.nan)
        return np.where(np.isnan(own), draws(SETTINGS, column), own)

    profit = (
        _tariff(draws, "PriceTiers", "price", 1, sales)
        - _tariff(draws, "DisposalTiers", "cost", -1, waste)
        - rate("order_cost") * (shipped > 0)
        - rate("unit_cost") * shipped
        - rate("holding_cost") * stock
        - ((1 - waits) * draws(SETTINGS, "lost_sale_cost") + waits * draws(SETTINGS, "backorder_cost"))
        * short
    )
    objectives = {
        "profit": profit.sum(axis=1) - draws("Transport", "cost_per_km", transport) @ driven,
        "emissions": (draws(SETTINGS, "disposal_emission") * waste).sum(axis=1)
        + draws("Transport", "emission_per_km", transport) @ driven,
        "workforce_change": np.full(draws.count, plan.objectives["workforce_change"]),
    }
    runs_out, uncovered = exceeds(wanted, on_hand), exceeds(case.number("min_cover") * demand, on_hand)
    all_met, asked = ~ever(runs_out), demand.sum(axis=1) + max(-opening, 0)
    return Outcomes(
        objectives,
        all_met,
        np.where(all_met, 1, share_of(sales.sum(axis=1), asked)),
        by_name((f"Goods on hand in {period_name(name)}" for name in periods), runs_out)
        | by_name((f"Minimum cover in {period_name(name)}" for name in periods), uncovered)
        | by_name(
            ["Minimum service"], exceeds(case.number("min_service") * asked, sales.sum(axis=1))[:, None]
        ),
    )


def _tariff(draws: Draws, sheet: str, column: str, better: int, amounts: Floats) -> Floats:
    """The money of an all-units tariff whose rates differ by draw."""
    breaks = draws.case[sheet].crisp("from_quantity")
    if not len(breaks):
        return np.zeros(amounts.shape)
    order = np.argsort(breaks)
    return all_units_rate(breaks[order], draws(sheet, column, order), amounts, better) * amounts


def assumptions(solution: Solution) -> tuple[str, ...]:
    return (
        "Shipments, vehicles and workers are fixed. Stock and waiting buyers pass from period to period.",
        "All demand is met only if no period runs short. A backorder that is filled later counts in the "
        "share of demand met.",
    )


def remedy(solution: Solution) -> str:
    return "Here safety stock comes from the minimum cover (min_cover), so try raising that."


STRESS = StressTest(simulate, assumptions, remedy, lever="min_cover")
