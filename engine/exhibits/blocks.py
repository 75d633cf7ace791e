"""Sentences, notices, cards and tables."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

from numpy.typing import NDArray

from engine.core.arrays import Floats

Numbers = Sequence[float] | Floats

# `number` has separators and as many decimals as its size calls for; `share` shows 0.25 as 25%;
# `change` shows it as +25%; `flag` is yes or no.
Format = Literal["text", "number", "share", "change", "flag"]


@dataclass(frozen=True)
class Colour:
    """A colour by its role. `index` is an objective's place in its model, or a series' in its chart."""

    role: Literal["objective", "series", "good", "bad", "muted", "ink"]
    index: int = 0


GOOD, BAD, MUTED, INK = Colour("good"), Colour("bad"), Colour("muted"), Colour("ink")


@dataclass(frozen=True)
class Text:
    """A paragraph. A `quiet` one is small print."""

    text: str
    quiet: bool = False


@dataclass(frozen=True)
class Notice:
    """Something that the reader should not miss."""

    text: str
    level: Literal["info", "success", "warning", "error"] = "info"


@dataclass(frozen=True)
class Card:
    """A headline figure, already worded. `satisfaction` fills a bar from 0 to 1; `note` stands below it."""

    label: str
    value: str
    unit: str = ""
    _: KW_ONLY
    note: str = ""
    help: str = ""
    satisfaction: float | None = None
    colour: Colour = INK


@dataclass(frozen=True)
class Cards:
    cards: Sequence[Card]


@dataclass(frozen=True, eq=False)
class Column:
    heading: str
    values: Sequence[Any] | NDArray[Any]
    format: Format = "text"
    unit: str = ""

    @property
    def label(self) -> str:
        return f"{self.heading} ({self.unit})" if self.unit else self.heading

    @property
    def is_numeric(self) -> bool:
        return self.format not in ("text", "flag")


@dataclass(frozen=True, eq=False)
class Table:
    """In Excel a `detail` table gets a sheet of its own, named after its title."""

    title: str
    columns: Sequence[Column]
    _: KW_ONLY
    caption: str = ""
    detail: bool = False

    def __len__(self) -> int:
        return len(self.columns[0].values)
