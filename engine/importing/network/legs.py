"""Lanes that are given by the leg, as "Plant to depot", and the levels that their words stand for."""

import re
from copy import deepcopy
from dataclasses import replace
from itertools import pairwise

from engine.importing.draft import LEAVE_OUT, Draft
from engine.importing.finding.labels import STAGES, label, words_of
from engine.importing.finding.legs import MOST_LEGS, ends_of, is_kind, lists_legs
from engine.importing.finding.tables import SourceColumn
from engine.importing.mapping import Entry, Feed
from engine.importing.network import fields
from engine.importing.network.figure_columns import choose_fields
from engine.importing.network.levels import CUSTOMER, levels_of, rank_of, stage_of
from engine.importing.network.roles import PLACES, Shape
from engine.importing.network.site_feeds import add_feeds, keys_of
from engine.workbook.values.spelling import name_key, quoted

Leg = tuple[str, str]
_RATES = {"cost_per_km": "cost_per_km", "transport_cost": "cost"}
_SOME_LEG = re.compile(r"(?i)\b(inbound|outbound|primary|secondary|last.mile|trunk|line.?haul)")


def column_of_legs(shape: Shape, shapes: list[Shape]) -> SourceColumn | None:
    """By what it holds; or by its heading, if no other table has its names."""
    names = [c for c in shape.table.holding("names") if c.distinct <= MOST_LEGS]
    if len(shape.places) > 1 or not shape.figures or shape.table.layout == "matrix":
        return None
    listed = {key for other in shapes if other is not shape for c in other.having(*PLACES) for key in c.names}
    headed = (
        column
        for column in names
        if column.label.only("transport") and column.label.has("transport") and shape.gives(*_RATES)
        if listed.isdisjoint(column.names) and not shape.having("mode", *PLACES[:-1])
    )
    return next(filter(lists_legs, names), None) or next(headed, None)


def leg_feeds(draft: Draft, shape: Shape, legs: SourceColumn) -> None:
    """Both ends are read from the one column, once the levels are known."""
    chosen = choose_fields(draft, shape.table, shape.figures, fields.LANES)
    chosen.entries.pop("today", None)
    cost = shape.table.columns.get(chosen.entries.get("cost", Entry()).column)
    if cost and not cost.label.unit and "cost_per_km" not in chosen.entries:
        text = f"What is {quoted(cost.heading)} in {quoted(shape.table.name)} for?"
        if draft.ask.confirm(f"{shape.table.name}: rate", text, "Each km", "The whole way"):
            chosen.entries["cost_per_km"] = chosen.entries.pop("cost")
    keys = {end: Entry(legs.heading) for end in ("from", "to")} | keys_of(shape, "product", "mode")
    keys = {name: key for name, key in keys.items() if name in ("from", "to") or key.column != legs.heading}
    # A leg whose rate is blank is then asked for.
    needs = next(iter(chosen.entries.values())).column if len(chosen.entries) == 1 else ""
    add_feeds(draft, Feed(shape.table.name, "Lanes", keys, needs=needs), chosen)


def rates_by_leg(draft: Draft, shape: Shape) -> list[SourceColumn]:
    """Of a list of parameters, the freight rates, if some are for one leg only. Returns those it took."""
    rates = {
        column: _RATES.get(column.label.figure, "cost")
        for column in shape.figures
        if column.label.figure in _RATES or (ends_of(column.heading) and "cost" in column.label.figure)
    }
    if not any(
        ends_of(c.heading) or c.label.has("returns", *STAGES) or _SOME_LEG.search(c.heading) for c in rates
    ):
        return []
    for column, name in rates.items():
        ends = {end: Entry(value=column.heading) for end in ("from", "to")}
        draft.feeds.append(Feed(shape.table.name, "Lanes", ends | {name: Entry(column.heading)}))
    return list(rates)


def name_levels_after_tables(draft: Draft) -> None:
    """Sites of no known kind are all of one level, unless legs or returns show that there are several."""
    lanes = draft.feeding("Lanes", field="from")
    by_leg = any(
        _is_by_leg(feed) or any(map(is_kind, list(draft.names(feed, "to"))[:MOST_LEGS])) for feed in lanes
    )
    if not (by_leg or (draft.feeding("Demand") and draft.feeding("Returns", "Pickups"))):
        return
    feeds = [feed for feed in draft.feeding("Sites", field="level") if feed.table]
    plain = [feed for feed in feeds if feed.fields["level"].value == "site"]
    level_of = {site: level for level, sites in levels_of(draft).items() for site in sites if level != "site"}
    taken = {*draft.all_names("site", "Sites"), *draft.all_names("customer", "Demand", "Pickups"), CUSTOMER}
    for feed in plain if len({feed.table for feed in feeds}) > 1 else ():
        own, name = draft.names(feed, "site"), name_key(feed.table.rpartition(": ")[2])
        level = next(
            (level_of[site] for site in own if site in level_of), name if name not in taken else "site"
        )
        feed.fields["level"] = Entry(value=level)
        level_of = dict.fromkeys(own, level) | level_of


def _is_by_leg(feed: Feed) -> bool:
    return "from" in feed.fields and feed.fields["from"] == feed.fields.get("to")


def settle_legs(draft: Draft) -> None:
    """Makes the ends of lanes that name kinds of place name levels."""
    levels = levels_of(draft)
    places = {*draft.all_names("site", "Sites", "Supply"), *draft.all_names("customer", "Demand", "Pickups")}
    for feed in draft.feeding("Lanes", field="from"):
        if _is_by_leg(feed):
            _split_into_legs(draft, feed, levels)
            continue
        words = {
            end: [name for key, name in draft.names(feed, end).items() if key not in places]
            for end in ("from", "to")
            if draft.column(feed, end)
        }
        every = {name for names in words.values() for name in names}
        if len(every) > MOST_LEGS:
            continue
        meant = {name: _levels_called(name, levels) if _may_be_level(name, levels) else [] for name in every}
        by_level = any(meant.values()) and not any(
            key in places for end in words for key in draft.names(feed, end)
        )
        for end, names in words.items():
            for name in [name for name in names if meant[name] or by_level]:
                if level := _one_level(draft, feed, name, meant[name], levels):
                    feed.fields[end].names[name] = level
                else:
                    feed.drop.setdefault(feed.fields[end].column, []).append(name)


def _may_be_level(name: str, levels: dict[str, set[str]]) -> bool:
    return is_kind(name) or bool(_levels_spelt(name, levels))


def _levels_spelt(name: str, levels: dict[str, set[str]]) -> list[str]:
    """By the level's own word, or by the letters that its sites' names all begin with, as CC."""
    key = " ".join(words_of(name)).removesuffix("s")
    spelt = [level for level in levels if " ".join(words_of(level)).removesuffix("s") == key]
    return spelt or [
        level
        for level, sites in levels.items()
        if len(sites) > 1 and all(words_of(site)[:1] == [key] for site in sites)
    ]


def _levels_called(name: str, levels: dict[str, set[str]]) -> list[str]:
    said = label(name)
    if spelt := _levels_spelt(name, levels):
        return spelt
    if said.has(CUSTOMER):
        return [CUSTOMER]
    if stage_of(name) is not None:
        return [level for level in levels if _stage_word(level) == _stage_word(name)]
    rank = rank_of(name)
    alike = [level for level in levels if rank is not None and rank_of(level) == rank]
    delivering = [level for level in alike if stage_of(level) is None]
    return delivering or (list(levels) if list(levels) == ["site"] and said.has("depot", "site") else [])


def _stage_word(name: str) -> str:
    return label(name).stage or ("collection" if label(name).has("returns") else "")


def _one_level(draft: Draft, feed: Feed, name: str, meant: list[str], levels: dict[str, set[str]]) -> str:
    if len(meant) == 1:
        return meant[0]
    choices = {f"Each {level}": level for level in meant or [*levels, CUSTOMER]}
    text = f"{quoted(feed.table)} has lanes for {quoted(name)}. Which places are those?"
    return draft.ask.choose(f"level {name_key(name)}", text, choices | {"Leave those lanes out": ""}) or ""


def _split_into_legs(draft: Draft, feed: Feed, levels: dict[str, set[str]]) -> None:
    draft.remove(feed)
    column = feed.fields["from"].column
    for name in draft.names(feed, "from").values():
        legs: list[Leg]
        if words := ends_of(name):
            start, end = (_one_level(draft, feed, w, _levels_called(w, levels), levels) for w in words)
            legs = [(start, end)] if start and end else []
        else:
            text = f"Which lanes is {quoted(name)} in {quoted(feed.table)} for?"
            legs = draft.ask.choose(f"{feed.table}: leg {name}", text, _likely_legs(draft, levels)) or []
        for start, end in legs:
            own = deepcopy(feed)
            own.fields |= {"from": Entry(value=start), "to": Entry(value=end)}
            own.keep |= {column: [name]} if column else {}
            draft.feeds.append(replace(own, to_sites=end != CUSTOMER))


def _likely_legs(draft: Draft, levels: dict[str, set[str]]) -> dict[str, list[Leg]]:
    returning = bool(draft.feeding("Returns", "Pickups"))
    back = sorted(
        (one for one in levels if returning and stage_of(one) is not None), key=lambda one: stage_of(one) or 0
    )
    out = [level for level in levels if level not in back]
    forth = list(pairwise([*out, CUSTOMER])) if draft.feeding("Demand") else []
    returns = list(pairwise([CUSTOMER, *(back or reversed(out))])) if returning else []
    choices = {" → ".join(leg): [leg] for leg in (*forth, *returns)}
    for chain in (forth, returns):
        choices |= {" → ".join([chain[0][0], *(end for _, end in chain)]): chain} if chain else {}
    return choices | {LEAVE_OUT: []}
