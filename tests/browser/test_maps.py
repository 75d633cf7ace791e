"""The fixture that makes a planner fails the test if the browser asked any other machine for anything."""

import pytest
from playwright.sync_api import expect

from engine.charts.palette import DARK, LIGHT, rgb


@pytest.mark.parametrize(("scheme", "paint"), [("light", LIGHT), ("dark", DARK)])
def test_the_plan_s_map_has_land_under_it(new_planner, server, scheme, paint):
    planner = new_planner(server)
    planner.page.emulate_media(color_scheme=scheme)
    planner.visit()
    planner.open_sample("recycling-network")
    planner.make_plan()
    chart = planner.page.locator(".js-plotly-plot").first
    expect(chart.locator(f'.js-fill[style*="fill: rgb{rgb(paint.land)}"]')).to_be_visible()
    expect(chart).to_contain_text("Shiraz")
    expect(chart).to_contain_text("Natural Earth")
