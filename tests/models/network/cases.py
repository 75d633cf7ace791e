"""Small network cases, typed as text: a sheet is its headings and rows, with | between cells."""

from io import BytesIO

import openpyxl
import pytest

from engine import InvalidInput, Options, load_case, solve
from engine.models.network.sheets import BOOK
from engine.workbook.reader import case_from_rows
from tests.support.sheets import CASES

NETWORKS = CASES / "network"
EXACT = Options(gap=0, workers=1)

# Near is the cheaper source, and Far the dearer. As it stands, the least cost is 100.
TWO_SITES = {
    "Sites": "site|level \n Near|plant \n Far|plant",
    "Demand": "customer|demand \n Shop|100",
    "Lanes": "from|to|cost \n Near|Shop|1 \n Far|Shop|3",
}


def _cell(text):
    if ";" in text:
        return tuple(map(float, text.split(";")))
    try:
        return float(text)
    except ValueError:
        return text or None


def sheets_of(settings=None, **changes):
    """`TWO_SITES` with these sheets in place of its own, each row as a dict. None removes a sheet."""
    sheets = {"Settings": {"model": "network", **(settings or {})}}
    for name, text in (TWO_SITES | changes).items():
        if text:
            headings, *rows = ([cell.strip() for cell in line.split("|")] for line in text.split("\n"))
            sheets[name] = [dict(zip(headings, map(_cell, row), strict=False)) for row in rows]
    return sheets


def rows_of(sheets):
    rows = {"Settings": [["setting", "value"], *map(list, sheets["Settings"].items())]}
    for name, entries in sheets.items():
        if name != "Settings" and entries:
            headings = list(dict.fromkeys(heading for entry in entries for heading in entry))
            rows[name] = [headings, *([entry.get(heading) for heading in headings] for entry in entries)]
    return rows


def case_of(sheets):
    return case_from_rows(BOOK, rows_of(sheets))


def network(settings=None, **changes):
    return case_of(sheets_of(settings, **changes))


def uploaded(settings=None, **changes):
    """The same case, read from a workbook."""
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in rows_of(sheets_of(settings, **changes)).items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(["; ".join(map(str, cell)) if isinstance(cell, tuple) else cell for cell in row])
    workbook.save(file := BytesIO())
    return load_case(file.getvalue(), name="case.xlsx")


def errors_of(settings=None, **changes):
    with pytest.raises(InvalidInput) as refusal:
        uploaded(settings, **changes)
    return [problem for problem in refusal.value.problems if problem.severity == "error"]


def best(case, goal=None):
    """The plan that is best for this goal, or else for the first."""
    first = "profit" if case["Demand"]["price"].any() else "cost"
    return solve(case, EXACT, objective=goal or first).plan
