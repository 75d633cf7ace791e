"""Cuts a sheet into rectangles of headings and entries, apart from the titles and notes around them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from engine.importing.finding.dates import is_period_name
from engine.importing.finding.labels import SITE_KINDS, label
from engine.importing.finding.tables import says_none
from engine.workbook.files.grid import BLANK, Grid
from engine.workbook.layout.body import fill_merged, is_number
from engine.workbook.values.spelling import as_text

_ROWS_SEARCHED = 30
_KEY_WORDS = (*SITE_KINDS, "customer", "product", "place", "from", "to", "town", "period", "month", "week")


@dataclass(eq=False)
class Block:
    """`top` is the row of the headings, or None where the entries have none. `headings` are by column."""

    grid: Grid
    top: int | None
    rows: list[int]
    columns: list[int]
    headings: dict[int, str]
    titles: list[str] = field(default_factory=list)


def find_blocks(grid: Grid) -> tuple[list[Block], list[str]]:
    """A sheet's blocks in reading order, and the lone texts that are no block's title."""
    fill_merged(grid, 0)
    blocks: list[Block] = []
    lone: list[tuple[int, int, str]] = []
    filled = [row for row, cells in enumerate(grid.rows) if cells.count(BLANK) < len(cells)]
    width = max(map(len, grid.rows))
    for rows, columns in _rectangles(grid, filled, list(range(width))):
        for part in _stacked(grid, rows, columns):
            _take(grid, part, columns, blocks, lone)
    blocks = [block for block in blocks if block.rows]
    for block in blocks:
        _drop_margin(block)
        first = block.rows[0] if block.top is None else block.top
        above = [b.rows[-1] for b in blocks if b.rows[-1] < first and set(b.columns) & set(block.columns)]
        left = max((b.columns[-1] for b in blocks if b.columns[-1] < block.columns[0]), default=-1)
        own = [
            entry
            for entry in lone
            if max(above, default=-1) < entry[0] <= first and left < entry[1] <= block.columns[-1]
        ]
        # Under another table, only the nearest text is this one's title: the rest are that one's notes.
        block.titles = [text for _, _, text in sorted(own, reverse=True)][: 1 if above else None]
    return blocks, [text for _, _, text in lone]


def _drop_margin(block: Block) -> None:
    """A tableau may have the one word From to the left of its rows."""
    left = block.columns[0]
    if len(block.columns) > 2 and not block.headings.get(left):
        words = set(block.grid.column(left, block.rows[:_ROWS_SEARCHED])) - {BLANK}
        if len(words) < 2 and all(label(as_text(word)).only(*_KEY_WORDS) for word in words):
            block.columns = block.columns[1:]


def _runs(places: Sequence[int]) -> list[list[int]]:
    return [
        [place for _, place in run] for _, run in groupby(enumerate(places), lambda pair: pair[1] - pair[0])
    ]


def _rectangles(grid: Grid, rows: list[int], columns: list[int]) -> Iterator[tuple[list[int], list[int]]]:
    """What blank rows and columns part from each other."""
    for band in _runs(rows):
        strips = _runs([c for c in columns if any(grid.cell(row, c) != BLANK for row in band)])
        if len(strips) == 1:
            yield band, strips[0]
            continue
        for strip in _joined(grid, band, strips):
            own = [row for row in band if any(grid.cell(row, column) != BLANK for column in strip)]
            yield from _rectangles(grid, own, strip) if len(_runs(own)) > 1 else [(own, strip)]


def _joined(grid: Grid, band: list[int], strips: list[list[int]]) -> list[list[int]]:
    """Figures with no names of their own belong to the table on their left."""
    joined: list[list[int]] = []
    for strip in strips:
        cells = [cell for cell in grid.column(strip[0], band[:_ROWS_SEARCHED]) if not says_none(cell)]
        headed = bool(cells) and label(as_text(cells[0])).has(*_KEY_WORDS, "id") and len(strip) > 1
        nameless = any(map(is_number, cells)) and all(map(is_number, cells[2:] or cells[-1:])) and not headed
        if joined and (nameless or all(cell in ("<=", ">=", "=", "≤", "≥") for cell in cells[1:] or [""])):
            joined[-1] += strip
        else:
            joined.append(strip)
    return joined


def _line(grid: Grid, row: int, columns: Sequence[int]) -> dict[int, object]:
    return {column: cell for column in columns if (cell := grid.cell(row, column)) != BLANK}


def _is_lone(line: dict[int, object]) -> bool:
    """One text, though it may be merged over several cells."""
    return len(set(line.values())) == 1 and not is_number(next(iter(line.values())))


def _stacked(grid: Grid, rows: list[int], columns: list[int]) -> list[list[int]]:
    """Short tables may follow each other with no blank row: new headings stand where figures stood."""
    if len(rows) > 2_000:
        return [rows]
    starts, figures = [0], set[int]()
    for place, row in enumerate(rows):
        line = _line(grid, row, columns)
        numbers = {column for column, cell in line.items() if is_number(cell)}
        words = [cell for column, cell in line.items() if column in figures and not says_none(cell)]
        if (
            words
            and not numbers
            and not _is_lone(line)
            and any(label(as_text(w)).names_a_figure for w in line.values())
        ):
            titled = _is_lone(_line(grid, rows[place - 1], columns))
            starts.append(place - titled)
            figures = set()
        figures |= numbers
    return [rows[start:end] for start, end in pairwise([*starts, len(rows)]) if end > start]


def _take(
    grid: Grid, rows: list[int], columns: list[int], blocks: list[Block], lone: list[tuple[int, int, str]]
) -> None:
    """Add a rectangle to the blocks: as a new one, as more rows of an earlier one, or as mere text."""
    lines = [_line(grid, row, columns) for row in rows[:_ROWS_SEARCHED]]
    if (
        len(columns) == 1
        and len(rows) > 1
        and label(as_text(lines[0][columns[0]])).only(*_KEY_WORDS, "name", "id")
    ):
        blocks.append(Block(grid, rows[0], rows[1:], columns, {columns[0]: as_text(lines[0][columns[0]])}))
        return
    widest = max((len(line) for line in lines if not _is_lone(line)), default=0)
    start = next(
        (place for place, line in enumerate(lines) if not _is_lone(line) and len(line) >= 0.6 * widest),
        len(rows),
    )
    while start < len(lines) - 1 and _is_preamble(lines[start], lines[start + 1]):
        start += 1
    # A table of two columns may leave its corner blank.
    if 0 < start < len(lines) and widest == 2 and list(lines[start - 1]) == columns[-1:]:
        start -= 1
    end = len(rows)
    while end > start + 1 and _is_note(_line(grid, rows[end - 1], columns)):
        end -= 1
    earlier = next(
        (b for b in reversed(blocks) if set(columns) <= set(range(b.columns[0], b.columns[-1] + 1))), None
    )
    headed = start < len(lines) and _holds_headings(lines[start], columns, lines[start + 1 :])
    if (
        start
        and not headed
        and start < len(lines)
        and len(lines[start - 1]) > 1
        and not _is_lone(lines[start - 1])
    ):
        start, headed = start - 1, True
    for row in [*rows[:start][:_ROWS_SEARCHED], *rows[end:]]:
        line = _line(grid, row, columns)
        lone.append((row, min(line), " ".join(dict.fromkeys(map(as_text, line.values())))))
    rows = rows[start:end]
    if not rows:
        return
    if headed:
        top, headings = _headings(grid, rows, columns, lines[start - 1] if start else {})
        body = [row for row in rows[rows.index(top) + 1 :] if grid.rows[row] != grid.rows[top]]
        if earlier and earlier.headings == headings and not start and not _is_titled(lone, earlier, top):
            earlier.rows += body  # the headings are repeated on each page of a report
        else:
            blocks.append(Block(grid, top, body, columns, headings))
    elif earlier and (not earlier.rows or _continues(grid, earlier, rows[0], columns)):
        earlier.rows += rows
    elif len(columns) > 1:
        blocks.append(Block(grid, None, rows, columns, {}))
    blocks[:] = [block for block in blocks if block.rows or block.top == rows[-1]]


def _is_titled(lone: list[tuple[int, int, str]], earlier: Block, top: int) -> bool:
    return (
        any(max(earlier.rows, default=top) < row < top for row, _, _ in lone)
        or BLANK in earlier.headings.values()
    )


def _is_preamble(line: dict[int, object], below: dict[int, object]) -> bool:
    """Such as "Printed: | 3 March" above a report's headings."""
    first = as_text(next(iter(line.values())))
    return first.endswith(":") and len(below) > 1 and not label(first).names_a_figure


def _is_note(line: dict[int, object]) -> bool:
    text = as_text(next(iter(line.values())))
    return _is_lone(line) and (len(text.split()) > 4 or ":" in text or text.startswith(("*", "#")))


def _continues(grid: Grid, earlier: Block, row: int, columns: Sequence[int]) -> bool:
    """Rows after a gap carry a table on if they fill most of its columns."""
    return (
        2 * len(_line(grid, row, columns)) > len(earlier.columns) or len(earlier.columns) > len(columns) > 2
    )


def _holds_headings(
    line: dict[int, object], columns: Sequence[int], below: Sequence[dict[int, object]]
) -> bool:
    cells = list(line.values())
    numbers = [cell for cell in cells if is_number(cell)]
    if not numbers:
        return not any(map(says_none, cells[1:])) or all(len(as_text(cell)) == 1 for cell in cells[1:])
    if all(map(is_period_name, numbers)) and len(numbers) > 1:
        return True
    # Numbered customers or periods, after a corner that is blank or says what the rows are.
    texts = [as_text(cell) for cell in numbers]
    corner = label(as_text(line.get(columns[0], BLANK)))
    numbered = len(set(texts)) == len(texts) > 1 and all(text.isdigit() for text in texts)
    cornered = not corner.text or corner.only(*_KEY_WORDS, "per", "id", "name")
    counted = texts[:3] == ["1", "2", "3"] and not is_number(cells[0])
    return bool(below) and numbered and (cornered or counted)


def _headings(
    grid: Grid, rows: list[int], columns: list[int], above: dict[int, object]
) -> tuple[int, dict[int, str]]:
    """The last row of the headings, and their texts. Low, likely and high, or units, may have their own."""
    upper, top = {}, rows[0]
    lower = _line(grid, top, columns)
    if len(rows) > 2:
        second, third = (_line(grid, row, columns) for row in rows[1:3])
        under = [cell for column, cell in second.items() if is_number(third.get(column, BLANK))]
        if under and not any(
            (is_number(c) and not as_text(c).lstrip("'$€£ ").startswith("000")) or says_none(c) for c in under
        ):
            upper, lower, top = lower, second, rows[1]
    if not upper and any(label(as_text(cell)).only("low", "likely", "high") for cell in lower.values()):
        upper = {column: cell for column, cell in above.items() if column != columns[0] or len(above) > 1}
    headings, group = {}, ""
    for column in columns:
        own = as_text(lower.get(column, BLANK))
        spans = own and not label(own).names_a_figure
        group = as_text(upper[column]) if column in upper else group if spans else ""
        headings[column] = " ".join(" ".join(dict.fromkeys((group, own))).split())
    return top, headings
