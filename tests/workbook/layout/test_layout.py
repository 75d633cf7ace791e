"""Tables laid out as planners like them."""

import pytest

from engine.workbook.reader import case_from_rows, read_case
from tests.workbook.support import (
    BOOKS,
    NETWORK,
    PERISHABLE,
    PURCHASES,
    RECYCLING,
    SAMPLES,
    clean,
    figures,
    network,
    places,
    purchases,
    refusal,
    saved,
    workbook_of,
)

ESTIMATES = [["customer", "demand"], ["Ash", (8, 10, 13)], ["Birch", 20]]


@pytest.mark.parametrize(
    "headings",
    [
        [["customer", "demand_low", "demand_mode", "demand_high"]],
        [["Customer", "Min demand", "Demand", "Max demand"]],
        [["customer", "demand (l)", "demand (m)", "demand (u)"]],
        [["customer", "Demand [kg] (optimistic)", "Demand [kg] (most likely)", "Demand [kg] (pessimistic)"]],
        [["customer", "low", "likely", "high"]],
        [["customer", "Demand (kg)"], [None, "Min", "Likely", "Max"]],
        [[None, None, "demand"], ["customer", "low", "mode", "high"]],
    ],
)
def test_an_estimate_in_three_columns(headings):
    case = network(Customers=[*headings, ["Ash", 8, 10, 13], ["Birch", None, 20, None]])
    assert figures(case) == figures(network(Customers=ESTIMATES))
    assert case["Customers"].place("demand", 1) == ("Customers", f"C{len(headings) + 2}")
    assert case.warnings == ()


def test_one_heading_merged_over_three_columns():
    sheets = {**NETWORK, "Customers": [["customer", "demand"], ["Ash", 8, 10, 13], ["Birch", 20, 20, 20]]}
    workbook = workbook_of(sheets)
    assert places(refusal(read_case, saved(workbook), BOOKS)) == ["Customers!C2"]
    workbook["Customers"].merge_cells("B1:D1")
    assert figures(read_case(saved(workbook), BOOKS)) == figures(network(Customers=ESTIMATES))


@pytest.mark.parametrize(
    ("customers", "place", "cause"),
    [
        ([["customer", "demand_low", "demand_high"], ["Ash", 1, 2]], "B1", "lacks likely"),
        ([["customer", "demand (max)"], ["Ash", 1]], "B1", "lacks low and likely"),
        ([["customer", "demand", "Demand"], ["Ash", 1, 2]], "C1", "again"),
        ([["customer", "low", "likely", "high"], ["Ash", 1, 2, None]], "D2", "high figure"),
        ([["customer", "low", "likely", "high"], ["Ash", 1, "2, 3, 4", 5]], "C2", "whole estimate"),
        ([["customer", "demnd"], ["Ash", 1]], "B1", '"demnd" is meant for it'),
        ([["customer", "demand"]], "", "no rows"),
    ],
)
def test_unsound_columns_are_refused(customers, place, cause):
    (error,) = refusal(network, Customers=customers, Lanes=NETWORK["Lanes"][:2])
    assert (error.sheet, error.cell or "") == ("Customers", place)
    assert cause in error.message


def test_litres_are_not_a_lower_bound():
    assert figures(network(Customers=[["customer", "demand (l)"], *NETWORK["Customers"][1:]])) == figures(
        network()
    )


@pytest.mark.parametrize("name", SAMPLES)
def test_titles_blank_rows_capitals_and_column_order_change_nothing(name):
    case = clean(name)
    sheets = {}
    for sheet, (headings, *rows) in figures(case).items():
        order = slice(None, None, 1 if sheet == "Settings" else -1)
        headings = [f" {heading.replace('_', ' ').upper()} " for heading in headings]
        spaced = [line for row in rows for line in ([None, *row[order]], [" "])]
        sheets[f" {sheet.lower()}"] = [
            [sheet],
            ["Prepared by", "Sara"],
            [],
            [None, *headings[order]],
            *spaced,
        ]
    assert figures(case_from_rows(case.book, sheets)) == figures(case)


@pytest.mark.parametrize(
    ("extra", "said"),
    [
        ([["Total", 30]], "sum of other rows"),
        ([["جمع کل", 30]], "sum of other rows"),
        ([[], ["Checked in May"]], "note"),
        ([["Source: sales ledger"]], "note"),
    ],
)
def test_what_follows_a_table_is_skipped_with_a_warning(extra, said):
    case = network(Customers=[*NETWORK["Customers"], *extra])
    assert figures(case) == figures(network())
    assert [said in warning.message for warning in case.warnings] == [True]


def test_a_row_of_units_is_skipped_with_a_warning():
    headings, *rows = NETWORK["Customers"]
    case = network(Customers=[headings, [None, "kg"], *rows])
    assert figures(case) == figures(network())
    assert places(case.warnings) == ["Customers!B2"]


def test_an_entry_sorted_above_the_headings_is_not_lost_in_silence():
    assert places(network(Customers=[["Alder", 5], *NETWORK["Customers"]]).warnings) == ["Customers!A1"]


def test_a_last_name_without_its_figure_is_no_note():
    assert places(refusal(network, Customers=[*NETWORK["Customers"], ["Cedar"]])) == ["Customers!B4"]


def test_subtotals_are_skipped_and_a_firm_called_total_is_not():
    headings, *rows = PURCHASES["Demand"]
    summed = purchases(
        Demand=[headings, *rows[:2], ["Town total", None, None, 30], *rows[2:], ["Total", "", 6, 9]]
    )
    assert figures(summed) == figures(purchases())
    assert len(summed.warnings) == 2
    assert (
        purchases(Demand=[headings, *rows, ["Total", "Oil", 1, 5]])["Demand"].text["customer"][-1] == "Total"
    )


def test_a_blank_required_key_repeats_the_one_above():
    case = network(
        Lanes=[["from", "to", "cost"], ["North", "Ash", 1], [None, "Birch", 2], ["South", "Birch", 3]]
    )
    assert figures(case) == figures(network())
    assert places(case.warnings) == ["Lanes!A3"]


def test_a_merged_optional_key_is_not_every():
    prices = [["product", "supplier", "price"], ["Oil", "Mill", 4], [None, "Works", 5]]
    workbook = workbook_of({**PURCHASES, "Prices": prices})
    assert read_case(saved(workbook), BOOKS)["Prices"].text["product"] == ["Oil", ""]
    workbook["Prices"].merge_cells("A2:A3")
    assert read_case(saved(workbook), BOOKS)["Prices"].text["product"] == ["Oil", "Oil"]


def test_misspelt_optional_columns_settings_and_sheets_warn_with_the_nearest():
    case = network(
        Customers=[["customer", "demand", "retrun rate"], ["Ash", 10, 0.5], ["Birch", 20, 0.5]],
        Settings=[["setting", "value"], ["alfa", 0.5]],
        Location=[["site"], ["North"]],
    )
    offered = {
        place: w.message.split("Did you mean ")[1]
        for place, w in zip(places(case.warnings), case.warnings, strict=True)
    }
    assert offered == {
        "Location": '"Locations"?',
        "Customers!C1": '"return_rate"?',
        "Settings!A2": '"alpha"?',
    }


def test_periods_across_the_top():
    case = purchases(
        Demand=[
            ["customer", "product", 1, 2, "Total"],
            ["Town", "Oil", 10, 20, 30],
            [None, "Wax", 30, 40, 70],
        ]
    )
    assert figures(case) == figures(purchases())
    assert case["Demand"].place("demand", 3) == ("Demand", "D3")
    assert case["Demand"].place("period", 3) == ("Demand", "D1")


def test_periods_across_keep_their_order_despite_a_gap():
    case = purchases(
        Demand=[["customer", "product", 1, 2], ["Town", "Oil", None, 20], ["Town", "Wax", 30, 40]]
    )
    assert list(dict.fromkeys(case["Demand"].text["period"])) == ["1", "2"]


def test_periods_across_with_three_columns_each():
    headings = [["customer", "product", 1, None, None, 2], [None, None, *["low", "likely", "high"] * 2]]
    case = purchases(Demand=[*headings, ["Town", "Oil", 1, 2, 3, None, 5, None]])
    assert [row[2:4] for row in figures(case)["Demand"][1:]] == [["1", (1, 2, 3)], ["2", 5]]


def test_other_words_for_period_and_demand_do_not_become_periods_unseen():
    case = purchases(Demand=[["customer", "product", "week", "qty"], ["Town", "Oil", 1, 10]])
    assert "was read as a period" in case.warnings[0].message
    assert places(
        refusal(purchases, Demand=[["customer", "product", "perod", "demnd"], ["Town", "Oil", 1, 10]])
    ) == [
        "Demand!C1",
        "Demand!D1",
    ]


@pytest.mark.parametrize("corner", ["period", None])
def test_a_table_of_one_key_on_its_side(corner):
    case = clean("fresh-produce")
    rows = figures(case)
    _, periods, demand = zip(*(["", *row[:2]] for row in rows["Demand"][1:]), strict=True)
    sideways = [["Plan for spring"], [corner, *periods], ["Demand (kg)", *demand]]
    assert figures(case_from_rows(PERISHABLE, rows | {"Demand": sideways})) == rows


def matrices(**sheets):
    tables = {name: rows for name, rows in NETWORK.items() if name != "Lanes"}
    return case_from_rows(RECYCLING, tables | {f"Lanes {value}": rows for value, rows in sheets.items()})


@pytest.mark.parametrize("corner", ["from", None, "from \\ to"])
def test_lanes_as_matrices(corner):
    case = matrices(
        cost=[["Cost a unit"], [corner, "Ash", "Birch"], ["North", 1, 2], ["South", None, 3]],
        impact=[[corner, "birch"], ["SOUTH", 7]],
    )
    assert figures(case)["Lanes"][1:] == [
        ["North", "Ash", 1, 0],
        ["North", "Birch", 2, 0],
        ["South", "Birch", 3, 7],
    ]
    assert case["Lanes"].place("impact", 2) == ("Lanes impact", "B2")


def test_a_matrix_entry_without_its_required_value_is_refused():
    cost = [["from", "Ash"], ["North", 1]]
    assert places(refusal(matrices, cost=cost, impact=[["from", "Ash"], ["South", 7]])) == ["Lanes impact!B2"]
    assert "cost is missing" in refusal(matrices, impact=cost)[0].message


def test_a_matrix_beside_a_plain_table():
    case = network(**{"Lanes impact": [["from", "Birch"], ["South", 7]]})
    assert case["Lanes"].crisp("impact").tolist() == [0, 0, 7]


def test_blank_cells_have_an_origin_and_absent_columns_none():
    plants = network(Plants=[["plant", "fixed_cost", "capacity", "jobs"], ["North", 1, 2], ["South", 1, 2]])[
        "Plants"
    ]
    assert plants.place("jobs", 1) == ("Plants", "D3")
    assert plants.place("accidents", 1) == ("Plants", None)


def test_all_problems_come_at_once():
    errors = refusal(
        network,
        Plants=[["plant", "fixed_cost", "capacity", "status"], ["North", "x", 5, "opn"], ["South", 1, -1]],
        Lanes=[["from", "to", "cost"], ["Nort", "Ash", 1]],
    )
    assert sorted(places(errors)) == ["Lanes!A2", "Plants!B2", "Plants!C3", "Plants!D2"]


def test_a_mistake_copied_far_down_is_counted_rather_than_listed():
    errors = refusal(network, Customers=[*NETWORK["Customers"], *([f"C{n}", "x"] for n in range(600))])
    assert len(errors) == 501
    assert errors[-1].message.startswith("100 more errors")
