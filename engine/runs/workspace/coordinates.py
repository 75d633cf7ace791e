"""The places of a case that lack coordinates, and filling those in."""

from collections.abc import Iterator, Mapping

from engine.case.case import Book
from engine.case.schema import Sheet
from engine.runs.workspace.editing import Rows, names_defined, records_of, with_row

Points = Mapping[str, tuple[float, float]]


def unplaced(book: Book, sheets: Mapping[str, Rows]) -> list[str]:
    """It works on rows, since a case may be refused for the very lack of coordinates."""
    return list(dict.fromkeys(name for _, names in _unplaced_by_sheet(book, sheets) for name in names))


def placed(book: Book, sheets: Mapping[str, Rows], points: Points) -> dict[str, Rows]:
    """The sheets that change when these names get their latitude and longitude."""
    changed = {}
    for sheet, names in _unplaced_by_sheet(book, sheets):
        key, rows = sheet.keys[0].name, sheets[sheet.name]
        found = {
            name: {key: name, "latitude": points[name][0], "longitude": points[name][1]}
            for name in names
            if name in points
        }
        if found:
            records = [record | found.pop(record[key], {}) for record in records_of(rows)]
            changed[sheet.name] = with_row(rows[:1], *records, *found.values())
    return changed


def _unplaced_by_sheet(book: Book, sheets: Mapping[str, Rows]) -> Iterator[tuple[Sheet, list[str]]]:
    for sheet in (sheet for sheet in book.sheets if "latitude" in sheet.columns):
        key = sheet.keys[0]
        known = {
            record[key.name]
            for record in records_of(sheets[sheet.name])
            if record["latitude"] is not None or record["longitude"] is not None
        }
        kinds = (key.defines,) if key.defines else key.refers
        yield sheet, [name for name in names_defined(book, sheets, *kinds) if name not in known]
