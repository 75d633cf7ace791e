"""A supplier-selection plan as tables."""

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Ints
from engine.core.indexing import numbered, summed
from engine.core.tolerance import allowance
from engine.fuzzy.defuzzify import Caution
from engine.fuzzy.numbers import ev
from engine.models.common.candidates import ARROW, Candidates
from engine.models.common.tables import key_columns, share_of
from engine.models.common.tariffs import all_units_rate
from engine.models.model import Decisions, Tables
from engine.models.supplier.figures import Lines


def tabulate(case: Case, caution: Caution, lines: Lines, line_of_tier: Ints, decisions: Decisions) -> Tables:
    placed = np.flatnonzero(decisions["placed"])
    line, quantity = line_of_tier[placed], decisions["quantity"][placed]
    keys = [lines.keys[index] for index in line]
    discount = np.array(
        [
            all_units_rate(breaks, shares, np.array([amount]), 1)[0] if shares.any() else 0.0
            for (breaks, shares), amount in zip((lines.tariffs[i] for i in line), quantity, strict=True)
        ]
    )
    price = case["Prices"]["price"][lines.price[line]]
    order_cost = case["Offers"]["order_cost"][lines.offer[line]]
    carriage = (case["Lanes"]["transport_cost"] * case["Lanes"]["distance"])[lines.lane[line]]
    bill = (price * (1 - discount[:, None]) + carriage) * quantity[:, None] + order_cost
    min_order = case["Suppliers"].crisp("min_order")[lines.supplier[line]]

    accounts = numbered((customer, period) for customer, _, period in case["Demand"].keys)
    account = [accounts[key[0], key[2]] for key in keys]
    budgets = np.append(caution.low(case["Budgets"]["budget"], "budget"), np.nan)

    supplies = numbered((supplier, product, period) for _, product, period, supplier in lines.keys)
    supplied = summed([supplies[key[3], key[1], key[2]] for key in keys], quantity, len(supplies))
    capacity = caution.low(case["Offers"]["capacity"], "capacity")[case["Offers"].find_all(supplies)]

    return {
        "orders": {
            **key_columns(("customer", "product", "period", "supplier"), keys),
            "quantity": quantity,
            "discount": discount,
            "purchase": ev(price) * (1 - discount) * quantity,
            "transport": ev(carriage) * quantity,
            "ordering": ev(order_cost),
            "bill": ev(bill),
            "at_minimum": quantity <= min_order + allowance(min_order, min(1.0, quantity.max(initial=0))),
        },
        "spend": {
            **key_columns(("customer", "period"), list(accounts)),
            "expected_spend": summed(account, ev(bill), len(accounts)),
            "cautious_spend": summed(account, caution.high(bill, "budget"), len(accounts)),
            "budget": budgets[case["Budgets"].find_all(accounts)],
        },
        "supplier_use": {
            **key_columns(("supplier", "product", "period"), list(supplies)),
            "quantity": supplied,
            "capacity": capacity,
            "utilisation": share_of(supplied, capacity),
        },
    }


def candidates(case: Case) -> Candidates:
    routes = dict.fromkeys(f"{supplier}{ARROW}{customer}" for customer, supplier, _ in case["Lanes"].keys)
    return Candidates({"supplier": case["Suppliers"].text["supplier"]}, {"route": list(routes)})


def choices_made(case: Case, tables: Tables) -> dict[str, dict[str, bool]]:
    orders, possible = tables["orders"], candidates(case).by_kind
    routes = map(ARROW.join, zip(orders["supplier"], orders["customer"], strict=True))
    used = {"supplier": set(orders["supplier"]), "route": set(routes)}
    return {kind: {name: name in own for name in possible[kind]} for kind, own in used.items()}
