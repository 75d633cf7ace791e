"""Questions for the planner, and the answers that they have given."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Literal, TypeVar

from engine.workbook.values.cells import Unreadable, readings
from engine.workbook.values.spelling import name_key, quoted

T = TypeVar("T")


@dataclass(frozen=True)
class Question:
    """`key` names it in a mapping. `answer` is blank until one fits; `fault` says why one does not.

    The `choices` of a `text` question are only suggestions.
    """

    key: str
    text: str
    kind: Literal["choice", "number", "text"] = "choice"
    choices: tuple[str, ...] = ()
    answer: str = ""
    fault: str = ""


@dataclass
class Interview:
    """Each way of asking returns the answer, or None while the question is open."""

    answers: Mapping[str, str]
    asked: dict[str, Question] = field(default_factory=dict)

    @property
    def open(self) -> list[Question]:
        return [question for question in self.asked.values() if not question.answer]

    def choose(self, key: str, text: str, choices: Mapping[str, T]) -> T | None:
        """A choice is answered by its words, or by its number in the list."""
        given = self.answers.get(key, "").strip()
        by_key = {str(place): choice for place, choice in enumerate(choices, start=1)}
        chosen = (by_key | {name_key(choice): choice for choice in choices}).get(name_key(given), "")
        fault = f"{quoted(given)} is not one of the choices." if given and not chosen else ""
        self.asked[key] = Question(key, text, "choice", tuple(choices), chosen, fault)
        return choices[chosen] if chosen else None

    def confirm(self, key: str, text: str, yes: str = "Yes", no: str = "No") -> bool | None:
        return self.choose(key, text, {yes: True, no: False})

    def number(self, key: str, text: str, *, positive: bool = False) -> float | None:
        given, found = self.answers.get(key, "").strip(), set()
        with suppress(Unreadable):
            read = readings(given)
            found = {read["point"]} if "," not in given and "point" in read else set(read.values())
        numbers = [points[0] for points in found if len(points) == 1]
        sound = len(numbers) == 1 and 0 <= numbers[0] < math.inf and (numbers[0] > 0 or not positive)
        least = "above 0" if positive else "0 or more"
        fault = f"Type one number, {least}, without thousands separators." if given and not sound else ""
        self.asked[key] = Question(key, text, "number", (), given if sound else "", fault)
        return numbers[0] if sound else None

    def words(self, key: str, text: str, suggestions: Sequence[str] = ()) -> str | None:
        given = self.answers.get(key, "").strip()
        self.asked[key] = Question(key, text, "text", tuple(suggestions), given)
        return given or None

    def refuse(self, key: str, fault: str) -> None:
        """Open a question again, since its answer turned out to be of no use."""
        self.asked[key] = replace(self.asked[key], answer="", fault=fault)
