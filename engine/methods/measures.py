"""Which points are worth keeping, and how good a front is."""

import moocore
import numpy as np

from engine.core.arrays import Floats, Ints
from engine.methods.payoff import Span

REFERENCE = 1.1


def efficient(values: Floats) -> Ints:
    """The positions of the points that no other beats, one of each duplicate: the first.

    Values within the solver's precision count as equal, so that rounding cannot keep a beaten point alive.
    """
    ranks = np.empty(values.shape)
    for objective, column in enumerate(values.T):
        order = np.argsort(column, kind="stable")
        apart = np.diff(column[order]) > 1e-7 * np.abs(column[order][1:]) + 1e-9 * min(np.ptp(column), 1e3)
        ranks[order, objective] = np.append(0, np.cumsum(apart))
    _, first = np.unique(ranks, axis=0, return_index=True)
    return np.asarray(first[moocore.is_nondominated(ranks[first])], dtype=np.int64)


def measure(values: Floats, span: Span) -> dict[str, float | None]:
    """Measures on objectives scaled so that the payoff table's best is 0 and its worst is 1."""
    scaled = 1 - span.satisfaction(values)
    scaled = scaled[np.lexsort(scaled.T[::-1])]
    mid = float(np.linalg.norm(scaled, axis=1).mean())
    diversity = float(np.linalg.norm(np.ptp(scaled, axis=0)))
    steps = np.linalg.norm(np.diff(scaled, axis=0), axis=1)
    spacing = float(np.abs(steps - steps.mean()).sum() / steps.sum()) if steps.sum() > 0 else None
    return {
        "hypervolume": float(moocore.hypervolume(scaled, ref=np.full(scaled.shape[1], REFERENCE))),
        "mid": mid,
        "spacing": spacing,
        "diversity": diversity,
        "saw": (1 / mid + 1 / spacing + diversity) / 3 if mid > 1e-9 and spacing and spacing > 1e-9 else None,
    }
