"""Made-up recycling networks; the size is the number of customers."""

from itertools import chain, product

from engine.case.case import Case
from engine.models.common.random_data import RandomData, distance, labels, settings_rows
from engine.models.recycling.sheets import BOOK
from engine.workbook.reader import case_from_rows

SITE_VALUES = ["fixed_cost", "capacity", "unit_cost", "unit_impact", "jobs", "accidents"]


def generate(size: int, seed: int) -> Case:
    make = RandomData(seed)
    customers, materials = labels("Zone", size), ["glass", "plastic"]
    plants, centres = labels("Plant", 3 + size // 5), labels("Centre", 2 + size // 5)
    recyclers = labels("Recycler", 4 + size // 50)
    places = make.places([*plants, *customers, *centres, *recyclers])

    def site(name: str, among: int, scale: float) -> list[object]:
        share = 300 * size / among
        return [
            name,
            make.estimate(8000 * scale, 14000 * scale),
            make.estimate(1.5 * share, 2.5 * share),
            make.estimate(15 * scale, 25 * scale),
            make.number(8 * scale, 14 * scale),
            make.estimate(60 * scale, 110 * scale),
            make.estimate(1, 4),
        ]

    def lane(start: str, end: str) -> list[object]:
        length = distance(places, start, end)
        return [start, end, make.estimate(1.5 * length, 2.5 * length), make.number(2 * length, 5 * length)]

    ends = chain(product(plants, customers), product(customers, centres), product(centres, recyclers))
    return case_from_rows(
        BOOK,
        {
            "Settings": settings_rows(),
            "Plants": [["plant", *SITE_VALUES], *(site(name, len(plants), 1) for name in plants)],
            "Customers": [
                ["customer", "demand", "return_rate"],
                *([name, make.estimate(100, 300), make.estimate(0.4, 0.8)] for name in customers),
            ],
            "Collection": [["centre", *SITE_VALUES], *(site(name, len(centres), 0.2) for name in centres)],
            "Materials": [["material", "share"], ["glass", 0.7], ["plastic", 0.3]],
            "Recyclers": [
                ["recycler", "material", "capacity", "unit_cost", "unit_impact"],
                *(
                    [
                        name,
                        materials[place % 2],
                        make.estimate(140 * size, 200 * size),
                        make.estimate(2, 6),
                        make.number(4, 9),
                    ]
                    for place, name in enumerate(recyclers)
                ),
            ],
            "Lanes": [["from", "to", "cost", "impact"], *(lane(*pair) for pair in ends)],
            "Locations": [
                ["site", "latitude", "longitude"],
                *([name, *place] for name, place in places.items()),
            ],
        },
    )
