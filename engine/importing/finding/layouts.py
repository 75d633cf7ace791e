"""Tells lists, matrices, tableaux and tables on their side apart."""

import re
from collections.abc import Collection, Sequence

from engine.importing.finding.blocks import Block
from engine.importing.finding.columns import (
    PARTS,
    figure_columns,
    is_key,
    subject_of,
)
from engine.importing.finding.dates import is_period_name
from engine.importing.finding.labels import SPANS, label
from engine.importing.finding.legs import lists_legs
from engine.importing.finding.tables import Layout, SourceColumn
from engine.workbook.values.spelling import as_text, name_key

_LONGEST_SIDEWAYS = 200


def names_across(
    block: Block, columns: dict[str, SourceColumn], names: Collection[str]
) -> tuple[dict[str, str], str]:
    """The columns whose headings would be names in a matrix, with those names, and the words they share."""
    figures = [c for c in figure_columns(columns) if c.heading in block.headings.values()]
    plain = {
        c.heading: c.heading
        for c in figures
        if name_key(c.heading) in names
        or is_period_name(c.heading)
        or not (label(c.heading).names_a_figure or label(c.heading).only("total", "aside", "likely", *SPANS))
    }
    if len(plain) > 1:
        return plain, ""
    # Demand Jan, Demand Feb; Cost to Lyon, Cost to Metz.
    for stem, found in _by_stem(figures, names).items():
        if len(found) > 1 and label(stem).names_a_figure:
            return found, stem
    return plain, ""


def _by_stem(figures: Sequence[SourceColumn], names: Collection[str]) -> dict[str, dict[str, str]]:
    stems: dict[str, dict[str, str]] = {}
    for column in figures:
        words = re.split(r"[ _]+", column.heading)
        cuts = [(words[:cut], words[cut:]) for cut in range(1, len(words))]
        for stem, rest in [*cuts, *((after, before) for before, after in cuts)]:
            name = " ".join(rest).strip("()-: ")
            if name_key(name) in names or is_period_name(name):
                stems.setdefault(" ".join(stem), {})[column.heading] = name
    return stems


def edge_rows(columns: dict[str, SourceColumn], names: Collection[str] = ()) -> list[int]:
    """The entries whose name is that of a figure, as Demand is under a tableau."""
    first = next(iter(columns.values()))
    texts = list(map(as_text, first.cells.values))
    near = (
        range(len(texts))
        if len(texts) <= _LONGEST_SIDEWAYS
        else [*range(5), *range(len(texts) - 5, len(texts))]
    )
    return [
        entry
        for entry in near
        if (said := label(texts[entry])).names_a_figure or said.only("total", "received", "transport")
        if name_key(texts[entry]) not in names and not re.search(r"\b\d{1,2}$|\b[A-Z]$", texts[entry])
    ]


def likely_layout(
    block: Block, columns: dict[str, SourceColumn], titles: Sequence[str], names: Collection[str]
) -> Layout:
    """`names` are the keys of all that the other blocks list."""
    first, size = next(iter(columns.values())), len(block.rows)
    edges = edge_rows(columns) if first.holds == "names" else []
    across, stem = names_across(block, columns, names)
    others = [
        c for c in figure_columns(columns) if c.heading not in across and label(c.heading).names_a_figure
    ]
    listed = sum(name_key(as_text(cell)) in names for cell in first.sample)
    if label(first.heading).only("setting", "name") and first.label.has("setting"):
        return "sideways"
    if lists_legs(first):
        return "list"
    if edges and not listed and size <= _LONGEST_SIDEWAYS:
        valued = block.top is None or any(
            label(h).only("amount", "quantity") for h in block.headings.values()
        )
        if valued or (2 * len(edges) >= size and not others and not _has_names(first, edges)):
            return "sideways"
    if size == 1 and not is_key(first):
        named = all(name_key(heading) in names or is_period_name(heading) for heading in columns)
        return "sideways" if named else "list"
    headings = list(across.values())
    said = [label(heading) for heading in headings]
    if len(headings) < 2:
        return "matrix" if headings and name_key(headings[0]) in names else "list"
    if all(one.has(*PARTS, "a_size") and not one.unknown for one in said):
        return "list"
    series = len({re.sub(r"\d+|\b[A-Z]$", "#", heading) for heading in headings}) == 1
    known = sum(name_key(h) in names or is_period_name(h) for h in headings)
    corner = block.headings.get(block.columns[0], "")
    subject = label(subject_of([corner, *titles])).figure
    crossed = not corner or bool(re.search(r"[\\/]", corner)) or bool(subject and not others)
    return (
        "matrix" if stem or series or 2 * known >= len(headings) or crossed or (edges and others) else "list"
    )


def _has_names(first: SourceColumn, edges: Sequence[int]) -> bool:
    """Whether two or more of the other rows bear names, and not mere headings that are not known."""
    rest = (label(as_text(cell)) for entry, cell in enumerate(first.cells.values) if entry not in edges)
    return (
        sum(not said.has("aside", "town", "country", "region", "name", "type", "status") for said in rest) > 1
    )
