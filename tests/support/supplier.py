"""Supplier selection: small random cases, and the formulation as it is documented."""

from collections import defaultdict
from itertools import product

from tests.support.linear import BIG, Linear
from tests.support.sheets import applicable, distinct, ev, lookup


def invent(dice, most=2):
    suppliers = dice.names("S", most, most + 1)
    keys = dice.some(
        product(dice.names("C", 1, most), dice.names("P", 1, most), dice.names("T", 1, most)), 0.6
    )
    demand = [
        {"customer": c, "product": p, "period": t, "demand": dice.fuzzy(10, 50)}
        | ({"max_suppliers": dice.randint(1, 3)} if dice.chance(0.2) else {})
        for c, p, t in keys[:4]
    ]
    customers, goods, periods = (distinct(demand, key) for key in ("customer", "product", "period"))

    def offer_keys():
        exact = [{"product": p, "period": t} for p, t in product(goods, periods) if dice.chance(0.15)]
        return dice.general_and_specific(*dice.choice([("product", goods), ("period", periods)])) + exact

    settings = {
        "max_suppliers": dice.choice([None, None, 1, 2]),
        "max_pollution_rate": dice.choice([None, None, dice.crisp(0.3, 2, 0.03)]),
        "min_employment_rate": dice.choice([None, None, dice.crisp(0.3, 1.6)]),
        "score_per": dice.choice([None, "order", "unit"]),
    }
    return {
        "Settings": {"model": "supplier-selection"} | {k: v for k, v in settings.items() if v is not None},
        "Suppliers": [
            {"supplier": s, "min_order": dice.choice([None, 0, dice.crisp(2, 40)]), "status": dice.status()}
            for s in suppliers
        ],
        "Demand": demand,
        "Offers": [
            {
                "supplier": s,
                **key,
                "capacity": dice.fuzzy(20, 130, 0.04),
                "order_cost": dice.fuzzy(5, 80),
                "pollution_rate": dice.fuzzy(0.1, 1.3),
                "employment_rate": dice.fuzzy(0.4, 1.5),
            }
            for s in dice.some(suppliers, 0.95)
            for key in offer_keys()
        ],
        "Prices": [
            {"supplier": s, **key, "price": dice.fuzzy(4, 15, 0.03)}
            for s in dice.some(suppliers, 0.95)
            for key in dice.general_and_specific(*dice.choice([("customer", customers), ("product", goods)]))
        ],
        "Lanes": [
            {
                "customer": c,
                "supplier": s,
                **key,
                "distance": dice.crisp(1, 20),
                "transport_cost": dice.fuzzy(0.01, 0.2),
            }
            for c, s in dice.some(product(customers, suppliers))
            for key in dice.general_and_specific("product", goods)
        ],
        "Budgets": [
            {"customer": c, **key, "budget": dice.fuzzy(400, 1600, 0.02)}
            for c in customers
            if dice.chance(0.4)
            for key in dice.general_and_specific("period", periods)
        ],
        "Discounts": [
            {"supplier": s, **key, "from_quantity": start, "discount": dice.choice([0, 0.1, 0.3, 0.6, 1])}
            for s in suppliers
            if dice.chance(0.6)
            for key in dice.general_and_specific("product", goods)
            for start in dice.sample([0, 10, 20, 30, 45, 70], dice.randint(1, most + 1))
        ],
    }


def reference(sheets, read):
    model, settings = Linear("Outage" in sheets), sheets["Settings"]
    per_unit = settings.get("score_per") == "unit"
    cost = pollution = employment = 0
    supplied, billed, used = defaultdict(int), defaultdict(int), defaultdict(int)
    for row in sheets["Demand"]:
        c, p, t, needed = row["customer"], row["product"], row["period"], read.high(row["demand"], "demand")
        if needed <= 0:
            continue
        delivered = sharing = employed = 0
        for supplier in sheets["Suppliers"]:
            s = supplier["supplier"]
            offer = lookup(sheets["Offers"], supplier=s, product=p, period=t)
            price = lookup(sheets["Prices"], customer=c, supplier=s, product=p, period=t)
            lane = lookup(sheets["Lanes"], customer=c, supplier=s, product=p)
            if not (offer and price and lane):
                continue
            x, y = model.amount(), model.switch()
            model.at_most((1 if supplier.get("min_order") is None else supplier["min_order"]) * y, x)
            model.at_most(x, BIG * y)
            tiers = applicable(sheets.get("Discounts", []), supplier=s, product=p, period=t)
            shares = {0: 1} | {tier["from_quantity"]: 1 - tier["discount"] for tier in tiers}
            paid_for = model.tariff(x, shares.items()) if tiers else x
            bill = [
                (price["price"], paid_for),
                (lane["transport_cost"], lane["distance"] * x),
                (offer["order_cost"], y),
            ]
            cost += sum(ev(rate) * amount for rate, amount in bill)
            billed[c, t] += sum(read.high(rate, "budget") * amount for rate, amount in bill)
            pollution += ev(offer["pollution_rate"]) * (x if per_unit else y)
            employment += ev(offer["employment_rate"]) * (x if per_unit else y)
            if "max_pollution_rate" in settings:
                polluted = read.high(offer["pollution_rate"], "pollution") * x
                model.at_most(polluted, settings["max_pollution_rate"] * needed)
            employed += read.low(offer["employment_rate"], "employment") * x
            delivered, sharing = delivered + x, sharing + y
            supplied[s, p, t] += x
            used[s] += y
        (model.equal if per_unit else model.at_most)(needed, delivered + model.missing("demand"))
        model.at_most(sharing, row.get("max_suppliers", settings.get("max_suppliers", BIG)))
        model.at_most(settings.get("min_employment_rate", 0) * needed, employed)
    for (s, p, t), quantity in supplied.items():
        offer = lookup(sheets["Offers"], supplier=s, product=p, period=t)
        model.at_most(quantity, read.low(offer["capacity"], "capacity"))
    for (c, t), bills in billed.items():
        if budget := lookup(sheets.get("Budgets", []), customer=c, period=t):
            model.at_most(bills, read.low(budget["budget"], "budget"))
    for supplier in sheets["Suppliers"]:
        if supplier.get("status") == "open":
            model.at_most(1, used[supplier["supplier"]])
        if supplier.get("status") == "closed":
            model.at_most(used[supplier["supplier"]], 0)
    model.aim("cost", cost)
    model.aim("pollution", pollution)
    model.aim("employment", employment, -1)
    return model
