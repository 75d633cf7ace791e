"""The scenario network: small random cases, and the formulation as it is documented."""

from itertools import product

from tests.support.linear import BIG, Linear
from tests.support.sheets import distinct, ev, lookup, table

SHIPS = {"supplier": "material", "part maker": "part", "plant": "product", "distribution": "product"}


def invent(dice, most=2):
    chances = dice.choice([[1], [0.3, 0.7], [0.5, 0.5], [0, 1], [0.2, 0.3, 0.5]][: 3 * most - 1])
    scenarios = [f"W{number}" for number in range(len(chances))]
    items = {"material": dice.names("M", 1, most), "part": dice.names("A", 1, most)}
    items["product"] = cars = dice.names("P", 1, 2 * most - 1)
    sites = {level: dice.names(f"{level} ", 1, most) for level in (*SHIPS, "disposal")}
    demand = [
        {"customer": customer, "product": car, **key, "demand": dice.fuzzy(1, 9, 0.12)}
        for customer, car in dice.some(product(dice.names("C", 1, most), cars), 0.85)
        for key in dice.general_and_specific("scenario", scenarios)
    ]
    sites["customer"] = distinct(demand, "customer")

    def by_scenario(shared, *columns):
        return [
            {**shared, **key, **{column: dice.fuzzy(0.2, 4) for column in columns}}
            | ({"limit": dice.fuzzy(3, 60)} if dice.chance(0.12) else {})
            for key in (dice.general_and_specific("scenario", scenarios) if dice.chance(0.3) else [{}])
        ]

    capabilities, lanes = [], []
    for level, kind in (*SHIPS.items(), ("disposal", "product")):
        for site, item in dice.some(product(sites[level], items[kind]), 0.96):
            shared = {"site": site, "item": item, "resource_use": dice.choice([None, dice.fuzzy(0.3, 2)])}
            shared["fixed_cost"] = None if level == "disposal" else dice.fuzzy(2, 30)
            capabilities += by_scenario(shared, "impact", "rework_impact")
    forward = list(zip(SHIPS, [*list(SHIPS)[1:], "customer"], strict=True))
    for step in (*forward, ("distribution", "plant"), ("distribution", "disposal")):
        for start, end, item in dice.some(
            product(sites[step[0]], sites[step[1]], items[SHIPS[step[0]]]), 0.96
        ):
            shared = {"from": start, "to": end, "item": item}
            lanes += by_scenario(
                shared | {"fixed_cost": dice.fuzzy(2, 20) * (step in forward) or 0}, "unit_cost", "impact"
            )
    room = {"supplier": 400, "part maker": 200, "plant": 80, "distribution": 80}
    return {
        "Settings": {
            "model": "scenario-network",
            "min_service": dice.choice([0, 0, 0.3, 0.5, 1]),
            "cover_expected_demand": dice.choice(["yes", "no"]),
        },
        "Scenarios": table("scenario probability", *zip(scenarios, chances, strict=True)),
        "Items": [
            {"item": item, "kind": kind}
            | {
                share: dice.crisp(0.05, 0.4, 0.4)
                for share in ("rework_share", "scrap_share")
                if kind == "product"
            }
            for kind, names in items.items()
            for item in names
        ],
        "Bom": [
            {"item": item, "component": component, "quantity": dice.crisp(0.5, 2)}
            for kind, source in (("part", "material"), ("product", "part"))
            for item, component in dice.some(product(items[kind], items[source]), 0.7)
        ],
        "Sites": [
            {"site": site, "level": level, "status": dice.status() if dice.chance(0.6) else None}
            | {"fixed_cost": None if level == "disposal" else dice.fuzzy(10, 60)}
            for level in (*SHIPS, "disposal")
            for site in sites[level]
        ],
        "Capacity": [
            {"site": site, "scenario": scenario, "capacity": dice.fuzzy(room[level] / 8, room[level], 0.02)}
            for level in SHIPS
            for site in sites[level]
            for scenario in [None, *scenarios[: dice.randint(0, 1)]]
        ],
        "Capabilities": capabilities,
        "Lanes": lanes,
        "Demand": demand,
    }


def reference(sheets, read):
    model, settings = Linear("Outage" in sheets), sheets["Settings"]
    items = {row["item"]: row for row in sheets["Items"]}
    customers = distinct(sheets["Demand"], "customer")
    level = {row["site"]: row["level"] for row in sheets["Sites"]} | dict.fromkeys(customers, "customer")
    recipe = {(row["item"], row["component"]): row["quantity"] for row in sheets["Bom"]}
    working = [row for row in sheets["Sites"] if row["level"] != "disposal"]
    barred = [row["site"] for row in sheets["Sites"] if row.get("status") == "closed"]

    def is_forward(start, end):
        return level[start] != "distribution" or level[end] == "customer"

    def limit(row):
        return BIG if row.get("limit") is None else read.low(row["limit"], "capacity")

    opened = {row["site"]: model.switch(row.get("status")) for row in working}
    cost, impact = sum(ev(row.get("fixed_cost")) * opened[row["site"]] for row in working), 0
    capable, use, contracted = {}, {}, {}
    for row in sheets["Capabilities"]:
        if (key := (row["site"], row["item"])) not in capable and row["site"] in opened:
            capable[key] = model.switch()
            use[key] = 1 if row.get("resource_use") is None else read.high(row["resource_use"], "capacity")
            model.at_most(capable[key], opened[row["site"]])
            cost += ev(row.get("fixed_cost")) * capable[key]
    for row in sheets["Lanes"]:
        if (key := (row["from"], row["to"], row["item"])) not in contracted and is_forward(*key[:2]):
            contracted[key] = model.switch()
            model.at_most(contracted[key], capable.get((key[0], key[2]), 0))
            cost += ev(row.get("fixed_cost")) * contracted[key]

    service = model.amount(settings.get("min_service", 0), 1)
    expected, room = dict.fromkeys(items, 0), dict.fromkeys(opened, 0)
    for world in sheets["Scenarios"]:
        name, chance, flow = world["scenario"], world["probability"], {}
        for start, end, item in distinct(sheets["Lanes"], "from", "to", "item"):
            lane = lookup(sheets["Lanes"], **{"from": start}, to=end, item=item, scenario=name)
            forward = is_forward(start, end)
            handler = lookup(sheets["Capabilities"], site=start if forward else end, item=item, scenario=name)
            if lane and handler and end not in barred:
                x = flow[start, end, item] = model.amount()
                model.at_most(x, limit(lane) * contracted.get((start, end, item), 1))
                at_site = handler.get("rework_impact" if not forward and level[end] == "plant" else "impact")
                cost += chance * ev(lane["unit_cost"]) * x
                impact += chance * (ev(lane.get("impact")) + ev(at_site)) * x

        def sent(site, item, to=None, flow=flow):
            own = [(b, x) for (a, b, i), x in flow.items() if (a, i) == (site, item)]
            return sum(x for b, x in own if (level[b] == to if to else is_forward(site, b)))

        def taken(site, item, forward=True, flow=flow):
            return sum(
                x for (a, b, i), x in flow.items() if (b, i, is_forward(a, b)) == (site, item, forward)
            )

        for customer in customers:
            filled = []
            for item in items:
                row = lookup(sheets["Demand"], customer=customer, product=item, scenario=name)
                wanted = read.high(row["demand"], "demand") if row else 0
                expected[item] += chance * wanted
                filled += [model.switch()] if wanted > 0 else []
                if model.may_fall_short:
                    model.equal(taken(customer, item) + model.missing("demand", chance), wanted)
                else:
                    model.equal(taken(customer, item), wanted * filled[-1] if wanted > 0 else 0)
            model.at_most(len(filled) * service, sum(filled))
        for site in opened:
            capacity = read.low(lookup(sheets["Capacity"], site=site, scenario=name)["capacity"], "capacity")
            room[site] += chance * capacity
            model.at_most(sum(use.get((site, item), 0) * sent(site, item) for item in items), capacity)
            for item, about in items.items():
                if row := lookup(sheets["Capabilities"], site=site, item=item, scenario=name):
                    model.at_most(sent(site, item), limit(row))
                if level[site] == "distribution":
                    rework, scrap = about.get("rework_share", 0), about.get("scrap_share", 0)
                    for to, share in (
                        ("plant", rework),
                        ("disposal", scrap),
                        ("customer", 1 - rework - scrap),
                    ):
                        model.equal(sent(site, item, to), share * taken(site, item))
                elif level[site] != "supplier":
                    model.at_most(taken(site, item, False), sent(site, item))
                    built = {made: sent(site, made) - taken(site, made, False) for made in items}
                    model.equal(
                        taken(site, item), sum(recipe.get((made, item), 0) * x for made, x in built.items())
                    )

    for kind in ("part", "material"):
        for item in (item for item in items if items[item]["kind"] == kind):
            expected[item] = sum(recipe.get((made, item), 0) * expected[made] for made in items)
    for (tier, kind), item in product(SHIPS.items(), items):
        if settings.get("cover_expected_demand") != "no" and items[item]["kind"] == kind:
            able = [key for key in capable if (level[key[0]], key[1]) == (tier, item)]
            model.at_most(
                expected[item], sum((room[k[0]] / use[k] if use[k] else BIG) * capable[k] for k in able)
            )
    model.aim("cost", cost)
    model.aim("service", service, -1)
    model.aim("impact", impact)
    return model
