"""One chart of every kind, about whatever names it is given."""

import numpy as np

from engine import exhibits as ex

AWKWARD = [
    '<a href="https://example.com">link</a>',
    "<b>Bold</b> & Sons",
    "$5 or $\\frac{6$",
    "%{x} {{y}} #let",
    "_under",
    "انبار مرکزی 2",
    "007",
]
UNPRINTABLE = ["Nul\0", "Bell\aring", "Line\vfeed\x0c", "Esc\x1b[0m", "Half\ud800", "No\uffff", "Del\x7f\x85"]


def every_chart(names):
    rng, count = np.random.default_rng(0), len(names)
    values, axis = rng.uniform(1e5, 9e6, count), ex.Axis(f"Cost ({names[0]})")
    series = [ex.Series(name, rng.uniform(0, 900, count)) for name in names[:5]]
    limit = ex.Series("Limit", np.full(count, 2500.0), marker=True)
    marked = [(0, names[0]), (1, names[1])]
    points = ex.Points(
        names[2], *rng.uniform(0, 1, (2, count)), values, ids=range(count), labels=names, highlights=marked
    )
    curve = ex.Points(names[4], np.linspace(0, 1, count), np.sort(rng.uniform(0, 1, count)), style="both")
    share = ex.Axis("Service", "share")
    places = [
        ex.Place(name, ("plant", "customer", "recycler")[n % 3], *rng.uniform((45, 27), (60, 38)), n != 3)
        for n, name in enumerate(names)
    ]
    lanes = [ex.Lane(places[0], place, value) for place, value in zip(places[4:], values, strict=False)]
    flows = [
        ex.Flow(ex.Node(names[n % 3], stage), ex.Node(name, stage + 1), values[n] / (stage + 1))
        for stage in (0, 1)
        for n, name in enumerate(names)
    ]
    swings = [ex.Series("20% lower", -values / 1e8), ex.Series("20% higher", values / 2e8)]
    corners = np.sort(rng.uniform(100, 900, (count, 4)))
    weights = rng.dirichlet([1, 1, 1], (count, 4))
    steps = values[:7] * [5, -1, -1, 1, -1, -1, -1]
    return [
        ex.Bars("Grouped", names, series[:2], axis),
        ex.Bars("Stacked", names, [*series, limit], axis, "stacked", horizontal=True),
        ex.Bars("Tornado", names, swings, ex.Axis("Change", "change"), "tornado"),
        ex.Waterfall("Waterfall", names[:7], steps, "Total", axis),
        ex.Histogram(
            "Histogram",
            [ex.Series(n, rng.normal(5e6, 1e5, 500)) for n in names[:2]],
            axis,
            [ex.Mark(5e6, names[2])],
        ),
        ex.Heatmap("Heatmap", names, names[:4], rng.uniform(0, 1, (count, 4)), share),
        ex.Estimates("Estimates", names, corners, corners[:, 1], axis, corners[:, 2]),
        ex.Scatter("Scatter", [points, curve], share, share, y_marks=[ex.Mark(0.95, "Wanted")]),
        ex.Scatter3D("3D", [points], share, share, axis),
        ex.Contour("Contour", points, share, share, axis),
        ex.Simplex(
            "Simplex", [ex.Points(n, *w.T) for n, w in zip(names, weights, strict=True)], tuple(names[:3])
        ),
        ex.Parallel(
            "Parallel", [share, share, axis], np.c_[points.x, points.y, values], [True, True, False], marked
        ),
        ex.Sankey("Sankey", ["Plants", "Depots", "Customers"], flows, "kg"),
        ex.Map("Map", places, lanes, "kg"),
    ]
