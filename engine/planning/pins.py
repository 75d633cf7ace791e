"""From the names that a planner pins to the case that keeps to them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from engine.case.case import Case
from engine.case.pins import Pins
from engine.case.schema import STATUS
from engine.core.errors import InvalidInput
from engine.core.results import Plan, Solution
from engine.models.common.candidates import ARROW
from engine.models.registry import model_of
from engine.text import wording
from engine.workbook.values.spelling import name_key

# A kind and a name, as in ("plant", "Tabriz").
Candidate = tuple[str, str]


def candidates_by_label(case: Case) -> dict[str, Candidate]:
    """Everything that can be pinned. Its label is its name, or `kind:name` where two kinds share that."""
    kinds = defaultdict(list)
    for kind, names in model_of(case).candidates(case).by_kind.items():
        for name in names:
            kinds[name].append(kind)
    return {
        f"{kind}:{name}" if own[1:] else name: (kind, name) for name, own in kinds.items() for kind in own
    }


def checked_pins(case: Case, pins: Mapping[str, bool]) -> dict[str, bool]:
    """The pins under their labels, however those were typed. Raises `InvalidInput`."""
    known = candidates_by_label(case) if pins else {}
    checked: dict[str, bool] = {}
    for typed, is_in in pins.items():
        if is_in not in (True, False):
            raise InvalidInput(f"The pin on {typed} must be True to force it in, or False to leave it out.")
        label = typed if typed in known else _label_meant(str(typed), known)
        if checked.setdefault(label, bool(is_in)) != is_in:
            raise InvalidInput(f"{label} cannot be both forced in and left out. Keep one.")
    return checked


def _spelling(name: str) -> str:
    """A route's arrow is hard to type, so -> does too."""
    ends = name.replace("->", ARROW.strip()).split(ARROW.strip())
    return ARROW.join(name_key(end.strip()) for end in ends)


def _label_meant(typed: str, known: Mapping[str, Candidate]) -> str:
    wanted, spellings = _spelling(typed), {label: _spelling(name) for label, (_, name) in known.items()}
    kind, _, name = typed.partition(":")
    in_full = (kind.strip().casefold(), _spelling(name))
    found = [label for label, own in spellings.items() if own == wanted] or [
        label for label, own in spellings.items() if (known[label][0].casefold(), own) == in_full
    ]
    if len(found) == 1:
        return found[0]
    if found:
        raise InvalidInput(f'Several things are called "{typed}". Say which: {", ".join(found)}.')
    from rapidfuzz import fuzz, process

    kinds = wording.listing(dict.fromkeys(kind for kind, _ in known.values()), 8, "or") or "site"
    nearest = process.extractOne(wanted, spellings, scorer=fuzz.ratio)
    hint = f" Did you mean {nearest[2]}?" if nearest else ""
    raise InvalidInput(f'This case has no {kinds} called "{typed}".{hint}')


def pinned_case(case: Case, pins: Mapping[str, bool]) -> Case:
    """The case held to these checked pins. They overrule the workbook's own `status`."""
    if not pins:
        return case
    known, sites = candidates_by_label(case), model_of(case).candidates(case).sites
    forced = {known[label]: is_in for label, is_in in pins.items()}
    for (kind, name), is_in in forced.items():
        cells = list(status_cells(case, name)) if kind in sites else []
        words = [case[sheet].text[STATUS.name][row] for sheet, row in cells]
        word = "open" if is_in else "closed"
        if is_in and cells[1:]:
            # A row for each size: the plan still chooses among those that it may.
            cells, word = cells if set(words) == {"closed"} else [], "candidate"
        for sheet, row in cells:
            case = case.with_entry(sheet, STATUS.name, row, word)
    return replace(case, pins=Pins({**case.pins.forced, **forced}, case.pins.counts))


def status_cells(case: Case, site: str) -> Iterator[tuple[str, int]]:
    """The sheet and row of each `status` that a site has."""
    for sheet, table in case.tables.items():
        if STATUS.name in table.text:
            yield from ((sheet, row) for row, key in enumerate(table.keys) if key[0] == site)


def pin_words(case: Case, pins: Mapping[str, bool]) -> str:
    """As in "Tabriz forced in and Lyon left out"."""
    known = candidates_by_label(case)

    def named(label: str) -> str:
        kind, name = known[label]
        return wording.isolated(name) if label == name else f"{wording.isolated(name)} ({kind})"

    return wording.listing(
        (f"{named(label)} {'forced in' if is_in else 'left out'}" for label, is_in in pins.items()), 8
    )


def choices_in(case: Case, plan: Plan, labels: Iterable[str]) -> dict[str, dict[str, bool]]:
    """What a plan uses, by kind. A model with very many routes tells only of those that are asked about."""
    known = candidates_by_label(case)
    asked = replace(case, pins=Pins({known[label]: True for label in labels}))
    return model_of(case).choices_made(asked, plan.columns)


def broken_pins(case: Case, plan: Plan, pins: Mapping[str, bool]) -> list[str]:
    """The names of those that the plan uses though left out, or does not use though forced in."""
    known, made = candidates_by_label(case), choices_in(case, plan, pins)
    wanted = ((*known[label], is_in) for label, is_in in pins.items())
    return [name for kind, name, is_in in wanted if made.get(kind, {}).get(name, False) != is_in]


def choices_moved(case: Case, solution: Solution) -> tuple[dict[str, list[str]], dict[str, list[str]]]:
    """What a pinned plan takes up and what it gives up, by kind."""
    assert solution.unpinned
    old, new = (choices_in(case, plan, solution.choices.pins) for plan in (solution.unpinned, solution.plan))

    def only_in(
        one: Mapping[str, Mapping[str, bool]], other: Mapping[str, Mapping[str, bool]]
    ) -> dict[str, list[str]]:
        own = {
            kind: [name for name, used in one[kind].items() if used and not other[kind][name]] for kind in one
        }
        return {kind: names for kind, names in own.items() if names}

    return only_in(new, old), only_in(old, new)
