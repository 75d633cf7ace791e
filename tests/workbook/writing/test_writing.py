"""Whatever is written, as a workbook, as rows or as JSON, reads back the same."""

import json
from dataclasses import replace
from io import BytesIO

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from openpyxl import Workbook, load_workbook

from engine.case.rows import case_to_rows
from engine.case.schema import Key, Number, Sheet
from engine.case.stored import case_from_json, case_to_json, fingerprint
from engine.core.errors import Problem
from engine.workbook.layout.totals import is_total
from engine.workbook.reader import case_from_rows, read_case
from engine.workbook.values.spelling import breakage, name_key
from engine.workbook.values.words import is_every
from engine.workbook.writing.writer import add_case_sheets, write_case, write_problems, write_template
from tests.workbook.support import (
    BOOKS,
    NETWORK,
    RECYCLING,
    ROOT,
    SAMPLES,
    clean,
    figures,
    network,
    refusal,
    saved,
)

TEXTS = st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\ufffe\uffff"), max_size=12)
TRICKY = st.sampled_from(
    ["=1+1", "+A", "-B", "@C", "#D", "007", "12", "1e5", "a\x07b", "a\r\nb", "_x0041_", "'q"]
)
NAMES = (
    (TEXTS | TRICKY)
    .map(str.strip)
    .filter(lambda n: name_key(n) and not (is_every(n) or is_total(n) or breakage(n)))
)
CLEAN = {name: figures(clean(name)) for name in SAMPLES}


@st.composite
def cases(draw):
    """A case of any model, with its names and its figures drawn afresh."""
    rows = CLEAN[draw(st.sampled_from(SAMPLES))]
    book = BOOKS[rows["Settings"][1][1]]
    defined = {
        row[index]
        for sheet in book.sheets
        for index, key in enumerate(sheet.keys)
        for row in rows[sheet.name][1:]
        if key.defines
    }
    fresh = draw(st.lists(NAMES, min_size=4, max_size=4, unique_by=name_key))
    renamed = dict(zip(draw(st.permutations(sorted(defined))), fresh, strict=False))
    numbers = st.floats(0, 1e18) | st.integers(1000, 9999).map(lambda number: number / 1000)
    sheets = {
        "Settings": [
            [name, draw(TEXTS) if name in ("title", "currency", "unit") else value]
            for name, value in rows["Settings"]
        ]
    }
    for sheet in book.sheets:
        headings, *lines = ([renamed.get(cell, cell) for cell in row] for row in rows[sheet.name])
        # The models tie fixed costs and resource use across rows, so those are left as they are.
        for index, name in enumerate(headings):
            number = sheet.numbers.get(name)
            if (
                lines
                and number
                and number.fuzzy
                and not number.is_share
                and name not in ("fixed_cost", "resource_use")
            ):
                points = sorted(draw(st.lists(numbers, min_size=3, max_size=4)))
                lines[0][index] = draw(st.sampled_from([points[0], tuple(points)]))
        sheets[sheet.name] = [headings, *lines]
    return case_from_rows(book, sheets)


def through_json(case, books=BOOKS):
    return case_from_json(json.loads(json.dumps(case_to_json(case), allow_nan=False)), books)


@settings(
    derandomize=True, max_examples=25, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
@given(cases())
def test_any_case_reads_back_the_same(case):
    for copy in (
        read_case(write_case(case), BOOKS),
        case_from_rows(case.book, case_to_rows(case)),
        through_json(case),
    ):
        assert case_to_rows(copy) == case_to_rows(case)
        assert fingerprint(copy) == fingerprint(case)


def test_json_keeps_origins_and_warnings():
    case = read_case(ROOT / "tests" / "messy" / "titles-and-notes.xlsx", BOOKS)
    copy = through_json(case)
    assert copy.warnings == case.warnings != ()
    assert copy["Demand"].place("demand", 1) == case["Demand"].place("demand", 1) == ("DEMAND ", "C6")


def test_a_saved_case_opens_after_the_book_has_grown():
    plants, *others = RECYCLING.sheets
    plants = replace(plants, values=(*plants.values, Number("subsidy", "", default=3)))
    depots = Sheet("Depots", "", (Key("depot", "", defines="depot"),), (Number("size", ""),), optional=True)
    grown = replace(RECYCLING, sheets=(plants, *others, depots))
    copy = through_json(network(), {grown.model: grown})
    assert copy["Plants"].crisp("subsidy").tolist() == [3, 3]
    assert len(copy["Depots"]) == 0
    assert fingerprint(copy) == fingerprint(network())


def test_a_damaged_or_newer_saved_case_is_refused():
    data = case_to_json(network())
    assert "newer" in refusal(case_from_json, data | {"format": 99}, BOOKS)[0].message
    data["sheets"]["Plants"]["numbers"]["capacity"].pop()
    assert "damaged" in refusal(case_from_json, data, BOOKS)[0].message


def test_the_fingerprint_follows_content_alone():
    case = network()
    assert fingerprint(network(Plants=[["A title"], *NETWORK["Plants"], ["Total", 1, 2]])) == fingerprint(
        case
    )
    changes = (("capacity", [50, 50, 50, 51]), ("jobs", [1] * 4), ("status", "open"))
    prints = {fingerprint(case.with_entry("Plants", column, 0, value)) for column, value in changes}
    assert len(prints - {fingerprint(case)}) == len(changes)


@pytest.mark.parametrize("book", BOOKS.values(), ids=lambda book: book.model)
def test_a_template_helps_and_asks_only_to_be_filled_in(book):
    data = write_template(book)
    workbook = load_workbook(BytesIO(data))
    assert workbook.sheetnames == ["Instructions", *book.by_name]
    assert not any(cell.data_type == "f" for page in workbook for row in page.iter_rows() for cell in row)
    for sheet in book.sheets:
        page = workbook[sheet.name]
        helps = [cell.comment.text for cell in page[1] if cell.value]
        assert all(column.help in text for column, text in zip(sheet.columns.values(), helps, strict=True))
        assert [cell.value for cell in page[2]].count("Likely") == sum(
            n.fuzzy for n in sheet.numbers.values()
        )
        assert page.freeze_panes
        lists = [rule.formula1 for rule in page.data_validations.dataValidation]
        assert ('"candidate,open,closed"' in lists) == ("status" in sheet.columns)
    errors = refusal(read_case, data, BOOKS)
    assert all("has no rows" in error.message or "is blank" in error.message for error in errors)


def test_a_filled_in_template_is_a_case():
    workbook = load_workbook(BytesIO(write_template(RECYCLING)))
    for name, (_, *rows) in NETWORK.items():
        keys = len(RECYCLING.by_name[name].keys)
        for row in rows:
            workbook[name].append(
                [*row[:keys], *(part for figure in row[keys:] for part in (None, figure, None))]
            )
    case = read_case(saved(workbook), BOOKS)
    assert (figures(case), case.warnings) == (figures(network()), ())


def test_case_sheets_join_another_workbook_under_a_prefix():
    workbook = Workbook()
    add_case_sheets(workbook, network(Plants=[*NETWORK["Plants"], ["=A1", 1, 2]]), prefix="Input ")
    cell = load_workbook(BytesIO(saved(workbook)))["Input Plants"]["A5"]
    assert (cell.value, cell.data_type) == ("=A1", "s")


def test_the_list_of_problems_keeps_text_as_text():
    data = write_problems(
        [Problem("error", "=Plants", "B2", "+1\x00 is wrong"), Problem("warning", None, None, "Hm")]
    )
    _, first, second = load_workbook(BytesIO(data))["Problems"].iter_rows()
    assert [cell.value for cell in first] == ["error", "=Plants", "B2", "+1_x0000_ is wrong"]
    assert {cell.data_type for cell in first} == {"s"}
    assert second[3].value == "Hm"
