"""Every model, in the order in which the dashboard offers them."""

from engine.models import perishable, recycling, repair, scenario, supplier
from engine.models.model import Model
from engine.workbook.case import Case

MODELS = {
    model.name: model
    for model in (
        supplier.MODEL,
        perishable.MODEL,
        recycling.MODEL,
        repair.MODEL,
        scenario.MODEL,
    )
}
BOOKS = {name: model.book for name, model in MODELS.items()}


def model_of(case: Case) -> Model:
    return MODELS[case.model]
