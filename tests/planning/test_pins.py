"""What-ifs that force something in or out, against the same thing said in the workbook."""

import json
from dataclasses import replace

import pytest
from pytest import approx

from engine import InvalidInput, NoPlan, Options, pareto, solve, stress, sweep
from engine.cli import main
from engine.core.errors import AuditFailed
from engine.models.registry import model_of
from engine.planning.choices import choose, options_that_fit
from engine.planning.pins import pinned_case
from engine.reports import report_bytes, sections_of
from engine.runs.storage.codec import pack, unpack
from tests.analysis.cases import sample, two_plants
from tests.support.five_plants import best_score, designs, five_plants
from tests.support.sheets import CASES, as_case, as_sheets


def used(case, plan):
    made = model_of(case).choices_made(case, plan.columns)
    return {name for names in made.values() for name, is_in in names.items() if is_in}


@pytest.mark.parametrize(
    ("name", "sheet", "site", "is_in"),
    [
        ("soft-drinks", "Collection", "Firuzabad collection", False),
        ("soft-drinks", "Collection", "Abadeh collection", True),
        ("appliances", "Distribution", "Depot 2", False),
        ("appliances", "Repair", "Repair 1", True),
        ("cars", "Sites", "Plant 1", True),
        ("engine-oil-unlimited", "Suppliers", "Works B", False),
    ],
)
def test_a_pin_is_the_same_status_in_the_workbook(name, sheet, site, is_in):
    case, sheets = sample(name), as_sheets(sample(name))
    for row in sheets[sheet]:
        if site in row.values():
            row["status"] = "open" if is_in else "closed"
    pinned = solve(case, Options(pins={site: is_in}), objective="cost")
    typed = solve(as_case(sheets), objective="cost")
    assert pinned.plan.objectives["cost"] == approx(typed.plan.objectives["cost"], rel=1e-4)
    assert (site in used(case, pinned.plan)) == is_in
    assert pinned.unpinned.objectives == approx(solve(case, objective="cost").plan.objectives)


@pytest.mark.parametrize(
    ("name", "goal", "left_out", "sheets"),
    [
        ("fresh-produce", "profit", "Forest", ("Routes", "Transport")),
        ("fresh-produce", "profit", "Large", ("Vehicles", "Transport")),
        ("appliances", "cost", "diesel truck", ("Lanes",)),
        ("appliances", "cost", "Supplier 3", ("Suppliers", "Lanes", "Locations")),
    ],
)
def test_leaving_out_what_has_no_status_is_deleting_its_rows(name, goal, left_out, sheets):
    case, rows = sample(name), as_sheets(sample(name))
    rows |= {sheet: [row for row in rows[sheet] if left_out not in row.values()] for sheet in sheets}
    pinned = solve(case, Options(pins={left_out: False}), objective=goal)
    deleted = solve(as_case(rows), objective=goal).plan.objectives[goal]
    assert pinned.plan.objectives[goal] == approx(deleted, rel=1e-4)
    assert pinned.unpinned.objectives[goal] != approx(deleted, rel=1e-4)


def test_a_route_that_is_forced_in_is_driven():
    plan = solve(sample("fresh-produce"), Options(pins={"desert": True}), objective="profit").plan
    assert "Desert" in set(plan.columns["shipments"]["route"])


@pytest.mark.parametrize("pins", [{"Lyon": False}, {"Porto": True, "Ahvaz": True}, {"Tabriz": False}])
def test_the_best_pinned_plan_is_weighed_on_the_payoff_table_without_pins(pins):
    usual, pinned = solve(five_plants()), solve(five_plants(), Options(pins=pins))
    allowed = [one for one in designs() if all((name in one) == is_in for name, is_in in pins.items())]
    assert pinned.payoff == usual.payoff
    assert pinned.score == approx(best_score(allowed, usual.payoff), abs=1e-4)
    assert pinned.score < usual.score - 1e-3
    assert pinned.plan.status == "optimal"


def test_a_pin_overrules_the_workbook_even_where_that_has_no_plan():
    case = five_plants(Tabriz="closed", Lyon="closed", Ahvaz="closed")
    solution = solve(case, Options(pins={"Tabriz": True}))
    assert "Tabriz" in used(case, solution.plan)
    assert solution.unpinned is None
    assert "None was found without" in sections_of(case, solution)[0].exhibits[0].text


def test_pins_hold_in_fronts_sweeps_and_stress_tests():
    case, options = five_plants(), Options(pins={"Lyon": False})
    plans = [*pareto(case, options, grid=3).points, stress(case, options, draws=5).solution.plan]
    assert not any("Lyon" in used(case, plan) for plan in plans)
    for kind in ("weights", "parameter", "limits", "sites"):
        steps = [step for step in sweep(case, kind, options).steps if step.objectives]
        assert steps and not any("Lyon" in step.chosen["plant"] for step in steps)


def test_a_weights_sweep_under_pins_agrees_with_solving():
    options = Options(pins={"Tabriz": False}, weights={"cost": 0.5, "impact": 0.5})
    steps = sweep(five_plants(), "weights", options, grid=3).steps
    [step] = (step for step in steps if list(step.settings.values()) == [0.5, 0.5, 0])
    assert step.objectives == approx(solve(five_plants(), options).plan.objectives, rel=1e-4)


def test_a_what_if_with_no_plan_names_only_the_pins_to_blame():
    with pytest.raises(NoPlan) as refusal:
        solve(five_plants(), Options(pins={"Porto": True, "Lyon": False, "Tabriz": False, "Yazd": False}))
    blame, *changes = refusal.value.diagnosis.causes
    assert "Lyon left out, Tabriz left out and Yazd left out" in blame.message
    assert "Porto" not in blame.message
    assert changes and all(cause.entry[1] == "capacity" for cause in changes)


def test_a_case_with_no_plan_of_its_own_does_not_blame_the_pin():
    with pytest.raises(NoPlan) as refusal:
        solve(two_plants(1000), Options(pins={"Small": False}))
    assert "without your what-ifs either" in refusal.value.diagnosis.findings[0]


def test_the_audit_withholds_a_plan_that_breaks_a_pin():
    case = sample("fresh-produce")
    solution, held = solve(case, objective="profit"), pinned_case(case, {"Forest": False})
    with pytest.raises(AuditFailed, match="Forest is left out"):
        model_of(held).auditor(held, solution.choices.caution)(solution.plan.columns)


def test_names_are_matched_as_people_type_them():
    oil = sample("engine-oil")
    assert choose(oil, Options(pins={" works a->town a": False})).pins == {"Works A → Town A": False}
    with pytest.raises(InvalidInput, match="Did you mean Tabriz"):
        choose(five_plants(), Options(pins={"Tebris": True}))
    with pytest.raises(InvalidInput, match="both forced in and left out"):
        choose(five_plants(), Options(pins={"Lyon": True, "LYON": False}))


def test_a_name_that_two_kinds_share_needs_its_kind():
    sheets = json.loads(json.dumps(as_sheets(sample("fresh-produce"))).replace("Desert", "Small"))
    case = as_case(sheets)
    with pytest.raises(InvalidInput, match="route:Small, vehicle:Small"):
        choose(case, Options(pins={"Small": False}))
    assert choose(case, Options(pins={"Route: small": False})).pins == {"route:Small": False}


def test_an_edit_drops_the_pins_on_what_it_removed():
    options = Options(pins={"Lyon": True, "Small": False}, targets={"cost": 1, "co2": 2})
    assert options_that_fit(two_plants(), options) == replace(
        options, pins={"Small": False}, targets={"cost": 1}
    )


def test_the_difference_is_stored_and_reported():
    case = five_plants()
    solution = unpack(pack(solved := solve(case, Options(pins={"Lyon": False}))), type(solved))
    page = report_bytes(".html", case, solution).decode()
    assert "With Lyon left out, the plan" in page
    assert "The decisions that moved" in page


def test_on_the_command_line(capsys):
    words = ["solve", str(CASES / "soft-drinks.xlsx"), "--json"]
    assert main([*words, "--open", "Abadeh collection", "--close", "Firuzabad collection"]) == 0
    answer = json.loads(capsys.readouterr().out)
    what_if = answer["what_if"]
    assert what_if["without"]["objectives"]["cost"] == approx(159_254, abs=1)
    assert answer["objectives"]["cost"] == approx(159_254 + what_if["change"]["cost"], abs=1)
    assert "Abadeh collection" in what_if["taken_up"]["collection centre"]
    assert "Firuzabad collection" in what_if["given_up"]["collection centre"]
    assert main([*words, "--close", "Kavar plant"]) == 3
    assert main([*words, "--close", "Kavar plant", "--open", "Kavar plant"]) == 2


def test_a_gap_that_is_given_is_told_from_the_usual_one():
    assert Options().gap == 1e-4
    assert not choose(two_plants(), replace(Options(), seed=1)).gap_given
    assert choose(two_plants(), Options(gap=1e-4)).gap_given
