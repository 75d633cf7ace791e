"""The levels of the chain: what each is called, which sites it holds, and where it stands."""

from collections.abc import Sequence

from engine.importing.draft import Draft
from engine.importing.finding.labels import SITE_KINDS, STAGES, label
from engine.importing.finding.tables import SourceColumn
from engine.importing.mapping import Entry
from engine.importing.network.roles import LEVEL_KINDS, Shape, level_word

CUSTOMER = "customer"


def rank_of(level: str) -> int | None:
    """How far down the way to the customers it stands."""
    kind = label(level).first(SITE_KINDS[:-1])
    return SITE_KINDS.index(kind) if kind else None


def stage_of(level: str) -> int | None:
    """How far along the way back it stands. Recovery and disposal are side by side, at the end."""
    said = label(level)
    stage = said.stage or ("collection" if said.has("returns") else "")
    return min(STAGES.index(stage), STAGES.index("recovery")) if stage else None


def level_of(shape: Shape, group: Sequence[SourceColumn]) -> Entry:
    alone = len(shape.places) == 1
    for column in shape.having("type") if alone else ():
        known = [label(name).has(*SITE_KINDS, *STAGES, "returns", CUSTOMER) for name in column.names.values()]
        if all(known) or (sum(known) > 1 and 2 * sum(known) >= len(known)):
            return Entry(column.heading)
    if alone and (kinds := _kinds_in_names(group[0])):
        return Entry(group[0].heading, names=kinds)
    titles = list(map(label, shape.table.titles)) if alone else []
    words = [*map(level_word, group)]
    words += [said.word_for(said.first(SITE_KINDS[:-1])) for said in titles if said.has(*SITE_KINDS[:-1])]
    # A title that says nothing but "Recycling" outweighs the heading Plant.
    staged = [
        said.word_for(said.stage or "returns")
        for said in titles
        if said.has(*STAGES, "returns")
        and all(own & {*STAGES, "returns"} or not own & {*LEVEL_KINDS, CUSTOMER} for _, own in said.terms)
        and (said.only(*STAGES, "returns", "site", "capacity", "cost") or said.has(*SITE_KINDS, "place"))
    ]
    own = next(filter(None, words[: len(group)]), "")
    word = next(filter(None, [own] if stage_of(own) is not None else [*staged[:1], *words]), "site")
    singular = word.removesuffix("s") if not word.endswith("ies") else word[:-3] + "y"
    same = label(singular).notions == label(word).notions and not label(word).only("returns")
    return Entry(value=singular if same and not {"de", "di"} & set(word.split()) else word)


def _kinds_in_names(column: SourceColumn) -> dict[str, str]:
    """One list may hold "Depot Leeds" and "Recycler Hull"."""
    kinds = {}
    for name in column.names.values():
        if not (kind := label(name).first(LEVEL_KINDS)):
            return {}
        kinds[name] = label(name).word_for(kind)
    stages = {stage_of(kind) for kind in kinds.values()}
    return kinds if len(stages) > 1 else {}


def levels_of(draft: Draft) -> dict[str, set[str]]:
    """The keys of the sites at each level, from the first level of the chain to the last."""
    levels: dict[str, str] = {}
    for feed in draft.feeding("Sites", field="site"):
        for site, level in draft.combinations(feed, "site", "level") if not feed.fill_only else ():
            if site and levels.get(site, "site") == "site":
                levels[site] = level or "site"
    order = sorted(
        set(levels.values()), key=lambda level: (rank_of(level) is None, rank_of(level) or 0, level)
    )
    return {level: {site for site, own in levels.items() if own == level} for level in order}


def lanes_between_levels(draft: Draft) -> set[tuple[str, str]]:
    """The levels that some lane joins, with `CUSTOMER` for the customers."""
    sites = {key: level for level, own in levels_of(draft).items() for key in (level, *own)}
    customers = dict.fromkeys([CUSTOMER, *draft.all_names("customer", "Demand", "Pickups")], CUSTOMER)
    starts = customers | sites
    return {
        (starts[start], ends[end])
        for feed in draft.feeding("Lanes", field="from")
        for ends in [starts if feed.to_sites else sites | customers]
        for start, end in draft.combinations(feed, "from", "to")
        if start in starts and end in ends and starts[start] != ends[end]
    }


def is_closed_loop(draft: Draft) -> bool:
    return bool(draft.feeding("Demand") and draft.feeding("Returns", "Pickups"))
