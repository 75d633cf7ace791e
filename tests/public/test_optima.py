"""Other people's problems with published optima, entered as workbooks."""

import csv
import json

import pytest
from pytest import approx

from engine import solve
from tests.support.judge import exact
from tests.support.sheets import as_case, public, table

WAREHOUSE_CASES = [
    "cap51",
    *(f"cap{family}{n}" for family in (4, 6, 7, 8, 9, 10, 11, 12, 13) for n in (1, 2, 3, 4)),
]


@pytest.mark.parametrize("name", WAREHOUSE_CASES)
def test_capacitated_warehouse_location(name):
    optima = dict(csv.reader(public("orlib_cap", "optima.csv").read_text().splitlines()))
    assert len(optima) - 1 == len(WAREHOUSE_CASES)
    figures = map(float, public("orlib_cap", f"{name}.txt").read_text().split())
    sites, customers = int(next(figures)), int(next(figures))
    plants = [(f"Site {site}", next(figures), next(figures)) for site in range(sites)]
    zones, lanes = [], []
    for customer in range(customers):
        zone, demand = f"Zone {customer}", next(figures)
        zones.append((zone, demand))
        lanes += [(plant[0], zone, next(figures) / demand) for plant in plants]
    sheets = {
        "Settings": {"model": "recycling-network"},
        "Plants": table("plant capacity fixed_cost", *plants),
        "Customers": table("customer demand", *zones),
        "Lanes": table("from to cost", *lanes),
    }
    plan = solve(as_case(sheets), exact(), objective="cost").plan
    assert plan.objectives["cost"] == approx(float(optima[name]), rel=2e-8)


@pytest.mark.parametrize("position", range(7))
def test_lot_sizing(position):
    instance = json.loads(public("lot_sizing", "instances.json").read_text())[position]
    columns = [instance[name] for name in ("demand", "setup_cost", "holding_cost", "purchase_cost")]
    unused = (
        "order_cost unit_cost holding_cost backorder_cost storage_decay backorder_share disposal_emission"
    )
    sheets = {
        "Settings": {"model": "perishable", "lost_sale_cost": 1e6, "units_per_worker": 1e6}
        | dict.fromkeys(unused.split(), 0),
        "Demand": table(
            "period demand order_cost holding_cost unit_cost",
            *((f"Week {week}", *row) for week, row in enumerate(zip(*columns, strict=True))),
        ),
        "Vehicles": table("vehicle capacity fleet crew", ("Truck", 1e9, 1, 0)),
        "Routes": table("route distance", ("Road", 0)),
        "Transport": table("cost_per_km emission_per_km transit_decay", (0, 0, 0)),
        "PriceTiers": table("from_quantity price", (0, 0)),
        "DisposalTiers": table("from_quantity cost", (0, 0)),
    }
    plan = solve(as_case(sheets), exact(), objective="profit").plan
    assert -plan.objectives["profit"] == approx(instance["optimum"], rel=1e-6)
