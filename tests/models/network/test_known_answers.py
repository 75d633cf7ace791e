"""Answers that the engine had no hand in: expected results, published optima and a plain formulation."""

import json

import pytest
from pytest import approx

from engine import InvalidInput, NoPlan, load_case, solve
from engine.core.locations import sample_path
from engine.models.network.from_recycling import as_network
from engine.models.network.opening_questions import QUESTIONS
from tests.models.network.cases import NETWORKS, best, case_of
from tests.models.network.random_cases import invent
from tests.models.network.reference import Reference
from tests.support.judge import exact, random_problem
from tests.support.sheets import Dice, Reading, public

EXPECTED = {entry["case"]: entry for entry in json.loads((NETWORKS / "expected.json").read_text())}
PUBLISHED = (
    *("plants", "depots-1", "depots-2", "netflow", "phones", "lot-size"),
    *("masks", "masks-minimum", "masks-multiples", "holmberg-p1", "holmberg-p25"),
    pytest.param("holmberg-p56", marks=pytest.mark.slow),
)


def close(expected, share):
    """The expected figures are rounded to four decimals."""
    return approx(expected, abs=share * max(1, abs(expected)) + 1e-4)


@pytest.mark.parametrize("name", EXPECTED)
def test_the_expected_results(name):
    """The six cases that tell a story are read from the samples, which so are shown to be the same."""
    entry, wish = EXPECTED[name], EXPECTED[name].get("compromise", {})
    case = load_case(sample_path(name) if name.removesuffix(".xlsx") in QUESTIONS else NETWORKS / name)
    balance = {key: wish.get(key) for key in ("method", "gamma", "weights")}
    solution = solve(case, exact(rule=entry["rule"], alpha=entry["alpha"], **balance))
    assert solution.plan.status == "optimal"
    for first, row in entry["payoff"].items():
        assert solution.payoff.rows[first] == {
            goal: close(value, 1e-6 if goal == first else 1e-3) for goal, value in row.items()
        }
    if wish:
        assert solution.score == approx(wish["score"], abs=1e-3)
    if "today" in entry:
        assert solution.today.plan.objectives == {
            goal: close(value, 1e-3) for goal, value in entry["today"].items()
        }
    assert solution.plan.columns["flows"]["quantity"].min() > 1e-3


@pytest.mark.parametrize("name", PUBLISHED)
def test_published_optima(name):
    optima = {
        entry["case"]: entry["best"] for entry in json.loads(public("real", "expected.json").read_text())
    }
    plan = best(load_case(public("real", f"{name}.xlsx")))
    assert (plan.status, plan.objectives["cost"]) == ("optimal", approx(optima[f"{name}.xlsx"], rel=1e-8))


@pytest.mark.parametrize(
    "seed", [*range(24), *(pytest.param(n, marks=pytest.mark.slow) for n in range(24, 300))]
)
def test_random_cases_agree_with_the_plain_formulation(seed):
    dice = Dice(f"network {seed}")
    sheets = invent(dice)
    options = exact(rule=dice.choice(["jimenez", "necessity"]), alpha=dice.choice([0, 0.5, 0.8, 1]))
    reference = Reference(sheets, Reading(options.rule, options.alpha))
    try:
        case = case_of(sheets)
    except InvalidInput as refusal:
        goal = str(refusal).partition("The goal ")[2].partition(" has no bound")[0]
        tighter = Reference(sheets, reference.read, big=1500)
        least = tighter.least(tighter.loss(goal))
        assert least is None or reference.least(reference.loss(goal)) < least - 1e-3
        return
    for goal, sign in reference.signs.items():
        if (least := reference.least(reference.loss(goal))) is None:
            with pytest.raises(NoPlan) as refusal:
                solve(case, options, objective=goal)
            assert refusal.value.diagnosis.causes
            return
        assert solve(case, options, objective=goal).plan.objectives[goal] == approx(
            sign * least, rel=2e-6, abs=2e-6
        )


def payoff_or_none(case, options):
    try:
        return solve(case, options).payoff.rows
    except NoPlan:
        return None


@pytest.mark.parametrize("seed", [None, *range(8)])
def test_a_recycling_case_keeps_its_payoff_table_as_a_network(seed):
    case = (
        load_case(sample_path("soft-drinks.xlsx"))
        if seed is None
        else random_problem("recycling-network", seed)[1]
    )
    rows, converted = (payoff_or_none(one, exact()) for one in (case, as_network(case)))
    assert converted == (
        rows and {first: approx(dict(row), rel=1e-5, abs=1e-5) for first, row in rows.items()}
    )
