"""Names the capacity, lane or capability that a scenario network lacks."""

from functools import cache
from itertools import compress

import numpy as np

from engine.arrays import Floats
from engine.fuzzy.rules import Caution
from engine.models.formulation import positions
from engine.models.limits import Limits
from engine.models.scenario.checks import FORWARD, HANDLES
from engine.models.scenario.network import Network
from engine.workbook.case import Case, Table


def limit_label(table: Table, row: int) -> str:
    *sites, item, scenario = table.keys[row]
    return f"The limit on {item} from {' to '.join(sites)}{f' in {scenario}' if scenario else ''}"


def note_shortages(case: Case, caution: Caution, network: Network, limits: Limits) -> None:
    """Each item that one level could not make enough of, even if its sites did nothing else."""
    sites, capacity = case["Sites"], caution.low(case["Capacity"]["capacity"], "capacity")
    use = caution.high(case["Capabilities"]["resource_use"], "capacity")[network.capability_row.max(axis=1)]
    closed = set(compress(sites.text["site"], sites.having("status", "closed")))
    able: dict[tuple[str, str], Floats] = {}
    for (site, item), used in zip(network.capabilities, use.tolist(), strict=True):
        if site not in closed and (level := network.levels[site]) != "disposal":
            room = capacity[case["Capacity"].find_all((site, name) for name in network.scenarios)]
            able[level, item] = able.get((level, item), 0) + room / max(used, 1e-12)
    needed, chance = network.exploded(network.ordered()), network.chance
    for (level, item), units in able.items():
        wanted, supply = needed[network.items[item]], f"For {item}, the {level} sites that may open can ship"
        if case.number("min_service") == 1:
            worst = int(np.argmax(wanted - units))
            limits.compare(supply, units[worst], f"a need in {network.scenarios[worst]}", wanted[worst])
        elif case.word("cover_expected_demand") == "yes":
            limits.compare(supply, float(units @ chance), "an expected need", float(wanted @ chance))


def why_unserved(case: Case, network: Network) -> str:
    """The first break in the chain behind an order of the worst-served customer."""
    worst, reason = 1.0, "The lanes and capabilities cannot deliver enough orders."
    for scenario, name in enumerate(network.scenarios):
        chain = _Chain(case, network, scenario)
        wanted = [network.orders[order] for order in np.flatnonzero(network.demand[:, scenario])]
        for customer, own in positions(customer for customer, _ in wanted).items():
            breaks = [(wanted[order][1], chain.missing(*wanted[order])) for order in own]
            if (share := sum(not found for _, found in breaks) / len(own)) < worst:
                product, found = next(pair for pair in breaks if pair[1])
                worst, reason = share, f"{customer} cannot get {product} in {name}: {found}."
    return reason


def why_uncovered(case: Case, network: Network) -> str:
    expected = network.exploded(network.ordered() @ network.chance)
    listed = {(network.levels[site], item) for site, item in network.capabilities}
    for level, _ in FORWARD:
        for item, kind, needed in zip(network.items, case["Items"].text["kind"], expected, strict=True):
            if needed and kind == HANDLES[level] and (level, item) not in listed:
                return f"No {level} site has a row for {item} in Capabilities to cover its expected demand."
    return "The sites that can handle some item cannot cover its expected demand."


class _Chain:
    """Follows items upstream in one scenario, whatever the capacities and statuses."""

    def __init__(self, case: Case, network: Network, scenario: int) -> None:
        self.case, self.network, self.scenario = case, network, network.scenarios[scenario]
        self.lanes = [
            lane for lane, row in zip(network.lanes, network.lane_row[:, scenario], strict=True) if row >= 0
        ]
        self.arriving = positions(lane[1:] for lane in self.lanes)
        self.leaving = positions((start, item, network.levels[end]) for start, end, item in self.lanes)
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
        network, place = self.network, self.network.items[item]
        if network.levels[site] != "distribution":
            components = (name for name, row in network.items.items() if network.components[row, place])
            return next(filter(None, (self.missing(site, name) for name in components)), "")
        for level, use, words in (("plant", "rework", "plant"), ("disposal", "scrap", "disposal site")):
            if self.case["Items"].crisp(f"{use}_share")[place] and not self.leaving[site, item, level]:
                return f"no lane takes its {use} from {site} to a {words} that lists it in Capabilities"
        return self.missing(site, item)
