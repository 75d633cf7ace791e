"""Settles where returns end, and keeps them from being taken for new goods on the way."""

from copy import deepcopy

from engine.importing.draft import Draft
from engine.importing.mapping import Entry, Feed, constants
from engine.importing.network.levels import CUSTOMER, lanes_between_levels, levels_of, stage_of
from engine.text import wording
from engine.workbook.values.spelling import quoted

# What is delivered, where the tables name no product.
GOODS = "Goods"


def settle_ends_of_returns(draft: Draft) -> None:
    """Outlets are named, since a site that merely lacks a lane would otherwise take returns for nothing."""
    _settle_prices(draft)
    if not draft.ways_back:
        return
    reached = [level for level in levels_of(draft) if any(end == level for _, end in draft.ways_back)]
    ends = [level for level in reached if _is_an_end(draft, level)]
    delivering = {start for start, end in lanes_between_levels(draft) - draft.ways_back}
    shared = [level for level in reached if level in delivering]
    reused = {
        level: cost
        for level in ends
        if level in shared and (cost := _cost_of_reuse(draft, level)) is not None
    }
    draft.feeds += [constants("Outlets", site=level) for level in ends]
    if names := wording.listing([level for level in shared if level not in draft.return_levels]):
        draft.notes.append(f"Returns count towards the capacity and the handling cost of each {names}.")
    products = list(draft.all_names("product", "Demand", "Pickups").values())
    if shared:
        _tell_apart(draft, products or [GOODS], reused)
    elif len(products) > 1:
        _name_what_comes_back(draft, {name: name for name in products})


def _settle_prices(draft: Draft) -> None:
    for feed, name, column in draft.to_convert():
        priced = (feed.sheet, name) == ("Outlets", "unit_cost") and not column.label.has("cost")
        if priced and (draft.figures(feed, name) > 0).any():
            text = f"Who gets {quoted(column.heading)} in {quoted(feed.table)}?"
            if draft.ask.confirm(f"{feed.table}: {column.heading}", text, "We earn it", "We pay it"):
                feed.fields[name].conversion *= -1


def _is_an_end(draft: Draft, level: str) -> bool:
    onward = sorted(end for start, end in draft.ways_back if start == level)
    if not onward or stage_of(level) != stage_of("recovery"):
        return not onward
    text = f"How much of what reaches each {level} must go on to some {wording.listing(onward, joiner='or')}?"
    return draft.ask.confirm(f"level {level}: onward", text, "All of it", "None of it has to") is False


def _cost_of_reuse(draft: Draft, level: str) -> float | None:
    text = f"What becomes of the returns that reach each {level}?"
    if not draft.ask.confirm(f"level {level}: reuse", text, "They can go out again as new", "They end there"):
        return None
    unit = draft.setting("unit") or "unit"
    text = f"What does it cost to make one returned {unit} as good as new?"
    return draft.ask.number(f"level {level}: cost of reuse", text)


def _tell_apart(draft: Draft, products: list[str], reused: dict[str, float]) -> None:
    """To the model, a unit that comes back under its own name is as good as a new one."""
    returned = {name: f"{name} (returned)" for name in products}
    for feed in draft.feeding("Lanes", "Products", "Pickups", field="product"):
        own = feed if feed.sheet == "Pickups" else deepcopy(feed)
        own.fields["product"] = _renamed(draft, feed, returned)
        draft.feeds += [own] * (own is not feed)
    for sheet in ("Demand", "Supply", "Stock", "Pickups", "Outlets"):
        for feed in [feed for feed in draft.feeding(sheet) if "product" not in feed.fields]:
            names = returned.values() if sheet in ("Pickups", "Outlets") else returned
            if len(products) == 1 or sheet in ("Supply", "Outlets"):
                _for_each(draft, feed, [{"product": name} for name in names])
    _name_what_comes_back(draft, returned)
    for name in products if reused else ():
        recipe = f"Renew {name}"
        draft.feeds.append(constants("Recipes", recipe=recipe, product=returned[name], uses=1.0))
        draft.feeds.append(constants("Recipes", recipe=recipe, product=name, makes=1.0))
        draft.feeds += [
            constants("Production", site=level, recipe=recipe, unit_cost=cost)
            for level, cost in reused.items()
        ]


def _name_what_comes_back(draft: Draft, returned: dict[str, str]) -> None:
    for feed in [feed for feed in draft.feeding("Returns") if "returned_as" not in feed.fields]:
        if "product" in feed.fields:
            feed.fields["returned_as"] = _renamed(draft, feed, returned)
        else:
            _for_each(draft, feed, [{"product": new, "returned_as": old} for new, old in returned.items()])


def _renamed(draft: Draft, feed: Feed, returned: dict[str, str]) -> Entry:
    entry = feed.fields["product"]
    if not entry.column:
        return Entry(value=returned.get(str(entry.value), entry.value))
    aliases = {typed: returned.get(meant, meant) for typed, meant in entry.names.items()}
    return Entry(entry.column, names=returned | aliases)


def _for_each(draft: Draft, feed: Feed, rows: list[dict[str, str]]) -> None:
    """A feed that names nothing fills in the others' rows, so it needs no product."""
    if feed.sheet != "Returns" and not feed.fields.keys() & {"site", CUSTOMER}:
        return
    draft.remove(feed)
    for values in rows:
        own = deepcopy(feed)
        own.fields |= {name: Entry(value=value) for name, value in values.items()}
        draft.feeds.append(own)
