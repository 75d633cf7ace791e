"""What the Case page shows of a case, and what it offers to do for it."""

import pytest

from engine.case.give_or_take import give_or_take
from engine.models.network.from_recycling import as_network
from engine.runs.workspace import coordinates
from engine.runs.workspace.editing import with_row
from engine.runs.workspace.editor_sheets import add_sheet, columns_shown, sheets_shown
from engine.runs.workspace.estimates import caution_matters, groups_with_estimates, open_to_estimates
from engine.runs.workspace.outliers import removable_rows, without_outliers


def unplaced(workspace):
    return coordinates.unplaced(workspace.case.book, workspace.sheets)


def place(workspace, points):
    workspace.edit_sheets(coordinates.placed(workspace.case.book, workspace.sheets, points))


def test_only_what_is_in_use_is_shown_until_more_is_added(network):
    workspace = network()
    sheets = workspace.case.book.by_name
    assert sheets_shown(workspace) == ["Sites", "Demand", "Lanes", "Goals", "Rules"]
    assert columns_shown(workspace, sheets["Lanes"]) == ["from", "to", "cost"]
    add_sheet(workspace, sheets["Outlets"])
    assert "Outlets" in sheets_shown(workspace)
    assert columns_shown(workspace, sheets["Outlets"]) == ["site", "capacity", "unit_cost"]


def test_caution_matters_only_once_something_that_it_moves_is_an_estimate(network):
    case = network().case
    assert next(iter(open_to_estimates(case))) == ("Demand", "demand")
    case = give_or_take(case, "Lanes", "cost", 0.1, 0.25)
    assert not caution_matters(case)
    case = give_or_take(case, "Demand", "demand", 0.1, 0.25)
    assert (caution_matters(case), list(groups_with_estimates(case))) == (True, ["demand"])


def test_a_published_models_group_without_estimates_is_left_out(drinks):
    firm = give_or_take(drinks, "Customers", "demand", 0, 0, replace_estimates=True)
    assert set(groups_with_estimates(drinks)) - set(groups_with_estimates(firm)) == {"demand"}


def test_lanes_that_were_priced_out_are_removed(network):
    lanes = [["from", "to", "cost"], ["North", "Leeds", 1], ["North", "Bath", 1e9], ["South", "Bath", 1]]
    case = without_outliers(network(Lanes=lanes).case)
    assert ([key[:2] for key in case["Lanes"].keys], case.warnings) == (
        [("North", "Leeds"), ("South", "Bath")],
        (),
    )


@pytest.mark.parametrize("wider", [["depot", "customer"], ["North", None], [None, "Bath"]])
def test_a_lane_is_not_removed_where_a_wider_row_would_then_open_it(network, wider):
    lanes = [["from", "to", "cost"], [*wider, 1], ["South", "Leeds", 2], ["North", "Bath", 1e9]]
    case = network(Lanes=lanes).case
    assert case.warnings
    assert removable_rows(case) == {}


def test_places_get_coordinates_whether_or_not_they_have_a_row(network):
    workspace = network()
    assert unplaced(workspace) == ["North", "South", "Leeds", "Bath"]
    place(workspace, {"South": (50.9, -1.4), "Bath": (51.38, -2.36)})
    assert unplaced(workspace) == ["North", "Leeds"]
    assert workspace.case["Sites"].crisp("latitude")[1] == 50.9
    assert workspace.case["Customers"].crisp("longitude").tolist() == [-2.36]


def test_a_new_site_that_is_refused_for_want_of_coordinates_is_placed(network):
    workspace = network()
    place(workspace, {name: (50.0 + at, 0.0) for at, name in enumerate(unplaced(workspace))})
    workspace.edit_sheet(
        "Lanes", with_row(workspace.rows("Lanes")[:1], {"from": "depot", "cost_per_km": 1.0})
    )
    workspace.edit_sheet("Sites", with_row(workspace.rows("Sites"), {"site": "York", "level": "depot"}))
    assert (bool(workspace.contents.draft), unplaced(workspace)) == (True, ["York"])
    place(workspace, {"York": (53.96, -1.08)})
    assert (workspace.contents.draft, len(workspace.case["Sites"])) == ({}, 3)


def test_a_published_model_is_placed_in_its_locations_sheet(workspace):
    headings, first, *rest = workspace.rows("Locations")
    workspace.edit_sheet("Locations", [headings, *rest])
    assert unplaced(workspace) == [first[0]]
    place(workspace, {first[0]: (29.0, 52.0)})
    assert workspace.rows("Locations")[-1] == [first[0], 29, 52]


def test_a_converted_case_keeps_its_settings(workspace):
    workspace.set_options(alpha=0.65, alpha_by_group={"demand": 0.9, "plant_capacity": 0.5})
    weights = workspace.choices.weights
    workspace.open_converted(as_network(workspace.case))
    choices = workspace.choices
    assert (workspace.case.model, choices.alpha, choices.weights) == ("network", 0.65, weights)
    assert choices.alpha_by_group == {"demand": 0.9}
