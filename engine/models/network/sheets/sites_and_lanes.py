"""The sheets that say where the sites and customers are, and how goods move between them."""

from engine.case.schema import LEVEL, MONEY, QUANTITY, STATUS, Key, Number, Sheet, Word
from engine.models.network.sheets.columns import (
    COORDINATES,
    DESTINATIONS,
    ORIGINS,
    PER_DISTANCE,
    SITE_OR_LEVEL,
    capacity,
    cost,
    product,
    share_lost,
)

_ENDS = (
    Key("from", "A site or customer.", refers=ORIGINS[1:]),
    Key("to", "A site or customer.", refers=DESTINATIONS[1:]),
)

SITES = Sheet(
    "Sites",
    "Your suppliers, plants, depots and other sites: those you have, and those you could open.",
    (Key("site", "The site's name.", defines="site"),),
    (
        Word("level", "Its kind, in your own word: plant, port, depot.", default="site", defines=LEVEL),
        cost("fixed_cost", "Paid once for the whole plan if the site is open.", MONEY),
        cost("closing_cost", "Paid once if the site is not open. Negative for a sale.", MONEY, signed=True),
        capacity("The most volume that it can ship or let out in a period. Blank for no limit."),
        Number("min_volume", "The least volume that it handles in a period if open.", QUANTITY, default=0),
        cost("unit_cost", "The cost of each unit of volume that it ships or lets out."),
        capacity(
            "The most volume that it can hold in stock. If blank: no limit where it has a holding cost or a "
            "row in Stock, and otherwise none.",
            name="storage",
        ),
        cost("holding_cost", "The cost of a unit of volume in stock at the end of a period."),
        Number("max_sizes", "How many of its sizes it may take together.", default=1, least=1, whole=True),
        STATUS,
        *COORDINATES,
    ),
)
SIZES = Sheet(
    "Sizes",
    "The sizes in which a site can be built. An open site that has sizes takes at least one.",
    (SITE_OR_LEVEL, Key("size", "The size's name.", defines="size")),
    (
        Number(
            "capacity", "The most volume in a period.", QUANTITY, fuzzy=True, read="low", group="capacity"
        ),
        cost("fixed_cost", "Paid once if this size is taken, on top of the site's own.", MONEY),
        cost("unit_cost", "Added to the site's unit cost. Negative for a saving.", signed=True),
    ),
    optional=True,
)
CUSTOMERS = Sheet(
    "Customers",
    "More about the customers. One that is named in Demand or Pickups needs no row here.",
    (Key("customer", "The customer's name.", defines="customer"),),
    (
        Word("level", "Its kind, in your own word: shop, key account.", default="customer", defines=LEVEL),
        Word(
            "single_source",
            "Whether it receives everything from one site. Blank follows Settings.",
            choices=("yes", "no"),
            default="",
        ),
        *COORDINATES,
    ),
    optional=True,
)
LANES = Sheet(
    "Lanes",
    "Where goods may move. One row from a level to a level, such as plant to depot, opens every such pair.",
    (
        Key("from", "A place or a level. Blank for every site.", refers=ORIGINS, optional=True),
        Key("to", "A place or a level. Blank for every customer.", refers=DESTINATIONS, optional=True),
        product("The product that this row is for."),
        Key("mode", "One of Modes.", refers=("mode",), optional=True),
    ),
    (
        cost("cost", "The cost of each unit shipped.", blank=True),
        cost("cost_per_km", "The cost of a unit of volume over one km, or mile.", PER_DISTANCE, blank=True),
        Number("distance", "The pair's distance, as if typed in Distances.", "{distance}", optional=True),
        capacity("The most volume in a period: of the product if the row names one, else of all together."),
        Number("min_flow", "A shipment is nothing, or at least this.", QUANTITY, default=0),
        Number("multiple", "A shipment is a whole number of these.", QUANTITY, optional=True, positive=True),
        Number("lead_time", "How many periods later a shipment arrives.", "periods", default=0, whole=True),
        share_lost("loss", "The share of a shipment that is lost on the way."),
    ),
)
MODES = Sheet(
    "Modes",
    "Ways to carry goods, such as van, lorry or rail. Their costs add to the lane's.",
    (Key("mode", "The mode's name.", defines="mode"),),
    (
        cost("cost_per_km", "The cost of a unit of volume over one km, or mile.", PER_DISTANCE),
        Number("max_distance", "It serves no pair further apart than this.", "{distance}", optional=True),
        Number(
            "vehicle_capacity",
            "The volume that one vehicle holds. With it, goods travel in whole trips.",
            QUANTITY,
            optional=True,
            positive=True,
        ),
        cost("trip_cost", "The cost of each trip.", "{currency} per trip"),
        cost("trip_cost_per_km", "The cost of a trip over one km, or mile.", "{currency} per {distance}"),
    ),
    optional=True,
)
DISTANCES = Sheet(
    "Distances",
    "Distances that are not to be worked out from coordinates. Each holds both ways, unless both are given.",
    _ENDS,
    (Number("distance", "How far apart the two are.", "{distance}"),),
    optional=True,
)
TODAY = Sheet(
    "Today",
    "The pairs that you use now. With it, every plan is compared with today.",
    _ENDS,
    (Number("quantity", "How much goes this way now. Only the proportions count.", QUANTITY, optional=True),),
    optional=True,
)
