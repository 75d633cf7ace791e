"""What the data alone says about a recycling network with no plan."""

from engine.case.case import Case
from engine.models.common.elastic_limits import Limits
from engine.models.recycling.figures import Figures, Topology
from engine.text.wording import listing


def note_shortages(case: Case, topology: Topology, figures: Figures, limits: Limits) -> None:
    demand, returns = figures.demand.sum(), figures.returns.sum()
    plants, centres = (
        figures.capacity[sheet][~case[sheet].having("status", "closed")].sum()
        for sheet in ("Plants", "Collection")
    )
    limits.compare("The plants that may open can handle", plants, "demand", demand)
    limits.compare("The centres that may open can handle", centres, "returns", returns)
    for material, share in topology.share.items():
        room = figures.capacity["Recyclers"][case["Recyclers"].having("material", material)].sum()
        limits.compare(f"The recyclers of {material} can take", room, "returns", share * returns)


def why_unserved(customer: str) -> str:
    return f"No lane runs from a plant to {customer}. Add one to Lanes."


def why_uncollected(case: Case, topology: Topology, customer: str) -> str:
    lanes, takes = case["Lanes"].keys, topology.material
    centres = [end for start, end in lanes if start == customer]
    if not centres:
        return f"No lane takes the returns of {customer} to a collection centre. Add one to Lanes."
    needed = [name for name, share in topology.share.items() if share]
    if untaken := [name for name in needed if name not in takes.values()]:
        return f"No recycler takes {listing(untaken, joiner='or')}. Add one to Recyclers, with a lane to it."
    taken = {takes[end] for start, end in lanes if start == centres[0]}
    stranded = listing((name for name in needed if name not in taken), joiner="or")
    return (
        f"No centre that {customer} can reach has lanes for every material: "
        f"{centres[0]} has no lane to a recycler of {stranded}. Add one to Lanes."
    )
