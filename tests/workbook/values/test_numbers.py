"""Numbers and estimates, in every spelling."""

import datetime as dt
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.core.errors import InvalidInput
from tests.workbook.support import NETWORK, demands, figures, network, places, purchases, refusal


def read(*cells):
    return [row[1] for row in figures(demands(*cells))["Customers"][1:]]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *(
            (text, (2, 3, 5))
            for text in ("(2, 3, 5)", "[2 3 5]", "2, 3, 5", "2; 3; 5", "2/3/5", "2,3,5", "5, 3, 2")
        ),
        *(
            (text, (2, 3, 5))
            for text in ("(2,3,5)", "2 3 5", "۲/۳/۵", "(٢، ٣، ٥)", "（２，３，５）", "€2; €3; €5")
        ),
        *((text, (90, 100, 110)) for text in ("100 ± 10%", "100±10", "100 +/- 10 %", "(100 ± 10%)")),
        *((text, 1234.5) for text in ("1,234.5", "1.234,5", "1 234,5", "1\u00a0234.5", "1'234.5", "۱٬۲۳۴٫۵")),
        *(
            (text, 1234.5)
            for text in ("$1,234.50", "1.234,50 €", "EUR 1234.5", "1.2345E+03", "\u200f 1234.5 ")
        ),
        *((text, 0.07) for text in ("7%", "7 %", "٪۷", "۰/۰۷", ",07", "0,070")),
        ("1,000,000", 1e6),
        ("1.000.000", 1e6),
        ("12,05,000", 1205000),
        ("۱۲٬۰۰۰ ریال", 12000),
        ("(234,254,292)", (234, 254, 292)),
        ("12,000, 13,000, 14,000", (12000, 13000, 14000)),
        ("(800, 900, 1,100)", (800, 900, 1100)),
        ("[12\u00a0000 13\u00a0000 14\u00a0000]", (12000, 13000, 14000)),
        ("0,1, 0,2, 0,3", (0.1, 0.2, 0.3)),
        ("۰/۱، ۰/۲، ۰/۳", (0.1, 0.2, 0.3)),
        ("(3, 5, 7)%", (0.03, 0.05, 0.07)),
        ("[3 % 5 % 7 %]", (0.03, 0.05, 0.07)),
        ("(1, 2, 3, 4)", (1, 2, 3, 4)),
        ((4, 3, 2, 1), (1, 2, 3, 4)),
    ],
)
def test_spellings(typed, meant):
    assert read(typed) == [meant]


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        *(
            (text, "not a number")
            for text in ("about 5", "1, 2", "1/2", "(500)", "10-20", "5k", "10²", "1_000")
        ),
        *((text, "not a number") for text in ("NaN", "inf", "=A1", "1,2,3,4,5", "--5", True, (1, 2))),
        *((value, "not a finite number") for value in (math.nan, math.inf, "1e999", 10**400)),
        *((value, "is a date") for value in (dt.date(2004, 3, 2), "2/3/2004", "02/03/04", "2004-03-02")),
        (dt.time(1, 2), "is a time"),
        ("#DIV/0!", "shows the error"),
        ("#N/A", "shows the error"),
        ("3, 1, 2", "middle value is below"),
        ("1, 3, 2, 4", "neither rise nor fall"),
        ("-5", "cannot be negative"),
        ("5 ± 10", "cannot be negative"),
        ("50% ± 10%", "percentage points"),
        ("100,200,300", "could be 100200300 or (100, 200, 300)"),
        ("100 200 300", "could be 100200300 or (100, 200, 300)"),
        (None, "is required"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals_name_the_cell_and_the_cause(typed, cause):
    (error,) = refusal(demands, typed)
    assert places([error]) == ["Customers!B2"]
    assert cause in error.message


@pytest.mark.parametrize(
    ("column", "first"),
    [
        (("1,234", "2,5"), 1.234),
        (("1,234", "2.5"), 1234),
        (("1.234", "2,5"), 1234),
        (("1.234", "2.5"), 1.234),
        (("1,234", "1,000,000"), 1234),
        (("100,200,300", "1,2,3"), (100, 200, 300)),
        (("100,200,300", "12,000.5"), 100200300),
    ],
)
def test_the_column_settles_what_a_comma_means(column, first):
    assert read(*column)[0] == first
    assert demands(*column).warnings == ()


@pytest.mark.parametrize(
    ("column", "first"), [(("1,234",), 1234), (("1.234",), 1.234), (("13,000", "14,000", "12,00"), 13)]
)
def test_a_guess_about_a_comma_is_never_silent(column, first):
    assert read(*column)[0] == first
    assert places(demands(*column).warnings) == ["Customers!B2"]


def test_other_sheets_settle_what_the_column_cannot():
    lanes = [["from", "to", "cost"], ["North", "Ash", "0,5"]]
    case = network(Customers=[["customer", "demand"], ["Ash", "1.250"]], Lanes=lanes)
    assert case["Customers"].crisp("demand").tolist() == [1250]
    assert "read as 1250" in case.warnings[0].message


def test_a_column_of_mixed_habits_leaves_the_doubtful_cell_refused():
    assert places(refusal(demands, "2,5", "3.5", "1,234")) == ["Customers!B4"]


def test_an_estimate_that_excel_fused_into_a_positive_number_is_pointed_out():
    assert "234; 254; 292" in demands(234254292).warnings[0].message
    assert demands(250000000).warnings == ()


def test_an_exact_column_takes_an_estimate_only_of_zero_width():
    def suppliers(cell):
        return purchases(Suppliers=[["supplier", "min_order"], ["Mill", cell], ["Works", None]])

    assert suppliers("5, 5, 5")["Suppliers"].crisp("min_order").tolist() == [5, 1]
    assert "one exact number" in refusal(suppliers, "4, 5, 6")[0].message


def test_a_count_must_be_whole():
    (error,) = refusal(purchases, Settings=[["setting", "value"], ["max_suppliers", 1.5]])
    assert "whole number" in error.message


@pytest.mark.parametrize("typed", [15, 0.15, "15%"])
def test_a_heading_in_per_cent(typed):
    case = purchases(Discounts=[["supplier", "from_quantity", "discount (%)"], ["Mill", 5, typed]])
    assert case["Discounts"].crisp("discount").tolist() == [0.15]
    assert ["read as 15%" in warning.message for warning in case.warnings] == [True] * (typed != "15%")


def test_a_heading_in_thousands_warns_that_nothing_was_scaled():
    case = network(Customers=[["customer", "demand (thousands)"], *NETWORK["Customers"][1:]])
    assert case["Customers"].crisp("demand").tolist() == [10, 20]
    assert "not scaled" in case.warnings[0].message


@settings(derandomize=True, max_examples=600, deadline=None, database=None)
@given(st.text() | st.text("0123456789,.;/ ()[]%±+-e€\u00a0۰۱٫٬،", max_size=24))
def test_any_text_gives_a_value_or_a_located_problem(text):
    try:
        a, b, c, d = demands(text)["Customers"]["demand"][0]
    except InvalidInput as refused:
        assert {place for place in places(refused.problems) if "Customers" in place} <= {"Customers!B2"}
        assert refused.problems[0].cell is not None
    else:
        assert 0 <= a <= b <= c <= d < math.inf
