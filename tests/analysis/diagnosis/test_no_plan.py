"""Every case without a plan is explained, and the reference formulations agree that the advice works."""

from dataclasses import replace

import pytest
from pytest import approx

from engine import load_case, solve
from engine.analysis.diagnosis.run import apply_causes
from engine.models.registry import MODELS
from tests.support import changes
from tests.support.judge import REFERENCES, exact, random_problem
from tests.support.mending import checked_diagnosis, diagnosis_of, has_plan
from tests.support.sheets import CASES, as_case, as_sheets

OPTIONS = exact(rule="jimenez", alpha=0.8)


def generated(name, **settings):
    sheets = as_sheets(MODELS[name].generate(2 if name == "perishable" else 1, 0))
    # Without a required cover, shipping nothing is always a plan.
    sheets["Settings"] |= ({"min_cover": 1} if name == "perishable" else {}) | settings
    return sheets


def places(diagnosis):
    return [f"{cause.sheet}!{cause.cell}" for cause in diagnosis.causes]


def test_the_printed_engine_oil_case_names_two_budgets_and_nothing_else():
    case = load_case(CASES / "engine-oil-printed.xlsx")
    diagnosis = diagnosis_of(case, OPTIONS)
    assert places(diagnosis) == ["Budgets!C4", "Budgets!C5"]
    assert (diagnosis.findings, diagnosis.verified) == ((), True)
    for cause, present in zip(diagnosis.causes, ("100,000", "110,000"), strict=True):
        assert all(part in cause.message for part in ("Town B", present, f"{cause.suggested:,.0f}"))
    mended = apply_causes(case, diagnosis.causes)
    assert solve(mended, OPTIONS, objective="cost").plan.status == "optimal"
    for cause in diagnosis.causes:
        assert not has_plan(mended.with_entry(*cause.entry, [0.99 * cause.suggested] * 4), OPTIONS)


def test_a_slump_in_demand_suggests_that_repairs_be_optional():
    case = load_case(CASES / "appliances-slump.xlsx").with_entry("Settings", "must_repair", 0, "yes")
    [cause] = diagnosis_of(case, OPTIONS).causes
    assert (cause.entry[1], cause.suggested) == ("must_repair", "no")
    assert "must be repaired and sold" in cause.message


@pytest.mark.parametrize(
    ("name", "column", "factor", "blamed"),
    [
        ("supplier-selection", "Offers.capacity", 0.1, "Offers.capacity"),
        ("supplier-selection", "Offers.capacity", 0, "Offers.capacity"),
        ("supplier-selection", "Budgets.budget", 0.1, "Budgets.budget"),
        ("supplier-selection", "Settings.max_pollution_rate", 0.1, "Settings.max_pollution_rate"),
        ("supplier-selection", "Settings.max_suppliers", 0, "Settings.max_suppliers"),
        ("perishable", "Vehicles.fleet", 0, "Settings.min_cover"),
        ("perishable", "Vehicles.capacity", 0.1, "Settings.min_cover"),
        ("recycling-network", "Plants.capacity", 0.1, "Plants.capacity"),
        ("recycling-network", "Collection.capacity", 0, "Collection.capacity"),
        ("recycling-network", "Recyclers.capacity", 0.1, "Recyclers.capacity"),
        ("repair-network", "Distribution.volume", 0.1, "Distribution.volume"),
        ("scenario-network", "Capacity.capacity", 0.05, "Capacity.capacity"),
    ],
)
def test_a_limit_that_is_too_tight(name, column, factor, blamed):
    diagnosis = checked_diagnosis(changes.multiplied(generated(name), [column], factor), OPTIONS)
    assert blamed in {".".join(cause.entry[:2]) for cause in diagnosis.causes}
    if column.endswith(("capacity", "volume", "fleet")):
        assert "in all, against" in diagnosis.findings[0]


@pytest.mark.parametrize(
    ("name", "column", "missing", "words"),
    [
        ("supplier-selection", "customer", "Customer 2", "Customer 2 has no lane"),
        ("recycling-network", "to", "Zone 1", "No lane runs from a plant to Zone 1"),
        ("recycling-network", "from", "Zone 1", "No lane takes the returns of Zone 1"),
        ("recycling-network", "from", "Centre", "no lane to a recycler of glass or plastic"),
        ("repair-network", "to", "Zone 1", "No lane brings Product 1 from a distribution centre to Zone 1"),
        ("repair-network", "from", "Factory", "No lane brings Product 1 from the factory"),
        ("repair-network", "from", "Zone 1", "No lane takes returned Product 1 from Zone 1"),
        ("repair-network", "to", "Recycling", "from Collection 1 to a recycling centre"),
        ("repair-network", "to", "Buyer", "from Recycling 1 to a buyer"),
        ("repair-network", "to", "Repair", "a lane to or from a repair centre is missing"),
        ("scenario-network", "to", "Dealer 1", "no lane brings Car 1 to Dealer 1"),
        ("scenario-network", "from", "Mill", "no lane brings Material 1 to Part maker 1"),
        ("scenario-network", "to", "Yard", "no lane takes its scrap from Depot 1"),
    ],
)
def test_a_missing_lane(name, column, missing, words):
    sheets = as_sheets(MODELS[name].generate(2, 0)) if name == "supplier-selection" else generated(name)
    sheets["Lanes"] = [lane for lane in sheets["Lanes"] if not lane[column].startswith(missing)]
    for cause in checked_diagnosis(sheets, OPTIONS).causes:
        assert words in cause.message


def test_a_vehicle_without_a_route():
    sheets = generated("perishable")
    sheets["Vehicles"].append(sheets["Vehicles"][0] | {"vehicle": "Van"})
    sheets["Vehicles"][0]["fleet"] = 1
    assert "Transport allows no route for Van." in checked_diagnosis(sheets, OPTIONS).findings


def test_one_more_vehicle_is_suggested_where_that_is_the_smaller_change():
    sheets = generated("perishable", initial_stock=0)
    sheets["Demand"] = [{"period": "May", "demand": 1000}]
    sheets["Vehicles"][0] |= {"capacity": 100, "fleet": 10}
    [cause] = checked_diagnosis(sheets, OPTIONS).causes
    assert (cause.entry[:2], cause.suggested) == (("Vehicles", "fleet"), 11)


@pytest.mark.parametrize(
    ("name", "sheet"),
    [
        ("supplier-selection", "Suppliers"),
        ("recycling-network", "Plants"),
        ("repair-network", "Collection"),
        ("scenario-network", "Sites"),
    ],
)
def test_sites_that_are_all_kept_closed(name, sheet):
    sheets = generated(name)
    sheets[sheet] = [row | {"status": "closed"} for row in sheets[sheet]]
    for cause in checked_diagnosis(sheets, OPTIONS).causes:
        assert (cause.sheet, cause.suggested) == (sheet, "candidate")
        assert "is kept closed, but it is needed" in cause.message


@pytest.mark.parametrize("name", REFERENCES)
def test_an_impossible_cap(name):
    sheets, goal = generated(name), MODELS[name].objectives[0]
    best = solve(as_case(sheets), OPTIONS, objective=goal.name).plan.objectives[goal.name]
    cap = best + abs(best) * (0.1 if goal.maximise else -0.1)
    diagnosis = checked_diagnosis(sheets, replace(OPTIONS, caps={goal.name: cap}))
    [cause] = diagnosis.causes
    assert (cause.cap, cause.suggested) == (goal.name, approx(best, rel=1e-4))


def test_a_tight_limit_and_an_impossible_cap_are_reported_together():
    sheets = changes.multiplied(generated("recycling-network"), ["Plants.capacity"], 0.1)
    *cells, cap = checked_diagnosis(sheets, replace(OPTIONS, caps={"impact": 1})).causes
    assert ({cause.sheet for cause in cells}, cap.cap) == ({"Plants"}, "impact")


@pytest.mark.parametrize(("capacity", "highest"), [(113.7, 0.68), (100, 0), (99, None)])
def test_the_highest_alpha_that_has_a_plan(capacity, highest):
    sheets = {
        "Settings": {"model": "recycling-network"},
        "Plants": [{"plant": "Works", "fixed_cost": 1, "capacity": capacity}],
        "Customers": [{"customer": "Town", "demand": (90, 100, 120)}],
        "Lanes": [{"from": "Works", "to": "Town", "cost": 1}],
    }
    diagnosis = checked_diagnosis(sheets, exact(rule="necessity", alpha=0.9))
    assert diagnosis.highest_feasible_alpha == highest
    assert [cause.suggested for cause in diagnosis.causes] == [118]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", REFERENCES)
def test_random_cases_without_a_plan(name, seed):
    while has_plan(*(problem := random_problem(name, seed))[1:]):
        seed += 100_000
    sheets, case, options = problem
    if (alpha := checked_diagnosis(sheets, options).highest_feasible_alpha) is not None:
        assert has_plan(case, replace(options, alpha=alpha, alpha_by_group={}))
        assert alpha == 1 or not has_plan(case, replace(options, alpha=alpha + 0.01, alpha_by_group={}))
