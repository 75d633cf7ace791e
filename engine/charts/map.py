"""Places and lanes, over land and borders that are drawn from the program's own data."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from engine.charts.labels import Span, short, spread
from engine.charts.palette import Palette
from engine.charts.scene import SYMBOLS, Area, Dots, Label, Layer, Line, Ruler, Scene
from engine.core.arrays import Floats
from engine.exhibits import Lane, Map, Place
from engine.geography import gazetteer, outlines
from engine.text.wording import amount, capitalised, isolated, number

MOST_LANES = 3000
# Pixels: the narrowest that a map is drawn, its height, and the room kept around the outermost places.
_WIDTH, _HEIGHT, _MARGIN = 720, 470, 36
# Past this many, places are a crowd: small, unnamed, and under the others.
_CROWD = 60
# Degrees from top to bottom around a lone place, and the fewest for any map.
_AROUND_ONE, _CLOSEST = 8.0, 0.05

Spot = tuple[float, float]
Spots = dict[Place, Spot]


@dataclass(frozen=True)
class _View:
    """`pixel` is in degrees."""

    x: Span
    y: Span
    pixel: float


def network_map(chart: Map, paint: Palette) -> Scene:
    located = [place for place in chart.places if math.isfinite(place.longitude + place.latitude)]
    points = _projected(located)
    view = _view(points)
    towns: dict[Spot, list[Place]] = defaultdict(list)
    for place, (x, y) in zip(located, points.tolist(), strict=True):
        towns[x, y].append(place)
    spots = _spots(towns, view.pixel)
    drawable = [lane for lane in chart.lanes if lane.start in spots and lane.end in spots]
    lanes = heapq.nlargest(MOST_LANES, drawable, key=lambda lane: lane.quantity)
    kinds = list(dict.fromkeys(place.kind for place in chart.places))
    layers = [
        *_ground(view, paint),
        *_lanes(lanes, spots, kinds, chart.unit, paint),
        *_sites(spots, kinds, paint),
        *_names(towns, drawable, view),
    ]
    note = f"The {number(len(lanes))} busiest of {number(len(drawable))} lanes are drawn."
    return Scene(
        layers,
        Ruler(span=view.x, hidden=True),
        Ruler(span=view.y, hidden=True),
        height=_HEIGHT + 45,
        aspect=1,
        note=note if len(lanes) < len(drawable) else "",
        backdrop=paint.sea,
        credit=f"{outlines.CREDIT} · {gazetteer.CREDIT}",
    )


def _projected(places: Sequence[Place]) -> Floats:
    """Rows of x and y. Places on both sides of the Pacific are drawn across it, where that is much nearer."""
    east, north = np.reshape([(place.longitude, place.latitude) for place in places], (-1, 2)).T
    if len(east) and np.ptp(east % 360) < 0.7 * np.ptp(east):
        east = east % 360
    return np.column_stack([east, outlines.mercator(north)])


def _view(points: Floats) -> _View:
    low, high = (
        (points.min(axis=0), points.max(axis=0)) if len(points) else np.array([[-160, -50], [160, 90]])
    )
    size = np.array([_WIDTH, _HEIGHT])
    pixel = float(((high - low) / (size - 2 * _MARGIN)).max())
    pixel = max(pixel, _CLOSEST / _HEIGHT) if pixel else _AROUND_ONE / _HEIGHT
    (west, south), (east, north) = ((low + high + side * pixel * size) / 2 for side in (-1, 1))
    return _View((west, east), (south, north), pixel)


def _ground(view: _View, paint: Palette) -> Iterator[Layer]:
    # A wide window shows more to the left and right.
    more = (view.x[1] - view.x[0]) / 4

    def outline(feature: outlines.Feature) -> Floats:
        return outlines.outline(feature, (view.x[0] - more, view.x[1] + more), view.y, view.pixel).T

    x, y = outline("land")
    yield Area(x, y, paint.land, edge=paint.coast)
    x, y = outline("lakes")
    yield Area(x, y, paint.sea, edge=paint.coast)
    x, y = outline("states")
    yield Line(x, y, paint.border, width=0.6, opacity=0.55)
    x, y = outline("borders")
    yield Line(x, y, paint.border, width=0.9)


def _spots(towns: dict[Spot, list[Place]], pixel: float) -> Spots:
    """Sites in one town stand in a small ring, or the last would hide the rest."""
    spots = {}
    for (x, y), places in towns.items():
        reach = pixel * min(4 + len(places), 12) if len(places) > 1 else 0
        for turn, place in enumerate(places):
            angle = math.tau * turn / len(places)
            spots[place] = (round(x - reach * math.cos(angle), 5), round(y + reach * math.sin(angle), 5))
    return spots


def _names(towns: dict[Spot, list[Place]], lanes: Sequence[Lane], view: _View) -> Iterator[Label]:
    """As many as fit: first the rarer kinds in use, such as depots, and among those the busiest."""
    traffic: dict[Place, float] = defaultdict(float)
    for lane in lanes:
        traffic[lane.start] += lane.quantity
        traffic[lane.end] += lane.quantity
    alike = Counter((place.kind, place.used) for places in towns.values() for place in places)

    def rank(place: Place) -> tuple[bool, int, float]:
        return not place.used, alike[place.kind, place.used], -traffic[place]

    leaders = {town: min(places, key=rank) for town, places in towns.items()}
    ranked = sorted(towns, key=lambda town: rank(leaders[town]))
    if len(towns) > _CROWD:
        few = [town for town in ranked if leaders[town].used and rank(leaders[town])[1] <= _CROWD]
        ranked = few or ranked[:12]
    labels = [
        Label(*town, _town_name(towns[town], leaders[town]), gap=11 if towns[town][1:] else 6, backed=True)
        for town in ranked
    ]
    return spread(labels, view.x, view.y, (_WIDTH, _HEIGHT), drop=True, clear_of=ranked)


def _town_name(places: Sequence[Place], leader: Place) -> str:
    """The words that its sites' names begin with, or else their names, the chief one first."""
    words = zip(*(place.name.split() for place in places), strict=False)
    common = " ".join(same[0] for same in takewhile(lambda same: len(set(same)) == 1, words))
    if common and common.casefold() not in leader.kind.casefold():
        return short(common, 24)
    others = [place.name for place in places if place is not leader]
    if len(others) == 1:
        return f"{short(leader.name, 16)}, {short(others[0], 16)}"
    return short(leader.name, 20) + (f" +{len(others)}" if others else "")


def _lanes(
    lanes: Sequence[Lane], spots: Spots, kinds: list[str], unit: str, paint: Palette
) -> Iterator[Layer]:
    if not lanes:
        return
    largest = max(lane.quantity for lane in lanes) or 1
    # Lanes share a few widths, so that thousands of them still make a handful of traces.
    bundles: dict[tuple[int, int], list[Spot]] = defaultdict(list)
    for lane in lanes:
        width = max(math.ceil(4 * math.sqrt(max(lane.quantity, 0) / largest)), 1)
        bundles[width, kinds.index(lane.start.kind)] += [spots[lane.start], spots[lane.end], (math.nan,) * 2]
    thinning, opacity = (1.1, 0.6) if len(lanes) <= 120 else (0.8, 0.6) if len(lanes) <= 600 else (0.7, 0.45)
    for (width, kind), path in sorted(bundles.items()):
        x, y = np.transpose(path)
        yield Line(x, y, paint(None, kind), width=width * thinning, opacity=opacity)
    x, y = np.mean([[spots[lane.start], spots[lane.end]] for lane in lanes], axis=1).T.round(5)
    hover = [f"{isolated(a.start.name)} to {isolated(a.end.name)}: {amount(a.quantity, unit)}" for a in lanes]
    yield Dots(x, y, paint.muted, hover=hover, opacity=0)


def _sites(spots: Spots, kinds: list[str], paint: Palette) -> Iterator[Dots]:
    groups: dict[tuple[str, bool], list[Place]] = defaultdict(list)
    for place in spots:
        groups[place.kind, place.used].append(place)
    # One line of the legend can explain every hollow symbol.
    unused = [kind for kind, used in groups if not used]
    # What is drawn last lies on top: the few sites in use.
    for (kind, used), places in sorted(
        groups.items(), key=lambda group: (len(group[1]) <= _CROWD, group[0][1], -len(group[1]))
    ):
        x, y = np.transpose([spots[place] for place in places])
        role = capitalised(kind) + ("" if used else ", not used")
        many = len(places)
        yield Dots(
            x,
            y,
            paint(None, kinds.index(kind)) if used else paint.muted,
            name=short(role) if used or not unused[1:] else "Hollow: not used" * (kind == unused[0]),
            rank=kinds.index(kind) + (0 if used else len(kinds)),
            hover=[f"{isolated(place.name)}\n{role}" for place in places],
            size=_size(many, len(spots), used),
            symbol=SYMBOLS[kinds.index(kind) % len(SYMBOLS)],
            hollow=not used,
            opacity=0.65 if many > 500 else 1,
        )


def _size(alike: int, everything: int, used: bool) -> float:
    if alike > _CROWD:
        return 3 if alike > 500 else 8 if used and alike < everything / 4 else 6
    return 7 if not used else 9 if alike > max(12, everything / 4) else 12
