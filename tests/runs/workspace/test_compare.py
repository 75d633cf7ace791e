from dataclasses import replace

import pytest

import engine
from engine.case.rows import case_to_rows
from engine.core.options import Options
from engine.exhibits import Table
from engine.fuzzy.defuzzify import Caution
from engine.models.registry import MODELS
from engine.runs.workspace.compare import Side, compare
from engine.runs.workspace.differences import Difference, differences
from engine.runs.workspace.editing import edited
from engine.runs.workspace.estimates import estimates_chart


def side(name, case, **options):
    solution = engine.solve(case, Options(**options))
    return Side(name, case, solution.choices, solution.plan)


def shown(sections):
    """Each section's rows, or its sentences."""
    return {
        section.key: list(zip(*(column.values for column in section.exhibits[0].columns), strict=True))
        if isinstance(section.exhibits[0], Table)
        else " ".join(getattr(exhibit, "text", "") for exhibit in section.exhibits)
        for section in sections
    }


@pytest.fixture(scope="module")
def base(drinks):
    return side("Base", drinks)


def test_closing_a_centre_shows_in_the_data_the_decisions_and_the_goals(base, drinks):
    centres = drinks["Collection"].text["centre"]
    used = {
        name
        for kind in MODELS[drinks.model].choices_made(drinks, base.plan.columns).values()
        for name in kind
        if kind[name]
    }
    centre = next(name for name in centres if name in used)
    after = side(
        "Closed", drinks.with_entry("Collection", "status", centres.index(centre), "closed"), alpha=0.55
    )

    found = shown(compare(base, after))
    assert found["data"] == [("Collection", centre, "Status", "candidate", "closed")]
    assert found["settings"] == [("Caution", f"{base.choices.alpha:g}", "0.55")]
    assert (centre, "Used", "Not used") in [row[1:] for row in found["decisions"]]
    assert centre in found["summary"].partition("drops")[2]
    for (_, _, _, verdict), objective in zip(
        found["objectives"], MODELS[drinks.model].objectives, strict=True
    ):
        rose = after.plan.objectives[objective.name] > base.plan.objectives[objective.name]
        assert verdict.startswith("Better" if rose == objective.maximise else "Worse")


def test_a_run_does_not_differ_from_itself(base):
    found = shown(compare(base, base))
    assert set(found) == {"summary", "objectives", "plans"}
    assert "The data is the same. The settings are the same." in found["summary"]


def test_the_parts_that_moved_add_up_to_the_move_of_their_goal(base, drinks):
    bold = side("Bold", drinks, alpha=0.0)
    rows = [row for row in shown(compare(base, bold))["parts"] if row[0] == "Cost"]
    was, now = (sum(float(row[at].split()[0].replace(",", "")) for row in rows) for at in (2, 3))
    saved = base.plan.objectives["cost"] - bold.plan.objectives["cost"]
    assert was - now == pytest.approx(saved, abs=len(rows))


def test_a_stress_test_joins_the_goals(base):
    tested = replace(base, chance_demand_met=0.9)
    assert shown(compare(base, tested))["objectives"][-1][1:3] == ("Not tested", "90%")


def test_runs_that_cannot_be_compared_say_so(base):
    other = Side("Other", MODELS["perishable"].generate(1, 0), base.choices, None)
    assert "different models" in shown(compare(base, other))["summary"]
    assert "holds no plan" in shown(compare(base, Side("Empty", base.case, base.choices, None)))["summary"]


def test_rows_are_matched_by_name_and_not_by_place(drinks):
    headings, dropped, changed, *rest = case_to_rows(drinks)["Lanes"]
    old_cost = drinks["Lanes"]["cost"][1]
    after = edited(drinks, {"Lanes": [headings, *rest, [*changed[:2], (1000, 2000.5, 3000), changed[3]]]})
    removed, moved = differences(drinks, after)
    assert removed == Difference("Lanes", " · ".join(dropped[:2]), "Whole row", "present", "removed")
    assert (moved.row, moved.column, moved.after) == (
        " · ".join(changed[:2]),
        "Cost",
        "1,000 / 2,000.5 / 3,000",
    )
    assert float(moved.before.split(" / ")[0]) == old_cost[0]


def test_a_new_order_of_periods_is_a_difference():
    case = MODELS["perishable"].generate(3, 0)
    headings, *periods = case_to_rows(case)["Demand"]
    after = edited(case, {"Demand": [headings, *reversed(periods)]})
    assert [one.column for one in differences(case, after)] == ["Order of the rows"]


def test_an_estimate_is_drawn_with_the_caution_of_its_own_group(drinks):
    case = drinks.with_entry("Recyclers", "capacity", 0, (100, 200, 200, 300))
    group = next(
        name
        for name in MODELS[case.model].groups(case)
        if case["Recyclers"].text["material"][0].lower() in name
    )
    chart = estimates_chart(case, Caution("necessity", 1.0, {group: 0.25}), "Recyclers", "capacity", [0])
    assert list(chart.picked) == [175]
