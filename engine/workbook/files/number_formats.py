"""The number formats that make a code of a number: 00000 shows 123 as 00123."""

import re

from engine.workbook.files.grid import Code

_LITERAL = r'"[^"]*"|\\.|[- ]'
_CODE_FORMAT = re.compile(rf"(?:{_LITERAL})*0(?:(?:{_LITERAL})*0)+(?:;@)?")


def is_code_format(number_format: str) -> bool:
    return len(number_format) < 60 and bool(_CODE_FORMAT.fullmatch(number_format))


def as_shown(value: object, number_format: str) -> object:
    """A whole number as a `Code` that knows how this format shows it; anything else as it is."""
    if not isinstance(value, float | int) or isinstance(value, bool) or value % 1 or not 0 <= value < 1e15:
        return value
    pieces = re.findall(rf"{_LITERAL}|0", number_format)
    digits = f"{int(value):0{pieces.count('0')}d}"
    # The first zero of a format takes all the digits that the others leave.
    spare = len(digits) - pieces.count("0") + 1
    places = iter([digits[:spare], *digits[spare:]])
    shown = "".join(next(places) if piece == "0" else piece.strip('"').removeprefix("\\") for piece in pieces)
    return Code(value, shown) if shown != str(int(value)) else value
