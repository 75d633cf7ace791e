"""Lays out flows between stages as ribbons."""

from collections import defaultdict

import numpy as np

from engine.charts.labels import told_apart, wrapped
from engine.charts.palette import Palette
from engine.charts.scene import LETTER, WIDTH, Area, Dots, Label, Layer, Ruler, Scene
from engine.exhibits import Node, Sankey
from engine.text.wording import amount, compact, isolated

MOST_NODES = 12
_GAP, _HALF, _SLIVER = 29.0, 0.009, 0.02

Links = dict[tuple[Node, Node], float]


def sankey(chart: Sankey, paint: Palette) -> Scene:
    links, note = _merged(chart)
    widths = _by_step(links) if chart.mixed_units else links
    sizes = _sizes(widths)
    if not sizes:
        hidden = Ruler(span=(-1, 1), hidden=True)
        return Scene([Label(0, 0, "Nothing moves in this plan.")], hidden, hidden, height=100)
    stages = sorted({node.stage for node in sizes})
    columns = [sorted((n for n in sizes if n.stage == stage), key=lambda n: -sizes[n]) for stage in stages]
    room = max(280.0, 46.0 * max(map(len, columns)))
    scale = min((room - _GAP * (len(nodes) - 1)) / sum(sizes[n] for n in nodes) for nodes in columns)
    heights = {node: size * scale for node, size in sizes.items()}
    tops = _stack(columns, widths, heights, room)
    x = {stage: place / max(len(stages) - 1, 1) for place, stage in enumerate(stages)}
    letters = int(1.1 * WIDTH / len(stages) / LETTER) - 2
    # With two stages the question is who serves whom; with more, it is what happens at each.
    shades = {node: paint(None, place) for place, nodes in enumerate(columns) for node in nodes}
    if len(stages) == 2:
        shades = dict.fromkeys(sizes, paint.muted) | {
            node: paint(None, n) for n, node in enumerate(columns[0])
        }

    thickness = {link: width * scale for link, width in widths.items()}
    layers = _ribbons(links, thickness, x, tops, shades, chart.unit)
    words = {
        node: (name, _figures(node, links, letters))
        for nodes in columns
        for node, name in zip(nodes, told_apart([node.name for node in nodes], min(letters, 40)), strict=True)
    }
    for node, top in tops.items():
        at, foot = x[node.stage], top + max(heights[node], 1)
        hover = f"{isolated(node.name)}\n{words[node][1]}"
        layers += [
            Area([at - _HALF, at + _HALF, at + _HALF, at - _HALF], [top, top, foot, foot], shades[node]),
            Dots([at], [(top + foot) / 2], shades[node], hover=[hover], opacity=0),
            Label(at + _HALF, (top + foot) / 2, "\n".join(words[node]), 1, gap=3),
        ]
    layers += [
        Label(x[s] - _HALF, -18, wrapped(chart.stages[s], max(letters, 12)), 1, 1, gap=0, bold=True)
        for s in stages
    ]
    last = max(len(chart.stages[stages[-1]]), *(len(line) for node in columns[-1] for line in words[node]))
    overhang = (min(last, max(letters, 12), 40) + 3) * LETTER / WIDTH
    across = Ruler(span=(-2 * _HALF, 1 / (1 - overhang)), hidden=True)
    return Scene(layers, across, Ruler(span=(room + 18, -52), hidden=True), height=room + 90, note=note)


def _figures(node: Node, links: Links, letters: int) -> str:
    """Both sides where they differ, as at a site that makes goods or takes them apart."""
    leaving, arriving = (sum(flow for link, flow in links.items() if link[end] == node) for end in (0, 1))
    if leaving and arriving and abs(leaving - arriving) > 1e-3 * arriving:
        both = f"{compact(arriving)} in, {compact(leaving)} out"
        return (
            both if len(both) <= letters + 1 else f"{compact(arriving, 1e3)} in, {compact(leaving, 1e3)} out"
        )
    return compact(max(leaving, arriving))


def _by_step(links: Links) -> Links:
    """Each link's share of all that leaves its stage."""
    totals: dict[int, float] = defaultdict(float)
    for (start, _), quantity in links.items():
        totals[start.stage] += quantity
    return {link: quantity / totals[link[0].stage] for link, quantity in links.items()}


def _sizes(links: Links) -> dict[Node, float]:
    leaving: dict[Node, float] = defaultdict(float)
    arriving: dict[Node, float] = defaultdict(float)
    for (start, end), quantity in links.items():
        leaving[start] += quantity
        arriving[end] += quantity
    return {node: max(leaving[node], arriving[node]) for node in [*leaving, *arriving]}


def _merged(chart: Sankey) -> tuple[Links, str]:
    def summed(alias: dict[Node, Node]) -> Links:
        links: Links = defaultdict(float)
        for flow in chart.flows:
            if flow.quantity > 0:
                links[alias.get(flow.start, flow.start), alias.get(flow.end, flow.end)] += flow.quantity
        return links

    sizes = _sizes(summed({}))
    alias: dict[Node, Node] = {}
    for stage in range(len(chart.stages)):
        nodes = sorted((node for node in sizes if node.stage == stage), key=lambda node: -sizes[node])
        if len(nodes) > MOST_NODES:
            rest = nodes[MOST_NODES - 1 :]
            name = f"{len(rest):,} others"
            # Among many that are all small, the few largest tell nothing.
            if sizes[nodes[0]] < _SLIVER * sum(sizes[node] for node in nodes):
                rest, name = nodes, f"All {len(nodes):,}"
            alias |= dict.fromkeys(rest, Node(name, stage))
    return summed(alias), "The smallest at a crowded stage are drawn as one." if alias else ""


def _stack(
    columns: list[list[Node]], links: Links, heights: dict[Node, float], room: float
) -> dict[Node, float]:
    """Each node's top. A node sits near those that feed it, which keeps crossings few."""
    tops: dict[Node, float] = {}

    def pull(node: Node) -> float:
        feeds = [
            (tops[a] + heights[a] / 2, flow) for (a, b), flow in links.items() if b == node and a in tops
        ]
        return sum(at * flow for at, flow in feeds) / sum(flow for _, flow in feeds) if feeds else room

    for nodes in columns:
        spare = room - sum(heights[node] for node in nodes)
        gap = min(spare / max(len(nodes) - 1, 1), 1.5 * _GAP)
        top = (spare - gap * (len(nodes) - 1)) / 2
        for node in sorted(nodes, key=pull):
            tops[node] = top
            top += heights[node] + gap
    return tops


def _ribbons(
    links: Links,
    thickness: Links,
    x: dict[int, float],
    tops: dict[Node, float],
    shades: dict[Node, str],
    unit: str,
) -> list[Layer]:
    def slots(own: int) -> Links:
        """Where each link meets the node at one of its ends, in the order of the nodes at the other."""
        free, found = dict(tops), {}
        for link in sorted(links, key=lambda link: tops[link[1 - own]]):
            found[link] = free[link[own]]
            free[link[own]] += thickness[link]
        return found

    leaves, arrives = slots(0), slots(1)
    along = np.linspace(0, 1, 17)
    ease = along**2 * (3 - 2 * along)
    outlines = defaultdict(list)
    spots, hover = [], []
    for link, quantity in links.items():
        start, end = link
        across = x[start.stage] + _HALF + along * (x[end.stage] - x[start.stage] - 2 * _HALF)
        upper = leaves[link] + ease * (arrives[link] - leaves[link])
        lower = upper + max(thickness[link], 0.6)
        outlines[start].append([[*across, *across[::-1], np.nan], [*upper, *lower[::-1], np.nan]])
        spots.append([across[2:-1:3], ((upper + lower) / 2)[2:-1:3]])
        hover += [f"{isolated(start.name)} to {isolated(end.name)}: {amount(quantity, unit)}"] * len(
            spots[-1][0]
        )
    layers: list[Layer] = []
    for start, shapes in outlines.items():
        outline = np.hstack(shapes).round(4)
        layers.append(Area(outline[0], outline[1], shades[start], opacity=0.24))
    middles = np.hstack(spots).round(4)
    return [*layers, Dots(middles[0], middles[1], shades[start], hover=hover, opacity=0)]
