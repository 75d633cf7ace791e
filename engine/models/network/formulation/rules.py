"""The planner's business rules."""

import math

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.indexing import summed
from engine.models.network.formulation.builder import Builder, Words, grouped
from engine.models.network.formulation.shipping import Shipping
from engine.models.network.structure.rules import Cells, Rule
from engine.solver.linear import Term


def shipment_cells(shipping: Shipping, rule: Rule) -> tuple[Cells, Floats]:
    """The shipments as the rule sees them, and what a unit of each counts for."""
    ships, figures = shipping.ships, shipping.figures
    if rule.measure != "within":
        return (ships.origin, ships.end, ships.product, ships.period), np.ones(len(ships))
    near = (shipping.serves >= 0) & (figures.distance[ships.lane] <= rule.distance)
    period = ships.period if figures.net.collects_only else ships.arrival
    return (shipping.site, shipping.customer, ships.product, period), shipping.counts * near


def by_scenario(groups: Ints, scenario: Ints, scenarios: int) -> Ints:
    return np.where(groups >= 0, groups * scenarios + scenario, -1)


def wanted_within(builder: Builder, rule: Rule) -> Floats:
    """The demand that each group of a `within` rule is a share of, by group and scenario."""
    figures = builder.figures
    customer, product, period, scenario = at = np.nonzero(figures.wanted)
    base = rule.base_of((customer, customer + figures.sites, product, period))
    sums = summed(
        by_scenario(base, scenario, figures.shape[3]) + 1,
        figures.wanted[at],
        rule.bases * figures.shape[3] + 1,
    )
    return np.tile(sums[1:], rule.count // max(rule.bases, 1))


class Rules:
    def __init__(self, builder: Builder, shipping: Shipping, opened: Ints) -> None:
        self.builder, self.form, self.shipping, self.open = builder, builder.form, shipping, opened
        self.scenarios = builder.figures.shape[3]

    def rules_are_kept(self) -> None:
        for rule in self.builder.net.rules:
            if rule.count and not rule.is_set_aside:
                {"open": self._open, "sources": self._sources}.get(rule.measure, self._shipped)(rule)

    def places_are_fed_as_today(self) -> None:
        """arrived from a pair = its share · all that arrives, where each pair has a quantity."""
        shipping, ships, net = self.shipping, self.shipping.ships, self.builder.net
        (origin, end), quantity = net.today, self.builder.case["Today"].crisp("quantity")
        fed = summed(end, quantity, len(net.places))
        for place in np.flatnonzero(fed > 0).tolist():
            pairs, own = np.flatnonzero(end == place), np.flatnonzero(ships.end == place)
            rows = np.arange(len(pairs))[:, None] * self.scenarios + ships.scenario[own]
            parts = (origin[pairs, None] == ships.origin[own]) - quantity[pairs, None] / fed[place]
            term = rows, shipping.column[own], parts * (shipping.size * ships.arrives)[own]
            self.form.rows(len(pairs) * self.scenarios, term, lower=0, upper=0)

    def _open(self, rule: Rule) -> None:
        """Σ open. A design that is fixed has been held to this already."""
        own = self.open[rule.covers[0][: len(self.open)]]
        if self.builder.terms.open is None:
            self._bound(rule, (0, own, 1), np.array([len(own)], dtype=float))

    def _sources(self, rule: Rule) -> None:
        """Σ chosen, for each place."""
        shipping = self.shipping
        first = grouped(shipping.pair)[1]
        groups = rule.group_of(shipment_cells(shipping, rule)[0])[first]
        most = summed(groups + 1, np.ones(len(first)), rule.count + 1)[1:]
        self._bound(rule, (groups, shipping.chosen[shipping.pair[first]], 1), most)

    def _shipped(self, rule: Rule) -> None:
        """Σ shipped, for each group and scenario: in units, or against a base."""
        shipping, scenario, count = self.shipping, self.shipping.ships.scenario, rule.count * self.scenarios
        cells, counts = shipment_cells(shipping, rule)
        rows = by_scenario(rule.group_of(cells), scenario, self.scenarios)
        term, most = shipping.term(rows, counts), summed(rows + 1, shipping.most * counts, count + 1)[1:]
        if rule.measure == "flow":
            self._bound(rule, term, most)
        elif rule.measure == "within":
            self._bound(rule, term, most, wanted_within(self.builder, rule))
        else:
            self._share(rule, term, by_scenario(rule.base_of(cells), scenario, self.scenarios))

    def _bound(self, rule: Rule, measure: Term, most: Floats, unit: Floats | float = 1.0) -> None:
        """at_least·unit ≤ measure ≤ at_most·unit. The measure never exceeds `most`."""
        rows, unit = np.arange(len(most)), np.broadcast_to(unit, most.shape)
        if rule.least > 0:
            less = self.builder.below(
                "Rules.at_least", rule.row, rule.least * (unit > 0), _subject(rule, "lower")
            )
            self.form.rows(len(rows), measure, (rows, less, unit), lower=rule.least * unit)
        if (most > rule.most * unit).any():
            reach = np.divide(most, unit, out=np.zeros(len(most)), where=unit > 0)
            more = self.builder.more("Rules.at_most", rule.row, reach, _subject(rule, "upper"))
            self.form.rows(len(rows), measure, (rows, more, -unit), upper=np.minimum(rule.most * unit, most))

    def _share(self, rule: Rule, part: Term, bases: Ints) -> None:
        """at_least·whole ≤ part ≤ at_most·whole, with whole = Σ shipped to the base."""
        builder, shipping, count = self.builder, self.shipping, rule.bases * self.scenarios
        most = summed(bases + 1, shipping.most, count + 1)[1:]
        whole = builder.columns(f"whole_{rule.row}", most)
        self.form.rows(count, shipping.term(bases), (np.arange(count), whole, -1), lower=0, upper=0)
        rows = np.arange(rule.count * self.scenarios)
        # A share that gives way is a product of two unknowns. The whole's bound stands in for the whole, and
        # the diagnosis reads the share that was reached from the plan.
        whole, most = whole[rows % count], most[rows % count]
        if rule.least > 0:
            less = builder.less("Rules.at_least", [rule.row], _subject(rule, "lower"))
            self.form.rows(len(rows), part, (rows, whole, -rule.least), (rows, less, most), lower=0)
        if not math.isnan(rule.most) and rule.most < 1:
            more = builder.more("Rules.at_most", [rule.row], 1.0, _subject(rule, "upper"))
            self.form.rows(len(rows), part, (rows, whole, -rule.most), (rows, more, -most), upper=0)


def _subject(rule: Rule, side: str) -> Words:
    return lambda row: f'The rule "{rule.name}" stands in the way. Its {side} bound'
