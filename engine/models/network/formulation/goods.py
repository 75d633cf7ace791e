"""What sites buy, make, keep and let out, and the balance of each product at each site."""

import numpy as np

from engine.core.arrays import Flags, Floats, Ints
from engine.models.network.formulation.builder import Builder, cells, only
from engine.models.network.formulation.shipping import Shipping


class Goods:
    """Columns by site, product (or recipe), period and scenario."""

    def __init__(self, builder: Builder, opened: Ints) -> None:
        self.builder, self.form, self.figures = builder, builder.form, builder.figures
        self.net, bounds = builder.net, builder.bounds
        self.open, self.cell = opened[:, None, None, None], cells(self.figures.shape)
        self.site, self.scenario = (
            np.arange(len(opened))[:, None, None, None],
            np.arange(self.figures.shape[3]),
        )
        self.bought, self.runs, self.let_out, self.stock = blocks = [
            builder.columns(name, getattr(bounds, name)) for name in ("bought", "runs", "let_out", "stock")
        ]
        # With these and its shipments at 0, a closed site's balance lets it buy nothing either.
        for columns in blocks[1:]:
            builder.needs_switch(columns, self.open)
        self.ordered, self.set_up = np.full(self.bought.shape, -1), np.full(self.runs.shape, -1)
        self.tiers: dict[tuple[int, int], Ints] = {}

    def goods_balance(self, shipping: Shipping) -> None:
        """kept + arrived + bought + made = shipped + used + let out + stock"""
        figures, ships, cell = self.figures, shipping.ships, self.cell
        site, recipe, period, scenario = at = np.nonzero(self.runs >= 0)
        run, product = np.nonzero(figures.yields[recipe])
        initial = np.broadcast_to(figures.initial[:, :, None], cell[:, :, 0].shape)
        self.form.rows(
            cell.size,
            (cell[:, :, 0], self.open[:, :, 0], initial),
            (
                cell[:, :, 0],
                self.builder.below("Stock.initial", self.net.stock_row[:, :, None], initial),
                -1,
            ),
            (cell[:, :, 1:], self.stock[:, :, :-1], figures.kept[:, None, None]),
            shipping.term(ships.reaches, ships.arrives),
            (cell, self.bought, 1),
            (
                cell[site[run], product, period[run], scenario[run]],
                self.runs[at][run],
                figures.yields[recipe[run], product],
            ),
            shipping.term(ships.leaves, -1.0),
            (cell, self.let_out, -1),
            (cell, self.stock, -1),
            lower=0,
            upper=0,
        )

    def stock_fits_the_storage(self) -> None:
        """Σ volume·stock ≤ storage"""
        volume, site = self.figures.volume[:, None, None], self.site[:, 0]
        most = (self.builder.bounds.stock * volume).sum(axis=1)
        storage = np.broadcast_to(self.figures.storage[site], most.shape)
        rows, more = only(most > storage), self.builder.more("Sites.storage", site, most)
        terms = (rows[:, None], self.stock, volume), (rows, more, -1)
        self.form.rows(rows.max() + 1, *terms, upper=storage[rows >= 0])

    def open_sites_keep_safety_stock(self) -> None:
        """stock ≥ safety·open"""
        safety = np.broadcast_to(self.figures.safety[:, :, None, None], self.cell.shape)
        if safety.any():
            rows = only(safety > 0)
            less = self.builder.below("Stock.safety", self.net.stock_row[:, :, None, None], safety)
            terms = (rows, self.stock, 1), (rows, self.open, -safety), (rows, less, 1)
            self.form.rows(rows.max() + 1, *terms, lower=0)

    def supply_production_and_outlets_keep_within_capacity(self) -> None:
        """In an ordinary solve the columns' own bounds see to this."""
        net, figures = self.net, self.figures
        for sheet, table_rows, columns, capacity in (
            ("Supply", net.supply_row, self.bought, figures.supply),
            ("Production", net.production_row, self.runs, figures.runs),
            ("Outlets", net.outlet_row, self.let_out, figures.outlet),
        ):
            most = self.builder.upper(columns)
            rows, limit = only(most > capacity[..., None]), np.broadcast_to(capacity[..., None], most.shape)
            more = self.builder.more(f"{sheet}.capacity", table_rows[..., None], most)
            self.form.rows(
                rows.max(initial=-1) + 1, (rows, columns, 1), (rows, more, -1), upper=limit[rows >= 0]
            )

    def orders_are_nothing_or_at_least_the_minimum(self) -> None:
        """min_order·ordered ≤ bought ≤ most·ordered"""
        supply, least = self.net.supply_row[..., None], self.figures.min_order[..., None]
        counted = (least > 0) | self.figures.is_charged("Supply", "order_cost", supply)
        self.ordered = self._switched("ordered", self.bought, counted)
        rows = only((self.bought >= 0) & (least > 0))
        terms = (rows, self.ordered, -least), (rows, self.builder.less("Supply.min_order", supply), 1)
        self.form.rows(rows.max() + 1, (rows, self.bought, 1), *terms, lower=0)

    def runs_need_a_set_up(self) -> None:
        """runs ≤ most·set_up"""
        counted = self.figures.is_charged("Production", "setup_cost", self.net.production_row[..., None])
        self.set_up = self._switched("set_up", self.runs, counted)

    def orders_fall_in_one_tier(self) -> None:
        """bought = Σ tier, with start·in_tier ≤ tier ≤ end·in_tier and Σ in_tier ≤ 1"""
        builder, table = self.builder, self.builder.case["Discounts"]
        for key, rows in self.net.tariffs.items():
            bought, starts = (
                self.bought[key],
                np.append(0.0, table.crisp("from_quantity")[rows])[:, None, None],
            )
            most = builder.upper(bought)
            reached = (most > 0) & (most >= starts * (1 - 1e-12))
            ends = (
                np.minimum(np.append(starts[1:], np.inf)[:, None, None], np.maximum(most, starts)) * reached
            )
            self.tiers[key] = tiers = builder.columns(f"tiers_{key}", ends)
            inside = builder.columns(f"in_tier_{key}", ends > 0, whole=True)
            each, order = cells(tiers.shape), cells(bought.shape)
            self.form.rows(each.size, (each, tiers, 1), (each, inside, -starts), lower=0)
            self.form.rows(each.size, (each, tiers, 1), (each, inside, -ends), upper=0)
            self.form.rows(order.size, (order, inside, 1), upper=1)
            self.form.rows(order.size, (order, tiers, 1), (order, bought, -1), lower=0, upper=0)
            off = -np.append(0.0, table.crisp("discount")[rows])[:, None, None]
            supply = self.net.supply_row[key][:, None]
            builder.charge(
                "Supply.unit_cost", supply, tiers, off, self.scenario, ("goods", self.cell[key]), False
            )

    def charge(self) -> None:
        net, volume = self.net, self.figures.volume[:, None, None]
        charges: tuple[tuple[str, Ints, Ints, Floats | float], ...] = (
            ("Supply.unit_cost", net.supply_row[..., None], self.bought, 1.0),
            ("Supply.order_cost", net.supply_row[..., None], self.ordered, 1.0),
            ("Outlets.unit_cost", net.outlet_row[..., None], self.let_out, 1.0),
            ("Sites.unit_cost", self.site, self.let_out, volume),
        )
        for cost, rows, columns, amounts in charges:
            self.builder.charge(cost, rows, columns, amounts, self.scenario, ("goods", self.cell))
        # Holding is for the sake of whoever takes the goods later.
        later = np.concatenate([self.cell[:, :, 1:], self.cell[:, :, -1:]], axis=2)
        self.builder.charge(
            "Sites.holding_cost", self.site, self.stock, volume, self.scenario, ("goods", later)
        )
        for cost, columns in (("Production.unit_cost", self.runs), ("Production.setup_cost", self.set_up)):
            rows = net.production_row[..., None]
            self.builder.charge(cost, rows, columns, 1.0, self.scenario, ("run", cells(columns.shape)))

    def _switched(self, name: str, columns: Ints, counted: Flags) -> Ints:
        switches = self.builder.columns(name, (columns >= 0) & counted, whole=True)
        rows = only(switches >= 0)
        terms = (rows, columns, 1), (rows, switches, -self.builder.upper(columns))
        self.form.rows(rows.max(initial=-1) + 1, *terms, upper=0)
        return switches
