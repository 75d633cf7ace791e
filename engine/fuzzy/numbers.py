"""Fuzzy numbers as arrays whose last axis holds a trapezoid's corners (a, b, c, d)."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def expected_interval(corners: Floats) -> tuple[Floats, Floats]:
    return (corners[..., 0] + corners[..., 1]) / 2, (corners[..., 2] + corners[..., 3]) / 2


def ev(corners: Floats) -> Floats:
    """The expected value, which gives every objective coefficient under every rule."""
    lower, upper = expected_interval(corners)
    return (lower + upper) / 2


def is_estimate(corners: Floats) -> bool:
    """Whether any of these numbers has a spread."""
    return bool(np.any(corners[..., 3] > corners[..., 0]))


def quantile(corners: Floats, chance: Floats) -> Floats:
    """The value not exceeded with this chance, reading the trapezoid as a probability density."""
    a, b, c, d = np.moveaxis(corners, -1, 0)
    span = (d - a) + (c - b)  # twice the area under a top of height 1
    area = chance * span
    rising = a + np.sqrt(area * (b - a))
    level = b + (area - (b - a)) / 2
    falling = d - np.sqrt((span - area) * (d - c))
    return np.asarray(np.where(area < b - a, rising, np.where(span - area < d - c, falling, level)))
