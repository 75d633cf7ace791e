"""Makes the tables agree on what each place and product is called."""

import re
from collections.abc import Iterator, Mapping

from rapidfuzz import fuzz, process

from engine.geography.names import place_key
from engine.importing.draft import Draft
from engine.importing.finding.tables import determines
from engine.importing.mapping import Entry, Feed
from engine.importing.network.levels import CUSTOMER, level_of, levels_of
from engine.importing.network.roles import shapes_of
from engine.text import wording
from engine.workbook.values.spelling import name_key, quoted

Names = Mapping[str, str]
PAIRS = ("Lanes", "Distances", "Today")

_MOST_ASKED = 12


def site_names(draft: Draft) -> dict[str, str]:
    return draft.all_names("site", "Sites", "Supply")


def customer_names(draft: Draft) -> dict[str, str]:
    return draft.all_names("customer", "Demand", "Pickups")


def _uses(draft: Draft) -> Iterator[tuple[Feed, str]]:
    """Each field that uses the name of a place that some table should list."""
    for feed in draft.feeding(*PAIRS):
        yield from ((feed, end) for end in ("from", "to") if draft.column(feed, end))


def _known_as(draft: Draft, *fields: str) -> dict[str, str]:
    """What the other columns of a table of places or products call them: a name beside a code."""
    aliases: dict[str, str] = {}
    for feed in draft.feeds:
        key = next(filter(None, (draft.column(feed, name) for name in fields)), None)
        if key is None or feed.sheet in PAIRS or len(key.names) > 50_000:
            continue
        for other in draft.tables[feed.table].columns.values():
            named = other.holds == "names" or other.label.has("id")
            if (
                other is not key
                and named
                and other.distinct <= key.distinct
                and len(other.names) == len(key.names)
                and determines(other, key)
            ):
                pairs = set(zip(other.coded[0].tolist(), key.coded[0].tolist(), strict=True))
                aliases |= {name_key(other.coded[1][a]): key.coded[1][b] for a, b in pairs}
    return aliases


def settle_names(draft: Draft) -> None:
    _settle_lists(draft)
    _settle_senders(draft)
    known = site_names(draft) | customer_names(draft)
    aliases = _known_as(draft, "site", "customer")
    spellings = {place_key(name): name for name in known.values()}
    for feed, end in _uses(draft):
        for key, name in draft.names(feed, end).items():
            if key not in known and (meant := aliases.get(key) or spellings.get(place_key(name))):
                feed.fields[end].names[name] = meant
    for feed, end in list(_uses(draft)):
        _settle_strangers(draft, feed, end)
        if draft.ask.open:
            return
    _settle_products(draft)


def _settle_lists(draft: Draft) -> None:
    """Two tables about the same sites, such as their capacities and their costs, must name them alike."""
    feeds = [
        feed
        for feed in draft.feeding("Sites", "Sizes", "Supply")
        if draft.column(feed, "site") and not feed.fill_only
    ]
    aliases = _known_as(draft, "site")
    for place, feed in enumerate(feeds):
        own = draft.names(feed, "site")
        earlier = {
            k: n for f in feeds[:place] if f.table != feed.table for k, n in draft.names(f, "site").items()
        }
        strangers = {key: name for key, name in own.items() if key not in earlier}
        for key in list(strangers):
            if name_key(aliases.get(key, "")) in earlier:
                feed.fields["site"].names[strangers.pop(key)] = aliases[key]
        unmatched = {key: name for key, name in earlier.items() if key not in own}
        if len(strangers) < len(own) and len(strangers) <= _MOST_ASKED:
            for name in strangers.values():
                if close := _closest(name, unmatched):
                    text = f"{quoted(feed.table)} names {quoted(name)}. Which site is that?"
                    choices = {other: other for other in close} | {"Another site": name}
                    feed.fields["site"].names[name] = draft.ask.choose(f"name {name}", text, choices) or name


def _settle_senders(draft: Draft) -> None:
    """A table of returns must call the customers as the demand does."""
    customers = draft.all_names("customer", "Demand")
    aliases = {place_key(name): name for name in customers.values()}
    aliases |= {place_key(k): n for k, n in _known_as(draft, "customer").items() if name_key(n) in customers}
    for feed in draft.feeding("Returns", "Pickups") if customers else ():
        own, entry = draft.names(feed, "customer"), feed.fields.get("customer", Entry())
        unused = {key: name for key, name in customers.items() if key not in own}
        strangers = [name for key, name in own.items() if key not in customers and entry.column]
        for name in strangers:
            meant = aliases.get(place_key(name))
            if not meant and len(strangers) <= _MOST_ASKED and (close := _slips(name, unused)):
                text = f"{quoted(feed.table)} names {quoted(name)}. Which customer is that?"
                meant = draft.ask.choose(
                    f"name {name}", text, {n: n for n in close} | {"Another customer": ""}
                )
            if meant:
                entry.names[name] = meant
        idle = [name for name in strangers if name not in entry.names]
        if idle and feed.sheet == "Returns" and len(idle) < len(own):
            feed.drop.setdefault(entry.column, []).extend(idle)
            draft.notes.append(
                f"{quoted(feed.table)} also names {wording.listing(idle, 4)}, with no demand: left out."
            )


def _closest(name: str, among: Names) -> list[str]:
    found = process.extract(
        name, list(among.values()), scorer=fuzz.WRatio, processor=place_key, limit=3, score_cutoff=70
    )
    return [other for other, _, _ in found]


def _slips(name: str, among: Names) -> list[str]:
    """Store 12 is no slip for Store 13."""
    found = process.extract(
        name, list(among.values()), scorer=fuzz.ratio, processor=place_key, score_cutoff=80
    )
    return [other for other, _, _ in found if re.findall(r"\d+", other) == re.findall(r"\d+", name)]


def _settle_strangers(draft: Draft, feed: Feed, end: str) -> None:
    """Names at one end of some lanes that no table lists."""
    sites, customers = site_names(draft), customer_names(draft)
    own = draft.names(feed, end)
    known = {*sites, *customers, *({*levels_of(draft), CUSTOMER} & {*feed.fields[end].names.values()})}
    strangers = [name for key, name in own.items() if key not in known]
    # What the planner has filtered out of a list takes its lanes with it.
    lists = (
        draft.column(f, name)
        for f in draft.feeds
        if f.sheet not in PAIRS and f.table != feed.table
        for name in ("site", "customer")
    )
    filtered = {key for column in lists if column for key in column.names}
    if gone := [name for name in strangers if name_key(name) in filtered]:
        feed.drop.setdefault(feed.fields[end].column, []).extend(gone)
        strangers = [name for name in strangers if name_key(name) not in filtered]
    if not strangers:
        return
    used = {key for other, side in _uses(draft) for key in draft.names(other, side)}
    starts = {key for other in draft.feeding(*PAIRS) for key in draft.names(other, "from")}
    ours = (sites, customers) if end == "from" else (customers, sites)
    unused = next(filter(None, ({k: n for k, n in names.items() if k not in used} for names in ours)), {})
    entry, table = feed.fields[end], quoted(feed.table)
    if len(strangers) == len(own) == len(unused) > 1:
        text = (
            f"{table} has {wording.listing(strangers, 3)} where the other tables have "
            f"{wording.listing(unused.values(), 3)}. Are they the same, in this order?"
        )
        same = draft.ask.confirm(f"{strangers[0]} is {next(iter(unused.values()))}", text)
        if same is not False:
            entry.names |= dict(zip(strangers, unused.values(), strict=True))
            return
    rest = []
    for name in strangers:
        close = (
            _closest(name, unused) or _slips(name, sites | customers) if len(strangers) <= _MOST_ASKED else []
        )
        close = close or (
            list(unused.values()) if len(unused) <= 3 >= len(strangers) and len(strangers) < len(own) else []
        )
        text = f"{table} names {quoted(name)}, which no other table does. Which place is that?"
        meant = (
            draft.ask.choose(f"name {name}", text, {n: n for n in close} | {"Another place": ""})
            if close
            else ""
        )
        if meant:
            entry.names[name] = meant
        elif meant is not None:
            rest.append(name)
    if not rest or draft.ask.open:
        return
    passing = [name for name in rest if name_key(name) in starts]
    text = f"{table} has lanes from {wording.listing(passing, 4)}, which no table lists. What are they?"
    choices = {"Sites with no limit and no cost": True, "Leave their lanes out": False}
    listed = any(
        key in sites for f in draft.feeding("Sites") for key in own.keys() & draft.names(f, "site").keys()
    )
    if (
        passing
        and feed.sheet != "Distances"
        and (not listed or draft.ask.choose(f"{feed.table}: unlisted sites", text, choices))
    ):
        _list_sites(draft, feed, end, [name for name in own.values() if name not in passing])
        rest = [name for name in rest if name not in passing]
    elif passing and feed.sheet == "Distances" and not sites:
        _list_sites(draft, feed, end, [name for name in own.values() if name not in passing])
        rest = []
    if rest and not draft.ask.open:
        # A lane to a place that wants nothing and sends nothing on can carry nothing.
        feed.drop.setdefault(entry.column, []).extend(rest)
        draft.notes.append(
            f"{table} also names {wording.listing(rest, 4)}, which no other table does: left out."
        )


def _list_sites(draft: Draft, lanes: Feed, end: str, but: list[str]) -> None:
    table, column = draft.tables[lanes.table], lanes.fields[end].column
    but = but + [typed for typed, meant in lanes.fields[end].names.items() if meant in but]
    level = level_of(shapes_of([table])[0], [table.columns[column]]).value
    entries = {
        "site": Entry(column, names=dict(lanes.fields[end].names)),
        "level": Entry(value=level or "site"),
    }
    draft.feeds.append(
        Feed(table.name, "Sites", entries, keep=dict(lanes.keep), drop={column: but} if but else {})
    )


def _settle_products(draft: Draft) -> None:
    wanted = draft.all_names("product", "Demand", "Pickups")
    aliases = _known_as(draft, "product")
    aliases |= {name_key(code): name for name, code in aliases.items() if name in wanted}
    for feed in draft.feeding("Lanes", "Supply", "Products", "Stock", "Returns", field="product"):
        own = draft.names(feed, "product")
        if not wanted and feed.sheet == "Products":
            draft.remove(feed)
        elif not wanted and len(own) == 1:
            del feed.fields["product"]
        elif not wanted:
            text = (
                f"{quoted(feed.table)} has several products, but the demand names none. Which one is it for?"
            )
            if name := draft.ask.choose("product", text, {name: name for name in list(own.values())[:50]}):
                feed.keep[feed.fields.pop("product").column] = [name]
        elif column := feed.fields["product"].column:
            renamed = {
                name: aliases[key]
                for key, name in own.items()
                if key not in wanted and name_key(aliases.get(key, "")) in wanted
            }
            feed.fields["product"].names |= renamed
            if idle := [name for key, name in own.items() if key not in wanted and name not in renamed]:
                feed.drop.setdefault(column, []).extend(idle)
                draft.notes.append(
                    f"Nobody wants {wording.listing(idle, 4)} of {quoted(feed.table)}: left out."
                )
