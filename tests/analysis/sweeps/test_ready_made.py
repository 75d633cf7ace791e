"""The papers' studies, as the Sensitivity page runs them, against figures from a separate implementation."""

import json
from itertools import pairwise, product

import numpy as np
import pytest
from pytest import approx

from engine import Options, solve, sweep
from engine.analysis.sweeps.designs import SweepRequest, lay_out
from engine.analysis.sweeps.ready_made import ready_study
from engine.models.registry import MODELS
from engine.planning.choices import choose
from engine.reports import sections_of
from tests.analysis.cases import sample
from tests.support.changes import multiplied
from tests.support.sheets import CASES, as_case, as_sheets

EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))


def run_study(name, gap=1e-4):
    study = ready_study(sample(name))
    return sweep(sample(name), options=Options(gap=gap, **study.options), **study.sweep)


def expected(name, rule, alpha):
    wanted = {"case": f"{name}.xlsx", "rule": rule, "alpha": alpha, "alpha_by_group": None}
    return next(entry for entry in EXPECTED if all(entry.get(key) == wanted[key] for key in wanted))


def columns(name, result, title):
    exhibits = (one for section in sections_of(sample(name), result) for one in section.exhibits)
    table = next(one for one in exhibits if hasattr(one, "columns") and one.title == title)
    return {column.heading: column.values for column in table.columns}


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_every_sample_has_a_study_that_the_engine_accepts(model):
    case = sample(model.sample.removesuffix(".xlsx"))
    study = ready_study(case)
    arguments = {"vary": [], "values": [], "grid": None, **study.sweep}
    assert len(lay_out(case, choose(case, Options(**study.options)), SweepRequest(**arguments)).setups) >= 5


def test_a_case_without_the_figures_that_a_study_moves_is_not_offered_it():
    sheets = multiplied(as_sheets(sample("engine-oil")), ["pollution_rate"], 0)
    assert ready_study(as_case(sheets)) is None


def test_soft_drinks_at_five_levels_of_caution():
    result = run_study("soft-drinks", gap=0)
    steps = {step.settings["alpha"]: step for step in result.steps}
    assert list(steps) == [0.55, 0.7, 0.8, 0.9, 1]
    cost = columns("soft-drinks", result, "Cost")
    for alpha in (0.55, 0.8, 1):
        known, step = expected("soft-drinks", "necessity", alpha), steps[alpha]
        for name, best in (("cost", min), ("impact", min), ("social", max)):
            values = [row[name] for row in known["payoff"].values()]
            assert step.payoff.best[name] == approx(best(values), rel=1e-6)
            assert step.payoff.worst[name] == approx({min: max, max: min}[best](values), rel=1e-3)
        assert step.objectives == approx(known["compromise"]["objectives"], rel=1e-3)
    assert cost["Chosen plan"] == [step.objectives["cost"] for step in result.steps]
    assert all(
        a < b < c for a, b, c in zip(cost["Best possible"], cost["Chosen plan"], cost["Worst"], strict=True)
    )
    assert all(before < after for before, after in pairwise(cost["Best possible"]))
    assert all(len(step.front) > 1 for step in result.steps)


def test_fresh_produce_over_its_weights():
    result = run_study("fresh-produce", gap=0)
    found = {tuple(step.settings.values()): tuple(step.objectives.values()) for step in result.steps}
    assert len(found) == 66
    known = {
        (0.8, 0.1, 0.1): (5_104_438, 94_025, 2545),
        (0.6, 0.2, 0.2): (4_508_503, 82_309, 1919),
        (0.4, 0.3, 0.3): (-416_171, 23_940, 223),
        (0, 0.5, 0.5): (-2_451_753, 0, 0),
    }
    for weights, objectives in known.items():
        assert found[weights] == approx(objectives, rel=1e-3, abs=1e-6)
    runs, place = columns("fresh-produce", result, "Runs (priorities)"), list(found).index((0.8, 0.1, 0.1))
    changes = [runs[f"Change in {name}"][place] for name in ("profit", "emissions", "workforce change")]
    richest = result.reference.objectives
    assert richest["profit"] == approx(5_142_036, rel=1e-6)
    assert changes == approx(
        [a / b - 1 for a, b in zip(known[0.8, 0.1, 0.1], richest.values(), strict=True)], rel=1e-3
    )


def test_engine_oil_in_27_runs():
    result = run_study("engine-oil")
    steps = {tuple(step.settings.values()): step for step in result.steps}
    assert [one.name for one in result.varied] == [
        "Offers.capacity",
        "Demand.demand",
        "Offers.pollution_rate",
    ]
    assert list(steps) == list(product([0.8, 1, 1.2], repeat=3))
    assert {step.status for step in result.steps} <= {"optimal", "infeasible"}
    for name, row in expected("engine-oil", "jimenez", 0.8)["payoff"].items():
        assert steps[1, 1, 1].payoff.best[name] == approx(row[name], rel=1e-4)

    # More capacity, or cleaner suppliers, can only lower the least possible cost.
    least = np.reshape(
        [step.payoff.best["cost"] if step.payoff else 1e12 for step in result.steps], (3, 3, 3)
    )
    assert np.all(least[1:] <= 1.0002 * least[:-1])
    assert np.all(least[..., :-1] <= 1.0002 * least[..., 1:])

    retyped = multiplied(multiplied(as_sheets(sample("engine-oil")), ["capacity"], 0.8), ["demand"], 1.2)
    assert least[0, 2, 1] == approx(
        solve(as_case(retyped), objective="cost").plan.objectives["cost"], rel=2e-4
    )
    costs = np.array([step.objectives["cost"] if step.objectives else np.nan for step in result.steps])
    changes = columns("engine-oil", result, "Runs (together)")["Change in cost"]
    assert changes == approx(costs / costs[13] - 1, abs=1e-5, nan_ok=True)
