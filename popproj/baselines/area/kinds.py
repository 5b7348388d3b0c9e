"""The kinds of figures that an area is built from, and where SCB publishes each."""

from typing import Literal, NamedTuple

from popproj.intake import MEASURES, MOVES
from popproj.text import Language, Text

Kind = Literal["population", "births", "deaths", "moves", "totals", "built", "foreign_born"]
TOTALS = "totals"
"""The measure that the population has in a file of long totals, which keeps it apart from the population by age."""
MEASURES_OF: dict[Kind, tuple[str, ...]] = {
    "population": ("population",),
    "births": ("births",),
    "deaths": ("deaths",),
    "moves": (*MOVES, "net_moves"),
    "totals": (TOTALS,),
    "built": ("dwellings", "houses", "flats"),
    "foreign_born": ("foreign_born",),
}
KINDS = tuple(MEASURES_OF)
KIND_OF = {measure: kind for kind, measures in MEASURES_OF.items() for measure in measures}

LABELS: dict[Kind, tuple[Text, Text]] = {
    "population": (
        Text("Population", "Folkmängd"),
        Text(
            "Needed. One year in age groups will do; eleven years by sex and single age is best.",
            "Krävs. Ett år i åldersgrupper räcker; elva år efter kön och ettårsklass är bäst.",
        ),
    ),
    "births": (Text("Births", "Födda"), Text("Best by the mother's age.", "Helst efter moderns ålder.")),
    "deaths": (Text("Deaths", "Döda"), Text("Best by sex and age.", "Helst efter kön och ålder.")),
    "moves": (
        Text("Moves", "Flyttningar"),
        Text("In and out, best by sex and age.", "In och ut, helst efter kön och ålder."),
    ),
    "totals": (
        Text("Total population", "Total folkmängd"),
        Text("One figure a year, for 21 years or more.", "Ett tal per år, för minst 21 år."),
    ),
    "built": (
        Text("Completed dwellings", "Färdigställda bostäder"),
        Text("By year, best with houses and flats apart.", "Per år, helst med småhus och flerbostadshus för sig."),
    ),
    "foreign_born": (
        Text("Foreign-born", "Utrikes födda"),
        Text("Best by sex and age, for the population's years.", "Helst efter kön och ålder, för folkmängdens år."),
    ),
}
"""Each kind's name, and what to give."""


def label_of(measure: str) -> Text:
    """In lower case, for the middle of a sentence."""
    return MEASURES.get(measure) or Text(*map(str.lower, LABELS[KIND_OF[measure]][0]))


class ScbTable(NamedTuple):
    id: str
    label: Text
    page: str = ""
    """The table's name in the addresses of SCB's website, where it differs from its id."""

    def url(self, language: Language) -> str:
        return f"https://www.statistikdatabasen.scb.se/goto/{language}/ssd/{self.page or self.id}"


_OLD = Text("to 2024", "till 2024")
_NEW = Text("from 2025", "från 2025")
_POPULATION = ScbTable("TAB638", _OLD, "BefolkningNy"), ScbTable("TAB5557", _NEW, "BefolkningCKM")
SCB_TABLES: dict[Kind, tuple[ScbTable, ...]] = {
    "population": _POPULATION,
    "births": (ScbTable("TAB1264", _OLD, "FoddaK"), ScbTable("TAB6401", _NEW, "FoddaKCKM")),
    "deaths": (ScbTable("TAB959", _OLD, "DodaFodelsearK"), ScbTable("TAB6756", _NEW, "DodaFodelsearKCKM")),
    "moves": (ScbTable("TAB1212", _OLD, "Flyttningar97"), ScbTable("TAB6640", _NEW, "Flyttningar97CKM")),
    "totals": _POPULATION[:1],
    "built": (ScbTable("TAB2538", Text("all years", "alla år"), "LghReHtypUfAr"),),
    "foreign_born": (ScbTable("TAB4823", _OLD, "InrUtrFoddaRegAlKon"), ScbTable("TAB6645", _NEW)),
}
