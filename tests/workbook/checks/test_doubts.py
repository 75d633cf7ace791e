"""Periods out of order, costs that forbid, names that slip, and words for none."""

import math

import pytest

from engine.workbook.checks.outliers import outlier_rows
from engine.workbook.reader import read_case
from tests.workbook.support import (
    BOOKS,
    NETWORK,
    PURCHASES,
    figures,
    network,
    places,
    purchases,
    refusal,
    saved,
    workbook_of,
)

HEADINGS = PURCHASES["Demand"][0]


def with_periods(periods):
    return purchases(Demand=[HEADINGS, *(["Town", "Oil", period, 7] for period in periods)])


@pytest.mark.parametrize(
    "periods",
    [
        ["2026-12-01", "2027-01-01", "2027-02-01"],
        ["Dec 2026", "Jan 2027", "February 2027"],
        ["Dez 2026", "März 2027", "Mai 2027"],
        ["Dec-26", "Jan-27", "Feb-27"],
        ["2026-12", "2027-01", "2027-10"],
        ["Q4 2026", "Q1 2027", "Q2 2027"],
        ["31/12/2026", "01/02/2027", "02/03/2027"],
        ["01.12.2026", "01.01.2027", "01.02.2027"],
        ["۱۴۰۳/۱۱/۰۱", "1403/12/30", "1404/01/01"],
        ["اسفند 1403", "فروردین 1404", "تیر 1404"],
        [202612, 202701, 202702],
    ],
)
def test_dated_periods_are_put_in_time_order(periods):
    clean = with_periods(periods)
    turned = with_periods(periods[::-1])
    assert figures(turned) == figures(clean)
    assert turned.warnings == clean.warnings == ()
    assert turned["Demand"].place("demand", 0) == ("Demand", "D4")


def test_dates_that_have_two_orders_are_refused_unless_they_follow_one():
    assert len(with_periods(["01/02/2027", "02/01/2027", "03/03/2027"])["Demand"]) == 3
    assert places(refusal(with_periods, ["01/02/2027", "03/03/2027", "02/01/2027"])) == ["Demand!C2"]


@pytest.mark.parametrize("periods", [[11, 12, 1], ["Week 2", "Week 3", "Week 1"], ["Feb", "Mar", "Jan"]])
def test_periods_with_no_year_keep_their_order_with_a_warning(periods):
    case = with_periods(periods)
    assert case["Demand"].text["period"] == list(map(str, periods))
    assert places(case.warnings) == ["Demand!C4"]


def test_forbidding_costs_are_found_even_where_they_are_most_of_a_matrix():
    case = network(Lanes=[["from", "Ash", "Birch"], ["North", 4, 1e9], ["South", 999999, 1e9]])
    assert places(case.warnings) == ["Lanes!C2", "Lanes!B3", "Lanes!C3"]
    assert outlier_rows(case) == {"Lanes": [1, 2, 3]}
    assert network(Lanes=[["from", "Ash", "Birch"], ["North", 1e6, 1e7], ["South", 2e6, 1e8]]).warnings == ()


@pytest.mark.parametrize(
    ("usual", "other", "warned"),
    [
        ("Oil", "Oil.", True),
        ("Engine oil", "Engine-oil", True),
        ("Grease", "Greace", True),
        ("Grease", "Graese", True),
        ("Grease", "Greas", True),
        ("P1", "P3", False),
        ("Oil 1.1", "Oil 11", False),
        ("Grade A", "Grade B", False),
        ("GradeA", "GradeB", False),
        ("Grade A", "Grade A+", False),
        ("Mark II", "Mark III", False),
        ("Oil", "Wax", False),
    ],
)
def test_a_name_used_once_that_is_nearly_another(usual, other, warned):
    case = purchases(Demand=[HEADINGS, ["Town", other, 1, 5], ["Town", usual, 1, 7], ["Town", usual, 2, 9]])
    assert places(case.warnings) == ["Demand!B2"] * warned


@pytest.mark.parametrize("word", ["-", "–", "x", "X", "n/a", "None"])
def test_a_word_for_none_in_a_matrix_is_no_lane(word):
    case = network(Lanes=[["from", "Ash", "Birch"], ["North", 1, 2], ["South", word, 3]])
    assert figures(case) == figures(network())


def test_an_unknown_demand_is_not_taken_for_none():
    assert places(refusal(purchases, Demand=[["customer", "product", 1, 2], ["Town", "Oil", 5, "n/a"]])) == [
        "Demand!D2"
    ]


@pytest.mark.parametrize("word", ["unlimited", "No limit", "inf", "∞", "نامحدود"])
def test_a_word_for_unlimited_lifts_a_limit_and_nothing_else(word):
    assert network(Plants=[*NETWORK["Plants"], ["East", 1, word]])["Plants"].crisp("capacity")[2] >= 1e15
    assert math.isnan(purchases(Settings=[["max_pollution_rate", word]]).number("max_pollution_rate"))
    assert places(refusal(network, Plants=[*NETWORK["Plants"], ["East", word, 1]])) == ["Plants!B4"]


def test_a_column_of_another_sheet_is_told_where_it_belongs():
    [warning] = network(
        Customers=[["customer", "demand", "Latitude"], ["Ash", 1, 2], ["Birch", 3, 4]]
    ).warnings
    assert (warning.cell, "belongs on the sheet Locations" in warning.message) == ("C1", True)


def test_a_sheet_is_offered_by_its_meaning():
    sheets = {**NETWORK, "nodes": NETWORK["Plants"], "arcs": NETWORK["Lanes"]}
    del sheets["Lanes"]
    [problem] = refusal(read_case, saved(workbook_of(sheets)), BOOKS, model="recycling-network")
    assert '"arcs" is meant' in problem.message


@pytest.mark.parametrize(
    ("number_format", "shown", "elsewhere"),
    [
        ("00000", "00123", "00123"),
        ("00000", "00123", 123),
        ('"C-"0000', "C-0123", "C-0123"),
        (r"00\-00", "01-23", "01-23"),
    ],
)
def test_a_code_counts_as_it_is_shown(number_format, shown, elsewhere):
    lanes = [["from", "to", "cost"], ["North", elsewhere, 1]]
    workbook = workbook_of({**NETWORK, "Customers": [["customer", "demand"], [123, 10]], "Lanes": lanes})
    workbook["Customers"]["A2"].number_format = workbook["Customers"]["B2"].number_format = number_format
    case = read_case(saved(workbook), BOOKS)
    assert case["Customers"].text["customer"] == case["Lanes"].text["to"] == [shown]
    assert case["Customers"].crisp("demand") == [10]


def test_a_cost_may_be_negative_but_not_an_estimate_that_excel_fused():
    def centres(cost):
        return network(Collection=[["centre", "fixed_cost", "capacity", "unit_cost"], ["Yard", 1, 9, cost]])

    assert centres(-2_500_000)["Collection"].crisp("unit_cost") == [-2_500_000]
    [problem] = refusal(centres, -234_254_292)
    assert (problem.cell, "(234,254,292)" in problem.message) == ("D2", True)
