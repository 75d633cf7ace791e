"""A sheet's rows by heading, for edits that add some."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from typing import Any


def records_of(rows: Sequence[Sequence[Any]]) -> list[dict[str, Any]]:
    """From a sheet as `case_to_rows` gives it."""
    return [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]


def rows_from(headings: Sequence[Any], records: Iterable[Mapping[str, Any]]) -> list[list[Any]]:
    return [list(headings), *([record.get(heading) for heading in headings] for record in records)]


def unused_name(name: str, taken: Iterable[str]) -> str:
    """The name, numbered if it is taken."""
    known = {other.casefold() for other in taken}
    tries = (f"{name} {number}" if number > 1 else name for number in count(1))
    return next(one for one in tries if one.casefold() not in known)
