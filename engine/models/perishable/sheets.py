"""The perishable inventory and transport workbook."""

import math

from engine.case.case import Book
from engine.case.schema import MONEY, MONEY_PER_UNIT, QUANTITY, SHARE, Key, Number, Sheet, settings_sheet
from engine.models.common.emissions import EMISSION_UNIT
from engine.models.perishable.checks import check


def _share(name: str, help: str, group: str) -> Number:
    return Number(name, help, SHARE, fuzzy=True, most=1, read="band", group=group)


SETTINGS = settings_sheet(
    ("profit", "emissions", "workforce_change"),
    EMISSION_UNIT,
    Number("order_cost", "The fixed cost of ordering in a period.", MONEY, fuzzy=True),
    Number("unit_cost", "The purchase price of one unit.", MONEY_PER_UNIT, fuzzy=True),
    Number(
        "holding_cost", "The cost of one unit in stock at the end of a period.", MONEY_PER_UNIT, fuzzy=True
    ),
    Number("lost_sale_cost", "The cost of a unit short whose buyer leaves.", MONEY_PER_UNIT, fuzzy=True),
    Number("backorder_cost", "The cost of a unit short whose buyer waits.", MONEY_PER_UNIT, fuzzy=True),
    _share("storage_decay", "The share of stock that spoils from one period to the next.", "decay"),
    _share("backorder_share", "The share of a shortage that waits for the next period.", "backorder"),
    Number(
        "disposal_emission",
        "Emissions from disposing of one spoiled unit, measured as in Transport.",
        fuzzy=True,
    ),
    Number("units_per_worker", "The quantity that one worker handles in a period.", QUANTITY, positive=True),
    Number(
        "initial_stock", "Stock at the start; negative for a backlog.", QUANTITY, default=0, least=-math.inf
    ),
    Number("initial_workers", "Workers at the start.", "people", default=0, whole=True),
    Number(
        "min_cover",
        "Safety stock: at 1, goods on hand must meet each period's cautious demand. 0 turns it off.",
        default=0,
    ),
    Number(
        "min_service",
        "The least share of all periods' demand that must be sold. Above 0, shipping nothing is no plan.",
        SHARE,
        default=0,
        most=1,
    ),
)

SHEETS = (
    Sheet(
        "Demand",
        "Demand by period, in time order.",
        (Key("period", "The period: a number, date or name.", defines="period"),),
        (
            Number("demand", "The quantity wanted.", QUANTITY, fuzzy=True, read="band", group="demand"),
            Number(
                "order_cost",
                "The cost of ordering in this period, if it differs from Settings.",
                MONEY,
                fuzzy=True,
                optional=True,
            ),
            Number(
                "unit_cost",
                "The purchase price in this period, if it differs from Settings.",
                MONEY_PER_UNIT,
                fuzzy=True,
                optional=True,
            ),
            Number(
                "holding_cost",
                "The cost of a unit in stock in this period, if it differs from Settings.",
                MONEY_PER_UNIT,
                fuzzy=True,
                optional=True,
            ),
        ),
    ),
    Sheet(
        "Vehicles",
        "The types of vehicle.",
        (Key("vehicle", "A name for this type of vehicle.", defines="vehicle"),),
        (
            Number("capacity", "The load of one vehicle.", QUANTITY),
            Number("fleet", "How many can be sent in one period.", "vehicles", whole=True),
            Number(
                "crew",
                "People per vehicle. They count as hired or let go when the number of vehicles changes.",
                "people",
            ),
            Number(
                "initial_count",
                "How many were in use before the first period.",
                "vehicles",
                default=0,
                whole=True,
            ),
        ),
    ),
    Sheet(
        "Routes",
        "The routes from the supplier.",
        (Key("route", "The route's name.", defines="route"),),
        (Number("distance", "The distance that one vehicle is charged for on one trip.", "km"),),
    ),
    Sheet(
        "Transport",
        "Each vehicle on each route. A pair with no row is not allowed.",
        (
            Key(
                "vehicle",
                "The vehicle this row is for; blank for every vehicle.",
                refers=("vehicle",),
                optional=True,
            ),
            Key(
                "route", "The route this row is for; blank for every route.", refers=("route",), optional=True
            ),
        ),
        (
            Number("cost_per_km", "The cost of one vehicle over one km.", MONEY, fuzzy=True),
            Number(
                "emission_per_km",
                "The emissions of one vehicle over one km, in a unit of your own such as kg of CO₂.",
                fuzzy=True,
            ),
            _share("transit_decay", "The share of the load that spoils on the way.", "decay"),
        ),
    ),
    Sheet(
        "PriceTiers",
        "The selling price of all of a period's sales, by their total.",
        (),
        (
            Number(
                "from_quantity", "Sales from which this price applies; the first is 0.", QUANTITY, in_key=True
            ),
            Number("price", "The price of every unit sold.", MONEY_PER_UNIT, fuzzy=True),
        ),
    ),
    Sheet(
        "DisposalTiers",
        "The cost of disposing of all of a period's waste, by its total. With no rows, disposal is free.",
        (),
        (
            Number(
                "from_quantity", "Waste from which this cost applies; the first is 0.", QUANTITY, in_key=True
            ),
            Number(
                "cost",
                "The cost of every unit disposed of. Negative if it is sold, as feed or compost.",
                MONEY_PER_UNIT,
                fuzzy=True,
                least=-math.inf,
            ),
        ),
        optional=True,
    ),
)


BOOK = Book("perishable", "Perishable inventory and transport", SETTINGS, SHEETS, check)
