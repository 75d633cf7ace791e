"""What the workbook tests share: the books, small cases, and ways to save them."""

import csv
from collections.abc import Callable, Mapping, Sequence
from io import BytesIO, StringIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from openpyxl import Workbook

from engine.case.case import Case
from engine.case.rows import case_to_rows
from engine.core.errors import InvalidInput, Problem
from engine.models.perishable.sheets import BOOK as PERISHABLE
from engine.models.recycling.sheets import BOOK as RECYCLING
from engine.models.repair.sheets import BOOK as REPAIR
from engine.models.scenario.sheets import BOOK as SCENARIO
from engine.models.supplier.sheets import BOOK as SUPPLIER
from engine.workbook.reader import case_from_rows, read_case
from engine.workbook.values.spelling import as_text

ROOT = Path(__file__).parents[2]
BOOKS = {book.model: book for book in (SUPPLIER, PERISHABLE, RECYCLING, REPAIR, SCENARIO)}
SAMPLES = ("engine-oil", "fresh-produce", "soft-drinks", "appliances", "cars")

Rows = Sequence[Sequence[object]]
Sheets = Mapping[str, Rows]

NETWORK: Sheets = {
    "Plants": [["plant", "fixed_cost", "capacity"], ["North", 100, 50], ["South", 120, 60]],
    "Customers": [["customer", "demand"], ["Ash", 10], ["Birch", 20]],
    "Lanes": [["from", "to", "cost"], ["North", "Ash", 1], ["North", "Birch", 2], ["South", "Birch", 3]],
}
PURCHASES: Sheets = {
    "Suppliers": [["supplier"], ["Mill"], ["Works"]],
    "Demand": [
        ["customer", "product", "period", "demand"],
        ["Town", "Oil", 1, 10],
        ["Town", "Oil", 2, 20],
        ["Town", "Wax", 1, 30],
        ["Town", "Wax", 2, 40],
    ],
    "Offers": [
        ["supplier", "capacity", "order_cost", "pollution_rate", "employment_rate"],
        ["Mill", 90, 5, 0.1, 0.9],
        ["Works", 80, 6, 0.2, 0.8],
    ],
    "Prices": [["supplier", "price"], ["Mill", 4], ["Works", 5]],
    "Lanes": [
        ["customer", "supplier", "distance", "transport_cost"],
        ["Town", "Mill", 1, 2],
        ["Town", "Works", 3, 4],
    ],
}


def network(**changed: Rows) -> Case:
    return case_from_rows(RECYCLING, {**NETWORK, **changed})


def purchases(**changed: Rows) -> Case:
    return case_from_rows(SUPPLIER, {**PURCHASES, **changed})


def demands(*cells: object) -> Case:
    """A network whose customers, from Customers!B2 down, have these demands."""
    names = ["Ash", *(f"Customer {number}" for number in range(1, len(cells)))]
    return network(
        Customers=[["customer", "demand"], *map(list, zip(names, cells, strict=True))],
        Lanes=NETWORK["Lanes"][:2],
    )


def clean(name: str) -> Case:
    return read_case(ROOT / "tests" / "cases" / f"{name}.xlsx", BOOKS)


def sample(name: str) -> Case:
    return read_case(ROOT / "sample_data" / f"{name}.xlsx", BOOKS)


def refusal(read: Callable[..., object], *arguments: object, **options: object) -> list[Problem]:
    with pytest.raises(InvalidInput) as refused:
        read(*arguments, **options)
    return [problem for problem in refused.value.problems if problem.severity == "error"]


def places(problems: Sequence[Problem]) -> list[str]:
    return ["!".join(filter(None, (problem.sheet, problem.cell))) for problem in problems]


def figures(case: Case, digits: int = 17) -> dict[str, list[list[object]]]:
    """A case's content, with numbers cut to the digits that another program keeps."""

    def cut(cell: object) -> object:
        if isinstance(cell, tuple):
            return tuple(map(cut, cell))
        return float(f"{cell:.{digits}g}") if isinstance(cell, float) else cell

    return {name: [list(map(cut, row)) for row in rows] for name, rows in case_to_rows(case).items()}


def workbook_of(sheets: Sheets) -> Workbook:
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    for name, rows in sheets.items():
        page = workbook.create_sheet(name)
        for row in rows:
            page.append([as_text(cell) if isinstance(cell, tuple) else cell for cell in row])
    return workbook


def saved(workbook: Workbook) -> bytes:
    stream = BytesIO()
    workbook.save(stream)
    return stream.getvalue()


def zipped(members: Mapping[str, bytes | str]) -> bytes:
    stream = BytesIO()
    with ZipFile(stream, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def edited(data: bytes, member: str, edit: Callable[[bytes], bytes]) -> bytes:
    """A zip with one member changed."""
    with ZipFile(BytesIO(data)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert edit(members[member]) != members[member]
    return zipped(members | {member: edit(members[member])})


def csv_files(sheets: Sheets, separator: str = ",", encoding: str = "utf-8") -> dict[str, bytes]:
    files = {}
    for name, rows in sheets.items():
        text = StringIO()
        lines = (["" if cell is None else as_text(cell) for cell in row] for row in rows)
        csv.writer(text, delimiter=separator).writerows(lines)
        files[f"{name}.csv"] = text.getvalue().encode(encoding)
    return files
