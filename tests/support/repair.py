"""The repair network: small random cases, and the formulation as it is documented."""

from itertools import chain, product

from tests.support.linear import BIG, Linear
from tests.support.sheets import distinct, ev, lookup, times


def invent(dice, most=2):
    goods, periods = dice.names("P", 1, most), dice.names("T", 2 - dice.chance(0.15), most + 1)
    suppliers, depots, collection, repair, recycling, buyers = (
        dice.names(stem, 1, most) for stem in "SDKRYB"
    )
    demand = [
        {
            "customer": c,
            "product": p,
            "period": t,
            "demand": dice.fuzzy(15, 50, 0.05),
            "return_rate": dice.share(0.8),
        }
        for c, t, p in dice.some(product(dice.names("C", 1, most), periods, goods), 0.92)
    ]
    customers = distinct(demand, "customer")
    offers = dice.some(product(suppliers, goods), 0.7)
    ends = chain(
        product(dict(offers), ["Factory"]),
        product(["Factory", *repair], depots),
        product(depots, customers),
        product(customers, collection),
        product(collection, repair + recycling),
        product(recycling, buyers),
    )

    def centres(names, *costs):
        return [
            {"centre": name, "status": dice.status()} | {c: dice.fuzzy(20, 200) for c in costs}
            for name in names
        ]

    def sizes(centre):
        rows = [
            {
                "centre": centre,
                "size": size,
                "fixed_cost": dice.fuzzy(50, 300),
                "volume": dice.crisp(50, 300, 0.03),
            }
            for size in dice.names("size ", 1, 2)
        ]
        dice.choice(rows)["status"] = dice.status()
        return rows

    return {
        "Settings": {"model": "repair-network", "factory_machine_cost": dice.fuzzy(20, 200)}
        | {f"{place}_machine_hours": dice.fuzzy(10, 60, 0) for place in ("factory", "repair", "recycling")}
        | {"must_repair": dice.choice(["yes", "no"])},
        "Products": [
            {"product": name, "production_cost": dice.fuzzy(5, 20), "defect_rate": dice.share(0.2)}
            | {f"{work}_hours": dice.fuzzy(0.3, 2) for work in ("production", "repair", "recycling")}
            | {"defect_penalty": dice.fuzzy(5, 40), "repairable_share": dice.share(1)}
            | {"material_yield": dice.crisp(0.3, 3), "volume": dice.crisp(0.3, 2, 0.15)}
            for name in goods
        ],
        "Suppliers": [
            {"supplier": s, "product": p, "price": dice.fuzzy(5, 22)}
            | {"capacity": dice.fuzzy(10, 70), "defect_rate": dice.share(0.2)}
            for s, p in offers
        ],
        "Distribution": [row for centre in depots for row in sizes(centre)],
        "Demand": demand,
        "Collection": centres(collection, "fixed_cost"),
        "Repair": centres(repair, "fixed_cost", "machine_cost"),
        "Recycling": centres(recycling, "fixed_cost", "machine_cost"),
        "Processing": [
            {"centre": centre, "product": name, "unit_cost": dice.fuzzy(1, 12)}
            for centre in repair + recycling
            for name in [None, *goods[: dice.randint(0, 1)]]
        ],
        "Buyers": [{"buyer": name, "price": dice.fuzzy(1, 30)} for name in buyers],
        "Lanes": [
            {"from": start, "to": end, "mode": mode, **key, "cost": dice.fuzzy(1, 6), "co2": dice.fuzzy(1, 6)}
            for start, end in dice.some(ends, 0.96)
            for mode in dice.some(["road", "rail"], 0.6)
            for key in ([{}] if end in buyers else dice.general_and_specific("product", goods))
        ],
    }


def reference(sheets, read):
    model, settings, demand = Linear("Outage" in sheets), sheets["Settings"], sheets["Demand"]
    goods = {row["product"]: row for row in sheets["Products"]}
    periods, buyers = distinct(demand, "period"), {row["buyer"]: row for row in sheets["Buyers"]}
    flow, cost, co2 = {}, 0, 0
    for start, end, mode in distinct(sheets["Lanes"], "from", "to", "mode"):
        for p, t in product(["material"] if end in buyers else goods, periods):
            if lane := lookup(sheets["Lanes"], **{"from": start}, to=end, mode=mode, product=p):
                x = flow[start, end, p, t, mode] = model.amount()
                cost += (ev(lane["cost"]) - (ev(buyers[end]["price"]) if end in buyers else 0)) * x
                co2 += ev(lane["co2"]) * x

    def sent(site, *slot, among=None):
        return sum(
            x for key, x in flow.items() if (key[0], *key[2:4]) == (site, *slot) and key[1] in (among or key)
        )

    def taken(*place):
        return sum(x for key, x in flow.items() if key[1:4] == place)

    def machines_for(units, column, place, price, site):
        machines = model.count(sheets.get("Outage", {}).get(site))
        for t in periods:
            hours = sum(read.high(goods[p][column], "capacity") * units[p, t] for p in goods)
            model.at_most(hours, read.low(settings[f"{place}_machine_hours"], "capacity") * machines)
        return ev(price) * machines

    slots = list(product(goods, periods))
    made = {slot: model.amount() for slot in slots}
    cost += machines_for(made, "production_hours", "factory", settings["factory_machine_cost"], "Factory")
    for p, t in slots:
        penalty = ev(goods[p]["defect_penalty"])
        cost += (ev(goods[p]["production_cost"]) + ev(goods[p]["defect_rate"]) * penalty) * made[p, t]
        model.equal(made[p, t] + taken("Factory", p, t), sent("Factory", p, t))
        for supplier in distinct(sheets["Suppliers"], "supplier"):
            offer = lookup(sheets["Suppliers"], supplier=supplier, product=p) or {}
            model.at_most(sent(supplier, p, t), read.low(offer.get("capacity"), "capacity"))
            cost += (ev(offer.get("price")) + ev(offer.get("defect_rate")) * penalty) * sent(supplier, p, t)
        for customer in distinct(demand, "customer"):
            now, before = (
                lookup(demand, customer=customer, product=p, period=period) or {}
                for period in (t, ["none", *periods][periods.index(t)])
            )
            model.equal(
                taken(customer, p, t) + model.missing("demand"), read.high(now.get("demand"), "demand")
            )
            returns = times(before.get("demand"), now.get("return_rate"))
            model.equal(sent(customer, p, t) + model.missing("returns"), read.high(returns, "returns"))

    for centre in distinct(sheets["Distribution"], "centre"):
        sizes = [
            (row, model.switch(row.get("status")))
            for row in sheets["Distribution"]
            if row["centre"] == centre
        ]
        is_open = sum(built for _, built in sizes)
        cost += sum(ev(row["fixed_cost"]) * built for row, built in sizes)
        model.at_most(is_open, 1)
        for slot in slots:
            model.equal(taken(centre, *slot), sent(centre, *slot))
            model.at_most(taken(centre, *slot), BIG * is_open)
        for t in periods:
            volume = sum(goods[p]["volume"] * sent(centre, p, t) for p in goods)
            model.at_most(volume, sum(row["volume"] * built for row, built in sizes))

    repairers = ["none", *distinct(sheets["Repair"], "centre")]
    for kind in ("collection", "repair", "recycling"):
        for row in sheets[kind.title()]:
            centre, is_open = row["centre"], model.switch(row.get("status"))
            units = {slot: taken(centre, *slot) for slot in slots}
            cost += ev(row["fixed_cost"]) * is_open
            for (p, t), x in units.items():
                model.at_most(x, BIG * is_open)
                if kind != "recycling":
                    model.equal(x, sent(centre, p, t))
                if kind == "collection":
                    least, most = read.band(goods[p]["repairable_share"], "repair_share")
                    model.at_most(sent(centre, p, t, among=repairers), most * x)
                    if settings.get("must_repair") != "no":
                        model.at_most(least * x, sent(centre, p, t, among=repairers))
                else:
                    cost += ev(lookup(sheets["Processing"], centre=centre, product=p)["unit_cost"]) * x
            if kind != "collection":
                cost += machines_for(units, f"{kind}_hours", kind, row["machine_cost"], centre)
            for t in periods if kind == "recycling" else ():
                model.equal(
                    sent(centre, "material", t), sum(goods[p]["material_yield"] * units[p, t] for p in goods)
                )
    model.aim("cost", cost)
    model.aim("co2", co2)
    return model
