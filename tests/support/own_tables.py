"""One made-up network, and helpers that lay tables out as files and compare an imported case with it."""

from io import BytesIO

import openpyxl
import pytest

from engine import api

SITES = {"Avon": (5200, 31000, 1.25), "Brent": (4100, 24500, 2.5), "Colne": (3900, 18750, 1.75)}
DEMAND = {"Kiosk North": 1250, "Kiosk South": 2130, "Mall East": 1840, "Mall West": 1475}
COSTS = {
    (site, customer): 3.5 + (7 * row + 11 * column) % 13 + row / 4
    for row, site in enumerate(SITES)
    for column, customer in enumerate(DEMAND)
}


def site_rows(*headings):
    headings = headings or ("Warehouse", "Capacity", "Fixed cost", "Handling cost")
    return [list(headings), *([name, *figures] for name, figures in SITES.items())]


def demand_rows(*headings):
    return [list(headings or ("Customer", "Demand")), *map(list, DEMAND.items())]


def lane_rows(*headings):
    return [list(headings or ("From", "To", "Cost")), *([*pair, cost] for pair, cost in COSTS.items())]


def matrix(corner=None):
    return [[corner, *DEMAND], *([site, *(COSTS[site, c] for c in DEMAND)] for site in SITES)]


def turned(rows):
    width = max(map(len, rows))
    return [
        list(column) for column in zip(*([*row, *[None] * (width - len(row))] for row in rows), strict=True)
    ]


def with_column(rows, heading, values):
    return [[*row, value] for row, value in zip(rows, [heading, *values], strict=True)]


def scaled(rows, column, factor):
    return [rows[0], *([*row[:column], row[column] * factor, *row[column + 1 :]] for row in rows[1:])]


def workbook(sheets, name="plan.xlsx", change=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    change(book)
    stream = BytesIO()
    book.save(stream)
    return {name: stream.getvalue()}


def usual(**sheets):
    """The network on three plain sheets, any of which may be replaced, or taken out with None."""
    every = {"Depots": site_rows(), "Buyers": demand_rows(), "Rates": lane_rows()} | sheets
    return workbook({name: rows for name, rows in every.items() if rows is not None})


def csv_files(tables, separator=",", number=str, encoding="utf-8"):
    def cell(value):
        text = "" if value is None else number(value) if isinstance(value, int | float) else str(value)
        return f'"{text}"' if separator in text else text

    return {
        f"{name}.csv": "\r\n".join(separator.join(map(cell, row)) for row in rows).encode(encoding)
        for name, rows in tables.items()
    }


def answered(files, *answers, **options):
    """The import once it has asked just these questions: each is some of its words, and its answer."""
    given, waiting = {}, list(answers)
    while (imported := api.import_case(files, answers=given, **options)).questions:
        question = imported.questions[0]
        fitting = [pair for pair in waiting if pair[0] in question.text]
        assert fitting, f"Not expected: {question}"
        waiting.remove(fitting[0])
        given[question.key] = fitting[0][1]
    assert not waiting, f"Never asked: {waiting}\n" + "\n".join(imported.read)
    return imported


def figures(case, sheet, column):
    """The likely figures, by each row's names."""
    names = [tuple(filter(None, key)) for key in case[sheet].keys]
    return dict(
        zip((n[0] if len(n) == 1 else n for n in names), case[sheet].crisp(column).tolist(), strict=True)
    )


def assert_is_the_network(case, sites=SITES, demand=DEMAND, costs=COSTS):
    for place, column in enumerate(("capacity", "fixed_cost", "unit_cost")):
        assert figures(case, "Sites", column) == pytest.approx(
            {name: own[place] for name, own in sites.items()}
        )
    assert figures(case, "Demand", "demand") == pytest.approx(demand)
    assert figures(case, "Lanes", "cost") == pytest.approx(costs)
