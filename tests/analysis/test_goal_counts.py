"""A planner's own network has from one to five goals, and every study follows."""

import json
from functools import cache

import pytest
from pytest import approx

from engine import InvalidInput, NoPlan, Options, solve, stress, sweep
from engine.analysis.sweeps.designs import KINDS
from engine.analysis.sweeps.parameters import parameters_of
from engine.charts.compose import compose
from engine.charts.palette import LIGHT
from engine.cli import main
from engine.exhibits import Chart
from engine.reports import sections_of
from engine.workbook.writing.writer import write_case
from tests.support.sheets import table
from tests.support.three_depots import GOALS, three_depots


@cache
def with_goals(count):
    return three_depots(count, Rules=table("rule measure from at_most", ("Two depots", "open", "depot", 2)))


@pytest.mark.parametrize("count", [1, 5])
@pytest.mark.parametrize("kind", [*KINDS, "stress"])
def test_every_study_runs_and_can_be_shown(count, kind):
    case = with_goals(count)
    arguments = {
        "alpha": {"values": [0, 1], "grid": 2},
        "weights": {"grid": 2},
        "parameter": {"values": [1.1]},
        "tornado": {"vary": ["demand", "fixed_cost"]},
        "factorial": {"vary": ["demand"]},
        "pair": {"values": [0.9], "grid": 2},
    }
    if kind == "stress":
        result = stress(case, draws=20, alphas=[0, 1])
        assert list(result.trial.means) == list(GOALS[:count])
    else:
        result = sweep(case, kind, **arguments.get(kind, {}))
        assert {tuple(step.objectives) for step in result.steps if step.objectives} == {GOALS[:count]}
    assert result.status == "optimal" and result.findings
    charts = [one for part in sections_of(case, result) for one in part.exhibits if isinstance(one, Chart)]
    assert all(compose(chart, LIGHT).layers for chart in charts)


def test_one_goal_gets_its_best_plan_in_the_usual_shape(tmp_path, capsys):
    path = tmp_path / "one.xlsx"
    path.write_bytes(write_case(with_goals(1)))
    assert main(["solve", str(path), "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    least = solve(with_goals(5), objective="cost").plan.objectives["cost"]
    assert answer["objectives"] == answer["payoff"]["cost"] == approx({"cost": least})
    assert (answer["score"], answer["satisfaction"]) == (1, {"cost": 1})
    assert main(["solve", str(path), "--json", "--targets", f"cost={least - 10}"]) == 0
    assert json.loads(capsys.readouterr().out)["targets"]["cost"]["missed_by"] == approx(10)


def test_a_cap_that_the_only_goal_cannot_keep_has_its_cause():
    with pytest.raises(NoPlan) as refusal:
        solve(with_goals(1), Options(caps={"cost": 1}))
    assert [cause.cap for cause in refusal.value.diagnosis.causes] == ["cost"]


def test_a_grid_of_five_weights_is_counted_before_it_is_built():
    with pytest.raises(InvalidInput, match="316,251 runs"):
        sweep(with_goals(5), "weights", grid=51)


def test_the_columns_of_a_planners_own_goal_can_be_swept():
    case = with_goals(2)
    labels = {one.name: one.label for one in parameters_of(case)}
    assert labels["Lanes.co2_per_km"] == "CO₂ per km"
    assert not {"Sites.max_sizes", "Settings.risk_level"} & set(labels)
    given, doubled = sweep(case, "parameter", vary=["co2_per_km"], values=[2], objective="co2").steps
    assert doubled.objectives["co2"] == approx(2 * given.objectives["co2"])
