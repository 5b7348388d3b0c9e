"""Choosing whom to count: a planning group or any age range, by sex and birth group. Several pages share it."""

from dataclasses import replace

from popproj.model.arrays import SEXES
from popproj.model.baseline import ABROAD, LAST_YEAR
from popproj.model.indicators import FIRST_OLD_AGE, FIRST_WORKING_AGE, People
from popproj.scenarios.measures import PLANNING_GROUPS, SEX_LABELS, SUMMARY, Measure, age_group, dependency_ratios
from popproj.text import Text
from popproj.web.elements import Content, Words, joined
from popproj.web.figures.measures import has
from popproj.web.options import Choice, Number, Option
from popproj.web.view import View

OWN_RANGE = "range"
FIRST_AGE = Number("from-age", Text("From age", "Från ålder"), 0, 120)
LAST_AGE = Number("to-age", Text("To age", "Till ålder"), 0, 120)
SEX = Choice(
    "sex",
    Text("Sex", "Kön"),
    {"both": Text("Both sexes", "Båda könen")} | {SEXES[sex]: label for sex, label in SEX_LABELS.items()},
)
BORN = Option("born", Text("Birth country", "Födelseland"))
WORKING_AGE = Number("working-age", Text("Working age from", "Arbetsför ålder från"), 10, 35)
OLD_AGE = Number("old-age", Text("Old age from", "Äldre från"), 50, 80)
COHORT = Number("cohort", Text("Follow those born in", "Följ dem som är födda"), 1870, LAST_YEAR)
OPTIONS = (FIRST_AGE, LAST_AGE, SEX, BORN, WORKING_AGE, OLD_AGE, COHORT)


def ratios(view: View) -> tuple[Measure, ...]:
    return dependency_ratios(WORKING_AGE.whole_or(view, FIRST_WORKING_AGE), OLD_AGE.whole_or(view, FIRST_OLD_AGE))


def planning_groups(view: View) -> dict[str, Measure]:
    return {key: group for key, group in PLANNING_GROUPS.items() if has(view.result, group)}


def own_range(view: View) -> Measure:
    """An age at or above the open one means all who are older too."""
    top = view.baseline.open_age
    first, last = sorted((min(FIRST_AGE.whole_or(view, 0), top), LAST_AGE.whole_or(view, top)))
    return age_group(People(first, None if last >= top else last))


def stocks(view: View) -> dict[str, Measure]:
    """The population, the dependency ratio, the age bands, the planning groups and the user's own range."""
    bands = {column: SUMMARY[column] for column in ("age_0_19", "age_20_64", "age_65_plus")}
    first = {"population": SUMMARY["population"], "dependency_ratio": ratios(view)[0]}
    return first | bands | planning_groups(view) | {OWN_RANGE: own_range(view)}


def choose(view: View, option: Option, measures: dict[str, Measure]) -> tuple[Measure, Content]:
    """The chosen measure, and the controls that choose it."""
    key = option.among(view, measures)
    labels: dict[str, Words] = {name: measure.label for name, measure in measures.items()}
    labels[OWN_RANGE] = Text("Any age range…", "Valfria åldrar…")
    ages = [FIRST_AGE.control(view, "0"), LAST_AGE.control(view, f"{view.baseline.open_age}+")]
    return measures[key], [option.select(view, labels), ages if key == OWN_RANGE else None]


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
    born, groups = choices[BORN.among(view, choices)]
    sex = SEXES.index(SEX(view)) if SEX(view) in SEXES else None
    label = joined(measure.label, "" if sex is None else SEX_LABELS[sex], born if groups else "")
    return age_group(replace(measure.people[0], sex=sex, groups=groups), label)
