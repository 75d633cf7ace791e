"""Small networks that mix the model's features at random. No product can go round a cycle of their sites."""

from itertools import product


def invent(dice):
    maybe = dice.chance
    plants, hubs, shops = dice.names("P", 2, 3), dice.names("H", 1, 2), dice.names("C", 2, 3)
    goods, periods = dice.names("G", 1, 2), dice.names("T", 1, 3 if maybe(0.6) else 1)
    scenarios = ["calm", "storm"] if maybe(0.3) else []
    collects_only = maybe(0.08)
    returning = collects_only or maybe(0.35)
    makes, modes = not collects_only and maybe(0.3), maybe(0.35)
    gains = maybe(0.25)

    def optional(share, **figures):
        return {column: value for column, value in figures.items() if maybe(share)}

    def costs(share, **ranges):
        paid = optional(share, **{column: dice.fuzzy(*span) for column, span in ranges.items()})
        twins = {column.replace("cost", "green"): dice.fuzzy(*span) for column, span in ranges.items()}
        return paid | optional(share / 2, **twins)

    def placed():
        return {"latitude": dice.crisp(44, 47, 0), "longitude": dice.crisp(2, 6, 0)}

    def site(name, level):
        return {
            "site": name,
            "level": level,
            **placed(),
            **costs(0.7, fixed_cost=(20, 300), unit_cost=(0.2, 3)),
            **costs(0.2, closing_cost=(10, 80)),
            **costs(0.5, holding_cost=(0.1, 1)),
            **optional(0.35, capacity=dice.fuzzy(60, 250, 0), storage=dice.fuzzy(10, 120), max_sizes=2),
            **optional(0.1, min_volume=dice.crisp(5, 60), status=dice.choice(["open", "open", "closed"])),
            **optional(0.6, fixed_jobs=dice.fuzzy(5, 40)),
            **optional(0.3 * gains, unit_jobs=dice.fuzzy(0.01, 0.2)),
        }

    def lane(start, end, **more):
        return {
            "from": start,
            "to": end,
            "cost": dice.fuzzy(0.2, 4),
            **costs(0.5, cost_per_km=(0.01, 0.03)),
            **optional(0.6, green=dice.fuzzy(0.5, 5)),
            **optional(0.2, loss=dice.share(0.2), capacity=dice.fuzzy(40, 150, 0)),
            **optional(0.1, min_flow=dice.crisp(10, 45)),
            **more,
        }

    def upstream():
        return optional(0.2, multiple=dice.choice([10, 25]), lead_time=int(len(periods) > 1))

    def offer(**keys):
        limits = optional(0.8 if gains else 0.4, capacity=dice.fuzzy(60, 200, 0))
        return {**keys, "unit_cost": dice.fuzzy(2, 9), **costs(0.4, order_cost=(10, 90)), **limits}

    wanted = []
    for customer, item in dice.some(product(shops, goods), 0.8):
        keys = {"customer": customer, "product": item}
        extra = [{"period": period} for period in periods if maybe(0.3)]
        wanted += [keys, *({**keys, **one} for one in extra)]
        wanted += [{**keys, "period": periods[0], "scenario": "storm"}] if scenarios and maybe(0.4) else []
    goods = list(dict.fromkeys(row["product"] for row in wanted))
    priced, lenient = maybe(0.2), dice.choice([0, 0.5, 1])
    sheets = {
        "Settings": {
            "model": "network",
            **optional(0.3, single_source="yes", distance_unit="mile", detour=1.3, min_service=0.7),
            "risk_level": dice.choice([0, 0.6, 0.9, 1]),
        },
        "Sites": [*(site(name, "plant") for name in plants), *(site(name, "hub") for name in hubs)],
        "Customers": [
            {
                "customer": name,
                **placed(),
                **optional(0.25, level="key", single_source=dice.choice(["yes", "no"])),
            }
            for name in shops
        ],
        "Periods": [{"period": period} for period in periods],
        "Products": [
            {"product": item, **optional(0.5, volume=dice.choice([0.5, 1.5]), decay=dice.share(0.3))}
            for item in goods
        ],
        "Demand": [
            {
                **keys,
                "demand": dice.fuzzy(10, 50),
                **optional(priced, price=dice.fuzzy(10, 40)),
                **optional(lenient, shortage_cost=dice.fuzzy(5, 60)),
            }
            for keys in wanted
        ],
        "Lanes": [lane("plant", "hub", **upstream()), lane("hub", None)],
        "Scenarios": [
            {"scenario": name, "probability": p} for name, p in zip(scenarios, (0.7, 0.3), strict=False)
        ],
        "Goals": [{"goal": "green"}],
    }
    lanes = sheets["Lanes"]
    lanes += [lane(plants[0], shops[0], **optional(0.4, lead_time=1))] if maybe(0.6) else []
    lanes += [lane(plants[-1], hubs[0], product=goods[0], **upstream())] if maybe(0.4) else []
    lanes += [lane(*hubs, **upstream())] if len(hubs) > 1 and maybe(0.4) else []
    lanes += [lane("plant", "customer")] if maybe(0.3) else []
    for goal in dice.sample(["service", "distance", "bad_case_cost", "jobs"], dice.randint(0, 2)):
        sheets["Goals"].append({"goal": goal, "sense": "max" if goal == "jobs" else None})
    if makes or gains or maybe(0.7):
        bought = ["Part"] if makes else goods
        sheets["Supply"] = [
            offer(site="plant", product=item) | optional(0.3, min_order=70) for item in bought
        ]
        sheets["Supply"] += [offer(site=plants[0], product=bought[0], period=periods[-1])] * maybe(0.4)
        breaks = [(50, 0.1), (140, 0.45)][: dice.randint(0, 2)]
        sheets["Discounts"] = [
            {"site": plants[0], "product": bought[0], "from_quantity": start, "discount": off}
            for start, off in breaks
        ]
    if makes:
        sheets["Recipes"] = [
            *({"recipe": f"Make {item}", "product": "Part", "uses": dice.choice([0.5, 2])} for item in goods),
            *({"recipe": f"Make {item}", "product": item, "makes": 1} for item in goods),
        ]
        sheets["Production"] = [
            {"site": dice.choice(["plant", "hub"]), "recipe": f"Make {item}"}
            | costs(0.6, unit_cost=(1, 4), setup_cost=(10, 80))
            | optional(0.4, capacity=dice.fuzzy(50, 150, 0))
            for item in goods
        ]
        if maybe(0.4):
            sheets["Recipes"].append({"recipe": f"Make {goods[0]}", "product": "Offcut", "makes": 0.3})
            sheets["Outlets"] = [{"site": "hub", "product": "Offcut", "unit_cost": dice.fuzzy(0.1, 2)}]
    if returning:
        _add_returns(dice, sheets, site, lane, collects_only)
    if gains:
        outlet = {"site": hubs[0], "product": goods[0], "unit_cost": -dice.crisp(2, 30)}
        sheets.setdefault("Outlets", []).append(outlet | optional(0.6, capacity=dice.crisp(20, 300)))
    if maybe(0.3):
        sheets["Sizes"] = [
            {"site": at, "size": size, "capacity": dice.fuzzy(*room, 0)}
            | costs(0.6, fixed_cost=room, unit_cost=(0.1, 1))
            for at, size, room in (
                ("hub", "S", (30, 90)),
                ("hub", "L", (120, 300)),
                (hubs[0], "S", (50, 120)),
            )
        ]
    if modes:
        sheets["Modes"] = [
            {"mode": "parcel", **costs(0.8, cost_per_km=(0.01, 0.03)), **optional(0.5, max_distance=250)},
            {
                "mode": "lorry",
                "vehicle_capacity": 60,
                **costs(0.7, trip_cost=(10, 60), trip_cost_per_km=(0.05, 0.3)),
            },
        ]
        lanes += (
            [lane(plants[1], "hub", mode="lorry", product=goods[-1])]
            if len(plants) > 2 and maybe(0.4)
            else []
        )
    if maybe(0.3):
        sheets["Stock"] = [
            {"site": hubs[0], "product": goods[0], "initial": dice.crisp(5, 90), "safety": dice.crisp(2, 20)}
        ]
    if scenarios:
        outage = {
            "scenario": "storm",
            "site": dice.choice([*plants, *hubs, "plant"]),
            "lost": dice.choice([0.4, 1]),
        }
        sheets["Outages"] = [outage | optional(0.5, period=periods[-1])]
    if maybe(0.3):
        sheets["Distances"] = [{"from": dice.choice(shops), "to": hubs[0], "distance": dice.crisp(20, 400)}]
    rules = [
        {"measure": "open", "from": "plant", "at_most": len(plants) - 1},
        {"measure": "open", "at_least": 3},
        {"measure": "flow", "from": plants[0], "each": dice.choice([None, "period"]), "at_least": 80},
        {"measure": "flow", "from": "hub", "to": shops[0], "each": "from, period", "at_most": 30},
        {
            "measure": "share",
            "from": "plant",
            "to": "hub",
            "each": dice.choice(["from", "from, product", "from, to"]),
            "at_most": 0.65,
        },
        {
            "measure": "share",
            "from": plants[1],
            "to": "hub",
            "each": dice.choice([None, "period"]),
            "at_least": 0.4,
        },
        {"measure": "sources", "from": "plant", "to": "hub", "at_most": 1},
        {"measure": "sources", "at_most": 2},
        {"measure": "within", "distance": 260, "each": dice.choice([None, "period"]), "at_least": 0.4},
    ]
    sheets["Rules"] = [{"rule": f"Rule {at}", **rule} for at, rule in enumerate(rules) if maybe(0.13)]
    for row in sheets["Sites"] if {"goal": "jobs", "sense": "max"} not in sheets["Goals"] else ():
        row.pop("fixed_jobs", None), row.pop("unit_jobs", None)
    return sheets


def _add_returns(dice, sheets, site, lane, collects_only):
    yards, demand = dice.names("R", 1, 2), sheets["Demand"]
    sheets["Sites"] += [site(name, "yard") for name in yards]
    sheets["Lanes"].append(lane("customer", "yard"))
    if any(row.get("level") for row in sheets["Customers"]):
        sheets["Lanes"].append(lane("key", "yard"))
    if collects_only or dice.chance(0.4):
        customers = dict.fromkeys(row["customer"] for row in demand)
        sheets["Pickups"] = [
            {"customer": one, "product": "Used", "quantity": dice.fuzzy(5, 30)} for one in customers
        ]
    if collects_only:
        del sheets["Demand"]
    else:
        sheets["Returns"] = [
            {"product": demand[0]["product"], "returned_as": "Used", "rate": dice.share(0.7)}
        ]
    if "Outlets" in sheets or dice.chance(0.6):
        outlet = {"site": "yard", "product": "Used", "unit_cost": dice.crisp(0.1, 3) - 1}
        sheets.setdefault("Outlets", []).append(outlet)
    if "Recipes" in sheets and dice.chance(0.7):
        sheets["Recipes"] += [
            {"recipe": "Strip", "product": "Used", "uses": 1},
            {"recipe": "Strip", "product": "Part", "makes": 1.5},
        ]
        sheets["Production"].append({"site": "yard", "recipe": "Strip", "unit_cost": dice.fuzzy(0.1, 2)})
        sheets["Lanes"].append(lane("yard", "plant", product="Part"))
