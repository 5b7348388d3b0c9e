"""School areas over time: their places less their pupils, or their pupils where no places are given."""

import numpy as np

from popproj.charts import palette
from popproj.charts.chart import Line, LineChart
from popproj.charts.district_claims import crowding_of, outlook_of
from popproj.charts.district_findings import crowding_words, outlook_words
from popproj.charts.district_scene import DistrictScene
from popproj.charts.subjects import subject
from popproj.formatting import COUNT
from popproj.planning.school_areas import pupils_of
from popproj.scenarios.measures import age_group
from popproj.text import Text

_MOST_LINES = 6
_SPARE = Text(
    "Places less the pupils who live in each area, {place}.",
    "Platser minus de elever som bor i varje område, {place}.",
)
_PUPILS = Text("Pupils who live in each area, {place}.", "Elever som bor i varje område, {place}.")
_TIGHTEST = Text(" The {count} tightest areas are shown.", " De {count} trängsta områdena visas.")
_CHANGE_MOST = Text(" The {count} areas that change most are shown.", " De {count} områden som ändras mest visas.")
_WITH_PLACES = Text(" Areas without places are left out.", " Områden utan platser är inte med.")


def areas_chart(scene: DistrictScene) -> LineChart | None:
    if not scene.areas:
        return None
    years = scene.years
    language = scene.language
    if areas := [area for area in scene.areas if area.places is not None]:
        values = np.rint([area.places or 0 for area in areas]) - pupils_of(scene.districts, areas)
        order = np.argsort(values.min(axis=0), kind="stable")
        title = crowding_words(crowding_of(years, [area.name for area in areas], values), language)
        measured = _SPARE
        chosen = _TIGHTEST
        written = COUNT.difference
    else:
        areas = list(scene.areas)
        values = pupils_of(scene.districts, areas)
        order = np.argsort(-np.abs(values[-1] - values[0]), kind="stable")
        first = areas[order[0]]
        title = outlook_words(
            outlook_of(years, values[:, order[0]]), first.name, subject(age_group(first.pupils)), language
        )
        measured = _PUPILS
        chosen = _CHANGE_MOST
        written = COUNT
    subtitle = measured(language, place=scene.place) + chosen(language, count=_MOST_LINES) * (len(areas) > _MOST_LINES)
    lines = [
        Line(areas[area].name, years, values[:, area], palette.category(number), areas[area].name)
        for number, area in enumerate(sorted(order[:_MOST_LINES]))
    ]
    subtitle += _WITH_PLACES(language) * (len(areas) < len(scene.areas))
    return LineChart(title=title, subtitle=subtitle, format=written, lines=lines, covers=[0], **scene.origin)
