"""What a network plan chooses among, and which of them it chose."""

from engine.case.case import Case
from engine.core.indexing import rows_of
from engine.models.common.candidates import ARROW, Candidates
from engine.models.common.tables import in_use
from engine.models.model import Tables
from engine.models.network.structure import MODE, ROUTE, structure_of

# More routes than this are no list to choose from.
_MOST_ROUTES = 5000


def candidates(case: Case) -> Candidates:
    net = structure_of(case)
    sites: dict[str, list[str]] = {}
    for site, level in zip(net.places.sites, net.places.levels, strict=False):
        sites.setdefault(level, []).append(site)
    transport = {MODE: net.modes} if len(case["Modes"]) else {}
    if net.lanes.pair.max(initial=0) < _MOST_ROUTES:
        names = net.places.names
        pairs = zip(net.lanes.origin.tolist(), net.lanes.end.tolist(), strict=True)
        transport[ROUTE] = list(dict.fromkeys(names[origin] + ARROW + names[end] for origin, end in pairs))
    return Candidates(sites, {kind: names for kind, names in transport.items() if kind not in sites})


def choices_made(case: Case, tables: Tables) -> dict[str, dict[str, bool]]:
    """Sites by level, and modes. Routes are too many to list, unless one is pinned."""
    made: dict[str, dict[str, bool]] = {}
    for site, level, is_open in rows_of(tables["sites"], "site", "level", "open"):
        made.setdefault(level, {})[site] = is_open
    flows = tables["flows"]
    if "mode" in flows:
        made.setdefault(MODE, in_use(case["Modes"].text["mode"], flows["mode"], flows["quantity"]))
    if pinned := [name for kind, name in case.pins.forced if kind == ROUTE]:
        used = {origin + ARROW + end for origin, end in rows_of(flows, "from", "to")}
        made.setdefault(ROUTE, {name: name in used for name in pinned})
    return made
