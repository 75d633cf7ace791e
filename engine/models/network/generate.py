"""A made-up network of plants, depots and customers, of any size."""

import numpy as np

from engine.case.case import Case
from engine.models.common.random_data import RandomData, labels, settings_rows
from engine.models.network.sheets import BOOK
from engine.workbook.reader import case_from_rows

_DEMAND = 20, 200


def generate(size: int, seed: int, products: int = 1, periods: int = 1, single_source: bool = False) -> Case:
    """`size` + 2 depots, with ten customers for each unit of size. With periods, depots can hold stock."""
    data = RandomData(seed)
    plants, depots, customers = labels("Plant", 2), labels("Depot", size + 2), labels("Customer", 10 * size)
    goods, months = labels("Product", products), range(1, periods + 1)
    where = data.places([*plants, *depots, *customers])
    demand: list[list[object]] = [
        [customer, product, month, data.estimate(*_DEMAND)]
        for month in months
        for customer in customers
        for product in goods
    ]
    # Even the highest demand fits in two thirds of the depots, at their large size.
    volume = float(np.mean(_DEMAND)) * len(customers) * products
    small = round(1.5 * volume / len(depots))
    holding = data.estimate(0.3, 0.6) if periods > 1 else None
    return case_from_rows(
        BOOK,
        {
            "Settings": settings_rows(detour=1.25, single_source="yes" if single_source else "no"),
            "Sites": [
                [
                    "site",
                    "level",
                    "status",
                    "latitude",
                    "longitude",
                    "unit_cost",
                    "holding_cost",
                    "fixed_jobs",
                ],
                *([plant, "plant", "open", *where[plant], None, None, None] for plant in plants),
                *(
                    [depot, "depot", None, *where[depot], data.estimate(1, 3), holding, data.estimate(10, 60)]
                    for depot in depots
                ),
            ],
            "Sizes": [
                ["site", "size", "capacity", "fixed_cost"],
                ["depot", "small", small, data.estimate(8 * small * periods, 10 * small * periods)],
                ["depot", "large", 3 * small, data.estimate(20 * small * periods, 24 * small * periods)],
            ],
            "Customers": [
                ["customer", "latitude", "longitude"],
                *([name, *where[name]] for name in customers),
            ],
            "Demand": [["customer", "product", "period", "demand"], *demand],
            "Supply": [
                ["site", "product", "capacity", "unit_cost", "unit_co2"],
                *(
                    [
                        plant,
                        product,
                        data.estimate(volume / products, 1.2 * volume / products),
                        data.estimate(*cost),
                        co2,
                    ]
                    for plant, cost, co2 in zip(plants, ((15, 18), (24, 28)), (40, 12), strict=True)
                    for product in goods
                ),
            ],
            "Lanes": [
                ["from", "to", "cost_per_km", "co2_per_km"],
                ["plant", "depot", data.estimate(0.018, 0.022), 0.02],
                ["depot", "customer", data.estimate(0.06, 0.08), 0.1],
            ],
            "Goals": [["goal", "sense", "unit"], ["co2", "min", "kg"], ["jobs", "max", "people"]],
        },
    )
