"""Draws the charts of `engine.exhibits`.

`compose` lays a chart out once, as a scene of simple marks. `interactive` paints a scene with Plotly and
`static` with matplotlib, so the dashboard and the PDF show the same picture.
"""
