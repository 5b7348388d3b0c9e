"""Where each of an area's inputs came from, and whether it is published, derived or estimated."""

from collections.abc import Mapping

import pandas as pd

from popproj.baselines.area.assumptions import Estimates
from popproj.baselines.area.events import YEARS, Counts
from popproj.baselines.area.foreign_born import ForeignBorn
from popproj.baselines.area.kinds import LABELS, MEASURES_OF
from popproj.baselines.area.moves import Moves
from popproj.baselines.area.nation import OPEN_AGE
from popproj.baselines.area.standard_events import INWARD, OUTWARD
from popproj.baselines.area.stocks import Stocks, years_of
from popproj.baselines.area.vital_rates import Vital
from popproj.formatting import COUNT
from popproj.intake.notes import listing, runs
from popproj.model.baseline import History, Source
from popproj.text import Text

_WHOLES = {"in_moves": INWARD, "out_moves": OUTWARD}
_TRACED_MOVES = Source(
    Text("Moves", "Flyttningar"),
    "estimated",
    Text(
        "From the area's ages and its long trend, as similar municipalities moved in 2011–2013 and 2018–2019.",
        "Ur områdets åldrar och långa trend, efter hur man flyttade i liknande kommuner 2011–2013 och 2018–2019.",
    ),
)
_GROUP_MOVES = Source(
    Text("Moves by region of birth", "Flyttningar efter födelseregion"),
    "estimated",
    Text(
        "From the change in the foreign-born and from Sweden's patterns. Both groups have the area's fertility and "
        "mortality.",
        "Ur förändringen av antalet utrikes födda och rikets mönster. Båda grupperna har områdets fruktsamhet och "
        "dödlighet.",
    ),
)


def sources_of(
    rows: Mapping[str, pd.DataFrame], area: Estimates, events: Mapping[str, Counts], history: History
) -> tuple[Source, ...]:
    nation = area.stocks.nation
    sources = [
        _population(rows["population"], area.stocks),
        _fertility(events.get("births"), area.fertility),
        _mortality(events.get("deaths"), area.mortality),
        _TRACED_MOVES if area.stocks.is_traced and not area.moves.given else _moves(events, area.moves),
    ]
    if chosen := runs(area.stocks.chosen):
        text = Text(
            f"{chosen} were chosen for fertility, mortality and moves, and count alike.",
            f"{chosen} har valts för fruktsamhet, dödlighet och flyttningar, och väger lika.",
        )
        sources.append(Source(Text("Years that the rates rest on", "År som talen vilar på"), "derived", text))
    if area.line.years and not area.stocks.is_nation:
        sources.append(_line(area))
    if area.foreign:
        sources += [_foreign_born(area.foreign, area.stocks), _GROUP_MOVES]
    if years := runs(history.known("dwellings", nation.base_year)[0]):
        files = listing(name for measure in MEASURES_OF["built"] for name in rows[measure]["file"])
        text = Text(f"{years}, from {files}.", f"{years}, ur {files}.")
        sources.append(Source(LABELS["built"][0], "published", text))
    trends = Text(
        f"Sweden's, from {nation.round.title.en} and the observed series.",
        f"Rikets, ur {nation.round.title.sv} och de observerade serierna.",
    )
    return (*sources, Source(Text("Trends and age patterns", "Utveckling och åldersmönster"), "derived", trends))


def _population(rows: pd.DataFrame, stocks: Stocks) -> Source:
    year = stocks.nation.base_year
    top = stocks.open_age
    files = listing(rows["file"][rows["year"] == year])
    split = Text("", "")
    if stocks.is_grouped:
        split = Text(" The age groups are divided as the nation's.", " Åldersgrupperna fördelas som rikets.")
    elif top < OPEN_AGE:
        split = Text(f" The ages from {top} are divided as the nation's.", f" Åldrarna från {top} fördelas som rikets.")
    if not stocks.is_by_sex:
        split = Text(f"{split.en} The sexes are divided as the nation's.", f"{split.sv} Könen fördelas som rikets.")
    text = Text(f"31 December {year}, from {files}.{split.en}", f"Den 31 december {year}, ur {files}.{split.sv}")
    name = Text("Base population", "Startbefolkning")
    cells = rows["value"][rows["year"] == year].sum()
    total = stocks.base.sum()
    if abs(cells - total) < 0.5:
        return Source(name, "estimated" if split.en else "published", text)
    scaled = Text(
        f"{text.en} With SCB's noise the cells sum to {COUNT(cells, 'en')}. They are scaled to the published total, "
        f"{COUNT(total, 'en')}.",
        f"{text.sv} Med SCB:s brus summerar cellerna till {COUNT(cells, 'sv')}. De skalas till den publicerade "
        f"totalen, {COUNT(total, 'sv')}.",
    )
    return Source(name, "estimated" if split.en else "derived", scaled)


def _line(area: Estimates) -> Source:
    last = area.stocks.nation.base_year
    years = f"{last - area.line.years}–{last}"
    text = Text(
        f"The moves are bent halfway towards the pace at which the area's share of Sweden changed in {years}.",
        f"Flyttningarna böjs halvvägs mot den takt som områdets andel av riket ändrades i {years}.",
    )
    if not area.method.lasting_trend:
        text = Text(
            f"The moves are bent halfway towards the straight line that the total followed in {years}, less and less "
            "after ten years.",
            f"Flyttningarna böjs halvvägs mot den räta linje som folkmängden följde {years}, allt mindre efter tio år.",
        )
    return Source(Text("Long trend", "Lång trend"), "derived", text)


def _foreign_born(foreign: ForeignBorn, stocks: Stocks) -> Source:
    name = LABELS["foreign_born"][0]
    years = years_of(foreign.given & stocks.nation.last(YEARS + 1))
    text = Text(f"{years}, from {foreign.files}.", f"{years}, ur {foreign.files}.")
    if foreign.is_counted:
        return Source(name, "published", text)
    rest = Text(
        "What the file lacks for the base year follows Sweden's pattern.",
        "Det som filen saknar för basåret följer rikets mönster.",
    )
    return Source(name, "estimated", Text(f"{text.en} {rest.en}", f"{text.sv} {rest.sv}"))


def _fertility(births: Counts | None, fertility: Vital) -> Source:
    name = Text("Fertility", "Fruktsamhet")
    years = years_of(fertility.years)
    if births is None or not (births.known & fertility.years).any():
        return Source(
            name,
            "estimated",
            Text(
                f"The level from the children aged 0 in {years}, as there are no births. Mothers' ages are Sweden's.",
                f"Nivån ur antalet 0-åringar {years}, eftersom födda saknas. Mödrarnas åldrar är rikets.",
            ),
        )
    total = fertility.events[fertility.years].sum()
    ages = Text("", "") if births.by_age else Text(" Mothers' ages are Sweden's.", " Mödrarnas åldrar är rikets.")
    return Source(
        name,
        "derived",
        Text(
            f"From {COUNT(total, 'en')} births in {years}, in {births.files}.{ages.en}",
            f"Ur {COUNT(total, 'sv')} födda {years}, i {births.files}.{ages.sv}",
        ),
    )


def _mortality(deaths: Counts | None, mortality: Vital) -> Source:
    name = Text("Mortality", "Dödlighet")
    if deaths is None:
        text = Text("Sweden's death rates, as there are no deaths.", "Rikets dödstal, eftersom döda saknas.")
        return Source(name, "estimated", text)
    total = mortality.events[mortality.years].sum()
    years = years_of(mortality.years)
    text = Text(
        f"From {COUNT(total, 'en')} deaths in {years}, in {deaths.files}.",
        f"Ur {COUNT(total, 'sv')} döda {years}, i {deaths.files}.",
    )
    return Source(name, "derived", text)


def _moves(events: Mapping[str, Counts], moves: Moves) -> Source:
    name = Text("Moves", "Flyttningar")
    years = years_of(moves.years)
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
