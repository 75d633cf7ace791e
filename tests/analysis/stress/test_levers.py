"""The cheapest way to a wanted chance, and a planned figure that is hardly ever reached."""

from pytest import approx

from engine import Options, solve, stress
from engine.analysis.stress.levers import with_settings
from engine.reports import report_bytes
from tests.analysis.cases import one_lorry, one_supplier, sample


def test_the_cover_is_the_lowest_whose_stock_meets_the_wanted_share_of_outcomes():
    # Demand is triangular on (80, 100, 140), and a cover of 1 stocks 114. At 1.1 that is 125.4, which is
    # enough in 1 - 14.6² / 2400 = 91.1% of outcomes; at 1.15 it is 131.1, and 96.7%.
    case = one_lorry(capacity=500)
    result = stress(case, chance=0.95, alphas=[0.8, 1], draws=4000, objective="profit")
    assert result.recommended_alpha is None
    assert result.recommended_settings == {"alpha": 0.8, "min_cover": 1.15}
    chances = {level.changed["min_cover"]: level.trial.chance_demand_met for level in result.lever_levels}
    assert (chances[1.1], chances[1.15]) == approx((0.911, 0.967), abs=0.015)
    assert "set the minimum cover (min_cover) to 1.15" in result.findings[-1]
    again = stress(with_settings(case, result.recommended_settings), draws=4000, objective="profit")
    assert again.trial.chance_demand_met == chances[1.15]


def test_a_cover_that_the_fleet_cannot_carry_is_not_recommended():
    result = stress(one_lorry(capacity=120), chance=0.95, alphas=[0.8], draws=200, objective="profit")
    assert result.recommended_settings is None
    assert "At 1.1 there is no plan." in result.findings[-1]


def test_where_only_caution_adds_safety_it_is_the_recommendation():
    result = stress(one_supplier(), Options(rule="necessity"), chance=0.9, draws=2000, objective="cost")
    assert result.recommended_settings == {"alpha": result.recommended_alpha} == {"alpha": 0.7}
    assert result.lever_levels == ()


def test_a_profit_that_is_hardly_ever_reached_is_said_beside_its_plan_and_no_other():
    case = sample("fresh-produce")
    test = stress(case, draws=200)
    assert test.trial.chance_worse["profit"] > 0.95
    warning = "Do not count on the planned profit"
    page = report_bytes(".html", case, test.solution, test).decode()
    assert page.index(warning) < page.index("Chance of meeting all demand")
    assert warning not in report_bytes(".html", case, solve(case, objective="emissions"), test).decode()
