"""The repair-network workbook."""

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
from engine.models.common.emissions import EMISSION_UNIT
from engine.models.common.sites import lane_ends, locations_sheet
from engine.models.repair.checks import check

FACTORY = "Factory"
KINDS = ("supplier", "factory", "distribution", "customer", "collection", "repair", "recycling", "buyer")

PRODUCT = Key("product", "A product from the Products sheet.", refers=("product",))
ANY_PRODUCT = Key(
    "product", "The product this row is for; blank for every product.", refers=("product",), optional=True
)
FIXED_COST = Number("fixed_cost", "The cost of opening this centre, once for all periods.", MONEY, fuzzy=True)
MACHINE_COST = Number(
    "machine_cost", "The cost of one machine here, once for all periods.", MONEY, fuzzy=True
)
DEFECT_RATE = Number("defect_rate", "The share of units that are defective.", SHARE, fuzzy=True, most=1)


def _machine_hours(place: str) -> Number:
    help = f"The hours that one {place} machine works in a period."
    return Number(
        f"{place}_machine_hours", help, "hours", fuzzy=True, positive=True, read="low", group="capacity"
    )


def _unit_hours(name: str, work: str) -> Number:
    return Number(
        name, f"Machine hours to {work} one unit.", "hours", fuzzy=True, read="high", group="capacity"
    )


def _centres(sheet: str, help: str, *values: Number) -> Sheet:
    return Sheet(
        sheet,
        help,
        (Key("centre", "The centre's name.", defines=sheet.lower()),),
        (*values, STATUS),
        optional=True,
    )


SETTINGS = settings_sheet(
    ("cost", "co2"),
    EMISSION_UNIT,
    Number("factory_machine_cost", "The cost of one machine at the factory.", MONEY, fuzzy=True),
    _machine_hours("factory"),
    _machine_hours("repair"),
    _machine_hours("recycling"),
    Word(
        "must_repair",
        "yes: every repairable return is repaired and sold again; no: it may be recycled instead.",
        choices=("yes", "no"),
        default="yes",
    ),
)

SHEETS = (
    Sheet(
        "Products",
        "What you make, repair and recycle.",
        (Key("product", "The product's name.", defines="product"),),
        (
            Number("production_cost", "The cost of making one unit.", MONEY_PER_UNIT, fuzzy=True),
            DEFECT_RATE,
            Number("defect_penalty", "The cost of one defective unit.", MONEY_PER_UNIT, fuzzy=True),
            _unit_hours("production_hours", "make"),
            _unit_hours("repair_hours", "repair"),
            _unit_hours("recycling_hours", "recycle"),
            Number(
                "repairable_share",
                "The share of returns that can be repaired.",
                SHARE,
                fuzzy=True,
                most=1,
                read="band",
                group="repair_share",
            ),
            Number("material_yield", "Raw material recovered from one recycled unit."),
            Number("volume", "The space that one unit takes at a distribution centre.", "volume"),
        ),
    ),
    Sheet(
        "Suppliers",
        "Who sells finished products to the factory.",
        (Key("supplier", "The supplier's name.", defines="supplier"), PRODUCT),
        (
            Number("price", "The price of one unit.", MONEY_PER_UNIT, fuzzy=True),
            Number(
                "capacity",
                "The most it delivers in a period.",
                QUANTITY,
                fuzzy=True,
                read="low",
                group="capacity",
            ),
            DEFECT_RATE,
        ),
        optional=True,
    ),
    Sheet(
        "Distribution",
        "Distribution centres, a row for each size that one could be built in.",
        (
            Key("centre", "The centre's name.", defines="distribution"),
            Key("size", "A name for this size, such as small. At most one size is built."),
        ),
        (
            FIXED_COST,
            Number(
                "volume",
                "The most that it can ship in a period, measured as volume is in Products.",
                "volume",
            ),
            STATUS,
        ),
    ),
    Sheet(
        "Demand",
        "Demand and returns. Periods follow in the order in which they first appear.",
        (
            Key("customer", "The customer's name.", defines="customer"),
            PRODUCT,
            Key("period", "When it is needed: a number, date or name.", defines="period"),
        ),
        (
            Number("demand", "The quantity needed.", QUANTITY, fuzzy=True, read="high", group="demand"),
            Number(
                "return_rate",
                "The share of the previous period's demand that comes back in this one.",
                SHARE,
                fuzzy=True,
                default=0,
                most=1,
                read="high",
                group="returns",
            ),
        ),
    ),
    _centres("Collection", "Centres that could collect returns.", FIXED_COST),
    _centres("Repair", "Centres that could repair returns.", FIXED_COST, MACHINE_COST),
    _centres("Recycling", "Centres that could recycle returns.", FIXED_COST, MACHINE_COST),
    Sheet(
        "Processing",
        "The cost of repairing or recycling at each centre.",
        (Key("centre", "A repair or recycling centre.", refers=("repair", "recycling")), ANY_PRODUCT),
        (
            Number(
                "unit_cost",
                "The cost of processing one unit. Negative if you are paid.",
                MONEY_PER_UNIT,
                fuzzy=True,
                least=-math.inf,
            ),
        ),
        optional=True,
    ),
    Sheet(
        "Buyers",
        "Who buys recovered raw material.",
        (Key("buyer", "The buyer's name.", defines="buyer"),),
        (
            Number(
                "price",
                "What it pays for one unit of material. Negative if you pay.",
                MONEY,
                fuzzy=True,
                least=-math.inf,
            ),
        ),
        optional=True,
    ),
    Sheet(
        "Lanes",
        "Transport by mode. The one factory is named Factory. A lane not listed does not exist.",
        (*lane_ends(KINDS), Key("mode", "How it travels, such as truck or rail."), ANY_PRODUCT),
        (
            Number("cost", "The cost of moving one unit.", MONEY_PER_UNIT, fuzzy=True),
            Number("co2", "The CO₂ from moving one unit, in a measure of your own such as kg.", fuzzy=True),
        ),
    ),
    locations_sheet(KINDS),
)


BOOK = Book(
    "repair-network",
    "Repair network",
    SETTINGS,
    SHEETS,
    check,
    site_kinds=KINDS,
    given_names={"factory": (FACTORY,)},
)
