import json
from collections import Counter

import pytest

from popproj.baselines.places import AreaName, Place, find_place, parse_area_name, places
from popproj.errors import InputError

LULEA = Place("2580", "Luleå", "Norrbottens län", "municipality")


def test_sweden_has_290_municipalities_in_21_counties():
    assert Counter(place.kind for place in places()) == {"municipality": 290, "county": 21}
    in_county = Counter(place.county for place in places() if place.kind == "municipality")
    assert (in_county["Gotlands län"], in_county["Skåne län"], in_county["Västra Götalands län"]) == (1, 33, 49)


def test_the_places_are_those_of_scbs_database(real_files):
    metadata = json.loads((real_files / "api" / "TAB6471_metadata.json").read_bytes())
    served = metadata["dimension"]["Region"]["category"]["label"]
    assert {place.code: place.name for place in places()} | {"00": "Riket"} == served


@pytest.mark.parametrize(
    ("text", "code"),
    [("lulea", "2580"), ("180", "0180"), ("Stockholm", "0180"), ("Stockholms län", "01"), ("Habo", "0643")],
)
def test_a_place_is_found_by_code_or_name(text, code):
    assert find_place(text).code == code


def test_an_unknown_place_gets_a_suggestion():
    with pytest.raises(InputError, match=r'^Sweden has no municipality or county "Lulå"\. Did you mean "2580 Luleå"'):
        find_place("Lulå")


@pytest.mark.parametrize(("text", "year"), [("area-2580", None), ("area-2580-2025", 2025)])
def test_a_name_reads_as_it_is_written(text, year):
    assert parse_area_name(text) == AreaName(LULEA, year)
    assert str(AreaName(LULEA, year)) == text


@pytest.mark.parametrize("text", ["lulea", "area-00", "area-9999", "area-2580-25", "area-2580-0000", "area-2580\n"])
def test_other_text_is_no_name(text):
    assert parse_area_name(text) is None
