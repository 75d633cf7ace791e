"""A map drawn as a plain scatter, since outlines of countries would have to come from the internet."""

import math
from collections import defaultdict

import numpy as np

from engine.charts.labels import padded, short, spread
from engine.charts.palette import Palette
from engine.charts.scene import SYMBOLS, WIDTH, Dots, Label, Layer, Line, Ruler, Scene
from engine.exhibits import Map, Place
from engine.wording import amount, capitalised, isolated

MOST_LABELS = 30
_HEIGHT = 500


def network_map(chart: Map, paint: Palette) -> Scene:
    kinds = list(dict.fromkeys(place.kind for place in chart.places))
    largest = max((lane.quantity for lane in chart.lanes), default=0) or 1
    crowded = len(chart.places) > 80
    # Lanes share a few widths, so that hundreds of them still make a handful of traces.
    bundles: dict[tuple[int, int], list[tuple[float, float]]] = defaultdict(list)
    traffic: dict[Place, float] = defaultdict(float)
    for lane in chart.lanes:
        width = math.ceil(4 * math.sqrt(lane.quantity / largest))
        ends = [(place.longitude, place.latitude) for place in (lane.start, lane.end)]
        bundles[kinds.index(lane.start.kind), width] += [*ends, (math.nan, math.nan)]
        traffic[lane.start] += lane.quantity
        traffic[lane.end] += lane.quantity

    layers: list[Layer] = []
    for (kind, width), path in bundles.items():
        x, y = np.transpose(path)
        layers.append(Line(x, y, paint(None, kind), width=width * (0.6 if crowded else 1.1), opacity=0.5))
    if chart.lanes:
        middles = np.array(
            [
                [(a.start.longitude + a.end.longitude) / 2, (a.start.latitude + a.end.latitude) / 2]
                for a in chart.lanes
            ]
        )
        hover = [
            f"{isolated(a.start.name)} to {isolated(a.end.name)}: {amount(a.quantity, chart.unit)}"
            for a in chart.lanes
        ]
        layers.append(Dots(middles[:, 0], middles[:, 1], paint.muted, hover=hover, opacity=0))
    unused_named = False
    for used in (False, True):
        for position, name in enumerate(kinds):
            if places := [place for place in chart.places if place.kind == name and place.used == used]:
                layers.append(
                    Dots(
                        [place.longitude for place in places],
                        [place.latitude for place in places],
                        paint(None, position) if used else paint.muted,
                        name=capitalised(name) if used else "" if unused_named else "Not used (hollow)",
                        hover=[
                            f"{isolated(p.name)}\n{capitalised(name)}{'' if used else ', not used'}"
                            for p in places
                        ],
                        size=5 if len(places) > 60 else 8 if len(places) > 12 or not used else 12,
                        symbol=SYMBOLS[position % len(SYMBOLS)],
                        hollow=not used,
                    )
                )
                unused_named = True

    longitudes = padded([[place.longitude for place in chart.places]], 0.12)
    latitudes = padded([[place.latitude for place in chart.places]])
    aspect = 1 / max(math.cos(math.radians(sum(latitudes) / 2)), 0.2)
    # Widen the shorter side to the plot's shape, so that labels are judged at the scale they are drawn.
    per_pixel = max(np.ptp(longitudes) / WIDTH, aspect * np.ptp(latitudes) / (_HEIGHT - 90))
    east, north = sum(longitudes) / 2, sum(latitudes) / 2
    wide, tall = per_pixel * WIDTH / 2, per_pixel * (_HEIGHT - 90) / aspect / 2
    longitudes, latitudes = (east - wide, east + wide), (north - tall, north + tall)
    busiest = sorted((place for place in chart.places if place.used), key=lambda place: -traffic[place])
    names = [
        Label(p.longitude, p.latitude, short(p.name, 24), backed=True)
        for p in busiest[: 12 if crowded else MOST_LABELS]
    ]
    layers += spread(names, longitudes, latitudes, (WIDTH, _HEIGHT - 90), drop=True)
    x_axis, y_axis = Ruler("Longitude", span=longitudes), Ruler("Latitude", span=latitudes)
    return Scene(layers, x_axis, y_axis, height=_HEIGHT, aspect=aspect)
