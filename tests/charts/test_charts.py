import html
from collections import defaultdict
from xml.etree import ElementTree

import numpy as np
import pytest

from engine import exhibits as ex
from engine.charts.compose import compose
from engine.charts.interactive import figure
from engine.charts.palette import DARK, LIGHT
from engine.charts.sankey import MOST_NODES
from engine.charts.scene import Area, Blocks, Field, Label
from engine.charts.static import svg
from tests.reports.gallery import AWKWARD, UNPRINTABLE, every_chart

CHARTS = every_chart(AWKWARD)
each_chart = pytest.mark.parametrize("chart", CHARTS, ids=lambda chart: chart.title)


def strings(value):
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list | tuple):
        for part in value.values() if isinstance(value, dict) else value:
            yield from strings(part)


def marks(chart, kind):
    return [layer for layer in compose(chart, LIGHT).layers if isinstance(layer, kind)]


def test_the_gallery_has_every_kind_of_chart():
    assert {type(chart) for chart in CHARTS} == set(ex.Chart.__subclasses__())


@each_chart
def test_plotly_is_given_names_but_no_markup(chart):
    texts = [text.replace("<br>", " ") for text in strings(figure(chart, dark=True).to_dict())]
    assert not [text for text in texts if "<" in text]
    assert any(AWKWARD[1] in html.unescape(text) for text in texts)


@each_chart
def test_print_keeps_names_as_text(chart):
    drawing = ElementTree.fromstring(svg(chart))
    assert AWKWARD[1] in " ".join("".join(text.itertext()) for text in drawing.findall(".//{*}text"))
    assert not drawing.findall(".//{*}a")


def test_print_shows_dollars_and_underscores_in_a_legend():
    drawn = svg(ex.Bars("", ["a"], [ex.Series(name, [1]) for name in AWKWARD], ex.Axis()))
    assert ">$5 or $\\frac{6$<" in drawn
    assert ">_under<" in drawn


def test_a_click_can_tell_which_point_it_hit():
    points = ex.Points("", [1, 2], [3, 4], ids=[7, 9], highlights=[(1, "Best")])
    traces = figure(ex.Scatter("", [points], ex.Axis(), ex.Axis())).to_dict()["data"]
    assert [trace["customdata"] for trace in traces if trace["hoverinfo"] != "skip"] == [[[7], [9]]]


def test_stacked_bars_start_where_the_last_of_their_sign_ended():
    series = [ex.Series("a", [2, -1]), ex.Series("b", [-3, -4]), ex.Series("c", [5, 6])]
    blocks = marks(ex.Bars("", ["x", "y"], series, ex.Axis(), "stacked"), Blocks)
    assert [list(block.bases) for block in blocks] == [[0, 0], [0, -1], [2, 0]]


def test_a_waterfall_ends_on_its_sum_and_colours_savings_as_good():
    chart = ex.Waterfall("", ["goods", "resale"], [10, -3], "Cost", ex.Axis(), more_is_better=False)
    drawn = {block.colour: (*block.bases, *block.y) for block in marks(chart, Blocks)}
    assert drawn == {LIGHT.tint(LIGHT.ink, 0.55): (0, 10), LIGHT.good: (10, -3), LIGHT.ink: (0, 7)}


def test_a_share_that_is_always_whole_is_drawn_from_zero():
    chart = ex.Scatter("", [ex.Points("", [0, 1], [1.0, 1.0])], ex.Axis(), ex.Axis("", "share"))
    assert compose(chart, LIGHT).y.span[0] <= 0


def test_a_callout_keeps_clear_of_the_label_of_a_line():
    chance = ex.Points("", [0, 0.5, 1], [0.95, 1, 1], style="both", highlights=[(0, "Recommended")])
    chart = ex.Scatter("", [chance], ex.Axis(), ex.Axis(), y_marks=[ex.Mark(0.95, "Wanted: 95%")])
    assert {label.up for label in marks(chart, Label)} == {-1, 1}


def test_a_callout_hides_no_other_point():
    plans = ex.Points("", [0, 0.5, 0.6, 1], [0, 0.5, 0.56, 1], highlights=[(1, "Recommended")])
    (label,) = marks(ex.Scatter("", [plans], ex.Axis(), ex.Axis()), Label)
    assert (label.across, label.up) != (1, 1)


def test_a_histogram_has_no_tick_above_all_outcomes():
    scene = compose(ex.Histogram("", [ex.Series("", [5.0] * 9)], ex.Axis()), LIGHT)
    assert 1 < scene.y.span[1] < 1.2


def test_a_histogram_of_a_constant_is_one_full_bar():
    (block,) = marks(ex.Histogram("", [ex.Series("", [5.0] * 9)], ex.Axis()), Blocks)
    assert block.x[block.y == 1] == pytest.approx([5])


def test_a_crowded_sankey_merges_its_smallest_and_loses_no_flow():
    flows = [ex.Flow(ex.Node("Plant", 0), ex.Node(f"Shop {n}", 1), 1 / n) for n in range(1, 301)]
    chart = ex.Sankey("", ["From", "To"], flows)
    heights = defaultdict(list)
    for node in (area for area in marks(chart, Area) if len(area.x) == 4):
        heights[node.x[0]].append(np.ptp(node.y))
    (plant,), shops = heights.values()
    assert len(shops) == MOST_NODES
    assert sum(shops) == pytest.approx(plant)
    assert any(label.text.startswith("289 others") for label in marks(chart, Label))


def test_a_sankey_draws_a_stage_of_many_small_places_as_one():
    flows = [ex.Flow(ex.Node("Plant", 0), ex.Node(f"Shop {n}", 1), 5) for n in range(2000)]
    assert "All 2,000\n10,000" in [label.text for label in marks(ex.Sankey("", "AB", flows), Label)]


def test_steps_in_different_units_are_drawn_to_their_own_scales():
    mill, plant, dealer = (ex.Node(name, stage) for stage, name in enumerate(["Mill", "Plant", "Dealer"]))
    chart = ex.Sankey("", "ABC", [ex.Flow(mill, plant, 900), ex.Flow(plant, dealer, 3)], mixed_units=True)
    assert len({np.ptp(area.y) for area in marks(chart, Area) if len(area.x) == 4}) == 1
    assert "Plant\n900 in, 3 out" in [label.text for label in marks(chart, Label)]


@pytest.mark.parametrize("chart", every_chart(UNPRINTABLE), ids=lambda chart: chart.title)
def test_a_control_character_in_a_name_breaks_no_drawing(chart):
    assert "Bell ring" in "".join(ElementTree.fromstring(svg(chart)).itertext())
    assert b"Bell ring" in figure(chart).to_json().encode()


def test_a_count_of_sites_has_no_ticks_between_whole_numbers():
    scene = compose(ex.Scatter("", [ex.Points("", [2, 3, 4], [1.5, 3, 7])], ex.Axis(), ex.Axis()), LIGHT)
    assert (scene.x.step, scene.y.step) == (1, None)


def test_a_long_ranking_says_how_much_of_it_is_drawn():
    chart = ex.Bars("", [str(n) for n in range(300)], [ex.Series("", range(300))], ex.Axis(), horizontal=True)
    assert "25 of 300" in compose(chart, LIGHT).note


def test_a_contour_stays_within_its_points_and_survives_points_in_a_line():
    def fields(y):
        return marks(ex.Contour("", ex.Points("", [0, 1, 2], y, [1, 2, 3]), *[ex.Axis()] * 3), Field)

    (field,) = fields([0, 5, 0])
    assert 1 <= np.nanmin(field.values) < np.nanmax(field.values) <= 3
    assert np.isnan(field.values[-1, 0])
    assert not fields([0, 1, 2])


@pytest.mark.parametrize("paint", [LIGHT, DARK])
def test_no_series_borrows_the_colour_of_an_objective(paint):
    assert not set(paint.objectives) & set(paint.series)
    assert len({paint(ex.Colour("objective", place)) for place in range(5)}) == 5


@pytest.mark.parametrize("gap", [" ", "_"])
def test_long_names_that_differ_only_in_the_middle_stay_apart(gap):
    names = [f"Regional distribution cooperative of Town {town} and its nearby villages" for town in "ABC"]
    names = [name.replace(" ", gap) for name in names]
    series = [ex.Series(name, [1, 2, 3]) for name in names]
    down, across = (
        compose(ex.Bars("", names, series, ex.Axis(), horizontal=way), LIGHT) for way in (True, False)
    )
    flows = [ex.Flow(ex.Node("Plant", 0), ex.Node(name, 1), 1) for name in names]
    sankey = compose(ex.Sankey("", ["From", "To"], flows), LIGHT)
    for labels in (
        [name for _, name in down.y.names],
        [name for _, name in across.x.names],
        [layer.name for layer in down.layers if isinstance(layer, Blocks)],
        [layer.text for layer in sankey.layers if isinstance(layer, Label) and "…" in layer.text],
    ):
        assert len(set(labels)) == 3
