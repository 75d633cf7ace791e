"""The feeds of tables that name no place: products, modes, sizes, scenarios, and figures for all."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.importing.draft import LEAVE_OUT, Draft
from engine.importing.finding.tables import FIGURES, SourceColumn
from engine.importing.mapping import Entry, Feed, constants
from engine.importing.network import fields
from engine.importing.network.figure_columns import choose_fields
from engine.importing.network.legs import rates_by_leg
from engine.importing.network.levels import rank_of
from engine.importing.network.return_feeds import is_return_rate
from engine.importing.network.roles import WANTED, Shape
from engine.importing.network.site_feeds import add_feeds, customer_feeds, keys_of, rate_feeds
from engine.workbook.values.spelling import quoted

_EVERYWHERE = {"cost_per_km": "Lanes", "cost": "Lanes", "order_cost": "Supply", "shortage_cost": "Demand"}
_EVERYWHERE |= {"at_most": "Rules"}


def placeless_feeds(draft: Draft, shape: Shape, demand_elsewhere: bool) -> None:
    table = shape.table
    if not shape.figures:
        return
    if shape.having("scenario") and shape.gives("probability") and not shape.gives(*WANTED):
        chance = next(column for column in shape.figures if column.label.figure == "probability")
        factor = 0.01 if np.nansum(chance.figures("point").corners[:, 1]) > 50 else None
        entries = keys_of(shape, "scenario") | {"probability": Entry(chance.heading, factor=factor)}
        draft.feeds.append(Feed(table.name, "Scenarios", entries))
    elif (
        shape.gives(*WANTED)
        or (shape.having("period", "date") and shape.gives("quantity", ""))
        or (
            shape.having("product")
            and not demand_elsewhere
            and any(c.label.has("quantity", "order") for c in shape.figures)
        )
    ):
        customer_feeds(draft, shape, shape.figures)
    elif shape.having("product"):
        rates = [column for column in shape.figures if is_return_rate(column, shape)]
        rate_feeds(draft, shape, rates, {})
        sized = [c for c in shape.figures if c.label.figure != "quantity" or c.label.has("volume")]
        sized = [column for column in sized if column not in rates]
        add_feeds(
            draft,
            Feed(table.name, "Products", keys_of(shape, "product")),
            choose_fields(draft, table, sized, fields.PRODUCTS),
        )
    elif shape.having("mode"):
        add_feeds(
            draft,
            Feed(table.name, "Modes", keys_of(shape, "mode")),
            choose_fields(draft, table, shape.figures, fields.MODES),
        )
    elif shape.having("size"):
        add_feeds(
            draft,
            Feed(table.name, "Sizes", keys_of(shape, "size")),
            choose_fields(draft, table, shape.figures, replace(fields.SITES, sized=False)),
        )
    elif any(column.label.figure != "aside" for column in shape.figures):
        text = (
            f"{quoted(table.name)} names no site or customer, and was not understood. "
            "Can the plan do without it?"
        )
        draft.ask.choose(f"{table.name}: unused", text, {LEAVE_OUT: True})


def constant_feeds(draft: Draft, shape: Shape) -> None:
    """A table of one row gives figures for every site, lane or customer that has none of its own."""
    given = {name for feed in draft.feeding("Sites", "Sizes") for name in feed.fields}
    rates = [column for column in shape.figures if is_return_rate(column, shape)]
    if not draft.feeding("Pickups"):
        rate_feeds(draft, shape, rates, {})
    taken = [*rates, *rates_by_leg(draft, shape)]
    columns: Sequence[SourceColumn] = [
        c for c in shape.figures if c.heading != FIGURES and c.label.figure not in given and c not in taken
    ]
    # Such tables are full of figures for other purposes, so only a plain heading is trusted.
    odd = [c for c in columns if c.label.unknown and c.label.figure in fields.CONSTANTS.by_figure]
    chosen = choose_fields(draft, shape.table, columns, fields.CONSTANTS, doubted=odd)
    for name, entry in [*chosen.entries.items(), *chosen.added]:
        feed = Feed(
            shape.table.name,
            _EVERYWHERE.get(name, "Sites"),
            {name: entry},
            add=entry is not chosen.entries[name],
        )
        if name == "at_most":
            levels = {rank_of(level): level for level in draft.all_names("level", "Sites").values()}
            level = (
                levels.get(rank_of(entry.column)) or levels[max(levels, key=lambda rank: rank or 0)]
                if levels
                else ""
            )
            feed.fields |= constants("Rules", rule=entry.column, measure="open", **{"from": level}).fields
        draft.feeds.append(feed)
    for column in shape.table.holding("names"):
        if "single" in column.label.unknown:
            draft.feeds.append(Feed(shape.table.name, "Settings", {"single_source": Entry(column.heading)}))
