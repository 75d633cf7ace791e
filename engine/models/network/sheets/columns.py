"""The keys and kinds of figure that many of the network's sheets share."""

import math

from engine.case.schema import LEVEL, MONEY_PER_UNIT, QUANTITY, SHARE, Key, Number

SITES = ("site", LEVEL)
# Where a name is spelled two ways, the last kind gives the spelling.
ORIGINS = (LEVEL, "customer", "site")
DESTINATIONS = (LEVEL, "site", "customer")
PER_DISTANCE = "{currency} per {unit} per {distance}"

SITE_OR_LEVEL = Key("site", "A site, or a level for each of its sites.", refers=SITES, optional=True)
PERIOD = Key("period", "The period that this row is for.", refers=("period",), optional=True)
COORDINATES = (
    Number("latitude", "North is positive.", "degrees", optional=True, least=-90, most=90),
    Number("longitude", "East is positive.", "degrees", optional=True, least=-180, most=180),
)


def product(help: str, new: bool = False) -> Key:
    """Blank in a case that names no product. Where it may be `new`, the name needs no row in Products."""
    return Key("product", help, "product" if new else None, () if new else ("product",), optional=True)


def cost(
    name: str, help: str, unit: str = MONEY_PER_UNIT, signed: bool = False, blank: bool = False
) -> Number:
    """A `signed` cost may be an income. One left `blank` counts as 0, but can be told from a typed 0."""
    return Number(
        name,
        help,
        unit,
        fuzzy=True,
        default=None if blank else 0,
        optional=blank,
        least=-math.inf if signed else 0.0,
        twinned=True,
    )


def capacity(help: str, unit: str = QUANTITY, group: str = "capacity", name: str = "capacity") -> Number:
    return Number(name, help, unit, fuzzy=True, optional=True, read="low", group=group)


def share_lost(name: str, help: str) -> Number:
    return Number(name, help, SHARE, fuzzy=True, default=0, most=1, read="high", group=name)
