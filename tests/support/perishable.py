"""Perishable goods: small random cases, and the formulation as it is documented."""

from collections import defaultdict
from itertools import product

from tests.support.linear import BIG, Linear
from tests.support.sheets import ev, lookup


def invent(dice, most=2):
    vehicles, routes = dice.names("V", 1, most), dice.names("R", 1, most)

    def tiers(column, breaks, least, dearest):
        starts = [0, *dice.sample(breaks, dice.randint(0, most))]
        dice.shuffle(starts)
        return [{"from_quantity": start, column: dice.fuzzy(least, dearest, 0.15)} for start in starts]

    pairs = [{"vehicle": v, "route": r} for v, r in dice.some(product(vehicles, routes), 0.7)]
    if dice.chance(0.4):
        pairs = (
            dice.general_and_specific(*dice.choice([("vehicle", vehicles), ("route", routes)])) + pairs[:1]
        )
    sheets = {
        "Settings": {
            "model": "perishable",
            "order_cost": dice.fuzzy(10, 200),
            "unit_cost": dice.fuzzy(0.1, 6, 0.25),
            "holding_cost": dice.fuzzy(0.1, 2, 0.25),
            "lost_sale_cost": dice.fuzzy(1, 15),
            "backorder_cost": dice.fuzzy(1, 9),
            "storage_decay": dice.share(dice.choice([0.2, 1])),
            "backorder_share": dice.share(1),
            "disposal_emission": dice.fuzzy(0.2, 3, 0.25),
            "units_per_worker": dice.choice([7, 20, 55]),
            "initial_stock": dice.choice([0, 0, -25, 15, 130]),
            "initial_workers": dice.choice([0, 0, 2, 9]),
            "min_cover": dice.choice([0, 0, 0, 0.5, 1, 1.6]),
        },
        "Demand": [
            {"period": period, "demand": dice.fuzzy(10, 60, 0.12)}
            | {
                cost: dice.fuzzy(1, 9)
                for cost in ("order_cost", "unit_cost", "holding_cost")
                if dice.chance(0.2)
            }
            for period in dice.names("T", 1, 2 * most - 1)
        ],
        "Vehicles": [
            {
                "vehicle": vehicle,
                "capacity": dice.crisp(15, dice.choice([50, 300]), 0.04),
                "fleet": dice.choice([0, 1, 2, 2, 3, 4]),
                "crew": dice.choice([0, 1, 1.5, 2]),
                "initial_count": dice.choice([0, 0, 1, 5]),
            }
            for vehicle in vehicles
        ],
        "Routes": [{"route": route, "distance": dice.crisp(2, 20)} for route in routes],
        "Transport": [
            {
                **pair,
                "cost_per_km": dice.fuzzy(0.2, 3),
                "emission_per_km": dice.fuzzy(0.2, 3),
                "transit_decay": dice.share(dice.choice([0.2, 0.2, 1])),
            }
            for pair in pairs
        ],
        "PriceTiers": tiers("price", [15, 30, 50, 80], 4, 25),
        "DisposalTiers": tiers("cost", [2, 5, 12, 40], 1, 60),
    }
    sheets["Settings"]["min_service"] = dice.choice([0, 0, 0, 0, 0.3, 0.7])
    return sheets


def reference(sheets, read):
    model, settings = Linear(), sheets["Settings"]
    opening, waits = settings.get("initial_stock", 0), ev(settings["backorder_share"])
    profit = emissions = change = sold = 0
    asked = max(-opening, 0)
    stock = short = None
    last = {None: settings.get("initial_workers", 0)}
    last |= {vehicle["vehicle"]: vehicle.get("initial_count", 0) for vehicle in sheets["Vehicles"]}

    def share_of(amount, share, group):
        return model.between(*(end * amount for end in read.band(share, group)))

    for row in sheets["Demand"]:
        shipped = received = waste = 0
        counts = defaultdict(int)
        for vehicle, route in product(sheets["Vehicles"], sheets["Routes"]):
            if trip := lookup(sheets["Transport"], vehicle=vehicle["vehicle"], route=route["route"]):
                load, sent = model.amount(), model.count()
                model.at_most(load, vehicle["capacity"] * sent)
                shipped += load
                received += load - share_of(load, trip["transit_decay"], "decay")
                waste += ev(trip["transit_decay"]) * load
                counts[vehicle["vehicle"]] += sent
                profit -= ev(trip["cost_per_km"]) * route["distance"] * sent
                emissions += ev(trip["emission_per_km"]) * route["distance"] * sent
        ordered, stocked, workers = model.switch(), model.switch(), model.count()
        model.at_most(shipped, BIG * ordered)
        model.at_most(shipped, settings["units_per_worker"] * workers)
        model.at_most(settings["units_per_worker"] * (workers - 1), shipped)

        if stock is None:
            kept, waiting = max(opening, 0), max(-opening, 0)
        else:
            kept = stock - share_of(stock, settings["storage_decay"], "decay")
            waiting = share_of(short, settings["backorder_share"], "backorder")
        sales, stock, short = model.amount(), model.amount(), model.amount()
        model.equal(kept + received, sales + stock)
        demand = model.between(*read.band(row["demand"], "demand"))
        model.equal(demand + waiting, sales + short)
        sold, asked = sold + sales, asked + demand
        model.at_most(stock, BIG * stocked)
        model.at_most(short, BIG * (1 - stocked))
        model.at_most(settings.get("min_cover", 0) * read.high(row["demand"], "cover"), kept + received)

        waste += ev(settings["storage_decay"]) * stock
        for cost, amount in (("order_cost", ordered), ("unit_cost", shipped), ("holding_cost", stock)):
            profit -= ev(row.get(cost, settings[cost])) * amount
        profit -= (
            (1 - waits) * ev(settings["lost_sale_cost"]) + waits * ev(settings["backorder_cost"])
        ) * short
        profit += model.tariff(sales, [(t["from_quantity"], ev(t["price"])) for t in sheets["PriceTiers"]])
        profit -= model.tariff(
            waste, [(t["from_quantity"], ev(t["cost"])) for t in sheets["DisposalTiers"]] or [(0, 0)]
        )
        emissions += ev(settings["disposal_emission"]) * waste

        crews = {None: 1}
        for vehicle in sheets["Vehicles"]:
            model.at_most(counts[vehicle["vehicle"]], vehicle["fleet"])
            crews[vehicle["vehicle"]] = vehicle["crew"]
        counts[None] = workers
        for name, crew in crews.items():
            step = model.amount()
            model.at_most(counts[name] - last[name], step)
            model.at_most(last[name] - counts[name], step)
            change += crew * step
        last = counts
    model.at_most(settings.get("min_service", 0) * asked, sold)
    model.aim("profit", profit, -1)
    model.aim("emissions", emissions)
    model.aim("workforce_change", change)
    return model
