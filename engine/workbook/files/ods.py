"""OpenDocument workbooks. One element can stand for a million cells, so they are measured first."""

import re
from itertools import product
from zipfile import ZipFile

from engine.workbook.files.grid import Broken, Grid
from engine.workbook.files.size_limits import Allowance
from engine.workbook.files.survey import Survey, chunks, surveyed_grids, xml_parser

_CONTENT = "content.xml"
_PADDED = re.compile("0[0-9]{1,20}")
_CELLS = ("table:table-cell", "table:covered-table-cell")


def read_ods(data: bytes, archive: ZipFile, allowance: Allowance) -> list[Grid]:
    rows = 0
    for chunk in chunks(archive, _CONTENT):
        rows += chunk.count(b"</table:table-row>")
        allowance.check(None, rows, 0)
    walk, parser = _Walk(allowance), xml_parser()
    parser.StartElementHandler, parser.EndElementHandler = walk.start, walk.end
    parser.CharacterDataHandler = walk.text
    for chunk in chunks(archive, _CONTENT):
        parser.Parse(chunk)
    return surveyed_grids(data, walk.surveys)


class _Walk:
    """Measures each sheet, and notes its merged cells, error cells and formulas that have no value."""

    def __init__(self, allowance: Allowance) -> None:
        self.surveys: dict[str, Survey] = {}
        self._allowance = allowance
        self._name, self._survey = "", Survey()
        self._row = self._column = 0
        self._rows = self._columns = 1
        self._cell: dict[str, str] | None = None
        self._shown, self._has_paragraph = "", False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._cell, self._shown, self._has_paragraph = attributes, "", False
            self._columns = _count(attributes, "table:number-columns-repeated")
        elif tag == "text:p":
            self._has_paragraph = True
        elif tag == "table:table-row":
            self._column, self._rows = 0, _count(attributes, "table:number-rows-repeated")
        elif tag == "text:s":
            self._allowance.add_text(_count(attributes, "text:c") * self._rows * self._columns)
        elif tag == "table:table":
            self._name, self._row = attributes.get("table:name", ""), 0
            self._survey = self.surveys[self._name] = Survey()

    def text(self, text: str) -> None:
        if self._cell:
            self._shown = text
            self._allowance.add_text(len(text) * self._rows * self._columns)

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            if self._cell:
                self._note(self._cell)
            self._cell = None
            self._column += self._columns
        elif tag == "table:table-row":
            self._row += self._rows
        elif tag == "table:table":
            self._allowance.take(self._name, self._survey.height, self._survey.width)

    def _note(self, cell: dict[str, str]) -> None:
        survey, row, column = self._survey, self._row, self._column
        kind, formula = cell.get("office:value-type"), "table:formula" in cell
        if not (kind or formula or "office:value" in cell or "office:string-value" in cell):
            return
        survey.height, survey.width = row + self._rows, max(survey.width, column + self._columns)
        self._allowance.check(self._name, survey.height, survey.width)
        down, across = _count(cell, "table:number-rows-spanned"), _count(cell, "table:number-columns-spanned")
        if down * across > 1:
            survey.merged.append((row, column, row + down - 1, column + across - 1))
        if kind == "float" and _PADDED.fullmatch(self._shown):
            lines, columns = range(row, survey.height), range(column, column + self._columns)
            survey.code_formats |= dict.fromkeys(product(lines, columns), "0" * len(self._shown))
        is_error = "error" in (kind, cell.get("calcext:value-type"))
        # A formula that gives empty text has no type either, but it does have an empty paragraph.
        if is_error or (formula and not kind and not self._has_paragraph):
            broken = Broken(self._shown or "#VALUE!") if is_error else Broken()
            for line in range(row, survey.height):
                survey.broken.update({(line, column + step): broken for step in range(self._columns)})


def _count(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes[name]), 1) if name in attributes else 1
