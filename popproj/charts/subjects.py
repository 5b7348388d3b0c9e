"""A measure as the subject of a sentence, such as "The number of foreign-born girls aged 1–5"."""

from popproj.model.arrays import MEN, NATIVE, WOMEN
from popproj.model.baseline import ABROAD
from popproj.model.indicators import People
from popproj.scenarios.measures import FURTHER, MOVES_IN, MOVES_OUT, SUMMARY, Measure
from popproj.text import Text

_SUBJECTS = {
    SUMMARY["population"].label: Text("The population", "Folkmängden"),
    SUMMARY["births"].label: Text("The number of births", "Antalet födda"),
    SUMMARY["deaths"].label: Text("The number of deaths", "Antalet döda"),
    SUMMARY["immigrants"].label: Text("Immigration", "Invandringen"),
    SUMMARY["emigrants"].label: Text("Emigration", "Utvandringen"),
    MOVES_IN: Text("The number of moves in", "Antalet inflyttade"),
    MOVES_OUT: Text("The number of moves out", "Antalet utflyttade"),
    SUMMARY["domestic_in"].label: Text("The number of moves in from the rest of Sweden", "Antalet inrikes inflyttade"),
    SUMMARY["domestic_out"].label: Text("The number of moves out to the rest of Sweden", "Antalet inrikes utflyttade"),
    SUMMARY["net_migration"].label: Text("Net migration", "Flyttnettot"),
    SUMMARY["tfr"].label: Text("Fertility", "Fruktsamheten"),
    SUMMARY["e0_women"].label: Text("Women's life expectancy", "Kvinnors medellivslängd"),
    SUMMARY["e0_men"].label: Text("Men's life expectancy", "Mäns medellivslängd"),
    SUMMARY["dependency_ratio"].label: Text("The dependency ratio", "Försörjningskvoten"),
    SUMMARY["foreign_born"].label: Text("The foreign-born population", "Antalet utrikes födda"),
    SUMMARY["foreign_born_share"].label: Text("The foreign-born share", "Andelen utrikes födda"),
    FURTHER["median_age"].label: Text("The median age", "Medianåldern"),
    FURTHER["sex_ratio"].label: Text("The number of men per woman", "Antalet män per kvinna"),
    FURTHER["e65_women"].label: Text("Women's life expectancy at 65", "Kvinnors återstående medellivslängd vid 65"),
    FURTHER["e65_men"].label: Text("Men's life expectancy at 65", "Mäns återstående medellivslängd vid 65"),
    FURTHER["cohort_e0_women"].label: Text("Women's cohort life expectancy", "Kvinnokohortens medellivslängd"),
    FURTHER["cohort_e0_men"].label: Text("Men's cohort life expectancy", "Manskohortens medellivslängd"),
}
_CHILDREN = {WOMEN: Text("girls", "flickor"), MEN: Text("boys", "pojkar"), None: Text("children", "barn")}
_ADULTS = {WOMEN: Text("women", "kvinnor"), MEN: Text("men", "män"), None: Text("people", "personer")}
_BOTH = _ADULTS | {
    WOMEN: Text("girls and women", "flickor och kvinnor"),
    MEN: Text("boys and men", "pojkar och män"),
}
_LAST_AGE_OF_CHILD = 17
_FIRST_AGE_OF_YOUTH = 15


def subject(measure: Measure) -> Text:
    if measure.label in _SUBJECTS or len(measure.parts) != 1:
        return _SUBJECTS.get(measure.label, measure.label)
    (people,) = measure.parts
    en, sv = noun_for(people)
    if people.groups == (NATIVE,):
        en = f"Sweden-born {en}"
        sv = f"inrikes födda {sv}"
    elif people.groups:
        en = f"foreign-born {en}"
        sv = f"utrikes födda {sv}"
    first = people.first_age
    last = people.last_age
    if first or last is not None:
        ages = f"{first}+" if last is None else str(first) if first == last else f"{first}–{last}"
        en = f"{en} aged {ages}"
        sv = f"{sv} {ages} år"
    if measure.born and measure.born != ABROAD.label and people.groups != (NATIVE,):
        en = f"{en} in the group “{measure.born.en}”"
        sv = f"{sv} i gruppen ”{measure.born.sv}”"
    return Text(f"The number of {en}", f"Antalet {sv}")


def noun_for(people: People) -> Text:
    """What people of these ages and this sex are called. Statistics count all ages together as women and men."""
    if people.last_age is not None and people.last_age <= _LAST_AGE_OF_CHILD:
        return _CHILDREN[people.sex]
    is_all_ages = people.first_age == 0 and people.last_age is None
    return (_ADULTS if is_all_ages or people.first_age >= _FIRST_AGE_OF_YOUTH else _BOTH)[people.sex]
