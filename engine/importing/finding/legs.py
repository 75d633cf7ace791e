"""Reads the two ends of a leg out of its name: "Plant to depot", "Cliente → recogida"."""

import re

from engine.importing.finding.labels import SITE_KINDS, STAGES, label
from engine.importing.finding.tables import SourceColumn
from engine.workbook.values.spelling import as_text

KINDS = (*STAGES, *SITE_KINDS, "customer", "returns")
JOINTS = (
    r"\s*(?:[-=]+>|[→⇒➔➜>])\s*",
    r"(?i)\s+(?:[-–—/]|to)\s+",
    r"(?i)\s+(?:a|al|à|au|aux|ao|alla|vers|verso|hacia|hasta|para|nach|zu[mr]?|an|naar|به|تا)\s+",
    r"(?i)[-_]to[-_]",
    r"[-–/]",
)
MOST_LEGS = 40


def ends_of(text: str) -> tuple[str, str] | None:
    """The words for the kinds of place at its start and its end, if it names just one on either side."""
    for joint in JOINTS:
        for found in re.finditer(joint, text):
            start, end = (_kinds(half) for half in (text[: found.start()], text[found.end() :]))
            if len(start) == len(end) == 1:
                return start[0], end[0]
    return None


def _kinds(text: str) -> list[str]:
    """In "Return freight, customer", it is the customer that is the place."""
    found = [(word, notions) for word, notions in label(text).terms if notions & set(KINDS)]
    places = [word for word, notions in found if notions & {*SITE_KINDS, "customer", "place"}]
    return places or [word for word, notions in found if notions & set(STAGES)] or [w for w, _ in found]


def is_kind(name: str) -> bool:
    """Depots, as against Depot A and Leeds depot."""
    said = label(name)
    return said.only(*KINDS, "from", "to") and said.has(*KINDS) and not re.search(r"\s\w$", name)


def lists_legs(column: SourceColumn) -> bool:
    """Whether most rows are legs between kinds of place, and say nothing else."""
    if column.holds != "names" or column.distinct > MOST_LEGS:
        return False
    names = list(dict.fromkeys(map(as_text, column.sample)))
    legs = [
        name
        for name in names
        if ends_of(name)
        and not re.search(r"\d|\b[B-Z]\b", name)
        and label(name).figure in ("", "returns")
        and len(label(re.sub(r"\(.*\)|^.*:", "", name)).unknown) <= bool(re.search(JOINTS[2], name))
    ]
    return 2 * len(legs) > len(names)
