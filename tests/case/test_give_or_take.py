import math

import numpy as np
import pytest

from engine.case.case import Book, Case
from engine.case.give_or_take import give_or_take
from engine.case.schema import Number, Sheet, settings_sheet
from engine.case.table import InputTable
from engine.core.errors import InvalidInput

COST = Number("figure", "", fuzzy=True, optional=True, least=-math.inf)


def widened(cells, lower, higher, number=COST, **options):
    sheet = Sheet("Figures", "", (), (number,))
    corners = np.array([np.broadcast_to(cell, 4) for cell in cells], dtype=float).reshape(-1, 4)
    book = Book("test", "Test", settings_sheet(()), (sheet,), lambda case: ())
    case = Case(book, {"Figures": InputTable(sheet, {}, {"figure": corners})})
    return give_or_take(case, "Figures", "figure", lower, higher, **options)["Figures"]["figure"].tolist()


def test_figures_become_estimates_around_themselves():
    assert widened([200, 3, -40, 0], 0.1, 0.1) == [
        [180, 200, 200, 220],
        [2.7, 3, 3, 3.3],
        [-44, -40, -40, -36],
        [0, 0, 0, 0],
    ]


def test_blanks_and_an_empty_sheet_stay_so():
    assert np.isnan(widened([math.nan], 0.1, 0.25)).all()
    assert widened([], 0.1, 0.25) == []


def test_estimates_are_replaced_only_when_asked():
    cells = [[1, 100, 100, 900], 100]
    assert widened(cells, 0.1, 0.25) == [[1, 100, 100, 900], [90, 100, 100, 125]]
    assert widened(cells, 0.1, 0.25, replace_estimates=True) == [[90, 100, 100, 125]] * 2
    assert widened([[0, 1 / 3, 1 / 3, 1]], 0, 0, replace_estimates=True) == [[1 / 3] * 4]


def test_a_share_stays_within_its_range():
    assert widened([0.9], 1, 0.25, Number("figure", "", fuzzy=True, most=1)) == [[0, 0.9, 0.9, 1]]


@pytest.mark.parametrize(
    ("lower", "higher", "number"),
    [
        (-0.1, 0, COST),
        (1.5, 0, COST),
        (0, math.nan, COST),
        (1, 0, Number("figure", "", fuzzy=True, positive=True)),
        (0.1, 0.1, Number("figure", "")),
    ],
)
def test_what_cannot_be_an_estimate_is_refused(lower, higher, number):
    with pytest.raises(InvalidInput):
        widened([5], lower, higher, number)
