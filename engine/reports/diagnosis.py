"""Why there is no plan."""

from engine.case.case import Case
from engine.core.results import Cause, Diagnosis
from engine.exhibits import Column, Exhibit, Notice, Section, Table, Text
from engine.reports.settings import settings_section
from engine.text import wording


def diagnosis_sections(case: Case, diagnosis: Diagnosis) -> list[Section]:
    """The keys are `diagnosis` and `settings`."""
    causes = diagnosis.causes
    exhibits: list[Exhibit] = [
        Notice("No plan can keep all the limits of this case under these settings.", "error")
    ]
    exhibits += [Text(finding) for finding in diagnosis.findings]
    if causes:
        columns = [
            Column("Where", [_place(cause) for cause in causes]),
            Column("What stands in the way", [cause.message for cause in causes]),
        ]
        exhibits.append(Table("What would have to change", columns))
    if causes and diagnosis.verified:
        changes = "this change" if len(causes) == 1 else "all of these changes"
        exhibits.append(Notice(f"With {changes} there is a plan: that has been checked.", "success"))
    elif causes:
        exhibits.append(Notice("These changes are not confirmed to be enough by themselves.", "warning"))
    if (alpha := diagnosis.highest_feasible_alpha) is None:
        exhibits.append(Text("With the data as it is, no level of caution (α) was found to have a plan."))
    else:
        exhibits.append(
            Text(
                f"With the data as it is, the highest caution (α) that has a plan is {wording.number(alpha)}."
            )
        )
    settings = settings_section(case, diagnosis.choices, weighed=False)
    return [Section("diagnosis", "Why there is no plan", exhibits), settings]


def _place(cause: Cause) -> str:
    if cause.cap:
        return "Your limit on a goal"
    return ", cell ".join(part for part in (cause.sheet, cause.cell) if part) or "The case"
