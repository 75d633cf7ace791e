"""What pages need to ask questions of a plan, and to act on the answers."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from engine.analysis.phrases import column_words, decision, site_noun
from engine.analysis.results import Decision, Stress, Sweep
from engine.analysis.stress.levers import with_settings
from engine.analysis.sweep_effects import planned
from engine.analysis.sweeps.site_counts import levels_of
from engine.analysis.sweeps.two_way import pair_choices
from engine.case.case import Case
from engine.core.errors import InvalidInput
from engine.core.results import Baseline, Plan, Solution, Values
from engine.exhibits import Column, Exhibit, Map, Notice, Place, Table
from engine.geography.gazetteer import CREDIT
from engine.models.common.candidates import ARROW
from engine.models.network import new_sites, outage_scenarios
from engine.models.network.new_sites import MOST_NEW, NewSite
from engine.models.network.structure.places import Places
from engine.models.network.summary.notices import is_priced_on_straight_lines
from engine.models.registry import model_of
from engine.planning.pins import candidates_by_label, choices_in, pin_words
from engine.runs.storage.records import CAUTION, Job
from engine.runs.workspace.editing import edited
from engine.runs.workspace.job_results import DEPENDS_ON
from engine.runs.workspace.workspace import Workspace
from engine.text import wording

__all__ = ["MOST_NEW", "levels_of", "pair_choices", "pin_words", "site_noun"]

NETWORK = "network"
# So many of the worst losses become scenarios.
MOST_SCENARIOS = 3
# A longer list of routes would only slow the browser. The command line can still name any.
MOST_OFFERED = 2000


@dataclass(frozen=True)
class PinOffer:
    words: str
    is_used: bool
    is_route: bool


@lru_cache(8)
def pin_offers(case: Case, plan: Plan | None) -> dict[str, PinOffer]:
    """What can be pinned, by label."""
    candidates = model_of(case).candidates(case)
    kinds = [
        *candidates.sites,
        *(kind for kind, own in candidates.transport.items() if len(own) <= MOST_OFFERED),
    ]
    offers = {label: own for label, own in candidates_by_label(case).items() if own[0] in kinds}
    made = choices_in(case, plan, offers) if plan else {}
    return {
        label: PinOffer(decision(Decision(kind, name, 0)), made.get(kind, {}).get(name, False), ARROW in name)
        for label, (kind, name) in sorted(offers.items(), key=lambda offer: kinds.index(offer[1][0]))
    }


def set_pin(workspace: Workspace, label: str, is_in: bool | None) -> None:
    """None removes it."""
    others = {other: own for other, own in workspace.options.pins.items() if other != label}
    workspace.set_options(pins=others if is_in is None else {**others, label: is_in})


def earlier_what_ifs(workspace: Workspace) -> list[Job]:
    """The what-ifs that were answered for the present data and settings, and have since been removed."""
    same, newest = [name for name in DEPENDS_ON["solve"] if name != "pins"], dict[object, Job]()
    for job in workspace.jobs("solve"):
        pins = job.request.options.pins
        is_wanted = pins and pins != workspace.options.pins and job.state == "finished"
        alike = is_wanted and job.ran_with(workspace.case_key, workspace.options, same)
        if alike and workspace.store.outcome(job).result:
            newest.setdefault(frozenset(pins.items()), job)
    return list(newest.values())[::-1]


def current_stress(workspace: Workspace) -> Stress | None:
    """A finished stress test of the present data and settings."""
    jobs = (job for job in workspace.jobs("stress") if not job.running and workspace.is_current(job))
    results = (workspace.store.outcome(job).result for job in jobs)
    return next((result for result in results if isinstance(result, Stress)), None)


def known_today(workspace: Workspace) -> Baseline | None:
    """Today's network at the present caution, if an earlier plan has worked it out."""
    same = [name for name in CAUTION if name != "pins"]
    jobs = (
        job for job in workspace.jobs("solve") if job.ran_with(workspace.case_key, workspace.options, same)
    )
    results = (workspace.store.outcome(job).result for job in jobs)
    return next((result.today for result in results if isinstance(result, Solution)), None)


def settings_to_apply(case: Case, stress: Stress) -> str:
    """The recommended settings in words, as far as they differ from those that were tested."""
    present = {"alpha": stress.choices.alpha}
    return wording.listing(
        f"{'caution' if name == 'alpha' else column_words(name)} {wording.number(value)}"
        for name, value in (stress.recommended.settings if stress.recommended else {}).items()
        if value != (present[name] if name in present else case.number(name))
    )


def apply_settings(workspace: Workspace, settings: Values) -> None:
    """α, and any settings of the workbook."""
    if set(settings) - {"alpha"}:
        _check_no_draft(workspace)
        workspace.edit_case(with_settings(workspace.case, settings))
    workspace.set_options(alpha=settings.get("alpha", workspace.options.alpha))


def lacks_detour(case: Case) -> bool:
    return case.model == NETWORK and is_priced_on_straight_lines(case)


def losses_to_allow_for(case: Case, sweep: Sweep) -> list[str]:
    """The worst losses that a plan could be made to withstand."""
    if case.model != NETWORK or sweep.kind != "outage" or not sweep.reference:
        return []
    already = sweep.reference.figures
    return [
        step.subject
        for step in planned(sweep.steps)
        if step.figures["extra_cost"] > 0 or any(step.figures[name] > own for name, own in already.items())
        if outage_scenarios.can_be_allowed_for(case, step.subject)
    ][:MOST_SCENARIOS]


def has_single_sources(case: Case) -> bool:
    return case.word("single_source") == "yes" or "yes" in case["Customers"].text["single_source"]


def allow_for_losses(workspace: Workspace, sites: Sequence[str], probability: float) -> None:
    _check_no_draft(workspace)
    case = workspace.case
    workspace.edit_case(edited(case, outage_scenarios.with_outage_scenarios(case, sites, probability)))


@lru_cache(8)
def can_place_sites(case: Case) -> bool:
    return case.model == NETWORK and new_sites.can_place_sites(case)


@lru_cache(8)
def site_proposal(case: Case, like: str, count: int) -> tuple[list[NewSite], list[Exhibit]]:
    """The new sites, and what to show of them."""
    new, places = new_sites.propose_sites(case, like, count), Places(case)
    if not new:
        return new, [Notice("Every centre of demand already has a site of this level close by.")]
    level = places.levels[places.site_index[like]]
    known = [
        Place(name, kind, float(east), float(north))
        for name, kind, north, east, is_site in zip(
            places.names, places.levels, places.latitude, places.longitude, places.is_site, strict=True
        )
        if (kind == level or not is_site) and abs(north + east) >= 0
    ]
    added = [Place(site.name, f"new {level}", site.town.longitude, site.town.latitude) for site in new]
    columns = [
        Column("Town", [site.town.label for site in new]),
        Column("Demand around it", [site.share for site in new], "share"),
    ]
    doubts = [Notice(text, "warning") for text in new_sites.copying_doubts(case, like)]
    return new, [Table("", columns), *doubts, Map("", [*added, *known], [], caption=CREDIT)]


def add_sites(workspace: Workspace, like: str, new: Sequence[NewSite]) -> None:
    _check_no_draft(workspace)
    workspace.edit_case(edited(workspace.case, new_sites.with_new_sites(workspace.case, like, new)))


def _check_no_draft(workspace: Workspace) -> None:
    if workspace.contents.draft:
        raise InvalidInput("Your edits on the Case page have problems. Mend or undo those first.")
