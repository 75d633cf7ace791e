"""Finds towns, regions and countries by name, and the town nearest to a point."""

import lzma
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Literal, cast

import numpy as np
from rapidfuzz import fuzz, process

from engine.core.arrays import Floats
from engine.geography.names import area_key, place_key

# The licence asks for this wherever the places are shown.
CREDIT = "Towns from GeoNames (geonames.org), CC BY 4.0"

# A namesake this many times smaller is hardly meant.
DWARFED = 20

_CITY = 100_000
_QUALIFIERS = re.compile(r"[,،;/()]| [-–] ")

Kind = Literal["town", "region", "country"]


@dataclass(frozen=True, slots=True)
class Locality:
    """A town of over 5,000 people, a region or a country.

    An area stands at the town nearest to its centre of population, and counts only its towns' people.
    """

    name: str
    kind: Kind
    region: str
    country: str
    latitude: float
    longitude: float
    population: int

    @property
    def label(self) -> str:
        """Springfield, Illinois, United States."""
        return ", ".join(dict.fromkeys(filter(None, (self.name, self.region, self.country))))

    def lies_in(self, area: "Locality") -> bool:
        return self.country == area.country and (area.kind == "country" or self.region == area.region)


@dataclass(frozen=True)
class _Gazetteer:
    """`by_name` holds the usual names, in Latin and Arabic script; `by_alias` foreign and former ones."""

    towns: list[Locality]
    by_name: dict[str, list[Locality]]
    by_alias: dict[str, list[Locality]]
    areas: dict[str, list[Locality]]
    area_codes: dict[str, list[Locality]]


@cache
def _gazetteer() -> _Gazetteer:
    known = _Gazetteer([], defaultdict(list), defaultdict(list), defaultdict(list), defaultdict(list))
    packed = (files("engine.geography") / "data" / "localities.tsv.xz").read_bytes()
    for line in lzma.decompress(packed).decode().split("\n"):
        name, kind, region, country, north, east, people, names, others = line.split("\t")
        locality = Locality(name, cast(Kind, kind), region, country, float(north), float(east), int(people))
        if kind == "town":
            known.towns.append(locality)
        usual, other = (known.by_name, known.by_alias) if kind == "town" else (known.areas, known.area_codes)
        for key in names.split():
            usual[key].append(locality)
        for key in others.split():
            other[key].append(locality)
    return known


def find(name: str, *within: str) -> tuple[Locality, ...]:
    """Everything that a name can mean, the most populous first. Several are a question for the planner.

    Each of `within` is a country or a region, by name or code, and the name may end in one: "Paris, TX".
    One that names no known area rules nothing out. One that holds no such place leaves nothing.
    """
    found, qualifiers = _named(name), list(within)
    if not found:
        first, *rest = _QUALIFIERS.split(name)
        if not rest and _areas(last := name.strip().rpartition(" ")[2]) and last != name.strip():
            first, rest = name.strip().removesuffix(last), [last]
        found, qualifiers = _named(first), [*rest, *within]
    known_areas = [areas for areas in map(_areas, qualifiers) if areas]
    found = [
        (locality, is_usual)
        for locality, is_usual in found
        if all(any(map(locality.lies_in, areas)) for areas in known_areas)
    ]
    # Roma may well be Rome, but Paris is no village that was once nicknamed so.
    largest = max((locality.population for locality, is_usual in found if is_usual), default=0)
    least = min(largest, 10 * _CITY)
    kept = [locality for locality, is_usual in found if is_usual or locality.population >= least]
    kept.sort(key=lambda locality: -locality.population)
    return tuple(one for place, one in enumerate(kept) if not any(_is_twin(one, big) for big in kept[:place]))


def _is_twin(one: Locality, other: Locality) -> bool:
    """GeoNames lists some towns twice, a few kilometres apart."""
    apart = max(abs(one.latitude - other.latitude), abs(one.longitude - other.longitude))
    return apart < 0.08 and (one.kind, one.region) == (other.kind, other.region)


def _named(name: str) -> list[tuple[Locality, bool]]:
    """What bears this name, and whether as its usual one."""
    known, key = _gazetteer(), place_key(name)
    usual, aliases = known.by_name.get(key, []), known.by_alias.get(key, [])
    areas = known.areas.get(area_key(name), [])
    if not (usual or aliases or areas):
        return [(area, True) for area in known.area_codes.get(key, [])]
    # Tehran and Singapore mean the city, not the area named after it; Mexico means the country.
    cities = [town for town in aliases if town.population >= _CITY]
    areas = [
        area
        for area in areas
        if not any(town.lies_in(area) for town in (usual if area.kind == "country" else usual + cities))
    ]
    countries = [area for area in areas if area.kind == "country"]
    aliases = [town for town in aliases if not any(map(town.lies_in, countries))]
    return [(locality, True) for locality in areas + usual] + [(town, False) for town in aliases]


def _areas(name: str) -> list[Locality]:
    known = _gazetteer()
    return known.areas.get(area_key(name), []) + known.area_codes.get(place_key(name), [])


def find_together(names: Sequence[str], within: Sequence[Sequence[str]] = ()) -> list[tuple[Locality, ...]]:
    """`find` for each name of a list, with its own `within`; those in the list's usual country first.

    So Birmingham is in Alabama among Atlanta and Dallas, and in England among Leeds and Glasgow.
    """
    found = [find(name, *areas) for name, areas in zip(names, within or [()] * len(names), strict=True)]
    home = usual_country(found)
    return [tuple(sorted(candidates, key=lambda locality: locality.country != home)) for candidates in found]


def usual_country(found: Sequence[Sequence[Locality]]) -> str:
    """The one country that could hold most of a list, by what each name can mean. Blank if there is none.

    Córdoba, Valencia and León each have a larger namesake, but only Spain has all three.
    """
    votes: Counter[str] = Counter()
    for candidates in filter(None, found):
        largest = max(one.population for one in candidates)
        votes.update({one.country for one in candidates if one.population * DWARFED >= largest})
    (home, most), (_, next_most), *_ = [*votes.most_common(2), ("", 0), ("", 0)]
    return home if most > max(1, next_most, sum(map(bool, found)) / 2) else ""


def similar(name: str, *within: str, limit: int = 5) -> tuple[Locality, ...]:
    """Places spelt nearly so, closest first, to offer when `find` has nothing."""
    known = _gazetteer()
    key = place_key(_QUALIFIERS.split(name)[0])
    close = process.extract(key, [*known.by_name, *known.areas], scorer=fuzz.ratio, score_cutoff=78, limit=50)
    scored = [(score, locality) for spelling, score, _ in close for locality in find(spelling, *within)]
    # A slip in a city's name is likelier than a hamlet that is one letter closer.
    scored.sort(key=lambda pair: -pair[0] - 4 * np.log10(1 + pair[1].population))
    return tuple(dict.fromkeys(locality for _, locality in scored))[:limit]


def nearest_town(latitude: float, longitude: float, *, population: int = 0) -> Locality:
    """The town nearest to a point as the crow flies, among those of at least this many people."""
    directions, people = _town_arrays()
    closeness = np.where(
        people >= min(population, people.max()), directions @ on_globe(latitude, longitude), -2
    )
    return _gazetteer().towns[int(closeness.argmax())]


@cache
def _town_arrays() -> tuple[Floats, Floats]:
    north, east, people = np.transpose([(t.latitude, t.longitude, t.population) for t in _gazetteer().towns])
    return on_globe(north, east), people


def on_globe(latitude: float | Floats, longitude: float | Floats) -> Floats:
    """Points as unit vectors from the centre of the earth, along the last axis."""
    north, east = np.radians(latitude), np.radians(longitude)
    return np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=-1)
