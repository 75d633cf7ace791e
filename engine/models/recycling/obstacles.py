"""Names the lane that a recycling network lacks."""

from engine.models.recycling.network import material_of
from engine.wording import listing
from engine.workbook.case import Case


def why_unserved(customer: str) -> str:
    return f"No lane runs from a plant to {customer}. Add one to Lanes."


def why_uncollected(case: Case, customer: str) -> str:
    lanes, takes, materials = case["Lanes"].keys, material_of(case), case["Materials"]
    centres = [end for start, end in lanes if start == customer]
    if not centres:
        return f"No lane takes the returns of {customer} to a collection centre. Add one to Lanes."
    needed = [
        name
        for name, share in zip(materials.text["material"], materials.crisp("share"), strict=True)
        if share
    ]
    if untaken := [name for name in needed if name not in takes.values()]:
        return f"No recycler takes {listing(untaken, joiner='or')}. Add one to Recyclers, with a lane to it."
    taken = {takes[end] for start, end in lanes if start == centres[0]}
    stranded = listing((name for name in needed if name not in taken), joiner="or")
    return (
        f"No centre that {customer} can reach has lanes for every material: "
        f"{centres[0]} has no lane to a recycler of {stranded}. Add one to Lanes."
    )
