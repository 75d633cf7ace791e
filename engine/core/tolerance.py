"""How far a plan may stray from a limit and still be said to keep it."""

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import Floats

TOLERANCE = 1e-6


def allowance(value: ArrayLike, unit: float = 1.0) -> Floats:
    """A millionth of the value, or of `unit` where the value is smaller."""
    return np.asarray(TOLERANCE * np.maximum(unit, np.abs(value)))
