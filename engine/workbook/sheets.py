"""Matches a file's sheets to the declared ones, and so tells which model it is for."""

from collections.abc import Iterable, Mapping, Sequence

from engine.workbook.declare import SETTINGS, Book
from engine.workbook.findings import Findings
from engine.workbook.grid import Grid
from engine.workbook.headings import bare
from engine.workbook.spelling import label_key, nearest, quoted, suggestion

INSTRUCTIONS = "Instructions"

# A declared sheet, and the value that a matrix gives for it; None for the sheet's own table.
Role = tuple[str, str | None]


def _roles(book: Book) -> dict[str, Role]:
    roles: dict[str, Role] = {
        label_key(sheet.name + value): (sheet.name, value)
        for sheet in book.sheets
        for value in sheet.numbers
        if len(sheet.keys) > 1
    }
    return roles | {label_key(name): (name, None) for name in book.by_name}


def _labels(grid: Grid) -> list[str]:
    """What a sheet's name may stand for. Exporting to CSV puts the workbook's name before it."""
    return [
        label_key(grid.name),
        bare(grid.name),
        *([bare(grid.name.rsplit("-")[-1])] if grid.separator else []),
    ]


def _role(grid: Grid, roles: Mapping[str, Role]) -> Role | None:
    return next((roles[label] for label in _labels(grid) if label in roles), None)


def settings_grid(grids: Iterable[Grid]) -> Grid | None:
    return next((grid for grid in grids if label_key(SETTINGS) in _labels(grid)), None)


def recognise(grids: Sequence[Grid], books: Iterable[Book]) -> tuple[Book | None, bool]:
    """The one model that has most of its required sheets here, and whether it has them all."""
    shares = []
    for book in books:
        roles = _roles(book)
        present = {role[0] for grid in grids if (role := _role(grid, roles))}
        required = [sheet.name for sheet in book.sheets if not sheet.optional]
        shares.append((len(present.intersection(required)) / len(required), book))
    best = max((share for share, _ in shares), default=0)
    leaders = [book for share, book in shares if share == best]
    return (leaders[0], best == 1) if len(leaders) == 1 and best > 0.5 else (None, False)


def match_sheets(grids: Sequence[Grid], book: Book, findings: Findings) -> dict[Role, Grid]:
    roles = _roles(book)
    matched: dict[Role, Grid] = {}
    unknown = []
    for grid in grids:
        role = _role(grid, roles)
        if role is None:
            if label_key(INSTRUCTIONS) not in _labels(grid) and not grid.is_empty:
                unknown.append(grid.name)
        elif matched.setdefault(role, grid) is not grid:
            message = (
                f"This sheet and {quoted(matched[role].name)} both give {role[0]}. Delete or rename one."
            )
            findings.error((grid.name, None), message)
        elif grid.hidden:
            findings.warn(
                (grid.name, None),
                "This sheet is hidden, and was read all the same. Check that it is current.",
            )
    present = {sheet for sheet, _ in matched}
    absent = [name for name in book.by_name if name not in present]
    matrices = [
        f"{sheet} {value}" for sheet, value in roles.values() if value and (sheet, value) not in matched
    ]
    for name in unknown:
        advice = suggestion(name, absent) or suggestion(name, [*book.by_name, *matrices])
        findings.warn(
            (name, None), f"The sheet {quoted(name)} is not known, so it was skipped. {advice}".strip()
        )
    for sheet in book.sheets:
        if sheet.name in absent and not sheet.optional:
            close = nearest(sheet.name, unknown)
            advice = f"If {quoted(close)} is meant for it, rename that." if close else f"Add it. {sheet.help}"
            findings.error((sheet.name, None), f"The sheet {sheet.name} is missing. {advice}")
    return matched
