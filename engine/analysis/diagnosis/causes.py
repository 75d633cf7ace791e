"""Puts a limit that must move into words, with a round value that would do."""

import math
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats
from engine.core.results import Cause
from engine.fuzzy.numbers import is_estimate
from engine.models.common.elastic_limits import Limit
from engine.models.model import Objective
from engine.text.wording import in_sentence

DIGITS = 4


@dataclass(frozen=True)
class Moved:
    """A limit and the value that it `needs`.

    `why` is a sentence on the real fault, where this cell is only the way round it.
    """

    limit: Limit
    needs: float
    why: str


def limit_cause(moved: Moved) -> Cause:
    limit, entry = moved.limit, moved.limit.entry
    table = limit.table
    sheet, cell = table.place(limit.column, limit.row)
    if limit.word is not None:
        change = f'Change {limit.column} from "{table.text[limit.column][limit.row]}" to "{limit.word}".'
        return Cause(sheet, cell, f"{moved.why} {change}", limit.word, entry, limit.word)

    if table.sheet.numbers[limit.column].whole:
        needed = float(round(moved.needs))
    else:
        needed = _rounded(moved.needs, limit.direction) if moved.needs > 1e-7 * limit.now else 0.0
    present, corners = table[limit.column][limit.row], np.full(4, needed)
    would_do = f"{'at least' if limit.direction > 0 else 'at most'} {_number(needed)}" if needed else "0"
    if moved.why:
        message = f"{moved.why} Otherwise {limit.subject}, now {_estimate(present)}, must be {would_do}."
    elif is_estimate(present) and limit.now > 0 and needed > 0:
        # Every rule is linear, so scaling the estimate scales the value that is counted.
        corners = np.array([_rounded(corner * needed / limit.now, limit.direction) for corner in present])
        message = (
            f"{limit.subject} is {_estimate(present)}, which counts as {_number(limit.now)} at this caution. "
            f"It must be {would_do}: that figure alone, or the estimate {_estimate(corners)}, would do."
        )
    else:
        message = f"{limit.subject} is {_estimate(present)}. It must be {would_do}."
    return Cause(sheet, cell, message, needed, entry, tuple(corners.tolist()))


def cap_cause(objective: Objective, cap: float, best: float, others: bool) -> Cause:
    suggested = _rounded(best, -1 if objective.maximise else 1, DIGITS + 2)
    message = (
        f"No plan has {in_sentence(objective.label)} of {'at least' if objective.maximise else 'at most'} "
        f"{_number(cap)}{' and also keeps the other caps' if others else ''}. "
        f"A cap of {_number(suggested)} would do."
    )
    return Cause(None, None, message, suggested, cap=objective.name)


def _rounded(value: float, direction: int, digits: int = DIGITS) -> float:
    """To a few significant digits, on the safe side."""
    if value == 0:
        return 0.0
    power = math.floor(math.log10(abs(value))) + 1 - digits
    return float(f"{direction * math.ceil(direction * value / 10.0**power - 1e-7)}e{power}")


def _number(value: float) -> str:
    """Every digit of a suggestion, since a rounded one might not do."""
    return f"{value:,.0f}" if abs(value) >= 1e5 else f"{value:,.6g}"


def _estimate(corners: Floats) -> str:
    if not is_estimate(corners):
        return _number(corners[1])
    return f"({'; '.join(map(_number, np.delete(corners, 2) if corners[1] == corners[2] else corners))})"
