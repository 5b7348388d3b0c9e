"""A table of services, whatever its columns' order, spelling and units."""

import re
from collections.abc import Sequence
from contextlib import suppress

from popproj.errors import InputError
from popproj.intake.plans.headings import (
    MILLION,
    PERCENT,
    THOUSAND,
    Column,
    Headed,
    Heading,
    by_headings,
    find_headings,
    is_bare,
    with_unit,
    words_of,
)
from popproj.intake.plans.lines import Line, Reading, by_position, is_total, quoted, without_notes
from popproj.scenarios.service_table import COLUMNS
from popproj.text import Text
from popproj.typed_numbers import RATIO, parse_number

NEEDED = ("service", "ages", "use_rate")
_USER = "(?:brukare|anvandare|elev|barn|plats|person|user|pupil|student|child|place)"
_COST = "(?:(?:ars|netto|brutto)?kostnad(?:er)?|pris|(?:annual )?costs?|price)"
_VOCABULARY = {
    "service": Column("verksamhet(?:er|somrade|sform|styp)?|services?(?: name)?|tjanst|insats|skolform|activity"),
    "sex": Column("kon|sex|gender"),
    "ages": Column("alder|aldrar|alders(?:grupp(?:er)?|intervall|klass|spann)|ages?(?: (?:groups?|range|band))?"),
    "first_age": Column("(?:fran(?: och med)?|from|lagsta|min) (?:alder|age)|(?:alder|age) (?:fran|from|min)"),
    "last_age": Column("(?:till(?: och med)?|to|hogsta|max) (?:alder|age)|(?:alder|age) (?:till|to|max)"),
    "use_rate": Column(
        "(?:ut)?nyttjande(?: ?grad)?|(?:tacknings|inskrivnings|service)grad|andel(?: (?:brukare|inskrivna))?|"
        "(?:(?:use|usage|utili[sz]ation|participation|enrol?lment) ?)?rate|usage|share(?: users)?|coverage",
        (PERCENT,),
    ),
    "cost_per_user": Column(
        f"(?:{_COST} ?)?per ?{_USER}|(?:styck|enhets)(?:kostnad|pris)|unit cost", (THOUSAND, MILLION)
    ),
    # A cost in millions that does not say "per user" is the whole service's.
    "cost": Column(_COST, (THOUSAND,)),
    "capacity": Column("platser|platsantal|kapacitet(?: platser)?|places|capacity(?: places)?"),
    "users": Column("brukare|anvandare|elever|inskrivna(?: barn)?|users|pupils"),
}
_IN_THOUSANDS = re.compile(r"\b(?:[tk]kr|[kt]sek|tusen(?:tals?)?|thousands?|1 ?000 tal)\b")
_KRONOR = {THOUSAND: "tkr", MILLION: "mkr"}


def headed_services(lines: Sequence[Line]) -> Reading | None:
    """None if the lines have no headings."""
    table = find_headings(without_notes(lines), _VOCABULARY)
    if table is None:
        return None
    _settle_columns(table)
    reading = by_headings(table)
    _join_ages(reading)
    if "service" in reading.columns:
        reading.keep([place for place, row in enumerate(reading.rows) if _is_service(row)])
    _settle_costs(reading, table.heading_of("cost_per_user"), lines)
    heading = table.heading_of("use_rate")
    _settle_rates(reading, heading.text if heading.scale else None)
    return reading


def pasted_services(lines: Sequence[Line], columns: Sequence[str]) -> Reading:
    """`columns` are the table's, from the cell that was pasted into."""
    reading = headed_services(lines)
    # One word alone is a service's name, even if it could be a heading.
    if reading is None or (len(lines) == 1 and len(reading.columns) == 1):
        reading = by_position(lines, columns)
        _settle_rates(reading, None)
    return reading


def _settle_columns(table: Headed) -> None:
    for place, heading in enumerate(table.headings):
        if heading.column == "cost":
            table.name(place, "" if "cost_per_user" in table.columns else "cost_per_user")
    first = next((place for place in range(len(table.headings)) if any(table.cells(place))), 0)
    is_free_text = not table.headings[first].column and first not in table.unknown_with_numbers()
    if is_free_text and "service" not in table.columns:
        table.name(first, "service")


def _join_ages(reading: Reading) -> None:
    """The first and the last age may have a column each, and then no last age means all who are older."""
    if "ages" not in reading.columns and {"first_age", "last_age"} <= set(reading.columns):
        reading.columns.append("ages")
        for row in reading.rows:
            first = row.pop("first_age")
            last = row.pop("last_age")
            row["ages"] = f"{first}-{last}" if last else first and f"{first}+"
    elif {"first_age", "last_age"} & set(reading.columns):
        raise InputError(
            "Give the ages in one column, as 6-15, or in two, as “From age” and “To age”.",
            "Ange åldern i en kolumn, som 6-15, eller i två, som ”Från ålder” och ”Till ålder”.",
        )
    reading.columns = [column for column in COLUMNS if column in reading.columns]


def _is_service(row: dict[str, str]) -> bool:
    return any(row.values()) and not (is_total(row["service"]) and not row.get("ages"))


def _settle_costs(reading: Reading, heading: Heading, lines: Sequence[Line]) -> None:
    """A title's "Belopp i tkr" may or may not be meant for the cost per user, so only the heading's unit counts."""
    if heading.scale:
        with_unit(reading, "cost_per_user", _KRONOR[heading.scale])
        return
    has_bare_costs = any(is_bare(row.get("cost_per_user", "")) for row in reading.rows)
    titles = (cell for line in lines if sum(map(bool, line.cells)) == 1 for cell in line.cells)
    title = next((cell for cell in titles if _IN_THOUSANDS.search(words_of(cell))), None)
    if title and has_bare_costs and not {"kr", "sek", "kronor"} & set(words_of(heading.text).split()):
        said = quoted([title])
        name = quoted([heading.text])
        reading.doubts.append(
            Text(
                f"The table says {said.en}, but {name.en} has no unit. Add SEK or SEK thousands to that heading.",
                f"Det står {said.sv} i tabellen, men {name.sv} saknar enhet. Lägg till kr eller tkr i den rubriken.",
            )
        )
        reading.notes.append(Text("The pasted costs were read as SEK.", "De inklistrade kostnaderna lästes som kr."))


def _settle_rates(reading: Reading, percent_heading: str | None) -> None:
    """The bare numbers of one column have one scale, so 0.9 above 12 is never 90 % above 12 %."""
    bare = {}
    for row in reading.rows:
        with suppress(InputError):
            if is_bare(cell := row.get("use_rate", "")) and 0 < (rate := parse_number(cell, RATIO)) <= 100:
                bare[cell] = rate
    small = [cell for cell, rate in bare.items() if rate <= 1]
    large = [cell for cell, rate in bare.items() if rate > 1]
    if percent_heading is None and not large:
        return
    with_unit(reading, "use_rate", PERCENT)
    if percent_heading is not None:
        if large or not small:
            return
        # A workbook holds 85 % as 0.85, whatever the heading says.
        name = quoted([percent_heading])
        doubt = Text(
            f"{name.en} says per cent, but no rate under it is above 1. If {small[0]} is a fraction, take the unit out "
            f"of the heading. Otherwise write {small[0]} %.",
            f"{name.sv} anger procent, men inget tal där är över 1. Ta bort enheten ur rubriken om {small[0]} är en "
            f"andel av 1. Skriv annars {small[0]} %.",
        )
    elif small:
        doubt = Text(
            f"The use rates {small[0]} and {large[0]} may be on different scales. Write % after each rate.",
            f"Nyttjandegraderna {small[0]} och {large[0]} kan ha olika skalor. Skriv % efter varje tal.",
        )
    elif max(bare.values()) < 2:
        doubt = Text(
            f"The use rate {large[0]} may be per cent, or a fraction that is too large. Write % after each rate.",
            f"Nyttjandegraden {large[0]} kan vara procent eller en för stor andel. Skriv % efter varje tal.",
        )
    else:
        return
    reading.doubts.append(doubt)
    reading.notes.append(
        Text("All the pasted use rates were read as per cent.", "Alla inklistrade nyttjandegrader lästes som procent.")
    )
