"""A floor on the share of demand that is sold."""

from pytest import approx

from engine import load_case, solve
from engine.models.registry import MODELS, model_of
from tests.support.judge import exact
from tests.support.mending import checked_diagnosis
from tests.support.sheets import CASES, as_sheets


def test_the_cleanest_plan_offers_the_floor_and_then_keeps_just_to_it():
    case = load_case(CASES / "fresh-produce.xlsx")
    idle = solve(case, exact(alpha=1), objective="emissions")
    notices = model_of(case).summary(case, idle.choices.caution, idle.plan).notices
    assert any("min_service" in notice.text for notice in notices)
    served = solve(
        case.with_entry("Settings", "min_service", 0, [0.6] * 4), exact(alpha=1), objective="emissions"
    )
    periods = served.plan.columns["periods"]
    assert periods["sales"].sum() == approx(0.6 * periods["demand"].sum(), rel=1e-5)


def test_a_floor_beyond_the_fleet_is_explained():
    sheets = as_sheets(MODELS["perishable"].generate(2, 0))
    sheets["Settings"]["min_service"] = 0.95
    sheets["Vehicles"][0]["fleet"] = 1
    diagnosis = checked_diagnosis(sheets, exact(rule="jimenez", alpha=0.5))
    assert {cause.entry[1] for cause in diagnosis.causes} <= {"min_service", "fleet"}
    assert "against required sales" in diagnosis.findings[0]
