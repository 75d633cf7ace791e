"""Names stay as they were typed, and nothing that they spell is fetched."""

import html
import shutil
import subprocess
import unicodedata

import pytest
from playwright.sync_api import expect

from tests.browser.harness import MESSY, cells_of, require

MARKUP = "![x](logo.png) <b>&"


def pdf_text(path):
    require(shutil.which("pdftotext"), "pdftotext")
    text = subprocess.run(["pdftotext", path, "-"], capture_output=True, check=True).stdout.decode()
    return " ".join(unicodedata.normalize("NFKC", text).split())


@pytest.mark.parametrize(
    ("workbook", "sheet", "names"),
    [("odd-names.xlsx", "Suppliers", [MARKUP, "+Oil Co"]), ("persian.xlsx", "Routes", ["مسیر سبز"])],
)
def test_names_are_shown_as_typed_on_every_page_and_in_every_report(planner, workbook, sheet, names):
    page = planner.page

    def shown_in(part):
        for name in names:
            expect(part.filter(has_text=name).first).to_be_attached()
        expect(page.locator("[data-testid=stMain] img[src*='logo.png']")).to_have_count(0)

    main, charts = page.get_by_test_id("stMain"), page.locator(".js-plotly-plot")
    planner.open_workbook(MESSY / workbook)
    page.get_by_role("radio", name=sheet).click()
    shown_in(page.locator("canvas table"))

    planner.make_plan()
    shown_in(page.locator(".ac-text"))
    shown_in(charts)

    planner.go("Trade-offs")
    planner.find_trade_offs()
    shown_in(page.locator(".ac-text"))

    planner.go("Sensitivity")
    planner.press("Run the study")
    planner.study_done("sweep")
    planner.tab("decisions")
    shown_in(main)

    planner.go("Stress test")
    planner.choose("How sure", "Only test my plan")
    planner.press("Test the plan")
    planner.study_done("stress")

    planner.save(" ".join(names))
    planner.go("Saved runs")
    shown_in(page.locator(".ac-heading"))

    excel, web, pdf = planner.report("Excel", "Web page", "PDF")
    assert set(names) <= set(cells_of(excel))
    for name in names:
        assert name in html.unescape(web.read_text(encoding="utf-8"))
    page.goto(web.as_uri())
    shown_in(page.locator("td"))
    shown_in(charts)
    assert not [url for url in planner.requests if "logo.png" in url]
    assert [name for name in names if name not in pdf_text(pdf)] == []
