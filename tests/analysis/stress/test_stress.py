"""The stress test against closed forms."""

from dataclasses import replace
from math import asin, pi
from threading import Event

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from engine import InvalidInput, NoPlan, Options, stress
from engine.analysis.stress.summary import stress_findings
from engine.analysis.stress.trials import CHUNK
from engine.core.options import Watch
from engine.models.common.sampling import Draws
from engine.reports.price_of_caution import price_of_caution
from tests.analysis.cases import DEMAND, one_chain, one_factory, one_lorry, one_supplier, sample, two_plants

DRAWS = 2000
TRIANGLE = stats.triang(c=20 / 60, loc=80, scale=60)


def within_sampling(chance, draws=DRAWS):
    return approx(chance, abs=4 * (chance * (1 - chance) / draws) ** 0.5)


# Each plan can deliver 110 units and no more.
PLANS_FOR_110 = {
    "supplier": (one_supplier, "cost", 0.25),
    "perishable": (lambda: one_lorry(min_cover=1), "profit", 0.25),
    "recycling": (two_plants, "cost", 0),
    "repair": (one_factory, "cost", 0),
    "scenario": (one_chain, "cost", 0),
}


@pytest.mark.parametrize(("build", "objective", "alpha"), PLANS_FOR_110.values(), ids=PLANS_FOR_110)
def test_one_fuzzy_demand_is_met_as_often_as_the_triangular_distribution_says(build, objective, alpha):
    trial = stress(build(), Options(rule="necessity", alpha=alpha), objective=objective, draws=DRAWS).trial
    chance = TRIANGLE.cdf(110)
    assert trial.chance_demand_met == within_sampling(chance)
    assert trial.mean_share_met == approx(TRIANGLE.expect(lambda demand: min(1, 110 / demand)), abs=0.005)
    assert trial.failures[0].chance == approx(1 - trial.chance_demand_met)
    interval = stats.binomtest(round(DRAWS * trial.chance_demand_met), DRAWS).proportion_ci(method="wilson")
    assert trial.chance_range == approx(tuple(interval))


def test_a_trapezoid_is_drawn_as_a_trapezoidal_distribution():
    result = stress(one_supplier((80, 90, 120, 140)), Options(rule="jimenez", alpha=0.4), draws=DRAWS)
    ordered = 0.6 * 85 + 0.4 * 130
    shape = stats.trapezoid(c=10 / 60, d=40 / 60, loc=80, scale=60)
    assert result.trial.chance_demand_met == within_sampling(shape.cdf(ordered))


@pytest.mark.parametrize("correlation", [0, 0.5, 1])
def test_two_demands_are_both_below_their_middle_as_often_as_their_correlation_implies(correlation):
    case = one_supplier((80, 100, 120), customers=("A", "B"))
    result = stress(case, Options(rule="necessity", alpha=0), draws=8000, correlation=correlation)
    assert result.trial.chance_demand_met == within_sampling(1 / 4 + asin(correlation) / (2 * pi), 8000)


def test_a_supplier_short_of_capacity_cuts_its_orders_and_is_paid_for_what_it_delivers():
    case = one_supplier(50, capacity=DEMAND, customers=("A", "B"))
    trial = stress(case, Options(rule="necessity", alpha=0), draws=DRAWS).trial
    assert trial.chance_demand_met == within_sampling(TRIANGLE.sf(100))
    assert trial.outcomes["cost"] == approx(1000 * trial.share_met)
    assert [failure.limit[:13] for failure in trial.failures] == [
        "Capacity of S",
        "Demand of A (",
        "Demand of B (",
    ]


def test_a_network_with_room_to_spare_shows_its_risk_as_a_cost_overrun():
    result = stress(two_plants(small=150), Options(alpha=0), objective="cost", draws=DRAWS)
    trial = result.trial
    assert (trial.chance_demand_met, trial.failures, trial.planned["cost"]) == (1, (), approx(300))
    assert trial.chance_worse["cost"] == within_sampling(TRIANGLE.sf(100))
    expected = {f"p{rank}": 100 + 2 * TRIANGLE.ppf(rank / 100) for rank in (5, 50, 95)}
    assert trial.percentiles["cost"] == approx(expected, rel=0.01)
    assert trial.without_surprises["cost"] == approx(100 + 2 * 105)
    assert "Cost is above the planned 300 in" in result.findings[1]


def test_a_plan_that_pays_for_rail_keeps_to_it_and_sends_only_the_excess_by_road():
    options = Options(rule="necessity", alpha=0)
    trial = stress(one_factory(volume=200), options, objective="co2", draws=200).trial
    demand = stress(one_factory(volume=200), options, objective="cost", draws=200).trial.outcomes["co2"]
    assert trial.outcomes["co2"] == approx(np.maximum(demand - 100, 0))
    assert trial.outcomes["cost"] == approx(0.5 + 6 * demand + np.minimum(demand, 100))


def test_stock_spoils_and_buyers_wait_from_one_period_to_the_next():
    shipped = {"storage_decay": 0.5, "backorder_share": 0.25, "holding_cost": 0.5, "lost_sale_cost": 2}
    result = stress(one_lorry([DEMAND, 100], 105, **shipped), Options(alpha=1), objective="profit", draws=200)
    assert list(result.solution.plan.columns["shipments"]["shipped"]) == approx([105, 100])
    demand = first_demands(one_lorry([DEMAND, 100], 105, **shipped), 200)
    left, short = np.maximum(105 - demand, 0), np.maximum(demand - 105, 0)
    sales = np.minimum(demand, 105) + 100
    profit = 10 * sales - 205 - 0.5 * (left + left / 2) - 0.75 * 2 * (short + short / 4)
    assert result.trial.outcomes["profit"] == approx(profit)
    assert result.trial.share_met == approx(sales / (demand + 100))


def first_demands(case, count):
    chunks = (Draws(case, 0, chunk, CHUNK, 0.5)("Demand", "demand")[:, 0] for chunk in range(count // CHUNK))
    return np.concatenate(list(chunks))


def test_scenarios_are_drawn_by_their_probability_and_orders_that_the_plan_drops_are_part_filled():
    result = stress(one_chain((100, 220), (0.7, 0.3), min_service=0), objective="service", draws=DRAWS)
    trial = result.trial
    assert trial.chance_demand_met == within_sampling(0.7)
    assert set(trial.share_met.round(9)) == {0.5, 1}
    assert set(trial.outcomes["cost"].round(6)) == {400, 440}
    assert trial.failures[0].limit == "Capacity of F"
    assert "orders that the plan leaves unfilled" in result.findings[1]


def test_engine_oil_planned_for_the_worst_case_meets_demand_in_every_draw():
    trial = stress(sample("engine-oil"), Options(rule="necessity", alpha=1), objective="cost").trial
    assert (trial.draws, trial.chance_demand_met, trial.mean_share_met) == (1000, 1, 1)


@pytest.mark.parametrize("name", ["engine-oil", "fresh-produce", "soft-drinks", "appliances", "cars"])
def test_a_seed_repeats_exactly_with_any_number_of_workers(name):
    def outcomes(**options):
        trial = stress(sample(name), Options(gap=0.05, **options), draws=130).trial
        return [values.tolist() for values in (*trial.outcomes.values(), trial.share_met)], trial.failures

    assert outcomes(seed=3, workers=1) == outcomes(seed=3, workers=3) != outcomes(seed=4)


def test_the_price_of_caution_recommends_the_lowest_level_that_reaches_the_chance():
    result = stress(one_supplier(), Options(rule="necessity", alpha=0.2), chance=0.8, draws=DRAWS)
    assert [level.alpha for level in result.levels] == approx(np.linspace(0, 1, 11))
    for level in result.levels:
        ordered = 100 + 40 * level.alpha
        assert level.trial.means["cost"] == approx(10 * ordered)
        assert level.trial.chance_demand_met == within_sampling(TRIANGLE.cdf(ordered))
    assert TRIANGLE.cdf(116) < 0.8 < TRIANGLE.cdf(120)
    assert result.recommended_alpha == 0.5
    assert "set caution (α) to 0.5" in result.findings[2]
    assert "raises cost by 11.1%" in result.findings[2]


def test_a_caution_that_is_already_right_is_to_be_kept():
    result = stress(one_supplier(), Options(rule="necessity", alpha=1), alphas=[0, 1], draws=100)
    assert "keep caution (α) at 1" in result.findings[2]


def test_levels_that_were_not_finished_draw_no_empty_charts():
    case = one_supplier()
    result = stress(case, Options(rule="necessity"), alphas=[0, 1], draws=100)
    unfinished = tuple(replace(level, status="unfinished", trial=None) for level in result.levels)
    half = replace(result, levels=(result.levels[0], unfinished[1]))
    assert [len(price_of_caution(case, one)) for one in (result, half)] == [3, 1]
    assert price_of_caution(case, replace(result, levels=unfinished)) == []
    assert stress_findings(case, half)[2].endswith("needs a longer time limit.")


def test_plans_that_are_compared_get_the_same_draws():
    result = stress(one_supplier(price=(8, 10, 12)), Options(rule="necessity"), alphas=[0, 1], draws=100)
    bold, careful = (level.trial.outcomes["cost"] for level in result.levels)
    assert bold.std() > 0
    assert bold / 100 == approx(careful / 140)


def test_it_says_when_no_level_is_enough_and_marks_those_without_a_plan():
    result = stress(
        one_supplier(capacity=112), Options(rule="jimenez", alpha=0), alphas=[0, 0.5, 1], draws=200
    )
    assert [level.status for level in result.levels] == ["optimal", "optimal", "infeasible"]
    assert (result.recommended_alpha, result.wanted_chance, result.status) == (None, 0.95, "optimal")
    for words in (
        "No level of caution tried makes you 95% sure",
        "Strict (necessity)",
        "no plan at caution 1.",
    ):
        assert words in result.findings[2]


def test_exact_figures_leave_caution_where_it_is():
    result = stress(two_plants(100), Options(alpha=0.8), chance=0.9, draws=10)
    assert result.recommended_alpha == 0.8
    assert "changes nothing" in result.findings[2]


def test_a_case_with_no_plan_is_explained():
    with pytest.raises(NoPlan) as refusal:
        stress(one_supplier(capacity=50))
    assert refusal.value.diagnosis.causes


def test_stopping_keeps_the_draws_that_were_made():
    stop, shown = Event(), []
    watch = Watch(lambda share, text: text.startswith("Tried") and stop.set(), shown.append, stop)
    result = stress(two_plants(), Options(workers=1), draws=50_000, chance=0.9, watch=watch)
    assert 0 < shown[0].trial.draws <= result.trial.draws == len(result.trial.share_met) < 50_000
    assert (result.status, {level.status for level in result.levels}) == ("feasible", {"unfinished"})
    assert result.recommended_alpha is None


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"draws": 0}, "whole number from 1"),
        ({"correlation": 1.5}, "correlation is 1.5"),
        ({"chance": 95}, "0.95 means 95%"),
        ({"alphas": [0.5, float("nan")]}, "α is nan"),
        ({"objective": "costs"}, "Did you mean cost"),
    ],
)
def test_a_bad_request_is_refused(arguments, words):
    with pytest.raises(InvalidInput, match=words):
        stress(two_plants(), **arguments)
