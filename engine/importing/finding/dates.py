"""Reads a column of dates, Gregorian or Jalali, and counts the days, weeks, months or years between them."""

import datetime as dt
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import jdatetime

from engine.importing.finding.labels import label, words_of
from engine.workbook.values.periods import month_named
from engine.workbook.values.spelling import DIGITS, INVISIBLE, as_text, name_key

_TIME = re.compile(r"[ T]+(- )?\d{1,2}:\d\d.*$")
_NUMBERS = re.compile(r"(\d{1,4})([-/.])(\d{1,4})(?:\2(\d{1,4}))?|(\d{4})(\d\d)(\d\d)")
_WORDS = re.compile(r"\d+|[^\W\d_]+")
_JALALI_YEARS, _YEARS = range(1300, 1500), range(1900, 2200)
_EXCEL_DAYS, _EXCEL_ZERO = range(25_000, 75_000), dt.date(1899, 12, 30).toordinal()


@dataclass(frozen=True)
class Day:
    """`ordinal` counts days as Python's dates do. `jalali` is how the planner wrote it."""

    ordinal: int
    jalali: bool = False


def _day(year: int, month: int, day: int) -> Day | None:
    with suppress(ValueError):
        if year in _JALALI_YEARS:
            return Day(jdatetime.date(year, month, day).togregorian().toordinal(), True)
        if year in _YEARS:
            return Day(dt.date(year, month, day).toordinal())
    return None


def day_of(cell: object, *, month_first: bool = False, serial: bool = False) -> Day | None:
    """`serial` admits Excel's day numbers, which only a heading can tell from other numbers."""
    if isinstance(cell, dt.date):
        return Day(cell.toordinal())
    if serial and isinstance(cell, float) and cell // 1 in _EXCEL_DAYS:
        return Day(_EXCEL_ZERO + int(cell))
    return _typed_day(_TIME.sub("", as_text(cell)), month_first)


@lru_cache(maxsize=20_000)
def _typed_day(text: str, month_first: bool) -> Day | None:
    text = text.translate(DIGITS | INVISIBLE)
    if found := _NUMBERS.fullmatch(text):
        if found[5]:
            return _day(int(found[5]), int(found[6]), int(found[7]))
        first, mark, second, third = found.group(1, 2, 3, 4)
        if len(first) == 4:
            return _day(int(first), int(second), int(third or 1)) if third or mark != "." else None
        if not third:
            return _day(int(second), int(first), 1) if mark != "." else None
        day, month = (second, first) if month_first and mark != "." else (first, second)
        return _day(int(third) + 2000 * (len(third) == 2), int(month), int(day))
    if len(text) >= 30:
        return None
    if _NUMBERS.fullmatch(key := name_key(text)):
        return _typed_day(key, month_first)
    words = _WORDS.findall(key)
    months = list(filter(None, map(month_named, words)))
    numbers = [word for word in words if word.isdigit()]
    if len(months) != 1 or len(numbers) not in (1, 2) or len(numbers) + 1 != len(words):
        return None
    *days, year = sorted(numbers, key=lambda number: len(number) == 4)
    return _day(int(year) + 2000 * (len(year) == 2), months[0], int(days[0]) if days else 1)


def could_be_month_first(cells: Iterable[object]) -> bool | None:
    """Whether the month stands first, as in 12/31/2025. None where both readings fit and differ."""
    misses, differ = [0, 0], False
    for cell in cells:
        days = day_of(cell), day_of(cell, month_first=True)
        misses = [count + (day is None) for count, day in zip(misses, days, strict=True)]
        differ = differ or days[0] != days[1]
    return None if differ and misses[0] == misses[1] else misses[1] < misses[0]


def is_period_name(cell: object) -> bool:
    """A date, a year, a month's name, or such as Q1 and Week 3."""
    words = words_of(as_text(cell))
    if day_of(cell) or (len(words) == 1 and month_named(name_key(as_text(cell)).rstrip("."))):
        return True
    numbers = [word for word in words if word.isdigit()]
    rest = " ".join(word for word in words if not word.isdigit())
    if not rest:
        return len(numbers) == 1 and any(
            int(numbers[0]) in years for years in (_JALALI_YEARS, range(1990, 2100))
        )
    return bool(numbers) and (
        rest == "q" or label(rest).only("period", "day", "week", "month", "quarter", "year")
    )


def interval_number(ordinal: int, interval: str, jalali: bool) -> int:
    """Consecutive intervals get consecutive numbers. A Jalali week starts on Saturday, others on Monday."""
    if interval in ("day", "week"):
        return ordinal if interval == "day" else (ordinal - 1 + 2 * jalali) // 7
    date = _date(ordinal, jalali)
    return int(date.year * 12 + date.month - 1) // {"month": 1, "quarter": 3, "year": 12}[interval]


def interval_start(number: int, interval: str, jalali: bool) -> int:
    if interval in ("day", "week"):
        return number if interval == "day" else 7 * number + 1 - 2 * jalali
    year, month = divmod(number * {"month": 1, "quarter": 3, "year": 12}[interval], 12)
    start = jdatetime.date(year, month + 1, 1).togregorian() if jalali else dt.date(year, month + 1, 1)
    return int(start.toordinal())


def interval_name(number: int, interval: str, jalali: bool) -> str:
    date = _date(interval_start(number, interval, jalali), jalali)
    parts = [f"{date.year}", f"{date.month:02}", f"{date.day:02}"]
    return ("/" if jalali else "-").join(parts[: {"year": 1, "quarter": 2, "month": 2}.get(interval, 3)])


def _date(ordinal: int, jalali: bool) -> dt.date | jdatetime.date:
    date = dt.date.fromordinal(ordinal)
    return jdatetime.date.fromgregorian(date=date) if jalali else date
