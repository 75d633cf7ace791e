"""A map drawn as a plain scatter, since outlines of countries would have to come from the internet."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import takewhile

import numpy as np

from engine.charts.labels import padded, short, spread
from engine.charts.palette import Palette
from engine.charts.scene import SYMBOLS, WIDTH, Dots, Label, Layer, Line, Ruler, Scene
from engine.exhibits import Lane, Map, Place
from engine.wording import amount, capitalised, isolated

_HEIGHT, _CROWD = 410, 80

Spots = dict[Place, tuple[float, float]]


def network_map(chart: Map, paint: Palette) -> Scene:
    longitudes = padded([[place.longitude for place in chart.places]], 0.12)
    latitudes = padded([[place.latitude for place in chart.places]])
    east, north = sum(longitudes) / 2, sum(latitudes) / 2
    aspect = 1 / max(math.cos(math.radians(north)), 0.2)
    # Widen the shorter side to the plot's shape, so that labels are judged at the scale they are drawn.
    pixel = max(np.ptp(longitudes) / WIDTH, aspect * np.ptp(latitudes) / _HEIGHT)
    wide, tall = pixel * WIDTH / 2, pixel * _HEIGHT / aspect / 2
    x, y = (east - wide, east + wide), (north - tall, north + tall)

    towns: dict[tuple[float, float], list[Place]] = defaultdict(list)
    for place in chart.places:
        towns[place.longitude, place.latitude].append(place)
    # Sites in one town stand in a small ring, or the last would hide the rest.
    spots: Spots = {}
    for (longitude, latitude), places in towns.items():
        reach = pixel * min(4 + len(places), 12) if len(places) > 1 else 0
        for place, angle in zip(places, np.linspace(0, 2 * np.pi, len(places), endpoint=False), strict=True):
            spots[place] = (longitude - reach * math.cos(angle), latitude + reach * math.sin(angle) / aspect)

    traffic: dict[Place, float] = defaultdict(float)
    for lane in chart.lanes:
        traffic[lane.start] += lane.quantity
        traffic[lane.end] += lane.quantity
    busiest = sorted(towns, key=lambda town: -sum(traffic[place] for place in towns[town]))
    names = [
        Label(*town, _town_name(towns[town]), gap=11 if len(towns[town]) > 1 else 5, backed=True)
        for town in busiest[: 12 if len(spots) > _CROWD else 30]
    ]
    kinds = list(dict.fromkeys(place.kind for place in chart.places))
    layers = [
        *_lanes(chart.lanes, spots, kinds, chart.unit, paint),
        *_sites(spots, kinds, paint),
        *spread(names, x, y, (WIDTH, _HEIGHT), drop=True),
    ]
    return Scene(
        layers, Ruler("Longitude", span=x), Ruler("Latitude", span=y), height=_HEIGHT + 90, aspect=aspect
    )


def _town_name(places: Sequence[Place]) -> str:
    """The words that its sites' names begin with, or else one of them."""
    words = zip(*(place.name.split() for place in places), strict=False)
    common = " ".join(same[0] for same in takewhile(lambda same: len(set(same)) == 1, words))
    return short(common, 24) if common else f"{short(places[0].name, 20)} +{len(places) - 1}"


def _lanes(
    lanes: Sequence[Lane], spots: Spots, kinds: list[str], unit: str, paint: Palette
) -> Iterator[Layer]:
    if not lanes:
        return
    largest = max(lane.quantity for lane in lanes) or 1
    # Lanes share a few widths, so that hundreds of them still make a handful of traces.
    bundles: dict[tuple[int, int], list[tuple[float, float]]] = defaultdict(list)
    for lane in lanes:
        width = math.ceil(4 * math.sqrt(lane.quantity / largest))
        bundles[kinds.index(lane.start.kind), width] += [
            spots[lane.start],
            spots[lane.end],
            (math.nan, math.nan),
        ]
    for (kind, width), path in bundles.items():
        x, y = np.transpose(path)
        yield Line(x, y, paint(None, kind), width=width * (0.6 if len(spots) > _CROWD else 1.1), opacity=0.5)
    x, y = np.mean([[spots[lane.start], spots[lane.end]] for lane in lanes], axis=1).T
    hover = [f"{isolated(a.start.name)} to {isolated(a.end.name)}: {amount(a.quantity, unit)}" for a in lanes]
    yield Dots(x, y, paint.muted, hover=hover, opacity=0)


def _sites(spots: Spots, kinds: list[str], paint: Palette) -> Iterator[Dots]:
    unused = iter(["Hollow: not used"])
    for used in (True, False):
        for position, kind in enumerate(kinds):
            if places := [place for place in spots if place.kind == kind and place.used == used]:
                x, y = np.transpose([spots[place] for place in places])
                role = capitalised(kind) + ("" if used else ", not used")
                yield Dots(
                    x,
                    y,
                    paint(None, position) if used else paint.muted,
                    name=role if used else next(unused, ""),
                    hover=[f"{isolated(place.name)}\n{role}" for place in places],
                    size=5 if len(places) > 60 else 8 if len(places) > 12 or not used else 11,
                    symbol=SYMBOLS[position % len(SYMBOLS)],
                    hollow=not used,
                )
