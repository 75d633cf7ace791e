"""The figures that the source paper prints, or that follow from its data."""

from engine import load_case, solve
from tests.support.judge import exact
from tests.support.sheets import CASES


def test_appliances_cost_more_as_co2_weighs_more():
    case = load_case(CASES / "appliances.xlsx")
    low, high = (
        solve(case, exact(method="weighted", weights={"cost": 1 - share, "co2": share})).plan.objectives
        for share in (0.2, 0.8)
    )
    assert high["cost"] > low["cost"] and high["co2"] < low["co2"]
