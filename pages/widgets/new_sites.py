"""Where else a site could go: towns to look at, and adding them to the case as candidates."""

import streamlit as st

from engine.runs.workspace.cases import Case
from engine.runs.workspace.what_ifs import MOST_NEW, add_sites, levels_of, site_noun, site_proposal
from engine.runs.workspace.workspace import Workspace
from engine.text import wording
from pages.widgets.frame import plain_failures
from pages.widgets.inputs import toast
from pages.widgets.navigation import go_to
from pages.widgets.render import draw
from pages.widgets.text import small_print


def where_else(case: Case) -> str:
    noun = site_noun(next(iter(levels_of(case))))
    return f"Where else could {'an' if noun[0] in 'aeio' else 'a'} {noun} go?"


@st.dialog("New candidate sites", width="medium")
def new_sites_dialog(workspace: Workspace) -> None:
    case = workspace.case
    by_level = workspace.model.candidates(case).sites
    sites = {name: wording.labelled(name, level) for level in levels_of(case) for name in by_level[level]}
    small_print(
        "These are the towns nearest to the centres of your demand. Each becomes a candidate with the costs "
        "and capacity of the site that you choose, and the next plan decides whether it is worth opening."
    )
    with st.container(horizontal=True):
        like = st.selectbox("With the figures of", list(sites), format_func=sites.__getitem__)
        count = st.selectbox("How many", range(1, MOST_NEW + 1), index=2, width=110)
    with plain_failures():
        new, exhibits = site_proposal(case, like, count)
        draw(exhibits[:-1] if new else exhibits, "new-sites")
        if new and st.button("Add them and plan again", type="primary", icon=":material/add_location_alt:"):
            add_sites(workspace, like, new)
            toast(f"Added {wording.listing(site.name for site in new)}. The Case page can undo it.")
            go_to("plan")
        draw(exhibits[-1:] if new else [], "new-sites-map")
