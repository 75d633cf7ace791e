"""What the data alone says about a supplier-selection case with no plan."""

from engine.arrays import Floats
from engine.models.formulation import positions
from engine.models.limits import Limits
from engine.models.telling import period_name
from engine.wording import listing
from engine.workbook.case import Case


def why_unserved(case: Case, row: int) -> str:
    """Which of an offer, a lane and a price a demand lacks."""
    customer, product, period = case["Demand"].keys[row]
    suppliers = case["Suppliers"].text["supplier"]
    offering = [name for name in suppliers if case["Offers"].find(name, product, period) >= 0]
    if not offering:
        return f"No supplier offers {product} in {period_name(period)}. Add a row to Offers."
    reaching = [name for name in offering if case["Lanes"].find(customer, name, product) >= 0]
    if not reaching:
        return f"{customer} has no lane to a supplier of {product} ({listing(offering)}). Add one to Lanes."
    return f"{customer} has no price for {product} from {listing(reaching, joiner='or')}. Add one to Prices."


def offer_label(case: Case, row: int) -> str:
    supplier, product, period = case["Offers"].keys[row]
    when = f"in {period_name(period)}" if period else "per period"
    return f"{supplier} for {product or 'each product'} {when}"


def note_shortages(case: Case, demand: Floats, capacity: Floats, limits: Limits) -> None:
    suppliers = case["Suppliers"]
    allowed = [
        name
        for name, status in zip(suppliers.text["supplier"], suppliers.text["status"], strict=True)
        if status != "closed"
    ]
    for (product, period), rows in positions(key[1:] for key in case["Demand"].keys).items():
        offers = case["Offers"].find_all((name, product, period) for name in allowed)
        supply = f"In {period_name(period)} the suppliers of {product} can deliver"
        limits.compare(supply, capacity[offers[offers >= 0]].sum(), "demand", demand[rows].sum())
