"""The few marks from which every chart is made. Text is plain; colours are `#rrggbb`; sizes are pixels."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from engine.core.arrays import Floats
from engine.exhibits import Axis, Format, Numbers

# The plot width that layouts assume when they judge whether labels fit, and a letter's average width.
WIDTH, LETTER, LINE = 600, 6.6, 15

SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "pentagon", "hexagon", "cross")

Side = Literal[-1, 0, 1]


@dataclass(frozen=True)
class Ruler:
    """An axis. With `names` it counts categories from zero. A `span` may run backwards.

    `on_top` puts the names of a horizontal one above the plot. A `step` fixes the distance between ticks.
    """

    label: str = ""
    format: Format = "number"
    _: KW_ONLY
    names: Sequence[tuple[int, str]] = ()
    span: tuple[float, float] | None = None
    hidden: bool = False
    on_top: bool = False
    step: float | None = None

    @classmethod
    def of(cls, axis: Axis, span: tuple[float, float] | None = None) -> "Ruler":
        return cls(axis.label, axis.format, span=span)


@dataclass(frozen=True, eq=False)
class Trace:
    """A trace with a `name` is listed in the legend, by its `rank`. NaN breaks a line or an outline."""

    x: Numbers
    y: Numbers
    colour: str
    _: KW_ONLY
    name: str = ""
    rank: int = 0
    hover: Sequence[str] = ()
    opacity: float = 1


@dataclass(frozen=True, eq=False, kw_only=True)
class Dots(Trace):
    z: Numbers = ()
    size: float = 9
    symbol: str = "circle"
    hollow: bool = False
    ids: Sequence[int] = ()

    @property
    def rim(self) -> float:
        """The width of the line around a dot, which would swallow a tiny one."""
        return 1.6 if self.hollow and self.size > 6 else 0.8 if self.hollow or self.size > 4 else 0


@dataclass(frozen=True, eq=False, kw_only=True)
class Line(Trace):
    width: float = 2
    dashed: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Area(Trace):
    """Filled outlines, with a thin line of the colour `edge` around them."""

    edge: str | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Blocks(Trace):
    """Bars centred on `x`, each `y` long from its base, whichever way they lie."""

    bases: Numbers
    width: float
    horizontal: bool = False


@dataclass(frozen=True)
class Label:
    """Words beside a point: `across` 1 is to its right and `up` 1 above it, `gap` pixels away."""

    x: float
    y: float
    text: str
    across: Side = 0
    up: Side = 0
    _: KW_ONLY
    gap: float = 5
    bold: bool = False
    colour: str | None = None
    backed: bool = False


@dataclass(frozen=True)
class Guide:
    """A reference line across the whole plot."""

    value: float
    vertical: bool
    dashed: bool = True


@dataclass(frozen=True, eq=False, kw_only=True)
class Field:
    """`values[y, x]` as coloured cells or, if `smooth`, as contours. `key` is the colour bar's axis."""

    x: Floats
    y: Floats
    values: Floats
    shades: Sequence[str]
    span: tuple[float, float]
    key: Axis
    smooth: bool = False
    hover: Sequence[Sequence[str]] = ()


Layer = Dots | Line | Area | Blocks | Label | Guide | Field


@dataclass(frozen=True, eq=False)
class Scene:
    """`aspect` fixes the length of a unit of y in units of x. `note` says what was left out.

    A `backdrop` is the colour of a ground that the reader can zoom into. `credit` names the data's sources.
    """

    layers: Sequence[Layer]
    x: Ruler
    y: Ruler
    _: KW_ONLY
    z: Ruler | None = None
    height: float = 360
    aspect: float | None = None
    note: str = ""
    backdrop: str | None = None
    credit: str = ""
