"""Results from a separate implementation, and the figures that the source papers print."""

import json

import pytest
from pytest import approx

from engine import NoPlan, load_case, solve
from tests.support.judge import exact
from tests.support.sheets import CASES

EXPECTED = json.loads((CASES / "expected.json").read_text())


def label(entry):
    return f"{entry['case'].removesuffix('.xlsx')}-{entry['rule']}-{entry['alpha']}"


def options_for(entry, **more):
    return exact(
        rule=entry["rule"], alpha=entry["alpha"], alpha_by_group=entry.get("alpha_by_group", {}), **more
    )


@pytest.mark.parametrize("entry", [entry for entry in EXPECTED if "payoff" in entry], ids=label)
def test_payoff_table_and_compromise(entry):
    case, wanted = load_case(CASES / entry["case"]), entry.get("compromise")
    if wanted:
        controls = {name: wanted[name] for name in ("method", "weights", "gamma") if name in wanted}
        assert solve(case, options_for(entry, **controls)).score == approx(wanted["score"], abs=1e-3)
    for first, row in entry["payoff"].items():
        plan = solve(case, options_for(entry), objective=first).plan
        assert plan.status == "optimal"
        assert plan.objectives[first] == approx(row[first], rel=1e-6, abs=1e-6)
        assert plan.objectives == approx(row, rel=1e-3, abs=1e-3)


@pytest.mark.parametrize("entry", [entry for entry in EXPECTED if "payoff" not in entry], ids=label)
def test_cases_without_a_plan(entry):
    with pytest.raises(NoPlan):
        solve(load_case(CASES / entry["case"]), options_for(entry))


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


def test_the_published_scores_of_engine_oil():
    case = load_case(CASES / "engine-oil-unlimited.xlsx")
    cheapest, cleanest, busiest = (
        solve(case, exact(), objective=name).plan.objectives for name in ("cost", "pollution", "employment")
    )
    assert list(cheapest.values()) == [approx(1_319_290, abs=0.51), approx(4.44), approx(27.17)]
    assert (busiest["pollution"], busiest["employment"]) == approx((9.6, 58.96))
    assert cleanest["pollution"] == approx(3.78)


def test_the_social_score_that_the_soft_drinks_tables_allow():
    plan = solve(load_case(CASES / "soft-drinks.xlsx"), exact(), objective="social").plan
    assert plan.objectives["social"] == approx(799, abs=0.51)


def test_appliances_cost_more_as_co2_weighs_more():
    case = load_case(CASES / "appliances.xlsx")
    low, high = (
        solve(case, exact(method="weighted", weights={"cost": 1 - share, "co2": share})).plan.objectives
        for share in (0.2, 0.8)
    )
    assert high["cost"] > low["cost"] and high["co2"] < low["co2"]
