"""What is said of vehicles that carry nothing."""

from dataclasses import replace

import pytest

from engine import solve
from engine.models.registry import MODELS
from tests.support.judge import exact
from tests.support.sheets import as_case, as_sheets


def notices(spare, **vehicle):
    model = MODELS["perishable"]
    sheets = as_sheets(model.generate(1, 0))
    sheets["Vehicles"][0] |= vehicle
    case = as_case(sheets)
    solution = solve(case, exact(alpha=1), objective="profit")
    tables = solution.plan.columns
    trips = {**tables["shipments"], "vehicles": tables["shipments"]["vehicles"] + spare}
    plan = replace(solution.plan, columns={**tables, "shipments": trips})
    return [notice.text for notice in model.summary(case, solution.choices.caution, plan).notices]


@pytest.mark.parametrize(("crew", "reason"), [(2, "keeps crews steady"), (0, "loses nothing by leaving")])
def test_empty_trips_keep_crews_steady_only_where_there_are_crews(crew, reason):
    [text] = notices(1, crew=crew)
    assert "not needed for the load" in text and reason in text


def test_a_load_in_a_vast_vehicle_is_no_empty_trip():
    assert notices(0, capacity=1e15) == []
