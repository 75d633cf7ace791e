"""The recycling-network workbook."""

import math

from engine.case.case import Book
from engine.case.schema import (
    MONEY,
    MONEY_PER_UNIT,
    QUANTITY,
    SHARE,
    STATUS,
    Key,
    Number,
    Sheet,
    Word,
    settings_sheet,
)
from engine.models.common.sites import lane_ends, locations_sheet
from engine.models.recycling.checks import check

KINDS = ("plant", "customer", "collection centre", "recycler")
POINTS = "points per {unit}"


def _unit_figures(may_earn: bool) -> tuple[Number, Number]:
    least = -math.inf if may_earn else 0.0
    paid, saved = (" Negative if you are paid.", " Negative for a credit.") if may_earn else ("", "")
    cost = f"The cost of handling one unit.{paid}"
    impact = f"The environmental impact of handling one unit, as a life-cycle score.{saved}"
    return (
        Number("unit_cost", cost, MONEY_PER_UNIT, fuzzy=True, default=0, least=least),
        Number("unit_impact", impact, POINTS, fuzzy=True, default=0, least=least),
    )


def _site_values(group: str, may_earn: bool) -> tuple[Number | Word, ...]:
    return (
        Number("fixed_cost", "The cost of opening this site.", MONEY, fuzzy=True),
        Number(
            "capacity", "The most that this site can handle.", QUANTITY, fuzzy=True, read="low", group=group
        ),
        *_unit_figures(may_earn),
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
        _site_values("plant_capacity", may_earn=False),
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
        _site_values("collection_capacity", may_earn=True),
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
            *_unit_figures(may_earn=True),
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


BOOK = Book(
    "recycling-network",
    "Recycling network",
    settings_sheet(("cost", "impact", "social")),
    SHEETS,
    check,
    site_kinds=KINDS,
)
