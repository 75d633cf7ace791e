"""The changes that a planner makes to a feed by hand."""

from engine.case.schema import Sheet
from engine.importing.mapping import Entry, Feed
from engine.text import wording

_PARTS = ("column", "low", "high")
_TOWN = "town"


def uses(feed: Feed, sheet: Sheet) -> dict[str, str]:
    """What a column can be used as, in words. A use is a field, or an end of its range: `demand:low`."""
    found = {"": "Left out"} | {name: wording.heading(name) for name in (*sheet.columns, *feed.fields)}
    ranged = [name for name, number in sheet.numbers.items() if number.fuzzy] + [
        n for n, e in feed.fields.items() if e.low or e.high
    ]
    found |= {f"{name}:{end}": f"{wording.heading(name)}, {end}" for name in ranged for end in _PARTS[1:]}
    if sheet.name in ("Sites", "Customers", "Demand", "Pickups") or feed.town:
        found[_TOWN] = "Its town"
    return found


def use_of(feed: Feed, heading: str) -> str:
    for name, entry in feed.fields.items():
        for part in _PARTS:
            if getattr(entry, part) == heading:
                return name if part == "column" else f"{name}:{part}"
    return _TOWN if feed.town[:1] == [heading] else ""


def set_use(feed: Feed, heading: str, use: str) -> None:
    for name, entry in list(feed.fields.items()):
        for part in _PARTS:
            if getattr(entry, part) == heading:
                setattr(entry, part, "")
                if not (entry.column or entry.low or entry.high):
                    del feed.fields[name]
    if feed.town[:1] == [heading]:
        feed.town = []
    name, _, part = use.partition(":")
    if use == _TOWN:
        feed.town = [heading]
    elif use:
        entry = feed.fields.setdefault(name, Entry())
        if not part and feed.needs == entry.column != "":
            feed.needs = heading
        entry.value = None
        setattr(entry, part or "column", heading)
    if feed.needs == heading and not use:
        feed.needs = ""


def set_factor(feed: Feed, name: str, factor: float | None) -> None:
    feed.fields[name].factor = factor


def set_constant(feed: Feed, name: str, value: str | float | None) -> None:
    feed.fields.pop(name, None)
    if value not in (None, ""):
        feed.fields[name] = Entry(value=value)


def set_filter(feed: Feed, which: str, heading: str, names: list[str]) -> None:
    """`which` is keep or drop."""
    filters: dict[str, list[str]] = getattr(feed, which)
    filters.pop(heading, None)
    if names:
        filters[heading] = names
