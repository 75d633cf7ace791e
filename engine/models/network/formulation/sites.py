"""Which sites are open, in which sizes, and how much they handle."""

import numpy as np

from engine.core.arrays import Ints
from engine.core.indexing import summed
from engine.models.network.formulation.builder import Builder, cells, only
from engine.models.network.formulation.shipping import Shipping
from engine.solver.linear import Term, entries


class Sites:
    def __init__(self, builder: Builder) -> None:
        self.builder, self.form, self.figures = builder, builder.form, builder.figures
        self.net, table, terms = builder.net, builder.case["Sites"], builder.terms
        self.every = np.arange(len(table))
        lower, upper = table.having("status", "open"), ~table.having("status", "closed")
        if terms.open is not None:
            lower = upper = terms.open
        elif builder.elastic:
            lower, upper = np.zeros_like(lower), np.ones_like(upper)
        self.open = builder.design("open", lower, upper)
        for site in (
            np.flatnonzero(~table.having("status", "candidate"))
            if builder.elastic and terms.open is None
            else ()
        ):
            switch = self.form.variable(self.open[site])
            self.form.limits.respect_status(table, int(site), switch, self.net.places.names[site])
        fixed = terms.sizes
        self.taken = builder.design(
            "taken", 0 if fixed is None else fixed, upper[self.net.size_site] if fixed is None else fixed
        )
        self.parts = np.full((len(self.taken), *self.figures.shape[2:]), -1)

    def charge(self) -> None:
        builder, net, every = self.builder, self.net, self.every
        builder.charge("Sites.fixed_cost", every, self.open, 1.0, -1, ("site", every))
        builder.charge("Sizes.fixed_cost", net.size_row, self.taken, 1.0, -1, ("site", net.size_site))
        # A column of its own, since a huge closing cost less itself would leave no digits for the rest.
        counts = self.figures.is_charged("Sites", "closing_cost", every)
        self.closed, rows = (
            builder.columns("closed", counts, whole=not builder.terms.replanning),
            only(counts),
        )
        self.form.rows(int(counts.sum()), (rows, self.closed, 1), (rows, self.open, 1), lower=1, upper=1)
        builder.charge("Sites.closing_cost", every, self.closed, 1.0, -1, ("site", every))

    def open_sites_take_sizes(self) -> None:
        """open ≤ Σ taken ≤ max_sizes·open"""
        sized, row, offered = np.unique(self.net.size_site, return_inverse=True, return_counts=True)
        most = np.minimum(self.builder.case["Sites"].crisp("max_sizes")[sized], offered)
        own, taken = np.arange(len(sized)), (row, self.taken, 1)
        more = self.builder.more("Sites.max_sizes", sized, offered)
        self.form.rows(len(sized), taken, (own, self.open[sized], -1), lower=0)
        self.form.rows(len(sized), taken, (own, self.open[sized], -most), (own, more, -1), upper=0)
        several = only((most[row] > 1) | self.builder.elastic)
        terms = (several, self.taken, 1), (several, self.open[self.net.size_site], -1)
        self.form.rows(several.max(initial=-1) + 1, *terms, upper=0)

    def handle(self, shipping: Shipping, let_out: Ints) -> None:
        self._shipping, self._let_out = shipping, let_out
        self._sites_keep_within_capacity()
        self._sites_handle_their_minimum()
        self._sizes_keep_within_capacity()
        if not self.builder.may_fall_short:
            self._implied_by_capacity()

    def _handled(self, rows: Ints) -> list[Term]:
        """Σ volume·(shipped + let out), in rows by site, period and scenario."""
        ships, by_product = self._shipping.ships, np.broadcast_to(rows[:, None], self.figures.shape)
        shipped = self._shipping.term(np.append(by_product, -1)[ships.leaves], ships.volume)
        return [shipped, (by_product, self._let_out, self.figures.volume[:, None, None])]

    def _sites_keep_within_capacity(self) -> None:
        """handled ≤ working·capacity·open"""
        builder, every, working = self.builder, self.every[:, None, None], self.builder.bounds.working
        if np.isinf(self.figures.capacity).all():
            return
        row, column, rate = entries(self._handled(cells(working.shape)))
        reach = summed(row, rate * builder.upper(column), working.size)
        share = np.where(working > 0, working, 1)
        room, most = self.figures.capacity[every] * share, builder.bounds.handled
        rows = only(reach.reshape(working.shape) >= room * (1 - 1e-9))
        more = builder.more("Sites.capacity", every, most / share)
        limit = (rows, self.open[every], -np.minimum(room, most)), (rows, more, -working)
        self.form.rows(rows.max() + 1, *self._handled(rows), *limit, upper=0)

    def _sites_handle_their_minimum(self) -> None:
        """handled ≥ working·min_volume·open"""
        working, every = self.builder.bounds.working, self.every[:, None, None]
        least = self.figures.min_volume[every] * (working > 0)
        if least.any():
            rows, less = only(least > 0), self.builder.below("Sites.min_volume", every, least)
            terms = (rows, self.open[every], -least * working), (rows, less, working)
            self.form.rows(rows.max() + 1, *self._handled(rows), *terms, lower=0)

    def _sizes_keep_within_capacity(self) -> None:
        """handled = Σ part, each part ≤ working·capacity·taken. Parts that cost the same need no columns."""
        builder, net, bounds = self.builder, self.net, self.builder.bounds
        if not len(net.size_row):
            return
        site, working, most = net.size_site, bounds.working[net.size_site], bounds.handled[net.size_site]
        room = np.minimum(np.where(working > 0, self.figures.size_capacity[:, None, None], 0) * working, most)
        priced = self.figures.is_charged("Sizes", "unit_cost", net.size_row) | builder.elastic
        is_split, is_sized = np.isin(self.every, site[priced]), np.isin(self.every, site)
        taken, shape = self.taken[:, None, None], bounds.handled.shape

        rows = only(np.broadcast_to((is_sized & ~is_split)[:, None, None], shape))
        self.form.rows(rows.max() + 1, *self._handled(rows), (rows[site], taken, -room), upper=0)

        self.parts = builder.columns(
            "parts", (most if builder.elastic else room) * is_split[site, None, None]
        )
        rows = only(np.broadcast_to(is_split[:, None, None], shape))
        self.form.rows(rows.max() + 1, *self._handled(rows), (rows[site], self.parts, -1), lower=0, upper=0)
        rows, row = only(self.parts >= 0), net.size_row[:, None, None]
        more = builder.more("Sizes.capacity", row, most / np.where(working > 0, working, 1))
        self.form.rows(
            rows.max() + 1, (rows, self.parts, 1), (rows, taken, -room), (rows, more, -working), upper=0
        )
        if builder.elastic:
            builder.needs_switch(self.parts, taken)
        builder.charge(
            "Sizes.unit_cost", row, self.parts, 1.0, np.arange(shape[2]), ("site", site[:, None, None])
        )

    def _implied_by_capacity(self) -> None:
        """The sites that deliver have room for the busiest period. This yields the strongest cuts."""
        figures, net, ships = self.figures, self.net, self._shipping.ships
        must = np.einsum("cptk,p->tk", figures.demand * ~figures.may_be_short, figures.volume)
        delivering = ships.delivers >= 0
        if not must.any() or (ships.arrival > ships.period)[delivering].any():
            return
        period, scenario = np.unravel_index(must.argmax(), must.shape)
        room = np.minimum(self.builder.bounds.handled[:, period, scenario], must.max())
        room *= np.isin(self.every, ships.origin[delivering])
        working = self.builder.bounds.working[net.size_site, period, scenario]
        by_size = np.minimum(np.where(working > 0, figures.size_capacity, 0) * working, room[net.size_site])
        room[net.size_site] = 0
        self.form.rows(1, (0, self.open, room), (0, self.taken, by_size), lower=must.max() * (1 - 1e-12))
