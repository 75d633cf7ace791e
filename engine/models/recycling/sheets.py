"""The recycling-network workbook."""

from collections.abc import Iterator

import numpy as np

from engine.errors import Problem
from engine.models.sites import check_chain, lane_ends, locations_sheet, site_kinds
from engine.workbook.case import Case
from engine.workbook.declare import (
    MONEY,
    MONEY_PER_UNIT,
    QUANTITY,
    SHARE,
    STATUS,
    Book,
    Key,
    Number,
    Sheet,
    Word,
    settings_sheet,
)

KINDS = ("plant", "customer", "collection centre", "recycler")
CHAIN = (("plant", "customer"), ("customer", "collection centre"), ("collection centre", "recycler"))
POINTS = "points per {unit}"

UNIT_FIGURES = (
    Number("unit_cost", "The cost of handling one unit.", MONEY_PER_UNIT, fuzzy=True, default=0),
    Number(
        "unit_impact",
        "The environmental impact of handling one unit, as a life-cycle score.",
        POINTS,
        fuzzy=True,
        default=0,
    ),
)


def _site_values(group: str) -> tuple[Number | Word, ...]:
    return (
        Number("fixed_cost", "The cost of opening this site.", MONEY, fuzzy=True),
        Number(
            "capacity", "The most that this site can handle.", QUANTITY, fuzzy=True, read="low", group=group
        ),
        *UNIT_FIGURES,
        Number("jobs", "Jobs created if it opens.", "jobs", fuzzy=True, default=0),
        Number(
            "accidents",
            "Accidents expected if it opens. Each cancels one job in the social score.",
            "accidents",
            fuzzy=True,
            default=0,
        ),
        STATUS,
    )


SHEETS = (
    Sheet(
        "Plants",
        "Plants that could make the product.",
        (Key("plant", "The plant's name.", defines="plant"),),
        _site_values("plant_capacity"),
    ),
    Sheet(
        "Customers",
        "What each customer zone buys and returns.",
        (Key("customer", "The customer's name.", defines="customer"),),
        (
            Number("demand", "The quantity needed.", QUANTITY, fuzzy=True, read="high", group="demand"),
            Number(
                "return_rate",
                "The share of demand that comes back used.",
                SHARE,
                fuzzy=True,
                default=0,
                most=1,
                read="high",
                group="returns",
            ),
        ),
    ),
    Sheet(
        "Collection",
        "Centres that could collect used products. Needed once anything is returned.",
        (Key("centre", "The centre's name.", defines="collection centre"),),
        _site_values("collection_capacity"),
        optional=True,
    ),
    Sheet(
        "Materials",
        "What a used product is taken apart into. Needed once anything is returned.",
        (Key("material", "The material's name.", defines="material"),),
        (Number("share", "Units of the material per returned product; may exceed 1."),),
        optional=True,
    ),
    Sheet(
        "Recyclers",
        "Who takes each material. Needed once anything is returned.",
        (Key("recycler", "The recycler's name.", defines="recycler"),),
        (
            Word("material", "The material that it takes, from the Materials sheet.", refers=("material",)),
            Number(
                "capacity",
                "The most of its material that this recycler can take.",
                QUANTITY,
                fuzzy=True,
                read="low",
                group="{material}_capacity",
            ),
            *UNIT_FIGURES,
        ),
        optional=True,
    ),
    Sheet(
        "Lanes",
        "Plant to customer, customer to centre, centre to recycler. A lane not listed does not exist.",
        lane_ends(KINDS),
        (
            Number("cost", "The cost of moving one unit.", MONEY_PER_UNIT, fuzzy=True),
            Number(
                "impact",
                "The environmental impact of moving one unit, as a life-cycle score.",
                POINTS,
                fuzzy=True,
                default=0,
            ),
        ),
    ),
    locations_sheet(KINDS),
)


def check(case: Case) -> Iterator[Problem]:
    yield from check_chain(case["Lanes"], site_kinds(case), CHAIN)
    customers = case["Customers"]
    returning = np.flatnonzero(customers["return_rate"][:, 3] > 0)
    for sheet in ("Collection", "Materials", "Recyclers"):
        if returning.size and not len(case[sheet]):
            message = f"Products are returned, so {sheet} needs rows. Add them, or clear the return rates."
            yield customers.problem("return_rate", int(returning[0]), message)


BOOK = Book(
    "recycling-network",
    "Recycling network",
    settings_sheet(("cost", "impact", "social")),
    SHEETS,
    check,
    site_kinds=KINDS,
)
