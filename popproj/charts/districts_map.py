"""A municipality's districts on a map, coloured and ranked by their change since the base year."""

from typing import Literal

import numpy as np

from popproj.baselines.districts.projecting import Districts, unsteered
from popproj.charts import classes
from popproj.charts.chart import OnDemand
from popproj.charts.district_scene import DISTRICT, DistrictScene
from popproj.charts.district_shapes import shapes_of
from popproj.charts.map_chart import MapChart, MapColumn
from popproj.charts.map_claims import tally_of
from popproj.charts.map_findings import Kind, tally_words
from popproj.charts.places_map import BLANK, COUNTED_FROM, named
from popproj.charts.shapes import Shapes
from popproj.formatting import COUNT, PERCENT
from popproj.model.arrays import Array
from popproj.model.indicators import People, ratio
from popproj.planning.district_groups import persons_aged
from popproj.scenarios.cache import Cache
from popproj.text import Text

Unit = Literal["persons", "percent"]
"""Persons suit districts best, since a tiny or a new one would lead any ranking in per cent."""
_KIND = Kind(DISTRICT, Text("districts", "delområden"))
_OUTLINED = Text(" Outlined: {name}.", " Inramat: {name}.")
_MEASURED = Text(
    "Change in the number of {people} since {first}, districts of {place}.",
    "Förändring av antalet {people} sedan {first}, delområden i {place}.",
)
_fitted: Cache[classes.Classes] = Cache(256)


def outlines_of(districts: Districts, address: str = "") -> Shapes:
    return shapes_of({key: each.shape for key, each in zip(districts.keys, districts.districts, strict=True)}, address)


def districts_map(
    scene: DistrictScene, shapes: Shapes, people: People, unit: Unit = "persons", marked: int | None = None
) -> MapChart:
    """`marked` is the place of a district to outline."""
    districts = scene.districts
    years = scene.years
    language = scene.language
    by_district = persons_aged(districts, people)
    counts = np.column_stack([by_district, by_district.sum(axis=1)])
    before = np.broadcast_to(counts[0], counts.shape)
    changes = _change(counts, before, unit)
    written = (COUNT if unit == "persons" else PERCENT).difference
    # The people without a district come last, and are not counted as one.
    proper = slice(len(districts.figures.districts))

    def title(at: int) -> str:
        if at == 0:
            return COUNTED_FROM(language, year=years[0])
        tally = tally_of(counts[at, proper], counts[0, proper])
        then = Text(f"in {years[0]}", str(years[0]))
        return tally_words(tally, years[at], named(people), then, _KIND, scene.titles[0], language)

    measured = _MEASURED(language, people=named(people)(language), first=years[0], place=scene.place)
    outlined = [] if marked is None or districts.keys[marked] not in shapes.rings else [marked]
    measured += "".join(_OUTLINED(language, name=scene.titles[place]) for place in outlined)
    return MapChart(
        titles=OnDemand(len(years), title),
        subtitle=measured + (BLANK(language) if shapes.rings and np.isnan(changes).any() else ""),
        years=years,
        kind=DISTRICT(language),
        codes=districts.keys,
        names=scene.titles,
        whole=scene.place,
        columns=[
            MapColumn(str(years[0]), before, COUNT),
            MapColumn("{year}", counts, COUNT),
            MapColumn(Text("Change", "Förändring")(language), changes, written),
        ],
        classes=_fitted.get(
            (districts.division.parts.fingerprint, years, people, unit), lambda: _classes(districts, people, unit)
        ),
        shapes=shapes,
        marked=[districts.keys[place] for place in outlined],
        **scene.origin,
    )


def _change(counts: Array, before: Array, unit: Unit) -> Array:
    return counts - before if unit == "persons" else ratio(counts, before) - 1


def _classes(districts: Districts, people: People, unit: Unit) -> classes.Classes:
    """They are fitted to the last year with only the building programme, so no slider or year moves them."""
    counts = unsteered(districts).aged(people.first_age, people.last_age).round()
    usual = _change(counts[-1], counts[0], unit)
    return classes.of_gains(usual) if unit == "persons" else classes.of_changes(usual, PERCENT.difference)
