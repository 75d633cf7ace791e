"""Finds where the places are, and keeps a site apart from a customer of the same name."""

from engine.geography.gazetteer import Locality
from engine.importing.building.rows import coded_names
from engine.importing.building.sheets import Record
from engine.importing.draft import Draft
from engine.importing.finding.labels import SITE_KINDS
from engine.importing.mapping import Feed
from engine.importing.towns import Address, locate, share_found
from engine.workbook.values.spelling import as_text, name_key

_LISTS = {"Sites": "site", "Customers": "customer", "Demand": "customer", "Pickups": "customer"}
_MOSTLY = 0.6


def _place_feeds(draft: Draft) -> list[Feed]:
    return [feed for feed in draft.feeding(*_LISTS) if draft.column(feed, _LISTS[feed.sheet])]


def _addresses(draft: Draft, feed: Feed, headings: list[str]) -> dict[str, Address]:
    table, entries = draft.tables[feed.table], draft.entries(feed)
    codes, names = coded_names(feed.fields[_LISTS[feed.sheet]], table, entries)
    firsts = dict(zip(reversed(codes.tolist()), reversed(entries.tolist()), strict=True))
    cells = [table.columns[heading].cells.values for heading in headings]
    return {
        names[code]: tuple(as_text(own[entry]) for own in cells) for code, entry in reversed(firsts.items())
    }


def _has_coordinates(draft: Draft, sheet: str) -> set[str]:
    feeds = draft.feeding("Sites" if sheet == "Sites" else "Customers", field="latitude")
    given = set()
    for feed in feeds:
        (codes, names), north = draft.coded(feed, _LISTS[feed.sheet]), draft.figures(feed, "latitude")
        given |= {name_key(names[code]) for code in codes[north == north].tolist()}
    return given


def find_town_columns(draft: Draft) -> bool:
    """Mark the columns that name towns. Returns whether every site and customer can then be placed."""
    placed = {"site": _has_coordinates(draft, "Sites"), "customer": _has_coordinates(draft, "Customers")}
    for feed in _place_feeds(draft):
        field, table = _LISTS[feed.sheet], draft.tables[feed.table]
        own = draft.names(feed, field).keys()
        if not feed.town and not own <= placed[field]:
            key = table.columns[feed.fields[field].column]
            other_side = ("customer", "to") if field == "site" else (*SITE_KINDS, "from")
            named = [c for c in table.holding("names") if c is key or not c.label.has(*other_side)]
            areas = [c.heading for c in named if c.label.has("region", "country") and c is not key]
            towns = [c for c in named if c.label.has("town")] + [
                c for c in named if c.label.has("place", "name")
            ]
            for headings in [*([c.heading, *areas] for c in (*towns, key)), *([area] for area in areas)]:
                if share_found(list(_addresses(draft, feed, headings).values()) or [("",)]) >= _MOSTLY:
                    feed.town = headings
                    break
        if feed.town:
            placed[field] |= own
    typed = [name for f in draft.feeding("Sites") if not f.table for name in draft.names(f, "site").values()]
    placed["site"] |= {name_key(name) for name in typed if share_found([(name,)])}
    sites, customers = draft.all_names("site", "Sites"), draft.all_names("customer", "Demand", "Pickups")
    return sites.keys() <= placed["site"] and customers.keys() <= placed["customer"]


def find_towns(draft: Draft) -> None:
    """Where no cost hangs on the coordinates, nothing is asked, and it is all of the places or none."""
    places = draft.all_names("site", "Sites") | draft.all_names("customer", "Demand", "Pickups")
    measured = draft.all_names("from", "Distances") | draft.all_names("to", "Distances")
    by_km = any("per_km" in name for feed in draft.feeds for name in feed.fields)
    needed = by_km and not places.keys() <= measured.keys()
    if not (find_town_columns(draft) or needed):
        return
    wanted: dict[tuple[str, str], Address] = {}
    given = {"site": _has_coordinates(draft, "Sites"), "customer": _has_coordinates(draft, "Customers")}
    for feed in sorted(draft.feeding(*_LISTS), key=lambda feed: not feed.town):
        field = _LISTS[feed.sheet]
        own = (
            _addresses(draft, feed, feed.town)
            if feed.town and field in feed.fields
            else {n: (n,) for n in draft.names(feed, field).values()}
        )
        for name, address in own.items():
            if name_key(name) in places and name_key(name) not in given[field]:
                given[field].add(name_key(name))
                wanted[field, name] = address
    found = locate(list(wanted.values()), draft.ask if needed else None)
    if needed or len(found) == len(set(wanted.values())):
        draft.towns = {place: found[address] for place, address in wanted.items() if address in found}


def finish_places(sheets: dict[str, list[Record]], towns: dict[tuple[str, str], Locality]) -> None:
    """Write the coordinates in, and drop what a list of places says of customers who want nothing."""
    wanting = {
        name_key(str(r.values["customer"])): r
        for s in ("Demand", "Pickups")
        for r in sheets[s]
        if "customer" in r.values
    }
    customers = {name_key(str(r.values.get("customer"))): r for r in sheets["Customers"] if len(r.values) > 1}
    sites = {name_key(str(record.values.get("site"))): record for record in sheets["Sites"]}
    for (field, name), town in towns.items():
        record = (
            sites.get(name_key(name))
            if field == "site"
            else customers.setdefault(name_key(name), Record({field: name}))
        )
        if record:
            record.values |= {"latitude": [town.latitude] * 4, "longitude": [town.longitude] * 4}
    sheets["Customers"] = [record for key, record in customers.items() if key in wanting]
    _part_namesakes(sheets, sites, {key: str(record.values["customer"]) for key, record in wanting.items()})


def _part_namesakes(
    sheets: dict[str, list[Record]], sites: dict[str, Record], customers: dict[str, str]
) -> None:
    """To the model a lane's end is the customer where a site shares its name, so such a site gets another."""

    def key_of(record: Record, field: str) -> str:
        return name_key(str(record.values.get(field, "")))

    def level(key: str) -> object:
        return sites[key].values.get("level", "site") if key in sites else None

    inbound = [
        lane
        for lane in sheets["Lanes"]
        if lane.givers[0][0].feed.to_sites and (end := key_of(lane, "to")) in sites and end in customers
        if end != key_of(lane, "from") and (level(end) == "site" or level(end) != level(key_of(lane, "from")))
    ]
    renamed = {key: f"{customers[key]} ({level(key)})" for key in (key_of(lane, "to") for lane in inbound)}
    pairs = {(key_of(lane, "from"), key_of(lane, "to")) for lane in inbound}
    ends = inbound + [r for r in sheets["Distances"] if (key_of(r, "from"), key_of(r, "to")) in pairs]
    for record in ends:
        record.values["to"] = renamed[key_of(record, "to")]
    for name, records in sheets.items():
        field = "from" if name in ("Lanes", "Distances", "Today") else "site"
        for record in records if renamed else ():
            if key_of(record, field) in renamed:
                record.values[field] = renamed[key_of(record, field)]
    served = {key_of(lane, "to") for lane in sheets["Lanes"]}
    if not served & {"", "customer"}:
        sheets["Lanes"] += [
            Record({"from": name, "to": customers[key], "cost": [0.0] * 4})
            for key, name in renamed.items()
            if key not in served
        ]
