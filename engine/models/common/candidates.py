"""What a plan chooses among, known before there is a plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

# Joins the two ends of a route in its name.
ARROW = " → "


@dataclass(frozen=True)
class Candidates:
    """Names by kind, as `choices_made` has them. Only `sites`, suppliers included, can be lost or counted.

    Sites of the kinds in `never_opened` have a status, but are there to be used without being opened.
    """

    sites: Mapping[str, Sequence[str]] = field(default_factory=dict)
    transport: Mapping[str, Sequence[str]] = field(default_factory=dict)
    never_opened: tuple[str, ...] = ()

    @property
    def by_kind(self) -> dict[str, Sequence[str]]:
        return {**self.transport, **self.sites}
