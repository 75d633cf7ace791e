"""How fixed orders fare when demand, capacity, prices and scores turn out otherwise."""

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Flags, Floats
from engine.core.indexing import numbered, rows_of
from engine.core.results import Solution
from engine.models.common.sampling import (
    Draws,
    Outcomes,
    StressTest,
    by_name,
    ever,
    exceeds,
    share_met,
    totals,
)
from engine.models.common.summaries import period_name
from engine.solver.clock import Clock
from engine.text.wording import isolated


def _name(limit: str, who: str, product: str, period: str) -> str:
    return f"{limit} {isolated(who)} ({isolated(product)}, {period_name(period)})"


def simulate(case: Case, solution: Solution, draws: Draws, clock: Clock) -> Outcomes:
    orders, demands = solution.plan.columns["orders"], case["Demand"].keys
    keys = list(rows_of(orders, "customer", "supplier", "product", "period"))
    offer, lane = (
        case["Offers"].find_all(key[1:] for key in keys),
        case["Lanes"].find_all(k[:3] for k in keys),
    )

    supplies = numbered(key[1:] for key in keys)
    supply = [supplies[key[1:]] for key in keys]
    asked = totals(supply, orders["quantity"][None], len(supplies))
    capacity = draws("Offers", "capacity", case["Offers"].find_all(supplies))
    cut = exceeds(asked, capacity)
    delivered = orders["quantity"] * np.divide(capacity, asked, out=np.ones(cut.shape), where=cut)[:, supply]

    served = case["Demand"].find_all((customer, product, period) for customer, _, product, period in keys)
    demand, received = draws("Demand", "demand"), totals(served, delivered, len(demands))
    short = np.where(exceeds(demand, received), demand - received, 0)

    price = draws("Prices", "price", case["Prices"].find_all(keys)) * (1 - orders["discount"])
    carriage = draws("Lanes", "transport_cost", lane) * case["Lanes"].crisp("distance")[lane]
    bills = (price + carriage) * delivered + draws("Offers", "order_cost", offer)
    accounts = numbered((key[0], key[3]) for key in keys)
    overspent = exceeds(
        totals([accounts[key[0], key[3]] for key in keys], bills, len(accounts)),
        draws("Budgets", "budget", case["Budgets"].find_all(accounts), np.inf),
    )

    pollution, employment = (draws("Offers", rate, offer) for rate in ("pollution_rate", "employment_rate"))
    # A limit that is not set is NaN, which nothing exceeds.
    polluting = exceeds(pollution * delivered, case.number("max_pollution_rate") * demand[:, served])
    idle = exceeds(
        case.number("min_employment_rate") * demand, totals(served, employment * delivered, len(demands))
    )
    failed: dict[str, Flags] = {
        **by_name((_name("Capacity of", *key) for key in supplies), cut),
        **by_name((_name("Demand of", *key) for key in demands), short > 0),
        **by_name((f"Budget of {isolated(who)} ({period_name(when)})" for who, when in accounts), overspent),
        **by_name((_name("Pollution limit for", *demands[row]) for row in served), polluting),
        **by_name((_name("Employment floor for", *key) for key in demands), idle),
    }
    scored: Floats | float = delivered if case.word("score_per") == "unit" else 1.0
    objectives = {"cost": bills, "pollution": pollution * scored, "employment": employment * scored}
    return Outcomes(
        {name: parts.sum(axis=1) for name, parts in objectives.items()},
        ~ever(short > 0),
        share_met(demand, short),
        failed,
        {"a customer's bills exceed its budget": ever(overspent)},
    )


def assumptions(solution: Solution) -> tuple[str, ...]:
    return (
        "The orders are fixed. A supplier that is short of capacity cuts all its orders in proportion.",
        "You pay for what is delivered, needed or not, and keep the discount of the order as placed. "
        "A shortage carries no cost, and one customer's surplus does not help another.",
    )


STRESS = StressTest(simulate, assumptions)
