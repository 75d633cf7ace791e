"""Made-up scenario networks; the size is the number of customers."""

from itertools import product

from engine.case.case import Case
from engine.models.common.random_data import RandomData, labels, settings_rows
from engine.models.scenario.sheets import BOOK
from engine.workbook.reader import case_from_rows


def generate(size: int, seed: int) -> Case:
    make = RandomData(seed)
    scenarios, customers, yards = (
        labels("Scenario", 2 + size // 4),
        labels("Dealer", size),
        labels("Yard", 1 + size // 5),
    )
    materials, parts, cars = (
        labels("Material", 1 + size // 4),
        labels("Part", 1 + size // 2),
        labels("Car", 2 + size // 5),
    )
    mills, makers = labels("Mill", 1 + size // 4), labels("Part maker", 1 + size // 3)
    plants, depots = labels("Plant", 1 + size // 2), labels("Depot", 1 + size // 2)
    tiers = {
        "supplier": (mills, materials, makers),
        "part maker": (makers, parts, plants),
        "plant": (plants, cars, depots),
        "distribution": (depots, cars, customers),
    }
    # Above what any level can be asked for, since no order exceeds 12 and no recipe takes more than 2.
    most = {"distribution": 14.0 * size * len(cars)}
    most["plant"] = most["distribution"]
    most["part maker"] = 2 * len(parts) * most["plant"]
    most["supplier"] = 2 * len(materials) * most["part maker"]

    def capacity(level: str) -> tuple[float, float, float]:
        share = most[level] / len(tiers[level][0])
        return make.estimate(1.5 * share, 2 * share)

    return case_from_rows(
        BOOK,
        {
            "Settings": settings_rows(min_service=0.5),
            "Scenarios": [["scenario", "probability"], *([name, 1 / len(scenarios)] for name in scenarios)],
            "Items": [
                ["item", "kind", "rework_share", "scrap_share"],
                *([name, "material", 0, 0] for name in materials),
                *([name, "part", 0, 0] for name in parts),
                *([name, "product", 0.05, 0.03] for name in cars),
            ],
            "Bom": [
                ["item", "component", "quantity"],
                *([*key, make.number(1, 2)] for key in (*product(parts, materials), *product(cars, parts))),
            ],
            "Sites": [
                ["site", "level", "fixed_cost"],
                *(
                    [name, level, make.estimate(300, 900)]
                    for level, tier in tiers.items()
                    for name in tier[0]
                ),
                *([name, "disposal", 0] for name in yards),
            ],
            "Capacity": [
                ["site", "scenario", "capacity"],
                *(
                    [*key, capacity(level)]
                    for level, tier in tiers.items()
                    for key in product(tier[0], scenarios)
                ),
            ],
            "Capabilities": [
                ["site", "item", "fixed_cost", "resource_use", "impact", "rework_impact"],
                *(
                    [
                        *key,
                        make.estimate(40, 120),
                        make.estimate(0.7, 1),
                        make.number(0.1, 0.5),
                        make.number(0.1, 0.3),
                    ]
                    for sites, items, _ in tiers.values()
                    for key in product(sites, items)
                ),
                *([*key, 0, 1, make.number(0.2, 0.5), 0] for key in product(yards, cars)),
            ],
            "Lanes": [
                ["from", "to", "item", "fixed_cost", "unit_cost", "impact"],
                *(
                    [*key, make.estimate(20, 60), make.estimate(15, 30), make.number(0.1, 0.5)]
                    for sites, items, onward in tiers.values()
                    for key in product(sites, onward, items)
                ),
                *(
                    [*key, 0, make.estimate(15, 30), make.number(0.1, 0.5)]
                    for key in product(depots, plants + yards, cars)
                ),
            ],
            "Demand": [
                ["customer", "product", "scenario", "demand"],
                *([*key, make.estimate(3, 10)] for key in product(customers, cars, scenarios)),
            ],
        },
    )
