import pytest

from engine.geography.gazetteer import find, find_together, nearest_town, similar


@pytest.mark.parametrize(
    ("spellings", "latitude", "longitude"),
    [
        (["Tabriz", "TABRIZ ", "Tabrīz", "تبریز", "تبريز", "Tabriz, Iran", "تبریز، ایران"], 38.1, 46.3),
        (["Khorramabad, Lorestan", "خرم‌آباد، لرستان", "خرم اباد (استان لرستان)"], 33.5, 48.4),
        (["Munich", "München", "Muenchen", "Munchen DE", "مونیخ"], 48.1, 11.6),
        (["Saint-Étienne", "St Etienne", "St. Etienne (France)"], 45.4, 4.4),
        (["Łódź", "Lodz"], 51.8, 19.5),
        (["New York", "New York, NY, USA"], 40.7, -74.0),
        (["Paris TX", "Paris, Texas"], 33.7, -95.6),
        (["London, ON"], 43.0, -81.2),
        (["Kashan", "کاشان"], 34.0, 51.4),
    ],
)
def test_each_spelling_finds_the_one_town(spellings, latitude, longitude):
    for spelling in spellings:
        (town,) = find(spelling)
        assert (town.latitude, town.longitude) == pytest.approx((latitude, longitude), abs=0.1), spelling


def test_an_ambiguous_name_gives_every_candidate_until_an_area_settles_it():
    assert {"Illinois", "Missouri", "Massachusetts"} < {town.region for town in find("Springfield")}
    assert [town.label for town in find("Springfield", "US", "IL")] == [
        "Springfield, Illinois, United States"
    ]
    assert len(find("Abadeh")) == len(find("آباده", "فارس")) == 2
    assert {place.kind for place in find("Georgia")} == {"country", "region"}
    assert find("Roma")[0].name == "Rome"


def test_an_area_that_holds_no_such_town_leaves_nothing_and_an_unknown_one_rules_nothing_out():
    assert find("Tabriz", "France") == ()
    assert find("Springfield", "Sales zone 3", "") == find("Springfield")


@pytest.mark.parametrize("name", ["", " , ", "D1", "Customer 12", "Depot", "Iran Germany"])
def test_what_is_no_place_finds_nothing(name):
    assert find(name) == ()


@pytest.mark.parametrize("name", ["Germany", "Deutschland", "DEU", "آلمان"])
def test_a_country_is_a_place_inside_itself(name):
    (country,) = find(name)
    assert (country.kind, country.label) == ("country", "Germany")
    assert 49 < country.latitude < 53 and 8 < country.longitude < 12


def test_a_list_puts_its_own_country_first():
    assert find_together(["Birmingham", "Atlanta", "Dallas"])[0][0].region == "Alabama"
    assert find_together(["Birmingham", "Leeds", "Glasgow"])[0][0].region == "England"


def test_a_slip_is_offered_the_town_but_never_taken_for_it():
    assert find("Manchster") == ()
    assert similar("Manchster")[0].label == "Manchester, England, United Kingdom"
    assert similar("Manchster", "NH")[0].region == "New Hampshire"


def test_the_nearest_town_is_found_across_the_date_line_too():
    assert nearest_town(35.6, 51.4, population=2_000_000).name == "Tehran"
    assert nearest_town(-17.5, -179.9).country == "Fiji"
