"""The feeds of what customers send back, as a share of what they get or as a quantity."""

from collections.abc import Sequence

import numpy as np

from engine.importing.draft import LEAVE_OUT, Draft
from engine.importing.finding.labels import SITE_KINDS, STAGES, label
from engine.importing.finding.legs import lists_legs
from engine.importing.finding.tables import SourceColumn
from engine.importing.network.roles import Shape
from engine.text import wording
from engine.workbook.values.spelling import quoted

_MOST_KINDS = 12


def speaks_of_return_sites(draft: Draft) -> bool:
    """Whether a title, a heading or a short list of kinds names sites that take goods back."""
    for table in draft.tables.values():
        names = table.holding("names")
        said = [label(table.name), *map(label, table.titles[:1]), *(column.label for column in names)]
        if any(one.stage and (one.has(*SITE_KINDS, "place") or not one.has("returns")) for one in said):
            return True
        kinds = [c for c in names if c.label.has("type", "from", "to") and c.distinct <= _MOST_KINDS]
        kinds += filter(lists_legs, names)
        if any(label(name).has(*STAGES) for column in kinds for name in column.names.values()):
            return True
    return False


def is_return_rate(column: SourceColumn, shape: Shape) -> bool:
    said = column.label
    if said.figure == "returns":
        figures = np.nan_to_num(column.figures("point").corners[:, 1])
        fractions = figures.max() <= 1 and bool((figures % 1).any()) and said.unit in ("", "unit")
        return fractions or said.scale < 1
    return said.figure == "return_rate" or (said.only("share", "rate") and is_about_returns(shape))


def is_about_returns(shape: Shape) -> bool:
    titles = map(label, shape.table.titles[:1])
    return any(said.has("returns") and said.only("returns", "customer", "rate", "share") for said in titles)


def some_table_gives(draft: Draft, *figures: str) -> bool:
    return any(c.label.figure in figures for table in draft.tables.values() for c in table.holding("figures"))


def sort_out_returns(
    draft: Draft, shape: Shape, columns: Sequence[SourceColumn]
) -> tuple[list[SourceColumn], list[SourceColumn], list[SourceColumn]]:
    """A table of customers' columns: the shares that come back, the quantities that do, and the others."""
    rates = [c for c in columns if is_return_rate(c, shape)]
    back = [c for c in columns if c.label.figure == "returns" and c not in rates]
    wanted = [c for c in columns if c.label.figure == "demand"]
    counted = [c for c in columns if c.label.figure == "quantity"]
    looped = speaks_of_return_sites(draft)
    if not (back or wanted or rates) and is_about_returns(shape):
        back = counted
    if looped and not (rates or back) and (wanted or counted):
        unclear = [c for c in columns if c.label.figure in ("", "share") or (wanted and c in counted)]
        rates, back = _asked(draft, shape, unclear)
    rest = [c for c in columns if c not in (*rates, *back)]
    if back and wanted and not looped:
        headings = [column.heading for column in columns if column in (*wanted, *back)]
        text = (
            f"{quoted(shape.table.name)} has {wording.listing(map(quoted, headings), 4)}. "
            "Which is to be planned for?"
        )
        choices = {"Both: deliveries, and what comes back": ""} | {heading: heading for heading in headings}
        if only := draft.ask.choose(f"{shape.table.name}: demand", text, choices):
            rest = [c for c in rest if c not in (*wanted, *counted) or c.heading == only]
            return [], [c for c in back if c.heading == only], rest
    # Beside what comes back, a bare quantity is the demand only in a loop that has no other.
    if wanted or (back and (some_table_gives(draft, "demand") or not looped)):
        rest = [column for column in rest if column not in counted]
    return [] if back else rates, back, rest


def _asked(
    draft: Draft, shape: Shape, columns: Sequence[SourceColumn]
) -> tuple[list[SourceColumn], list[SourceColumn]]:
    """Where sites take goods back and no heading says how much, a column that is not understood may."""
    if not columns or some_table_gives(draft, "returns", "return_rate"):
        return [], []
    choices: dict[str, tuple[list[SourceColumn], list[SourceColumn]]] = {}
    for column in columns:
        if np.nan_to_num(column.figures("point").corners[:, 1]).max() <= 100:
            choices[f"{column.heading}, as a share of the demand"] = [column], []
        if column.label.figure != "share":
            choices[f"{column.heading}, as a quantity"] = [], [column]
    text = f"Which column of {quoted(shape.table.name)} says how much comes back?"
    chosen = draft.ask.choose(f"{shape.table.name}: returns", text, choices | {"None of them": ([], [])})
    return chosen or ([], [])


def ask_of_shares(draft: Draft, shape: Shape, columns: Sequence[SourceColumn]) -> None:
    """A yield or a split of the returns changes the plan, and needs recipes."""
    for column in columns:
        text = (
            f"{quoted(column.heading)} in {quoted(shape.table.name)} is a share that cannot be imported: "
            "returns will all go the cheapest way. It can be added later as a recipe."
        )
        draft.ask.choose(f"{shape.table.name}: {column.heading}", text, {LEAVE_OUT: True})


def keep_return_sites_apart(draft: Draft) -> None:
    """Where sites go by their towns, the collection centre in Leeds is not the depot in Leeds."""
    feeds = [
        (feed, str(feed.fields["level"].value), draft.names(feed, "site"))
        for feed in draft.feeding("Sites", field="level")
        if feed.fields["level"].value not in (None, "site") and not feed.fill_only
    ]
    lanes = [feed for feed in draft.feeding("Lanes", "Distances") if feed.table not in draft.settled]
    customers = draft.all_names("customer", "Demand", "Pickups").keys()
    for feed, level, own in feeds:
        if feed.table in draft.settled or not label(level).has(*STAGES, "returns"):
            continue
        ends = [
            (lane, end)
            for lane in lanes
            for end in ("from", "to")
            if (column := draft.column(lane, end))
            and column.names.keys() <= own.keys()
            and (column.label.stage == label(level).stage != "" or column.names.keys() == own.keys())
            and not column.label.has("customer")
            and (column.label.stage or not column.label.has(*SITE_KINDS[:-1]))
        ]
        taken = {
            key
            for other, kind, names in feeds
            if other.table != feed.table and (label(kind).stage or kind) != (label(level).stage or level)
            for key in names
        }
        taken |= customers if ends and draft.feeding("Demand") else set()
        renamed = {name: f"{name} ({level})" for key, name in own.items() if key in taken}
        for other in draft.feeds:
            if other.table == feed.table and "site" in other.fields:
                other.fields["site"].names |= renamed
        for lane, end in ends:
            lane.fields[end].names |= renamed
