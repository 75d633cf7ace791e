"""Reads a column of numbers, and checks it against its declaration."""

import datetime as dt
import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.case.schema import Number
from engine.core.arrays import Flags, Floats
from engine.workbook.files.grid import BLANK, Cells, likely
from engine.workbook.problems import ProblemList
from engine.workbook.values.cells import Points, became_date, in_order
from engine.workbook.values.separators import Habit, Settled
from engine.workbook.values.spelling import as_text, breakage, quoted
from engine.workbook.values.unlimited import no_limit

_NONE = (math.nan,) * 4
_PERCENT = re.compile("[%٪％]|per ?cent|درصد", re.IGNORECASE)


def read_numbers(column: Number, parts: Sequence[Cells], habit: Habit, problems: ProblemList) -> Floats:
    """Four corners a row, with defaults filled in. A row that is refused holds NaN."""
    parts, lifted = _without_unlimited(column, parts)
    texts = dict.fromkeys(cell for part in parts for cell in part.values if isinstance(cell, str) and cell)
    settled = Settled(texts, column.fuzzy, habit, likely(parts).separator)
    _warn_of_guess(parts, settled, problems)
    read = [_corners(part, settled, problems) for part in parts]
    given = [np.array([cell != BLANK for cell in part.values], dtype=bool) for part in parts]
    if _PERCENT.search(likely(parts).unit):
        _apply_percent_heading(column, parts, read, problems)
    corners = read[0] if len(parts) == 1 else _joined(column, parts, read, given, problems)
    corners = _ascending(corners, likely(parts), problems)
    _check_range(column, corners, parts, problems)
    if column.fuzzy and len(parts) == 1:
        _warn_of_fused_estimates(corners, parts[0], problems)

    for row, figure in lifted.items():
        corners[row] = figure
    blank = ~np.any(given, axis=0)
    blank[list(lifted)] = False
    if column.default is not None:
        corners[blank] = column.default
    elif column.required:
        for row in np.flatnonzero(blank).tolist():
            problems.error(
                likely(parts).place(row), f"{column.name} is blank, and is required. {column.help}"
            )
    return corners + 0.0  # turns -0 into 0


def _without_unlimited(column: Number, parts: Sequence[Cells]) -> tuple[Sequence[Cells], dict[int, float]]:
    """Blanks each word for "unlimited" that stands for a whole entry, and gives its figure by row."""
    middle = likely(parts).values
    words = {cell: figure for cell in set(middle) if (figure := no_limit(column, cell)) is not None}
    lifted = {
        row: words[cell]
        for row, cell in (enumerate(middle) if words else ())
        if cell in words and all(part.values[row] in (cell, BLANK) for part in parts)
    }
    if not lifted:
        return parts, lifted
    kept = ([BLANK if row in lifted else cell for row, cell in enumerate(part.values)] for part in parts)
    return [replace(part, values=values) for part, values in zip(parts, kept, strict=True)], lifted


def _warn_of_guess(parts: Sequence[Cells], settled: Settled, problems: ProblemList) -> None:
    for text, message in settled.guesses.items():
        part = next(part for part in parts if text in part.values)
        problems.warn(part.place(part.values.index(text)), message)
        return


def _corners(cells: Cells, settled: Settled, problems: ProblemList) -> Floats:
    if all(type(cell) is float for cell in cells.values):
        numbers = np.array(cells.values, dtype=float)
        if np.isfinite(numbers).all():
            return np.repeat(numbers[:, None], 4, axis=1)
    flat: list[float] = []
    for row, cell in enumerate(cells.values):
        points = _NONE if cell == BLANK else _points(cell, settled)
        if isinstance(points, str):
            problems.error(cells.place(row), points)
            points = _NONE
        flat += points * 4 if len(points) == 1 else points if len(points) == 4 else points[:2] + points[1:]
    return np.array(flat, dtype=float).reshape(-1, 4)


def _points(cell: object, settled: Settled) -> Points | str:
    """A cell's one, three or four numbers, or the reason why it has none."""
    if isinstance(cell, str):
        if cell in settled.errors:
            return settled.errors[cell]
        points = settled.points[cell]
    elif isinstance(cell, float | int) and not isinstance(cell, bool):
        points = (float(cell),)
    elif isinstance(cell, tuple) and len(cell) in (3, 4) and all(isinstance(part, float) for part in cell):
        points = cell
    elif isinstance(cell, dt.date):
        return became_date(as_text(cell))
    elif isinstance(cell, dt.time | dt.timedelta):
        return f"{cell} is a time, not a number. Give the cell a number format, and type the figure again."
    else:
        return breakage(cell) or f"{quoted(cell)} is not a number. Type one number, or low; likely; high."
    if not all(map(math.isfinite, points)):
        return f"{quoted(cell)} is not a finite number. Type an ordinary figure."
    return points


def _apply_percent_heading(
    column: Number, parts: Sequence[Cells], read: Sequence[Floats], problems: ProblemList
) -> None:
    """Under "(%)", 75 is 75%; but a cell formatted as a percentage already holds 0.75."""
    bare = [
        np.array([not _PERCENT.search(as_text(cell)) for cell in part.values], dtype=bool) for part in parts
    ]
    figures = np.concatenate([corners[rows].ravel() for corners, rows in zip(read, bare, strict=True)])
    if not (figures > 0).any():
        return
    largest = float(np.nanmax(figures))
    scaled = column.is_share and largest > 1
    if scaled:
        for corners, rows in zip(read, bare, strict=True):
            corners[rows] /= 100
    message = (
        f"The heading of {column.name} says per cent, and {largest:g} was read as "
        f"{largest if scaled else largest * 100:g}%. If that is wrong, type each figure with its % sign."
    )
    problems.warn(likely(parts).place(0), message)


def _joined(
    column: Number,
    parts: Sequence[Cells],
    read: Sequence[Floats],
    given: Sequence[Flags],
    problems: ProblemList,
) -> Floats:
    low, middle, high = read
    corners = middle.copy()
    spread = given[0] | given[2]
    corners[spread, 0], corners[spread, 3] = low[spread, 0], high[spread, 0]
    for part, numbers, filled, word in zip(parts, read, given, ("low", "likely", "high"), strict=True):
        for row in np.flatnonzero(spread & ~filled).tolist():
            message = (
                f"The {word} figure of {column.name} is blank. Fill in all three, or only the likely one."
            )
            problems.error(part.place(row), message)
        for row in np.flatnonzero(spread & (numbers.max(axis=1) > numbers.min(axis=1))).tolist():
            message = f"{quoted(part.values[row])} is a whole estimate. Type only the {word} figure here."
            problems.error(part.place(row), message)
            corners[row] = math.nan
    corners[np.isnan(corners).any(axis=1)] = math.nan
    return corners


def _ascending(corners: Floats, cells: Cells, problems: ProblemList) -> Floats:
    rises, falls = (
        (corners[:, 1:] > corners[:, :-1]).any(axis=1),
        (corners[:, 1:] < corners[:, :-1]).any(axis=1),
    )
    for row in np.flatnonzero(rises & falls).tolist():
        a, b, c, d = corners[row].tolist()
        if b != c:
            cause = "its four figures neither rise nor fall throughout"
        else:
            cause = f"the middle value is {'above' if b > d else 'below'} both the first and the last"
        shown = as_text((a, b, d) if b == c else (a, b, c, d))
        problems.error(cells.place(row), f"{shown} is out of order: {cause}. Type low, likely, high.")
    corners[falls] = corners[falls, ::-1]
    corners[rises & falls] = math.nan
    return corners


def _check_range(column: Number, corners: Floats, parts: Sequence[Cells], problems: ProblemList) -> None:
    least, most = corners[:, 0], corners[:, 3]
    wrong = (least < column.least) | (most > column.most)
    if column.fuzzy and column.least < 0:
        for row in np.flatnonzero((least <= -1e6) & (least == most)).tolist():
            wrong[row] |= _fused(-float(least[row])) is not None
    if column.positive:
        wrong |= least <= 0
    if column.whole:
        wrong |= least % 1 > 0
    if not column.fuzzy:
        wrong |= most > least
    for row in np.flatnonzero(wrong).tolist():
        problems.error(likely(parts).place(row), _range_message(column, corners[row].tolist()))
    corners[wrong] = math.nan


def _range_message(column: Number, corners: list[float]) -> str:
    least, most = corners[0], corners[3]
    name, low, high = column.name, as_text(least), as_text(most)
    if not column.fuzzy and most > least:
        return (
            f"{name} takes one exact number, and this is an estimate from {low} to {high}. Type one number."
        )
    if least == most < 0 and column.fuzzy and (groups := _thousands(-least)):
        typed = ",".join(map(as_text, groups))
        return (
            f"{low} is negative. Excel reads an estimate typed as ({typed}) as this negative number. "
            f"Type it as {typed.replace(',', '; ')}, or use three columns for low, likely and high."
        )
    if least < column.least:
        bound = "negative" if column.least == 0 else f"below {column.least:g}"
        return f"{name} cannot be {bound}, and this has {low}. Type {column.least:g} or more."
    if most > column.most and column.is_share and most <= 100:
        over = corners[1] if corners[1] > 1 else most
        return (
            f"{name} runs from 0 to 1, and {as_text(over)} is above 1: did you mean {as_text(over)}%? "
            f"Type a share as {as_text(over)}% or {over / 100:g}."
        )
    if most > column.most:
        return f"{name} cannot be above {column.most:g}, and this has {high}. Type {column.most:g} or less."
    if column.positive and least <= 0:
        return f"{name} must be above 0, and this has {low}. Type a positive number."
    return f"{name} must be a whole number, and this is {least!r}. Round it."


def _thousands(number: float) -> Points | None:
    """The estimate that gives this number once its commas are taken for thousands separators."""
    if not 1e6 <= number < 1e12:
        return None
    groups = tuple(float(group) for group in f"{number:,.3f}".split(","))
    return groups if min(groups[1:]) >= 100 and in_order(groups) else None


def _fused(number: float) -> Points | None:
    """The same, where the three are so close that the number is unlikely to be meant."""
    groups = _thousands(number)
    return groups if groups and min(groups) < max(groups) <= 2 * min(groups) else None


def _warn_of_fused_estimates(corners: Floats, cells: Cells, problems: ProblemList) -> None:
    """Typed without brackets, 234,254,292 stays positive, so only its look gives it away."""
    large = np.flatnonzero((corners[:, 0] >= 1e8) & (corners[:, 0] == corners[:, 3]))
    fused = [(row, groups) for row in large.tolist() if (groups := _fused(float(corners[row, 0])))]
    if 2 * len(fused) > len(large):
        for row, groups in fused:
            message = (
                f"{as_text(float(corners[row, 0]))} was read as one number, but Excel makes this of the "
                f"estimate {as_text(groups)}. If you meant that, type {'; '.join(map(as_text, groups))}."
            )
            problems.warn(cells.place(row), message)
