"""One district's population over time, with its existing and new homes apart, and its pyramid."""

import numpy as np

from popproj.charts import palette
from popproj.charts.age_findings import age_structure_words
from popproj.charts.chart import AgeChart, Layer, Line, LineChart, OnDemand
from popproj.charts.claims import age_shares_of
from popproj.charts.district_claims import outlook_of
from popproj.charts.district_findings import outlook_words
from popproj.charts.district_scene import DistrictScene
from popproj.charts.plotly_figure import OBSERVED
from popproj.charts.scene import is_main
from popproj.charts.subjects import subject
from popproj.formatting import COUNT
from popproj.model.arrays import MEN, WOMEN
from popproj.model.indicators import People
from popproj.planning.district_groups import by_sex_and_age, in_new_homes, persons_aged
from popproj.scenarios.measures import SEX_LABELS, SUMMARY, age_group
from popproj.text import Text

EXISTING = Text("Existing homes", "Befintliga bostäder")
NEW = Text("New homes", "Nya bostäder")
_ALL_HOMES = Text("All homes", "Alla bostäder")
_YEARS_OBSERVED = 25
"""A longer history would squeeze the few years ahead."""
_SPLIT = {
    (True, False): Text("Age groups are split as in the municipality.", "Åldersgrupperna är fördelade som i kommunen."),
    (False, True): Text("The sexes are divided as in the municipality.", "Könen är fördelade som i kommunen."),
    (True, True): Text(
        "Age groups and sexes are split as in the municipality.", "Åldersgrupper och kön är fördelade som i kommunen."
    ),
}
"""By whether the districts were given in age groups, and with the sexes together."""


def district_chart(scene: DistrictScene, district: int, people: People) -> LineChart:
    districts = scene.districts
    years = scene.years
    language = scene.language
    name = scene.titles[district]
    everyone = persons_aged(districts, people)[:, district]
    new = in_new_homes(districts, people)[:, district]
    measure = SUMMARY["population"] if people == People() else age_group(people)
    totals = districts.districts[district].totals if people == People() else {}
    past = sorted(year for year in totals if years[0] - _YEARS_OBSERVED <= year <= years[0])
    observed = np.array([totals[year] for year in past])
    label = (_ALL_HOMES if new.any() else measure.label)(language)
    colour = palette.MAIN if is_main(districts.whole) else palette.SCENARIO
    lines = [Line(OBSERVED(language), past, observed, palette.OBSERVED, style="thin")] * (len(past) > 1)
    if new.any():
        lines.append(Line(EXISTING(language), years, everyone - new, palette.OTHERS, EXISTING(language), "dashed"))
        lines.append(Line(NEW(language), years, new, palette.category(2), NEW(language), "thin"))
    return LineChart(
        title=outlook_words(outlook_of(years, everyone, float(new[-1])), name, subject(measure), language),
        subtitle=f"{measure.label(language)}, {name}, {scene.place}.",
        format=COUNT,
        lines=[*lines, Line(label, years, everyone, colour, label)],
        projected_from=years[0],
        covers=[0],
        **scene.origin,
    )


def district_pyramid(scene: DistrictScene, district: int) -> AgeChart:
    districts = scene.districts
    years = scene.years
    language = scene.language
    name = scene.titles[district]
    cells = by_sex_and_age(districts, district)
    layers = []
    for sex in (MEN, WOMEN):
        who = SEX_LABELS[sex](language)
        layers.append(Layer(who, cells[:, sex], palette.SEXES[sex], "filled", sex))
        layers.append(Layer(f"{who}, {years[0]}", cells[0, sex], palette.OBSERVED, "outline", sex))

    def title(at: int) -> str:
        if (shares := age_shares_of(cells[at].sum(axis=0))) is None:
            return Text("{name} has no inhabitants in {year}", "{name} har inga invånare år {year}")(
                language, name=name, year=years[at]
            )
        return f"{name}: {age_structure_words(shares, years[at], language)}"

    first_ages = districts.figures.first_ages
    split = _SPLIT.get((first_ages[-1] >= len(first_ages), len(districts.districts[district].population) == 1))
    measured = Text(
        "Persons by age and sex, {name}, {place}. Outline: {first}.",
        "Personer efter ålder och kön, {name}, {place}. Kontur: {first}.",
    )(language, name=name, place=scene.place, first=years[0])
    return AgeChart(
        titles=OnDemand(len(years), title),
        subtitle=f"{measured} {split(language)}" if split else measured,
        format=COUNT,
        years=years,
        layers=layers,
        **scene.origin,
    )
