"""Draws the charts of `engine.exhibits`: live with Plotly, or as SVG with matplotlib."""
