import html
import os
import re
import shutil
import subprocess
from collections import Counter
from dataclasses import replace
from io import BytesIO

import pytest
from openpyxl import load_workbook

from engine import api
from engine.charts.palette import DARK, rgb
from engine.core.errors import InvalidInput
from engine.core.results import NoPlan
from engine.exhibits import Card, Cards, Chart, Column, Section, Table, Text
from engine.fuzzy.defuzzify import RULES
from engine.reports import excel as excel_writer
from engine.reports import pdf, report_bytes, sections_of, web, write_report
from engine.text import wording
from tests.reports.gallery import UNPRINTABLE, every_chart

SAMPLES = ["engine-oil", "fresh-produce", "soft-drinks", "appliances", "cars"]
ODD = ["![x](logo.png) <b>&", "+Oil Co", "NA", "007"]


def program(name):
    if (path := shutil.which(name)) is None:
        (pytest.fail if os.environ.get("CI") and name == "chromium" else pytest.skip)(
            f"{name} is not installed"
        )
    return path


def excel(case, *results):
    return load_workbook(BytesIO(report_bytes(".xlsx", case, *results)))


def text_of(suffix, case, *results):
    if suffix == ".xlsx":
        return " ".join(
            wording.number(value) if isinstance(value, int | float) else value
            for row in excel(case, *results)["Summary"].values
            for value in row
            if value is not None
        )
    content = report_bytes(suffix, case, *results)
    if suffix == ".html":
        return html.unescape(content.decode().partition("<script>")[0])
    return printed(content)


def printed(content):
    read = subprocess.run(
        [program("pdftotext"), "-raw", "-", "-"], input=content, capture_output=True, check=True
    )
    return " ".join(read.stdout.decode().split())


@pytest.mark.parametrize("suffix", [".xlsx", ".html", ".pdf"])
@pytest.mark.parametrize("name", SAMPLES)
def test_a_report_opens_with_the_plan_and_states_its_checks(solved, name, suffix):
    case, solution = solved(name)
    text = text_of(suffix, case, solution)
    opening = text[: text.rindex("Settings and checks")]
    for objective, value in solution.plan.objectives.items():
        assert objective == "service" or wording.number(value) in opening
    for stated in (RULES[solution.choices.rule].partition(":")[0], "Room to improve", "Passed."):
        assert stated in text[len(opening) :]


def test_a_report_of_several_results_has_a_link_to_each_and_describes_the_data_once(solved, drinks_front):
    case, solution = solved("soft-drinks")
    text = text_of(".html", case.with_entry("Settings", "about", 0, "Made up."), solution, drinks_front[1])
    assert text.count("Time taken") == 2
    assert text.count("About the data") == 1
    assert text.count('href="#part-') == 2


@pytest.mark.parametrize("name", SAMPLES)
def test_excel_holds_every_plan_table_unrounded_and_the_input(solved, name):
    case, solution = solved(name)
    workbook = excel(case, solution)
    sheets = [Counter(list(sheet.values)[1:]) for sheet in workbook.worksheets[1:]]

    def as_written(value):
        if isinstance(value, bool):
            return "yes" if value else "no"
        return None if value == "" or value != value else value

    for table in solution.plan.columns.values():
        columns = [map(as_written, column.tolist()) for column in table.values()]
        assert Counter(zip(*columns, strict=True)) in sheets
    assert {f"Input - {sheet}" for sheet in case.tables} <= set(workbook.sheetnames)


def test_excel_lists_the_front_and_marks_the_recommended_plan(drinks_front):
    case, front = drinks_front
    _, *rows = excel(case, front)["Front"].values
    assert [list(row[1:4]) for row in rows] == [list(plan.objectives.values()) for plan in front.points]
    assert [n for n, row in enumerate(rows) if "Recommended" in (row[-1] or "")] == [front.recommended]


def test_a_report_on_a_plan_and_a_front_has_one_set_of_plan_tables(solved, drinks_front):
    case, solution = solved("soft-drinks")
    names = excel(case, solution, drinks_front[1]).sheetnames
    assert "Front" in names
    assert [name for name in names if name.startswith("Flows")] == ["Flows"]


def test_the_summary_links_to_each_table(solved):
    workbook = excel(*solved("soft-drinks"))
    links = {cell.hyperlink.location: cell.value for (cell, *_) in workbook["Summary"].rows if cell.hyperlink}
    assert "Flows" in links["'Flows'!A1"]


def test_the_pdf_of_a_front_names_its_recommendation(drinks_front):
    case, front = drinks_front
    assert f"Plan {front.recommended + 1} suits your weights best" in text_of(".pdf", case, front)


def test_a_report_on_no_plan_names_the_cells(load):
    case = load("engine-oil-printed")
    with pytest.raises(NoPlan) as refusal:
        api.solve(case)
    for suffix in (".xlsx", ".html", ".pdf"):
        assert "Budgets, cell C4" in text_of(suffix, case, refusal.value.diagnosis)


def test_names_stay_text_in_excel(solved):
    case, solution = solved("odd-names", "employment")
    workbook = excel(case.with_entry("Settings", "title", 0, "=1+1"), solution)
    cells = [cell for sheet in workbook for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"]
    assert workbook["Summary"]["A1"].value == "=1+1"
    assert set(ODD) <= {value for row in workbook["Orders"].values for value in row}


def test_names_stay_text_in_pdf(solved):
    case, solution = solved("odd-names", "employment")
    title = '#read("x") *bold* $a$'
    text = text_of(".pdf", case.with_entry("Settings", "title", 0, title), solution)
    assert [name for name in [title, *ODD] if name not in text] == []


@pytest.mark.parametrize("suffix", [".xlsx", ".html", ".pdf"])
def test_a_control_character_in_a_name_breaks_no_report(load, suffix):
    name = "Bell\aring\x0b\uffff"
    exhibits = [Text(name), Cards([Card(name, "1", name)]), Table(name, [Column(name, [name])], detail=True)]
    writer = {".xlsx": excel_writer, ".html": web, ".pdf": pdf}[suffix]
    case = load("cars").with_entry("Settings", "title", 0, name)
    content = writer.write(case, [[Section("odd", name, [*exhibits, *every_chart(UNPRINTABLE)[::13]])]])
    if suffix == ".xlsx":
        assert "Bell ring" in load_workbook(BytesIO(content)).sheetnames
    else:
        assert ("Bell ring" in printed(content)) if suffix == ".pdf" else b"<bdi>Bell ring" in content


def test_persian_names_are_kept_in_every_format(solved):
    case, solution = solved("persian", "profit")
    assert "مسیر سبز" in {value for row in excel(case, solution)["Shipments"].values for value in row}
    assert "<bdi>مسیر سبز</bdi>" in text_of(".html", case, solution)
    text = text_of(".pdf", case, solution)
    # A PDF holds letters in the order in which they are drawn, and readers differ on turning them back.
    assert "سبز" in text or "سبز"[::-1] in text


def test_html_draws_every_chart_as_text_and_asks_for_nothing(solved, drinks_front, tmp_path):
    from playwright.sync_api import sync_playwright

    chromium = program("chromium")
    odd_case, odd_plan = solved("odd-names", "employment")
    odd_case = odd_case.with_entry("Settings", "title", 0, '</title><img src="logo.png">')
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-3d-apis"])
        for number, (case, result) in enumerate([drinks_front, (odd_case, odd_plan)]):
            path, seen = tmp_path / f"{number}.html", []
            write_report(path, case, result)
            page = browser.new_page(color_scheme="light" if number else "dark")
            page.on("request", lambda request, seen=seen: seen.append(request.url))
            # The page's own policy would block a request before it is made, and say so in the console.
            page.on("console", lambda note, seen=seen: note.type == "error" and seen.append(note.text))
            page.on("pageerror", lambda error, seen=seen: seen.append(str(error)))
            page.goto(path.as_uri())
            charts = sum(
                isinstance(each, Chart) for part in sections_of(case, result) for each in part.exhibits
            )
            page.wait_for_selector(f".chart .plot-container >> nth={charts - 1}", state="attached")
            assert seen == [path.as_uri()]
            if not number:
                assert page.locator(f'.js-fill[style*="fill: rgb{rgb(DARK.land)}"]').count() == 1
        assert page.inner_text("h1") == odd_case.title
        assert page.locator("img, main b").count() == 0
        assert set(ODD) <= set(page.locator("td").all_inner_texts())
        assert set(ODD[:2]) <= set(page.locator(".chart text").all_text_contents())
        browser.close()


@pytest.mark.parametrize("name", ["plan.docx", "missing/plan.pdf", "folder.html"])
def test_a_path_that_cannot_be_written_is_refused(solved, tmp_path, name):
    (tmp_path / "folder.html").mkdir()
    with pytest.raises(InvalidInput, match="cannot be written"):
        write_report(tmp_path / name, *solved("soft-drinks"))


def test_figures_in_rials_fit_their_columns_in_excel(solved):
    case, solution = solved("soft-drinks", "cost")
    objectives = {**solution.plan.objectives, "cost": 1_876_104_129_190_087.0}
    workbook = excel(case, replace(solution, plan=replace(solution.plan, objectives=objectives)))
    for page in (workbook["Summary"], workbook["Goals by part"]):
        (cell,) = [cell for row in page for cell in row if cell.value == objectives["cost"]]
        assert page.column_dimensions[cell.column_letter].width > len("1,876,104,129,190,087") + 2


def test_a_very_wide_table_gets_a_turned_page_and_keeps_its_figures_apart(load):
    figures = [Column(f"Bill {n}", [1e15 + n], "number") for n in range(8)]
    table = Table("Wide", [Column("Note", ["word " * 80]), *figures])
    content = pdf.write(load("cars"), [[Section("wide", "Bills", [table])]])
    read = subprocess.run(
        [program("pdftotext"), "-bbox", "-", "-"], input=content, capture_output=True, check=True
    )
    boxes = re.findall(r'xMin="([\d.]+)".*xMax="([\d.]+)".*>1,000,000,000,000,00\d<', read.stdout.decode())
    edges = [float(edge) for box in boxes for edge in box]
    assert (len(boxes), edges) == (8, sorted(edges))
    assert edges[-1] > 600
