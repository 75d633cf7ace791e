"""What the data alone says about a repair network with no plan."""

from functools import partial
from typing import Any

import numpy as np

from engine.case.case import Case
from engine.models.common.elastic_limits import Limits, told_apart
from engine.models.common.formulation import positions
from engine.models.common.summaries import period_name
from engine.models.repair.figures import Figures, Topology
from engine.text.wording import listing


def note_shortage(case: Case, figures: Figures, limits: Limits) -> None:
    sheet = case["Distribution"]
    allowed = sheet.crisp("volume") * ~sheet.having("status", "closed")
    largest = sum(allowed[rows].max() for rows in positions(sheet.text["centre"]).values())
    limits.compare("The distribution centres can ship a volume of", largest, "a peak", figures.peak_volume)


def repair_excused(case: Case, topology: Topology, figures: Figures, limits: Limits) -> Any:
    """1 if `must_repair` is given up. It is dearer than freeing a site, so a closed centre comes first."""
    return limits.instead(
        case.settings, "must_repair", 0, "no", partial(_why_unrepaired, topology, figures), 1.5
    )


def why_unserved(topology: Topology, customer: str, product: int) -> str:
    name = list(topology.products)[product]
    depots = dict.fromkeys(start for start, end in _lanes(topology, product) if end == customer)
    if not depots:
        return f"No lane brings {name} from a distribution centre to {customer}. Add one to Lanes."
    return (
        f"No lane brings {name} from the factory to {listing(depots, joiner='or')}, "
        f"from where it could reach {customer}. Add one to Lanes."
    )


def why_uncollected(topology: Topology, customer: str, product: int) -> str:
    name, lanes = list(topology.products)[product], _lanes(topology, product)
    centres = dict.fromkeys(end for start, end in lanes if start == customer)
    if not centres:
        return f"No lane takes returned {name} from {customer} to a collection centre. Add one to Lanes."
    recyclers = dict.fromkeys(
        end for start, end in lanes if start in centres and topology.kinds[end] == "recycling"
    )
    if "recycling" not in topology.kinds.values():
        return f"Returned {name} that is not repaired has nowhere to go. Add a centre to Recycling."
    if not recyclers:
        collecting = listing(centres, joiner="or")
        return f"No lane takes {name} from {collecting} to a recycling centre. Add one to Lanes."
    return f"No lane takes raw material from {listing(recyclers, joiner='or')} to a buyer. Add one to Lanes."


def _why_unrepaired(topology: Topology, figures: Figures) -> str:
    if "repair" not in topology.kinds.values():
        return "Some returns can be repaired, but Repair lists no centre."
    repaired, sold = figures.repairable[0][:, None] * figures.returned, figures.sold
    product, period = np.unravel_index(np.argmax(repaired - sold), sold.shape)
    if repaired[product, period] <= sold[product, period]:
        return (
            "Not all that can be repaired can get to a customer who wants it: "
            "a lane to or from a repair centre is missing, or the centres on the way are closed or too small."
        )
    wanted, supplied = told_apart(sold[product, period], repaired[product, period])
    return (
        f"In {period_name(list(topology.periods)[period])}, {supplied} of {list(topology.products)[product]} "
        f"must be repaired and sold, but the demand is only {wanted}."
    )


def _lanes(topology: Topology, product: int) -> list[tuple[str, str]]:
    return [leg[:2] for leg, own in zip(topology.legs, topology.product, strict=True) if own == product]
