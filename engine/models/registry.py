"""Every model, in the order in which the dashboard offers them."""

from dataclasses import replace

from engine.case.case import Case
from engine.models import network, perishable, recycling, repair, scenario, supplier
from engine.models.common.pinning import pinned
from engine.models.model import Model

MODELS = {
    model.name: model
    for model in (
        network.MODEL,
        supplier.MODEL,
        perishable.MODEL,
        recycling.MODEL,
        repair.MODEL,
        scenario.MODEL,
    )
}
BOOKS = {name: model.book for name, model in MODELS.items()}


def model_of(case: Case) -> Model:
    """The case's model, with the goals and the columns that this case has."""
    model = pinned(MODELS[case.model]) if case.pins else MODELS[case.model]
    if model.objectives_of is None:
        return model
    return replace(model, book=case.book, objectives=model.objectives_of(case))
