"""Writing the same case in another way changes no answer."""

from dataclasses import replace

import pytest
from pytest import approx

from engine import load_case, solve
from engine.fuzzy.defuzzify import RULES
from engine.models.registry import MODELS
from tests.support import changes
from tests.support.judge import PAPERS, exact, solvable_problem
from tests.support.sheets import ROOT, as_case, as_sheets

# Rials for euros, millions of euros, grams for tonnes, and millions of units.
SCALES = [(1e6, 1), (1e-6, 1), (1, 1e6), (1, 1e-6), (1e6, 1e3)]


def answer(sheets, options, money=1):
    """The payoff table and the score, with money in its first unit."""
    solution = solve(as_case(sheets), options)
    figures = {
        (first, name): value / money if name in ("cost", "profit") else value
        for first, row in solution.payoff.rows.items()
        for name, value in row.items()
    }
    assert solution.plan.status == "optimal"
    return figures | {"score": solution.score}


def same(figures):
    """Each row's own objective is exact; the rest follow from holding it to within rounding."""
    return {
        key: approx(value, rel=1e-6, abs=1e-6) if key[0] == key[1] else approx(value, rel=1e-3, abs=1e-3)
        for key, value in figures.items()
    }


def check_order_and_names(sheets, options, seed):
    wanted = same(answer(sheets, options))
    assert answer(changes.shuffled(sheets, seed), options) == wanted
    assert answer(changes.renamed(sheets, seed), options) == wanted


@pytest.mark.parametrize("name", PAPERS)
def test_shuffling_or_renaming_a_generated_case(name):
    check_order_and_names(as_sheets(MODELS[name].generate(2, 5)), exact(), 0)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", PAPERS)
def test_shuffling_or_renaming_a_random_case(name, seed):
    check_order_and_names(*solvable_problem(name, seed), seed)


@pytest.mark.parametrize("name", PAPERS)
def test_units_of_money_and_quantity(name):
    sheets, options = solvable_problem(name, 0)
    wanted = same(answer(sheets, options))
    for money, goods in SCALES:
        scaled = changes.in_other_units(changes.in_other_money(sheets, money), goods)
        assert answer(scaled, options, money) == wanted, f"money times {money}, goods times {goods}"


@pytest.mark.parametrize("name", PAPERS)
def test_a_sample_in_rials_and_grams_gets_the_same_plan(name):
    case, first = load_case(ROOT / "sample_data" / MODELS[name].sample), MODELS[name].objective_names[0]
    scaled = as_case(changes.in_other_units(changes.in_other_money(as_sheets(case), 1e6), 1e3))
    plain, other = (solve(each, exact(), objective=first).plan for each in (case, scaled))
    assert other.objectives[first] == approx(1e6 * plain.objectives[first], rel=1e-6)
    assert MODELS[name].choices_made(scaled, other.columns) == MODELS[name].choices_made(case, plain.columns)


@pytest.mark.parametrize("name", PAPERS)
def test_triangles_of_zero_width_give_the_crisp_answer_under_every_rule_and_alpha(name):
    sheets, options = as_sheets(MODELS[name].generate(1, 3)), exact(method="weighted")
    first = MODELS[name].objective_names[0]
    crisp = solve(as_case(changes.likely_values(sheets, 1)), options, objective=first).plan.objectives
    assert crisp != approx(solve(as_case(sheets), options, objective=first).plan.objectives)
    triangles = as_case(changes.likely_values(sheets, 3))
    for rule in RULES:
        for alpha in (0, 0.3, 0.5, 0.8, 1):
            plan = solve(triangles, replace(options, rule=rule, alpha=alpha), objective=first).plan
            assert plan.objectives == approx(crisp, rel=1e-9)
