"""Matches a file's sheets to the declared ones, and so tells which model it is for."""

from collections.abc import Iterable, Mapping, Sequence

from engine.case.case import Book
from engine.case.schema import SETTINGS
from engine.workbook.files.grid import Grid
from engine.workbook.layout.headings import bare
from engine.workbook.problems import ProblemList
from engine.workbook.values.spelling import label_key, nearest, quoted

INSTRUCTIONS = "Instructions"

# What others call these sheets. Spelling alone would take "nodes" for Lanes.
_OTHER_NAMES = {
    "Lanes": "arcs edges links routes legs freight transport shipping",
    "Sites": "nodes facilities locations depots warehouses plants",
    "Plants": "factories facilities sites",
    "Customers": "clients markets stores demand",
    "Demand": "orders forecast sales",
    "Suppliers": "vendors",
    "Products": "commodities items skus",
}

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
    """The one model that has most of its required sheets here, and whether it has them all.

    A network requires little, so the number of sheets that a model knows counts as well.
    """
    fits = []
    for book in books:
        roles = _roles(book)
        present = {role[0] for grid in grids if (role := _role(grid, roles))} - {SETTINGS}
        required = [sheet.name for sheet in book.sheets if not sheet.optional]
        share = len(present.intersection(required)) / len(required)
        fits.append((share * len(present), share, book))
    best = max((fit for fit, _, _ in fits), default=0)
    leaders = [(book, share) for fit, share, book in fits if fit == best]
    if len(leaders) != 1 or leaders[0][1] <= 0.5:
        return None, False
    return leaders[0][0], leaders[0][1] == 1


def _meant(name: str, sheets: Sequence[str]) -> str | None:
    """The sheet that an unknown one may be meant for."""
    same = (sheet for sheet in sheets if bare(name) in _OTHER_NAMES.get(sheet, "").split())
    within = (sheet for sheet in sheets if label_key(sheet).removesuffix("s") in bare(name))
    return next(same, None) or nearest(name, sheets, 0.7) or next(within, None)


def match_sheets(grids: Sequence[Grid], book: Book, problems: ProblemList) -> dict[Role, Grid]:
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
            problems.error((grid.name, None), message)
        elif grid.hidden:
            problems.warn(
                (grid.name, None),
                "This sheet is hidden, and was read all the same. Check that it is current.",
            )
    present = {sheet for sheet, _ in matched}
    absent = [name for name in book.by_name if name not in present]
    matrices = [
        f"{sheet} {value}" for sheet, value in roles.values() if value and (sheet, value) not in matched
    ]
    for name in unknown:
        close = _meant(name, absent) or _meant(name, [*book.by_name, *matrices])
        advice = f"Did you mean {quoted(close)}?" if close else ""
        problems.warn(
            (name, None), f"The sheet {quoted(name)} is not known, so it was skipped. {advice}".strip()
        )
    for sheet in book.sheets:
        if sheet.name in absent and not sheet.optional:
            close = next((name for name in unknown if _meant(name, absent) == sheet.name), None)
            advice = f"If {quoted(close)} is meant for it, rename that." if close else f"Add it. {sheet.help}"
            problems.error((sheet.name, None), f"The sheet {sheet.name} is missing. {advice}")
    return matched
