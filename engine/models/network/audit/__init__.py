"""Checks a network plan from its tables alone.

It shares with the formulation only which row applies to what. Every figure is read again.
"""

import numpy as np

from engine.case.case import Case
from engine.core.tolerance import TOLERANCE
from engine.fuzzy.defuzzify import Caution
from engine.models.common.auditing import holds, status_respected
from engine.models.common.outages import DEMANDED, UNCOLLECTED, UNMET
from engine.models.model import Components, Tables
from engine.models.network.audit import constraints
from engine.models.network.audit.goals import Goals
from engine.models.network.audit.reading import Data, Plan
from engine.models.network.audit.rules import check_fed_as_today, check_rule
from engine.models.network.goals import COST, objectives_of
from engine.models.network.structure import structure_of
from engine.models.network.structure.fixed_design import Terms, terms_of


class Audit:
    def __init__(self, case: Case, caution: Caution, terms: Terms | None = None) -> None:
        self.data = Data(case, caution, structure_of(case))
        self.terms = terms or terms_of(case, self.data.net)

    def __call__(self, tables: Tables) -> Components:
        data, terms, net = self.data, self.terms, self.data.net
        plan = Plan(data, tables)
        self._check_design(plan)
        constraints.check_shipments(data, plan)
        trips = constraints.checked_trips(data, plan, tables)
        constraints.check_sites(data, plan, terms)
        constraints.check_goods(data, plan, terms)
        uncollected = constraints.check_customers(data, plan, terms)
        constraints.check_balances(data, plan, terms)
        for rule in net.rules if terms.keeps_rules else ():
            if not rule.is_set_aside:
                check_rule(data, plan, rule, floors=not terms.replanning)
        if data.case.as_today:
            check_fed_as_today(data, plan)

        components = self._goals(Goals(data, plan, trips), tables)
        if terms.replanning:
            for name, amounts in ((UNMET, plan.short), (UNCOLLECTED, uncollected), (DEMANDED, data.demand)):
                components[name] = {name: float((amounts @ net.probability).sum())}
        return components

    def _check_design(self, plan: Plan) -> None:
        data, terms = self.data, self.terms
        if terms.open is None:
            status_respected(data.case["Sites"], plan.open)
        else:
            holds(plan.open == terms.open, "the open sites are those that were fixed")
        if terms.sizes is not None:
            taken = plan.taken[constraints.size_rows(data) >= 0]
            holds(taken == terms.sizes, "the sizes are those that were fixed")
        if terms.lanes is not None:
            holds(terms.lanes[plan.flows.lane], "only the lanes that were fixed are used")

    def _goals(self, goals: Goals, tables: Tables) -> Components:
        components, chances = {}, self.data.net.probability
        for goal in objectives_of(self.data.case):
            components[goal.name], by_scenario = goals.recomputed(goal.name)
            if scenarios := tables.get("scenarios"):
                size = sum(map(abs, components[goal.name].values())) + np.abs(by_scenario)
                agrees = np.abs(scenarios[goal.name] - by_scenario) <= 10 * TOLERANCE * np.maximum(size, 1)
                holds(agrees, "each scenario's figures follow from its flows")
        costs = [part @ chances for name, part in goals.parts(COST.name).items() if name != "sales"]
        error = abs(tables["customers"]["cost_to_serve"].sum() - sum(costs))
        holds(error <= 10 * TOLERANCE * max(sum(map(abs, costs)), 1), "the costs to serve add up to the cost")
        return components
