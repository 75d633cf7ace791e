"""Settles how much comes back, which levels take it, and by which legs."""

from dataclasses import replace
from itertools import groupby, pairwise, product

import numpy as np

from engine.importing.draft import Draft
from engine.importing.mapping import constants
from engine.importing.network.levels import (
    CUSTOMER,
    is_closed_loop,
    lanes_between_levels,
    levels_of,
    rank_of,
    stage_of,
)
from engine.importing.units import convert
from engine.text import wording
from engine.workbook.values.spelling import as_text, quoted

Leg = tuple[str, str]
_NO_RETURNS = "Plan without the returns"
# Up to here, a figure above 1 may be a share of over 100% as well as a small percentage.
_EITHER_WAY = 2


def settle_return_rates(draft: Draft) -> None:
    """A cell that shows 30% holds 0.3, and one that shows 30 means the same."""
    for feed, name, column in draft.to_convert():
        if (feed.sheet, name) != ("Returns", "rate") or column.label.scale != 1:
            continue
        largest = float(np.nan_to_num(draft.figures(feed, name)).max(initial=0))
        signs = ["%" in as_text(cell) or "٪" in as_text(cell) for cell in column.sample]
        per_cent: bool | None = largest > 1 and not all(signs)
        if per_cent and (largest <= _EITHER_WAY or largest > 100 or any(signs)):
            text = f"In {quoted(feed.table)}, {quoted(column.heading)} goes up to {largest:g}. What is that?"
            choices = f"{largest:g}% of what is delivered", f"{largest:g} for each unit delivered"
            per_cent = draft.ask.confirm(f"{feed.table}: scale of returns", text, *choices)
        if per_cent:
            convert(draft, feed, name, 0.01, "it is in per cent")
        draft.notes.append(
            f"{quoted(column.heading)} in {quoted(feed.table)} is the share of each delivery that comes "
            f"back: at most {largest * (1 if per_cent else 100):.4g}%."
        )


def need_returns(draft: Draft) -> None:
    """Sites that collect may also be the start of a chain, as for milk."""
    if draft.feeding("Returns", "Pickups") or not draft.feeding("Demand"):
        return
    legs = lanes_between_levels(draft)
    stages = {level: stage_of(level) for level in levels_of(draft)}
    delivering = _reached(CUSTOMER, {(end, start) for start, end in legs})
    idle = {level: stage for level, stage in stages.items() if stage is not None and level not in delivering}
    if len(idle) in (0, len(stages)):
        return
    text = "No table says how much comes back. What per cent of each delivery does? Type 0 if none."
    if share := draft.ask.number("returns", text):
        draft.feeds.append(constants("Returns", rate=share / 100))
    elif share == 0:
        text = f"Then what does each {wording.listing(idle)} do?"
        if draft.ask.confirm("idle return sites", text, "Nothing, in this plan", "It handles deliveries"):
            draft.return_levels |= idle


def _reached(start: str, legs: set[Leg]) -> set[str]:
    found = {start}
    while more := {end for begin, end in legs if begin in found} - found:
        found |= more
    return found - {start}


def find_return_levels(draft: Draft) -> None:
    """By their words, or by the lanes that lead to them; failing both, by asking."""
    if not draft.feeding("Returns", "Pickups"):
        return
    levels, legs, back = levels_of(draft), lanes_between_levels(draft), draft.return_levels
    for level in levels:
        # A sorting hub may well be on the way out.
        fed = {start for start, end in legs if end == level}
        outward = (level, CUSTOMER) in legs and any(stage_of(s) is None and s != CUSTOMER for s in fed)
        if (stage := stage_of(level)) is not None and not outward:
            back[level] = stage
    if not draft.feeding("Demand"):
        # Where nothing is delivered, depots collect and plants process.
        back |= {one: 2 * (rank_of(one) in (0, 1)) for one in levels if back and one not in back}
        return
    unknown = [level for level in levels if level not in back and rank_of(level) is None]
    direct = {start for start, end in legs if end == CUSTOMER}
    for level in unknown * len(unknown):
        fed = {start for start, end in legs if end == level}
        feeds_out = any((level, end) in legs for end in direct) and CUSTOMER not in fed
        if fed and fed <= {CUSTOMER, *back} and level not in direct and not feeds_out:
            back.setdefault(level, 0 if CUSTOMER in fed else 2)
    linked = {level for leg in legs for level in leg}
    for level in [one for one in unknown if one not in linked and len(levels) - len(back) > 1]:
        choices = {"They supply or deliver goods": -1, "They collect returns": 0, "They process returns": 2}
        text = f"What do the sites of {quoted(level)} do?"
        if (stage := draft.ask.choose(f"level {level}: stage", text, choices)) not in (None, -1):
            back[level] = stage or 0
    if len(back) == len(levels):
        back.clear()  # so they deliver as well


def need_return_lanes(draft: Draft) -> None:
    if not (is_closed_loop(draft) or (draft.return_levels and draft.feeding("Pickups"))):
        return
    given = _ways_back(draft)
    entered, collected = {end for _, end in given}, any(start == CUSTOMER for start, _ in given)
    if not (collected and entered >= draft.return_levels.keys()):
        choices = {
            " → ".join(" or ".join(step) for step in chain): [
                leg
                for steps in pairwise(chain)
                for leg in product(*steps)
                if leg[1] not in entered or (leg[0] == CUSTOMER and not collected)
            ]
            for chain in _chains(draft)
        }
        legs = next(iter(choices.values()), [])
        if len({tuple(own) for own in choices.values()}) > 1 or not draft.return_levels:
            text = "No table gives all the lanes for what comes back. Where does it go?"
            choices |= {_NO_RETURNS: []} if is_closed_loop(draft) and not draft.return_levels else {}
            if (chosen := draft.ask.choose("return chain", text, choices)) is None:
                return
            legs = chosen
        for start, end in legs:
            draft.feeds.append(replace(constants("Lanes", **{"from": start, "to": end}), to_sites=True))
        if not legs and not given:
            draft.feeds[:] = [feed for feed in draft.feeds if feed.sheet not in ("Returns", "Pickups")]
            draft.notes[:] = [note for note in draft.notes if "that comes back" not in note]
            draft.notes.append("The returns were left out, as you answered.")
    draft.ways_back = _ways_back(draft)
    if draft.ways_back:
        order = [CUSTOMER, *draft.return_levels, *reversed(levels_of(draft))]
        ways = sorted(
            draft.ways_back, key=lambda leg: (draft.return_levels.get(leg[0], -1), *map(order.index, leg))
        )
        draft.notes.append(f"Returns go {wording.listing((f'from {a} to {b}' for a, b in ways), 8)}.")


def _chains(draft: Draft) -> list[list[list[str]]]:
    """The likely ways back, each as steps of levels that stand side by side."""
    back = draft.return_levels
    out = [level for level in reversed(levels_of(draft)) if level not in back]
    ordered = sorted(back, key=back.__getitem__)
    steps = [list(own) for _, own in groupby(ordered, back.__getitem__)]
    if not back:
        chains = [[[level] for level in out[:count]] for count in range(1, len(out) + 1)]
        chains += [[[level]] for level in out[1:]]
    else:
        chains = [steps, [[level] for level in ordered], [ordered]]
        if max(back.values()) < 2:
            chains += [[*steps, [level]] for level in out if rank_of(level) != rank_of("depot")]
        if min(back.values()) == 2 and out and len(back) > 1:
            chains.append([out[:1], *steps])
    return [[[CUSTOMER], *chain] for chain in chains]


def _ways_back(draft: Draft) -> set[Leg]:
    """From the customers on, until a lane leads down the chain again."""
    order, back = list(levels_of(draft)), draft.return_levels
    legs = {
        (start, end)
        for start, end in lanes_between_levels(draft)
        if end != CUSTOMER
        if start == CUSTOMER
        or start in back
        or end in back
        or not draft.feeding("Demand")
        or (rank_of(end) is not None and order.index(end) < order.index(start) and rank_of(start) is not None)
    }
    reached = {CUSTOMER, *back, *_reached(CUSTOMER, legs)}
    return {leg for leg in legs if leg[0] in reached}
