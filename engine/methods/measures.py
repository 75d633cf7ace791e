"""Which points are worth keeping, and how good a front is."""

from collections.abc import Sequence

import moocore
import numpy as np

from engine.arrays import Floats, Ints
from engine.methods.payoff import Span

REFERENCE = 1.1


def efficient(values: Floats) -> Ints:
    """The positions of the points that no other beats, one of each duplicate: the first.

    Values within the solver's precision count as equal, so that rounding cannot keep a beaten point alive.
    """
    ranks = np.empty(values.shape)
    for objective, column in enumerate(values.T):
        order = np.argsort(column, kind="stable")
        apart = np.diff(column[order]) > 1e-7 * np.abs(column[order][1:]) + 1e-9 * np.ptp(column)
        ranks[order, objective] = np.append(0, np.cumsum(apart))
    _, first = np.unique(ranks, axis=0, return_index=True)
    return np.asarray(first[moocore.is_nondominated(ranks[first])], dtype=np.int64)


def widest_hole(
    values: Floats, aims: Sequence[Floats], width: Floats, least: float
) -> tuple[int, int] | None:
    """The two points whose middle no point beats and is farthest from all, if by more than `least`.

    `aims` are places that are taken too, given without their first objective.
    """
    kept = efficient(values)
    points, (first, second) = values[kept] / width, np.triu_indices(len(kept), 1)
    middles = (points[first] + points[second])[:, None] / 2
    room = np.linalg.norm(middles - points, axis=2).min(axis=1, initial=np.inf)
    for aim in aims:
        room = np.minimum(room, np.linalg.norm(middles[:, 0, 1:] - aim / width[1:], axis=1))
    room[np.all(points <= middles, axis=2).any(axis=1)] = 0
    if room.max(initial=0) <= least:
        return None
    return int(kept[first[room.argmax()]]), int(kept[second[room.argmax()]])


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
