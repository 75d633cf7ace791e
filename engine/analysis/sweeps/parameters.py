"""The figures of a case that a sweep can scale, found from the sheet declarations."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np

from engine.analysis.phrases import column_words
from engine.case.case import Case
from engine.case.schema import SETTINGS, Number, is_control
from engine.core.errors import InvalidInput
from engine.fuzzy.numbers import is_estimate
from engine.models.registry import model_of
from engine.text import wording


@dataclass(frozen=True)
class Parameter:
    """A numeric column or setting. Its `name`, as in `Offers.capacity`, is what `sweep` takes."""

    sheet: str
    column: str
    label: str
    help: str

    @property
    def name(self) -> str:
        return f"{self.sheet}.{self.column}"


def parameters_of(case: Case) -> tuple[Parameter, ...]:
    """Every figure that scaling would change, demand first and then one of each other α group."""
    found = [
        (sheet.name, number)
        for sheet in (*case.book.sheets, case.book.settings)
        for number in sheet.numbers.values()
        if _can_scale(case, sheet.name, number)
    ]
    leading = {number.group: (sheet, number) for sheet, number in reversed(found) if number.group}
    found.sort(key=lambda entry: (entry[1].group != "demand", entry not in leading.values()))
    uses = Counter(number.name for _, number in found)
    goals = {objective.name: objective.label for objective in model_of(case).objectives}

    def label(sheet: str, number: Number) -> str:
        words = wording.capitalised(column_words(number.name))
        if number.goal in goals:
            words = wording.capitalised(
                words.casefold().replace(
                    column_words(number.goal).casefold(), wording.in_sentence(goals[number.goal]), 1
                )
            )
        elif number.name in goals and sheet != "Rules":
            words = goals[number.name]
        # A word such as "cost" or "share" says little without its sheet.
        is_telling = "_" in number.name or number.group or sheet.casefold().startswith(number.name)
        is_clear = uses[number.name] == 1 and is_telling and sheet != "Rules"
        return words if is_clear or sheet == SETTINGS else f"{words} ({sheet})"

    return tuple(Parameter(sheet, number.name, label(sheet, number), number.help) for sheet, number in found)


def _can_scale(case: Case, sheet: str, number: Number) -> bool:
    is_attitude = sheet == SETTINGS and (is_control(number.name) or number.name == "risk_level")
    is_unused = number.whole and (case[sheet][number.name] == number.default).all()
    is_figure = number.unit != "degrees" and not (is_attitude or is_unused)
    if not (is_figure and np.nan_to_num(case[sheet][number.name]).any()):
        return False
    # Shares that must keep their sum, as probabilities must, cannot move together.
    return not (number.is_share and refusal(_scaled(case, sheet, number, 0.99)))


def has_estimates(case: Case) -> bool:
    """Without any, α changes nothing."""
    return any(is_estimate(corners) for table in case.tables.values() for corners in table.numbers.values())


def find_parameter(known: tuple[Parameter, ...], name: str, spread: bool = False) -> Parameter:
    """By its full name, or by its column's where only one sheet has it."""
    wanted = name.strip().casefold().replace(" ", "_")
    matches = [one for one in known if wanted in (one.name.casefold(), one.column)]
    if len(matches) == 1:
        return matches[0]
    if matches:
        options = wording.listing((one.name for one in matches), joiner="or")
        raise InvalidInput(f'Several sheets have "{name}". Say which: {options}.')
    spellings = {spelling: one.name for one in known for spelling in (one.column, one.name.casefold())}
    hint = "".join(f" Did you mean {spellings[near]}?" for near in get_close_matches(wanted, spellings, 1))
    names = ", ".join(one.name for one in known)
    which = "that has a spread" if spread else "that can be scaled"
    raise InvalidInput(f'This case has no figure "{name}" {which}.{hint} Choose from: {names}.')


def scaled(case: Case, factors: Mapping[str, float], spread: bool = False) -> Case:
    """A copy with each named parameter multiplied, and kept whole and within its range where so declared.

    With `spread`, an estimate keeps its likely value, and only the distances to its ends are multiplied.
    """
    for name, factor in factors.items():
        sheet, _, column = name.partition(".")
        case = _scaled(case, sheet, case[sheet].sheet.numbers[column], factor, spread)
    return case


def _scaled(case: Case, sheet: str, number: Number, factor: float, spread: bool = False) -> Case:
    corners = case[sheet][number.name]
    if spread and factor != 1:
        likely = corners[:, [1, 1, 2, 2]]
        with np.errstate(invalid="ignore"):
            corners = np.where(corners == likely, corners, likely + factor * (corners - likely))
    else:
        corners = corners * factor
    if number.whole:
        corners = np.floor(corners + 0.5)
    return case.with_numbers(sheet, number.name, np.clip(corners, number.least, number.most))


def refusal(case: Case, changed: Iterable[str] = ()) -> str:
    """Why a workbook with these figures would be refused, or nothing."""
    for sheet, column in (name.split(".", 1) for name in changed):
        number, corners = case[sheet].sheet.numbers[column], case[sheet][column]
        # A tariff whose breaks are all 0 would have several rates for one quantity.
        if (number.positive and (corners <= 0).any()) or (number.in_key and not corners.any()):
            return f"{wording.heading(column)} cannot be scaled to nothing."
    return next((problem.message for problem in case.book.check(case) if problem.severity == "error"), "")
