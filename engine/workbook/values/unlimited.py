"""The words that people type for "no limit" and for "no lane"."""

import re

from engine.case.schema import Number
from engine.workbook.values.spelling import label_key

# Where a blank cannot say "no limit", a figure beyond any plan does. Money in rials reaches the smaller one.
UNLIMITED, UNLIMITED_MONEY = 1e15, 1e30

_LIMIT = re.compile(r"capacity|limit|budget|storage|fleet|machine_hours|^max_|^at_most$")
# Here a blank does not lift the limit: it takes another setting's value, or means no room at all.
_BLANK_LIMITS = ("max_suppliers", "storage")
_UNLIMITED = {
    *("unlimited", "nolimit", "nolimits", "limitless", "inf", "infinite", "infinity", "unbounded"),
    *("unbegrenzt", "illimité", "illimitée", "ilimitado", "sinlímite", "نامحدود", "بینهایت", "بدونمحدودیت"),
}
_ABSENT = {"x", "na", "none", "no", "ندارد"}


def no_limit(column: Number, cell: object) -> float | None:
    """What a word for "unlimited" stands for in a limit, NaN being a blank. None for any other cell."""
    if not isinstance(cell, str) or not _LIMIT.search(column.name) or cell.startswith("-"):
        return None
    if cell.lstrip("+") != "∞" and label_key(cell) not in _UNLIMITED:
        return None
    if column.optional and column.name not in _BLANK_LIMITS:
        return float("nan")
    return min(UNLIMITED_MONEY if "{currency}" in column.unit else UNLIMITED, column.most)


def says_absent(cell: object) -> bool:
    """Whether a cell of a matrix says that there is no such lane."""
    if not isinstance(cell, str) or not cell or cell.startswith("#"):
        return False
    return not cell.strip("-–—−×✗") or label_key(cell) in _ABSENT
