"""CSV files, one for each sheet, in whatever encoding and with whatever separator they were saved."""

import codecs
import csv
import re
from collections.abc import Mapping
from contextlib import suppress
from io import BytesIO, TextIOWrapper
from itertools import chain, islice
from pathlib import PurePosixPath
from typing import cast

from engine.core.errors import InvalidInput, Problem
from engine.workbook.files.grid import Grid
from engine.workbook.files.size_limits import CELLS, MEGABYTE, Allowance
from engine.workbook.problems import ProblemList

SUFFIXES = (".csv", ".tsv", ".txt")

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = [
    *("cp1252", "cp1256", "cp1251", "cp1250", "cp1253", "cp1254", "cp1255", "cp1257"),
    *("cp932", "gbk", "cp949", "cp950"),
]
_SEPARATORS = "\t;,|"
_USUAL_SIGNS = "€£¥±°²³’‘“”«»–—…،؛\u00a0\u200c"
_LONGEST_LINE = 4 * MEGABYTE


def is_sheet(path: str) -> bool:
    """Whether a file is one of the sheets, and not something that a system leaves beside them."""
    file = PurePosixPath(path.replace("\\", "/"))
    return (
        file.suffix.lower() in SUFFIXES
        and not file.name.startswith((".", "~$"))
        and "__MACOSX" not in file.parts
    )


def read_delimited(files: Mapping[str, bytes], allowance: Allowance, problems: ProblemList) -> list[Grid]:
    names = {path: PurePosixPath(path.replace("\\", "/")).stem for path in files}
    encodings = {path: _unicode_encoding(data) for path, data in files.items()}
    if legacy := [path for path, encoding in encodings.items() if encoding is None]:
        page, example = _code_page([files[path] for path in legacy])
        encodings |= dict.fromkeys(legacy, page)
        message = (
            f'The file does not say how its text is encoded. It was read as {page}, which gives "{example}". '
            "If names look wrong, save the files as CSV UTF-8."
        )
        problems.warn((names[legacy[0]], None), message)
    # Everything is measured before anything is kept, so a refusal costs no memory.
    separators = {
        path: _measure(names[path], data, encodings[path], allowance) for path, data in files.items()
    }
    grids = []
    for path, data in files.items():
        rows = list(
            csv.reader(_lines(data, encodings[path]), delimiter=separators[path], skipinitialspace=True)
        )
        if rows and rows[0] and re.fullmatch("sep=.?", rows[0][0]):
            del rows[0]  # Excel hides this line too, so addresses still agree with what the planner sees
        grids.append(Grid(names[path], cast(list[list[object]], rows), separator=separators[path]))
    return grids


def _lines(data: bytes, encoding: str | None) -> TextIOWrapper:
    return TextIOWrapper(BytesIO(data), encoding or "utf-8", newline="")


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    start = data[:4096]
    if 4 * start.count(0) > len(start):
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    with suppress(UnicodeDecodeError):
        text = _lines(data, "utf-8")
        while text.read(MEGABYTE):
            pass
        return "utf-8"
    return None


def _code_page(files: list[bytes]) -> tuple[str, str]:
    """The code page that all these files most likely share, and a word as it reads there."""
    found = (re.finditer(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,40}", data) for data in files)
    words = list(dict.fromkeys(word[0] for word in islice(chain(*found), 5000)))
    sample = b" ".join(words)
    # Western European words have a few accented letters; other scripts have no plain ones.
    candidates = ["cp1252"]
    if 2 * sum(byte > 127 for byte in sample) > len(sample) and re.search(rb"[\x81-\xff]{2}", sample):
        from charset_normalizer import from_bytes  # slow to load, and seldom needed

        candidates = [match.encoding for match in from_bytes(sample, cp_isolation=_CODE_PAGES)]
    for page in sorted((*candidates, *_CODE_PAGES), key=lambda page: _is_garbled(sample, page)):
        with suppress(UnicodeDecodeError):
            for data in files:
                data.decode(page)
            return page, words[0].decode(page, "replace")
    return "latin-1", words[0].decode("latin-1")


def _is_garbled(sample: bytes, page: str) -> bool:
    """Read in the wrong code page, words break out in symbols."""
    signs = [sign for sign in sample.decode(page, "replace") if not sign.isascii()]
    odd = [sign for sign in signs if not sign.isalpha() and sign not in _USUAL_SIGNS]
    return 10 * len(odd) > len(signs)


def _measure(name: str, data: bytes, encoding: str | None, allowance: Allowance) -> str:
    """Count a file against the limits, and give its separator."""
    height = width = 0
    try:
        text = _lines(data, encoding)
        lines = iter(lambda: text.readline(_LONGEST_LINE), "")
        first = list(islice(lines, 20))
        separator = _separator(first)
        rows = csv.reader(chain(first, lines), delimiter=separator, skipinitialspace=True)
        for count, row in enumerate(rows, start=1):
            width = max(width, len(row))
            height = count
            if count % 10_000 == 0 or height * width > CELLS:
                allowance.check(name, height, width)
    except (csv.Error, UnicodeError) as error:
        message = (
            f"From line {height + 1:,} on, this file cannot be read as text in columns. "
            "Look there for a quotation mark that is not closed, or save the sheet again as CSV UTF-8."
        )
        raise InvalidInput([Problem("error", name, None, message)]) from error
    allowance.take(name, height, width)
    return separator


def _separator(lines: list[str]) -> str:
    """The sign that splits most lines. Commas in numbers never split the headings, so they lose."""
    if lines and (stated := re.match(r'"?sep=([^\r\n"])', lines[0])):
        return stated[1]
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in lines if not line.startswith("#")]
    return max(_SEPARATORS, key=lambda sign: sum(sign in line for line in unquoted))
