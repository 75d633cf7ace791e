"""The rules against values worked by hand."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from engine.fuzzy.defuzzify import RULES, Caution
from engine.fuzzy.numbers import ev, expected_interval, is_estimate, quantile
from tests.support.sheets import trapezoid

TRAPEZOID = trapezoid((10, 20, 40, 80))
TRIANGLE = trapezoid((10, 20, 50))


def test_only_a_spread_makes_an_estimate():
    assert (is_estimate(TRIANGLE), is_estimate(trapezoid(7))) == (True, False)


def test_expected_interval_and_value():
    assert (*expected_interval(TRAPEZOID), ev(TRAPEZOID)) == (15, 60, 37.5)
    assert (*expected_interval(TRIANGLE), ev(TRIANGLE)) == (15, 35, 25)


@pytest.mark.parametrize(
    ("rule", "alpha", "high", "low"),
    [
        ("jimenez", 0, 15, 60),
        ("jimenez", 0.8, 51, 24),
        ("jimenez", 1, 60, 15),
        ("necessity", 0, 40, 20),
        ("necessity", 0.25, 50, 17.5),
        ("necessity", 1, 80, 10),
        ("possibility", 0, 10, 80),
        ("possibility", 0.25, 12.5, 70),
        ("possibility", 1, 20, 40),
        ("credibility", 0, 10, 80),
        ("credibility", 0.25, 15, 60),
        ("credibility", 0.5, 20, 40),
        ("credibility", 0.75, 60, 15),
        ("credibility", 1, 80, 10),
    ],
)
def test_high_and_low(rule, alpha, high, low):
    caution = Caution(rule, alpha)
    assert (caution.high(TRAPEZOID, "any"), caution.low(TRAPEZOID, "any")) == approx((high, low))


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(("alpha", "band"), [(0, (15, 60)), (0.4, (24, 51)), (1, (37.5, 37.5))])
def test_the_band_is_the_same_under_every_rule(rule, alpha, band):
    assert Caution(rule, alpha).band(TRAPEZOID, "any") == approx(band)


def test_a_group_keeps_its_own_alpha():
    caution = Caution("necessity", 0.5, {"demand": 1, "returns": 0})
    assert [caution.high(TRIANGLE, group) for group in ("demand", "returns", "capacity")] == [50, 20, 35]


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("alpha", [0, 0.1, 0.5, 0.7, 1])
def test_a_triangle_of_zero_width_comes_back_exactly(rule, alpha):
    caution, crisp = Caution(rule, alpha), trapezoid((0.1, 0.1, 0.1))
    assert {caution.high(crisp, ""), caution.low(crisp, ""), *caution.band(crisp, ""), ev(crisp)} == {0.1}


@pytest.mark.parametrize(
    "shape", [(10, 20, 40, 80), (10, 20, 20, 50), (0, 0, 0, 4), (1, 3, 3, 3), (2, 2, 6, 6)]
)
def test_quantiles_are_those_of_the_trapezoidal_distribution(shape):
    (a, b, c, d), chances = shape, np.linspace(0, 1, 41)
    expected = stats.trapezoid((b - a) / (d - a), (c - a) / (d - a), a, d - a).ppf(chances)
    assert quantile(trapezoid(shape), chances) == approx(expected)


def test_every_quantile_of_a_crisp_value_is_that_value():
    assert quantile(trapezoid(3), np.array([0, 0.4, 1])).tolist() == [3, 3, 3]
