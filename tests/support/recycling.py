"""The recycling network: small random cases, and the formulation as it is documented."""

from itertools import chain, product

from tests.support.linear import Linear
from tests.support.sheets import ev, times


def invent(dice, most=2):
    plants, customers = dice.names("P", most, most + 1), dice.names("C", 1, most + 1)
    returning = dice.chance(0.8)
    listed = returning or dice.chance(0.5)
    centres = dice.names("K", 1, most + 1) if listed else []
    materials = ["glass", "steel"][: dice.randint(1, 2)] if listed else []
    recyclers = [
        (name, material) for material in materials for name in dice.names(f"{material} works ", 1, most)
    ]

    def handling():
        return {column: dice.fuzzy(1, 9) for column in ("unit_cost", "unit_impact") if dice.chance(0.8)}

    def site(key, name):
        figures = {"fixed_cost": dice.fuzzy(20, 300), "capacity": dice.fuzzy(25, 140, 0.04)}
        social = {column: dice.fuzzy(1, 20) for column in ("jobs", "accidents") if dice.chance(0.8)}
        return {key: name, **figures, **handling(), **social, "status": dice.status()}

    ends = chain(product(plants, customers), product(customers, centres), product(centres, dict(recyclers)))
    return {
        "Settings": {"model": "recycling-network"},
        "Plants": [site("plant", name) for name in plants],
        "Customers": [
            {
                "customer": name,
                "demand": dice.fuzzy(10, 50),
                "return_rate": dice.share(1) if returning else None,
            }
            for name in customers
        ],
        "Collection": [site("centre", name) for name in centres],
        "Materials": [{"material": name, "share": dice.crisp(0.1, 1.8)} for name in materials],
        "Recyclers": [
            {"recycler": name, "material": material, "capacity": dice.fuzzy(20, 150, 0.03), **handling()}
            for name, material in recyclers
        ],
        "Lanes": [
            {"from": start, "to": end, "cost": dice.fuzzy(1, 9), "impact": dice.fuzzy(1, 9)}
            for start, end in dice.some(ends, 0.88)
        ],
    }


def reference(sheets, read):
    model = Linear("Outage" in sheets)
    flow = {(lane["from"], lane["to"]): model.amount() for lane in sheets["Lanes"]}
    cost, impact = (
        sum(ev(lane.get(figure)) * flow[lane["from"], lane["to"]] for lane in sheets["Lanes"])
        for figure in ("cost", "impact")
    )
    social = 0

    def sent(site, among=None):
        return sum(x for (start, end), x in flow.items() if start == site and (among is None or end in among))

    def taken(site):
        return sum(x for (_, end), x in flow.items() if end == site)

    for row in sheets["Customers"]:
        model.equal(taken(row["customer"]) + model.missing("demand"), read.high(row["demand"], "demand"))
        model.equal(
            sent(row["customer"]) + model.missing("returns"),
            read.high(times(row["demand"], row.get("return_rate")), "returns"),
        )
    centres, recyclers = sheets.get("Collection", []), sheets.get("Recyclers", [])
    for row, handled, group in (
        *((row, sent(row["plant"]), "plant_capacity") for row in sheets["Plants"]),
        *((row, taken(row["centre"]), "collection_capacity") for row in centres),
        *((row, taken(row["recycler"]), f"{row['material']}_capacity") for row in recyclers),
    ):
        is_open = 1 if "recycler" in row else model.switch(row.get("status"))
        model.at_most(handled, read.low(row["capacity"], group) * is_open)
        cost += ev(row.get("fixed_cost")) * is_open + ev(row.get("unit_cost")) * handled
        impact += ev(row.get("unit_impact")) * handled
        social += (ev(row.get("jobs")) - ev(row.get("accidents"))) * is_open
    for centre, material in product(centres, sheets.get("Materials", [])):
        own = [row["recycler"] for row in recyclers if row["material"] == material["material"]]
        model.equal(sent(centre["centre"], own), material["share"] * taken(centre["centre"]))
    model.aim("cost", cost)
    model.aim("impact", impact)
    model.aim("social", social, -1)
    return model
