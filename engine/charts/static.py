"""Charts for print, as SVG from matplotlib. Text is left as text for the PDF's typesetter to shape."""

import io
import threading
import warnings
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axis import Axis
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import Formatter, MaxNLocator, MultipleLocator

from engine.charts.compose import compose
from engine.charts.labels import wrapped
from engine.charts.palette import LIGHT
from engine.charts.scene import SYMBOLS, Area, Blocks, Dots, Field, Guide, Label, Layer, Line, Ruler, Scene
from engine.exhibits import Chart, Format
from engine.text.wording import number, printable

# Points of type per pixel of a scene, chosen so that a figure fills the width of an A4 page's text.
_POINT, _WIDTH = 0.66, 740
_MARKERS = dict(zip(SYMBOLS, "osD^vphP", strict=True))
_STYLE: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "alphacut",
    "text.parse_math": False,
    "font.family": "DejaVu Sans",
    "font.size": 7.2,
    "text.color": LIGHT.ink,
    "axes.labelcolor": LIGHT.ink,
    "xtick.color": LIGHT.ink,
    "ytick.color": LIGHT.ink,
    "grid.color": LIGHT.grid,
    "axes.axisbelow": True,
}
# matplotlib's settings are global, and the dashboard writes reports from several threads.
_LOCK = threading.Lock()


def svg(chart: Chart) -> str:
    """The chart without its title and caption."""
    scene = compose(chart, LIGHT)
    with _LOCK, mpl.rc_context(_STYLE), warnings.catch_warnings():
        # The typesetter finds its own font for a script that DejaVu Sans lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        drawn = io.StringIO()
        _figure(scene).savefig(drawn, format="svg", metadata={"Date": None, "Creator": None})
    return drawn.getvalue()


class _Ticks(Formatter):
    """Separators, and one suffix for all of an axis's ticks."""

    def __init__(self, format: Format) -> None:
        self.style = format

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.format_ticks([x])[0]

    def format_ticks(self, values: list[float]) -> list[str]:
        largest = max(map(abs, values), default=0)
        sizes = ((1e12, "T"), (1e9, "B"), (1e6, "M"))
        size, suffix = next((pair for pair in sizes if largest >= pair[0]), (1, ""))
        if self.style in ("share", "change"):
            size, suffix = 0.01, "%"
        scaled, zero = np.array(values) / size, "0%" if suffix == "%" else "0"
        decimals = next(
            (d for d in range(9) if np.allclose(scaled.round(d), scaled, rtol=1e-9, atol=1e-10)), 3
        )
        return [
            ("+" if self.style == "change" and v > 1e-9 else "") + number(v, decimals) + suffix if v else zero
            for v in scaled
        ]


def _figure(scene: Scene) -> Figure:
    figure = Figure(figsize=(_WIDTH * _POINT / 72, scene.height * _POINT / 72), layout="constrained")
    axes: Any = figure.add_subplot(projection=None if scene.z is None else "3d")
    named = [(artist, layer) for layer in scene.layers if (artist := _draw(axes, layer)) is not None]
    _rule(axes.xaxis, scene.x, 90)
    _rule(axes.yaxis, scene.y, int(scene.height / 8))
    if scene.z is not None:
        _rule(axes.zaxis, scene.z, 40)
        axes.set_box_aspect(None, zoom=0.9)
        axes.zaxis.labelpad = 18
        axes.zaxis.set_tick_params(pad=8)
    else:
        axes.set(xlim=scene.x.span, ylim=scene.y.span, facecolor=scene.backdrop or "none")
        axes.spines[:].set_visible(False)
        axes.tick_params(length=0, labeltop=scene.x.on_top, labelbottom=not scene.x.on_top)
    if scene.aspect is not None:
        axes.set_aspect(scene.aspect)
    named.sort(key=lambda entry: getattr(entry[1], "rank", 0))
    # Given outright, because matplotlib drops from a legend any name that starts with an underscore.
    legend = [(artist, name) for artist, layer in named if (name := getattr(layer, "name", ""))]
    if legend:
        lengths = [len(name) + 7 for _, name in legend]
        columns = len(legend) if sum(lengths) < 115 else max(1, 115 // max(lengths))
        box = figure.legend(
            [a for a, _ in legend],
            ["-"] * len(legend),
            loc="outside upper left",
            ncols=columns,
            frameon=False,
        )
        for text, (_, name) in zip(box.get_texts(), legend, strict=True):
            text.set_text(printable(name))
    if scene.note:
        figure.supxlabel(scene.note, x=0.01, ha="left", fontsize=6.5)
    if scene.credit:
        axes.text(0.995, 0.006, scene.credit, transform=axes.transAxes, ha="right", fontsize=5.5, alpha=0.7)
    return figure


def _rule(axis: Axis, ruler: Ruler, letters: int) -> None:
    axis.set_visible(not ruler.hidden)
    axis.set_label_text(printable(wrapped(ruler.label, letters)))
    if ruler.names:
        axis.set_ticks([place for place, _ in ruler.names], [printable(name) for _, name in ruler.names])
    else:
        axis.set_major_locator(
            MultipleLocator(ruler.step) if ruler.step else MaxNLocator(6, steps=[1, 2, 5, 10])
        )
        axis.set_major_formatter(_Ticks(ruler.format))
        axis.grid(True)


def _draw(axes: Any, layer: Layer) -> Any:
    """Returns what stands for the layer in a legend."""
    match layer:
        case Dots() if layer.opacity:
            return axes.plot(
                layer.x,
                layer.y,
                *([layer.z] if len(layer.z) else []),
                linestyle="none",
                marker=_MARKERS[layer.symbol],
                markersize=layer.size * _POINT,
                markerfacecolor="none" if layer.hollow else layer.colour,
                markeredgecolor=layer.colour if layer.hollow else LIGHT.paper,
                markeredgewidth=layer.rim * _POINT,
                alpha=layer.opacity,
            )[0]
        case Line():
            style = "--" if layer.dashed else "-"
            return axes.plot(
                layer.x, layer.y, style, color=layer.colour, lw=layer.width * _POINT, alpha=layer.opacity
            )[0]
        case Area():
            corners = np.column_stack([layer.x, layer.y])
            shapes = np.split(corners, np.flatnonzero(np.isnan(corners[:, 0])))
            paths = (Path(shape[~np.isnan(shape[:, 0])]) for shape in shapes)
            outline = Path.make_compound_path(*paths)
            return axes.add_artist(
                PathPatch(outline, fc=layer.colour, ec=layer.edge or "none", lw=0.4, alpha=layer.opacity)
            )
        case Blocks():
            draw = axes.barh if layer.horizontal else axes.bar
            return draw(layer.x, layer.y, layer.width, layer.bases, color=layer.colour, alpha=layer.opacity)
        case Guide():
            draw = axes.axvline if layer.vertical else axes.axhline
            draw(
                layer.value,
                lw=0.6,
                ls="--" if layer.dashed else "-",
                color=LIGHT.ink if layer.dashed else LIGHT.muted,
            )
        case Label():
            _label(axes, layer)
        case Field():
            _field(axes, layer)
    return None


def _label(axes: Any, label: Label) -> None:
    axes.annotate(
        printable(label.text),
        (label.x, label.y),
        (label.across * label.gap * _POINT, label.up * label.gap * _POINT),
        textcoords="offset points",
        ha=("right", "center", "left")[label.across + 1],
        va=("top", "center", "bottom")[label.up + 1],
        color=label.colour or LIGHT.ink,
        weight="bold" if label.bold else "normal",
        bbox={"facecolor": LIGHT.paper, "alpha": 0.7, "lw": 0, "pad": 0.5} if label.backed else None,
    ).set_in_layout(False)


def _field(axes: Any, field: Field) -> None:
    shades = LinearSegmentedColormap.from_list("field", list(field.shades), N=48)
    values = np.ma.masked_invalid(field.values)
    if field.smooth:
        drawn = axes.contourf(field.x, field.y, values, MaxNLocator(10).tick_values(*field.span), cmap=shades)
    else:
        edges = [np.append(centres - 0.5, len(centres) - 0.5) for centres in (field.x, field.y)]
        gap = 1 if max(values.shape) <= 40 else 0
        low, high = field.span
        drawn = axes.pcolormesh(
            *edges, values, cmap=shades, vmin=low, vmax=high, edgecolors=LIGHT.paper, lw=gap
        )
    key = axes.figure.colorbar(
        drawn, ax=axes, format=_Ticks(field.key.format), label=printable(field.key.label), aspect=30
    )
    key.outline.set_visible(False)
    key.solids.set(edgecolor="face", linewidth=0.3)
