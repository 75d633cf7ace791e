"""What a model's workbook holds. One declaration drives the reader, checks, template, editor and docs."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from engine.fuzzy.defuzzify import DEFAULT_ALPHA, RULES

SETTINGS = "Settings"
GOALS, RULES_SHEET = "Goals", "Rules"
LEVEL = "level"
METHODS = ("th", "weighted")


@dataclass(frozen=True)
class Key:
    """A column of names that identifies a row.

    It either `defines` names of one kind or `refers` to names of some kinds; a free label does neither.
    An optional key may be blank, which means "every". One that refers to `LEVEL` may name a whole level.
    One that `repeats` may be left out altogether, but a blank under a name repeats it, as in a required key.
    """

    name: str
    help: str
    defines: str | None = None
    refers: tuple[str, ...] = ()
    optional: bool = False
    repeats: bool = False


@dataclass(frozen=True)
class Number:
    """A column of numbers. It is required unless it has a `default` or is `optional` (blank means none).

    `unit` may hold `{currency}`, `{unit}` and `{distance}`, which Settings fill in. `read` says how α reads
    the value, and `group` whose α. A number `in_key` tells apart the rows of one list, as a tariff's breaks
    do. A cost that is `twinned` has a twin for each of the planner's own goals, and a twin names its `goal`.
    """

    name: str
    help: str
    unit: str = ""
    fuzzy: bool = False
    default: float | None = None
    optional: bool = False
    least: float = 0.0
    most: float = math.inf
    positive: bool = False
    whole: bool = False
    in_key: bool = False
    read: Literal["ev", "high", "low", "band"] = "ev"
    group: str = ""
    twinned: bool = False
    goal: str = ""

    @property
    def required(self) -> bool:
        return self.default is None and not self.optional

    @property
    def is_share(self) -> bool:
        return self.most == 1


@dataclass(frozen=True)
class Word:
    """A column of text: one of `choices`, a name that it `refers` to or `defines`, or free.

    It is required unless it has a default.
    """

    name: str
    help: str
    choices: tuple[str, ...] = ()
    refers: tuple[str, ...] = ()
    default: str | None = None
    defines: str | None = None

    @property
    def required(self) -> bool:
        return self.default is None


InputColumn = Key | Number | Word


def is_required(column: InputColumn) -> bool:
    return not column.optional if isinstance(column, Key) else column.required


@dataclass(frozen=True)
class Sheet:
    """An optional sheet is needed all the same where the one that can stand `instead` has no rows."""

    name: str
    help: str
    keys: tuple[Key, ...]
    values: tuple[Number | Word, ...]
    optional: bool = False
    instead: str = ""

    @cached_property
    def columns(self) -> dict[str, InputColumn]:
        return {column.name: column for column in (*self.keys, *self.values)}

    @cached_property
    def numbers(self) -> dict[str, Number]:
        return {value.name: value for value in self.values if isinstance(value, Number)}


MONEY = "{currency}"
MONEY_PER_UNIT = "{currency} per {unit}"
QUANTITY = "{unit}"
SHARE = "share, 0 to 1"

STATUS = Word(
    "status",
    "candidate lets the plan choose; open forces it in; closed keeps it out.",
    choices=("candidate", "open", "closed"),
    default="candidate",
)

_WEIGHT_HELP = "How much this goal matters. Leave every weight blank for equal ones; otherwise a blank is 0."


def is_control(setting: str) -> bool:
    """Whether a setting only says where a control starts, and so is no figure of the business."""
    return setting in ("alpha", "gamma") or setting.startswith("weight_")


def weight_of(goal: str) -> Number:
    return Number(f"weight_{goal}", _WEIGHT_HELP, optional=True)


def settings_sheet(objectives: Iterable[str], *own: Number | Word) -> Sheet:
    """A model's own settings, with those that every workbook has. The `model` row belongs to the book."""
    return Sheet(
        SETTINGS,
        "Figures that hold for the whole case, and where the controls start.",
        keys=(),
        values=(
            Word("title", "A name for this case, shown on pages and reports.", default=""),
            Word("about", "Where the figures come from.", default=""),
            Word("currency", "The unit of money, such as EUR.", default=""),
            Word("unit", "The unit of quantity, such as kg.", default=""),
            *own,
            Word(
                "rule",
                "How estimates become planning figures. Blank for the model's own.",
                choices=tuple(RULES),
                default="",
            ),
            Number(
                "alpha", f"How cautious to be, from 0 to 1. Blank for {DEFAULT_ALPHA}.", optional=True, most=1
            ),
            Word(
                "method",
                "th (the default) also lifts the goal that fares worst; weighted uses the weights alone.",
                choices=METHODS,
                default="",
            ),
            Number("gamma", "How much the worst-served goal counts, from 0 to 1.", optional=True, most=1),
            *map(weight_of, objectives),
        ),
    )
