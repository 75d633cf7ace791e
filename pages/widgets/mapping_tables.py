"""Each source table beside what it becomes, with the controls that change how it is read."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from engine.runs.workspace.cases import Sheet
from engine.runs.workspace.importing import Entry, Feed, Import, Reading, SourceTable, edits, summary
from engine.text import wording
from pages.widgets.inputs import Widget, control, number_field, refusals_told
from pages.widgets.render import draw
from pages.widgets.text import paragraph, plain, small_print

COLUMNS_ABREAST, MOST_COLUMNS, MOST_NAMES, MOST_TABS = 4, 60, 1000, 10
LAYOUTS = {"list": "A row for each record", "matrix": "A matrix", "sideways": "A column for each record"}
SIGNS = {"": "All", "positive": "Positive figures", "negative": "Negative figures, made positive"}
REPEATS = {"": "Ask", "sum": "Add them up", "mean": "Average", "least": "Lowest", "last": "Last"}
INTERVALS = {span: wording.capitalised(span) for span in ("day", "week", "month", "quarter", "year")}


def edit_tables(under_way: Import, reading: Reading) -> None:
    used = {feed.table for feed in reading.feeds}
    names = list(reading.tables)
    if len(names) > MOST_TABS:
        name = st.selectbox("Table", names, key="import-table-list", width=400)
    else:
        picker: dict[str, Any] = {"format_func": plain, "required": True, "label_visibility": "collapsed"}
        name = (
            st.segmented_control("Table", names, default=names[0], key="import-table", **picker) or names[0]
        )
    table = reading.tables[name]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        layouts = {"options": list(LAYOUTS), "format_func": LAYOUTS.__getitem__, "width": 240}
        layout = reading.tables.get(table.block, table).layout
        control(
            st.selectbox,
            "Laid out as",
            f"layout-{name}",
            layout,
            partial(under_way.set_layout, table.block),
            **layouts,
        )
        sheets = {
            "options": ["", *reading.book.by_name],
            "format_func": lambda sheet: sheet or "Choose a sheet",
        }
        label = "Also use it for" if name in used else "Use it for"
        control(
            st.selectbox,
            label,
            f"new-feed-{name}",
            "",
            partial(_add_feed, under_way, name),
            width=200,
            **sheets,
        )
    unused = summary.left_out(table, reading.feeds)
    said = (
        "It is not used."
        if name not in used
        else f"Left out: {wording.listing(unused, 12)}."
        if unused
        else ""
    )
    small_print(f"{wording.capitalised(summary.size_of(table))}. {said}")
    draw([summary.source_preview(table)], "import-source")
    for place, feed in enumerate(under_way.feeds_of(name)):
        with st.container(border=True):
            _FeedForm(under_way, reading, table, place, feed).show()


def _add_feed(under_way: Import, table: str, sheet: str) -> None:
    with under_way.editing(table) as feeds:
        feeds.append(Feed(table, sheet))


@dataclass
class _FeedForm:
    under_way: Import
    reading: Reading
    table: SourceTable
    place: int
    feed: Feed

    @property
    def sheet(self) -> Sheet:
        return self.reading.book.by_name[self.feed.sheet]

    def _name(self, what: str) -> str:
        return f"feed-{self.table.name}-{self.place}-{what}"

    def _changing(self, change: Callable[..., object], *first: Any) -> Callable[[Any], None]:
        def keep(value: Any) -> None:
            with self.under_way.editing(self.table.name) as feeds:
                change(feeds[self.place], *first, value)

        return keep

    def _option(self, widget: Widget, label: str, name: str, words: dict[str, str] | None = None) -> None:
        listed = {"options": list(words), "format_func": words.__getitem__, "width": 210} if words else {}
        control(
            widget, label, self._name(name), getattr(self.feed, name), self._changing(setattr, name), **listed
        )

    @refusals_told()
    def _remove(self) -> None:
        with self.under_way.editing(self.table.name) as feeds:
            del feeds[self.place]

    def show(self) -> None:
        with st.container(horizontal=True, vertical_alignment="center"):
            paragraph(f"Read as {self.feed.sheet}", "ac-strong")
            more = st.toggle("More options", key=self._name("more"))
            st.button("Leave out", key=self._name("remove"), type="tertiary", on_click=self._remove)
        if self.feed.sheet not in self.reading.book.by_name:
            return
        self._columns()
        if more:
            self._figures()
            self._constants()
            self._rows()
        own = [
            rows
            for rows in self.reading.rows
            if (rows.feed.table, rows.feed.sheet) == (self.feed.table, self.feed.sheet)
        ]
        shown = [
            rows
            for rows in own
            if rows.feed.add == self.feed.add and self.feed.fields.get("size") == rows.feed.fields.get("size")
        ]
        draw(
            [summary.result_preview(rows) for rows in shown if rows.text or rows.numbers],
            self._name("result"),
        )

    def _columns(self) -> None:
        uses, headings = edits.uses(self.feed, self.sheet), list(self.table.columns)[:MOST_COLUMNS]
        for start in range(0, len(headings), COLUMNS_ABREAST):
            for slot, heading in zip(
                st.columns(COLUMNS_ABREAST), headings[start : start + COLUMNS_ABREAST], strict=False
            ):
                use = edits.use_of(self.feed, heading)
                helps = {"": "Used with another"} if not use and heading in self.feed.headings else {}
                with slot:
                    control(
                        st.selectbox,
                        plain(heading),
                        self._name(f"column-{heading}"),
                        use,
                        self._changing(edits.set_use, heading),
                        options=list(uses),
                        format_func=(uses | helps).__getitem__,
                    )

    def _figures(self) -> None:
        for name, entry in self.feed.fields.items():
            declared = self.sheet.numbers.get(name)
            if declared is None or not entry.headings:
                continue
            field, label = f"{self.feed.sheet}.{name}", wording.heading(name)
            lower, higher = self.under_way.mapping.give_or_take.get(field, (0.0, 0.0))
            with st.container(horizontal=True, vertical_alignment="bottom"):
                keep = self._changing(edits.set_factor, name)
                hint: dict[str, Any] = {"placeholder": "As its heading says", "width": 210}
                number_field(
                    f"{label}: multiply by",
                    self._name(f"factor-{name}"),
                    entry.factor,
                    keep,
                    optional=True,
                    **hint,
                )
                if declared.fuzzy:
                    widen = partial(self.under_way.set_give_or_take, field)
                    number_field(
                        f"{label}: could be % lower",
                        self._name(f"lower-{name}"),
                        100 * lower,
                        lambda value, widen=widen, higher=higher: widen(value / 100, higher),  # type: ignore[misc]
                        least=0,
                        most=100,
                        width=210,
                    )
                    number_field(
                        f"{label}: could be % higher",
                        self._name(f"higher-{name}"),
                        100 * higher,
                        lambda value, widen=widen, lower=lower: widen(lower, value / 100),  # type: ignore[misc]
                        least=0,
                        width=210,
                    )

    def _constants(self) -> None:
        fields = self.feed.fields
        free = [name for name in self.sheet.columns if not fields.get(name, Entry()).headings]
        if not free:
            return
        with st.container(horizontal=True, vertical_alignment="bottom"):
            ordered = sorted(free, key=lambda name: name not in fields)
            name = st.selectbox(
                "Every row has this",
                ordered,
                format_func=wording.heading,
                key=self._name("constant"),
                width=210,
            )
            value, keep = fields.get(name, Entry()).value, self._changing(edits.set_constant, name)
            if name in self.sheet.numbers:
                number = value if isinstance(value, float) else None
                number_field("Value", self._name(f"value-{name}"), number, keep, optional=True, width=210)
            else:
                control(
                    st.text_input, "Value", self._name(f"value-{name}"), str(value or ""), keep, width=210
                )

    def _rows(self) -> None:
        columns = self.table.columns
        with st.container(horizontal=True, vertical_alignment="bottom"):
            ordered = sorted(columns, key=lambda heading: heading not in (*self.feed.keep, *self.feed.drop))
            heading = st.selectbox("Only rows where", ordered, key=self._name("filter"), width=210)
            names = columns[heading].coded[1][:MOST_NAMES]
            for label, which in (("is one of", "keep"), ("is none of", "drop")):
                chosen = [name for name in getattr(self.feed, which).get(heading, []) if name in names]
                keep = self._changing(edits.set_filter, which, heading)
                control(
                    st.multiselect,
                    label,
                    self._name(f"{which}-{heading}"),
                    chosen,
                    keep,
                    options=names,
                    width=210,
                )
            self._option(st.selectbox, "By sign", "sign", SIGNS)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            self._option(st.selectbox, "Rows with the same names", "repeats", REPEATS)
            dates = {"": "Not a history"} | {
                heading: heading for heading in (*columns, self.feed.date) if heading
            }
            self._option(st.selectbox, "A history, dated by", "date", dates)
            if self.feed.date:
                self._option(st.selectbox, "Taken by", "interval", INTERVALS)
            self._option(st.checkbox, "Add to what other tables give", "add")
