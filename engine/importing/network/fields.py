"""The fields that each kind of table can give to a network."""

from engine.importing.network.figure_columns import Fields

_COORDINATES = {"latitude": "latitude", "longitude": "longitude"}

SITES = Fields(
    {
        name: name
        for name in ("capacity", "fixed_cost", "closing_cost", "holding_cost", "order_cost", "storage")
    }
    | {"unit_cost": "unit_cost", "price": "unit_cost", "least": "min_volume", "co2": "co2", **_COORDINATES}
    | {"defects": "unit_defects", "lateness": "unit_lateness"},
    {
        "capacity": "Its capacity",
        "fixed_cost": "A fixed cost, paid if it is open",
        "unit_cost": "A cost for each unit",
        "min_volume": "The least that it must handle",
    },
    main=("capacity", "fixed_cost", "unit_cost"),
    sized=True,
)
SUPPLY = Fields(
    {"capacity": "capacity", "order_cost": "order_cost", "least": "min_order", "co2": "co2"}
    | dict.fromkeys(("unit_cost", "price", "cost"), "unit_cost")
    | {"defects": "unit_defects", "lateness": "unit_lateness"},
    {
        "capacity": "The most that it can supply",
        "unit_cost": "A cost for each unit",
        "min_order": "The least order",
    },
    main=("capacity", "unit_cost"),
)
CUSTOMERS = Fields(
    dict.fromkeys(("demand", "quantity"), "demand") | {"shortage_cost": "shortage_cost", **_COORDINATES},
    {"demand": "Its demand", "shortage_cost": "The cost of a unit not delivered"},
    main=("demand",),
    harmless=("price", "share"),
)
PICKUPS = Fields({}, {}, main=("quantity",))
RETURNS = Fields({}, {}, main=("rate",))
LANES = Fields(
    dict.fromkeys(("transport_cost", "unit_cost", "cost", "price"), "cost")
    | {name: name for name in ("cost_per_km", "distance", "capacity", "co2")}
    | {"least": "min_flow"},
    {
        "cost": "The cost of shipping one unit",
        "distance": "The distance",
        "cost_per_km": "The cost of one unit over one km",
        "capacity": "The most that can be shipped",
        "today": "What is shipped today",
    },
    main=("cost",),
)
PRODUCTS = Fields(
    {"quantity": "volume"},
    {"volume": "The room that one unit takes"},
    main=(),
    harmless=("price", "amount", "share", "unit_cost", "cost"),
)
MODES = Fields(
    {
        "cost_per_km": "cost_per_km",
        "capacity": "vehicle_capacity",
        "load": "vehicle_capacity",
        "distance": "max_distance",
    },
    {
        "cost_per_km": "The cost of one unit over one km",
        "trip_cost_per_km": "The cost of a vehicle over one km",
        "trip_cost": "The cost of one trip",
        "vehicle_capacity": "What one vehicle holds",
    },
    main=("cost_per_km",),
)
CONSTANTS = Fields(
    {
        name: name
        for name in ("cost_per_km", "fixed_cost", "capacity", "holding_cost", "order_cost", "shortage_cost")
    }
    | {"unit_cost": "unit_cost", "transport_cost": "cost", "most_sites": "at_most"},
    {
        "cost_per_km": "The cost of one unit over one km",
        "fixed_cost": "Every site's fixed cost",
        "capacity": "Every site's capacity",
        "unit_cost": "Every site's cost for each unit",
        "holding_cost": "The cost of holding a unit for a period",
        "order_cost": "The cost of each order or set-up",
        "at_most": "The most sites that may be open",
    },
    main=(),
    harmless=("load",),
    every=True,
)
