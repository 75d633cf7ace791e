"""Small workbooks of the kinds that people really save, each with an answer found from its clean form."""

import pytest

from engine import load_case, solve
from tests.workbook.support import ROOT, places

FIELD = ROOT / "tests" / "field"


@pytest.mark.parametrize(
    ("name", "objective", "value"),
    [
        ("periods-newest-first", "profit", 2101.604938),
        ("excel-table-totals-row", "profit", 2101.604938),
        ("total-in-period-column", "cost", 3358),
        ("total-2027-column", "cost", 3358),
        ("limit-typed-unlimited", "cost", 1045),
        ("code-with-zero-format", "cost", 2702),
    ],
)
def test_it_gives_the_answer_of_its_clean_form(name, objective, value):
    plan = solve(load_case(FIELD / f"{name}.xlsx"), objective=objective).plan
    assert plan.objectives[objective] == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("name", "place"),
    [
        ("lane-999999-recommended", "Lanes!C4"),
        ("periods-numbered-unsorted", "Demand!A3"),
        ("product-with-full-stop", "Demand!B2"),
        ("excel-table-totals-row", "Demand!A6"),
        ("total-in-period-column", "Demand!C4"),
        ("total-2027-column", "Demand!E1"),
    ],
)
def test_its_one_doubt_is_shown_at_the_cell(name, place):
    assert places(load_case(FIELD / f"{name}.xlsx").warnings) == [place]
