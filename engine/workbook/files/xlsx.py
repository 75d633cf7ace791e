"""Excel workbooks. A scan of the XML finds each sheet's size and broken cells; calamine reads the rest."""

import posixpath
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import dropwhile
from zipfile import ZipFile

from engine.workbook.files.grid import Broken, Grid, Span
from engine.workbook.files.number_formats import is_code_format
from engine.workbook.files.size_limits import MEGABYTE, Allowance
from engine.workbook.files.survey import Survey, chunks, surveyed_grids, xml_parser

# Two patterns of one group each are several times quicker than one of two.
_FILLED_COLUMN = re.compile(rb'<c r="([A-Z]+)[^>/]*>(?!</c>)')
_FILLED_ROW = re.compile(rb'<c r="[A-Z]+([0-9]+)[^>/]*>(?!</c>)')
_UNUSUAL_CELL = re.compile(rb'<c(?:[>\n\r\t]| (?!r="[A-Z]{1,3}[0-9]+"))')
_SHARED_TEXT = re.compile(rb't="s"[^>]*><v>([0-9]+)<')
_FORMULA_WITHOUT_VALUE = re.compile(rb"</f>(?!<v>[^<])|<f(?: [^>]*)?/>(?!<v>[^<])")
_PREFIXED_CELL = re.compile(rb":c[\s>]")
_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]+)")


def read_xlsx(data: bytes, archive: ZipFile, allowance: Allowance) -> list[Grid]:
    members = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    main = next(
        link["Target"].lstrip("/").lower()
        for tag, link in _elements(archive, members["_rels/.rels"])
        if tag == "Relationship" and link["Type"].endswith("/officeDocument")
    )
    folder = posixpath.dirname(main)
    targets = _targets(archive, members, main)
    workbook = _elements(archive, members[main])
    uncalculated = any(tag == "calcPr" and at.get("fullCalcOnLoad") in ("1", "true") for tag, at in workbook)
    shared = members.get(posixpath.join(folder, "sharedstrings.xml"))
    lengths = _text_lengths(archive, shared) if shared else []
    styles = members.get(posixpath.join(folder, "styles.xml"))
    codes = _code_styles(archive, styles) if styles else {}
    surveys = {}
    for name, link in ((at["name"], at["id"]) for tag, at in workbook if tag == "sheet" and at.get("id")):
        member = members[targets[link]]
        survey = None if codes else _skim(archive, member, name, lengths, uncalculated, allowance)
        surveys[name] = survey or _Walk(name, lengths, codes, allowance).run(archive, member, uncalculated)
        surveys[name].totals = _totals_rows(archive, members, targets[link])
        allowance.take(name, surveys[name].height, surveys[name].width)
    return surveyed_grids(data, surveys)


def _targets(archive: ZipFile, members: Mapping[str, str], part: str, kind: str = "") -> dict[str, str]:
    """The parts of this `kind` that a part links to, by the id of each link."""
    folder, file = posixpath.split(part)
    links = members.get(posixpath.join(folder, "_rels", f"{file}.rels"))
    return {
        link["Id"]: posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/").lower()
        for tag, link in (_elements(archive, links) if links else ())
        if tag == "Relationship" and link.get("Type", "").endswith(kind)
    }


def _totals_rows(archive: ZipFile, members: Mapping[str, str], sheet: str) -> list[Span]:
    parts = (
        members[part] for part in _targets(archive, members, sheet, "/table").values() if part in members
    )
    rows = []
    for tag, table in (element for part in parts for element in _elements(archive, part)):
        corners = _ADDRESS.findall(table.get("ref", ""))
        if tag == "table" and table.get("totalsRowCount") == "1" and len(corners) == 2:
            (first, _), (last, row) = corners
            rows.append((int(row) - 1, _column_count(first) - 1, int(row) - 1, _column_count(last) - 1))
    return rows


def _code_styles(archive: ZipFile, member: str) -> dict[str, str]:
    """The number format of each cell style that shows a number as a code."""
    elements = _elements(archive, member)
    formats = {at.get("numFmtId"): at.get("formatCode", "") for tag, at in elements if tag == "numFmt"}
    listed = (at for tag, at in dropwhile(lambda element: element[0] != "cellXfs", elements) if tag == "xf")
    used = {str(style): formats.get(at.get("numFmtId"), "") for style, at in enumerate(listed)}
    return {style: number_format for style, number_format in used.items() if is_code_format(number_format)}


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _elements(archive: ZipFile, member: str) -> list[tuple[str, dict[str, str]]]:
    """The elements that tie a workbook's parts together, or give its tables and number formats."""
    found = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        if _local(tag) in ("Relationship", "sheet", "calcPr", "table", "numFmt", "cellXfs", "xf"):
            found.append((_local(tag), {_local(name): value for name, value in attributes.items()}))

    parser = xml_parser()
    parser.StartElementHandler = start
    for chunk in chunks(archive, member):
        parser.Parse(chunk)
    return found


def _text_lengths(archive: ZipFile, member: str) -> list[int]:
    """Roughly how long each shared text is."""
    lengths = [0]
    for piece in _pieces(archive, member, b"<si"):
        first, *rest = re.split(rb"<(?:\w+:)?si[\s>/]", piece)
        lengths[-1] += len(first)
        lengths += map(len, rest)
    return lengths[1:]


def _pieces(archive: ZipFile, member: str, tag: bytes) -> Iterator[bytes]:
    """A part's XML, cut only before a `tag` unless there is none for megabytes."""
    rest = b""
    for chunk in chunks(archive, member):
        rest += chunk
        cut = rest.rfind(tag)
        if cut > 0 or len(rest) > 4 * MEGABYTE:
            cut = cut if cut > 0 else len(rest)
            yield rest[:cut]
            rest = rest[cut:]
    yield rest


@cache
def _column_count(letters: str) -> int:
    """openpyxl has this, but is slow to import and refuses a damaged file's columns beyond ZZZ."""
    count = 0
    for letter in letters.upper():
        count = count * 26 + ord(letter) - ord("A") + 1
    return count


def _skim(
    archive: ZipFile, member: str, name: str, lengths: Sequence[int], uncalculated: bool, allowance: Allowance
) -> Survey | None:
    """Measure a sheet by pattern. None if it may hold a broken cell, or is not written in the usual way."""
    survey, text, plain = Survey(), 0, True
    for piece in _pieces(archive, member, b"<c "):
        if rows := set(_FILLED_ROW.findall(piece)):
            letters = _FILLED_COLUMN.findall(piece)
            survey.height = max(survey.height, *map(int, rows))
            survey.width = max(survey.width, *(_column_count(column.decode()) for column in set(letters)))
            allowance.check(name, survey.height, survey.width)
        text += sum(lengths[int(index)] for index in _SHARED_TEXT.findall(piece))
        has_formulas = re.search(rb"<f[ >/]", piece)
        plain = plain and not (
            _UNUSUAL_CELL.search(piece)
            or any(mark in piece for mark in (b'"e"', b" t='", b"\0"))
            or _PREFIXED_CELL.search(piece)
            or (has_formulas and (uncalculated or _FORMULA_WITHOUT_VALUE.search(piece)))
        )
    if not plain:
        return None
    allowance.add_text(text)
    return survey


class _Walk:
    """Measures a sheet element by element, and notes its codes, errors and formulas that have no value."""

    def __init__(
        self, name: str, lengths: Sequence[int], codes: Mapping[str, str], allowance: Allowance
    ) -> None:
        self._name, self._lengths, self._codes, self._allowance = name, lengths, codes, allowance
        self._survey = Survey()
        self._row = self._column = 0
        self._type = self._style = ""
        self._value: str | None = None
        self._formula = self._in_value = self._calculated = False
        self._zeros: list[tuple[int, int]] = []

    def run(self, archive: ZipFile, member: str, uncalculated: bool) -> Survey:
        parser = xml_parser()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        for chunk in chunks(archive, member):
            parser.Parse(chunk)
            self._allowance.check(self._name, self._survey.height, self._survey.width)
        # Programs that write formulas without calculating them store 0, and ask for a calculation on opening.
        if uncalculated and not self._calculated:
            self._survey.broken |= dict.fromkeys(self._zeros, Broken())
        return self._survey

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = _local(tag)
        if tag == "c":
            self._column += 1
            if found := _ADDRESS.fullmatch(attributes.get("r", "")):
                self._row, self._column = int(found[2]), _column_count(found[1])
            self._type, self._value, self._formula = attributes.get("t", "n"), None, False
            self._style = attributes.get("s", "0")
        elif tag in ("v", "is"):
            self._value, self._in_value = "", True
        elif tag == "f":
            self._formula = True
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0

    def _text(self, text: str) -> None:
        if self._in_value and not self._value:
            self._value = text

    def _end(self, tag: str) -> None:
        self._in_value = self._in_value and _local(tag) not in ("v", "is")
        if _local(tag) != "c" or (self._value is None and not self._formula):
            return
        survey, place = self._survey, (self._row - 1, self._column - 1)
        survey.height, survey.width = max(survey.height, self._row), max(survey.width, self._column)
        if self._style in self._codes:
            survey.code_formats[place] = self._codes[self._style]
        if self._type == "e":
            survey.broken[place] = Broken(self._value or "#VALUE!")
        elif self._type == "s" and self._value:
            self._allowance.add_text(self._lengths[int(self._value)])
        elif self._formula and (self._value is None or (not self._value and self._type != "str")):
            survey.broken[place] = Broken()
        elif self._formula and self._value == "0":
            self._zeros.append(place)
        elif self._formula:
            self._calculated = True
