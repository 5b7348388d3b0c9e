"""Tables of one district and of the school areas, and of what each file on districts gave."""

import numpy as np

from popproj.baselines.districts.figures import DistrictFigures, Subject
from popproj.charts.chart import AGE
from popproj.charts.district_scene import DistrictScene
from popproj.charts.one_district import EXISTING, NEW
from popproj.formatting import COUNT
from popproj.model.arrays import Array
from popproj.planning.district_groups import GROUPS, by_group, in_new_homes, totals_of
from popproj.planning.school_areas import pupils_of
from popproj.planning.service_claims import places_of
from popproj.reports.reading_table import Cell, Figures, Table, chosen_year
from popproj.reports.year_tables import ALL
from popproj.scenarios.budget_groups import group_name
from popproj.scenarios.measures import ages_text
from popproj.text import Language, Text

AREA_COLUMNS = {
    "name": Text("Area", "Område"),
    "districts": Text("Districts", "Delområden"),
    "ages": Text("Ages", "Åldrar"),
    "places": Text("Places", "Platser"),
}
_CHANGE = Text("Change", "Förändring")


def age_groups_table(scene: DistrictScene, district: int) -> Table:
    """The base year against the chosen one. With a plan, the chosen year's existing and new homes stand apart."""
    districts = scene.districts
    years = scene.years
    language = scene.language
    groups = by_group(districts)[:, district]
    everyone = totals_of(districts)[:, district]
    new = in_new_homes(districts)[:, district]

    def row(name: Text, counts: Array) -> list[Cell]:
        figures = Figures(counts[0], COUNT), Figures(counts, COUNT), Figures(counts - counts[0], COUNT.difference)
        return [name(language), *figures]

    rows = [
        *(row(ages_text(group), counts) for group, counts in zip(GROUPS, groups.T, strict=True)),
        row(ALL, everyone),
    ]
    rows += [row(EXISTING, everyone - new), row(NEW, new)] if new.any() else []
    title = Text("{name} by age group", "{name} efter åldersgrupp")(language, name=scene.titles[district])
    header: list[Cell] = [AGE(language), str(years[0]), chosen_year(years), _CHANGE(language)]
    return Table(title, header, rows, years=years, in_full=True, totals=[len(GROUPS)], **scene.origin)


def areas_table(scene: DistrictScene) -> Table | None:
    """Each area's pupils in the base year and in the chosen one, against its places."""
    if not scene.areas:
        return None
    years = scene.years
    language = scene.language
    rows = []
    has_places = any(area.places is not None for area in scene.areas)
    for area, pupils in zip(scene.areas, pupils_of(scene.districts, scene.areas).T, strict=True):
        row: list[Cell] = [area.name, group_name(area.pupils).replace("-", "–")]
        row += [Figures(pupils[0], COUNT), Figures(pupils, COUNT)]
        places = np.nan if area.places is None else round(area.places)
        runs = [] if area.places is None else places_of(years, pupils, places).shortages
        short = ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs) or "–"
        against: list[Cell] = [Figures(places, COUNT), Figures(places - pupils, COUNT.difference), short]
        rows.append(row + (against if has_places else [Figures(pupils - pupils[0], COUNT.difference)]))
    more = [AREA_COLUMNS["places"], Text("Spare places", "Lediga platser"), Text("Years short", "År med brist")]
    header: list[Cell] = [AREA_COLUMNS["name"](language), AREA_COLUMNS["ages"](language), str(years[0])]
    header += [chosen_year(years), *(text(language) for text in (more if has_places else [_CHANGE]))]
    title = Text("Pupils by area", "Elever per område")
    return Table(title(language), header, rows, years=years, in_full=True, **scene.origin)


def understood(figures: DistrictFigures, subject: Subject, language: Language) -> str:
    """What the figures hold on one subject, or nothing if they hold nothing."""
    districts = figures.districts
    if subject == "population":
        return _population(figures, language)
    if subject == "boundaries":
        drawn = sum(bool(each.shape) for each in districts)
        words = Text("{some} of {every} districts", "{some} av {every} delområden")
        return words(language, some=drawn, every=len(districts)) if drawn else ""
    if subject == "plan":
        series = [{each.year: each.dwellings} for each in figures.plan]
        count = len({each.district for each in figures.plan} - {None})
    else:
        series = [getattr(each, subject) for each in districts if getattr(each, subject)]
        count = len(series)
    years = {year for each in series for year in each}
    if len(years) < (2 if subject == "totals" else 1):
        return ""
    span = f"{min(years)}–{max(years)}" if len(years) > 1 else str(min(years))
    where = Text("{span}, {count} of {every} districts", "{span}, {count} av {every} delområden")
    words = (
        Text("{sum} dwellings in {where}", "{sum} bostäder {where}") if subject != "totals" else Text(*["{where}"] * 2)
    )
    dwellings = COUNT(sum(sum(each.values()) for each in series), language)
    return words(language, sum=dwellings, where=where(language, span=span, count=count, every=len(districts)))


def _population(figures: DistrictFigures, language: Language) -> str:
    counted = [each.population for each in figures.districts if each.population]
    first_ages = figures.first_ages
    ages = Text("{groups} age groups to {top}+", "{groups} åldersgrupper till {top}+")
    if len(first_ages) > first_ages[-1]:
        ages = Text("single ages to {top}+", "ettårsklasser till {top}+")
    sexes = Text("sexes apart", "könen för sig") if len(counted[0]) > 1 else Text("sexes together", "könen tillsammans")
    words = Text(
        "{people} people in {year}, {count} districts, {ages}, {sexes}",
        "{people} personer {year}, {count} delområden, {ages}, {sexes}",
    )
    return words(
        language,
        people=COUNT(sum(sum(map(sum, each)) for each in counted), language),
        year=figures.year,
        count=len(counted),
        ages=ages(language, groups=len(first_ages), top=first_ages[-1]),
        sexes=sexes(language),
    )
