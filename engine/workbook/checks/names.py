"""Matches every name to the row that defines it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from engine.case.case import Book
from engine.case.schema import Key, Number, Word
from engine.case.table import EVERY, REFUSED, InputTable
from engine.text.wording import listing
from engine.workbook.problems import ProblemList
from engine.workbook.values.spelling import dates_in, name_key, nearest, quoted
from engine.workbook.values.words import is_every

# Comparing every unknown name with every known one is quadratic, so the search stops after this many pairs.
_COMPARISONS = 200_000


class Names:
    """The names that a workbook defines: by kind, from the key of each to its first spelling.

    `unread` lists sheets that could not be read. Names that they might have defined are not complained of.
    """

    def __init__(
        self, book: Book, tables: Mapping[str, InputTable], unread: Collection[str], problems: ProblemList
    ) -> None:
        self._book, self._problems = book, problems
        self._comparisons = _COMPARISONS
        self._kinds = {kind: {name_key(n): n for n in names} for kind, names in book.given_names.items()}
        self._homes: dict[str, str] = {}
        self._doubtful: set[str] = set()
        self._sites = {key: kind for kind in book.site_kinds for key in self._kinds.get(kind, ())}
        for table in tables.values():
            for column in table.sheet.columns.values():
                if isinstance(column, Number) or column.refers or not _kinds_of(column):
                    continue
                self._define(table, column)
                if column.defines and (table.sheet.name in unread or REFUSED in table.text[column.name]):
                    self._doubtful.add(column.defines)

    def of(self, column: Key | Word) -> dict[str, str]:
        """The names that may stand in a column."""
        return {key: name for kind in _kinds_of(column) for key, name in self._kinds.get(kind, {}).items()}

    def respelled(self, table: InputTable) -> InputTable:
        text = dict(table.text)
        for name, column in table.sheet.columns.items():
            if not isinstance(column, Number) and _kinds_of(column):
                text[name] = self._resolve(table, column)
        return replace(table, text=text)

    def _define(self, table: InputTable, key: Key | Word) -> None:
        (kind,) = _kinds_of(key)
        known, typed = self._kinds.setdefault(kind, {}), table.text[key.name]
        self._homes.setdefault(kind, table.sheet.name)
        firsts = {name: row for row, name in reversed(list(enumerate(typed)))}
        for name in dict.fromkeys(typed):
            if name in (EVERY, REFUSED):
                continue
            known.setdefault(same := name_key(name), name)
            if kind in self._book.site_kinds and (other := self._sites.setdefault(same, kind)) != kind:
                owner = f"a site in {self._homes[other]}" if other in self._homes else f"the {other}"
                message = f"{quoted(name)} is already the name of {owner}. Give each site its own name."
                self._problems.error(table.place(key.name, firsts[name]), message)

    def _resolve(self, table: InputTable, column: Key | Word) -> list[str]:
        known, typed = self.of(column), table.text[column.name]
        spelled = {name: known.get(name_key(name), REFUSED) for name in set(typed)} | {EVERY: EVERY}
        # A site called Landfill may have the level landfill, so an exact spelling keeps its own meaning.
        exact = {name for kind in column.refers for name in self._kinds.get(kind, {}).values()}
        spelled |= {name: name for name in exact.intersection(spelled)}
        if isinstance(column, Word) and column.refers and column.default == EVERY:
            spelled |= {name: EVERY for name in spelled if is_every(name)}
        unknown = {name for name, found in spelled.items() if found == REFUSED and name != REFUSED}
        if unknown:
            spelled |= _same_days(unknown, known.values())
        if unknown and not self._doubtful.intersection(column.refers):
            messages: dict[str, str] = {}
            for row, name in enumerate(typed):
                if name in unknown and spelled[name] == REFUSED:
                    place = table.place(column.name, row)
                    if name not in messages:
                        messages[name] = self._unknown(name, column, known, self._problems.is_full(place[0]))
                    self._problems.error(place, messages[name])
        return [spelled[name] for name in typed]

    def _unknown(self, name: str, column: Key | Word, known: Mapping[str, str], briefly: bool) -> str:
        kinds = column.refers
        what = "site" if len(kinds) > 1 and set(kinds) == set(self._book.site_kinds) else ""
        what = what or listing(kinds, joiner="or")
        sheets = list(dict.fromkeys(self._homes[kind] for kind in kinds if kind in self._homes))
        homes = " or ".join(sheets) if len(sheets) < 3 else "the sheet for its kind"
        self._comparisons -= len(known)
        close = None if briefly or self._comparisons + len(known) < 0 else nearest(name, known.values())
        advice = f"The nearest is {quoted(close)}. Correct it" if close else "Correct it"
        return f"There is no {what} named {quoted(name)}. {advice}, or add it to {homes}."


def _kinds_of(column: Key | Word) -> Sequence[str]:
    if column.defines and not column.refers:
        return (column.defines,)
    return column.refers if column.refers or isinstance(column, Word) else (f"{column.name} label",)


def _same_days(unknown: Collection[str], known: Collection[str]) -> dict[str, str]:
    """Match dates such as 01/02/2026 wherever only one of their readings is a defined day."""
    dated = {name: days for name in unknown if (days := dates_in(name))}
    defined: dict[str, set[str]] = {}
    for name in known if dated else ():
        for day in dates_in(name):
            defined.setdefault(day, set()).add(name)
    matches = {
        name: {match for day in days for match in defined.get(day, ())} for name, days in dated.items()
    }
    # Two doubtful spellings, such as 01/02/2026 and 02/01/2026, are more likely two days than one.
    return {
        name: match
        for name, found in matches.items()
        for match in found
        if len(found) == 1 and min(len(dated[name]), len(dates_in(match))) == 1
    }
