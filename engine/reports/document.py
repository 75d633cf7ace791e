"""A report as plain data, for the HTML and PDF templates."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from datetime import date
from typing import Any

from engine import wording
from engine.charts.palette import LIGHT
from engine.exhibits import Cards, Chart, Exhibit, Notice, Section, Table, Text
from engine.locations import version
from engine.workbook.case import Case

Block = dict[str, Any]


def byline(case: Case) -> str:
    today = date.today()
    return f"{case.book.title} · {today.day} {today:%B %Y} · Alphacut {version()}"


def width_of(heading: str, texts: Sequence[str]) -> float:
    """The letters that a column needs. Headings wrap between words, and so does long text."""
    longest = max(map(len, texts), default=0)
    word = max(map(len, heading.split()), default=0)
    return max(1.15 * word, len(heading) / 2.2, min(longest, 24 + longest / 3)) + 2


def document(
    case: Case, parts: Sequence[Sequence[Section]], draw: Callable[[Chart], Any], most_rows: int
) -> Block:
    """`parts` holds each result's sections. `draw` gives a chart in the form that the template takes."""
    return {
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


def _block(exhibit: Exhibit, draw: Callable[[Chart], Any], most_rows: int) -> Block:
    match exhibit:
        case Text():
            return {"kind": "text", **asdict(exhibit)}
        case Notice():
            return {"kind": "notice", **asdict(exhibit)}
        case Cards():
            return {
                "kind": "cards",
                "cards": [asdict(card) | {"colour": LIGHT(card.colour)} for card in exhibit.cards],
            }
        case Table():
            caption = exhibit.caption
            if len(exhibit) > most_rows:
                caption += (
                    f" These are the first {most_rows:,} of {len(exhibit):,} rows; the Excel report "
                    "has them all."
                )
            texts = [wording.cells(column, most_rows) for column in exhibit.columns]
            return {
                "kind": "table",
                "title": exhibit.title,
                "caption": caption.strip(),
                "headings": [column.label for column in exhibit.columns],
                "numeric": [column.format not in ("text", "flag") for column in exhibit.columns],
                "rows": list(zip(*texts, strict=True)),
                "widths": [
                    width_of(column.label, own) for column, own in zip(exhibit.columns, texts, strict=True)
                ],
            }
        case Chart():
            return {
                "kind": "chart",
                "title": exhibit.title,
                "caption": exhibit.caption,
                "drawing": draw(exhibit),
            }
