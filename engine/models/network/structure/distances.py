"""How far apart two places are: as typed, or else from their coordinates."""

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Floats, Ints
from engine.models.network.structure.places import Places
from engine.models.network.structure.precedence import NAME, best_rows

EARTH_RADIUS = {"km": 6371.0, "mile": 3958.8}


def typed_distances(case: Case, places: Places, sheet: str) -> tuple[Ints, Ints]:
    """The rows of Distances or Lanes that give a distance between two places, and a number for each pair."""
    table = case[sheet]
    start, end = places.key(table.text["from"], "site"), places.key(table.text["to"], "customer")
    rows = np.flatnonzero((start.rank == NAME) & (end.rank == NAME) & ~np.isnan(table.crisp("distance")))
    return rows, _pair(places, start.code[rows], end.code[rows])


def distances(case: Case, places: Places, origin: Ints, end: Ints) -> Floats:
    """NaN where nothing says."""
    found = (
        case.number("detour") * _great_circle(places, origin, end) * EARTH_RADIUS[case.word("distance_unit")]
    )
    found[places.namesake[origin] == places.namesake[end]] = 0.0

    # Each source overrides the last: rows of Lanes for whole levels, then the way back, then the way there.
    lanes = case["Lanes"]
    keys = places.key(lanes.text["from"], "site"), places.key(lanes.text["to"], "customer")
    broad = np.flatnonzero(
        ~np.isnan(lanes.crisp("distance")) & ((keys[0].rank < NAME) | (keys[1].rank < NAME))
    )
    ways = (end, origin), (origin, end)
    for way in ways if len(broad) else ():
        row, _ = best_rows(keys, way, broad)
        found = np.where(row >= 0, lanes.crisp("distance")[row], found)

    typed = {sheet: typed_distances(case, places, sheet) for sheet in ("Distances", "Lanes")}
    pairs, first = np.unique(np.concatenate([pairs for _, pairs in typed.values()]), return_index=True)
    given = np.concatenate([case[sheet].crisp("distance")[rows] for sheet, (rows, _) in typed.items()])[first]
    for way in ways if len(pairs) else ():
        wanted = _pair(places, *way)
        at = np.searchsorted(pairs, wanted).clip(max=len(pairs) - 1)
        found = np.where(pairs[at] == wanted, given[at], found)
    return found


def _pair(places: Places, origin: Ints, end: Ints) -> Ints:
    return places.namesake[origin] * len(places) + places.namesake[end]


def _great_circle(places: Places, origin: Ints, end: Ints) -> Floats:
    """In radians, by the haversine formula."""
    north, east = np.radians(places.latitude), np.radians(places.longitude)
    across = np.cos(north[origin]) * np.cos(north[end]) * np.sin((east[end] - east[origin]) / 2) ** 2
    half_chord = np.sin((north[end] - north[origin]) / 2) ** 2 + across
    return np.asarray(2 * np.arcsin(np.sqrt(half_chord.clip(0, 1))))
