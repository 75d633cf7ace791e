"""Gathers headings into a sheet's declared columns, and reports those that fit none."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from engine.case.schema import InputColumn, Number, Sheet
from engine.case.table import address
from engine.text.wording import listing
from engine.workbook.files.grid import Grid
from engine.workbook.layout.headings import (
    HIGH,
    LIKELY,
    LOW,
    PART_NAMES,
    Header,
    Heading,
    bare,
    part_named,
    read_heading,
    spellings,
)
from engine.workbook.problems import Place, ProblemList
from engine.workbook.values.spelling import label_key, quoted, suggestion

# One heading, or those of low, likely and high. None where the headings of a column contradict each other.
Group = tuple[Heading, ...]
Groups = dict[str, Group | None]

_REMARKS = {"note", "comment", "remark", "description", "meaning", "help", "unit", "average"}


def is_remark(heading: Heading) -> bool:
    return bare(heading.text).removesuffix("s") in _REMARKS


def place_of(grid: Grid, heading: Heading) -> Place:
    return grid.name, address(heading.row, heading.column)


def group_headings(grid: Grid, sheet: Sheet, headings: Iterable[Heading], problems: ProblemList) -> Groups:
    by_name: dict[str, list[Heading]] = {}
    for heading in headings:
        if heading.name:
            by_name.setdefault(heading.name, []).append(heading)
    return {name: _group(grid, sheet.columns[name], found, problems) for name, found in by_name.items()}


def _group(grid: Grid, column: InputColumn, found: Sequence[Heading], problems: ProblemList) -> Group | None:
    first = found[0]
    fuzzy = isinstance(column, Number) and column.fuzzy
    if len(found) == 1:
        # Alone, "(l)" is litres and no lower bound.
        is_unit = len(label_key(first.unit)) == 1 or (bool(first.unit) and not fuzzy)
        if first.part in (None, LIKELY) or is_unit:
            return (first,)
    parts: dict[int, Heading] = {}
    for heading in found:
        part = LIKELY if heading.part is None or not isinstance(column, Number) else heading.part
        if part in parts:
            other = address(parts[part].row, parts[part].column)
            message = f"{quoted(heading.cell)} gives {column.name} again, after {other}. Keep one of the two."
            problems.error(place_of(grid, heading), message)
            return None
        parts[part] = heading
    if missing := [name for part, name in enumerate(PART_NAMES) if part not in parts]:
        message = (
            f"{quoted(first.cell)} is one part of an estimate, which lacks {' and '.join(missing)}. "
            f"Give {column.name} as low, likely and high, or as a single value."
        )
        problems.error(place_of(grid, first), message)
        return None
    return parts[LOW], parts[LIKELY], parts[HIGH]


def name_bare_parts(header: Header, name: str) -> Header:
    """Give headings that say only low, likely or high to the one value that they can mean."""
    headings = [
        heading
        if heading.name or (part := part_named(heading.cell)) is None
        else replace(heading, name=name, part=part)
        for heading in header.headings
    ]
    parts = {heading.part for heading in headings if heading.name == name}
    return Header(header.row, tuple(headings)) if parts >= {LOW, HIGH} else header


def widen_merged(grid: Grid, header: Header, names: Collection[str]) -> Header:
    """Read a fuzzy value's heading that is merged over three columns as low, likely and high."""
    wide = {(top, left) for top, left, _, right in grid.merged if right - left == 2}
    headings: list[Heading] = []
    for heading in header.headings:
        spans = heading.name in names and heading.part is None and (heading.row, heading.column) in wide
        if spans and any(grid.column(heading.column + 1, range(header.row + 1, len(grid.rows)))):
            headings += [replace(heading, column=heading.column + part, part=part) for part in range(3)]
        else:
            headings.append(heading)
    return Header(header.row, tuple(headings))


def warn_of_unknown(
    grid: Grid,
    headings: Iterable[Heading],
    absent: Collection[str],
    problems: ProblemList,
    what: str = "column",
    others: Sequence[Sheet] = (),
) -> None:
    otherwise = f"If it matters, rename it as one of: {', '.join(absent)}." if absent else ""
    for heading in headings:
        advice = "" if is_remark(heading) else suggestion(heading.text.split("(")[0], absent, otherwise)
        message = f"The {what} {quoted(heading.cell)} is not known, so it was skipped. {advice}"
        homes = [one.name for one in others if read_heading(0, 0, heading.cell, spellings(one.numbers)).name]
        if homes and not is_remark(heading):
            close = suggestion(heading.text.split("(")[0], absent)
            message = (
                f"The {what} {quoted(heading.cell)} was skipped here: it belongs on the sheet "
                f"{listing(homes, joiner='or')}. {close or 'Move it there.'}"
            )
        problems.warn(place_of(grid, heading), message.strip())
