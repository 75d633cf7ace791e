"""Live charts, with Plotly."""

import html
from typing import Any

import numpy as np
import plotly.graph_objects as go

from engine.charts.compose import compose
from engine.charts.labels import wrapped
from engine.charts.palette import Palette, palette, rgb
from engine.charts.scene import Area, Blocks, Dots, Field, Guide, Label, Line, Ruler, Scene, Trace
from engine.exhibits import Chart, Format, Numbers
from engine.text.wording import printable

# Pass as `config` wherever a figure is shown.
CONFIG = {
    "displaylogo": False,
    "showSendToCloud": False,
    "responsive": True,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"],
}

_CLEAR = "rgba(0,0,0,0)"
_FONT = '"Source Sans", system-ui, "Segoe UI", Roboto, Helvetica, Arial, sans-serif'
_SOLID_SYMBOLS = ("circle", "square", "diamond", "cross")

Spec = dict[str, Any]


def figure(chart: Chart, dark: bool = False) -> go.Figure:
    """The chart, fully styled on a clear background, so show it with Streamlit's `theme=None`.

    Its title and caption are left to the page. A click gives `Points.ids` as `customdata[0]`.
    """
    paint = palette(dark)
    scene = compose(chart, paint)
    traces = [_trace(layer, paint) for layer in scene.layers if isinstance(layer, Trace | Field)]
    return go.Figure(traces, _layout(scene, paint))


def _text(plain: str) -> str:
    """Plotly reads tags and links in every string."""
    return html.escape(printable(plain), quote=False).replace("\n", "<br>")


def _numbers(values: Numbers) -> list[Any]:
    """Lists, because Plotly packs arrays into a binary form that click events do not unpack."""
    array = np.asarray(values, dtype=float)
    return list(np.where(np.isfinite(array), array, None).tolist())  # type: ignore[call-overload]


def _thinned(shade: str, opacity: float) -> str:
    return "rgba({},{},{},{})".format(*rgb(shade), opacity)


def _trace(layer: Trace | Field, paint: Palette) -> Spec:
    if isinstance(layer, Field):
        return _field(layer, paint)
    spec: Spec = {
        "type": "scatter",
        "x": _numbers(layer.x),
        "y": _numbers(layer.y),
        "name": _text(layer.name),
        "showlegend": bool(layer.name),
        "legendrank": layer.rank,
        "opacity": layer.opacity,
        # Never a hover template: that would read %{...} in a name.
        "hoverinfo": "text" if layer.hover else "skip",
        "hovertext": [_text(words) for words in layer.hover],
    }
    match layer:
        case Dots():
            spec |= _dots(layer, paint)
        case Line():
            line = {"color": layer.colour, "width": layer.width, "dash": "dash" if layer.dashed else "solid"}
            spec |= {"mode": "lines", "line": line}
        case Area():
            spec |= {"mode": "none", "fill": "toself", "fillcolor": layer.colour}
            if layer.edge:
                spec |= {"mode": "lines", "line": {"color": layer.edge, "width": 0.7}}
        case Blocks():
            spec |= {"type": "bar", "base": _numbers(layer.bases), "width": layer.width}
            spec["marker"] = {"color": layer.colour, "line": {"width": 0}}
            if layer.horizontal:
                spec |= {"orientation": "h", "x": spec["y"], "y": spec["x"]}
    return spec


def _dots(dots: Dots, paint: Palette) -> Spec:
    marker: Spec = {"color": dots.colour, "size": dots.size, "symbol": dots.symbol}
    marker["line"] = {"color": dots.colour if dots.hollow else paint.paper, "width": dots.rim}
    spec: Spec = {"mode": "markers", "marker": marker}
    if len(dots.ids):
        spec["customdata"] = [[int(point)] for point in dots.ids]
    if len(dots.z):
        spec |= {"type": "scatter3d", "z": _numbers(dots.z)}
        marker |= {"size": dots.size * 0.55, "symbol": dots.symbol if dots.symbol in _SOLID_SYMBOLS else "x"}
    else:
        # A click would otherwise fade every other point.
        spec["unselected"] = {"marker": {"opacity": 1}}
    if dots.hollow:
        marker["symbol"] += "-open"
    return spec


def _field(field: Field, paint: Palette) -> Spec:
    title = {"text": _text(field.key.label), "side": "right"}
    spec: Spec = {
        "x": _numbers(field.x),
        "y": _numbers(field.y),
        "z": _numbers(field.values),
        "zmin": field.span[0],
        "zmax": field.span[1],
        "colorscale": list(field.shades),
        "colorbar": {
            "title": title,
            "thickness": 12,
            "outlinewidth": 0,
            **_ticks(field.key.format, field.span),
        },
    }
    if field.smooth:
        return spec | {
            "type": "contour",
            "hoverinfo": "skip",
            "line": {"color": paint.paper},
            "ncontours": 10,
        }
    hover = [[_text(words) for words in row] for row in field.hover]
    gap = 2 if max(field.values.shape) <= 40 else 0
    return spec | {"type": "heatmap", "hoverinfo": "text", "hovertext": hover, "xgap": gap, "ygap": gap}


def _ticks(format: Format, span: tuple[float, float] | None) -> Spec:
    if format in ("share", "change"):
        return {"tickformat": ",.2~%" if format == "share" else "+,.2~%", "labelalias": {"+0%": "0%"}}
    return {"exponentformat": "B"} if span is None or max(map(abs, span)) >= 1e6 else {"tickformat": ",.9~r"}


def _axis(ruler: Ruler, paint: Palette, letters: int) -> Spec:
    spec: Spec = {
        "title": {"text": _text(wrapped(ruler.label, letters))},
        "visible": not ruler.hidden,
        "range": ruler.span,
        "type": "linear",
        "gridcolor": paint.grid,
        "zeroline": False,
        "ticks": "",
        "showgrid": not ruler.names,
    }
    if not ruler.names:
        return (
            spec
            | _ticks(ruler.format, ruler.span)
            | {"nticks": 7, "dtick": ruler.step, "separatethousands": True}
        )
    places, names = zip(*ruler.names, strict=True)
    return spec | {"tickvals": places, "ticktext": [_text(name) for name in names]}


def _annotation(label: Label, paint: Palette) -> Spec:
    return {
        "x": label.x,
        "y": label.y,
        "text": _text(label.text),
        "showarrow": False,
        "xanchor": ("right", "center", "left")[label.across + 1],
        "align": ("right", "center", "left")[label.across + 1],
        "yanchor": ("top", "middle", "bottom")[label.up + 1],
        "xshift": label.across * label.gap,
        "yshift": label.up * label.gap,
        "borderpad": 0,
        "bgcolor": _thinned(paint.paper, 0.7) if label.backed else _CLEAR,
        "font": {"size": 12, "color": label.colour or paint.ink, "weight": 600 if label.bold else 400},
    }


def _shape(guide: Guide, paint: Palette) -> Spec:
    at, along = ("x", "y") if guide.vertical else ("y", "x")
    line = {
        "color": paint.ink if guide.dashed else paint.muted,
        "width": 1,
        "dash": "dash" if guide.dashed else "solid",
    }
    ends = {f"{at}0": guide.value, f"{at}1": guide.value, f"{along}0": 0, f"{along}1": 1}
    return {"type": "line", "line": line, f"{along}ref": "paper", **ends}


def _layout(scene: Scene, paint: Palette) -> Spec:
    layout: Spec = {
        "template": "none",
        "height": scene.height,
        "paper_bgcolor": _CLEAR,
        "plot_bgcolor": scene.backdrop or _CLEAR,
        "font": {"family": _FONT, "size": 12, "color": paint.ink},
        "margin": {"l": 8, "r": 8, "t": 24, "b": 8},
        "barmode": "overlay",
        "hovermode": "closest",
        "hoverlabel": {
            "bgcolor": paint.paper,
            "bordercolor": paint.muted,
            "font": {"color": paint.ink},
            "align": "left",
        },
        "showlegend": any(isinstance(layer, Trace) and layer.name for layer in scene.layers),
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", "traceorder": "normal"},
        "modebar": {"bgcolor": _CLEAR, "color": paint.muted, "activecolor": paint.ink},
        "annotations": [_annotation(layer, paint) for layer in scene.layers if isinstance(layer, Label)],
        "shapes": [_shape(layer, paint) for layer in scene.layers if isinstance(layer, Guide)],
    }
    if scene.note:
        note = {"text": _text(scene.note), "font": {"size": 11}}
        layout["title"] = note | {
            "x": 0,
            "xanchor": "left",
            "y": 1,
            "yanchor": "top",
            "pad": {"t": 3, "l": 8},
        }
        layout["margin"]["t"] = 48 if layout["showlegend"] else 24
    if scene.credit:
        corner = {"xref": "paper", "yref": "paper", "x": 1, "y": 0, "xanchor": "right", "yanchor": "bottom"}
        credit = _annotation(Label(0, 0, scene.credit, backed=True), paint) | corner
        layout["annotations"].append(credit | {"font": {"size": 10}, "opacity": 0.7, "borderpad": 2})
    if scene.z is not None:
        rulers = {"xaxis": scene.x, "yaxis": scene.y, "zaxis": scene.z}
        axes = {
            name: _axis(ruler, paint, 60) | {"nticks": 5, "gridcolor": paint.muted}
            for name, ruler in rulers.items()
        }
        camera = {"eye": {"x": 1.55, "y": -1.55, "z": 0.8}, "center": {"z": -0.15}}
        return layout | {"scene": axes | {"aspectmode": "cube", "camera": camera}}
    for name, ruler, letters in (("xaxis", scene.x, 70), ("yaxis", scene.y, int(scene.height / 8))):
        fixed = bool(ruler.names) or (ruler.hidden and not scene.backdrop)
        layout[name] = _axis(ruler, paint, letters) | {
            "automargin": True,
            "fixedrange": fixed,
            "ticklabelstandoff": 4,
        }
        layout[name]["title"]["standoff"] = 10
    if scene.x.on_top:
        layout["xaxis"]["side"] = "top"
    if scene.aspect is not None:
        layout["yaxis"] |= {"scaleanchor": "x", "scaleratio": scene.aspect}
    return layout
