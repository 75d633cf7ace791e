"""The uploader. Files that fit a template open at once, and any others go on to be imported."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import streamlit as st

from engine.runs.workspace.answers import FORMATS
from engine.runs.workspace.background import Task
from engine.runs.workspace.cases import Case, InvalidInput, write_problems
from engine.runs.workspace.importing import import_of
from engine.runs.workspace.uploads import LacksCoordinates, read_upload
from engine.runs.workspace.workspace import Workspace
from engine.text import wording
from pages.widgets.downloads import download
from pages.widgets.problems import list_problems
from pages.widgets.text import notice, small_print
from pages.widgets.towns import confirm_towns
from pages.widgets.waiting import wait_for

SUFFIXES = ["xlsx", "xlsm", "xls", "ods", "csv", "tsv", "txt", "zip"]


@dataclass(frozen=True)
class Upload:
    files: Mapping[str, bytes]
    reading: Task[Case | None]


def is_uploading() -> bool:
    return "upload" in st.session_state


def offer_upload(workspace: Workspace) -> None:
    _uploader()
    upload: Upload | None = st.session_state.get("upload")
    if upload and upload.reading.cancelled:
        del st.session_state["upload"]
        notice("Nothing was opened.", "warning", title="Cancelled")
    elif upload and wait_for(upload.reading, "upload"):
        try:
            case = upload.reading.result()
        except LacksCoordinates as lack:
            _find_places(workspace, lack)
        except InvalidInput as refusal:
            _refused(workspace, upload, refusal)
        else:
            if case:
                open_case(workspace, case)
            else:
                _import(workspace, upload)


def open_case(workspace: Workspace, case: Case) -> None:
    workspace.open_case(case)
    _leave_opening_page()


def _uploader() -> None:
    """It is emptied after each upload, or a corrected file would be read together with the faulty one."""
    state = st.session_state
    chosen = st.file_uploader(
        "Your own files",
        SUFFIXES,
        accept_multiple_files=True,
        key=f"uploader-{state.setdefault('uploads', 0)}",
        label_visibility="collapsed",
    )
    if chosen:
        _drop_upload()
        files = {file.name: file.getvalue() for file in chosen}
        state["upload"] = Upload(files, Task(partial(read_upload, files)))
        state["uploads"] += 1
        st.rerun()


def _find_places(workspace: Workspace, lack: LacksCoordinates) -> None:
    notice(
        "Distances are needed, so the places were looked up by name. Check the map, and accept it below. "
        "If they are not towns, give them a latitude and a longitude in your file and upload it again.",
        title="Where are these places?",
    )
    if (points := confirm_towns(lack.names, f"upload-{st.session_state['uploads']}")) is None:
        return
    try:
        case = lack.case_with(points)
    except InvalidInput as refusal:
        list_problems(refusal.problems, "This workbook cannot be used yet")
    else:
        open_case(workspace, case)


def _refused(workspace: Workspace, upload: Upload, refusal: InvalidInput) -> None:
    list_problems(refusal.problems, "This workbook cannot be used yet")
    with st.container(horizontal=True, vertical_alignment="center"):
        download(
            "Download this list",
            partial(write_problems, refusal.problems),
            "problems.xlsx",
            FORMATS[".xlsx"],
            icon=":material/download:",
        )
        small_print(f"Put these right in {wording.listing(upload.files)}, then upload it again.")
        if any(problem.sheet for problem in refusal.problems) and st.button(
            "Read it as my own tables", type="tertiary", help="For a file that was not made from a template."
        ):
            _import(workspace, upload)


def _import(workspace: Workspace, upload: Upload) -> None:
    import_of(workspace).begin(upload.files)
    _drop_upload()
    st.rerun()


def _drop_upload() -> None:
    if upload := st.session_state.pop("upload", None):
        upload.reading.cancel()


def _leave_opening_page() -> None:
    _drop_upload()
    st.session_state["leaving"] = None
    st.rerun()
