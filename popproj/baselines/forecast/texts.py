"""What a forecast's baseline says about itself, in English and Swedish."""

import re
from collections.abc import Mapping

import numpy as np

from popproj.baselines.forecast.start import Start
from popproj.baselines.scb_projections.texts import Names
from popproj.formatting import COUNT
from popproj.intake.notes import runs
from popproj.intake.vocabulary.spelling import fold
from popproj.methods.given_population import Counts
from popproj.model.baseline import Baseline, Source
from popproj.text import Text

ESTIMATED_FLOWS = Text(
    "The population is that of a forecast made outside popproj. Births, deaths, moves and any ages that it does not "
    "give are popproj's estimates, and may differ from what the forecast assumed.",
    "Folkmängden kommer från en prognos som är gjord utanför popproj. Födda, döda, flyttningar och de åldrar som den "
    "inte anger är popprojs skattningar, och kan skilja sig från prognosens egna antaganden.",
)


def names_of(area: Baseline, years: range) -> Names:
    region = area.region
    span = runs(years)
    words = re.findall("[a-z0-9]+", fold(region.en))
    return Names(
        name=f"{'-'.join(words)[:40].strip('-') or 'area'}-forecast-{years[0] - 1}",
        title=Text(f"{region.en}, forecast {span}", f"{region.sv}, prognos {span}"),
        description=Text(
            f"{region.en}: an existing forecast for {span}. Its population is given, and the moves take up the "
            "difference from popproj's own projection.",
            f"{region.sv}: en befintlig prognos för {span}. Folkmängden är given, och flyttningarna tar upp "
            "skillnaden mot popprojs egen framskrivning.",
        ),
        credit=Text(
            f"An existing forecast for {span}, with births, deaths and moves estimated by popproj",
            f"En befintlig prognos för {span}, med födda, döda och flyttningar skattade av popproj",
        ),
        region=region,
    )


def _detail(counts: Counts) -> Text:
    groups = len(np.unique(counts.group[0]))
    is_by_sex = counts.group[0, 0] != counts.group[1, 0]
    if groups == 1:
        return Text("by sex", "efter kön") if is_by_sex else Text("as totals", "som summor")
    ages = Text("single age", "ettårsklass") if groups > 80 else Text(f"{groups} age groups", f"{groups} åldersgrupper")
    sex = Text("sex and ", "kön och ") if is_by_sex else Text("", "")
    return Text(f"by {sex.en}{ages.en}", f"efter {sex.sv}{ages.sv}")


def _base_source(area: Baseline, figures: Mapping[int, Counts], start: Start) -> Source:
    what = Text("Base population", "Startbefolkning")
    if given := figures.get(start.year):
        en, sv = _detail(given)
        return Source(what, "derived", Text(f"The forecast's own, {en}.", f"Prognosens egen, {sv}."))
    if not start.years_from_a_count:
        return Source(what, "derived", Text(f"That of {area.title.en}.", f"Hämtad från {area.title.sv}."))
    counted = start.year + start.years_from_a_count
    words = Text(f"Worked back from the ages of {counted}.", f"Räknad bakåt från åldrarna {counted}.")
    return Source(what, "estimated", words)


def sources_of(area: Baseline, figures: Mapping[int, Counts], start: Start) -> tuple[Source, ...]:
    last = figures[max(figures)]
    (en, sv) = area.title
    years = runs(year for year in figures if year > start.year)
    detail = _detail(last)
    as_the_area = Text(f"As in {en}.", f"Som i {sv}.")
    scaled = Text(
        f"That of {en}, scaled to give the infants.", f"Som i {sv}, skalad så att den ger antalet nollåringar."
    )
    return (
        _base_source(area, figures, start),
        Source(
            Text("Future population", "Framtida folkmängd"),
            "published",
            Text(f"The forecast for {years}, {detail.en}.", f"Prognosen för {years}, {detail.sv}."),
        ),
        Source(Text("Fertility", "Fruktsamhet"), "estimated", scaled if last.has_infants_apart else as_the_area),
        Source(Text("Mortality", "Dödlighet"), "estimated", as_the_area),
        Source(
            Text("Moves", "Flyttningar"),
            "estimated",
            Text(
                f"Those of {en}, changed to give the forecast's population.",
                f"Som i {sv}, ändrade så att de ger prognosens folkmängd.",
            ),
        ),
    )


def facts_of(
    area: Baseline, figures: Mapping[int, Counts], start: Start, net_moves: float, own_net_moves: float
) -> tuple[Text, ...]:
    """The moves are yearly means: those that give the forecast, and those of the area's own rates."""
    last = max(figures)
    total = figures[last].persons.sum()
    detail = _detail(figures[last])
    years = runs(year for year in figures if year > start.year)
    facts = [
        Text(
            f"The forecast is for {years}, {detail.en}, and ends at {COUNT(total, 'en')} inhabitants. "
            f"It starts from the population of {start.year}.",
            f"Prognosen gäller {years}, {detail.sv}, och slutar på {COUNT(total, 'sv')} invånare. "
            f"Den utgår från folkmängden {start.year}.",
        ),
        Text(
            f"It takes a net migration of {COUNT.difference(net_moves, 'en')} a year, against "
            f"{COUNT.difference(own_net_moves, 'en')} with the rates of {area.title.en}.",
            f"Den kräver ett flyttnetto på {COUNT.difference(net_moves, 'sv')} per år, mot "
            f"{COUNT.difference(own_net_moves, 'sv')} med antagandena i {area.title.sv}.",
        ),
    ]
    if known := runs(year for year in area.history.known("population", last)[0] if year > start.year):
        facts.append(
            Text(
                f"The outcome of {known} is known, so the forecast can be followed up.",
                f"Utfallet för {known} är känt, så prognosen går att följa upp.",
            )
        )
    return tuple(facts)
