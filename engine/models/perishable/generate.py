"""Made-up perishable cases; the size is the number of periods."""

from itertools import product

from engine.case.case import Case
from engine.models.common.random_data import RandomData, labels, settings_rows
from engine.models.perishable.sheets import BOOK
from engine.workbook.reader import case_from_rows


def generate(size: int, seed: int) -> Case:
    make = RandomData(seed)
    vehicles, routes = labels("Truck", 1 if size < 3 else 2), labels("Route", 2)
    fleet = min(size + 1, 8)
    load = 1200 / fleet / len(vehicles)
    return case_from_rows(
        BOOK,
        {
            "Settings": settings_rows(
                order_cost=make.estimate(2000, 6000),
                unit_cost=make.estimate(20, 30),
                holding_cost=make.estimate(1, 4),
                lost_sale_cost=make.estimate(10, 30),
                backorder_cost=make.estimate(2, 8),
                storage_decay=make.estimate(0.03, 0.1),
                backorder_share=make.estimate(0.1, 0.5),
                disposal_emission=make.estimate(2, 6),
                units_per_worker=400,
                initial_stock=make.number(-50, 100),
                initial_workers=1,
            ),
            "Demand": [
                ["period", "demand"],
                *([name, make.estimate(300, 900)] for name in labels("Week", size)),
            ],
            "Vehicles": [
                ["vehicle", "capacity", "fleet", "crew"],
                *([name, make.number(0.8 * load, 1.2 * load), fleet, 1] for name in vehicles),
            ],
            "Routes": [["route", "distance"], *([name, make.number(20, 60)] for name in routes)],
            "Transport": [
                ["vehicle", "route", "cost_per_km", "emission_per_km", "transit_decay"],
                *(
                    [*key, make.estimate(5, 15), make.estimate(3, 12), make.estimate(0.02, 0.09)]
                    for key in product(vehicles, routes)
                ),
            ],
            "PriceTiers": [
                ["from_quantity", "price"],
                [0, make.estimate(80, 90)],
                [600, make.estimate(70, 78)],
            ],
            "DisposalTiers": [
                ["from_quantity", "cost"],
                [0, make.estimate(8, 10)],
                [40, make.estimate(4, 7)],
            ],
        },
    )
