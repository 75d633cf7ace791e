"""Charts of amounts by category."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from engine.charts.labels import Span, names_across, names_down, padded, short, spread, told_apart
from engine.charts.palette import Palette
from engine.charts.scene import (
    LETTER,
    WIDTH,
    Area,
    Blocks,
    Dots,
    Field,
    Guide,
    Label,
    Layer,
    Line,
    Ruler,
    Scene,
    Side,
)
from engine.core.arrays import Floats
from engine.exhibits import Bars, Estimates, Format, Heatmap, Histogram, Mark, Waterfall
from engine.exhibits.formats import shown
from engine.text.wording import compact, isolated, number, share

MOST_ROWS = 25


def bars(chart: Bars, paint: Palette) -> Scene:
    horizontal = chart.horizontal or chart.mode == "tornado"
    names = chart.categories[: MOST_ROWS if horizontal else None]
    places = np.arange(len(names), dtype=float)
    solid = [series for series in chart.series if not series.marker]
    side_by_side = len(solid) if chart.mode == "grouped" else 1
    width = (0.7 if horizontal or len(names) * side_by_side > 4 else 0.5) / max(side_by_side, 1)
    above, below = np.zeros(len(names)), np.zeros(len(names))
    layers: list[Layer] = []
    ends, legend = [above], told_apart([series.name for series in solid])
    for position, series in enumerate(solid):
        values = np.asarray(series.values, dtype=float)[: len(names)]
        lengths = np.nan_to_num(values)
        at = places + (position - (side_by_side - 1) / 2) * width if side_by_side > 1 else places
        bases = np.where(lengths < 0, below, above)
        if chart.mode == "stacked":
            above, below = above + lengths.clip(min=0), below + lengths.clip(max=0)
        ends.append(bases + lengths)
        shade = paint(series.colour, position)
        layers.append(
            Blocks(
                at,
                lengths,
                shade,
                bases=bases,
                width=width,
                horizontal=horizontal,
                name=legend[position] if len(chart.series) > 1 else "",
                hover=_hover(names, series.name, values, chart.axis.format),
                opacity=0.85 if chart.mode == "tornado" else 1,
            )
        )
        if chart.mode == "grouped" and len(names) * len(solid) <= (MOST_ROWS if horizontal else 10):
            layers += _figures(at, values, chart.axis.format, horizontal)
        if chart.mode == "stacked" and not horizontal and len(names) <= 8:
            tallest = np.nansum([np.abs(each.values) for each in solid], axis=0).max()
            layers += [
                Label(place, base + length / 2, _brief(length, chart.axis.format), colour=paint.on(shade))
                for place, base, length in zip(at, bases, lengths, strict=True)
                if abs(length) > 0.06 * tallest
            ]
    for series in chart.series:
        if series.marker:
            values = np.asarray(series.values, dtype=float)[: len(names)]
            ends.append(values)
            along = (places[:, None] + np.array([-0.6, 0.6, np.nan]) * width * side_by_side).ravel()
            x, y = (values.repeat(3), along) if horizontal else (along, values.repeat(3))
            hover = np.repeat(_hover(names, series.name, values, chart.axis.format), 3).tolist()
            layers.append(Line(x, y, paint.ink, name=short(series.name), hover=hover))
    layers.append(Guide(0, vertical=horizontal, dashed=False))
    # A figure to the left of its bar needs more room, or it runs into the names.
    leftward = any(isinstance(layer, Label) and layer.across < 0 for layer in layers)
    amounts = Ruler.of(chart.axis, _from_zero(ends, 0.28 if leftward else 0.16 if horizontal else 0.1))
    if not horizontal:
        return Scene(layers, names_across(names, chart.category_label), amounts, height=310)
    room = len(names) * max(26, 17 * side_by_side)
    note = _first(len(names), len(chart.categories))
    return Scene(layers, amounts, names_down(names, room), height=room + 110, note=note)


def waterfall(chart: Waterfall, paint: Palette) -> Scene:
    """It runs down the page, which leaves room for the steps' names."""
    names = [*chart.steps, chart.total]
    steps = np.asarray(chart.values, dtype=float)
    values, bases = np.append(steps, steps.sum()), np.append(steps.cumsum() - steps, 0)
    places = np.arange(len(names), dtype=float)
    is_step = places < len(steps)
    hover = np.array(_hover(names, "", values, chart.axis.format))
    layers: list[Layer] = [
        Blocks(
            places[at], values[at], shade, bases=bases[at], width=0.7, horizontal=True, hover=list(hover[at])
        )
        for at, shade in (
            (is_step & (values >= 0), paint.tint(paint(chart.colour), 0.55)),
            (is_step & (values < 0), paint.bad if chart.more_is_better else paint.good),
            (~is_step, paint(chart.colour)),
        )
    ]
    joints = (places[:-1, None] + [0.35, 0.65, np.nan]).ravel()
    layers.append(Line(steps.cumsum().repeat(3), joints, paint.muted, width=1))
    tips = np.maximum(bases, bases + values)
    layers += [
        Label(tip, at, _brief(value, chart.axis.format), 1)
        for at, tip, value in zip(places, tips, values, strict=True)
    ]
    low, high = _from_zero([tips, bases + values], 0.02)
    room = 30 * len(names)
    amounts = Ruler.of(chart.axis, (low, high + 0.18 * (high - low)))
    return Scene(layers, amounts, names_down(names, room), height=room + 80)


def binned(chart: Histogram) -> tuple[Floats, list[str], list[Floats]]:
    """The edges of the bins, their ranges in words, and each series' share in each."""
    draws = [np.asarray(series.values, dtype=float) for series in chart.series]
    draws = [values[np.isfinite(values)] for values in draws]
    # An odd count puts a constant in the middle of its bin.
    edges = np.linspace(*padded(draws, 0.01), 32)
    ranges = [f"{shown(a, chart.axis.format)} to {shown(b, chart.axis.format)}" for a, b in pairwise(edges)]
    return edges, ranges, [np.histogram(values, edges)[0] / max(len(values), 1) for values in draws]


def histogram(chart: Histogram, paint: Palette) -> Scene:
    edges, ranges, shares = binned(chart)
    layers: list[Layer] = [
        Blocks(
            (edges[:-1] + edges[1:]) / 2,
            heights,
            paint(series.colour, position),
            bases=np.zeros(len(heights)),
            width=0.94 * (edges[1] - edges[0]),
            name=short(series.name) if len(shares) > 1 else "",
            hover=[f"{span}: {share(height)}" for span, height in zip(ranges, heights, strict=True)],
            opacity=0.6 if len(shares) > 1 else 1,
        )
        for position, (series, heights) in enumerate(zip(chart.series, shares, strict=True))
    ]
    x = padded([edges, [mark.value for mark in chart.marks]], 0.04)
    # The room for the marks' labels stops short of a tick at 120%.
    y = (0.0, min(_from_zero(shares, 0.25)[1], 1.15))
    lines, labels = guides(chart.marks, (), x, y)
    layers += [*lines, *spread(labels, x, y, (WIDTH * 0.8, 250))]
    return Scene(layers, Ruler.of(chart.axis, x), Ruler(chart.share_label, "share", span=y), height=320)


def guides(
    x_marks: Sequence[Mark], y_marks: Sequence[Mark], x: Span, y: Span
) -> tuple[list[Guide], list[Label]]:
    """The lines, and their labels, which are yet to be spread."""
    lines = [Guide(mark.value, vertical=True) for mark in x_marks]
    lines += [Guide(mark.value, vertical=False) for mark in y_marks]
    top = y[1] - 0.09 * (y[1] - y[0])
    labels = [Label(mark.value, top, short(mark.label), gap=3, backed=True) for mark in x_marks]
    labels += [Label(x[0], mark.value, short(mark.label), gap=3, backed=True) for mark in y_marks]
    return lines, labels


def heatmap(chart: Heatmap, paint: Palette) -> Scene:
    values, format = np.asarray(chart.values, dtype=float), chart.axis.format
    known = values[np.isfinite(values)]
    shade = paint(chart.colour)
    shades = [paint.tint(shade, 0.06), shade]
    span = (float(known.min(initial=0)), float(known.max(initial=1 if format == "share" else 1e-9)))
    if chart.own_range and known.size and np.ptp(known) > 1e-6 * np.abs(known).max():
        span = (float(known.min()), float(known.max()))
    if format == "change":
        reach = float(np.abs(known).max(initial=1e-9))
        shades, span = [paint.series[0], paint.tint(paint.muted, 0.1), paint.bad], (-reach, reach)
    hover = [_hover(chart.columns, row, cells, format) for row, cells in zip(chart.rows, values, strict=True)]
    rows, columns = (np.arange(count, dtype=float) for count in values.shape)
    layers: list[Layer] = [
        Field(x=columns, y=rows, values=values, shades=shades, span=span, key=chart.axis, hover=hover)
    ]
    room = min(max(26 * len(rows), 120), 620)
    if len(rows) <= 30 and len(columns) <= (12 if format == "share" else 8):
        for (row, column), value in np.ndenumerate(values):
            strength = abs(value) / span[1] if format == "change" else (value - span[0]) / (span[1] - span[0])
            if np.isfinite(value):
                ink = paint.on(shades[-1]) if strength > 0.65 else paint.ink
                layers.append(Label(column, row, _brief(value, format), colour=ink))
    free = WIDTH - LETTER * min(max(map(len, chart.rows), default=0), 30)
    across = replace(names_across(chart.columns, room=free), on_top=True)
    return Scene(layers, across, names_down(chart.rows, room), height=room + 70)


def estimates(chart: Estimates, paint: Palette) -> Scene:
    names, corners = chart.names[:MOST_ROWS], np.asarray(chart.corners, dtype=float)[:MOST_ROWS]
    places, shade = np.arange(len(names), dtype=float), paint.series[1]
    x = np.column_stack([corners, np.full(len(names), np.nan)]).ravel()
    y = (places[:, None] + [0.35, -0.35, -0.35, 0.35, np.nan]).ravel()
    picked = np.asarray(chart.picked, dtype=float)[:MOST_ROWS]
    upper = picked if chart.picked_to is None else np.asarray(chart.picked_to, dtype=float)[:MOST_ROWS]

    def between(low: float, high: float) -> str:
        return " to ".join(dict.fromkeys(shown(value, chart.axis.format) for value in (low, high)))

    hover = [
        f"{isolated(name)}\nEstimate: {between(a, d)}, most likely {between(b, c)}\n"
        f"Planned for: {between(low, high)}"
        for name, (a, b, c, d), low, high in zip(names, corners, picked, upper, strict=True)
    ]
    band = np.column_stack([picked, upper, np.full(len(names), np.nan)]).ravel()
    layers: list[Layer] = [
        Area(x, y, shade, name="Estimate, highest where most likely", opacity=0.45),
        Line(x, y, shade, width=1.5),
        Line(band, (places + 0.1).repeat(3), paint.bad, width=3),
        Dots(picked, places + 0.1, paint.bad, name="Planned for", symbol="diamond", hover=hover),
        Dots(upper, places + 0.1, paint.bad, symbol="diamond", hover=hover),
    ]
    room = 32 * len(names)
    amounts = Ruler.of(chart.axis, padded([corners.ravel(), picked, upper], 0.04))
    note = _first(len(names), len(chart.names))
    return Scene(layers, amounts, names_down(names, room), height=room + 120, note=note)


def _hover(names: Sequence[str], series: str, values: Floats, format: Format) -> list[str]:
    start = f"{isolated(series)}\n" if series else ""
    return [
        f"{start}{isolated(name)}: {shown(value, format)}" for name, value in zip(names, values, strict=True)
    ]


def _brief(value: float, format: Format) -> str:
    return compact(value) if format == "number" and abs(value) >= 1e9 else shown(value, format)


def _figures(places: Floats, values: Floats, format: Format, horizontal: bool) -> Iterator[Label]:
    for at, value in zip(places, values, strict=True):
        side: Side = -1 if value < 0 else 1
        if np.isfinite(value):
            text = _brief(value, format)
            yield Label(value, at, text, side) if horizontal else Label(at, value, text, 0, side, gap=2)


def _from_zero(ends: Sequence[Floats], margin: float) -> Span:
    values = np.nan_to_num(np.concatenate([[0.0], *ends]))
    low, high = padded([values], margin)
    return (low if values.min() < 0 else 0), (high if values.max() > 0 or values.min() == 0 else 0)


def _first(drawn: int, total: int) -> str:
    return f"The first {drawn} of {number(total)} are drawn." if drawn < total else ""
