import math

import numpy as np
import pytest

from engine.charts.compose import compose
from engine.charts.interactive import figure
from engine.charts.map import MOST_LANES
from engine.charts.palette import DARK, LIGHT
from engine.charts.scene import Area, Dots, Label, Line
from engine.charts.static import svg
from engine.exhibits import Lane, Map, Place


def scene_of(*points):
    return compose(Map("", [Place(f"P{n}", "site", *point) for n, point in enumerate(points)], []), LIGHT)


def marks(scene, kind):
    return [layer for layer in scene.layers if isinstance(layer, kind)]


def crowd():
    luck = np.random.default_rng(0)
    depots = [Place(f"Depot {n}", "depot", -120 + n / 2, 31 + n % 16, n % 9 == 0) for n in range(90)]
    shops = [Place(f"Shop {n}", "customer", *luck.uniform((-120, 30), (-75, 47))) for n in range(2000)]
    lanes = [Lane(depot, shop, luck.uniform(1, 9)) for shop in shops for depot in depots[:19:9]]
    return Map("", depots + shops, lanes)


@pytest.mark.parametrize("paint", [LIGHT, DARK])
def test_land_and_borders_lie_under_the_places_with_their_credit(paint):
    chart = Map("", [Place("Tabriz", "plant", 46.3, 38.1), Place("Yazd", "customer", 54.4, 31.9)], [])
    scene = compose(chart, paint)
    assert (scene.backdrop, scene.layers[0].colour) == (paint.sea, paint.land)
    assert any(line.colour == paint.border and len(line.x) > 100 for line in marks(scene, Line))
    assert {trace["type"] for trace in figure(chart).to_dict()["data"]} == {"scatter"}, "geo traces fetch"
    for drawn in (svg(chart), figure(chart).to_json()):
        assert "Natural Earth" in drawn and "CC BY 4.0" in drawn


@pytest.mark.parametrize("latitude", [0, 35, -52, 68])
def test_a_square_on_the_ground_is_a_square_on_the_map(latitude):
    east = 0.25 / math.cos(math.radians(latitude))
    scene = scene_of((10 - east, latitude - 0.25), (10 + east, latitude + 0.25))
    (dots,) = marks(scene, Dots)
    assert np.ptp(dots.y) * scene.aspect == pytest.approx(np.ptp(dots.x), rel=1e-3)
    assert 0.7 < np.ptp(dots.y) / np.ptp(scene.y.span) < 1


def test_places_around_the_pacific_are_drawn_across_it():
    (dots,) = marks(scene_of((139.7, 35.7), (-122.3, 47.6)), Dots)
    assert np.ptp(dots.x) == pytest.approx(98)


@pytest.mark.parametrize(
    "points", [[], [(2, 48)], [(0, 90), (0, -90)], [(180, 0), (-180, 0)], [(math.nan, 1)]]
)
def test_odd_places_still_make_a_map(points):
    scene = scene_of(*points)
    assert np.isfinite([scene.x.span, scene.y.span]).all() and np.ptp(scene.x.span) > 0
    assert len(marks(scene, Area)[0].x)


def test_sites_in_one_town_are_all_seen_under_one_name():
    scene = compose(Map("", [Place(f"Kavar {kind}", kind, 52, 29) for kind in ("plant", "depot")], []), LIGHT)
    assert len({(*dots.x, *dots.y) for dots in marks(scene, Dots)}) == 2
    assert [label.text for label in marks(scene, Label)] == ["Kavar"]


def test_among_two_thousand_customers_the_open_depots_are_named_and_on_top():
    chart = crowd()
    scene = compose(chart, LIGHT)
    assert {label.text for label in marks(scene, Label)} == {f"Depot {n}" for n in range(0, 90, 9)}
    assert marks(scene, Dots)[-1].name == "Depot"
    assert sum(len(dots.x) for dots in marks(scene, Dots) if dots.name) == 2090
    assert f"{MOST_LANES:,} busiest of 6,000" in scene.note
    assert len(figure(chart).data) < 20
