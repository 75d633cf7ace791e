"""A report as plain data, for the HTML and PDF templates."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from datetime import date
from typing import Any

from engine.case.case import Case
from engine.charts.palette import DARK, LIGHT
from engine.core.locations import version
from engine.exhibits import Cards, Chart, Exhibit, Notice, Section, Table, Text, formats
from engine.text.wording import printable

Block = dict[str, Any]

# In letters: the widest that a column of text grows, and the longest text that is kept on one line.
_WIDEST, _UNBROKEN = 60, 20


def byline(case: Case) -> str:
    today = date.today()
    model = "" if case.title == case.book.title else f"{case.book.title} · "
    return f"{model}{today.day} {today:%B %Y} · Alphacut {version()}"


def width_of(heading: str, texts: Sequence[str]) -> float:
    """The letters that a column needs. Headings wrap between words, and so does long text."""
    longest = max(map(len, texts), default=0)
    word = max(map(len, heading.split()), default=0)
    return max(1.15 * word, len(heading) / 2.2, min(longest, 24 + longest / 3, _WIDEST)) + 2


def document(
    case: Case, parts: Sequence[Sequence[Section]], draw: Callable[[Chart], Any], most_rows: int
) -> Block:
    """`parts` holds each result's sections. `draw` gives a chart in the form that the template takes."""
    report = {
        "title": case.title,
        "byline": byline(case),
        "sections": [
            {
                "title": section.title,
                "opens": place == 0,
                "blocks": [_block(exhibit, draw, most_rows) for exhibit in section.exhibits],
            }
            for part in parts
            for place, section in enumerate(part)
            if section.exhibits
        ],
    }
    return {name: _printable(part) for name, part in report.items()}


def _printable(part: Any) -> Any:
    if isinstance(part, dict):
        return {name: _printable(value) for name, value in part.items()}
    if isinstance(part, list | tuple):
        return [_printable(value) for value in part]
    return printable(part) if isinstance(part, str) else part


def _block(exhibit: Exhibit, draw: Callable[[Chart], Any], most_rows: int) -> Block:
    match exhibit:
        case Text():
            return {"kind": "text", **asdict(exhibit)}
        case Notice():
            return {"kind": "notice", **asdict(exhibit)}
        case Cards():
            return {
                "kind": "cards",
                "cards": [
                    asdict(card) | {"colour": LIGHT(card.colour), "dark_colour": DARK(card.colour)}
                    for card in exhibit.cards
                ],
            }
        case Table():
            return _table(exhibit, most_rows)
        case Chart():
            return {
                "kind": "chart",
                "title": exhibit.title,
                "caption": exhibit.caption,
                "drawing": draw(exhibit),
            }


def _table(table: Table, most_rows: int) -> Block:
    caption = table.caption
    if len(table) > most_rows:
        caption += (
            f" These are the first {most_rows:,} of {len(table):,} rows; the Excel report has them all."
        )
    texts = [formats.cells(column, most_rows) for column in table.columns]
    return {
        "kind": "table",
        "title": table.title,
        "caption": caption.strip(),
        "headings": [column.label for column in table.columns],
        "numeric": [column.is_numeric for column in table.columns],
        "wraps": [max(map(len, own), default=0) > _UNBROKEN for own in texts],
        "rows": list(zip(*texts, strict=True)),
        "widths": [width_of(column.label, own) for column, own in zip(table.columns, texts, strict=True)],
    }
