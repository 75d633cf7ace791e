"""Turns dated records into estimates: the 10th, 50th and 90th percentile of their intervals."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.importing.finding.dates import interval_name, interval_number, interval_start

PERCENTILES = (10, 50, 50, 90)
FEW_INTERVALS = 6
# Beyond this many figures, the names times the intervals would not fit in memory.
MOST_FIGURES = 20_000_000


@dataclass(frozen=True, eq=False)
class Intervals:
    """The whole intervals that some records span. `of_record` is -1 for one in a partial interval."""

    names: list[str]
    of_record: Ints
    left_out: list[str]


@dataclass(frozen=True, eq=False)
class History:
    """The figure of each of `names` in each interval; NaN where an average has no records."""

    table: str
    field: str
    names: list[str]
    intervals: list[str]
    figures: Floats
    corners: Floats


def whole_intervals(days: Ints, interval: str, jalali: bool) -> Intervals:
    """The first interval is partial if its records start later in it than those of any inner one do.

    The last is judged likewise. So monthly totals dated the 15th, or orders on weekdays, lose nothing.
    """
    distinct, of_record = np.unique(days, return_inverse=True)
    numbers = np.array([interval_number(day, interval, jalali) for day in distinct.tolist()], dtype=np.int64)
    filled, firsts, counts = np.unique(numbers, return_index=True, return_counts=True)
    starts, ends = (
        np.array([interval_start(n + step, interval, jalali) for n in filled.tolist()]) for step in (0, 1)
    )
    lasts = distinct[firsts + counts - 1]
    before, reached, after = distinct[firsts] - starts, lasts - starts, ends - 1 - lasts
    if counts.max() == 1:
        late = early = False
    elif len(filled) > 2:
        late = before[0] > before[1:-1].max()
        early = after[-1] > after[1:-1].max() and reached[-1] < reached[1:-1].min()
        # A few quiet days at either end are no sign of a cut, where as many pass between records.
        quiet = min(np.diff(distinct).max() - 1, (ends[0] - starts[0] - 1) // 7)
        late, early = late and before[0] > quiet, early and after[-1] > quiet
    else:
        slack = (ends[0] - starts[0]) // 7
        late, early = before[0] > slack, after[-1] > slack
    first, last = int(filled[0]) + bool(late), int(filled[-1]) - bool(early)
    places = np.where((numbers >= first) & (numbers <= last), numbers - first, -1)
    partial = dict.fromkeys(int(number) for number, gone in ((filled[0], late), (filled[-1], early)) if gone)
    return Intervals(
        [interval_name(number, interval, jalali) for number in range(first, last + 1)],
        places[of_record],
        [interval_name(number, interval, jalali) for number in partial],
    )


def by_interval(groups: Ints, intervals: Intervals, figures: Floats, weights: Floats | None) -> Floats:
    """Totals, with 0 for an empty interval; or, divided by the total of `weights`, averages."""
    shape = int(groups.max()) + 1, len(intervals.names)
    counted = (intervals.of_record >= 0) & ~np.isnan(figures if weights is None else figures + weights)
    cells = (groups * shape[1] + intervals.of_record)[counted]

    def total(values: Floats) -> Floats:
        return np.bincount(cells, values[counted], shape[0] * shape[1]).astype(float).reshape(shape)

    if weights is None:
        return total(figures)
    divisors = total(weights)
    return total(figures) / np.where(divisors == 0, np.nan, divisors)


def estimates(figures: Floats) -> Floats:
    """Four corners for each row of intervals, interpolated linearly. NaN where a row has no figure."""
    corners, empty = np.full((len(figures), 4), np.nan), np.isnan(figures)
    known = ~empty.all(axis=1)
    percentile = np.nanpercentile if empty[known].any() else np.percentile
    if known.any():
        corners[known] = percentile(figures[known], PERCENTILES, axis=1).T
    return corners
