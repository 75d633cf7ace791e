"""The figures that the source paper prints, or that follow from its data."""

import pytest
from pytest import approx

from engine import load_case, solve
from tests.support.judge import exact
from tests.support.sheets import CASES


@pytest.mark.parametrize(
    ("weights", "objectives", "vehicles"),
    [
        ((0.8, 0.1, 0.1), (5_104_438, 94_025, 2_545), [[3, 0, 10], [2, 0, 8], [2, 1, 0]]),
        ((0.7, 0.3, 0), (5_103_313, 93_649), [[3, 0, 10], [9, 0, 5], [1, 0, 1]]),
        ((0.6, 0.2, 0.2), (4_508_503, 82_309, 1_919), [[4, 0, 7], [4, 0, 7], [4, 0, 0]]),
        ((0.4, 0.3, 0.3), (-416_171, 23_940, 223), [[2, 0, 1]] * 3),
        ((1, 1, 1), (-2_451_753, 0, 0), [[0, 0, 0]] * 3),
    ],
)
def test_fresh_produce_plans_by_weights(weights, objectives, vehicles):
    case = load_case(CASES / "fresh-produce.xlsx")
    named = dict(zip(("profit", "emissions", "workforce_change"), weights, strict=True))
    plan = solve(case, exact(rule="jimenez", alpha=1, method="weighted", weights=named)).plan
    assert list(plan.objectives.values())[: len(objectives)] == approx(objectives, abs=0.51)
    shipments = plan.tables["shipments"]
    assert all("forest" in route.casefold() for route in shipments["route"])
    sent = shipments.groupby(["period", "vehicle"])["vehicles"].sum()
    types = case["Vehicles"].text["vehicle"]
    assert [[sent.get((t, v), 0) for v in types] for t in case["Demand"].text["period"]] == vehicles


@pytest.mark.parametrize(
    ("name", "route"), [("fresh-produce", "forest"), ("fresh-produce-mild-desert", "desert")]
)
def test_the_desert_pays_only_if_it_spoils_no_more_than_the_forest(name, route):
    plan = solve(load_case(CASES / f"{name}.xlsx"), exact(rule="jimenez", alpha=1), objective="profit").plan
    assert all(route in used.casefold() for used in plan.tables["shipments"]["route"])


def test_the_best_profit_with_and_without_a_mild_desert():
    cases = (load_case(CASES / f"fresh-produce{name}.xlsx") for name in ("", "-mild-desert"))
    best = [solve(case, exact(rule="jimenez", alpha=1), objective="profit").plan for case in cases]
    assert [plan.objectives["profit"] for plan in best] == approx([5_142_036, 5_144_361], rel=1e-6)
