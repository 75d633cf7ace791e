"""Decisions that a what-if takes out of the plan's hands."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Pins:
    """`forced` says, by kind and name, what is in the plan or out. `counts` fixes how many of a kind are in.

    They belong to one question, not to the workbook, and are never stored with the case.
    """

    forced: Mapping[tuple[str, str], bool] = field(default_factory=dict)
    counts: Mapping[str, int] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.forced or self.counts)

    def left_out(self, kind: str) -> set[str]:
        return {name for (own, name), is_in in self.forced.items() if own == kind and not is_in}
