"""Made-up repair networks; the size is the number of customers."""

from itertools import chain, product

from engine.case.case import Case
from engine.models.common.random_data import RandomData, distance, labels, settings_rows
from engine.models.repair.sheets import BOOK, FACTORY
from engine.workbook.reader import case_from_rows

# Each mode's cost and CO₂ per unit of distance.
MODES = {"road": (1.0, 2.0), "rail": (1.4, 0.8)}


def generate(size: int, seed: int) -> Case:
    make = RandomData(seed)
    customers, goods, periods = (
        labels("Zone", size),
        labels("Product", 1 + size // 12),
        labels("Quarter", 2 + size // 15),
    )
    suppliers, depots, buyers = (
        labels("Supplier", 1 + size // 6),
        labels("Depot", 2 + size // 5),
        labels("Buyer", 2),
    )
    collection, repair = labels("Collection", 1 + size // 6), labels("Repair", 1 + size // 6)
    recycling = labels("Recycling", 1 + size // 12)
    places = make.places(
        [FACTORY, *suppliers, *depots, *customers, *collection, *repair, *recycling, *buyers]
    )
    share = 350 * size * len(goods) / len(depots)
    ends = chain(
        product(suppliers, [FACTORY]),
        product([FACTORY, *repair], depots),
        product(depots, customers),
        product(customers, collection),
        product(collection, [*repair, *recycling]),
        product(recycling, buyers),
    )

    def lane(start: str, end: str, mode: str) -> list[object]:
        rates = (rate * distance(places, start, end) for rate in MODES[mode])
        return [start, end, mode, *(make.estimate(0.8 * rate, 1.2 * rate) for rate in rates)]

    def workshops(names: list[str]) -> list[list[object]]:
        rows: list[list[object]] = [
            [name, make.estimate(3000, 6000), make.estimate(1000, 2000)] for name in names
        ]
        return [["centre", "fixed_cost", "machine_cost"], *rows]

    estimates = {
        "production_cost": (60, 90),
        "defect_rate": (0.02, 0.05),
        "defect_penalty": (150, 250),
        "production_hours": (0.4, 0.6),
        "repair_hours": (0.5, 0.8),
        "recycling_hours": (0.3, 0.4),
        "repairable_share": (0.4, 0.7),
    }
    return case_from_rows(
        BOOK,
        {
            "Settings": settings_rows(
                factory_machine_cost=make.estimate(6000, 9000),
                factory_machine_hours=make.estimate(500, 700),
                repair_machine_hours=make.estimate(250, 350),
                recycling_machine_hours=make.estimate(250, 350),
            ),
            "Products": [
                ["product", *estimates, "material_yield", "volume"],
                *(
                    [
                        name,
                        *(make.estimate(*span) for span in estimates.values()),
                        make.number(1, 3),
                        make.number(0.6, 1),
                    ]
                    for name in goods
                ),
            ],
            "Suppliers": [
                ["supplier", "product", "price", "capacity", "defect_rate"],
                *(
                    [*key, make.estimate(60, 95), make.estimate(150, 350), make.estimate(0.02, 0.09)]
                    for key in product(suppliers, goods)
                ),
            ],
            "Distribution": [
                ["centre", "size", "fixed_cost", "volume"],
                *(
                    [name, label, make.estimate(6000 * scale**0.7, 9000 * scale**0.7), round(scale * share)]
                    for name in depots
                    for label, scale in (("small", 1), ("large", 2))
                ),
            ],
            "Demand": [
                ["customer", "product", "period", "demand", "return_rate"],
                *(
                    [*key, make.estimate(150, 350), make.estimate(0.1, 0.25)]
                    for key in product(customers, goods, periods)
                ),
            ],
            "Collection": [
                ["centre", "fixed_cost"],
                *([name, make.estimate(2000, 4000)] for name in collection),
            ],
            "Repair": workshops(repair),
            "Recycling": workshops(recycling),
            "Processing": [
                ["centre", "unit_cost"],
                *([name, make.estimate(8, 22)] for name in (*repair, *recycling)),
            ],
            "Buyers": [["buyer", "price"], *([name, make.estimate(8, 15)] for name in buyers)],
            "Lanes": [
                ["from", "to", "mode", "cost", "co2"],
                *(lane(*pair, mode) for pair in ends for mode in MODES),
            ],
            "Locations": [
                ["site", "latitude", "longitude"],
                *([name, *place] for name, place in places.items()),
            ],
        },
    )
