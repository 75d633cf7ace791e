"""Declarations and checks that the network models share."""

from collections.abc import Collection, Iterator, Mapping

from engine.case.case import Case
from engine.case.schema import Key, Number, Sheet
from engine.case.table import InputTable
from engine.core.errors import Problem


def lane_ends(kinds: tuple[str, ...]) -> tuple[Key, Key]:
    return Key("from", "Where the lane starts.", refers=kinds), Key("to", "Where it ends.", refers=kinds)


def locations_sheet(kinds: tuple[str, ...]) -> Sheet:
    return Sheet(
        "Locations",
        "Where the sites are, for the map.",
        (Key("site", "Any site or customer.", refers=kinds),),
        (
            Number("latitude", "North is positive.", "degrees", least=-90, most=90),
            Number("longitude", "East is positive.", "degrees", least=-180, most=180),
        ),
        optional=True,
    )


def site_kinds(case: Case) -> dict[str, str]:
    """The kind of every site, by its name."""
    book = case.book
    kinds = {name: kind for kind, names in book.given_names.items() for name in names}
    for sheet in book.sheets:
        for key in sheet.keys:
            if key.defines is not None and key.defines in book.site_kinds:
                kinds.update(dict.fromkeys(case[sheet.name].text[key.name], key.defines))
    return kinds


def check_chain(
    lanes: InputTable, kinds: Mapping[str, str], chain: Collection[tuple[str, str]]
) -> Iterator[Problem]:
    """Refuse each lane between levels that do not connect."""
    for row, (start, end) in enumerate(zip(lanes.text["from"], lanes.text["to"], strict=True)):
        if (kinds[start], kinds[end]) not in chain:
            onward = " or ".join(to for origin, to in chain if origin == kinds[start])
            advice = f"Lanes from there go to: {onward}." if onward else "No lane starts there."
            message = f"No lane can run from {start} ({kinds[start]}) to {end} ({kinds[end]}). {advice}"
            yield lanes.problem("from", row, message)
