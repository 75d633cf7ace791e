import math

import pytest

from engine.exhibits import Column, formats
from engine.text import wording


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (5104438.4, "5,104,438"),
        (100.0, "100"),
        (27.1712, "27.17"),
        (46.035, "46.04"),
        (1234.5, "1,235"),
        (0.001234, "0.00123"),
        (-1e-12, "0"),
        (-2451753, "-2,451,753"),
        (math.nan, "–"),
        (None, "–"),
    ],
)
def test_numbers_get_the_decimals_that_their_size_calls_for(value, text):
    assert wording.number(value) == text


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0%"), (1, "100%"), (0.2534, "25.3%"), (0.0001, "0.01%"), (0.00001, "<0.01%"), (0.9999, ">99.9%")],
)
def test_a_share_is_never_rounded_to_all_or_nothing(value, text):
    assert wording.share(value) == text


def test_changes_carry_their_sign():
    assert [wording.change(value) for value in (0.05, -0.05, 0)] == ["+5%", "-5%", "0%"]


def test_compact_numbers_keep_three_figures():
    values = (9876, 456789, 999_700, 1.234e12)
    assert [wording.compact(value) for value in values] == ["9,876", "457k", "1M", "1.23T"]


def test_a_column_shares_its_decimals_but_hides_no_small_figure():
    assert formats.cells(Column("", [1.5, 20, math.nan], "number")) == ["1.5", "20.0", "–"]
    assert formats.cells(Column("", [123456.7, 0.25, 0], "number")) == ["123,457", "0.25", "0"]
    assert formats.cells(Column("", [1876104.1, 6.76], "number")) == ["1,876,104", "6.76"]


def test_a_long_list_counts_the_rest():
    assert wording.listing("AB") == "A and B"
    assert wording.listing("ABCDEFG", 3) == "A, B and 5 more"


def test_only_right_to_left_names_are_isolated():
    assert wording.listing(["Zürich", "تهران"]) == "Zürich and \u2068تهران\u2069"


def test_only_a_plain_plural_is_made_singular():
    assert [wording.singular(unit) for unit in ("units", "glass", "boxes", "kg")] == [
        "unit",
        "glass",
        "boxes",
        "kg",
    ]
