"""Made-up supplier-selection cases; the size is the number of customers."""

from itertools import product

from engine.case.case import Case
from engine.models.common.random_data import RandomData, labels, settings_rows
from engine.models.supplier.sheets import BOOK
from engine.workbook.reader import case_from_rows


def generate(size: int, seed: int) -> Case:
    make = RandomData(seed)
    customers, suppliers = labels("Customer", size), labels("Supplier", 3 + size // 5)
    goods, periods = labels("Product", 1 + size // 6), labels("Month", 1 + size // 4)
    share = 200 * size / len(suppliers)
    return case_from_rows(
        BOOK,
        {
            "Settings": settings_rows(max_suppliers=2, max_pollution_rate=0.18, min_employment_rate=0.55),
            "Suppliers": [["supplier", "min_order"], *([name, make.number(5, 30)] for name in suppliers)],
            "Demand": [
                ["customer", "product", "period", "demand"],
                *([*key, make.estimate(80, 200)] for key in product(customers, goods, periods)),
            ],
            "Offers": [
                [
                    "supplier",
                    "product",
                    "period",
                    "capacity",
                    "order_cost",
                    "pollution_rate",
                    "employment_rate",
                ],
                *(
                    [
                        *key,
                        make.estimate(2.1 * share, 3 * share),
                        make.estimate(400, 900),
                        make.estimate(0.08, 0.2),
                        make.estimate(0.65, 1.2),
                    ]
                    for key in product(suppliers, goods, periods)
                ),
            ],
            "Prices": [
                ["supplier", "product", "price"],
                *([*key, make.estimate(35, 55)] for key in product(suppliers, goods)),
            ],
            "Lanes": [
                ["customer", "supplier", "distance", "transport_cost"],
                *(
                    [*key, make.number(5, 90), make.estimate(0.1, 0.3)]
                    for key in product(customers, suppliers)
                ),
            ],
            "Budgets": [["customer", "budget"], *([name, 30_000 * len(goods)] for name in customers)],
            "Discounts": [
                ["supplier", "from_quantity", "discount"],
                [suppliers[0], make.number(120, 180), 0.12],
            ],
        },
    )
