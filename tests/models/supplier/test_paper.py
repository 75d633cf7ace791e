"""The figures that the source paper prints, or that follow from its data."""

from pytest import approx

from engine import load_case, solve
from tests.support.judge import exact
from tests.support.sheets import CASES


def test_the_published_scores_of_engine_oil():
    case = load_case(CASES / "engine-oil-unlimited.xlsx")
    cheapest, cleanest, busiest = (
        solve(case, exact(), objective=name).plan.objectives for name in ("cost", "pollution", "employment")
    )
    assert list(cheapest.values()) == [approx(1_319_290, abs=0.51), approx(4.44), approx(27.17)]
    assert (busiest["pollution"], busiest["employment"]) == approx((9.6, 58.96))
    assert cleanest["pollution"] == approx(3.78)
