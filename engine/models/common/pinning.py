"""Holds any model to a case's pins: in its formulation, and again in its audit."""

from dataclasses import replace
from functools import partial
from typing import Any

from engine.case.case import Case
from engine.fuzzy.defuzzify import Caution
from engine.models.common.audit_pins import pinned_auditor
from engine.models.common.formulation import Formulation, total
from engine.models.model import Model, Tabulate


def pinned(model: Model) -> Model:
    return replace(model, formulate=partial(_formulate, model), auditor=partial(pinned_auditor, model))


def _formulate(model: Model, case: Case, caution: Caution, form: Formulation) -> Tabulate:
    tabulate = model.formulate(case, caution, form)
    leave_out(case, form)
    for key, is_in in case.pins.forced.items():
        # What has no yes/no of its own, such as a recycler, could be "used" for a trickle. It stays free.
        if is_in and (switches := _whole(form.choices.get(key, ()))):
            form.require("pinned_in", total(switches) >= 1)
    for kind, count in case.pins.counts.items():
        members = [_whole(variables) for (own, _), variables in form.choices.items() if own == kind]
        used = form.switches(f"counted_{len(form.draft.variables)}", len(members))
        for is_used, switches in zip(used, members, strict=True):
            form.require("counted_if_used", is_used <= total(switches))
            for switch in switches:
                form.require("counted_if_used", switch <= float(switch.ub) * is_used)
        form.require("so_many_are_used", total(used) == count if members else count == 0)
    return tabulate


def leave_out(case: Case, form: Formulation) -> None:
    for key, is_in in case.pins.forced.items():
        if not is_in and len(variables := form.choices.get(key, ())):
            form.require("pinned_out", total(variables) <= 0)


def _whole(variables: Any) -> list[Any]:
    return [variable for variable in variables if variable.is_integer()]
