"""Choosing whom to count: a planning group or any age range, by sex and birth group. Several pages share it."""

from dataclasses import replace

from popproj.charts.scene import has
from popproj.charts.subjects import noun_for
from popproj.model.arrays import SEXES
from popproj.model.baseline import ABROAD
from popproj.model.indicators import FIRST_OLD_AGE, FIRST_WORKING_AGE, People
from popproj.scenarios.measures import PLANNING_GROUPS, SEX_LABELS, SUMMARY, Measure, age_group, dependency_ratios
from popproj.text import Text
from popproj.web import controls
from popproj.web.options import Choice, Number, Option, Settings
from popproj.web.page import Children
from popproj.web.slots import toggle_slot
from popproj.web.view import View

OWN_RANGE = "range"
FIRST_AGE = Number("from-age", Text("From age", "Från ålder"), 0, 120)
LAST_AGE = Number("to-age", Text("To age", "Till ålder"), 0, 120)
SEX = Choice(
    "sex",
    Text("Sex", "Kön"),
    {"both": Text("Both sexes", "Båda könen")} | {SEXES[sex]: label for sex, label in SEX_LABELS.items()},
)
BORN = Option("born", Text("Country of birth", "Födelseland"))
WORKING_AGE = Number("working-age", Text("Working age from", "Arbetsför ålder från"), 10, 35)
OLD_AGE = Number("old-age", Text("Old age from", "Räknas som äldre från"), 50, 80)


def ratios(view: View) -> tuple[Measure, ...]:
    limits = WORKING_AGE.whole_or(view.options, FIRST_WORKING_AGE), OLD_AGE.whole_or(view.options, FIRST_OLD_AGE)
    return dependency_ratios(*limits)


def planning_groups(view: View) -> dict[str, Measure]:
    return {key: group for key, group in PLANNING_GROUPS.items() if has(view.result, group)}


def own_range(view: View) -> Measure:
    return age_group(own_ages(view.options, view.baseline.open_age))


def own_ages(settings: Settings, top: int) -> People:
    """An age at or above the open one, `top`, means all who are older too."""
    first, last = sorted((min(FIRST_AGE.whole_or(settings, 0), top), LAST_AGE.whole_or(settings, top)))
    return People(first, None if last >= top else last)


def summary(view: View, *columns: str) -> dict[str, Measure]:
    """Those of these columns that the baseline has."""
    return {column: SUMMARY[column] for column in columns if has(view.result, SUMMARY[column])}


def stocks(view: View) -> dict[str, Measure]:
    """The population by age: the six rows that matter most, the planning groups and the user's own range."""
    first = summary(view, "population", "age_0_19", "age_20_64", "age_65_plus") | {"dependency_ratio": ratios(view)[0]}
    return first | summary(view, "foreign_born_share") | planning_groups(view) | {OWN_RANGE: own_range(view)}


def chosen(view: View, option: Option, measures: dict[str, Measure]) -> Measure:
    return measures[option.among(view.options, measures)]


def chooser(view: View, option: Option, measures: dict[str, Measure]) -> list[Children]:
    """The controls that choose among the measures."""
    labels = {name: measure.label for name, measure in measures.items()}
    labels[OWN_RANGE] = Text("Any ages…", "Valfria åldrar …")
    ages = [controls.number(view, FIRST_AGE, "0"), controls.number(view, LAST_AGE, f"{view.baseline.open_age}+")]
    return [controls.select(view, option, labels), toggle_slot(view, OWN_RANGE, *ages)]


def asks_for_ages(view: View, option: Option) -> dict[str, bool]:
    """The exhibit that shows a chooser's boxes for ages. A page with a chooser has `OWN_RANGE` among its toggles."""
    return {OWN_RANGE: view.options.get(option.key) == OWN_RANGE}


def birth_groups(view: View) -> dict[str, tuple[Text, tuple[int, ...] | None]]:
    groups = view.baseline.groups
    choices: dict[str, tuple[Text, tuple[int, ...] | None]] = {"all": (Text("Everyone", "Alla"), None)}
    if len(groups) > 1:
        choices[groups[0].id] = groups[0].label, (0,)
        choices[ABROAD.id] = ABROAD.label, tuple(range(1, len(groups)))
    if len(groups) > 2:
        choices |= {group.id: (group.label, (place,)) for place, group in enumerate(groups) if place}
    return choices


def narrowed(view: View, measure: Measure) -> Measure:
    """An age group, of the chosen sex and birth group only."""
    choices = birth_groups(view)
    born, groups = choices[BORN.among(view.options, choices)]
    sex = SEXES.index(SEX(view.options)) if SEX(view.options) in SEXES else None
    people = replace(measure.people[0], sex=sex, groups=groups)
    parts = [
        measure.label,
        *([] if sex is None else [Text(*map(str.capitalize, noun_for(people)))]),
        *([born] if groups else []),
    ]
    label = Text(*(" · ".join(words) for words in zip(*parts, strict=True)))
    return age_group(people, label, born if groups else None)
