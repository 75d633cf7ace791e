"""Charts of points: plans against each other, and curves."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.charts.bars import guides
from engine.charts.labels import Span, padded, short, spread, wrapped
from engine.charts.palette import Palette
from engine.charts.scene import SYMBOLS, WIDTH, Dots, Field, Label, Layer, Line, Ruler, Scene
from engine.core.arrays import Floats
from engine.exhibits import INK, Axis, Contour, Numbers, Parallel, Points, Scatter, Scatter3D, Simplex
from engine.exhibits.formats import shown
from engine.text.wording import isolated, share

_PLOT = (WIDTH * 0.7, 280)


def scatter(chart: Scatter, paint: Palette) -> Scene:
    x = padded([*(series.x for series in chart.series), [mark.value for mark in chart.x_marks]])
    heights = [*(series.y for series in chart.series), [mark.value for mark in chart.y_marks]]
    if chart.y.format == "share" and np.allclose(padded(heights, 0), 1):
        heights.append([0.0])  # A flat line at 100% would get ticks above it.
    y = padded(heights, 0.12)
    lines, labels = guides(chart.x_marks, chart.y_marks, x, y)
    layers = [*lines, *_traces(chart.series, (chart.x, chart.y), paint)]
    layers += spread([*labels, *_callouts(chart.series)], x, y, _PLOT, clear_of=_dots(chart.series))
    across, up = [series.x for series in chart.series], [series.y for series in chart.series]
    return Scene(layers, _ruler(chart.x, x, across), _ruler(chart.y, y, up))


def _ruler(axis: Axis, span: Span, groups: Sequence[Numbers]) -> Ruler:
    """A few whole numbers, such as counts of sites, get no ticks between them."""
    values = np.nan_to_num(np.concatenate([[], *groups]))
    counts = axis.format == "number" and 2 <= span[1] - span[0] <= 14 and not np.any(values % 1)
    return replace(Ruler.of(axis, span), step=1 if counts else None)


def scatter_3d(chart: Scatter3D, paint: Palette) -> Scene:
    """Words do not keep their place as the view turns, so the legend names what is highlighted."""
    layers = list(_traces(chart.series, (chart.x, chart.y, chart.z), paint))
    return Scene(layers, Ruler.of(chart.x), Ruler.of(chart.y), z=Ruler.of(chart.z), height=480)


def contour(chart: Contour, paint: Palette) -> Scene:
    points = replace(chart.points, colour=INK, style="points")
    x, y = padded([points.x]), padded([points.y], 0.12)
    layers: list[Layer] = []
    across, up = np.linspace(*x, 120), np.linspace(*y, 120)
    surface = _surface(points, across, up)
    if surface is not None:
        shade = paint(chart.colour)
        shades, span = [paint.tint(shade, 0.1), shade], padded([points.z], 1e-3)
        layers.append(
            Field(x=across, y=up, values=surface, shades=shades, span=span, key=chart.z, smooth=True)
        )
    hover = _hover(points, (chart.x, chart.y, chart.z))
    layers += [Dots(points.x, points.y, paint.ink, size=6, hover=hover, ids=points.ids)]
    layers += [
        *_rings(points, paint, solid=False),
        *spread(_callouts([points]), x, y, _PLOT, clear_of=_dots([points])),
    ]
    note = "These points are too few, or too much in line, to span a surface." if surface is None else ""
    return Scene(layers, Ruler.of(chart.x, x), Ruler.of(chart.y, y), height=400, note=note)


def simplex(chart: Simplex, paint: Palette) -> Scene:
    height = 3**0.5 / 2
    layers: list[Layer] = [Line([0, 1, 0.5, 0], [0, 0, height, 0], paint.muted, width=1)]
    size = float(np.clip(130 / max(sum(len(series.x) for series in chart.series), 1) ** 0.5, 5, 18))
    flat = []
    for position, series in enumerate(chart.series):
        second, third = np.asarray(series.y, dtype=float), np.asarray(series.z, dtype=float)
        flat.append(replace(series, x=second + third / 2, y=third * height))
        layers.append(
            Dots(
                flat[-1].x,
                flat[-1].y,
                paint(series.colour, position),
                # Past this many, a legend would crowd out the triangle; hovering still names each.
                name=short(series.name) if position < 16 else "",
                hover=_hover(series, [Axis(corner, "share") for corner in chart.corners], series.name),
                size=size,
                symbol=_symbol(position),
                ids=series.ids,
            )
        )
    first_name, second_name, third_name = (f"{short(name)} {share(1)}" for name in chart.corners)
    layers += [
        Label(0, 0, first_name, 0, -1, gap=14, bold=True),
        Label(1, 0, second_name, 0, -1, gap=14, bold=True),
        Label(0.5, height, third_name, 0, 1, gap=14, bold=True),
    ]
    x, y = (-0.3, 1.3), (-0.12, height + 0.12)
    layers += spread(_callouts(flat), x, y, _PLOT)
    return Scene(layers, Ruler(span=x, hidden=True), Ruler(span=y, hidden=True), height=440, aspect=1)


def parallel(chart: Parallel, paint: Palette) -> Scene:
    values = np.asarray(chart.values, dtype=float)
    best = np.where(chart.maximise, values.max(axis=0), values.min(axis=0))
    worst = np.where(chart.maximise, values.min(axis=0), values.max(axis=0))
    level = np.isclose(best, worst, rtol=1e-6, atol=0)
    heights = np.where(level, 1, (values - worst) / np.where(level, 1, best - worst))
    places = np.arange(len(chart.axes), dtype=float)

    def lines(rows: Sequence[int], colour: str, name: str = "") -> Line:
        hover = [
            "\n".join(_readings(chart.axes, values[row])) for row in rows for _ in range(len(places) + 1)
        ]
        y = np.column_stack([heights[list(rows)], np.full(len(rows), np.nan)]).ravel()
        x = np.tile(np.append(places, np.nan), len(rows))
        return Line(
            x, y, colour, name=name, hover=hover, width=3.5 if name else 1.2, opacity=1 if name else 0.55
        )

    layers: list[Layer] = [lines(range(len(values)), paint.muted)]
    for place, axis in enumerate(chart.axes):
        layers += [
            Line([place, place], [0, 1], paint.ink, width=1),
            Label(place, 1, f"best {shown(best[place], axis.format)}", 0, 1),
            Label(place, 0, f"worst {shown(worst[place], axis.format)}", 0, -1),
            Label(place, 1, wrapped(axis.label, min(26, 100 // len(places))), 0, 1, gap=24, bold=True),
        ]
    layers += [
        lines([row], paint(None, 2 * n), short(name)) for n, (row, name) in enumerate(chart.highlights)
    ]
    x = Ruler(span=(-0.45, len(places) - 0.55), hidden=True)
    return Scene(layers, x, Ruler(span=(-0.1, 1.24), hidden=True), height=400)


def _traces(every: Sequence[Points], axes: Sequence[Axis], paint: Palette) -> Iterator[Layer]:
    solid = len(axes) == 3
    for position, series in enumerate(every):
        shade, name = paint(series.colour, position), short(series.name) if len(every) > 1 else ""
        hover = _hover(series, axes, series.name if name else "")
        dotted = solid or series.style in ("points", "both")
        if series.style != "points" and not solid:
            dashed = series.style == "dashed"
            yield Line(
                series.x,
                series.y,
                shade,
                dashed=dashed,
                name="" if dotted else name,
                hover=() if dotted else hover,
            )
        if dotted:
            yield Dots(
                series.x,
                series.y,
                shade,
                z=series.z if solid else (),
                name=name,
                hover=hover,
                ids=series.ids,
                size=(10 if len(series.x) <= 100 else 6) + (4 if series.hollow else 0),
                hollow=series.hollow,
                symbol=_symbol(position),
                opacity=0.9,
            )
    for series in every:
        yield from _rings(series, paint, solid)


def _rings(series: Points, paint: Palette, solid: bool) -> Iterator[Dots]:
    """Rings answer neither hover nor click, so the point inside does."""
    for position, (at, words) in enumerate(series.highlights):
        yield Dots(
            [series.x[at]],
            [series.y[at]],
            paint.bad if position else paint.ink,
            z=[series.z[at]] if solid else (),
            name=short(words) if solid else "",
            size=19,
            hollow=True,
        )


def _callouts(every: Sequence[Points]) -> list[Label]:
    return [
        Label(series.x[at], series.y[at], short(words), gap=9, bold=True, backed=True)
        for series in every
        for at, words in series.highlights
        if np.isfinite([series.x[at], series.y[at]]).all()
    ]


def _dots(every: Sequence[Points]) -> list[tuple[float, float]]:
    dotted = (series for series in every if series.style in ("points", "both"))
    return [point for series in dotted for point in zip(series.x, series.y, strict=True)]


def _symbol(position: int) -> str:
    """Shapes tell series apart without colour, and shift once the colours repeat."""
    return SYMBOLS[(position + position // len(SYMBOLS)) % len(SYMBOLS)]


def _readings(axes: Sequence[Axis], point: Sequence[float] | Floats) -> list[str]:
    return [f"{axis.label}: {shown(value, axis.format)}" for axis, value in zip(axes, point, strict=True)]


def _hover(series: Points, axes: Sequence[Axis], title: str = "") -> list[str]:
    points = zip(*(series.x, series.y, series.z)[: len(axes)], strict=True)
    labels = series.labels if len(series.labels) else [""] * len(series.x)
    return [
        "\n".join(filter(None, [isolated(title), isolated(label), *_readings(axes, point)]))
        for label, point in zip(labels, points, strict=True)
    ]


def _surface(points: Points, across: Floats, up: Floats) -> Floats | None:
    from scipy.interpolate import griddata
    from scipy.spatial import QhullError

    if len(points.x) < 3:
        return None
    known = np.column_stack([points.x, points.y])
    try:
        values: Floats = griddata(known, points.z, tuple(np.meshgrid(across, up)), rescale=True)
    except QhullError:
        return None
    # A sliver between points that are nearly in line shows as specks.
    return values if np.isfinite(values).mean() > 0.01 else None
