"""The array types that every layer shares."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

# A result table, column by column. DataFrames for every point of a front would cost more than solving.
Columns = dict[str, NDArray[Any]]
