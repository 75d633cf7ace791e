"""Names the lane that a repair network lacks, or the period in which repairs cannot be sold."""

import numpy as np

from engine.arrays import Floats
from engine.models.repair.network import Network
from engine.models.telling import period_name
from engine.wording import listing, number


def why_unserved(network: Network, customer: str, product: int) -> str:
    name = list(network.products)[product]
    depots = dict.fromkeys(start for start, end in _lanes(network, product) if end == customer)
    if not depots:
        return f"No lane brings {name} from a distribution centre to {customer}. Add one to Lanes."
    return (
        f"No lane brings {name} from the factory to {listing(depots, joiner='or')}, "
        f"from where it could reach {customer}. Add one to Lanes."
    )


def why_uncollected(network: Network, customer: str, product: int) -> str:
    name, lanes = list(network.products)[product], _lanes(network, product)
    centres = dict.fromkeys(end for start, end in lanes if start == customer)
    if not centres:
        return f"No lane takes returned {name} from {customer} to a collection centre. Add one to Lanes."
    recyclers = dict.fromkeys(
        end for start, end in lanes if start in centres and network.kinds[end] == "recycling"
    )
    if not recyclers:
        collecting = listing(centres, joiner="or")
        return f"No lane takes {name} from {collecting} to a recycling centre. Add one to Lanes."
    return f"No lane takes raw material from {listing(recyclers, joiner='or')} to a buyer. Add one to Lanes."


def why_unrepaired(network: Network, least_share: Floats) -> str:
    repaired, sold = least_share[:, None] * network.returns.sum(axis=0), network.demand.sum(axis=0)
    product, period = np.unravel_index(np.argmax(repaired - sold), sold.shape)
    if repaired[product, period] <= sold[product, period]:
        return (
            "Not all that can be repaired can get to a customer who wants it: "
            "a lane to or from a repair centre is missing, or the centres on the way are closed or too small."
        )
    return (
        f"In {period_name(list(network.periods)[period])}, {number(repaired[product, period])} of "
        f"{list(network.products)[product]} must be repaired and sold, but the demand is only "
        f"{number(sold[product, period])}."
    )


def _lanes(network: Network, product: int) -> list[tuple[str, str]]:
    return [leg[:2] for leg, own in zip(network.legs, network.product, strict=True) if own == product]
