"""Sections as text. Charts are left to the reports."""

from collections.abc import Iterator, Sequence

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table as Grid
from rich.text import Text as Plain

from engine.cli.output import printable
from engine.exhibits import Cards, Exhibit, Notice, Section, Table, Text, formats
from engine.text import wording

MOST_ROWS = 20
_TONES = {"info": "cyan", "success": "green", "warning": "yellow", "error": "red"}


def show(title: str, sections: Sequence[Section]) -> None:
    console = Console()
    if not console.is_terminal:
        console.width = max(console.width, 130)
    console.print(_plain(title, "bold"))
    for section in sections:
        drawn = [part for exhibit in section.exhibits for part in _drawn(exhibit, console.width)]
        if drawn:
            console.print()
            console.rule(_plain(section.title, "bold"), align="left", style="dim")
            console.print(*drawn, sep="\n")


def _plain(text: str, style: str = "") -> Plain:
    """Rich would read a bare string's brackets as markup."""
    return Plain(printable(text), style)


def _drawn(exhibit: Exhibit, width: int) -> Iterator[RenderableType]:
    match exhibit:
        case Text():
            yield _plain(exhibit.text, "dim" if exhibit.quiet else "")
        case Notice():
            yield _plain(f"• {exhibit.text}", _TONES[exhibit.level])
        case Cards():
            grid = Grid("", "", "", "", box=box.SIMPLE, show_header=False)
            grid.columns[1].justify = "right"
            for card in exhibit.cards:
                grid.add_row(
                    _plain(card.label),
                    _plain(card.value, "bold"),
                    _plain(card.unit),
                    _plain(card.note, "dim"),
                )
            yield grid
        case Table():
            yield from _table(exhibit, width)


def _table(table: Table, width: int) -> Iterator[RenderableType]:
    grid = Grid(box=box.SIMPLE_HEAD, padding=(0, 1, 0, 0))
    texts = [formats.cells(column, MOST_ROWS) for column in table.columns]
    # A figure is never broken over two lines: columns that do not fit are left out, and the reader is told.
    room, fitted = width - 2, 0
    for column, own in zip(table.columns, texts, strict=True):
        longest, is_text = max(map(len, own), default=0), column.format == "text"
        least = max(min(longest, 12) if is_text else longest, *map(len, column.label.split()), 1)
        if (room := room - least - 2) < 0 and fitted:
            break
        fitted += 1
        grid.add_column(
            _plain(column.label),
            justify="left" if is_text else "right",
            overflow="fold",
            width=None if is_text else least,
        )
    for row in zip(*texts[:fitted], strict=True):
        grid.add_row(*map(_plain, row))
    if table.title:
        yield _plain(table.title, "bold")
    if table.caption:
        yield _plain(table.caption, "dim")
    yield grid if len(table) else _plain("None in this plan.")
    hidden = {"more row": len(table) - MOST_ROWS, "more column": len(texts) - fitted}
    if left_out := [wording.count(how_many, what) for what, how_many in hidden.items() if how_many > 0]:
        yield _plain(f"  Use --report to see {' and '.join(left_out)}.\n", "dim")
