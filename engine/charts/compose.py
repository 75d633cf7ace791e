"""From a chart to its scene."""

from collections.abc import Callable
from typing import Any

from engine import exhibits
from engine.charts import bars, points
from engine.charts.map import network_map
from engine.charts.palette import Palette
from engine.charts.sankey import sankey
from engine.charts.scene import Scene

_LAYOUTS: dict[type[exhibits.Chart], Callable[[Any, Palette], Scene]] = {
    exhibits.Bars: bars.bars,
    exhibits.Waterfall: bars.waterfall,
    exhibits.Histogram: bars.histogram,
    exhibits.Heatmap: bars.heatmap,
    exhibits.Estimates: bars.estimates,
    exhibits.Scatter: points.scatter,
    exhibits.Scatter3D: points.scatter_3d,
    exhibits.Contour: points.contour,
    exhibits.Simplex: points.simplex,
    exhibits.Parallel: points.parallel,
    exhibits.Sankey: sankey,
    exhibits.Map: network_map,
}


def compose(chart: exhibits.Chart, paint: Palette) -> Scene:
    return _LAYOUTS[type(chart)](chart, paint)
