"""All-units tariffs, as plan tables and stress tests read them. Audits have a reading of their own."""

import numpy as np

from engine.core.arrays import Floats
from engine.core.tolerance import allowance


def all_units_rate(starts: Floats, rates: Floats, amounts: Floats, better: int) -> Floats:
    """The rate of each amount; on a break, the `better` one (1 is higher, -1 lower).

    `starts` rise from 0. `rates` and `amounts` may both have a row per draw.
    """
    # Where goods are counted in millions, a millionth of one unit would span whole tiers.
    margin = allowance(starts, min(1.0, starts[-1]))
    below, above = (
        np.take_along_axis(rates, np.maximum(np.searchsorted(edges, amounts, "right") - 1, 0), axis=-1)
        for edges in (starts + margin, starts - margin)
    )
    return np.asarray(better * np.maximum(better * below, better * above))
