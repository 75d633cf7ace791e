"""What each column of names is: a site, a customer, an end of a lane, a product, a period and so on."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from engine.importing.finding.dates import is_period_name
from engine.importing.finding.labels import SITE_KINDS, SPANS, STAGES, label
from engine.importing.finding.tables import ACROSS, DOWN, SourceColumn, SourceTable, determines, shared
from engine.workbook.values.spelling import as_text

PLACES = ("from", "to", "site", "customer", "place")
AREAS = ("town", "region", "country")
KEYS = ("product", "period", "scenario", "mode", "size")
SITE_FIGURES = ("capacity", "fixed_cost", "closing_cost", "holding_cost", "order_cost", "storage", "stock")
WANTED = ("demand", "returns")
LEVEL_KINDS = (*STAGES, *SITE_KINDS[:-1])
LANE_FIGURES = ("transport_cost", "cost_per_km", "distance")

_ENOUGH_SHARED = 0.5


@dataclass(eq=False)
class Shape:
    """A table's columns by role. `places` has a list for each place of a row: its code and its name, say."""

    table: SourceTable
    roles: dict[SourceColumn, str]
    figures: list[SourceColumn]
    places: list[list[SourceColumn]] = field(default_factory=list)

    def having(self, *roles: str) -> list[SourceColumn]:
        return [column for role in roles for column, own in self.roles.items() if own == role]

    def gives(self, *figures: str) -> bool:
        return any(column.label.figure in figures for column in self.figures)


def shapes_of(tables: Iterable[SourceTable]) -> list[Shape]:
    shapes = [_by_headings(table) for table in tables]
    for shape in shapes:
        _by_shared_names(shape, shapes, KEYS)
    for shape in shapes:
        _choose_subject(shape)
    for shape in shapes:
        _by_shared_names(shape, shapes, PLACES)
    for shape in shapes:
        _group_places(shape, shapes)
    return shapes


def _by_headings(table: SourceTable) -> Shape:
    shape = Shape(table, {}, [])
    for place, column in enumerate(table.columns.values()):
        role = _role(column) if column.holds != "nothing" else "aside"
        said = column.label
        numbered = role in (*PLACES, *KEYS, "status") and said.figure in ("", "aside") and not said.unknown
        first = place == 0 and said.only("id", "name") and column.is_unique
        if column.holds != "figures" or numbered or first or column.heading in (DOWN, ACROSS):
            shape.roles[column] = role
        else:
            shape.figures.append(column)
    return shape


def _role(column: SourceColumn) -> str:
    said = column.label
    if column.holds == "dates":
        return "aside" if said.has("aside") else "date"
    if found := said.first(("currency", "uom", "status", "scenario", "mode")):
        return found
    if said.only("unit"):
        return "uom"
    if said.has("aside", "order") and not said.has("product", *SITE_KINDS, "customer"):
        return "aside"
    if said.has("aside"):
        return "text"
    if said.has("type"):
        return "mode" if said.has("transport", "truck") else "aside" if said.has("product") else "type"
    if said.has("from") != said.has("to") and not said.has("region", "country", "period", *SPANS):
        return said.first(("from", "to"))
    if found := said.first((*AREAS, "product", "size")):
        return said.first(("from", "to")) or found
    if found := said.first(("customer", *SITE_KINDS, "place")):
        return "site" if found in SITE_KINDS else found
    if said.has("period") or said.only(*SPANS, "id", "name"):
        return "period" if said.has("period", *SPANS) else _by_content(column)
    return _by_content(column)


def _by_content(column: SourceColumn) -> str:
    """Names such as Jan, Plant A and Shop 3 say what they are."""
    sample = list(dict.fromkeys(map(as_text, column.sample)))[:40]
    if 4 * sum(map(is_period_name, sample)) >= 3 * len(sample) > 0:
        return "period"
    kinds = Counter(label(name).first(("product", "scenario", "customer", *SITE_KINDS)) for name in sample)
    sites = sum(kinds[kind] for kind in SITE_KINDS)
    votes = {"site": sites} | {kind: kinds[kind] for kind in ("customer", "product", "scenario")}
    return next((role for role, count in votes.items() if count >= 0.9 * len(sample) > 0), "")


def _is_counting(column: SourceColumn) -> bool:
    """Any two columns that count 1, 2, 3 share names, and that says nothing."""
    return all(name.isdigit() and len(name) < 4 for name in list(column.names)[:40])


def _by_shared_names(shape: Shape, shapes: Iterable[Shape], roles: Collection[str]) -> None:
    others = [
        (column, role) for s in shapes if s is not shape for column, role in s.roles.items() if role in roles
    ]
    for column in shape.having("", "text", *(AREAS if roles is PLACES else ())):
        if not _is_counting(column):
            score, role = max(((shared(column, other), role) for other, role in others), default=(0.0, ""))
            area = (
                shape.roles[column] in AREAS
                and shape.having(*PLACES)
                and not shape.gives(*LANE_FIGURES, "cost")
            )
            if score >= _ENOUGH_SHARED and not area:
                shape.roles[column] = "place" if roles is PLACES else role


def _choose_subject(shape: Shape) -> None:
    """Where no heading says what the rows are about, the title or the most telling column does."""
    table = shape.table
    plain = [c for c in shape.having("") if c.heading in (DOWN, ACROSS)]
    if table.layout == "matrix":
        for column in plain:
            shape.roles[column] = "period" if _counts_periods(column, shape) else "place"
        return
    if shape.having(*PLACES):
        return
    named = shape.having("", *AREAS)
    subject = table.title_says("product", "scenario", "mode", "period")
    if subject and not shape.having(subject) and shape.having("") and not shape.gives(*SITE_FIGURES, *WANTED):
        shape.roles[shape.having("")[0]] = subject
        return
    # A product's name beside its code is no place.
    named = [c for c in named if not any(_is_alias(c, key) for key in shape.having(*KEYS)) or len(table) == 1]
    most = max((len(column.names) for column in named), default=0)
    for column in [column for column in named if len(column.names) >= 0.5 * most][:1]:
        shape.roles[column] = "place"


def _counts_periods(column: SourceColumn, shape: Shape) -> bool:
    return column.heading == ACROSS and _is_counting(column) and shape.gives(*WANTED, "capacity", "quantity")


def _group_places(shape: Shape, shapes: Iterable[Shape]) -> None:
    lanes = shape.gives(*LANE_FIGURES) or (
        shape.gives("cost", "unit_cost") and not shape.gives(*SITE_FIGURES)
    )
    columns = [column for column, role in shape.roles.items() if role in PLACES]
    if lanes and len(columns) < 2 and not any(column.is_unique for column in columns):
        columns += [column for column in shape.having("", "town") if not column.is_unique][: 2 - len(columns)]
    for column in columns:
        group = next((group for group in shape.places if _same_place(shape, group[0], column)), None)
        if group is None:
            shape.places.append([column])
        else:
            group.append(column)
    for column in shape.having("", "town"):
        if len(shape.places) == 1 and column not in columns and _is_alias(shape.places[0][0], column):
            shape.places[0].append(column)
    for group in shape.places:
        group.sort(key=lambda column: (-_use_elsewhere(column, shape, shapes), column.label.has("town")))
    shape.places.sort(key=lambda group: not any(shape.roles[column] in PLACES[:-1] for column in group))


def _use_elsewhere(column: SourceColumn, shape: Shape, shapes: Iterable[Shape]) -> float:
    """How much the other tables go by these names. That depots stand in customers' towns is no such use."""
    use = 0.0
    for other in shapes:
        places = other.having(*PLACES)
        paired = other.table.layout == "matrix" or other.gives(*LANE_FIGURES) or other.having("from", "to")
        opposite = any(
            one.gives(*SITE_FIGURES) and two.gives(*WANTED) for one, two in ((shape, other), (other, shape))
        )
        if other is not shape and (paired or not (opposite and column.label.has("town", "place"))):
            use += sum(round(shared(column, theirs), 1) for theirs in places)
    return use


def _is_alias(one: SourceColumn, other: SourceColumn) -> bool:
    return determines(one, other) and determines(other, one)


def _same_place(shape: Shape, one: SourceColumn, other: SourceColumn) -> bool:
    roles = {shape.roles[one], shape.roles[other]}
    if shape.table.layout == "matrix" and ACROSS in (one.heading, other.heading):
        return False
    if len(roles - {"place"}) > 1 or level_word(one) not in ("", level_word(other) or level_word(one)):
        return False
    return _is_alias(one, other) or (roles <= {"from"} or roles <= {"to"})


def level_word(column: SourceColumn) -> str:
    """The planner's word for these sites, from their heading or from names such as Plant A."""
    if kind := column.label.first(LEVEL_KINDS):
        return column.label.word_for(kind)
    said = [label(as_text(name)) for name in list(column.names.values())[:40]]
    words = {one.word_for(kind) if (kind := one.first(LEVEL_KINDS)) else "" for one in said}
    return words.pop() if len(words) == 1 else ""
