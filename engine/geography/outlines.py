"""Land, lakes and borders for a map, in as much detail as its view can show.

Points are on Mercator's projection, which keeps shapes: x is the longitude, and y is `mercator(latitude)`.
For each feature the data holds the `moves` from point to point, in `STEP`s; the `lengths` of its lines; and
each point's `level`: leaving it out would move the line by about 2 ** level steps.
"""

from functools import cache
from importlib.resources import files
from typing import Literal

import numpy as np

from engine.core.arrays import Floats

Feature = Literal["land", "lakes", "borders", "states"]

CREDIT = "Natural Earth"
# In degrees: about 400 m.
STEP = 0.004
# Outside the view, lines may stray by this share of their distance from it. So one can zoom out for free.
_STRAY = 0.02


def mercator(latitude: Floats) -> Floats:
    """The poles lie at infinity, so latitudes stop at 85°."""
    return np.asarray(np.degrees(np.arcsinh(np.tan(np.radians(np.clip(latitude, -85, 85))))))


def outline(feature: Feature, x: tuple[float, float], y: tuple[float, float], pixel: float) -> Floats:
    """Rows of x and y, with NaN after each line, true to about a `pixel` in this view. x may pass 180°."""
    points, error, line = _feature(feature)
    seen = error >= pixel / 2
    points, error, line = points[seen], error[seen], line[seen]
    parts = []
    for turn in (-360, 0, 360):
        moved = points + np.array([turn, 0])
        away = np.maximum([x[0], y[0]] - moved, moved - [x[1], y[1]]).max(axis=1)
        kept = error >= _STRAY * away
        kept &= np.bincount(line, kept)[line] > 1
        ends = np.flatnonzero(np.diff(line[kept], append=-1)) + 1
        parts.append(np.insert(moved[kept], ends, np.nan, axis=0))
    return np.concatenate(parts).round(3)


@cache
def _feature(feature: Feature) -> tuple[Floats, Floats, np.typing.NDArray[np.intp]]:
    """Every point, the error of leaving it out, and the number of its line."""
    with (files("engine.geography") / "data" / "outlines.npz").open("rb") as file, np.load(file) as packed:
        moves, levels, lengths = (packed[f"{feature}_{part}"] for part in ("moves", "levels", "lengths"))
    return moves.cumsum(axis=1).T * STEP, STEP * 2.0**levels, np.arange(len(lengths)).repeat(lengths)
