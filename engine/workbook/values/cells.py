"""Reads the text of one cell as a number, a triangle or a trapezoid."""

import re
import unicodedata
from decimal import Decimal
from itertools import pairwise
from typing import Literal

from engine.workbook.values.spelling import DIGITS, INVISIBLE, breakage, quoted

# How a writer uses the comma: 1,234.5 is "point"; 1.234,5 is "comma"; 1,2,3 is "list".
Style = Literal["point", "comma", "list"]
STYLES: tuple[Style, ...] = ("point", "comma", "list")
Points = tuple[float, ...]
Readings = dict[Style, Points]

_LONGEST = 400
_PLAIN = r"(?:0|[1-9][0-9]{0,17})(?:\.[0-9]{1,20})?"
_PLAIN_CELL = re.compile(rf"({_PLAIN})|\(({_PLAIN}), ({_PLAIN}), ({_PLAIN})\)")
_POINT_IS_DECIMAL = re.compile(r"\.(?![0-9]{3}\b)|\b0\.|[0-9]{4}\.")

_PERSIAN_DECIMAL = re.compile(r"(?<![۰-۹٠-٩/])([۰-۹٠-٩]+)/([۰-۹٠-٩]+)(?![۰-۹٠-٩/])")
_FIXED_SPACE_GROUP = re.compile(r"(?<=\d)[\u00a0\u2007\u2009\u202f](?=\d{3}(?!\d))")
_SIGNS = DIGITS | {ord(sign): plain for sign, plain in zip("،؛٪−–’", ",;%--'", strict=True)}
_CURRENCY_NAME = re.compile(
    r"(?<![a-z])(?:us\$|r\$|usd|eur|gbp|irr|irt|chf|jpy|cny|inr|cad|aud|aed|try|sek|nok|dkk|pln|rials?|tomans?|"
    r"euros?|dollars?|kr|zł|ریال|ريال|تومان)(?![a-z])"
)
_BRACKETS = {"(": ")", "[": "]", "{": "}", "<": ">", "⟨": "⟩"}
_PLUS_MINUS = re.compile(r"±|\+/?-")
_DATE = re.compile(
    r"(?:[0-3]?\d/[0-3]?\d/(?:19|20)\d\d|(?:13|14|19|20)\d\d([-/])[01]?\d\1[0-3]?\d|0\d/\d\d/\d\d|\d\d/0\d/\d\d"
    r"|\d\d/\d\d/0\d|\d\d?\.\d\d?\.\d{4})(?: [\d:]+)?"
)


def _number_pattern(groups: str, decimal: str, whole: str = r"\d+") -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<mark>[{groups}])(?:\d{{3}}(?P=mark))*\d{{3}}"
    indian = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if "," in groups else ""
    return re.compile(
        rf"(?P<before>[-+]? ?¤? ?[-+]?)(?P<whole>{grouped}{indian}|{whole})?"
        rf"(?:[{decimal}٫](?P<fraction>\d*))?"
        r"(?:e(?P<power>[-+]?\d{1,3}))? ?(?P<after>[%¤]?)",
        re.ASCII,
    )


_NUMBER: dict[Style, re.Pattern[str]] = {
    "point": _number_pattern(",٬' _", "."),
    "comma": _number_pattern(".٬' _", ","),
    "list": _number_pattern("٬'_", ".", whole=r"0|[1-9]\d*"),
}


class Unreadable(ValueError):
    """A cell that is no number. The message says what was found and what to do."""


def in_order(points: Points) -> bool:
    steps = list(pairwise(points))
    return all(a <= b for a, b in steps) or all(a >= b for a, b in steps)


def became_date(shown: str) -> str:
    return (
        f"{shown} is a date, not a number. Excel turns an estimate typed as 2/3/4 into a date. "
        "Type it as 2; 3; 4, or use three columns for low, likely and high."
    )


def readings(text: str) -> Readings:
    """What a cell means in each style that can read it. Only the rest of its column can choose among them."""
    if plain := _PLAIN_CELL.fullmatch(text):
        points = (float(text),) if plain[1] else (float(plain[2]), float(plain[3]), float(plain[4]))
        if "." not in text:
            return {"point": points, "comma": points, "list": points}
        if _POINT_IS_DECIMAL.search(text):
            return {"point": points, "list": points}
    if reason := breakage(text):
        raise Unreadable(reason)
    tidy = _tidied(text) if len(text) <= _LONGEST else ""
    if _DATE.fullmatch(tidy):
        raise Unreadable(became_date(quoted(text)))
    found = {style: read for style in STYLES if (read := _read(tidy, style, text))}
    if not found:
        raise Unreadable(
            f"{quoted(text)} is not a number. Type one number, such as 120, "
            "or an estimate as low; likely; high, such as 100; 120; 150."
        )
    if any(len(read) > 1 and in_order(read) for read in found.values()):
        return {style: read for style, read in found.items() if in_order(read)}
    return found


def _tidied(text: str) -> str:
    """Lower-case ASCII digits and signs, with ¤ for any currency and _ for a space that can only group."""
    text = _PERSIAN_DECIMAL.sub(r"\1٫\2", text.translate(INVISIBLE).replace("_", "?"))
    text = _FIXED_SPACE_GROUP.sub("_", text)
    # Normalising would turn 10² into 102 and ½ into 1/2.
    text = "".join("?" if unicodedata.category(sign) == "No" else sign for sign in text)
    text = _CURRENCY_NAME.sub("¤", unicodedata.normalize("NFKC", text).translate(_SIGNS).lower())
    text = "".join("¤" if unicodedata.category(sign) == "Sc" else sign for sign in text)
    return " ".join(text.split()).removeprefix("'")


def _read(text: str, style: Style, typed: str) -> Points | None:
    scale = Decimal(1)
    outer = text.strip("¤% ")
    bracketed = len(outer) > 1 and _BRACKETS.get(outer[0]) == outer[-1]
    if bracketed:
        scale = Decimal("0.01") if "%" in text.replace(outer, "") and "%" not in outer else scale
        text = outer[1:-1].strip()
    if len(around := _PLUS_MINUS.split(text)) == 2:
        numbers = _spread(around[0].strip(), around[1].strip(), style, typed)
    elif not bracketed and (single := _number(text, style)) is not None:
        numbers = [single]
    else:
        numbers = _listed(text, style, bracketed)
    return tuple(float(number * scale) for number in numbers) if numbers else None


def _listed(text: str, style: Style, bracketed: bool) -> list[Decimal] | None:
    if ";" in text or "/" in text:
        parts = text.split(";" if ";" in text else "/")
    elif style == "list" and "," in text:
        parts = text.split(",")
    elif ", " in text:
        parts = text.split(", ")
    elif bracketed or style == "list":
        parts = re.split(r" (?![%¤](?: |$))" if " " in text or not bracketed else "_", text)
    else:
        return None
    numbers = [number for part in parts if (number := _number(part.strip(), style)) is not None]
    return numbers if len(numbers) == len(parts) and len(parts) in (3, 4) else None


def _spread(centre: str, width: str, style: Style, typed: str) -> list[Decimal] | None:
    middle, margin = _number(centre, style), _number(width, style)
    if middle is None or margin is None or margin < 0:
        return None
    if "%" in centre and "%" in width:
        raise Unreadable(
            f"In {quoted(typed)} the margin could be percentage points or a part of the value. "
            "Type the three figures instead, such as 70%; 75%; 80%."
        )
    margin *= abs(middle) if "%" in width else 1
    return [middle - margin, middle, middle + margin]


def _number(text: str, style: Style) -> Decimal | None:
    if text.startswith("%") and not text.endswith("%"):  # as Persian and Turkish write it
        text = text[1:].strip() + "%"
    found = _NUMBER[style].fullmatch(text)
    if not found or not (found["whole"] or found["fraction"]) or sum(map(found["before"].count, "+-")) > 1:
        return None
    sign = "-" if "-" in found["before"] else ""
    whole = "".join(filter(str.isdigit, found["whole"] or "0"))
    power = int(found["power"] or 0) - (2 if found["after"] == "%" else 0)
    return Decimal(f"{sign}{whole}.{found['fraction'] or 0}e{power}")
