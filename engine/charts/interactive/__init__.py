"""Live charts, with Plotly."""

import plotly.graph_objects as go

from engine.exhibits import Chart

# Pass as `config` wherever a figure is shown.
CONFIG = {"displaylogo": False, "showSendToCloud": False, "responsive": True}


def figure(chart: Chart, dark: bool = False) -> go.Figure:
    """The chart, fully styled on a clear background, so show it with Streamlit's `theme=None`.

    Its title and caption are left to the page. A click gives `Points.ids` as `customdata[0]`.
    """
    raise NotImplementedError
