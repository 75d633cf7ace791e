"""The sheets that say what is wanted, bought, made, kept and returned."""

from engine.case.schema import LEVEL, MONEY, MONEY_PER_UNIT, QUANTITY, SHARE, Key, Number, Sheet
from engine.models.network.sheets.columns import PERIOD, SITE_OR_LEVEL, capacity, cost, product, share_lost

_SITE = Key("site", "The site.", refers=("site",))
# The period comes last, so that periods may run across the top of a sheet.
_CUSTOMER_KEYS = (
    Key("customer", "The customer's name.", defines="customer"),
    Key(
        "product",
        "The product. Needed once the case has more than one.",
        "product",
        optional=True,
        repeats=True,
    ),
    Key("scenario", "One of Scenarios.", refers=("scenario",), optional=True),
    Key("period", "The period, such as a month.", defines="period", optional=True),
)

PRODUCTS = Sheet(
    "Products",
    "More about the products. A product needs no row here.",
    (Key("product", "The product's name.", defines="product"),),
    (
        Number("volume", "What one unit takes of a site, lane or vehicle.", default=1),
        share_lost("decay", "The share of stock that is lost from one period to the next."),
    ),
    optional=True,
)
PERIODS = Sheet(
    "Periods",
    "The periods in time order. Without it, they come as they first appear in Demand, then Pickups.",
    (Key("period", "The period's name.", defines="period"),),
    (),
    optional=True,
)
DEMAND = Sheet(
    "Demand",
    "What each customer wants. Only a case with Pickups can do without it.",
    _CUSTOMER_KEYS,
    (
        Number("demand", "The quantity wanted.", QUANTITY, fuzzy=True, read="high", group="demand"),
        Number("price", "Earned on each unit. With a price, the goal is profit.", MONEY_PER_UNIT, True, 0),
        cost("shortage_cost", "The cost of each unit not delivered. Blank: it must be met.", blank=True),
    ),
    optional=True,
    instead="Pickups",
)
PICKUPS = Sheet(
    "Pickups",
    "What must be collected from each customer, whatever is delivered.",
    _CUSTOMER_KEYS,
    (Number("quantity", "The quantity to collect.", QUANTITY, fuzzy=True, read="high", group="returns"),),
    optional=True,
)
SUPPLY = Sheet(
    "Supply",
    "Where goods enter. Without it, every site that no lane enters supplies whatever is demanded.",
    (SITE_OR_LEVEL, product("The product. A row holds for each product separately.", new=True), PERIOD),
    (
        capacity("The most that can be bought in a period. Blank for no limit.", group="supply"),
        cost("unit_cost", "The cost of each unit bought.", signed=True),
        Number("min_order", "An order is nothing, or at least this.", QUANTITY, default=0),
        cost("order_cost", "Paid in each period in which the product is bought here.", MONEY),
    ),
    optional=True,
)
DISCOUNTS = Sheet(
    "Discounts",
    "Quantity discounts on Supply's unit cost. Each holds for every unit of a period's order.",
    (_SITE, product("The product.")),
    (
        Number("from_quantity", "The order from which the discount holds.", QUANTITY, in_key=True),
        Number("discount", "The share taken off the unit cost.", SHARE, most=1),
    ),
    optional=True,
)
RECIPES = Sheet(
    "Recipes",
    "What one run of a recipe uses and makes: assembly, packing, repair and disassembly alike.",
    (Key("recipe", "The recipe's name.", defines="recipe"), Key("product", "A product.", defines="product")),
    (
        Number("uses", "How much of the product one run uses.", QUANTITY, default=0),
        Number("makes", "How much of it one run makes.", QUANTITY, default=0),
    ),
    optional=True,
)
PRODUCTION = Sheet(
    "Production",
    "Which sites can run each recipe.",
    (SITE_OR_LEVEL, Key("recipe", "One of Recipes.", refers=("recipe",)), PERIOD),
    (
        capacity("The most runs in a period. Blank for no limit.", "runs"),
        cost("unit_cost", "The cost of one run.", "{currency} per run", signed=True),
        cost("setup_cost", "Paid in each period in which the recipe is run here.", MONEY),
    ),
    optional=True,
)
RETURNS = Sheet(
    "Returns",
    "What customers must send back, in the period of the delivery.",
    (
        Key("customer", "A customer, or a level of them.", refers=("customer", LEVEL), optional=True),
        product("The product that was delivered."),
        Key("returned_as", "The product that comes back.", defines="product", optional=True),
    ),
    (Number("rate", "Units sent back for each unit delivered.", fuzzy=True, read="high", group="returns"),),
    optional=True,
)
OUTLETS = Sheet(
    "Outlets",
    "Where goods leave without a customer. Without it, every site that no lane leaves takes what comes back.",
    (SITE_OR_LEVEL, product("The product.", new=True), PERIOD),
    (
        capacity("The most that can be let out in a period. Blank for no limit."),
        cost("unit_cost", "The cost of each unit let out. Negative for scrap that is sold.", signed=True),
    ),
    optional=True,
)
STOCK = Sheet(
    "Stock",
    "What a site holds at the start, and must keep. The stock of a site that closes is written off.",
    (_SITE, product("The product.", new=True)),
    (
        Number("initial", "In stock before the first period.", QUANTITY, default=0),
        Number("safety", "The least in stock at the end of each period, if open.", QUANTITY, default=0),
    ),
    optional=True,
)
