"""Past purchases become suppliers with estimated prices, defects and lateness, and a demand to split."""

from copy import deepcopy

import numpy as np

from engine.importing.draft import Draft
from engine.importing.finding.tables import SourceColumn
from engine.importing.mapping import Entry, Feed
from engine.importing.network.figure_columns import Chosen, Fields, choose_fields
from engine.importing.network.roles import Shape
from engine.importing.network.site_feeds import add_feeds, keys_of
from engine.workbook.values.spelling import quoted

BUYER = "Our firm"

_FIELDS = Fields(
    dict.fromkeys(("quantity", "demand"), "quantity")
    | dict.fromkeys(("price", "unit_cost", "cost"), "unit_cost")
    | {"defects": "unit_defects", "lateness": "unit_lateness"},
    {
        "quantity": "The quantity ordered",
        "unit_cost": "The price of one unit",
        "amount": "What the whole order cost",
        "unit_defects": "Its defects",
        "unit_lateness": "How late it was",
    },
    main=("quantity", "unit_cost"),
    harmless=("amount",),
)


def is_purchases(shape: Shape) -> bool:
    if len(shape.places) != 1 or not shape.having("date") or not shape.gives("quantity"):
        return False
    return any(column.label.has("supplier") for column in shape.places[0]) or (
        not shape.having("customer", "to") and shape.table.title_says("supplier", "handling") != ""
    )


def purchase_feeds(draft: Draft, shape: Shape) -> None:
    table = shape.table
    totals = [
        c
        for c in shape.figures
        if c.label.figure == "amount" or (c.label.has("total") and c.label.has("cost", "price"))
    ]
    chosen = choose_fields(draft, table, [c for c in shape.figures if c not in totals], _FIELDS)
    entries, quantity = chosen.entries, chosen.entries.pop("quantity")
    amount = entries.pop("amount", None) or (Entry(totals[0].heading) if totals else None)
    if "unit_cost" not in entries and amount:
        entries["unit_cost"] = Entry(amount.column, per=quantity.column)
    elif "unit_cost" in entries and table.columns[entries["unit_cost"].column].label.figure == "cost":
        text = (
            f"Is {quoted(entries['unit_cost'].column)} in {quoted(table.name)} for the whole order, or for "
            "each unit?"
        )
        if draft.ask.confirm(f"{table.name}: whole cost", text, "The whole order", "Each unit"):
            entries["unit_cost"].per = quantity.column
    if defects := entries.get("unit_defects"):
        _as_share(draft, defects, table.columns[defects.column], quantity)
    promised, received = (
        [c for c in shape.having("date") if c.label.has(*notions)]
        for notions in (("promised",), ("received", "history", "transport"))
    )
    received = [column for column in received if column not in promised]
    if "unit_lateness" not in entries and promised and received:
        entries["unit_lateness"] = Entry(received[0].heading, after=promised[0].heading)
    date = min(
        shape.having("date"), key=lambda column: (not column.label.has("order"), column in promised)
    ).heading
    site, product = {"site": Entry(shape.places[0][0].heading)}, keys_of(shape, "product")
    add_feeds(draft, Feed(table.name, "Supply", site | product, date=date), Chosen(entries), always=True)
    draft.feeds.append(Feed(table.name, "Sites", deepcopy(site) | {"level": Entry(value="supplier")}))
    wanted = {"customer": Entry(value=BUYER), **deepcopy(product), "demand": quantity}
    draft.feeds.append(Feed(table.name, "Demand", wanted, date=date))


def _as_share(draft: Draft, entry: Entry, column: SourceColumn, quantity: Entry) -> None:
    """Defects come as a count, a share, per cent or parts per million."""
    figures = np.nan_to_num(column.figures(draft.habits.decimal).corners[:, 1])
    if "ppm" in (word for word, _ in column.label.terms):
        entry.factor = 1e-6
    elif column.label.has("share", "rate") or (figures % 1).any():
        entry.factor = 0.01 if figures.max() > 1 else 1.0
    else:
        entry.per = quantity.column


def settle_purchases(draft: Draft) -> None:
    """Another table may give the demand, and the suppliers' limits. Otherwise the history must."""
    for demand in [
        feed
        for feed in draft.feeding("Demand", field="demand")
        if feed.date and draft.names(feed, "customer").keys() == {BUYER.casefold()}
    ]:
        supply = next((feed for feed in draft.feeding("Supply") if feed.table == demand.table), None)
        if any(feed.table != demand.table for feed in draft.feeding("Demand")):
            draft.remove(demand)
        if supply is None or draft.feeding("Sites", "Supply", field="capacity"):
            continue
        text = "The orders do not say how much each supplier could deliver. What is its limit?"
        choices = {
            "The most that it has delivered": 1.0,
            "Half as much again": 1.5,
            "Twice that": 2.0,
            "No limit": 0.0,
        }
        if factor := draft.ask.choose(f"{demand.table}: limit", text, choices):
            ordered = draft.tables[demand.table].columns[demand.fields["demand"].column]
            supply.fields["capacity"] = Entry(ordered.heading, factor=factor * ordered.label.scale, most=True)
