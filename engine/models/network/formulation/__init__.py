"""The network as a mixed-integer program, built from arrays."""

import numpy as np

from engine.models.common.formulation import Formulation
from engine.models.network import infeasibility
from engine.models.network.figures import Figures
from engine.models.network.formulation.builder import Builder
from engine.models.network.formulation.customers import Customers
from engine.models.network.formulation.goods import Goods
from engine.models.network.formulation.objectives import set_goals, set_shortfalls
from engine.models.network.formulation.rules import Rules
from engine.models.network.formulation.shipping import Shipping
from engine.models.network.formulation.sites import Sites
from engine.models.network.structure.fixed_design import Terms


class Network:
    """Fills a formulation, and keeps the columns by which its decisions are read."""

    def __init__(self, figures: Figures, terms: Terms, form: Formulation) -> None:
        self.builder = builder = Builder(figures, terms, form)
        self.sites = sites = Sites(builder)
        self.shipping = shipping = Shipping(builder)
        self.goods = goods = Goods(builder, sites.open)
        self.customers = customers = Customers(builder, shipping)
        rules = Rules(builder, shipping, sites.open)

        sites.open_sites_take_sizes()
        sites.handle(shipping, goods.let_out)
        shipping.closed_sites_neither_ship_nor_receive(sites.open)
        shipping.single_sourced_customers_have_one_site()
        shipping.shipments_are_nothing_or_at_least_the_minimum()
        shipping.lanes_keep_within_capacity()
        shipping.loads_travel_in_whole_trips()
        goods.goods_balance(shipping)
        goods.stock_fits_the_storage()
        goods.open_sites_keep_safety_stock()
        goods.supply_production_and_outlets_keep_within_capacity()
        goods.orders_are_nothing_or_at_least_the_minimum()
        goods.orders_fall_in_one_tier()
        goods.runs_need_a_set_up()
        customers.demand_is_met()
        customers.returns_are_collected()
        customers.service_reaches_its_floor()
        if terms.keeps_rules:
            rules.rules_are_kept()
        if figures.case.as_today:
            rules.places_are_fed_as_today()

        for part in (sites, shipping, goods, customers):
            part.charge()
        set_goals(builder, shipping, customers.short)
        if terms.replanning:
            set_shortfalls(builder, customers.short, customers.uncollected)
        elif figures.case.pins:
            self._name_choices()
        if builder.elastic:
            infeasibility.note_shortages(figures, form.limits)

    def _name_choices(self) -> None:
        form, net, ships = self.builder.form, self.builder.net, self.shipping.ships
        for site, name in enumerate(net.places.sites):
            form.choice(net.places.levels[site], name, [form.variable(self.sites.open[site])])
        for kind, name in self.builder.case.pins.forced:
            if (lanes := net.lanes_called(kind, name)) is not None:
                columns = np.unique(self.shipping.column[lanes[ships.lane]])
                form.choice(kind, name, map(form.variable, columns[columns >= 0]))
