"""What customers receive and send back."""

from functools import partial

import numpy as np

from engine.core.arrays import Ints
from engine.models.network import infeasibility
from engine.models.network.formulation.builder import Builder, cells, only
from engine.models.network.formulation.shipping import Shipping


class Customers:
    """Columns by customer, product, period and scenario."""

    def __init__(self, builder: Builder, shipping: Shipping) -> None:
        self.builder, self.form, self.shipping = builder, builder.form, shipping
        self.figures = figures = builder.figures
        self.cell = cells(figures.demand.shape)
        self.short = builder.columns(
            "short", figures.demand * (figures.may_be_short | builder.may_fall_short)
        )
        self.uncollected = builder.columns("uncollected", figures.returnable * builder.may_fall_short)

    def demand_is_met(self) -> None:
        """arrived + short = demand"""
        figures, ships = self.figures, self.shipping.ships
        rows = only(figures.demand > 0)
        terms = self.shipping.term(np.append(rows, -1)[ships.delivers], ships.arrives), (rows, self.short, 1)
        wanted = figures.demand[rows >= 0]
        self.form.rows(len(wanted), *terms, lower=wanted, upper=wanted)
        if self.builder.elastic:
            rows = only((figures.demand > 0) & ~figures.may_be_short)
            dropped = self._last_resort("Demand.demand", np.where(rows >= 0, figures.demand_row, -1))
            self.form.rows(rows.max(initial=-1) + 1, (rows, self.short, 1), (rows, dropped, -1), upper=0)

    def returns_are_collected(self) -> None:
        """shipped = Σ rate·(demand - short) + pickups"""
        figures, ships = self.figures, self.shipping.ships
        customer, delivered, back, return_rows = figures.net.returns
        rows, due = only(figures.returnable > 0), figures.returnable[figures.returnable > 0]
        self.form.rows(
            len(due),
            self.shipping.term(np.append(rows, -1)[ships.collects]),
            (rows[customer, back], self.short[customer, delivered], figures.return_rate[:, None, None]),
            (rows, self.uncollected, 1),
            lower=due,
            upper=due,
        )
        if self.builder.elastic:
            eased = self._last_resort("Returns.rate", return_rows)[:, None, None]
            self.form.rows(
                len(due),
                (rows, self.uncollected, 1),
                (rows, self._last_resort("Pickups.quantity", figures.pickup_row), -1),
                (rows[customer, back], eased, -figures.demand[customer, delivered]),
                upper=0,
            )

    def service_reaches_its_floor(self) -> None:
        """Σ probability·short ≤ (1 - min_service)·expected demand"""
        builder, figures = self.builder, self.figures
        floor, demanded = builder.case.number("min_service"), figures.expected(figures.demand)
        if floor > 0 and builder.terms.keeps_rules and not builder.terms.replanning:
            less = builder.less("Settings.min_service", [0], lambda row: "The setting min_service")
            terms = (0, self.short, figures.probability), (0, less, -demanded)
            self.form.rows(1, *terms, upper=(1 - floor) * demanded)

    def charge(self) -> None:
        figures, shipping, ships = self.figures, self.shipping, self.shipping.ships
        customer, scenario = np.arange(len(self.cell))[:, None, None, None], np.arange(figures.shape[3])
        self.builder.charge(
            "Demand.shortage_cost", figures.demand_row, self.short, 1.0, scenario, ("customer", customer)
        )
        if figures.case["Demand"]["price"].any():
            rows, sold = np.append(figures.demand_row, -1)[ships.delivers], -shipping.size * ships.arrives
            owner = ships.end - figures.sites
            self.builder.charge(
                "Demand.price",
                rows,
                np.where(rows >= 0, shipping.column, -1),
                sold,
                ships.scenario,
                ("customer", owner),
                False,
            )

    def _last_resort(self, cell: str, rows: Ints) -> Ints:
        sheet = cell.split(".")[0]
        subject = partial(infeasibility.subject, self.figures.case, sheet)
        return self.builder.less(cell, rows, subject, partial(infeasibility.why, self.figures, sheet))
