"""Every goal against the number of open sites, against every design of each size."""

import numpy as np
import pytest
from pytest import approx

from engine import InvalidInput, Options, solve, sweep
from engine.analysis.phrases import sites
from engine.analysis.sweeps.site_counts import levels_of
from engine.models.registry import model_of
from engine.planning.scores import score_of
from tests.analysis.cases import one_lorry, sample
from tests.support.five_plants import best_of, best_score, designs, five_plants


def of_size(step):
    return [design for design in designs() if len(design) == step.settings["open"]]


def test_the_least_cost_for_each_number():
    result = sweep(five_plants(), "sites", objective="cost")
    assert [step.status for step in result.steps] == ["infeasible", *["optimal"] * 4]
    costs = [best_of(of_size(step), np.array([1.0, 0, 0]))[0] for step in result.steps[1:]]
    assert [step.objectives["cost"] for step in result.steps[1:]] == approx(costs)
    assert f"the best number is {2 + np.argmin(costs)} plants" in result.findings[0]
    assert "There is no plan with 1 plant." in result.findings[0]


def test_each_number_is_balanced_on_the_plans_own_scale():
    case, usual = five_plants(), solve(five_plants())
    for step in sweep(case, "sites", vary=["Plants"], values=[2, 3, 4]).steps:
        score = score_of(model_of(case), usual.choices, usual.payoff, step.objectives)
        assert score == approx(best_score(of_size(step), usual.payoff), abs=1e-4)


def test_statuses_and_pins_bound_the_numbers():
    case = five_plants(Lyon="open", Yazd="closed")
    result = sweep(case, "sites", Options(pins={"Tabriz": True}), objective="cost")
    assert [step.settings["open"] for step in result.steps] == [2, 3, 4]


def test_suppliers_are_counted_by_their_orders():
    steps = sweep(sample("engine-oil-unlimited"), "sites", objective="cost").steps
    assert [len(step.chosen["supplier"]) for step in steps if step.objectives][-2:] == [2, 3]


def test_only_levels_that_open_and_close_are_counted():
    assert "disposal" not in levels_of(sample("cars"))
    assert set(levels_of(sample("soft-drinks"))) == {"plant", "collection centre"}
    with pytest.raises(InvalidInput, match="none to count"):
        sweep(one_lorry(), "sites")
    with pytest.raises(InvalidInput, match="Did you mean plant"):
        sweep(five_plants(), "sites", vary=["plnt"])
    with pytest.raises(InvalidInput, match="numbers of sites"):
        sweep(five_plants(), "sites", values=[2.5])


def test_any_level_reads_as_a_noun():
    levels = ("depot", "factory", "distribution", "DC")
    assert [sites(2, level) for level in levels] == [
        "2 depots",
        "2 factories",
        "2 distribution sites",
        "2 DCs",
    ]
