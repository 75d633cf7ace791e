"""The limits of a scenario network that may give way, and the capacity, lane or capability that it lacks."""

from collections import defaultdict
from functools import cache, partial
from itertools import compress
from typing import Any

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Floats
from engine.models.common.elastic_limits import Limits
from engine.models.common.formulation import Formulation, positions
from engine.models.scenario.checks import FORWARD, HANDLES
from engine.models.scenario.figures import Figures, Topology


class ScenarioLimits:
    """Each limit as the formulation writes it: the planner's figure, with its slack in a diagnosis."""

    def __init__(self, case: Case, topology: Topology, figures: Figures, limits: Limits) -> None:
        self.case, self.topology, self.figures, self.limits = case, topology, figures, limits
        self._expected_extra: defaultdict[str, Any] = defaultdict(float)

    def capacity(self, site: str, scenario: int, busiest: float) -> tuple[float, Any]:
        """A site's capacity, and how far it rises."""
        sheet, row = self.case["Capacity"], self.topology.capacity_row[site][scenario]
        capacity = float(self.figures.capacity[row])
        when = f" in {name}" if (name := sheet.text["scenario"][row]) else ""
        extra = self.limits.more(sheet, "capacity", row, capacity, f"The capacity of {site}{when}", busiest)
        self._expected_extra[site] += float(self.topology.chance[scenario]) * extra
        return capacity, extra

    def cover(self, capability: int, chosen: Any, needed: float) -> Any:
        """The units of an item that a capability's site can be expected to ship, if it is chosen."""
        site, use = self.topology.capabilities[capability][0], float(self.figures.use[capability])
        capacity = float(self.figures.capacity[self.topology.capacity_row[site]] @ self.topology.chance)
        if capacity >= use * needed:
            return needed * chosen
        return capacity / use * chosen + self.limits.only_if(self._expected_extra[site] / use, needed, chosen)

    def to_cover(self, needed: float) -> Any:
        why = partial(_why_uncovered, self.case, self.topology, self.figures)
        excused = self.limits.instead(
            self.case.settings, "cover_expected_demand", 0, "no", why, last_resort=True
        )
        return needed * (1 - excused)

    def min_service(self) -> Any:
        why, floor = (
            partial(_why_unserved, self.case, self.topology, self.figures),
            self.case.number("min_service"),
        )
        return self.limits.floor(self.case.settings, "min_service", 0, floor, "the required service", why)

    def loosen_bounds(self, form: Formulation, shipped: Any, flow: Any) -> None:
        """The limits of capabilities and lanes as rows that can give way. Ordinarily they are bounds."""
        for sheet, rows, amounts in (
            ("Capabilities", self.topology.capability_row, shipped),
            ("Lanes", self.topology.lane_row, flow),
        ):
            table, limit = self.case[sheet], self.figures.limit[sheet]
            limited = (rows >= 0) & np.isfinite(limit[rows])
            for row, amount in zip(rows[limited], amounts[limited], strict=True):
                *sites, item, scenario = table.keys[row]
                subject = (
                    f"The limit on {item} from {' to '.join(sites)}{f' in {scenario}' if scenario else ''}"
                )
                most = self.limits.ceiling(table, "limit", row, limit[row], subject, amount.ub)
                form.require("within_limit", amount <= most)

    def note_shortages(self) -> None:
        """Each item that one level could not make enough of, even if its sites did nothing else."""
        case, topology, figures, sites = self.case, self.topology, self.figures, self.case["Sites"]
        closed = set(compress(sites.text["site"], sites.having("status", "closed")))
        able: dict[tuple[str, str], Floats] = {}
        for (site, item), used in zip(topology.capabilities, figures.use.tolist(), strict=True):
            if site not in closed and (level := topology.levels[site]) != "disposal":
                room = figures.capacity[topology.capacity_row[site]]
                able[level, item] = able.get((level, item), 0) + room / max(used, 1e-12)
        needed, chance = topology.exploded(figures.ordered), topology.chance
        for (level, item), units in able.items():
            wanted, supply = (
                needed[topology.items[item]],
                f"For {item}, the {level} sites that may open can ship",
            )
            if case.number("min_service") == 1:
                worst = int(np.argmax(wanted - units))
                self.limits.compare(
                    supply, units[worst], f"a need in {topology.scenarios[worst]}", wanted[worst]
                )
            elif case.word("cover_expected_demand") == "yes":
                self.limits.compare(supply, float(units @ chance), "an expected need", float(wanted @ chance))


def _why_unserved(case: Case, topology: Topology, figures: Figures) -> str:
    """The first break in the chain behind an order of the worst-served customer."""
    worst, reason = 1.0, "The lanes and capabilities cannot deliver enough orders."
    for scenario, name in enumerate(topology.scenarios):
        chain = _Upstream(case, topology, scenario)
        wanted = [topology.orders[order] for order in np.flatnonzero(figures.demand[:, scenario])]
        for customer, own in positions(customer for customer, _ in wanted).items():
            breaks = [(wanted[order][1], chain.missing(*wanted[order])) for order in own]
            if (share := sum(not found for _, found in breaks) / len(own)) < worst:
                product, found = next(pair for pair in breaks if pair[1])
                worst, reason = share, f"{customer} cannot get {product} in {name}: {found}."
    return reason


def _why_uncovered(case: Case, topology: Topology, figures: Figures) -> str:
    expected = figures.expected_need
    listed = {(topology.levels[site], item) for site, item in topology.capabilities}
    for level, _ in FORWARD:
        for item, kind, needed in zip(topology.items, case["Items"].text["kind"], expected, strict=True):
            if needed and kind == HANDLES[level] and (level, item) not in listed:
                return f"No {level} site has a row for {item} in Capabilities to cover its expected demand."
    return "The sites that can handle some item cannot cover its expected demand."


class _Upstream:
    """Follows items upstream in one scenario, whatever the capacities and statuses."""

    def __init__(self, case: Case, topology: Topology, scenario: int) -> None:
        self.case, self.topology, self.scenario = case, topology, topology.scenarios[scenario]
        self.lanes = [
            lane for lane, row in zip(topology.lanes, topology.lane_row[:, scenario], strict=True) if row >= 0
        ]
        self.arriving = positions(lane[1:] for lane in self.lanes)
        self.leaving = positions((start, item, topology.levels[end]) for start, end, item in self.lanes)
        self.missing = cache(self._missing)

    def _missing(self, site: str, item: str) -> str:
        """Why this item cannot reach this site; blank if it can."""
        senders = [self.lanes[lane][0] for lane in self.arriving[site, item]]
        if senders:
            return min((self._unable(sender, item) for sender in senders), key=bool)
        lanes = self.case["Lanes"]
        for start, *rest, _ in lanes.keys:
            if rest == [site, item] and lanes.find(start, site, item, self.scenario) >= 0:
                return f"{start} has no row for {item} in Capabilities"
        return f"no lane brings {item} to {site}"

    def _unable(self, site: str, item: str) -> str:
        topology, place = self.topology, self.topology.items[item]
        if topology.levels[site] != "distribution":
            components = (name for name, row in topology.items.items() if topology.components[row, place])
            return next(filter(None, (self.missing(site, name) for name in components)), "")
        for level, use, words in (("plant", "rework", "plant"), ("disposal", "scrap", "disposal site")):
            if self.case["Items"].crisp(f"{use}_share")[place] and not self.leaving[site, item, level]:
                return f"no lane takes its {use} from {site} to a {words} that lists it in Capabilities"
        return self.missing(site, item)
