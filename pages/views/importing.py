"""The Case page while a planner's own tables are being read: what was read, the questions, and the way on."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.exhibits import Text
from engine.runs.workspace.answers import FORMATS
from engine.runs.workspace.cases import MODELS, InvalidInput, write_case
from engine.runs.workspace.importing import Import, Reading, import_of, summary, towns_map, towns_table
from engine.runs.workspace.workspace import Workspace
from engine.text import wording
from pages.widgets.downloads import download
from pages.widgets.import_questions import ask
from pages.widgets.inputs import control, refusals_told
from pages.widgets.mapping_tables import edit_tables
from pages.widgets.navigation import go_to
from pages.widgets.problems import list_problems, problem_table
from pages.widgets.render import draw
from pages.widgets.text import small_print, subheading
from pages.widgets.waiting import wait_for


def is_importing(workspace: Workspace) -> bool:
    return bool(import_of(workspace).file_names)


def import_view(workspace: Workspace, actions: DeltaGenerator) -> None:
    under_way = import_of(workspace)
    task = under_way.task
    if actions.button("Cancel import", icon=":material/close:") or (task.cancelled and not under_way.latest):
        under_way.end()
        st.rerun()
    subheading(f"Your tables in {wording.listing(under_way.file_names, 4)}")
    with st.container():
        ready = wait_for(task, "import")
        if task.cancelled:
            st.button("Go on reading", on_click=under_way.use, args=(under_way.mapping,))
    try:
        # While a change is worked in, the page keeps what it showed, so that nothing jumps.
        reading = task.result() if ready else under_way.latest
    except InvalidInput as refusal:
        list_problems(refusal.problems, "These files cannot be read")
        if under_way.latest:
            st.button("Start afresh", on_click=under_way.start_afresh)
        return
    if reading:
        _findings(under_way, reading)
        _way_on(workspace, under_way, reading, ready)
        _details(under_way, reading)


def _findings(under_way: Import, reading: Reading) -> None:
    *contents, sources = summary.sentences(reading)
    draw([*map(Text, contents), Text(sources, quiet=bool(contents))], "import-summary")
    with st.container():
        if under_way.reused:
            with st.container(horizontal=True, vertical_alignment="center"):
                small_print(
                    "These tables are like ones that you imported before, and were read the same way."
                )
                st.button("Start afresh", type="tertiary", on_click=under_way.start_afresh)
    with st.container():
        if reading.questions:
            with st.container(border=True):
                ask(reading.questions, under_way.mapping.answers, under_way.answer)
    with st.container():
        if any(problem.severity == "error" for problem in reading.problems):
            list_problems(reading.problems, "These tables cannot be used yet")
            small_print("Change how a table is read, or add the corrected file: both are below.")
        elif reading.notes:
            draw([Text(note, quiet=True) for note in dict.fromkeys(reading.notes)], "import-notes")


def _way_on(workspace: Workspace, under_way: Import, reading: Reading, ready: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        going = st.button(
            "Make a plan",
            type="primary",
            icon=":material/arrow_forward:",
            icon_position="right",
            disabled=not (ready and reading.case),
        )
        if reading.open_questions:
            small_print("Answer the questions above first.")
        elif reading.case and workspace.has_case:
            small_print("This closes the case that is open. Saved runs are kept.")
    if going and ready and reading.case:
        under_way.finish(workspace, reading)
        st.session_state["leaving"] = None
        go_to("plan")


def _details(under_way: Import, reading: Reading) -> None:
    with st.container():
        if reading.towns:
            draw([towns_map(reading.towns)], "import-towns")
            with st.expander("The town of each place"):
                draw([towns_table(reading.towns)], "import-towns-table")
    with st.container():
        if reading.case and reading.problems:
            with st.expander(
                f"{wording.count(len(reading.problems), 'thing')} to look over", icon=":material/warning:"
            ):
                problem_table(reading.problems)
    with (
        tables := st.expander("See or change how each table is read", key="import-tables", on_change="rerun")
    ):
        if tables.open:
            edit_tables(under_way, reading)
    with st.container():
        if histories := {f"{wording.heading(one.field)}, from {one.table}": one for one in reading.histories}:
            with st.expander("The history behind each estimate", key="import-history"):
                name = st.selectbox("Figure", list(histories), width=400)
                draw([summary.history_table(histories[name])], "import-history-table")
    with st.expander("Add files, choose another model, or download", key="import-more"):
        _more(under_way, reading)


def _more(under_way: Import, reading: Reading) -> None:
    key = f"import-files-{st.session_state.setdefault('import-additions', 0)}"
    st.file_uploader(
        "More tables, a corrected file, or a mapping (.toml)",
        accept_multiple_files=True,
        key=key,
        on_change=_add,
        args=(under_way, key),
    )
    titles = {name: one.book.title for name, one in MODELS.items()}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        picker = {"options": list(titles), "format_func": titles.__getitem__, "width": 320}
        control(st.selectbox, "Model", "import-model", reading.book.model, under_way.start_afresh, **picker)
        icon = ":material/download:"
        download(
            "The mapping", lambda: reading.mapping_text().encode(), "mapping.toml", "text/plain", icon=icon
        )
        if reading.case:
            download(
                "The case as a workbook",
                partial(write_case, reading.case),
                "case.xlsx",
                FORMATS[".xlsx"],
                icon=icon,
            )


@refusals_told()
def _add(under_way: Import, key: str) -> None:
    files = {file.name: file.getvalue() for file in st.session_state[key]}
    st.session_state["import-additions"] += 1
    for name in [name for name in files if name.lower().endswith(".toml")]:
        under_way.load_mapping(files.pop(name))
    if files:
        under_way.add_files(files)
