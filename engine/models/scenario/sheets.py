"""The scenario-network workbook."""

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
from engine.models.scenario.checks import check

KINDS = ("site", "customer")
SITE = Key("site", "A site from the Sites sheet.", refers=("site",))
ITEM = Key("item", "An item from the Items sheet.", refers=("item",))
ANY_SCENARIO = Key(
    "scenario", "The scenario this row is for; blank for every scenario.", refers=("scenario",), optional=True
)
FIXED_COST = Number(
    "fixed_cost",
    "Paid once if this is contracted, whichever scenario comes true.",
    MONEY,
    fuzzy=True,
    default=0,
)
LIMIT = Number(
    "limit",
    "The most of this item that it may ship. Blank for no limit.",
    QUANTITY,
    fuzzy=True,
    optional=True,
    read="low",
    group="capacity",
)

SETTINGS = settings_sheet(
    ("cost", "service", "impact"),
    Number(
        "min_service",
        "The least share of its products that every customer must get, in every scenario.",
        SHARE,
        default=0,
        most=1,
    ),
    Word(
        "cover_expected_demand",
        "yes: every level must contract enough capacity for the expected demand.",
        choices=("yes", "no"),
        default="yes",
    ),
)

SHEETS = (
    Sheet(
        "Scenarios",
        "The ways in which demand may turn out.",
        (Key("scenario", "The scenario's name.", defines="scenario"),),
        (Number("probability", "The chance of this scenario. Together they sum to 1.", SHARE, most=1),),
    ),
    Sheet(
        "Items",
        "Materials, parts and products.",
        (Key("item", "The item's name.", defines="item"),),
        (
            Word(
                "kind",
                "Products are built from parts, and parts from materials.",
                choices=("material", "part", "product"),
            ),
            Number("rework_share", "The share of a product sent back for rework.", SHARE, default=0, most=1),
            Number("scrap_share", "The share of a product sent to disposal.", SHARE, default=0, most=1),
        ),
    ),
    Sheet(
        "Bom",
        "Bills of material: parts from materials, products from parts.",
        (ITEM, Key("component", "An item that goes into it.", refers=("item",))),
        (Number("quantity", "Units of the component in one unit of the item."),),
        optional=True,
    ),
    Sheet(
        "Sites",
        "Every site but the customers. Disposal sites exist already.",
        (Key("site", "The site's name.", defines="site"),),
        (
            Word(
                "level",
                "Its place in the chain.",
                choices=("supplier", "part maker", "plant", "distribution", "disposal"),
            ),
            FIXED_COST,
            STATUS,
        ),
    ),
    Sheet(
        "Capacity",
        "The capacity of every site but disposal sites.",
        (SITE, ANY_SCENARIO),
        (
            Number(
                "capacity",
                "The hours, space or other resource that the site has. Capabilities says what a unit uses.",
                "resource units",
                fuzzy=True,
                read="low",
                group="capacity",
            ),
        ),
    ),
    Sheet(
        "Capabilities",
        "What each site can ship, rework or dispose of. Components that it only receives need no row.",
        (SITE, ITEM, ANY_SCENARIO),
        (
            FIXED_COST,
            Number(
                "resource_use",
                "How much of the site's capacity one unit shipped takes.",
                "resource units",
                fuzzy=True,
                default=1,
                read="high",
                group="capacity",
            ),
            LIMIT,
            Number(
                "impact",
                "The environmental impact of one unit shipped from, or disposed of at, this site.",
                fuzzy=True,
                default=0,
            ),
            Number(
                "rework_impact",
                "The environmental impact of one unit reworked at this plant.",
                fuzzy=True,
                default=0,
            ),
        ),
    ),
    Sheet(
        "Lanes",
        "Transport of each item. A lane not listed does not exist.",
        (*lane_ends(KINDS), ITEM, ANY_SCENARIO),
        (
            FIXED_COST,
            Number(
                "unit_cost",
                "The cost of one unit over this lane, with any price paid for it. "
                "Negative where a disposal site pays for scrap.",
                MONEY_PER_UNIT,
                fuzzy=True,
                least=-math.inf,
            ),
            LIMIT,
            Number("impact", "The environmental impact of one unit over this lane.", fuzzy=True, default=0),
        ),
    ),
    Sheet(
        "Demand",
        "Each customer's orders. An order is delivered whole or not at all.",
        (
            Key("customer", "The customer's name.", defines="customer"),
            Key("product", "A product from the Items sheet.", refers=("item",)),
            ANY_SCENARIO,
        ),
        (Number("demand", "The quantity ordered.", QUANTITY, fuzzy=True, read="high", group="demand"),),
    ),
    locations_sheet(KINDS),
)

BOOK = Book("scenario-network", "Scenario network", SETTINGS, SHEETS, check, site_kinds=KINDS)
