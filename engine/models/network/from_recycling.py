"""A recycling-network case rewritten as a network, so that it can be extended."""

from collections.abc import Iterable, Iterator

from engine.case.case import Case
from engine.case.rows import column_cells
from engine.core.errors import InvalidInput
from engine.models.network.sheets import BOOK
from engine.workbook.reader import case_from_rows

SOURCE = "recycling-network"
Row = dict[str, object]

_RECIPE = "Take apart"


def can_convert(case: Case) -> bool:
    return case.model == SOURCE


def as_network(case: Case) -> Case:
    """It has the same payoff table: returns become pickups, and a recipe takes them apart."""
    if not can_convert(case):
        raise InvalidInput(f"Only a {SOURCE} case can be turned into a network, and this is {case.model}.")
    # Jobs less accidents is a difference of estimates, whose worst corner meets the other's best.
    for sheet in ("Plants", "Collection"):
        case = case.with_numbers(sheet, "jobs", case[sheet]["jobs"] - case[sheet]["accidents"][:, ::-1])
    customers = case["Customers"]
    case = case.with_numbers("Customers", "return_rate", customers["demand"] * customers["return_rate"])
    settings = {name: column_cells(case.settings, name)[0] for name in case.book.settings.columns}
    settings |= {"model": BOOK.model, "rule": case.word("rule") or "necessity"}
    sheets = {name: _table(rows) for name, rows in _sheets(case).items() if rows}
    return case_from_rows(BOOK, {"Settings": [["setting", "value"], *map(list, settings.items())], **sheets})


def _sheets(case: Case) -> dict[str, list[Row]]:
    plants, centres, recyclers, customers, materials = (
        list(_rows(case, sheet)) for sheet in ("Plants", "Collection", "Recyclers", "Customers", "Materials")
    )
    names = [key[0] for sheet in case.book.sheets if sheet.keys for key in case[sheet.name].keys]
    plant, centre, recycler, customer, new, used = (
        _unused(word, names) for word in ("plant", "collection centre", "recycler", "customer", "New", "Used")
    )
    where = {row.pop("site"): row for row in _rows(case, "Locations")}

    def site(name: object, level: str, **figures: object) -> Row:
        return {"site": name, "level": level, **figures, **where.get(name, {})}

    def opening(row: Row) -> Row:
        return {"fixed_cost": row["fixed_cost"], "fixed_social": row["jobs"], "status": row["status"]}

    def handling(row: Row) -> Row:
        return {name: row[name] for name in ("capacity", "unit_cost", "unit_impact")}

    carried = {row["customer"]: new for row in customers} | {row["centre"]: used for row in centres}
    carried |= {row["recycler"]: str(row["material"]) for row in recyclers}
    collects = bool(centres and materials)
    return {
        "Sites": [
            *(site(row["plant"], plant, **opening(row), **handling(row)) for row in plants),
            *(site(row["centre"], centre, **opening(row)) for row in centres),
            *(site(row["recycler"], recycler, status="open") for row in recyclers),
        ],
        "Customers": [
            {"customer": row["customer"], "level": customer, **where.get(row["customer"], {})}
            for row in customers
        ],
        "Products": [{"product": name} for name in dict.fromkeys([new, used, *carried.values()])],
        "Demand": [
            {"customer": row["customer"], "product": new, "demand": row["demand"]} for row in customers
        ],
        "Pickups": [
            {"customer": row["customer"], "product": used, "quantity": row["return_rate"]}
            for row in customers
            if row["return_rate"]
        ],
        "Supply": [{"site": plant, "product": new}],
        "Recipes": [
            *([{"recipe": _RECIPE, "product": used, "uses": 1}] if collects else []),
            *(
                {"recipe": _RECIPE, "product": m["material"], "makes": m["share"]}
                for m in materials
                if collects
            ),
        ],
        "Production": [{"site": c["centre"], "recipe": _RECIPE, **handling(c)} for c in centres if collects],
        "Outlets": [
            {"site": row["recycler"], "product": row["material"], **handling(row)} for row in recyclers
        ],
        "Lanes": [{**row, "product": carried[row["to"]]} for row in _rows(case, "Lanes")],
        "Goals": [
            {"goal": "impact", "sense": "min", "unit": "points"},
            {"goal": "social", "sense": "max", "unit": "points"},
        ],
    }


def _rows(case: Case, sheet: str) -> Iterator[Row]:
    table = case[sheet]
    for cells in zip(*(column_cells(table, name) for name in table.sheet.columns), strict=True):
        yield dict(zip(table.sheet.columns, cells, strict=True))


def _table(rows: list[Row]) -> list[list[object]]:
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    return [[*headings], *([row.get(heading) for heading in headings] for row in rows)]


def _unused(word: str, names: Iterable[str]) -> str:
    taken = {name.casefold() for name in names}
    while word.casefold() in taken:
        word += "s"
    return word
