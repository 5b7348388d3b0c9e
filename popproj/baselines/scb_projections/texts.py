"""What a fetched baseline says about itself, in English and Swedish."""

import re
from typing import TypedDict

from popproj.intake.scb_api.projection_tables import Published
from popproj.intake.scb_api.table_metadata import Table
from popproj.intake.vocabulary.labels import fold
from popproj.model.baseline import EVERYONE, LAST_YEAR, SWEDEN, Baseline, Group, Source
from popproj.text import Text

# SCB's own labels are too long for a legend. Each pattern must fit a whole label, or the group is another one.
_SHORT_NAMES = {
    r"(?:the )?nord\w+ (?:countries )?(?:eller|och|or|and) (?:the )?eu\b.*": Group(
        "nordic-eu", Text("Born in the Nordic countries or the EU", "Födda i Norden eller EU")
    ),
    r"afri[ck]a": Group("africa", Text("Born in Africa", "Födda i Afrika")),
    r"asi(?:a|en)": Group("asia", Text("Born in Asia", "Födda i Asien")),
    r".*europ.*ameri[ck]a.*oceani.*": Group("other", Text("Born in the rest of the world", "Födda i övriga världen")),
}
_LONGEST_LABEL = 200
UNUSED_REGISTER = Text(
    "Check: the projection does not lead on from the registered population, as when a border has moved, so earlier "
    "years are left out.",
    "Kontrollera: framskrivningen utgår inte från den folkbokförda befolkningen, som när en gräns har flyttats, så "
    "tidigare år utelämnas.",
)


class Names(TypedDict):
    name: str
    title: Text
    description: Text
    credit: Text
    region: Text


def groups_of(published: Published) -> tuple[Group, ...]:
    if not published.groups:
        return (EVERYONE,)
    groups = [SWEDEN]
    for label in list(published.groups.values())[1:]:
        place = re.sub(r"^(?:fodda? i|born in) ", "", fold(label))
        known = (group for pattern, group in _SHORT_NAMES.items() if re.fullmatch(pattern, place))
        served = Group(f"group-{len(groups)}", Text(label[:_LONGEST_LABEL], label[:_LONGEST_LABEL]))
        groups.append(next((group for group in known if group not in groups), served))
    return tuple(groups)


def _years(published: Published) -> tuple[int, int]:
    return published.base_year + 1, published.base_year + len(published.cells["population"])


def names_of(published: Published) -> Names:
    first, last = _years(published)
    credit = Text(
        f"Source: Statistics Sweden (SCB), projection of {first}; rates derived by popproj",
        f"Källa: SCB, framskrivning {first}; tal härledda av popproj",
    )
    if published.region is None:
        return Names(
            name=f"scb{first}-fetched",
            title=Text(f"SCB {first} (fetched)", f"SCB {first} (hämtad)"),
            description=Text(
                f"SCB's projection for Sweden, {first}–{last}, by birth group, from its statistical database.",
                f"SCB:s framskrivning för riket {first}–{last} efter födelseregion, från Statistikdatabasen.",
            ),
            credit=credit,
            region=Text("Sweden", "Sverige"),
        )
    area = (published.region.name or published.region.code)[:_LONGEST_LABEL]
    return Names(
        name=f"scb{first}-{re.sub('[^a-z0-9]', '', published.region.code.lower())[:20]}",
        title=Text(f"{area}, SCB {first}", f"{area}, SCB {first}"),
        description=Text(
            f"SCB's regional projection for {area}, {first}–{last}, from its statistical database.",
            f"SCB:s regionala framskrivning för {area} {first}–{last}, från Statistikdatabasen.",
        ),
        credit=credit,
        region=Text(area, area),
    )


def _cited(table: Table, en: str, sv: str) -> Text:
    updated = (f", updated {table.updated}", f", uppdaterad {table.updated}") if table.updated else ("", "")
    return Text(
        f"{en} SCB's statistical database, table {table.id}{updated[0]}.",
        f"{sv} SCB:s statistikdatabas, tabell {table.id}{updated[1]}.",
    )


def sources_of(published: Published, nation: Baseline) -> tuple[Source, ...]:
    table = published.tables[0]
    births = published.tables[-1]
    register = published.observed.get(published.base_year)
    stock = register.table if register and register.population is published.base else table
    base = Text("Base population", "Startbefolkning")
    fertility = Text("Fertility rates", "Fruktsamhetstal")
    history = (
        Source(Text("Earlier years", "Tidigare år"), "published", _cited(each, "The stocks in", "Folkmängden i"))
        for each in {observed.table.id: observed.table for observed in published.observed.values()}.values()
    )
    return (
        Source(base, "published", _cited(stock, "The stock in", "Folkmängden i"))
        if published.base is not None
        else Source(
            base,
            "derived",
            _cited(table, "The first year's stock less its flows, in", "Första årets folkmängd minus dess flöden, i"),
        ),
        Source(fertility, "derived", _cited(births, "From births by the mother's age in", "Ur födda efter ålder i"))
        if published.births is not None
        else Source(
            fertility,
            "estimated",
            _cited(
                births,
                f"The national age pattern of {nation.title.en}, scaled to each year's births in",
                f"Rikets åldersmönster i {nation.title.sv}, skalat till varje års födda i",
            ),
        ),
        Source(Text("Death rates", "Dödstal"), "derived", _cited(table, "From the deaths in", "Ur antalet döda i")),
        Source(
            Text("Moves in, and rates of moving out", "Inflyttning och utflyttningstal"),
            "derived",
            _cited(
                table,
                "From the moves, adjusted where they do not balance the stocks, in",
                "Ur flyttningarna, justerade där de inte går ihop med folkmängden, i",
            ),
        ),
        Source(
            Text("Rates where nobody lives", "Tal där ingen bor"),
            "estimated",
            Text(
                f"Neighbouring ages and years, and the age patterns of {nation.title.en}.",
                f"Närliggande åldrar och år, och åldersmönstren i {nation.title.sv}.",
            ),
        ),
        *history,
    )


def notes_of(published: Published, population: float, moves: float, *, whole_persons: bool) -> tuple[Text, ...]:
    """`population` is the largest gap in a cell, and `moves` the largest in a year's total."""
    last = _years(published)[1]
    cell = f"{population:.2f}"
    notes = [
        Text(
            f"The rates are fitted to SCB's stocks and flows, so agreement is no independent check. The population "
            f"differs by at most {cell} persons in a cell, and a year's moves of any kind by at most {moves:.0f}.",
            f"Talen är anpassade till SCB:s folkmängd och flöden, så överensstämmelsen är ingen oberoende kontroll. "
            f"Folkmängden avviker med högst {cell.replace('.', ',')} personer i en cell, och ett års flyttningar av "
            f"något slag med högst {moves:.0f}.",
        )
    ]
    if published.region:
        notes.append(
            Text(
                "SCB's regional projection carries on past trends, and knows nothing of planned housing. Its flows "
                "need not add up to its growth; here the domestic moves take up the difference.",
                "SCB:s regionala framskrivning drar ut tidigare trender och tar inte hänsyn till planerade bostäder. "
                "Flödena behöver inte summera till folkökningen; här läggs skillnaden på de inrikes flyttningarna.",
            )
        )
    if published.region and whole_persons:
        notes.append(
            Text(
                "The figures came in whole persons. Deaths are smoothed within that rounding, so in a small area "
                "their total differs from the sum of SCB's rounded cells.",
                "Uppgifterna kom i hela personer. Antalet döda är utjämnat inom avrundningen, så i ett litet område "
                "skiljer sig totalen från summan av SCB:s avrundade celler.",
            )
        )
    if last < LAST_YEAR:
        notes.append(Text(f"Years after {last} are not SCB's.", f"Åren efter {last} är inte SCB:s."))
    return tuple(notes)
