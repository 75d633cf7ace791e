"""Exhibits gathered under a heading."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from engine.exhibits.blocks import (
    Cards,
    Notice,
    Table,
    Text,
)
from engine.exhibits.charts import (
    Chart,
)

Exhibit = Text | Notice | Cards | Table | Chart


@dataclass(frozen=True, eq=False)
class Section:
    """`key` is a fixed name by which a page can place the section."""

    key: str
    title: str
    exhibits: Sequence[Exhibit]


@dataclass(frozen=True, eq=False)
class Summary:
    """A plan in its model's own terms: what to do, what to watch for, and the charts and tables behind it.

    The last sentence says what it costs.
    """

    sentences: Sequence[str]
    notices: Sequence[Notice]
    charts: Sequence[Chart]
    tables: Sequence[Table]
