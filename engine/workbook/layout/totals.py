"""Finds the rows that only add up others, which would otherwise count twice."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from functools import lru_cache

import numpy as np

from engine.case.schema import Sheet
from engine.core.arrays import Floats
from engine.workbook.files.grid import BLANK, TableCells, likely
from engine.workbook.problems import ProblemList
from engine.workbook.values.cells import Unreadable, readings
from engine.workbook.values.spelling import as_text, label_key, name_key, quoted
from engine.workbook.values.words import filled_down

_WORD = (
    "(?:sub-? ?|grand )?(?:totals?|totale|totales|totaux|totaal|totalt)|sous-total|sum|sums|summe|"
    "zwischensumme|gesamt|gesamtsumme|insgesamt|(?:gesamt|teil)?ergebnis|somme|suma|soma|somma|summa|"
    "toplam|razem|ogółem|celkem|összesen|yhteensä|итого|итог|всего|сумма|"
    "جمع|مجموع|المجموع|الإجمالی|الاجمالی|合计|合計|总计|總計|小计|합계"
)
_ALONE = re.compile(
    rf"(?:genel |общий )?(?:{_WORD}|جمع ?کل|کل)(?: (?:général|general|geral|کل))?\W*(?:[(\[].*)?"
)
_WITHIN = re.compile(rf"(?<!\w)(?:{_WORD})(?![^\W\d])")
# A sum under an ordinary name matters in these columns, and elsewhere is mostly chance.
_AMOUNTS = ("demand", "quantity")


def is_total(cell: object) -> bool:
    """Whether a cell says "total" and nothing else, in a common language."""
    return isinstance(cell, str) and bool(_ALONE.fullmatch(name_key(cell)))


def mentions_total(cell: object) -> bool:
    """Whether a cell reads like "Total 2027" or "North total"."""
    return isinstance(cell, str) and bool(_WITHIN.search(cell.casefold()) or cell.strip() == "کل")


def figure_of(cell: object) -> float:
    """A cell's likely figure, near enough to recognise a sum by; NaN where it has none."""
    if isinstance(cell, str):
        return _figure_of_text(cell)
    if isinstance(cell, tuple):
        return figure_of(cell[len(cell) // 2]) if cell else math.nan
    return float(cell) if isinstance(cell, float | int) else math.nan


@lru_cache(maxsize=4096)
def _figure_of_text(text: str, style: str = "point") -> float:
    try:
        found = readings(text) if text else {}
    except Unreadable:
        return math.nan
    points = next((read for name, read in found.items() if name == style), None) or next(
        iter(found.values()), ()
    )
    return figure_of(points)


def without_totals(
    sheet: Sheet, block: TableCells, names: Collection[str], problems: ProblemList
) -> TableCells:
    """Drop each label that says total and is one, in any key. `names` are such labels known to be names."""
    for key in (key.name for key in sheet.keys if key.name in block.columns):
        cells = block.columns[key][0]
        labels = set(cells.values)
        totals = [label for label in labels if mentions_total(label)]
        if not totals or len(totals) == len(labels):
            continue
        rows = _Rows(sheet, block, key)
        dropped: list[int] = []
        for label in sorted(totals, key=cells.values.index):
            own = rows.called(label)
            # Equal to one neighbour, Total Energies is more likely a customer than a subtotal.
            fewest = 1 if key == "period" or is_total(label) or len(own) > 1 else 2
            is_sum = rows.are_sums(own, fewest)
            if key == "period" or (is_sum and label_key(as_text(label)) not in names):
                dropped += own
                problems.warn(cells.place(own[0]), _skipped(label, key, is_sum))
        if dropped:
            kept = np.delete(np.arange(block.size), dropped)
            columns = {
                name: tuple(part.take(kept) for part in parts) for name, parts in block.columns.items()
            }
            block = TableCells(block.name, len(kept), columns)
    return block


def _skipped(label: object, key: str, is_sum: bool) -> str:
    if is_sum:
        return f"{quoted(label)} adds up the others, so it was skipped. If it is a {key}, rename it."
    return (
        f"{quoted(label)} was taken for a total and skipped, though it is not the sum of the other periods. "
        "If it is a period, rename it."
    )


def names_like_totals(sheet: Sheet, block: TableCells) -> set[str]:
    """The labels that say total and were kept: a customer may be called Total."""
    keys = (key.name for key in sheet.keys if key.name in block.columns and key.name != "period")
    labels = {label for key in keys for label in block.columns[key][0].values}
    return {label_key(as_text(label)) for label in labels if mentions_total(label)}


def warn_of_sums(sheet: Sheet, block: TableCells, problems: ProblemList) -> None:
    """Point out a Total that was kept, and an entry such as Q1 or FY2027 that equals a sum of others."""
    for key in (key.name for key in sheet.keys if key.defines and key.name in block.columns):
        cells = block.columns[key][0]
        for label in sorted(filter(mentions_total, set(cells.values)), key=cells.values.index):
            message = f"{quoted(label)} was read as a {key}. If it only adds up others, delete it."
            problems.warn(cells.place(cells.values.index(label)), message)
    counted = (*_AMOUNTS, "capacity") if len(sheet.keys) == 1 else _AMOUNTS
    amount = next((name for name in counted if name in block.columns), None)
    for key in (key.name for key in sheet.keys if amount and key.name in block.columns):
        cells = block.columns[key][0]
        if len(set(cells.values)) < 3:
            continue
        rows = _Rows(sheet, block, key, amount)
        for row in rows.suspects():
            message = (
                f"{quoted(rows.labels[row])} was read as a {key}, but its {amount} equals the sum of others. "
                "If it is a total, delete it or call it Total: otherwise it counts twice."
            )
            problems.warn(cells.place(row), message)


def _shape(label: object) -> str:
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", as_text(label)))


class _Rows:
    """A table seen along one key: rows that agree on every other key make a group that may have a total."""

    def __init__(self, sheet: Sheet, block: TableCells, key: str, amount: str | None = None) -> None:
        keys = [one for one in sheet.keys if one.name in block.columns]
        self._typed = {one.name: block.columns[one.name][0].values for one in keys}
        self._others = {
            one.name: self._typed[one.name] if one.optional else filled_down(self._typed[one.name])
            for one in keys
        }
        self._key, self.labels = key, self._others.pop(key)
        numbers = [amount] if amount else [name for name in sheet.numbers if name in block.columns]
        self._figures = [run for name in numbers for run in _runs(likely(block.columns[name]).values)]
        self._groups: dict[tuple[str, ...], dict[tuple[object, ...], list[int]]] = {}
        self._by_label: dict[object, list[int]] = defaultdict(list)
        for row, label in enumerate(self.labels):
            self._by_label[label].append(row)
        self._totals = {label for label in self._by_label if mentions_total(label)}

    def called(self, label: object) -> list[int]:
        return self._by_label[label]

    def are_sums(self, rows: Sequence[int], fewest: int = 1) -> bool:
        """Whether, in some column, each of these rows is the sum of at least `fewest` others."""
        return any(
            np.nansum(np.abs(figures[rows])) > 0
            and all(self._is_sum(row, figures, fewest) for row in rows if not math.isnan(figures[row]))
            for figures in self._figures
        )

    def suspects(self) -> list[int]:
        """The first row of each label that is a sum on more evidence than 10, 20, 30 gives."""
        shapes = {label: _shape(label) for label in self._by_label if label not in self._totals}
        usual = Counter(shapes.values()).most_common(1)[0][0] if shapes else ""
        odd = [label for label, shape in shapes.items() if shape != usual] if self._key == "period" else []
        found = [self.called(label)[0] for label in odd[:100] if self.are_sums(self.called(label), 2)]
        figures, halves = np.nan_to_num(self._figures[0]), Counter[object]()
        for group in self._grouped(tuple(self._others)).values():
            if len(group) > 2:
                own = figures[group]
                if own.max() > 0 and math.isclose(2 * own.max(), own.sum(), rel_tol=1e-9):
                    halves[self.labels[group[int(own.argmax())]]] += 1
        for label, count in halves.items():
            rows = self.called(label)
            if count == len(rows) and (count > 1 or len(shapes) > 3 or shapes.get(label) != usual):
                found.append(rows[0])
        return sorted(set(found))

    def _grouped(self, keys: tuple[str, ...]) -> dict[tuple[object, ...], list[int]]:
        if keys not in self._groups:
            groups = self._groups[keys] = defaultdict(list)
            columns = (self._others[key] for key in keys)
            for row, (_, *names) in enumerate(zip(self.labels, *columns, strict=True)):
                groups[tuple(names)].append(row)
        return self._groups[keys]

    def _is_sum(self, row: int, figures: Floats, fewest: int) -> bool:
        # A key that a total leaves blank may repeat the name above, or stand for every name.
        named = tuple(key for key in self._others if self._typed[key][row] not in (BLANK, "-"))
        for keys in dict.fromkeys([tuple(self._others), named]):
            group = self._grouped(keys)[tuple(self._others[key][row] for key in keys)]
            parts = np.array([one for one in group if self.labels[one] not in self._totals], dtype=np.int64)
            before, after = (
                np.nan_to_num(figures[side]) for side in (parts[parts < row], parts[parts > row])
            )
            # A subtotal covers the run of rows next to it.
            sums = [*np.cumsum(before[::-1])[fewest - 1 :], *np.cumsum(after)[fewest - 1 :]]
            if len(before) + len(after) >= fewest:
                sums.append(before.sum() + after.sum())
            # Totals are often typed, or saved, rounded.
            if np.isclose(sums, figures[row], rtol=1e-3, atol=0).any():
                return True
        return False


def _runs(cells: Sequence[object]) -> list[Floats]:
    """A column's figures under each decimal mark, since that has not been settled yet."""
    runs = [np.array(list(map(figure_of, cells)))]
    if any(isinstance(cell, str) and cell for cell in cells):
        read = (
            _figure_of_text(cell, "comma") if isinstance(cell, str) else figure_of(cell) for cell in cells
        )
        runs.append(np.array(list(read)))
    return runs
