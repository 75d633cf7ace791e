"""Draws sections of exhibits. Nothing here knows a model or words a result."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from html import escape
from itertools import groupby
from typing import Any

import pandas as pd
import streamlit as st

from engine import exhibits
from engine.exhibits import Card, Cards, Chart, Column, Exhibit, Notice, Section, Table, Text, formats
from engine.runs.workspace.answers import CONFIG, figure, palette
from engine.text import wording
from pages.widgets.inputs import open_tab
from pages.widgets.text import notice, paragraph, plain, small_print, subheading

# A longer table scrolls in a grid that can be sorted and searched.
MOST_PLAIN_ROWS = 14
# A grid cuts long text short, so a table of sentences stays plain up to this length.
MOST_WORDY_ROWS, WORDY_LETTERS = 1000, 60
WIDE_CHARTS = (exhibits.Sankey, exhibits.Map, exhibits.Parallel, exhibits.Estimates)
MOST_NARROW_CATEGORIES, NARROW_LETTERS = 12, 30
# An empty line, which keeps a chart level with a neighbour that has a caption.
NO_CAPTION = "\u00a0"

OnClick = Callable[[int], None]

_figure = lru_cache(64)(figure)


def is_dark() -> bool:
    return st.context.theme.type == "dark"


def draw(shown: Iterable[Exhibit], key: str, on_click: OnClick | None = None) -> None:
    """Exhibits in order, with narrow charts two abreast. `on_click` gets the id of a clicked point."""
    for manner, run in groupby(enumerate(shown), lambda entry: _manner(entry[1])):
        entries = list(run)
        with st.container(gap="xsmall" if manner == "words" else "small"):
            if manner == "narrow" and len(entries) > 1:
                for start in range(0, len(entries), 2):
                    _draw_abreast(entries[start : start + 2], key, on_click)
            else:
                for place, exhibit in entries:
                    _draw_one(exhibit, f"{key}-{place}", on_click)


def _draw_abreast(charts: Sequence[tuple[int, Any]], key: str, on_click: OnClick | None) -> None:
    captioned = any(chart.caption for _, chart in charts)
    for slot, (place, chart) in zip(st.columns(2, gap="medium"), charts, strict=False):
        with slot:
            _draw_one(chart, f"{key}-{place}", on_click, NO_CAPTION if captioned else "")


def draw_tabs(sections: Sequence[Section], key: str) -> None:
    """A tab for each section. Only the open one is drawn."""
    filled = [section for section in sections if section.exhibits]
    if not filled:
        return
    place, tab = open_tab(f"{key}-tabs", [plain(section.title) for section in filled])
    with tab:
        draw(filled[place].exhibits, f"{key}-{filled[place].key}")


def draw_answer(sections: Sequence[Section], key: str) -> None:
    """The first section in the open, and the rest in tabs."""
    draw(sections[0].exhibits, key)
    draw_tabs(sections[1:], key)


def _manner(exhibit: Exhibit) -> str:
    return "words" if isinstance(exhibit, Text | Notice) else "narrow" if _is_narrow(exhibit) else "wide"


def _is_narrow(exhibit: Exhibit) -> bool:
    if isinstance(exhibit, exhibits.Heatmap):
        # Every cell shows its figure, and long ones would run together.
        figures = (formats.shown(value, exhibit.axis.format) for row in exhibit.values for value in row)
        columns = len(exhibit.columns)
        return columns <= MOST_NARROW_CATEGORIES / 2 and all(
            columns * len(one) <= NARROW_LETTERS for one in figures
        )
    if isinstance(exhibit, exhibits.Bars) and not exhibit.horizontal:
        return len(exhibit.categories) <= MOST_NARROW_CATEGORIES
    return isinstance(exhibit, Chart) and not isinstance(exhibit, WIDE_CHARTS)


def _draw_one(exhibit: Exhibit, key: str, on_click: OnClick | None, filler: str = "") -> None:
    if isinstance(exhibit, Text):
        (small_print if exhibit.quiet else paragraph)(exhibit.text)
    elif isinstance(exhibit, Notice):
        notice(exhibit.text, exhibit.level)
    elif isinstance(exhibit, Cards):
        st.html(f'<div class="ac-cards">{"".join(map(_card, exhibit.cards))}</div>')
    else:
        with st.container(gap="xsmall"):
            if exhibit.title:
                subheading(exhibit.title)
            if caption := exhibit.caption or filler:
                small_print(caption)
            if isinstance(exhibit, Table):
                _table(exhibit)
            else:
                _chart(exhibit, key, on_click)


def _card(card: Card) -> str:
    bar = ""
    if card.satisfaction is not None:
        bar = f'<div class="ac-bar"><div style="width:{card.satisfaction:.1%}"></div></div>'
    colour = palette(is_dark())(card.colour)
    value = f"<span>{escape(card.value)}</span> <small><bdi>{escape(card.unit)}</bdi></small>"
    return (
        f'<div class="ac-card" style="--colour:{colour}" title="{escape(card.help)}">'
        f'<div class="ac-card-label">{escape(card.label)}</div><div class="ac-card-value">{value}</div>'
        f'{bar}<div class="ac-quiet">{escape(card.note)}</div></div>'
    )


def _chart(chart: Chart, key: str, on_click: OnClick | None) -> None:
    shared: dict[str, Any] = {"theme": None, "config": CONFIG, "alt": chart.title or chart.caption or None}
    if on_click is None or not isinstance(chart, exhibits.Scatter):
        st.plotly_chart(_figure(chart, is_dark()), key=key, **shared)
        return

    def clicked() -> None:
        for point in st.session_state[key].selection.points:
            if ids := point.get("customdata"):
                on_click(int(ids[0]))

    st.plotly_chart(_figure(chart, is_dark()), key=key, on_select=clicked, selection_mode="points", **shared)


def _table(table: Table) -> None:
    if not len(table):
        small_print("None in this plan.")
    elif len(table) <= MOST_PLAIN_ROWS or (len(table) <= MOST_WORDY_ROWS and _is_wordy(table)):
        st.html(_html_table(table.columns))
    else:
        # Keyed by position, since two headings may be alike.
        values = (formats.cells(one) if one.format == "flag" else one.values for one in table.columns)
        frame = pd.DataFrame({f"c{place}": column for place, column in enumerate(values)})
        config = {f"c{place}": _grid_column(column) for place, column in enumerate(table.columns)}
        # A grid's headings stand on the left, so stretching it would part them from their figures.
        st.dataframe(
            frame,
            width="content",
            hide_index=True,
            column_config=config,
            placeholder=wording.MISSING,
            alt=table.title or None,
        )


def _is_wordy(table: Table) -> bool:
    texts = (column for column in table.columns if column.format == "text")
    return any(len(str(value)) > WORDY_LETTERS for column in texts for value in column.values)


def _html_table(columns: Sequence[Column]) -> str:
    def row(tag: str, texts: Iterable[str]) -> str:
        styles = ("" if column.format in ("text", "flag") else ' class="ac-number"' for column in columns)
        cells = (f"<{tag}{style}>{escape(text)}</{tag}>" for style, text in zip(styles, texts, strict=True))
        return f"<tr>{''.join(cells)}</tr>"

    head = row("th", (column.label for column in columns))
    body = "".join(row("td", texts) for texts in zip(*map(formats.cells, columns), strict=True))
    table = f'<table class="ac-table"><thead>{head}</thead><tbody>{body}</tbody></table>'
    return f'<div class="ac-scroll">{table}</div>'


def _grid_column(column: Column) -> Any:
    if column.format in ("text", "flag"):
        return st.column_config.TextColumn(column.label)
    pattern = f"%,.{formats.column_decimals(column)}f" if column.format == "number" else "percent"
    return st.column_config.NumberColumn(column.label, format=pattern)
