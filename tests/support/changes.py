"""Ways of rewriting a case that must leave its answer as it is."""

import random

from engine.case.schema import Key, Word
from engine.models.registry import BOOKS
from tests.support.sheets import corners, distinct

# By model: the columns that count goods, and those that are per unit of goods.
GOODS = {
    "supplier-selection": ("min_order demand capacity from_quantity", "price transport_cost"),
    "perishable": (
        "units_per_worker initial_stock demand capacity from_quantity",
        "unit_cost holding_cost lost_sale_cost backorder_cost disposal_emission price cost",
    ),
    "recycling-network": ("demand capacity", "unit_cost unit_impact cost impact"),
    "repair-network": (
        "demand capacity Distribution.volume "
        "factory_machine_hours repair_machine_hours recycling_machine_hours",
        "production_cost defect_penalty price unit_cost cost co2",
    ),
    "scenario-network": ("demand capacity limit", "unit_cost impact rework_impact"),
}


def edited(sheets, change):
    """A copy in which every filled cell is `change(sheet, column, value)`."""

    def copied(sheet, row):
        return {
            column: None if value is None else change(sheet, column, value) for column, value in row.items()
        }

    return {
        sheet: copied(sheet, rows) if sheet == "Settings" else [copied(sheet, row) for row in rows]
        for sheet, rows in sheets.items()
    }


def multiplied(sheets, columns, factor):
    """`columns` are named as `price` or as `Buyers.price`."""

    def change(sheet, column, value):
        if column not in columns and f"{sheet}.{column}" not in columns:
            return value
        return tuple(corner * factor for corner in value) if isinstance(value, tuple) else value * factor

    return edited(sheets, change)


def _declared(sheets):
    return BOOKS[sheets["Settings"]["model"]].by_name


def in_other_money(sheets, factor):
    money = [
        f"{sheet.name}.{name}"
        for sheet in _declared(sheets).values()
        for name, number in sheet.numbers.items()
        if "{currency}" in number.unit
    ]
    return multiplied(sheets, money, factor)


def in_other_units(sheets, factor):
    """Quantities times `factor`, and figures per unit divided by it."""
    model = sheets["Settings"]["model"]
    if model == "supplier-selection":
        listed = [
            row | {"min_order": 1} if row.get("min_order") is None else row for row in sheets["Suppliers"]
        ]
        sheets = sheets | {"Suppliers": listed}
        if sheets["Settings"].get("score_per") == "unit":
            scores = "pollution_rate employment_rate max_pollution_rate min_employment_rate"
            sheets = multiplied(sheets, scores.split(), 1 / factor)
    counts, rates = map(str.split, GOODS[model])
    return multiplied(multiplied(sheets, counts, factor), rates, 1 / factor)


def shuffled(sheets, seed):
    """Rows in another order, but for the order of time."""
    dice = random.Random(seed)
    mixed = {
        name: rows if name == "Settings" else dice.sample(rows, len(rows)) for name, rows in sheets.items()
    }
    if sheets["Settings"]["model"] in ("perishable", "repair-network"):
        periods = distinct(sheets["Demand"], "period")
        mixed["Demand"].sort(key=lambda row: periods.index(row["period"]))
    return mixed


def renamed(sheets, seed):
    """New names, in another alphabetical order. Materials keep theirs, since α groups are named for them."""
    dice, declared, names = random.Random(seed), _declared(sheets), {"Factory": "Factory"}

    def change(sheet, column, value):
        about = declared[sheet].columns.get(column)
        if column == "material" or not (isinstance(about, Key) or (isinstance(about, Word) and about.refers)):
            return value
        return names.setdefault(value, f"{dice.choice(['Öl', 'z', 'انبار', 'A&B'])} {dice.random():.9f}")

    return edited(sheets, change)


def likely_values(sheets, copies):
    """Every figure that may be an estimate as its likely value, written once or as a triangle of no width."""
    declared = _declared(sheets)

    def change(sheet, column, value):
        if not getattr(declared[sheet].columns.get(column), "fuzzy", False):
            return value
        return (corners(value)[1],) * copies if copies > 1 else corners(value)[1]

    return edited(sheets, change)
