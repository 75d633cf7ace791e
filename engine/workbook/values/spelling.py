"""When two spellings are the same name, heading or date."""

import datetime as dt
import difflib
import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache

from engine.workbook.files.grid import Broken, Code

DIGITS = {ord(digit): str(value % 10) for value, digit in enumerate("۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩")}
INVISIBLE = dict.fromkeys(
    [0, 0xAD, 0x61C, 0x200B, 0x200E, 0x200F, 0x2060, 0xFEFF, *range(0x202A, 0x202F), *range(0x2066, 0x206A)],
    "",
)
_SAME_LETTERS = {
    **DIGITS,
    **INVISIBLE,
    **str.maketrans({"ي": "ی", "ى": "ی", "ك": "ک", "ـ": "", "\u200c": " "}),
}
_WHOLE_WITH_ZEROS = re.compile(r"(-?(?:0|[1-9]\d*))[.,٫]0{1,2}")
_ERROR_TEXT = re.compile(
    r"#[¡¿]?(DIV/0|VALUE|REF|NAME|NUM|NULL|SPILL|CALC|WERT|BEZUG|ZAHL|VALEUR|NOM|NOMBRE|VALOR|ЗНАЧ|ДЕЛ/0)[!?]"
    r"|#(N/A|N/D|NV|Н/Д)|Err:\d{3}|#{4,}"
)
_MIDNIGHT = re.compile(r"[ t](0?0:00(:00(\.0+)?)?z?|12:00(:00)? am)$")
_DATE_SHAPE = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}|(\d{1,2}[- ])?[a-z]{3,9}[- ](\d{1,2},? )?\d{2,4}")
_DATE_FORMATS = ("%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y")
_LOOSE_DATE_FORMATS = ("%d %m %y", "%m %d %y", "%d %b %y", "%b %Y", "%B %Y", "%b %y")


def as_text(cell: object) -> str:
    """A cell as the planner would type it."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, Code):
        return cell.shown
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e16 else f"{cell:.15g}"
    if isinstance(cell, dt.datetime):
        return cell.date().isoformat() if cell.time() == dt.time() else cell.isoformat(" ")
    if isinstance(cell, tuple):
        return f"({', '.join(map(as_text, cell))})"
    return str(cell)


def quoted(cell: object) -> str:
    """A cell for a message, cut short if it is long."""
    text = " ".join(as_text(cell).split())
    return f'"{text if len(text) <= 60 else text[:57] + "..."}"'


def breakage(cell: object) -> str | None:
    """Why a cell has no value, if it shows an error or holds a formula that was never calculated."""
    if isinstance(cell, Broken) and not cell.shown:
        return (
            "This formula has no saved value. Open the workbook in a spreadsheet program, "
            "recalculate and save it, or type the value."
        )
    if isinstance(cell, Broken) or (isinstance(cell, str) and _ERROR_TEXT.fullmatch(cell)):
        return f"This cell shows the error {cell}. Correct its formula, or type the value."
    return None


def _folded(text: str) -> str:
    if not text.isascii() or "\0" in text:
        text = unicodedata.normalize("NFKC", text).translate(_SAME_LETTERS)
    return " ".join(text.casefold().split())


def name_key(name: str) -> str:
    """What all spellings of one name have in common."""
    key = _folded(name)
    if whole := _WHOLE_WITH_ZEROS.fullmatch(key):
        return whole[1]
    days = dates_in(key, loosely=False)
    return days[0] if len(days) == 1 else key


@lru_cache(maxsize=4096)
def dates_in(name: str, loosely: bool = True) -> tuple[str, ...]:
    """Each day that a name could mean: 01/02/2026 has two. `loosely` admits short years and bare months."""
    text = _MIDNIGHT.sub("", _folded(name))
    if not _DATE_SHAPE.fullmatch(text):
        return ()
    words = " ".join(re.split(r"[-/., ]+", text))
    days = set()
    for form in _DATE_FORMATS + (_LOOSE_DATE_FORMATS if loosely else ()):
        if "." in text and form.startswith("%m"):  # nobody puts the month first between points
            continue
        try:
            days.add(dt.datetime.strptime(words, form).date().isoformat())
        except ValueError:
            continue
    return tuple(sorted(days))


def label_key(label: str) -> str:
    """What all spellings of one sheet name, heading or choice have in common."""
    return "".join(filter(str.isalnum, _folded(label))).replace("center", "centre")


def nearest(typed: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    spellings = {_folded(name).replace("_", " "): name for name in known}
    close = difflib.get_close_matches(_folded(typed[:200]).replace("_", " "), spellings, n=1, cutoff=cutoff)
    return spellings[close[0]] if close else None


def suggestion(typed: str, known: Iterable[str], otherwise: str = "") -> str:
    """A closing sentence that offers the nearest known name."""
    close = nearest(typed, known)
    return f"Did you mean {quoted(close)}?" if close else otherwise


def not_a_choice(what: str, typed: str, choices: Collection[str]) -> str:
    advice = suggestion(typed, choices)
    return f"{quoted(typed)} is no choice for {what}. Use one of: {', '.join(choices)}. {advice}".strip()
