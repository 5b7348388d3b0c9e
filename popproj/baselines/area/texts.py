"""What an area's baseline says about itself, in English and Swedish."""

import re
from collections.abc import Mapping

import pandas as pd

from popproj.baselines.area.events import Counts
from popproj.baselines.area.moves import Moves
from popproj.baselines.area.nation import OPEN_AGE
from popproj.baselines.area.standard import INWARD, OUTWARD
from popproj.baselines.area.stocks import Stocks, years_of
from popproj.baselines.area.vital import Vital
from popproj.baselines.fetched.texts import Names
from popproj.intake import Region
from popproj.intake.notes import listing
from popproj.intake.vocabulary.labels import fold
from popproj.model.baseline import Source
from popproj.text import Text

_SMALL = 10_000
_AS_THE_NATION = Text(
    "{} follows the national variant, at the area's own level.",
    "{} följer rikets alternativ, på områdets egen nivå.",
)
_ABROAD = Text(
    "Moves to and from abroad follow the national variant, at the area's own level.",
    "In- och utvandringen följer rikets alternativ, på områdets egen nivå.",
)
_FERTILITY = Text(_AS_THE_NATION.en.format("Fertility"), _AS_THE_NATION.sv.format("Fruktsamheten"))
_MORTALITY = Text(_AS_THE_NATION.en.format("Mortality"), _AS_THE_NATION.sv.format("Dödligheten"))
VARIANTS = {
    "low-fertility": ("fertility", Text("Low fertility", "Lägre fruktsamhet"), _FERTILITY),
    "high-fertility": ("fertility", Text("High fertility", "Högre fruktsamhet"), _FERTILITY),
    "low-mortality": ("mortality", Text("Low mortality", "Lägre dödlighet"), _MORTALITY),
    "high-mortality": ("mortality", Text("High mortality", "Högre dödlighet"), _MORTALITY),
    "low-migration": ("migration", Text("Low migration", "Lägre migration"), _ABROAD),
    "high-migration": ("migration", Text("High migration", "Högre migration"), _ABROAD),
}
"""The component that each variant changes, its label and its description."""


def names_of(region: Region, name: str, stocks: Stocks) -> Names:
    nation = stocks.nation
    area = Text("Sweden", "Sverige") if stocks.is_nation else Text(name or "Your area", name or "Ditt område")
    words = re.findall("[a-z0-9]+", fold(f"{region.code} {area.en}"))
    return Names(
        name=f"{'-'.join(words)[:40].strip('-') or 'area'}-{nation.base_year}",
        title=Text(f"{area.en} {nation.base_year} (own)", f"{area.sv} {nation.base_year} (egen)"),
        description=Text(
            f"{area.en}: your own projection for {nation.base_year + 1}–{nation.horizon}: the area's levels, from "
            f"your files, on the national trends of {nation.round.title.en}. It is not a projection by SCB.",
            f"{area.sv}: din egen framskrivning för {nation.base_year + 1}–{nation.horizon}: områdets nivåer, ur "
            f"dina filer, med rikets utveckling enligt {nation.round.title.sv}. Den är inte gjord av SCB.",
        ),
        credit=Text(
            f"Own projection, not SCB's. From the user's files, with national trends from {nation.round.title.en}",
            f"Egen framskrivning, inte SCB:s. Ur användarens filer, med rikets utveckling från {nation.round.title.sv}",
        ),
        region=area,
    )


def sources_of(
    counted: pd.DataFrame,
    stocks: Stocks,
    events: Mapping[str, Counts],
    fertility: Vital,
    mortality: Vital,
    moves: Moves,
) -> tuple[Source, ...]:
    nation = stocks.nation
    files, top = listing(counted["file"][counted["year"] == nation.base_year]), stocks.open_age
    split = Text("", "")
    if top < OPEN_AGE:
        split = Text(f" The ages from {top} are divided as the nation's.", f" Åldrarna från {top} fördelas som rikets.")
    return (
        Source(
            Text("Base population", "Startbefolkning"),
            "estimated" if split.en else "published",
            Text(
                f"31 December {nation.base_year}, from {files}.{split.en}",
                f"Den 31 december {nation.base_year}, ur {files}.{split.sv}",
            ),
        ),
        _fertility(events.get("births"), fertility),
        _mortality(events.get("deaths"), mortality),
        _moves(events, moves),
        Source(
            Text("Trends and age patterns", "Utveckling och åldersmönster"),
            "derived",
            Text(
                f"Sweden's, from {nation.round.title.en} and the observed series.",
                f"Rikets, ur {nation.round.title.sv} och de observerade serierna.",
            ),
        ),
    )


def _fertility(births: Counts | None, fertility: Vital) -> Source:
    name, years = Text("Fertility", "Fruktsamhet"), years_of(fertility.years)
    if births is None or not (births.known & fertility.years).any():
        return Source(
            name,
            "estimated",
            Text(
                f"The level from the children aged 0 in {years}, as there are no births. Mothers' ages are Sweden's.",
                f"Nivån ur antalet 0-åringar {years}, eftersom födda saknas. Mödrarnas åldrar är rikets.",
            ),
        )
    total = f"{fertility.events[fertility.years].sum():,.0f}".replace(",", " ")
    ages = Text("", "") if births.by_age else Text(" Mothers' ages are Sweden's.", " Mödrarnas åldrar är rikets.")
    return Source(
        name,
        "derived",
        Text(
            f"From {total} births in {years}, in {births.files}.{ages.en}",
            f"Ur {total} födda {years}, i {births.files}.{ages.sv}",
        ),
    )


def _mortality(deaths: Counts | None, mortality: Vital) -> Source:
    name = Text("Mortality", "Dödlighet")
    if deaths is None:
        text = Text("Sweden's death rates, as there are no deaths.", "Rikets dödstal, eftersom döda saknas.")
        return Source(name, "estimated", text)
    total, years = f"{mortality.events[mortality.years].sum():,.0f}".replace(",", " "), years_of(mortality.years)
    text = Text(f"From {total} deaths in {years}, in {deaths.files}.", f"Ur {total} döda {years}, i {deaths.files}.")
    return Source(name, "derived", text)


def _moves(events: Mapping[str, Counts], moves: Moves) -> Source:
    name, years = Text("Moves", "Flyttningar"), years_of(moves.years)
    if not moves.given:
        return Source(
            name,
            "estimated",
            Text(
                f"The net is the change in each cohort in {years} that births and deaths do not explain. "
                "How many move in and out to give that net is assumed.",
                f"Nettot är den förändring i varje årskull {years} som inte förklaras av födda och döda. "
                "Hur många som flyttar in och ut för att ge det nettot är ett antagande.",
            ),
        )
    files = events[moves.given[0]].files
    is_whole = all(moves.knows(way) >= 2 or whole in moves.given for whole, way in _WHOLES.items())
    is_whole &= all(events[measure].by_age and events[measure].known[moves.years].all() for measure in moves.given)
    apart = Text(", domestic and foreign apart", ", inrikes och utrikes för sig") if moves.is_split else Text("", "")
    rest = Text("", "")
    if not is_whole:
        rest = Text(
            " What they lack is taken from the cohorts' change.", " Det som saknas tas ur årskullarnas förändring."
        )
    return Source(
        name,
        "derived" if is_whole else "estimated",
        Text(
            f"From the moves of {years} in {files}{apart.en}.{rest.en}",
            f"Ur flyttningarna {years} i {files}{apart.sv}.{rest.sv}",
        ),
    )


_WHOLES = {"in_moves": INWARD, "out_moves": OUTWARD}


def notes_of(stocks: Stocks) -> list[Text]:
    notes = [
        Text(
            "This is your own projection, not SCB's. It carries on the area's recent years, and knows nothing of "
            "planned housing or workplaces.",
            "Detta är din egen framskrivning, inte SCB:s. Den drar ut områdets senaste år och tar inte hänsyn till "
            "planerade bostäder eller arbetsplatser.",
        )
    ]
    if stocks.base.sum() < _SMALL:
        notes.append(
            Text(
                "The area is small, so its rates lean on Sweden's, and chance matters. Read single ages and single "
                "years with their uncertainty.",
                "Området är litet, så dess tal lutar sig mot rikets och slumpen spelar stor roll. Läs enskilda åldrar "
                "och år tillsammans med osäkerheten.",
            )
        )
    return notes
