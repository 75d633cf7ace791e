"""The plan nearest to targets, against every design tried in turn."""

import json

import numpy as np
import pytest
from pytest import approx

from engine import InvalidInput, Options, pareto, solve
from engine.analysis.targets import target_results
from engine.cli import main
from engine.reports import sections_of
from tests.analysis.cases import sample, two_plants
from tests.support.five_plants import GOALS, SIGNS, best_of, designs, five_plants, scale_of
from tests.support.sheets import CASES


@pytest.mark.parametrize(
    "targets",
    [
        {"cost": 1500, "impact": 400, "social": 60},
        {"cost": 1300, "impact": 200},
        {"social": 70},
        {"cost": 2200, "impact": 700, "social": 30},
        {"cost": 0, "impact": 0, "social": 500},
    ],
)
def test_the_plan_minimises_wierzbickis_function(targets):
    solution = solve(five_plants(), Options(targets=targets))
    _, width = scale_of(solution.payoff)
    aims = SIGNS * [{**solution.payoff.worst, **targets}[name] for name in GOALS]
    # The function times a million, so that its small term is above the solver's tolerance.
    _, expected = best_of(designs(), 1 / width, aims, width, 1e6)
    assert [solution.plan.objectives[name] for name in GOALS] == approx(expected, rel=1e-4)
    assert solution.plan.status == "optimal"
    assert solution.plan.gap <= 1e-4


def test_each_target_is_met_or_missed_by_so_much():
    case = five_plants()
    solution = solve(case, Options(targets={"cost": 9000, "social": 500}))
    cost, social = target_results(case, solution).values()
    assert cost.met and cost.missed_by == 0
    assert not social.met and social.missed_by == approx(500 - 88)
    text = sections_of(case, solution)[0].exhibits[0].text
    assert "meets your target for cost" in text
    assert "misses the target for social benefit (500 points) by 412 points" in text


def test_a_goal_without_a_range_is_held_whatever_its_target():
    solution = solve(two_plants(100), Options(targets={"social": 50, "impact": 100}))
    assert solution.plan.objectives == approx({"cost": 700, "impact": 100, "social": 0})


def test_a_miss_of_a_whole_range_still_has_its_gap():
    payoff = solve(sample("cars")).payoff
    plan = solve(
        sample("cars"), Options(targets={name: payoff.best[name] for name in ("cost", "service")})
    ).plan
    assert plan.status == "optimal" and plan.gap <= 1e-4


def test_a_cap_comes_before_a_target():
    plan = solve(five_plants(), Options(targets={"social": 88}, caps={"cost": 1500})).plan
    assert plan.objectives["cost"] <= 1500 + 1e-6


def test_a_front_recommends_the_plan_for_the_targets():
    options = Options(targets={"cost": 1500, "impact": 400})
    front = pareto(five_plants(), options, grid=3)
    assert front.points[front.recommended].objectives == approx(solve(five_plants(), options).plan.objectives)


@pytest.mark.parametrize("targets", [{"cots": 1}, {"cost": np.nan}])
def test_a_bad_target_is_refused(targets):
    with pytest.raises(InvalidInput, match="cost"):
        solve(five_plants(), Options(targets=targets))


def test_on_the_command_line(capsys):
    words = ["solve", str(CASES / "soft-drinks.xlsx"), "--json", "--targets", "cost=159000,impact=48700"]
    assert main(words) == 0
    answer = json.loads(capsys.readouterr().out)
    assert set(answer["targets"]) == {"cost", "impact"}
    for name, own in answer["targets"].items():
        assert own["met"] == (answer["objectives"][name] <= own["target"])
    assert main([*words, "--weights", "cost=1"]) == 2
