"""Settles what commas and points mean: from the whole column first, then from the rest of the workbook."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress

from engine.workbook.values.cells import STYLES, Points, Readings, Style, Unreadable, in_order, readings
from engine.workbook.values.spelling import as_text, quoted

# The styles that fit every number typed as text in the workbook. Finding them is costly, and seldom needed.
Habit = Callable[[], set[Style]]


def shared_styles(texts: Iterable[str]) -> set[Style]:
    """Which of the two decimal marks all these texts agree with."""
    styles: set[Style] = {"point", "comma"}
    for text in texts:
        with suppress(Unreadable):
            styles &= {"point" if style == "list" else style for style in readings(text)}
    return styles


class Settled:
    """The meaning of each distinct text of one column, or why it has none.

    The `separator` of a CSV file is a hint: spreadsheets use semicolons where the comma is a decimal mark.
    """

    def __init__(self, texts: Iterable[str], fuzzy: bool, habit: Habit, separator: str) -> None:
        self.points: dict[str, Points] = {}
        self.errors: dict[str, str] = {}
        self.guesses: dict[str, str] = {}
        self._habit, self._separator = habit, separator
        self._styles = set(STYLES)
        self._witnesses = 0
        doubtful: dict[str, Readings] = {}
        for text in texts:
            try:
                found = readings(text)
            except Unreadable as reason:
                self.errors[text] = str(reason)
                continue
            if not fuzzy:
                found = {style: points for style, points in found.items() if len(points) == 1} or found
            self._styles.intersection_update(found)
            self._witnesses += "point" not in found
            meanings = set(found.values())
            if len(meanings) == 1:
                self.points[text] = meanings.pop()
            else:
                doubtful[text] = found
        self._doubtful = len(doubtful)
        for text, found in doubtful.items():
            self._choose(text, found)

    def _choose(self, text: str, found: Readings) -> None:
        fitting = {style: points for style, points in found.items() if style in self._styles}
        fitting = {style: points for style, points in fitting.items() if in_order(points)} or fitting
        meanings = set(fitting.values())
        if len(meanings) == 1:
            self.points[text] = meanings.pop()
            # One slip, such as 12,00 among 13,000 and 14,000, must not quietly rescale its neighbours.
            if "point" not in fitting and self._witnesses < self._doubtful:
                self._guess(text, found)
        elif not fitting or len({len(points) for points in meanings}) > 1:
            self.errors[text] = (
                f"{quoted(text)} could be {_either(found)}, and its column does not settle which. "
                "Type numbers without thousands separators, and put ; between the figures of an estimate."
            )
        elif "comma" in fitting and self._writes_decimal_commas():
            self.points[text] = fitting["comma"]
            self._guess(text, found)
        else:
            self.points[text] = next(iter(fitting.values()))
            # Someone who separates with commas has no use for points but as decimal marks.
            separates = self._separator == "," or ", " in text
            if not (separates and fitting.get("list") == self.points[text] and self._habit() == {"point"}):
                self._guess(text, found)

    def _writes_decimal_commas(self) -> bool:
        return self._habit() == {"comma"} or (self._separator == ";" and self._habit() != {"point"})

    def _guess(self, text: str, found: Readings) -> None:
        self.guesses[text] = (
            f"{quoted(text)} could be {_either(found)}. It was read as {_shown(self.points[text])}, "
            "and its column likewise. If that is wrong, type the numbers without thousands separators."
        )


def _shown(points: Points) -> str:
    return as_text(points if len(points) > 1 else points[0])


def _either(found: Mapping[Style, Points]) -> str:
    return " or ".join(dict.fromkeys(map(_shown, found.values())))
