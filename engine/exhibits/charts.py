"""What each kind of chart shows, whatever draws it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from engine.core.arrays import Floats
from engine.exhibits.blocks import (
    INK,
    Colour,
    Format,
    Numbers,
)

SERIES = Colour("series")


@dataclass(frozen=True)
class Axis:
    """`label` includes the unit."""

    label: str = ""
    format: Format = "number"


@dataclass(frozen=True)
class Mark:
    """A labelled reference line at one value."""

    value: float
    label: str


@dataclass(frozen=True, eq=False)
class Chart:
    """`caption` says how to read the chart, or what it shows."""

    title: str
    _: KW_ONLY
    caption: str = ""


@dataclass(frozen=True, eq=False)
class Series:
    """A value per category. Without a colour it takes the next series colour.

    Among bars, one that is `marker` is drawn as a tick across each bar: a limit or a target.
    """

    name: str
    values: Numbers
    colour: Colour | None = None
    marker: bool = False


@dataclass(frozen=True, eq=False)
class Bars(Chart):
    """Bars by category, in the order given. A `tornado` lays its series over each other from zero."""

    categories: Sequence[str]
    series: Sequence[Series]
    axis: Axis
    mode: Literal["grouped", "stacked", "tornado"] = "grouped"
    horizontal: bool = False
    category_label: str = ""


@dataclass(frozen=True, eq=False)
class Waterfall(Chart):
    """Signed steps, and their sum under the name `total`."""

    steps: Sequence[str]
    values: Numbers
    total: str
    axis: Axis
    colour: Colour = INK
    more_is_better: bool = True


@dataclass(frozen=True, eq=False)
class Points:
    """One series of a scatter. NaN breaks its line. `z` is for `Scatter3D` alone.

    `ids` come back from a click (Plotly's `customdata[0]`). `labels` name the points on hover.
    `highlights` pairs a point's position in this series with the words that are written beside it.
    A `hollow` series lets equal points of an earlier one show through.
    """

    name: str
    x: Numbers
    y: Numbers
    z: Numbers = ()
    _: KW_ONLY
    style: Literal["points", "line", "both", "dashed"] = "points"
    hollow: bool = False
    colour: Colour | None = None
    ids: Sequence[int] = ()
    labels: Sequence[str] = ()
    highlights: Sequence[tuple[int, str]] = ()


@dataclass(frozen=True, eq=False)
class Scatter(Chart):
    """Points and lines over two numeric axes."""

    series: Sequence[Points]
    x: Axis
    y: Axis
    x_marks: Sequence[Mark] = ()
    y_marks: Sequence[Mark] = ()


@dataclass(frozen=True, eq=False)
class Scatter3D(Chart):
    series: Sequence[Points]
    x: Axis
    y: Axis
    z: Axis


@dataclass(frozen=True, eq=False)
class Simplex(Chart):
    """Points in a triangle of three weights, as `x`, `y` and `z` that sum to 1; a series for each winner."""

    series: Sequence[Points]
    corners: tuple[str, str, str]


@dataclass(frozen=True, eq=False)
class Parallel(Chart):
    """A line per row of `values`, across an axis per column. Axes are turned so that up is better."""

    axes: Sequence[Axis]
    values: Floats
    maximise: Sequence[bool]
    highlights: Sequence[tuple[int, str]] = ()


@dataclass(frozen=True, eq=False)
class Contour(Chart):
    """`points.z` interpolated between the points, and never beyond them."""

    points: Points
    x: Axis
    y: Axis
    z: Axis
    colour: Colour = SERIES


@dataclass(frozen=True, eq=False)
class Heatmap(Chart):
    """`values[row, column]`. Shares run from 0 to 100%; changes diverge from zero.

    With `own_range` the shades run from the least value to the greatest, which shows small differences.
    """

    rows: Sequence[str]
    columns: Sequence[str]
    values: Floats
    axis: Axis
    colour: Colour = SERIES
    own_range: bool = False


@dataclass(frozen=True, eq=False)
class Histogram(Chart):
    """The share of each series' raw values that falls in each of a set of common bins."""

    series: Sequence[Series]
    axis: Axis
    marks: Sequence[Mark] = ()
    share_label: str = "Share of outcomes"


@dataclass(frozen=True)
class Node:
    """`stage` indexes `Sankey.stages`. One name may stand at several stages."""

    name: str
    stage: int


@dataclass(frozen=True)
class Flow:
    start: Node
    end: Node
    quantity: float


@dataclass(frozen=True, eq=False)
class Sankey(Chart):
    """Flows from earlier stages to later ones. Repeats are summed, and a crowded stage's smallest merged.

    With `mixed_units`, each step is drawn to its own scale, or bolts would dwarf the cars made from them.
    """

    stages: Sequence[str]
    flows: Sequence[Flow]
    unit: str = ""
    mixed_units: bool = False


@dataclass(frozen=True)
class Place:
    name: str
    kind: str
    longitude: float
    latitude: float
    used: bool = True


@dataclass(frozen=True)
class Lane:
    start: Place
    end: Place
    quantity: float


@dataclass(frozen=True, eq=False)
class Map(Chart):
    """Places by longitude and latitude, a symbol for each kind in order of first appearance."""

    places: Sequence[Place]
    lanes: Sequence[Lane]
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Estimates(Chart):
    """Fuzzy values, a row of four corners each, with the figure that α picks.

    Where α allows a band, `picked` is its lower end and `picked_to` its upper.
    """

    names: Sequence[str]
    corners: Floats
    picked: Numbers
    axis: Axis
    picked_to: Numbers | None = None
