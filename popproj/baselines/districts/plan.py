"""The building plan by district: a list of projects, and the municipality's programme that it sums to."""

from collections import Counter
from collections.abc import Iterable, Sequence

from popproj.baselines.districts.figures import MOST_DISTRICTS, MOST_PROJECTS, District, DistrictFigures, Project
from popproj.baselines.districts.matching import Finder, code_and_name
from popproj.errors import InputError
from popproj.formatting import COUNT
from popproj.intake.notes import listing, quote
from popproj.intake.plans.lines import Line
from popproj.intake.plans.projects import read_projects
from popproj.scenarios.scenario import Scenario
from popproj.text import Text


def with_plan(figures: DistrictFigures, lines: Sequence[Line], name: str, base_year: int) -> DistrictFigures:
    """A district that only the plan names is new, and starts empty."""
    districts = [district for district in figures.districts if district.population]
    find = Finder(districts)
    try:
        listed, checks = read_projects(lines, lambda label: find(label, within=True))
    except InputError as error:
        raise InputError(*(f"{quote(name)[1:-1]}: {words}" for words in error.text)) from None
    coming = [project for project in listed if project.year > base_year and project.dwellings]
    if not coming:
        raise InputError(
            f"{quote(name)[1:-1]}: no dwelling in it is completed after {base_year}, where the projection starts.",
            f"{quote(name)[1:-1]}: ingen bostad i planen blir färdig efter {base_year}, där framskrivningen börjar.",
        )
    places = {label: find(label, within=True) for label in dict.fromkeys(project.district for project in coming)}
    new = [label for label, place in places.items() if label and place is None]
    for label in new:
        find.refuse_if_ambiguous(label)
        code, own = code_and_name(label)
        places[label] = len(districts)
        districts.append(District(code=code[:100], name=own[:100]))
    sums: Counter[tuple[int | None, int, str]] = Counter()
    for project in coming:
        sums[places[project.district], project.year, project.kind] += project.dwellings  # type: ignore[assignment]
    if len(districts) > MOST_DISTRICTS or len(sums) > MOST_PROJECTS:
        raise InputError("The plan has too many districts or rows.", "Planen har för många delområden eller rader.")
    plan = [Project(district=at, year=year, kind=kind, dwellings=count) for (at, year, kind), count in sums.items()]
    past = sum(project.dwellings for project in listed if project.year <= base_year)
    told = _checks(new, past, sum(each.dwellings for each in plan if each.district is None), base_year)
    return figures.read_from(
        "plan", name, told + checks + _longer_codes(places, new, find), plan=plan, districts=districts
    )


def _longer_codes(labels: Iterable[str], new: list[str], find: Finder) -> list[Text]:
    """Among the districts' own codes, 100 may be a new district as well as a part of district 10."""
    coded = [label for label in labels if code_and_name(label)[0] and label not in new]
    longer = [label for label in coded if find(label) is None]
    check = Text(
        f"These are taken as parts of the districts whose codes they start with: {listing(longer)}.",
        f"De här räknas som delar av de delområden vars koder de börjar med: {listing(longer)}.",
    )
    return [check] * (0 < len(longer) < len(coded))


def without_plan(figures: DistrictFigures) -> DistrictFigures:
    return figures.read_from("plan", "", [], plan=[], districts=[each for each in figures.districts if each.population])


def _checks(new: list[str], past: float, unplaced: float, base_year: int) -> list[Text]:
    are_new = Text(
        f"These are not among the districts, and are taken to be new ones: {listing(new)}. Check their spelling.",
        f"De här finns inte bland delområdena och tas som nya: {listing(new)}. Kontrollera stavningen.",
    )
    are_past = Text(
        f"{COUNT(past, 'en')} dwellings in {base_year} or earlier are left out, as the projection starts later.",
        f"{COUNT(past, 'sv')} bostäder år {base_year} eller tidigare utelämnas, då framskrivningen börjar senare.",
    )
    have_no_site = Text(
        f"{COUNT(unplaced, 'en')} dwellings have no district. They count for the municipality, and all districts "
        "share their people.",
        f"{COUNT(unplaced, 'sv')} bostäder saknar delområde. De räknas för kommunen, och alla delområden delar på "
        "deras invånare.",
    )
    return [are_new] * bool(new) + [are_past] * bool(past) + [have_no_site] * bool(unplaced)


def programme_of_plan(plan: Sequence[Project]) -> dict[str, dict[int, float]]:
    """The scenario's `dwellings` and `houses`. A year between the first and the last that has no project has 0."""
    years = range(min(project.year for project in plan), max(project.year for project in plan) + 1)
    dwellings = dict.fromkeys(years, 0.0)
    houses = dict.fromkeys(years, 0.0)
    for project in plan:
        dwellings[project.year] += project.dwellings
        houses[project.year] += project.dwellings * (project.kind == "houses")
    return {"dwellings": dwellings, "houses": houses}


def has_programme_of(figures: DistrictFigures, scenario: Scenario) -> bool:
    """Whether the scenario's programme is the plan's sum, as nearly as a link keeps it. It is so without a plan."""
    if not figures.plan:
        return True
    for name, planned in programme_of_plan(figures.plan).items():
        levels = getattr(scenario, name)
        given = dict(levels) if isinstance(levels, tuple) else {}
        if given.keys() != planned.keys() or any(abs(given[year] - planned[year]) > 0.01 for year in planned):
            return False
    return True


def with_programme_of(figures: DistrictFigures, scenario: Scenario) -> Scenario:
    return scenario.changed(**programme_of_plan(figures.plan), neutral_pace="growth") if figures.plan else scenario
