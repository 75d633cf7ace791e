import numpy as np
import pytest
from matplotlib.path import Path

from engine.geography.outlines import mercator, outline


def lines(feature, longitude, latitude, reach):
    y = float(mercator(latitude))
    points = outline(feature, (longitude - reach, longitude + reach), (y - reach, y + reach), reach / 300)
    return [line[~np.isnan(line[:, 0])] for line in np.split(points, np.flatnonzero(np.isnan(points[:, 0])))][
        :-1
    ]


def is_dry(longitude, latitude, reach):
    land, lake = (
        any(
            Path(line).contains_point((longitude, mercator(latitude)))
            for line in lines(feature, longitude, latitude, reach)
        )
        for feature in ("land", "lakes")
    )
    return land and not lake


@pytest.mark.parametrize("reach", [0.1, 60])
@pytest.mark.parametrize(
    ("longitude", "latitude", "dry"),
    [
        pytest.param(51.4, 35.7, True, id="Tehran"),
        pytest.param(51, 39, False, id="Caspian Sea"),
        pytest.param(-87.5, 47.6, False, id="Lake Superior"),
        pytest.param(-30, 30, False, id="Atlantic"),
        pytest.param(14, 37.5, True, id="Sicily"),
        pytest.param(-178, 67, True, id="Siberia past the date line"),
        pytest.param(360 - 105, 39.7, True, id="Denver seen from Asia"),
    ],
)
def test_land_and_water_are_where_they_belong(longitude, latitude, dry, reach):
    assert is_dry(longitude, latitude, reach) == dry


def test_a_straight_border_keeps_its_place_in_a_close_view():
    points = np.concatenate(lines("borders", -105, 49, 0.5))
    near = points[(np.abs(points[:, 0] + 105) < 1) & (np.abs(points[:, 1] - mercator(49)) < 5)]
    assert len(near) and near[:, 1] == pytest.approx(float(mercator(49)), abs=0.03)


@pytest.mark.parametrize("reach", [0.1, 10, 180])
def test_any_view_is_light_enough_for_a_browser(reach):
    assert 100 < sum(map(len, lines("land", 10, 55, reach))) < 30_000
