"""What a bundled municipality or county says about itself, in English and Swedish."""

from popproj.baselines.area.texts import VARIANTS, area_notes
from popproj.baselines.municipalities.figures import BASE_YEAR, FOREIGN_BORN_YEAR, figures
from popproj.baselines.places import BundledName, Place
from popproj.baselines.scb_projections.texts import Names
from popproj.model.baseline import Baseline, Source, Status
from popproj.text import Text

_TRANSCRIBED = Text(
    "The figures are Statistics Sweden's (SCB), transcribed from public copies and checked against control totals. "
    "They have not been compared with SCB's live database.",
    "Uppgifterna är Statistiska centralbyråns (SCB), avskrivna från offentliga kopior och avstämda mot totaler. De "
    "har inte jämförts med SCB:s statistikdatabas.",
)
ESTIMATED = Text(
    f"The ages are counted by SCB on 31 December {BASE_YEAR}. The split by sex, the ages of the foreign-born and the "
    "moves are estimates.",
    f"Åldrarna är räknade av SCB den 31 december {BASE_YEAR}. Fördelningen på kön, de utrikes föddas åldrar och "
    "flyttningarna är skattningar.",
)
_RECENT = f"{BASE_YEAR - 4}–{BASE_YEAR}"


def names_of(place: Place, sweden: Baseline) -> Names:
    years = f"{BASE_YEAR + 1}–{sweden.horizon}"
    (en, sv) = sweden.title
    return {
        "name": str(BundledName(place)),
        "title": Text(place.name, place.name),
        "region": Text(place.name, place.name),
        "description": Text(
            f"{place.name}: popproj's projection for {years}, in which Sweden's municipalities sum to {en}. It is not "
            "a projection by SCB.",
            f"{place.name}: popprojs framskrivning för {years}, där Sveriges kommuner summerar till {sv}. Den är inte "
            "gjord av SCB.",
        ),
        "credit": Text(
            f"Projection by popproj, not by SCB. From SCB's statistics, with all municipalities held to {en}",
            f"Framskrivning av popproj, inte av SCB. Ur SCB:s statistik, med alla kommuner avstämda mot {sv}",
        ),
    }


def variant_of(name: str) -> tuple[Text, Text]:
    """The label and the description."""
    label = VARIANTS[name][1]
    return label, Text(
        f"All of Sweden follows the national variant with {label.en.lower()}, and the place has its share of that.",
        f"Hela Sverige följer rikets alternativ med {label.sv.lower()}, och området får sin del av det.",
    )


def notes_of(place: Place, size: float, *, has_fuller: bool) -> tuple[Text, ...]:
    summed = Text("The county is the sum of its municipalities.", "Länet är summan av sina kommuner.")
    return (*area_notes(size), *[summed] * (place.kind == "county"), *[ESTIMATED] * (not has_fuller), _TRANSCRIBED)


def _source(name: tuple[str, str], status: Status, en: str, sv: str) -> Source:
    return Source(Text(*name), status, Text(en, sv))


def sources_of(place: Place, sweden: Baseline, fuller: Baseline | None) -> tuple[Source, ...]:
    held = _source(
        ("Sum of all municipalities", "Summan av alla kommuner"),
        "derived",
        f"Births, deaths, immigrants and emigrants are shares of Sweden's in {sweden.title.en}, by sex and age.",
        f"Födda, döda, invandrare och utvandrare är andelar av rikets i {sweden.title.sv}, efter kön och ålder.",
    )
    first = BASE_YEAR - 20
    trend = _source(
        ("Long trend", "Lång trend"),
        "derived",
        f"The moves are bent halfway towards the pace at which the share of Sweden changed in {first}–{BASE_YEAR}.",
        f"Flyttningarna böjs halvvägs mot den takt som andelen av riket ändrades i {first}–{BASE_YEAR}.",
    )
    if fuller:
        return (*(each for each in fuller.sources if each.input != trend.input), trend, held)
    return (*_base_sources(place), *_rate_sources(place), trend, held)


def _base_sources(place: Place) -> list[Source]:
    own = figures("foreign_born")[FOREIGN_BORN_YEAR]
    level = Text(f"Their share in {FOREIGN_BORN_YEAR} is SCB's.", f"Andelen {FOREIGN_BORN_YEAR} är SCB:s.")
    if place.code in own.index[own.isna()]:
        level = Text(
            "Their share is that of the nine municipalities that lack a figure, taken together.",
            "Andelen är den gemensamma för de nio kommuner som saknar uppgift.",
        )
    return [
        _source(
            ("Base population", "Startbefolkning"),
            "derived",
            f"By single age on 31 December {BASE_YEAR} (SCB's table TAB5557). SCB adds noise to each cell, so the "
            "cells are scaled to the published total and to Sweden's ages.",
            f"Efter ettårsklass den 31 december {BASE_YEAR} (SCB:s tabell TAB5557). SCB lägger brus till varje cell, "
            "så cellerna skalas till den publicerade totalen och till rikets åldrar.",
        ),
        _source(
            ("Women and men", "Kvinnor och män"),
            "estimated",
            "Each age is divided as in Sweden.",
            "Varje ålder fördelas som i riket.",
        ),
        _source(
            ("Foreign-born", "Utrikes födda"),
            "estimated",
            f"{level.en} It is brought up to {BASE_YEAR} as Sweden's, and their ages follow Sweden's pattern.",
            f"{level.sv} Den räknas upp till {BASE_YEAR} som rikets, och åldrarna följer rikets mönster.",
        ),
    ]


def _rate_sources(place: Place) -> list[Source]:
    fertility = _source(
        ("Fertility", "Fruktsamhet"),
        "derived",
        f"The level is from the total fertility rates of {_RECENT} (TAB4805), drawn towards Sweden's where births are "
        "few. The mothers' ages are estimated from the number of infants.",
        f"Nivån är ur summerad fruktsamhet {_RECENT} (TAB4805), och dras mot rikets där de födda är få. Mödrarnas "
        "åldrar är skattade ur antalet nollåringar.",
    )
    recent = figures("tfr").loc[:, BASE_YEAR - 4 :]
    if place.code in recent.index[recent.isna().all(axis=1)]:
        lacking = "Sweden's level, since SCB publishes no rate for so few births."
        fertility = _source(fertility.input, "estimated", lacking, "Rikets nivå, då SCB inte redovisar så få födda.")
    return [
        fertility,
        _source(
            ("Mortality", "Dödlighet"),
            "derived",
            f"The level is from life expectancy in {_RECENT} (TAB4394), drawn towards Sweden's where deaths are few.",
            f"Nivån är ur medellivslängden {_RECENT} (TAB4394), och dras mot rikets där de döda är få.",
        ),
        _source(
            ("Moves", "Flyttningar"),
            "estimated",
            "The net by age is that of municipalities with similar ages and growth in 2011–2013 and 2018–2019. How "
            "many move in and out to give that net is assumed.",
            "Nettot efter ålder är som i kommuner med liknande åldrar och tillväxt 2011–2013 och 2018–2019. Hur många "
            "som flyttar in och ut för att ge det nettot är ett antagande.",
        ),
        _source(
            ("Completed dwellings", "Färdigställda bostäder"),
            "derived",
            f"{BASE_YEAR - 9}–{BASE_YEAR}, from the number per 1,000 inhabitants (TAB2538).",
            f"{BASE_YEAR - 9}–{BASE_YEAR}, ur antalet per 1 000 invånare (TAB2538).",
        ),
    ]
