"""Which job goes next. Some places are kept for short jobs, so that none waits behind the long ones."""

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

from engine.case.case import Case
from engine.core.errors import InvalidInput
from engine.runs.storage.records import Kind

SMALL_CASE_ROWS = 1000
# A job's length can only be guessed, so any that has run for this long counts as long from then on.
SHORT_SECONDS = 10.0
# One person can have a study of each of the three kinds under way.
LEAST_LONG_PLACES = 3
LEAST_SHORT_PLACES = 2


class Length(IntEnum):
    SHORT = 0
    MEDIUM = 1
    LONG = 2


def likely_length(case: Case, kind: Kind) -> Length:
    """A plan for a small case is short, and a study of a large one long. The other two lie between."""
    large = sum(map(len, case.tables.values())) > SMALL_CASE_ROWS
    return Length(large + (kind != "solve"))


@dataclass(eq=False)
class Ticket:
    """A job that is waiting or running. `started` is on the monotonic clock."""

    job: int
    workspace: str
    kind: Kind
    length: Length
    started: float = 0.0

    def replaces(self, other: "Ticket") -> bool:
        return (self.workspace, self.kind) == (other.workspace, other.kind)


@dataclass(frozen=True)
class Places:
    """How many jobs run at once: `long` of any length, and `short` more. The last is for the shortest."""

    long: int
    short: int

    @property
    def total(self) -> int:
        return self.long + self.short

    def has_room(self, ticket: Ticket, running: Sequence[Ticket]) -> bool:
        most = {Length.SHORT: self.total, Length.MEDIUM: self.total - 1, Length.LONG: self.long}
        return all(
            sum(other.length >= length for other in running) < most[length]
            for length in Length
            if length <= ticket.length
        )

    def in_the_way(self, ticket: Ticket, running: Sequence[Ticket]) -> list[Ticket]:
        """Those that must go back to the queue for this one to start, having turned out long.

        There are none if that is not needed, or would not help. The newest go, as they have least to lose.
        """
        long_ones = sorted((one for one in running if one.length == Length.LONG), key=lambda one: one.started)
        for kept in range(len(long_ones), self.long - 1, -1):
            if self.has_room(ticket, [one for one in running if one not in long_ones[kept:]]):
                return long_ones[kept:]
        return []


def places_here() -> Places:
    """Every job uses all the cores that it can get, so far fewer run than there are cores."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    asked = os.environ.get("ALPHACUT_LONG_JOBS", "").strip()
    if asked and not (asked.isdecimal() and int(asked) > 0):
        raise InvalidInput(f"ALPHACUT_LONG_JOBS must be a whole number above 0, not “{asked}”.")
    long = int(asked) if asked else max(LEAST_LONG_PLACES, cores // 2)
    return Places(long, max(LEAST_SHORT_PLACES, cores // 4))


def in_turn(waiting: Sequence[Ticket], running: Sequence[Ticket]) -> list[Ticket]:
    """Shorter jobs first, then those of the people with the fewest under way, then in order of arrival."""
    under_way = Counter(ticket.workspace for ticket in running)
    ranks = {}
    for ticket in sorted(waiting, key=lambda ticket: (ticket.length, ticket.job)):
        ranks[ticket] = (ticket.length, under_way[ticket.workspace], ticket.job)
        under_way[ticket.workspace] += 1
    return sorted(waiting, key=ranks.__getitem__)
