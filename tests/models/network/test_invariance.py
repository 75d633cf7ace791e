"""What must not change a network's best values."""

import copy
import random
from functools import cache

import pytest
from pytest import approx

from engine import load_case
from engine.case.rows import case_to_rows
from engine.models.registry import model_of
from tests.models.network.cases import NETWORKS, best, case_of, network

NAMES = ("batteries", "outages", "mixed-02", "mixed-04", "mixed-08")


@cache
def _original(name):
    case = load_case(NETWORKS / f"{name}.xlsx")
    rows = case_to_rows(case)
    sheets = {"Settings": dict(rows.pop("Settings")[1:])}
    sheets |= {sheet: [dict(zip(own[0], row, strict=True)) for row in own[1:]] for sheet, own in rows.items()}
    sheets["Periods"] = sheets["Periods"] or [
        {"period": p} for p in dict.fromkeys(case["Demand"].text["period"]) if p
    ]
    return sheets, best_values(case)


def original(name):
    return copy.deepcopy(_original(name))


def best_values(case):
    return {goal: best(case, goal).objectives[goal] for goal in model_of(case).objective_names}


def times(cell, factor):
    return tuple(corner * factor for corner in cell) if isinstance(cell, tuple) else cell and cell * factor


def cells(sheets):
    return (
        (row, column) for name, rows in sheets.items() if name != "Settings" for row in rows for column in row
    )


@pytest.mark.parametrize("name", NAMES)
def test_the_order_of_rows(name):
    sheets, values = original(name)
    for sheet in set(sheets) - {"Settings", "Periods"}:
        random.Random(sheet).shuffle(sheets[sheet])
    assert best_values(case_of(sheets)) == approx(values, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("name", NAMES)
def test_every_cost_times_a_billion(name):
    sheets, values = original(name)
    for row, column in cells(sheets):
        if "cost" in column or column == "price":
            row[column] = times(row[column], 1e9)
    scaled = {
        goal: value * (1e9 if "cost" in goal or goal == "profit" else 1) for goal, value in values.items()
    }
    assert best_values(case_of(sheets)) == approx(scaled, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("vast", [1e9, 1e15])
@pytest.mark.parametrize("name", NAMES)
def test_limits_too_large_to_bind(name, vast):
    sheets, values = original(name)
    for row, column in cells(sheets):
        if column in ("capacity", "max_distance") and row[column] is None:
            row[column] = vast
    sheets["Rules"].append({"rule": "No limit", "measure": "flow", "at_most": vast})
    assert best_values(case_of(sheets)) == approx(values, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("dear", [1e6, 1e12])
@pytest.mark.parametrize("name", ["outages", "mixed-02"])
def test_a_lane_too_dear_to_use(name, dear):
    sheets, values = original(name)
    sheets["Sites"].append({"site": "Moon", "level": "moon", "latitude": 0, "longitude": 0})
    sheets["Lanes"].append({"from": "Moon", "to": sheets["Demand"][0]["customer"], "cost": dear})
    if sheets["Supply"]:
        sheets["Supply"].append({"site": "Moon"})
    case = case_of(sheets)
    for goal in ("cost", "bad_case_cost"):
        assert best(case, goal).objectives[goal] == approx(values[goal], rel=1e-6)


@pytest.mark.parametrize("unit", [1e-6, 1e7])
def test_the_unit_of_quantity(unit):
    case = network(
        Sites=f"site|fixed_cost|capacity \n Near|5|{60 * unit} \n Far|7",
        Demand=f"customer|demand \n Shop|{100 * unit}",
        Supply=f"site|min_order \n Near \n Far|{45 * unit}",
        Lanes=f"from|to|cost \n Near|Shop|{1 / unit} \n Far|Shop|{3 / unit}",
    )
    assert best(case).objectives["cost"] == approx(12 + 55 + 135)


def test_a_tiny_demand_beside_a_huge_one_still_opens_its_site():
    case = network(
        Sites="site|level|fixed_cost \n Port|port \n Big|depot|10 \n Small|depot|1000",
        Demand="customer|demand \n City|1e9 \n Hut|0.001",
        Lanes="from|to|cost \n port|depot|0 \n Big|City|0 \n Small|City|1 \n Small|Hut|0",
    )
    assert best(case).objectives["cost"] == approx(1010)


def test_a_vast_vehicle_still_makes_a_trip():
    plan = best(network(Modes="mode|vehicle_capacity|trip_cost \n van|1e12|10"))
    assert (plan.objectives["cost"], plan.columns["trips"]["trips"].tolist()) == (approx(110), [1])
