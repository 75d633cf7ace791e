from streamlit.testing.v1 import AppTest


def page_whose_study_ends_while_it_is_drawn():
    from unittest.mock import Mock

    import streamlit as st

    from pages.widgets.study_panel import show_study, start_button

    def study_job(*_):
        st.session_state.looks = st.session_state.get("looks", 0) + 1
        return Mock(running=st.session_state.looks == 1, state="finished")

    workspace = Mock(study_job=study_job)
    workspace.store.outcome.return_value = Mock(diagnosis=None, problems=(), failure="")
    start_button(workspace, "Run", "sweep", {})
    show_study(workspace, "sweep", {}, "", Mock())


def test_the_button_wakes_when_the_study_ends_just_after_it_was_drawn():
    page = AppTest.from_function(page_whose_study_ends_while_it_is_drawn, default_timeout=60).run()
    assert not page.exception
    assert not page.button[0].disabled
