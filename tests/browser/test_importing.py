"""A planner's own files, from the upload to a plan."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support.own_tables import csv_files, demand_rows, lane_rows, scaled, site_rows

REAL = Path(__file__).parents[3] / "shared" / "public" / "real"
# What the planner does after the upload, and the published least cost.
WALKS = {
    "plants": (
        [
            "Two sizes to choose from",
            "From row to column",
            "freight_costs + variable_costs",
            ("container", "1000"),
            "In thousands",
        ],
        "92,981,000",
    ),
    "depots": (["Only lanes1", ("depots", "opencost", "Left out")], "198,500"),
    "netflow": ([], "5,500"),
    "phones": (["Annual_Returns", "No, leave them out"], "1,986,880"),
    "lot-size": (["Factory", ("order cost", "500"), ("hold one unit", "1")], "3,750"),
}


def upload(planner, files):
    planner.upload([{"name": name, "mimeType": "text/plain", "buffer": data} for name, data in files.items()])
    expect(planner.button("Cancel import")).to_be_visible()


def do(planner, step):
    if isinstance(step, str):
        planner.page.get_by_test_id("stButtonGroup").get_by_text(step, exact=True).click()
    elif len(step) == 2:
        planner.fill(*step)
    else:
        table, column, use = step
        planner.expand("See or change how each table is read")
        do(planner, table)
        planner.choose(column, use)
        planner.sees(f"Left out: {column}")
    planner.settle()


def plan(planner):
    expect(planner.button("Make a plan")).to_be_enabled()
    planner.settle()
    planner.make_plan()
    return planner.figures().first


@pytest.mark.slow
@pytest.mark.skipif(not REAL.is_dir(), reason="The public data in ../shared is not here.")
@pytest.mark.parametrize("folder", WALKS)
def test_public_files_reach_their_published_optimum(planner, folder):
    steps, best = WALKS[folder]
    upload(
        planner, {path.name: path.read_bytes() for path in (REAL / folder).iterdir() if path.suffix != ".md"}
    )
    for step in steps:
        do(planner, step)
    expect(plan(planner)).to_have_text(best)


def test_an_import_survives_a_reload_spares_the_open_case_and_is_remembered(planner):
    sites = site_rows("Warehouse", "![x](picture.png)", "Fixed cost", "Handling cost")
    files = csv_files(
        {
            "sites": sites,
            "demand": demand_rows(),
            "rates": scaled(lane_rows("From", "To", "Cost per truck"), 2, 20),
        }
    )
    planner.open_sample("supplier-selection")
    planner.press("Open another")
    upload(planner, files)
    do(planner, "Its capacity")
    planner.sees("counts by the truck")
    planner.page.reload()
    planner.sees("counts by the truck")
    expect(planner.button("Make a plan")).to_be_disabled()
    planner.go("Plan")
    planner.solved()
    planner.sees("supplier")
    planner.go("Case")
    do(planner, ("truck", "20"))
    planner.sees("3 warehouses and 4 customers. The demand comes to 6,695.")
    cost = plan(planner).inner_text()

    planner.go("Case")
    planner.press("Open another")
    upload(planner, {f"June {name}": data for name, data in files.items()})
    planner.sees("were read the same way")
    expect(plan(planner)).to_have_text(cost)
    assert not [url for url in planner.requests if "picture" in url]


def test_a_doubtful_town_is_asked_and_every_match_is_on_a_map(planner):
    towns = [["City", "Demand"], ["Springfield", 50], ["Denver", 80], ["Seattle", 70]]
    upload(
        planner,
        csv_files({"towns": towns, "sites": [["Plant", "Fixed cost"], ["Chicago", 900], ["Dallas", 700]]}),
    )
    do(planner, ("cost per km", "0,01"))
    planner.choose("Springfield", "Springfield, Illinois, United States")
    planner.sees("GeoNames")
    expect(planner.page.locator(".js-plotly-plot .point")).to_have_count(5)
    expect(plan(planner)).to_be_visible()
