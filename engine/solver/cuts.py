"""Rows that whole numbers imply, and a relaxation would otherwise miss."""

from typing import Any

import numpy as np
from scipy import sparse

from engine.core.arrays import Flags, Floats


def rounded_covers(matrix: Any, row_lower: Floats, design: Flags, lower: Floats) -> tuple[Any, Floats]:
    """Mixed-integer rounding of each row Σ room·switch ≥ need: a need for 13.1 depots is one for 14.

    Returns the new rows and their lower sides.
    """
    covers = (row_lower > 0) & (abs(matrix) @ ~design == 0) & (matrix.minimum(0) @ design == 0)
    rows, sides = [sparse.csr_array((0, matrix.shape[1]))], []
    for row in np.flatnonzero(covers & (np.diff(matrix.indptr) > 2)):
        own = matrix[[row]]
        room, need = own.data * (lower[own.indices] == 0), row_lower[row] - own.data @ lower[own.indices]
        if need <= 0 or not room.any():
            continue
        for size in np.unique(np.quantile(room[room > 0], [0, 0.5, 1], method="lower")):
            count, rest = divmod(need / size, 1)
            if rest > 1e-3 and count < 1e4:
                whole, part = np.divmod(room / size, 1)
                rates = np.minimum(whole + np.minimum(part / rest, 1), count + 1)
                rows.append(sparse.csr_array((rates, own.indices, own.indptr), shape=own.shape))
                sides.append((count + 1) * (1 - 1e-12))
    added = sparse.vstack(rows, format="csr")
    added.eliminate_zeros()
    return added, np.array(sides)
