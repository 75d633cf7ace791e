"""The figures that the source paper prints, or that follow from its data."""

from pytest import approx

from engine import load_case, solve
from tests.support.judge import exact
from tests.support.sheets import CASES


def test_the_social_score_that_the_soft_drinks_tables_allow():
    plan = solve(load_case(CASES / "soft-drinks.xlsx"), exact(), objective="social").plan
    assert plan.objectives["social"] == approx(799, abs=0.51)
