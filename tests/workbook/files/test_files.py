"""Kinds of file, encodings, broken cells, damage and limits."""

import random
import re
import subprocess
import sys

import pytest

from engine.core.errors import InvalidInput
from engine.workbook.files import size_limits
from engine.workbook.reader import read_case
from tests.workbook.support import (
    BOOKS,
    NETWORK,
    ROOT,
    SAMPLES,
    csv_files,
    edited,
    figures,
    network,
    places,
    refusal,
    sample,
    saved,
    workbook_of,
    zipped,
)

PLANTS_XML = "xl/worksheets/sheet1.xml"


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize(
    ("separator", "encoding"), [(",", "utf-8"), (";", "utf-8-sig"), ("\t", "utf-16"), (",", "utf-16-be")]
)
def test_a_zip_of_csv_files(name, separator, encoding):
    expected = figures(sample(name), 12)
    data = zipped(csv_files(expected, separator, encoding))
    assert figures(read_case(data, BOOKS, name="case.zip"), 12) == expected


@pytest.mark.parametrize("name", SAMPLES)
def test_csv_files_with_decimal_commas(name):
    expected = figures(sample(name), 12)

    def german(cell):
        if isinstance(cell, tuple):
            return " / ".join(map(german, cell))
        return f"{cell:,.12g}".translate(str.maketrans(",.", ".,")) if isinstance(cell, float) else cell

    sheets = {sheet: [list(map(german, row)) for row in rows] for sheet, rows in expected.items()}
    assert figures(read_case(zipped(csv_files(sheets, ";", "cp1252")), BOOKS), 12) == expected


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Köln Süd", "Besançon"]),
        ("cp1256", ["کارخانه شيراز", "کارخانه سپيدان"]),
        ("cp1251", ["Северный завод", "Южный склад"]),
    ],
)
def test_a_windows_code_page_is_guessed_and_the_guess_is_told(encoding, names):
    plants = [*NETWORK["Plants"], *([name, 1, 2] for name in names)]
    case = read_case(zipped(csv_files({**NETWORK, "Plants": plants}, encoding=encoding)), BOOKS)
    assert case["Plants"].text["plant"][2:] == names
    assert encoding in case.warnings[0].message


def test_a_folder_of_exported_csv_files(tmp_path):
    for name, content in csv_files(NETWORK, ";").items():
        (tmp_path / f"spring-plan - {name}").write_bytes(b"sep=;\r\n" + content)
    (tmp_path / "._Plants.csv").write_bytes(b"\0\5\26")
    case = read_case(str(tmp_path), BOOKS)
    assert figures(case) == figures(network())
    assert case.warnings == ()


@pytest.mark.parametrize(("separator", "demand", "warned"), [(";", 75111, True), (",", 75.111, False)])
def test_a_csv_files_separator_hints_at_its_decimal_mark(separator, demand, warned):
    lanes = [["from", "to", "cost"], ["North", "Ash", 1 if warned else 0.5]]
    sheets = {**NETWORK, "Customers": [["customer", "demand"], ["Ash", "75.111"]], "Lanes": lanes}
    case = read_case(zipped(csv_files(sheets, separator)), BOOKS)
    assert (case["Customers"].crisp("demand")[0], bool(case.warnings)) == (demand, warned)


def test_an_unquoted_thousands_comma_is_not_a_small_number():
    files = csv_files(NETWORK) | {"Customers.csv": b"customer,demand\nAsh,12,000\nBirch,20\n"}
    assert places(refusal(read_case, zipped(files), BOOKS)) == ["Customers!C2"]


def test_an_error_saved_into_a_csv_file_is_no_name():
    plants = [*NETWORK["Plants"], ["#REF!", 1, 2]]
    assert places(refusal(read_case, zipped(csv_files({**NETWORK, "Plants": plants})), BOOKS)) == [
        "Plants!A4"
    ]


def with_jobs(cell):
    """A workbook whose Plants!D2 is this XML."""
    plants = [[*NETWORK["Plants"][0], "jobs"], [*NETWORK["Plants"][1], 777], NETWORK["Plants"][2]]
    data = saved(workbook_of({**NETWORK, "Plants": plants}))
    return edited(data, PLANTS_XML, lambda xml: re.sub(rb'<c r="D2".*?</c>', cell, xml))


@pytest.mark.parametrize(
    ("cell", "jobs"),
    [
        (b'<c r="D2"><f>3+4</f><v>7</v></c>', 7),
        (b'<c r="D2" t="str"><f>""</f><v></v></c>', 0),
        (b"<c><v>7</v></c>", 7),
    ],
)
def test_a_formula_counts_by_its_saved_value(cell, jobs):
    assert read_case(with_jobs(cell), BOOKS)["Plants"].crisp("jobs")[0] == jobs


@pytest.mark.parametrize(
    "cell",
    [
        b'<c r="D2" t="e"><v>#N/A</v></c>',
        b'<c t="e" r="D2"><f>1/0</f><v>#DIV/0!</v></c>',
        b'<c r="D2"><f>3+4</f></c>',
        b'<c r="D2"><f t="shared" si="0"/><v/></c>',
        b'<c r="D2"><f>3+4</f><v>0</v></c>',  # a placeholder: the file asks to be calculated on opening
    ],
)
def test_a_broken_cell_never_becomes_the_default(cell):
    assert places(refusal(read_case, with_jobs(cell), BOOKS)) == ["Plants!D2"]


def test_a_cell_formatted_as_a_percentage_keeps_its_value():
    workbook = workbook_of({**NETWORK, "Settings": [["setting", "value"], ["alpha", 0.75]]})
    workbook["Settings"]["B2"].number_format = "0%"
    assert read_case(saved(workbook), BOOKS).number("alpha") == 0.75


def test_a_hidden_sheet_is_read_with_a_warning():
    workbook = workbook_of(NETWORK)
    workbook["Lanes"].sheet_state = "hidden"
    case = read_case(saved(workbook), BOOKS)
    assert (len(case["Lanes"]), places(case.warnings)) == (3, ["Lanes"])


@pytest.mark.parametrize(
    ("data", "name", "said"),
    [
        (b"", "a.xlsx", "is empty"),
        (b"%PDF-1.7", "a.xlsx", "not a workbook"),
        (b"plant,capacity", "Plants.csv", "single sheet"),
        (saved(workbook_of(NETWORK))[:-200], "a.xlsx", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "a.xls", "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "a.xlsx", "password"),
        (zipped({"content.xml": "x", "META-INF/manifest.xml": "<encryption-data/>"}), "a.ods", "password"),
        (zipped({"case.xlsx": "x"}), "a.zip", "no CSV files"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_workbook(data, name, said):
    (error,) = refusal(read_case, data, BOOKS, name=name)
    assert name in error.message
    assert said in error.message


def test_a_path_that_leads_nowhere(tmp_path):
    assert "There is no file" in refusal(read_case, tmp_path / "gone.xlsx", BOOKS)[0].message
    assert "no CSV files" in refusal(read_case, tmp_path, BOOKS)[0].message


def test_damage_inside_a_sheet_gives_a_case_or_a_message():
    chance, data, refused = random.Random(0), saved(workbook_of(NETWORK)), 0
    for _ in range(100):
        at, sign = chance.randrange(300, 900), bytes([chance.randrange(128, 256)])
        try:
            read_case(
                edited(data, PLANTS_XML, lambda xml, at=at, sign=sign: xml[:at] + sign + xml[at + 1 :]), BOOKS
            )
        except InvalidInput:
            refused += 1
    assert refused


def ods(rows):
    return zipped({"content.xml": f'<table:table table:name="Lanes">{rows}</table:table>'})


def ods_row(rows=1, columns=1, text="x"):
    cell = f'<table:table-cell office:value-type="string" table:number-columns-repeated="{columns}">'
    row = f'<table:table-row table:number-rows-repeated="{rows}">'
    return f"{row}{cell}{text}</table:table-cell></table:table-row>"


def far_cell(address):
    workbook = workbook_of(NETWORK)
    workbook["Lanes"][address] = 1
    return saved(workbook)


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: b"PK" + bytes(size_limits.FILE_BYTES), "50 MB"),
        (lambda: far_cell("A1000000"), "rows than the limit of 1,000,000"),
        (lambda: far_cell("XFD900000"), "cells than the limit of 20,000,000"),
        (lambda: zipped({"Lanes.csv": "a,b\n" * (size_limits.ROWS + 1)}), "rows than the limit"),
        (lambda: zipped({"Lanes.csv": "," * 30_000 + "\n" * 1000}), "cells than the limit"),
        (lambda: ods(ods_row(rows=size_limits.ROWS + 1)), "rows than the limit"),
        (lambda: ods(ods_row(rows=900_000, columns=1000, text="")), "cells than the limit"),
        (lambda: ods(ods_row(rows=900_000, text="x" * 1000)), "500 MB"),
    ],
)
def test_a_file_past_a_limit_is_refused_by_name(make, limit):
    (error,) = refusal(read_case, make(), BOOKS)
    assert limit in error.message


def test_the_unpacked_size_counts_a_shared_text_each_time(monkeypatch):
    monkeypatch.setattr(size_limits, "UNPACKED_BYTES", size_limits.MEGABYTE)
    assert (
        "Unpacked"
        in refusal(read_case, zipped({"Lanes.csv": " " * 2 * size_limits.MEGABYTE}), BOOKS)[0].message
    )
    cells = "".join(f'<row r="{n}"><c r="A{n}" t="s"><v>0</v></c></row>' for n in range(1, 100))
    links = '<Relationships><Relationship Id="1" Type="/officeDocument" Target="{}"/></Relationships>'
    parts = {
        "_rels/.rels": links.format("xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": links.format("sheet.xml"),
        "xl/workbook.xml": '<workbook><sheet name="Lanes" r:id="1"/></workbook>',
        "xl/sharedStrings.xml": f"<sst><si><t>{'x' * 30_000}</t></si></sst>",
        "xl/sheet.xml": f"<worksheet><sheetData>{cells}</sheetData></worksheet>",
    }
    assert "Unpacked" in refusal(read_case, zipped(parts), BOOKS)[0].message


def test_formatting_far_from_the_table_counts_for_nothing():
    workbook = workbook_of(NETWORK)
    workbook["Lanes"]["XFD1048576"].number_format = "0.00"
    assert figures(read_case(saved(workbook), BOOKS)) == figures(network())


def test_the_reader_loads_no_slow_library():
    slow = {"pandas", "openpyxl", "engine.models"}
    code = f"import sys, engine.workbook.reader; print({slow} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "set()"
