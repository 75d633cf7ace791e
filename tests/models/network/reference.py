"""The network as its page documents it, written with plain loops and one generous bound.

It shares no code with the engine, not even for finding the row that applies.
"""

import math
from collections import defaultdict
from itertools import product

from tests.support.linear import BIG, ZERO, Linear
from tests.support.sheets import ev

AXES = ("from", "to", "product", "period")


class Reference(Linear):
    def __init__(self, sheets, read, big=BIG):
        super().__init__()
        self.sheets, self.read, self.big = defaultdict(list, sheets), read, big
        self.settings = sheets["Settings"]
        self.sites = {row["site"]: row for row in sheets["Sites"]}
        self.customers = {name: {} for name in self.named("customer", "Demand", "Pickups")}
        self.customers |= {row["customer"]: row for row in self.sheets["Customers"]}
        self.level = {name: row.get("level") or "site" for name, row in self.sites.items()}
        self.level |= {name: row.get("level") or "customer" for name, row in self.customers.items()}
        sheets = ("Products", "Demand", "Pickups", "Supply", "Recipes", "Outlets", "Stock")
        self.products = list({**self.named("product", *sheets), **self.named("returned_as", "Returns")}) or [
            None
        ]
        self.periods = list(self.named("period", "Periods", "Demand", "Pickups")) or [None]
        self.chances = {row["scenario"]: row["probability"] for row in self.sheets["Scenarios"]} or {None: 1}
        self.times = list(product(self.periods, self.chances))
        # What is paid: a row, its cost column, an amount, and a scenario or else "once".
        self.paid, self.balance = [], defaultdict(lambda: ZERO)
        self.handled, self.through = defaultdict(lambda: ZERO), defaultdict(lambda: ZERO)
        self.open = {name: self.switch(row.get("status")) for name, row in self.sites.items()}
        self.ship()
        self.serve()
        for site in self.sites:
            self.stock_buy_and_make(site)
            self.limit(site)
        for amount in self.balance.values():
            self.equal(amount, 0)
        for rule in self.sheets["Rules"]:
            self.keep(rule)
        self.set_goals()

    def named(self, column, *sheets):
        return dict.fromkeys(row[column] for sheet in sheets for row in self.sheets[sheet] if row.get(column))

    def row(self, sheet, rows=None, **names):
        """The row with most names, and then most levels."""

        def rank(row, key, name):
            if row.get(key) is None:
                every = {"from": self.sites, "to": self.customers}.get(key)
                return 0 if every is None or name in every else None
            return 10 if row[key] == name else 1 if row[key] == self.level.get(name) else None

        ranked = [
            ([rank(row, *key) for key in names.items()], row)
            for row in (self.sheets[sheet] if rows is None else rows)
        ]
        return max(
            ((sum(r), row) for r, row in ranked if None not in r), key=lambda one: one[0], default=(0, None)
        )[1]

    def volume(self, item):
        return (self.row("Products", product=item) or {}).get("volume", 1)

    def cap(self, amount, row, column="capacity", group="capacity", share=1):
        if row and row.get(column) is not None:
            self.at_most(amount, share * self.read.low(row[column], group))

    def gate(self, amount, least=0):
        """A switch that is on if the amount is not 0."""
        on = self.switch()
        self.at_most(amount, self.big * on)
        self.at_most((least or 0) * on, amount)
        return on

    def distance(self, start, end):
        for pair in ((start, end), (end, start)):
            for row in self.sheets["Distances"]:
                if (row["from"], row["to"]) == pair:
                    return row["distance"]
        ends = [(self.sites | self.customers)[name] for name in (start, end)]
        if any(row.get("latitude") is None for row in ends):
            return 0
        (a, b), (c, d) = ((math.radians(row["latitude"]), math.radians(row["longitude"])) for row in ends)
        angle = math.acos(min(1, math.sin(a) * math.sin(c) + math.cos(a) * math.cos(c) * math.cos(b - d)))
        radius = 3958.8 if self.settings.get("distance_unit") == "mile" else 6371
        return angle * radius * self.settings.get("detour", 1)

    def need(self, sheet, customer, item, period, scenario):
        return self.row(sheet, customer=customer, product=item, period=period, scenario=scenario)

    def wants(self, sheet, customer, item):
        return any(self.need(sheet, customer, item, *time) for time in self.times)

    def gives(self, customer, item):
        rows = (
            self.row("Returns", customer=customer, product=one, returned_as=item)
            for one in self.products
            if self.wants("Demand", customer, one)
        )
        return self.wants("Pickups", customer, item) or any(rows)

    def ship(self):
        self.flows, self.pairs = [], set()
        for start, end, mode in product(self.level, self.level, self.sheets["Modes"] or [{}]):
            if start == end or (start in self.customers and end in self.customers):
                continue
            keys, km, loads = (
                {"from": start, "to": end, "mode": mode.get("mode")},
                self.distance(start, end),
                defaultdict(lambda: ZERO),
            )
            for item in self.products:
                if not (row := self.row("Lanes", product=item, **keys)):
                    continue
                self.pairs.add((start, end))
                if (end in self.customers and not self.wants("Demand", end, item)) or (
                    start in self.customers and not self.gives(start, item)
                ):
                    continue
                arrivals = (
                    self.periods[int(row.get("lead_time") or 0) :]
                    if km <= (mode.get("max_distance") or math.inf)
                    else []
                )
                for (period, arrival), scenario in product(
                    zip(self.periods, arrivals, strict=False), self.chances
                ):
                    sent = self.count() * row["multiple"] if row.get("multiple") else self.amount(0, self.big)
                    arrives, room = (
                        sent * (1 - self.read.high(row.get("loss"), "loss")),
                        sent * self.volume(item),
                    )
                    if row.get("min_flow"):
                        self.gate(sent, row["min_flow"])
                    self.cap(room, row if row.get("product") else None)
                    loads[period, scenario] += room
                    self.balance[start, item, period, scenario] -= sent if start in self.sites else 0
                    self.balance[end, item, arrival, scenario] += arrives if end in self.sites else 0
                    self.handled[start, period, scenario] += room
                    self.through[start] += sent
                    self.through[end] += sent
                    self.paid += [
                        (row, "cost", sent, scenario),
                        *((one, "cost_per_km", room * km, scenario) for one in (row, mode)),
                    ]
                    flow = {
                        **keys,
                        "product": item,
                        "period": period,
                        "arrival": arrival,
                        "scenario": scenario,
                    }
                    self.flows.append(flow | {"sent": sent, "arrives": arrives, "km": km})
            for (_, scenario), load in loads.items():
                self.cap(
                    load,
                    self.row(
                        "Lanes", [row for row in self.sheets["Lanes"] if not row.get("product")], **keys
                    ),
                )
                if mode.get("vehicle_capacity"):
                    trips = self.count()
                    self.at_most(load, trips * mode["vehicle_capacity"])
                    self.paid += [
                        (mode, "trip_cost", trips, scenario),
                        (mode, "trip_cost_per_km", trips * km, scenario),
                    ]

    def total(self, amount, flows=None, **keys):
        own = (
            f
            for f in (self.flows if flows is None else flows)
            if all(f[key] == name for key, name in keys.items())
        )
        return sum((flow[amount] for flow in own), ZERO)

    def serve(self):
        self.wanted, self.demanded, self.delivered, self.sales = {}, 0, ZERO, []
        for customer, (period, scenario) in product(self.customers, self.times):
            got = {
                item: self.total("arrives", to=customer, product=item, arrival=period, scenario=scenario)
                for item in self.products
            }
            for item in self.products:
                row = self.need("Demand", customer, item, period, scenario) or {}
                demand = self.read.high(row.get("demand"), "demand")
                short = ZERO if row.get("shortage_cost") is None else self.amount()
                self.equal(got[item] + short, demand)
                self.paid.append((row, "shortage_cost", short, scenario))
                self.sales.append((row.get("price"), got[item], scenario))
                self.demanded += self.chances[scenario] * demand
                self.delivered += self.chances[scenario] * got[item]
                pickup = self.read.high(
                    (self.need("Pickups", customer, item, period, scenario) or {}).get("quantity"), "returns"
                )
                rates = {
                    one: self.row("Returns", customer=customer, product=one, returned_as=item) or {}
                    for one in got
                }
                back = sum(self.read.high(rates[one].get("rate"), "returns") * got[one] for one in got)
                self.equal(
                    self.total("sent", product=item, period=period, scenario=scenario, **{"from": customer}),
                    back + pickup,
                )
                self.wanted[customer, item, period, scenario] = demand if self.sheets["Demand"] else pickup
        self.at_most(self.settings.get("min_service", 0) * self.demanded, self.delivered)

        self.served = [
            flow | {"period": flow["arrival"]} for flow in self.flows if flow["to"] in self.customers
        ]
        if not self.sheets["Demand"]:
            pickups = (flow for flow in self.flows if flow["from"] in self.customers)
            self.served = [
                flow | {"from": flow["to"], "to": flow["from"], "arrives": flow["sent"]} for flow in pickups
            ]
        for customer, row in self.customers.items():
            if (row.get("single_source") or self.settings.get("single_source")) == "yes":
                self.at_most(self.sources(self.served, self.sites, customer), 1)

    def sources(self, flows, sites, end):
        return sum(
            (
                self.gate(sent)
                for site in sites
                if (sent := self.total("sent", flows, to=end, **{"from": site})).terms
            ),
            ZERO,
        )

    def lost(self, site, period, scenario):
        return (self.row("Outages", site=site, period=period, scenario=scenario) or {}).get("lost", 0)

    def stock_buy_and_make(self, site):
        row, ends = self.sites[site], list(zip(*self.pairs, strict=True))
        stores = ev(row.get("holding_cost")) > 0 or any(one["site"] == site for one in self.sheets["Stock"])
        comes_back = {
            item for item in self.products for customer in self.customers if self.gives(customer, item)
        }
        for _ in self.sheets["Recipes"]:
            fed = {
                one["recipe"]
                for one in self.sheets["Recipes"]
                if one.get("uses") and one["product"] in comes_back
            }
            comes_back |= {
                one["product"] for one in self.sheets["Recipes"] if one.get("makes") and one["recipe"] in fed
            }
        for scenario in self.chances:
            stocks = {item: self.row("Stock", site=site, product=item) or {} for item in self.products}
            kept = {item: stock.get("initial", 0) * self.open[site] for item, stock in stocks.items()}
            for period in self.periods:
                most, held = self.big * (self.lost(site, period, scenario) < 1), ZERO
                for item in self.products:
                    keys, stock = {"site": site, "product": item, "period": period}, self.amount()
                    supply, outlet = self.row("Supply", **keys), self.row("Outlets", **keys)
                    if (
                        not self.sheets["Supply"]
                        and site not in ends[1]
                        and any(self.wants("Demand", one, item) for one in self.customers)
                    ):
                        supply = {}
                    if not self.sheets["Outlets"] and site not in ends[0] and item in comes_back:
                        outlet = {}
                    bought, let_out = (
                        ZERO if one is None else self.amount(0, most) for one in (supply, outlet)
                    )
                    if supply:
                        self.buy(bought, supply, keys, scenario)
                    self.cap(let_out, outlet)
                    self.paid.append((outlet or {}, "unit_cost", let_out, scenario))
                    self.at_most(stocks[item].get("safety", 0) * self.open[site], stock)
                    self.balance[site, item, period, scenario] += kept[item] + bought - let_out - stock
                    kept[item] = stock * (
                        1 - self.read.high((self.row("Products", product=item) or {}).get("decay"), "decay")
                    )
                    self.handled[site, period, scenario] += let_out * self.volume(item)
                    self.through[site] += bought + let_out + stock
                    held += stock * self.volume(item)
                self.cap(held, row if stores or row.get("storage") is not None else {"storage": 0}, "storage")
                self.paid.append((row, "holding_cost", held, scenario))
                for recipe in self.named("recipe", "Recipes"):
                    if line := self.row("Production", site=site, recipe=recipe, period=period):
                        runs = self.amount(0, most)
                        self.cap(runs, line)
                        self.through[site] += runs
                        self.paid += [
                            (line, "unit_cost", runs, scenario),
                            (line, "setup_cost", self.gate(runs), scenario),
                        ]
                        for part in (one for one in self.sheets["Recipes"] if one["recipe"] == recipe):
                            self.balance[site, part["product"], period, scenario] += runs * (
                                part.get("makes", 0) - part.get("uses", 0)
                            )

    def buy(self, bought, supply, keys, scenario):
        self.cap(bought, supply, group="supply")
        self.paid += [
            (supply, "unit_cost", bought, scenario),
            (supply, "order_cost", self.gate(bought, supply.get("min_order")), scenario),
        ]
        rows = (
            row
            for row in self.sheets["Discounts"]
            if (row["site"], row["product"]) == (keys["site"], keys["product"])
        )
        if tiers := [(row["from_quantity"], row["discount"]) for row in rows]:
            self.paid.append(
                (
                    {"unit_cost": supply.get("unit_cost")},
                    "unit_cost",
                    -1 * self.tariff(bought, [(0, 0), *tiers]),
                    scenario,
                )
            )

    def limit(self, site):
        row, is_open = self.sites[site], self.open[site]
        self.at_most(self.through[site], 4 * self.big * is_open)
        self.paid += [(row, "fixed_cost", is_open, "once"), (row, "closing_cost", 1 - is_open, "once")]
        offered = (self.row("Sizes", site=site, size=size) for size in self.named("size", "Sizes"))
        sizes = [(size, self.switch()) for size in offered if size]
        if sizes:
            self.at_most(is_open, sum(taken for _, taken in sizes))
            self.at_most(sum(taken for _, taken in sizes), row.get("max_sizes", 1) * is_open)
            self.paid += [(size, "fixed_cost", taken, "once") for size, taken in sizes]
        for period, scenario in self.times:
            handled, working = self.handled[site, period, scenario], 1 - self.lost(site, period, scenario)
            self.cap(handled, row if working else {"capacity": 0}, share=working)
            self.at_most(working * row.get("min_volume", 0) * is_open, handled)
            self.paid.append((row, "unit_cost", handled, scenario))
            parts = [self.amount() for _ in sizes]
            for part, (size, taken) in zip(parts, sizes, strict=True):
                self.at_most(part, working * self.read.low(size["capacity"], "capacity") * taken)
                self.paid.append((size, "unit_cost", part, scenario))
            if sizes:
                self.equal(sum(parts), handled)

    def keep(self, rule):
        def bound(amount, whole=1):
            if rule.get("at_least") is not None:
                self.at_most(rule["at_least"] * whole, amount)
            if rule.get("at_most") is not None:
                self.at_most(amount, rule["at_most"] * whole)

        measure, every = rule["measure"], (self.level, self.level, self.products, self.periods)
        members = [
            [name for name in names if rule.get(axis) in (None, name, self.level.get(name))]
            for axis, names in zip(AXES, every, strict=True)
        ]
        sites = [name for name in members[0] if name in self.sites]
        if measure == "open":
            bound(sum(self.open[site] for site in sites))
            return
        if measure == "sources":
            for end in members[1]:
                bound(self.sources(self.flows, sites, end))
            return
        groups = [
            [[name] for name in own] if axis in (rule.get("each") or "") else [own]
            for axis, own in zip(AXES, members, strict=True)
        ]
        for *group, scenario in product(*groups, self.chances):
            flows = self.served if measure == "within" else self.flows
            base = [
                f
                for f in flows
                if f["scenario"] == scenario
                and all(f[axis] in own for axis, own in zip(AXES[1:], group[1:], strict=True))
            ]
            base = [flow for flow in base if measure != "share" or flow["from"] not in group[1]]
            own = [flow for flow in base if flow["from"] in group[0]]
            if measure == "within":
                near = [flow for flow in own if flow["km"] <= rule["distance"]]
                bound(
                    self.total("arrives", near),
                    sum(self.wanted.get(key, 0) for key in product(*group[1:], [scenario])),
                )
            else:
                bound(self.total("sent", own), self.total("sent", base) if measure == "share" else 1)

    def by_scenario(self, goal, cost=ev, price=None):
        sums = dict.fromkeys(self.chances, ZERO)
        for row, column, amount, scenario in self.paid:
            if rate := row.get(column.replace("cost", goal)):
                for own in self.chances if scenario == "once" else [scenario]:
                    sums[own] += amount * cost(rate)
        for rate, amount, scenario in self.sales if price else ():
            sums[scenario] -= amount * price(rate)
        return sums

    def expected(self, sums):
        return sum(sums[scenario] * chance for scenario, chance in self.chances.items())

    def set_goals(self):
        if any(ev(rate) for rate, _, _ in self.sales):
            self.aim("profit", -1 * self.expected(self.by_scenario("cost", price=ev)), -1)
        else:
            self.aim("cost", self.expected(self.by_scenario("cost")))
        for row in self.sheets["Goals"]:
            if (goal := row["goal"]) == "service":
                self.aim(goal, self.delivered * (1 / self.demanded) if self.demanded else 1, -1)
            elif goal == "distance":
                hauled = sum(
                    (f["arrives"] * f["km"] * self.chances[f["scenario"]] for f in self.served), ZERO
                )
                self.aim(
                    goal,
                    hauled
                    * (1 / (sum(need * self.chances[key[3]] for key, need in self.wanted.items()) or 1)),
                )
            elif goal == "bad_case_cost":
                costs = self.by_scenario(
                    "cost", lambda x: self.read.high(x, "cost"), lambda x: self.read.low(x, "cost")
                )
                threshold, tail = self.amount(-1e7), 1 - self.settings.get("risk_level", 0.9)
                excess = {scenario: self.amount(0, math.inf if tail else 0) for scenario in costs}
                for scenario, cost in costs.items():
                    self.at_most(cost - threshold, excess[scenario])
                self.aim(goal, threshold + self.expected(excess) * (1 / (tail or 1)))
            else:
                self.aim(goal, self.expected(self.by_scenario(goal)), -1 if row.get("sense") == "max" else 1)
