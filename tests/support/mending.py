"""Checks a diagnosis as a planner would use it."""

from dataclasses import replace
from io import BytesIO

import openpyxl
import pytest

from engine import NoPlan, load_case, solve
from engine.analysis.diagnosis.run import apply_causes
from engine.models.registry import model_of
from tests.support.judge import no_worse_than, reference_of
from tests.support.sheets import as_rows, as_sheets


def as_file(sheets):
    """A workbook with each estimate in one cell."""
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in as_rows(sheets).items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(
                [f"({'; '.join(map(repr, cell))})" if isinstance(cell, tuple) else cell for cell in row]
            )
    return workbook


def loaded(workbook):
    workbook.save(file := BytesIO())
    return load_case(file.getvalue(), name="case.xlsx")


def has_plan(case, options):
    """By the reference formulation."""
    reference = reference_of(as_sheets(case), options)
    return reference.least(0, no_worse_than(reference, options.caps)) is not None


def diagnosis_of(case, options):
    with pytest.raises(NoPlan) as refusal:
        solve(case, options)
    return refusal.value.diagnosis


def with_caps(options, causes):
    return replace(options, caps={**options.caps, **{c.cap: c.suggested for c in causes if c.cap}})


def typed_in(workbook, causes):
    for cause in causes:
        if cause.cell:
            workbook[cause.sheet][cause.cell] = cause.suggested
        elif not cause.cap:
            assert cause.sheet == "Settings", "only a setting left at its default has no cell"
            workbook[cause.sheet].append([cause.entry[1], cause.suggested])
    return loaded(workbook)


def checked_diagnosis(sheets, options):
    """The suggestions work, whether applied or typed in, and none of them can be left out."""
    workbook = as_file(sheets)
    case = loaded(workbook)
    diagnosis = diagnosis_of(case, options)
    causes, mended = diagnosis.causes, with_caps(options, diagnosis.causes)
    assert causes and diagnosis.verified
    for edited in (apply_causes(case, causes), typed_in(workbook, causes)):
        assert has_plan(edited, mended)
    assert solve(edited, mended, objective=model_of(case).objective_names[0]).plan.status == "optimal"
    for cause in causes:
        rest = [other for other in causes if other is not cause]
        without = typed_in(as_file(sheets), rest)
        assert not has_plan(without, with_caps(options, rest)), f"needless: {cause.message}"
    return diagnosis
