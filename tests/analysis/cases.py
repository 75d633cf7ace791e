"""Cases small enough for their answers to be worked out by hand."""

from functools import cache

from engine import load_case
from tests.support.sheets import CASES, ROOT, as_case, table

DEMAND = (80, 100, 140)


@cache
def sample(name):
    return load_case(
        next(path for folder in (ROOT / "sample_data", CASES) for path in folder.glob(f"{name}.xlsx"))
    )


def one_supplier(demand=DEMAND, capacity=1000, price=10, customers=("C",)):
    """Whatever is ordered is delivered and paid for, at `price` and nothing else."""
    return as_case(
        {
            "Settings": {"model": "supplier-selection", "score_per": "unit"},
            "Suppliers": table("supplier", ["S"]),
            "Demand": table("customer product period demand", *((c, "P", "1", demand) for c in customers)),
            "Offers": table(
                "supplier capacity order_cost pollution_rate employment_rate", ("S", capacity, 0, 1, 1)
            ),
            "Prices": table("supplier price", ("S", price)),
            "Lanes": table("customer supplier distance transport_cost", *((c, "S", 1, 0) for c in customers)),
        }
    )


def one_lorry(demands=(DEMAND,), capacity=110, **settings):
    """Goods cost 1 and sell at 10. Nothing else costs anything, or spoils, unless `settings` say so."""
    free = ["order_cost", "holding_cost", "lost_sale_cost", "backorder_cost"]
    free += ["storage_decay", "backorder_share", "disposal_emission"]
    return as_case(
        {
            "Settings": {"model": "perishable", "unit_cost": 1, "units_per_worker": 1000}
            | dict.fromkeys(free, 0)
            | settings,
            "Demand": table("period demand", *((f"T{n}", demand) for n, demand in enumerate(demands))),
            "Vehicles": table("vehicle capacity fleet crew", ("Lorry", capacity, 1, 0)),
            "Routes": table("route distance", ("Road", 1)),
            "Transport": table("cost_per_km emission_per_km transit_decay", (0, 0, 0)),
            "PriceTiers": table("from_quantity price", (0, 10)),
            "DisposalTiers": table("from_quantity cost", (0, 0)),
        }
    )


def two_plants(demand=DEMAND, small=110, large=200):
    """Small opens for 100 and Large for 500. A unit costs 2 from either, and is cleaner from Large."""
    return as_case(
        {
            "Settings": {"model": "recycling-network", "rule": "necessity"},
            "Plants": table("plant fixed_cost capacity", ("Small", 100, small), ("Large", 500, large)),
            "Customers": table("customer demand", ("C", demand)),
            "Lanes": table("from to cost impact", ("Small", "C", 2, 3), ("Large", "C", 2, 1)),
        }
    )


def one_factory(demand=DEMAND, volume=110):
    """A unit costs 5 to make, and 1 by road or 2 by rail, which is clean. The depot holds `volume`."""
    hours = {f"{place}_machine_hours": 1000 for place in ("factory", "repair", "recycling")}
    product = "production_cost defect_rate defect_penalty production_hours repair_hours recycling_hours"
    return as_case(
        {
            "Settings": {"model": "repair-network", "factory_machine_cost": 0.5, **hours},
            "Products": table(
                f"product {product} repairable_share material_yield volume", ("P", 5, 0, 0, 1, 1, 1, 0, 0, 1)
            ),
            "Suppliers": table("supplier product price capacity defect_rate", ("S", "P", 99, 0, 0)),
            "Distribution": table("centre size fixed_cost volume", ("D", "one", 0, volume)),
            "Demand": table("customer product period demand", ("C", "P", "1", demand)),
            "Collection": table("centre fixed_cost", ("K", 1)),
            "Repair": table("centre fixed_cost machine_cost", ("R", 1, 1)),
            "Recycling": table("centre fixed_cost machine_cost", ("Y", 1, 1)),
            "Processing": table("centre unit_cost", ("R", 1), ("Y", 1)),
            "Buyers": table("buyer price", ("B", 1)),
            "Lanes": table(
                "from to mode cost co2",
                ("Factory", "D", "road", 0, 0),
                ("D", "C", "road", 1, 1),
                ("D", "C", "rail", 2, 0),
            ),
        }
    )


def one_chain(demands=(DEMAND,), chances=(1,), capacity=110, min_service=1):
    """One site at each level, with a demand for each scenario. A unit costs 4 to deliver."""
    chain = [
        ("S", "supplier", "M"),
        ("A", "part maker", "Q"),
        ("F", "plant", "P"),
        ("D", "distribution", "P"),
    ]
    scenarios = [f"W{n}" for n in range(len(chances))]
    return as_case(
        {
            "Settings": {
                "model": "scenario-network",
                "min_service": min_service,
                "cover_expected_demand": "no",
            },
            "Scenarios": table("scenario probability", *zip(scenarios, chances, strict=True)),
            "Items": table("item kind", ("M", "material"), ("Q", "part"), ("P", "product")),
            "Bom": table("item component quantity", ("Q", "M", 1), ("P", "Q", 1)),
            "Sites": table("site level status", *((site, level, "open") for site, level, _ in chain)),
            "Capacity": table("site capacity", ("S", 999), ("A", 999), ("F", capacity), ("D", 999)),
            "Capabilities": table("site item", *((site, item) for site, _, item in chain)),
            "Lanes": table(
                "from to item unit_cost",
                *((site, end, item, 1) for (site, _, item), end in zip(chain, "AFDC", strict=True)),
            ),
            "Demand": table(
                "customer product scenario demand",
                *(("C", "P", *own) for own in zip(scenarios, demands, strict=True)),
            ),
        }
    )
