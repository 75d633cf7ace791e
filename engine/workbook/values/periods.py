"""Reads the names of periods as times."""

import re
from collections.abc import Sequence

from engine.workbook.values.spelling import name_key

Moment = tuple[int, ...]

# Each month in English, German, French, Spanish, Italian, Portuguese, Dutch and Turkish, then in Persian.
_MONTHS = (
    "january januar jänner janvier enero gennaio janeiro januari ocak ژانویه فروردین",
    "february februar février fevrier febrero febbraio fevereiro februari şubat فوریه اردیبهشت",
    "march märz mrz maerz mars marzo março maart mrt mart مارس خرداد",
    "april avril abril aprile nisan آوریل تیر",
    "may mai mayo maggio maio mei mayıs مه مرداد",
    "june juni juin junio giugno junho haziran ژوئن شهریور",
    "july juli juillet julio luglio julho temmuz ژوئیه مهر",
    "august août aout agosto augustus ağustos اوت آبان",
    "september septembre septiembre settembre setembro eylül سپتامبر آذر",
    "october oktober octobre octubre ottobre outubro ekim اکتبر دی",
    "november novembre noviembre novembro kasım نوامبر بهمن",
    "december dezember décembre decembre diciembre dicembre dezembro aralık دسامبر اسفند",
)
_PIECES = re.compile(r"\d+|[^\W\d_]+")
_MOST_DIGITS = 18


def month_named(word: str) -> int | None:
    """The month, from 1, that a word names in full or by its first three letters or more."""
    months = {
        month
        for month, names in enumerate(_MONTHS, 1)
        for name in names.split()
        if name == word or (len(word) > 2 and name.startswith(word))
    }
    return months.pop() if len(months) == 1 else None


def time_orders(names: Sequence[str]) -> list[list[str]]:
    """The names in time order: none unless all are dates, and two where day and month could be swapped."""
    readings = [_moments(name) for name in names]
    orders: list[list[str]] = []
    for form in sorted(set.intersection(*map(set, readings))) if names else ():
        moments = {name: read[form] for name, read in zip(names, readings, strict=True)}
        if (order := sorted(names, key=moments.__getitem__)) not in orders:
            orders.append(order)
    return orders


def in_time_order(names: Sequence[str]) -> list[str]:
    """The names by date where that is beyond doubt, and otherwise as given."""
    orders = time_orders(names)
    return orders[0] if len(orders) == 1 else list(names)


def counts(names: Sequence[str]) -> list[int] | None:
    """The number of each period, where all are called 3, Week 3 or March, with no year to place them."""
    pieces = [_pieces(name) for name in names]
    if all(len(words) == 1 and not numbers and month_named(words[0]) for numbers, words in pieces):
        return [month_named(words[0]) or 0 for _, words in pieces]
    if len({words for _, words in pieces}) == 1 and all(len(numbers) == 1 for numbers, _ in pieces):
        return [int(numbers[0]) for numbers, _ in pieces]
    return None


def _pieces(name: str) -> tuple[list[str], tuple[str, ...]]:
    pieces = _PIECES.findall(name_key(name))
    numbers = [piece for piece in pieces if piece.isdecimal() and len(piece) <= _MOST_DIGITS]
    return numbers, tuple(piece for piece in pieces if piece not in numbers)


def _moments(name: str) -> dict[str, Moment]:
    """The time that a name gives, under each way of writing dates that fits it."""
    digits, words = _pieces(name)
    numbers = list(map(int, digits))
    years = [place for place, text in enumerate(digits) if len(text) == 4 and 1300 <= int(text) < 2200]
    months = [month for word in words if (month := month_named(word))]
    dates: dict[str, Moment] = {}
    if len(months) == 1 and len(numbers) in (1, 2):
        if years:
            year = numbers.pop(years[0])
            dates = dict.fromkeys(("day first", "month first"), (year, months[0], *(numbers or [1])))
        elif len(numbers) == 2:
            dates = {"day first": (2000 + numbers[1], months[0], numbers[0])}
        elif len(digits[0]) == 2:
            # Jan 27 could give a year or a day.
            return {"short year": (numbers[0], months[0]), "no year": (months[0], numbers[0])}
    elif len(numbers) >= 3 and set(words) <= {"t", "z"}:
        first, second, third, *time = numbers
        if years[:1] == [0]:
            dates = dict.fromkeys(("day first", "month first"), (first, second, third, *time))
        else:
            year = third if years else 2000 + third
            dates = {"day first": (year, second, first, *time), "month first": (year, first, second, *time)}
            if "." in name:
                del dates["month first"]
    elif len(numbers) == 2 and len(years) == 1:
        # 2027-03, 03/2027, Q1 2027, 2027-W05
        return {f"part of a year: {words}": (numbers[years[0]], numbers[1 - years[0]])}
    elif len(digits) == 1 and re.fullmatch(r"(?:13|14|19|20)\d\d(?:0[1-9]|1[0-2])(?:[0-3]\d)?", digits[0]):
        return {f"{len(digits[0])} digits: {words}": (numbers[0],)}
    return {form: date for form, date in dates.items() if 1 <= date[1] <= 12 and 1 <= date[2] <= 31}
