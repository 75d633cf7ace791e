"""Points out a name that looks like a slip for another, where no sheet could refuse it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from engine.case.case import Case
from engine.case.schema import Key
from engine.case.table import EVERY, InputTable
from engine.workbook.problems import ProblemList
from engine.workbook.values.spelling import label_key, name_key, quoted

# Among more names than this, two that differ by a letter are no sign of a slip.
_MOST_COMPARED = 5000
_LONGEST = 60


def warn_of_similar_names(case: Case, problems: ProblemList) -> None:
    uses = Counter(name for table in case.tables.values() for words in table.text.values() for name in words)
    homes: dict[str, dict[str, tuple[InputTable, str]]] = defaultdict(dict)
    for table in case.tables.values():
        for key in filter(_brings_names, table.sheet.keys):
            for name in dict.fromkeys(table.text[key.name]):
                homes[key.defines or key.name].setdefault(name, (table, key.name))
    for kind, names in homes.items():
        names.pop(EVERY, None)
        for slip, other in _slips({name: uses[name] for name in names}, by_letter=kind != "period"):
            table, column = names[slip]
            message = (
                f"{quoted(slip)} is used only here, and was read as another {kind} than {quoted(other)}. "
                "If they are the same, spell them alike."
            )
            problems.warn(table.place(column, table.text[column].index(slip)), message)


def _brings_names(key: Key) -> bool:
    return key.defines is not None or not key.refers


def _slips(uses: Mapping[str, int], by_letter: bool) -> Iterator[tuple[str, str]]:
    """Each name used once, with one that it resembles. Of two used once, the later is the slip."""
    if 1 not in uses.values():
        return
    alike: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for name in sorted(uses, key=lambda name: uses[name] == 1):
        letters, numbers = label_key(name), re.findall(r"\d+", name_key(name))
        # Names one letter apart meet once that letter is left out.
        spellings = {letters}
        if by_letter and len(uses) <= _MOST_COMPARED and len(letters) <= _LONGEST:
            spellings |= {letters[:place] + letters[place + 1 :] for place in range(len(letters))}
        keys = [(spelling, *numbers) for spelling in sorted(spellings) if spelling]
        near = (other for key in keys for other in alike[key] if _is_slip(name, other))
        if uses[name] == 1 and (other := next(near, None)):
            yield name, other
        for key in keys:
            alike[key].append(name)


def _is_slip(name: str, other: str) -> bool:
    """Whether two near names differ otherwise than the codes of a series do: P1 and P3, Vendor A and B."""
    from rapidfuzz.distance import OSA, Prefix

    if label_key(name) == label_key(other):
        return not {"+", "-"} & {name[-1], other[-1]}
    start = Prefix.similarity(name, other)
    longer = max(name, other, key=len)
    word = next((word[0] for word in re.finditer(r"[^\W\d_]+", longer) if word.end() > start), "")
    is_code = len(word) < 3 or word.isupper() or (longer[start:].isupper() and len(longer) - start < 3)
    return not is_code and OSA.distance(label_key(name), label_key(other)) == 1
