"""The supplier-selection workbook."""

from engine.case.case import Book
from engine.case.schema import (
    MONEY,
    MONEY_PER_UNIT,
    QUANTITY,
    SHARE,
    Key,
    Number,
    Sheet,
    Word,
    settings_sheet,
)
from engine.models.supplier.checks import check

SUPPLIER = Key("supplier", "A supplier from the Suppliers sheet.", refers=("supplier",))
CUSTOMER = Key("customer", "A customer from the Demand sheet.", refers=("customer",))
ANY_CUSTOMER = Key(
    "customer", "Who this row is for; blank for every customer.", refers=("customer",), optional=True
)
ANY_PRODUCT = Key(
    "product", "The product this row is for; blank for every product.", refers=("product",), optional=True
)
ANY_PERIOD = Key(
    "period", "The period this row is for; blank for every period.", refers=("period",), optional=True
)

SETTINGS = settings_sheet(
    ("cost", "pollution", "employment"),
    Number(
        "max_suppliers",
        "The most suppliers that may share one row of Demand. Blank for no limit.",
        optional=True,
        whole=True,
    ),
    Number(
        "max_pollution_rate",
        "Limits how much of a demand a polluting supplier may take: at 0.1, one rated 0.2 may deliver half. "
        "Blank for no limit.",
        optional=True,
    ),
    Number(
        "min_employment_rate",
        "The average employment rate that the suppliers of each demand must reach, weighted by quantity. "
        "Ordering more than the demand counts towards it. Blank for no floor.",
        optional=True,
    ),
    Word(
        "score_per",
        "Whether pollution and employment count once per order or for every unit.",
        choices=("order", "unit"),
        default="order",
    ),
)

SHEETS = (
    Sheet(
        "Suppliers",
        "Who you could buy from.",
        (Key("supplier", "The supplier's name.", defines="supplier"),),
        (
            Number("min_order", "The smallest order that it accepts.", QUANTITY, default=1),
            Word(
                "status",
                "candidate lets the plan choose; open requires at least one order; closed bars the supplier.",
                choices=("candidate", "open", "closed"),
                default="candidate",
            ),
        ),
    ),
    Sheet(
        "Demand",
        "What each customer needs, by product and period.",
        (
            Key("customer", "The customer's name.", defines="customer"),
            Key("product", "The product's name.", defines="product"),
            Key("period", "When it is needed: a number, date or name.", defines="period"),
        ),
        (
            Number("demand", "The quantity needed.", QUANTITY, fuzzy=True, read="high", group="demand"),
            Number(
                "max_suppliers",
                "The most suppliers that may share this demand, if it differs from Settings.",
                optional=True,
                whole=True,
            ),
        ),
    ),
    Sheet(
        "Offers",
        "What each supplier can deliver, and its scores.",
        (SUPPLIER, ANY_PRODUCT, ANY_PERIOD),
        (
            Number(
                "capacity",
                "The most it can deliver of one product in one period.",
                QUANTITY,
                fuzzy=True,
                read="low",
                group="capacity",
            ),
            Number("order_cost", "The fixed cost of one order.", MONEY, fuzzy=True),
            Number(
                "pollution_rate",
                "How much this supplier pollutes, on a scale of your own. Lower is better.",
                "score",
                fuzzy=True,
                read="high",
                group="pollution",
            ),
            Number(
                "employment_rate",
                "How much work an order here creates, on a scale of your own. Higher is better.",
                "score",
                fuzzy=True,
                read="low",
                group="employment",
            ),
        ),
    ),
    Sheet(
        "Prices",
        "Unit prices before discount. A supplier gets orders only where it has a price.",
        (ANY_CUSTOMER, SUPPLIER, ANY_PRODUCT, ANY_PERIOD),
        (Number("price", "The price of one unit.", MONEY_PER_UNIT, fuzzy=True),),
    ),
    Sheet(
        "Lanes",
        "Which supplier can reach which customer. A pair with no row cannot trade.",
        (CUSTOMER, SUPPLIER, ANY_PRODUCT),
        (
            Number("distance", "How far the supplier is from the customer.", "distance"),
            Number("transport_cost", "The cost of one unit over one unit of distance.", MONEY, fuzzy=True),
        ),
    ),
    Sheet(
        "Budgets",
        "The most that a customer may spend in a period.",
        (CUSTOMER, ANY_PERIOD),
        (
            Number(
                "budget",
                "The most to spend in one period on purchases, transport and ordering.",
                MONEY,
                fuzzy=True,
                read="low",
                group="budget",
            ),
        ),
        optional=True,
    ),
    Sheet(
        "Discounts",
        "Quantity discounts, a row for each step. The discount applies to the whole order.",
        (SUPPLIER, ANY_PRODUCT, ANY_PERIOD),
        (
            Number("from_quantity", "The order size from which the discount applies.", QUANTITY, in_key=True),
            Number("discount", "The share taken off the price.", SHARE, most=1),
        ),
        optional=True,
    ),
)


BOOK = Book("supplier-selection", "Supplier selection", SETTINGS, SHEETS, check)
