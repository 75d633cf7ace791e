"""Coordinates from the names of towns. A name that could be several, or is none, becomes a question."""

from collections import Counter
from collections.abc import Mapping, Sequence

from engine.exhibits import Column, Map, Place, Table
from engine.geography import gazetteer
from engine.geography.gazetteer import DWARFED, Locality
from engine.importing.finding.labels import SITE_KINDS, STAGES, label
from engine.importing.questions import Interview
from engine.text import wording
from engine.workbook.values.spelling import quoted

# A town's name, then any regions and countries that it is said to be in.
Address = tuple[str, ...]

_MOST_OFFERED = 40


def _bare(name: str) -> str:
    """Leeds, of "Leeds depot", "DC-Leeds" and "CC Leeds"."""
    words = [
        word
        for word in name.replace("_", " ").replace("-", " ").split()
        if not (label(word).only(*SITE_KINDS, *STAGES, "returns", "customer") or word.isdigit())
    ]
    coded = len(words) > 1 and len(words[0]) <= 3 and words[0].isupper() and not words[1].isupper()
    return " ".join(words[coded and not gazetteer.find(" ".join(words)) :])


def _matches(addresses: Sequence[Address]) -> list[tuple[Locality, ...]]:
    names = [name if gazetteer.find(name, *within) else _bare(name) or name for name, *within in addresses]
    found = gazetteer.find_together(names, [address[1:] for address in addresses])
    countries = Counter(candidates[0].country for candidates in found if len(candidates) == 1)
    leaders = Counter(candidates[0].country for candidates in found if candidates)
    usual = set(countries) | {country for country, count in leaders.items() if count > 2}

    def plausible(candidates: tuple[Locality, ...]) -> tuple[Locality, ...]:
        first = candidates[0]
        sure = first.country in usual or len(usual) != 1
        rivals = [
            other
            for other in candidates[1:]
            if (
                other.country in usual
                or first.country not in usual
                or other.population > DWARFED * first.population
            )
            and other.population * DWARFED > first.population
        ]
        return candidates if rivals or not sure else (first,)

    return [plausible(candidates) if candidates else () for candidates in found]


def share_found(addresses: Sequence[Address]) -> float:
    """How much of a list names towns. Codes and words such as North match some area by chance."""
    sample = list(dict.fromkeys(addresses))[:60]
    return sum(
        bool(found) and len(address[0]) > 2 for address, found in zip(sample, _matches(sample), strict=True)
    ) / len(sample)


def locate(addresses: Sequence[Address], ask: Interview | None) -> dict[Address, Locality]:
    """Those that are found. Without `ask`, only those that leave no doubt."""
    distinct = list(dict.fromkeys(addresses))
    located = {}
    matches = _matches(distinct)
    home = gazetteer.usual_country(matches)
    for address, candidates in zip(distinct, matches, strict=True):
        if len(candidates) == 1:
            located[address] = candidates[0]
        elif ask and (chosen := _asked(address, candidates, home, ask)):
            located[address] = chosen
    return located


def _asked(address: Address, candidates: Sequence[Locality], home: str, ask: Interview) -> Locality | None:
    """Those in the country `home` are offered first."""
    name = ", ".join(filter(None, address))
    key = f"town {name}"
    if candidates:
        offered = sorted(candidates, key=lambda one: one.country != home)[:_MOST_OFFERED]
        return ask.choose(key, f"Which {quoted(name)} is meant?", _described(offered))
    close = gazetteer.similar(*address) if len(ask.open) < 30 else ()
    similar = _described(sorted(close, key=lambda one: one.country != home))
    text = (
        f"Where is {quoted(name)}? Name the nearest town, or type latitude and longitude, such as 48.1, 11.6."
    )
    typed = ask.words(key, text, list(similar))
    if typed is None or typed in similar:
        return similar.get(typed or "")
    try:
        north, east = map(float, typed.split(","))
    except ValueError:
        found = gazetteer.find(typed)
    else:
        found = (
            (Locality(name, "town", "", "", north, east, 0),) if abs(north) <= 90 and abs(east) <= 180 else ()
        )
    if not found:
        ask.refuse(key, f"{quoted(typed)} was not found. Try a larger town nearby.")
    return found[0] if len(found) == 1 else _asked((typed,), found, home, ask) if found else None


def _described(candidates: Sequence[Locality]) -> dict[str, Locality]:
    """Two towns may share a name and a region."""
    counts = Counter(one.label for one in candidates)
    return {
        one.label + (f" ({one.latitude:.1f}, {one.longitude:.1f})" if counts[one.label] > 1 else ""): one
        for one in candidates
    }


def towns_map(located: Mapping[str, Locality]) -> Map:
    """`located` is by the planner's name for each place."""
    places = [Place(name, "Place", town.longitude, town.latitude) for name, town in located.items()]
    countries = Counter(town.country for town in located.values() if town.country)
    counts = (f"{count:,} in {country}" for country, count in countries.most_common())
    where = f": {wording.listing(counts, 5)}" if countries else ""
    caption = f"Check that each place is where you expect it{where}. {gazetteer.CREDIT}."
    return Map("", places, [], caption=caption)


def towns_table(located: Mapping[str, Locality]) -> Table:
    return Table(
        "", [Column("Place", list(located)), Column("Taken to be in", [t.label for t in located.values()])]
    )
