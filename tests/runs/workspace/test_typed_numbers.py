import pytest

from engine import load_case
from engine.core.errors import InvalidInput
from engine.core.locations import sample_path
from engine.runs.workspace.editing import with_setting
from engine.runs.workspace.typed_numbers import number_text, read_number


@pytest.mark.parametrize(
    ("typed", "number"),
    [("7000,50", 7000.5), ("7.000,50", 7000.5), ("7,000.50", 7000.5), ("۷۰۰۰٫۵", 7000.5), ("80%", 0.8)],
)
def test_a_field_reads_numbers_as_people_write_them(typed, number):
    assert read_number(typed) == (number, "")


def test_a_field_in_per_cent_takes_its_sign():
    assert read_number("۵٪", percent=True) == read_number("5", percent=True) == (5, "")


@pytest.mark.parametrize("typed", ["1,500", "1.500"])
def test_a_guess_is_told(typed):
    assert "was read as" in read_number(typed)[1]


@pytest.mark.parametrize("typed", ["", "plenty", "1; 2; 3", "1e999", "nan"])
def test_what_is_not_one_number_is_refused(typed):
    with pytest.raises(InvalidInput):
        read_number(typed)


@pytest.mark.parametrize("number", [0.0, 1500.0, 13000.0, -1234567.25, 0.00001, 123456789012345.0, 1e30])
def test_a_number_on_show_reads_back_without_a_guess(number):
    assert read_number(number_text(number)) == (number, "")


@pytest.mark.parametrize(
    ("cell", "corners"),
    [
        ("7000,50", [7000.5] * 4),
        ("90 ± 10%", [81, 90, 90, 99]),
        ([1.234, "7000,50", "9.000"], [1.234, 7000.5, 7000.5, 9000]),
        (["1,5", 2.0, "2,5", 4.0], [1.5, 2, 2.5, 4]),
    ],
)
def test_text_in_a_grid_is_read_as_a_workbooks_cell(network, cell, corners):
    workspace = network()
    headings, first, second = workspace.rows("Demand")
    first = [cell if heading == "demand" else old for heading, old in zip(headings, first, strict=True)]
    workspace.edit_sheet("Demand", [headings, first, second])
    assert workspace.case["Demand"]["demand"].tolist() == [corners, [10] * 4]


def test_a_doubtful_figure_in_a_grid_is_pointed_out_by_its_row(network):
    workspace = network()
    headings, first, second = workspace.rows("Demand")
    workspace.edit_sheet("Demand", [headings, first, ["1.500" if cell == 10 else cell for cell in second]])
    [warning] = workspace.case.warnings
    assert (warning.cell, "1.5 or 1500" in warning.message) == ("Bath: Demand", True)


def test_an_estimate_among_the_settings_is_typed_in_parts(workspace):

    workspace.open_case(load_case(sample_path("fresh-produce.xlsx")))
    name = next(name for name, number in workspace.case.book.settings.numbers.items() if number.fuzzy)
    workspace.edit_sheet("Settings", with_setting(workspace.rows("Settings"), name, ["0,1", 0.2, "0,3"]))
    assert workspace.case.settings[name].tolist() == [[0.1, 0.2, 0.2, 0.3]]
