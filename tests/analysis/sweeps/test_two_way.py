"""Two things at once, and the spread of an estimate, against solving each cell by itself."""

import pytest
from pytest import approx

from engine import InvalidInput, Options, solve, sweep
from engine.exhibits import Heatmap
from engine.reports import sections_of
from tests.analysis.cases import one_supplier, two_plants


def test_caution_against_weights_is_the_usual_pair():
    case = two_plants()
    result = sweep(case, "pair", Options(weights={"impact": 3, "social": 1}), values=[0, 1], grid=3)
    assert [tuple(step.settings.values()) for step in result.steps] == [
        (alpha, weight) for alpha in (0, 1) for weight in (0, 0.5, 1)
    ]
    for step in result.steps:
        alpha, weight = step.settings["alpha"], step.settings["weight_cost"]
        weights = {"cost": weight, "impact": 0.75 * (1 - weight), "social": 0.25 * (1 - weight)}
        assert step.objectives == approx(solve(case, Options(alpha=alpha, weights=weights)).plan.objectives)
    chart = sections_of(case, result)[1].exhibits[0]
    assert isinstance(chart, Heatmap)
    assert (chart.rows, chart.columns) == (["caution 0", "caution 1"], ["0%", "50%", "100%"])
    assert chart.values[1, 2] == approx(result.steps[5].objectives["cost"])


def test_weights_against_a_figure_marks_the_cells_without_a_plan():
    result = sweep(two_plants(100), "pair", vary=["weights", "demand"], values=[1.5, 4], grid=2)
    costs = {
        tuple(step.settings.values()): step.objectives and step.objectives["cost"] for step in result.steps
    }
    assert [costs[1, factor] for factor in (1, 1.5, 4)] == [approx(300), approx(800), None]


def test_a_spread_moves_the_ends_of_an_estimate_and_leaves_its_likely_value():
    # At full caution the strict rule plans for the high end: 100 + 40 × the factor, at 10 each.
    options = Options(rule="necessity", alpha=1)
    result = sweep(one_supplier(), "parameter", options, vary=["demand"], spread=True, objective="cost")
    assert [step.objectives["cost"] for step in result.steps] == approx([1000, 1200, 1400, 1600, 1800])
    assert result.varied[0].label == "Spread of demand"
    both = sweep(one_supplier(), "pair", options, values=[0, 2], spread=True, objective="cost")
    for step in both.steps:
        alpha, factor = step.settings["alpha"], step.settings["Demand.demand"]
        assert step.objectives["cost"] == approx(1000 + 400 * alpha * factor)


@pytest.mark.parametrize(
    ("kind", "arguments", "words"),
    [
        ("pair", {"vary": ["alpha", "gamma", "demand"]}, "two things"),
        ("pair", {"vary": ["weights", "weight_impact"]}, "one weight"),
        ("pair", {"vary": ["alpha", "weight_cots"]}, "Did you mean weight_cost"),
        ("pair", {"vary": ["alpha", "weights"], "objective": "cost"}, "no part"),
        ("pair", {"vary": ["alpha", "weights"], "spread": True}, "belongs to a figure"),
        ("parameter", {"vary": ["capacity"], "spread": True}, "that has a spread"),
        ("alpha", {"spread": True}, "A spread is for"),
    ],
)
def test_a_bad_request_is_refused(kind, arguments, words):
    with pytest.raises(InvalidInput, match=words):
        sweep(two_plants(), kind, **arguments)
