"""The table of services that a planner edits: its rows, what makes a cell wrong, and its form in a link."""

import re
import tomllib
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple
from urllib.parse import unquote

from popproj.errors import InputError
from popproj.model.baseline import Source
from popproj.model.indicators import People
from popproj.resources import DATA
from popproj.scenarios.names import LONGEST_NAME, clean_name
from popproj.text import Language, Text
from popproj.typed_numbers import FRACTION, Unit, parse_number, write_number

MOST_SERVICES, MOST_ROWS, OLDEST = 20, 300, 130
COLUMNS = {
    "service": Text("Service", "Verksamhet"),
    "sex": Text("Sex", "Kön"),
    "ages": Text("Ages", "Ålder"),
    "use_rate": Text("Use rate", "Nyttjandegrad"),
    "cost_per_user": Text("Cost per user", "Kostnad per brukare"),
    "capacity": Text("Places today", "Platser i dag"),
    "users": Text("Users today", "Brukare i dag"),
}
SEX_NAMES = {"women": Text("women", "kvinnor"), "men": Text("men", "män")}
_SEX_WORDS = {
    "women": "women woman female girls kvinnor kvinna flickor k f w",
    "men": "men man male boys män pojkar m",
    "": "all both total alla båda totalt samtliga -",
}
_AGES = re.compile(r"(\d{1,3})(?:[.,]0+)? ?(?:[-–—−‐‑] ?(\d{1,3})|(\+|[-–—]w?))?(?: ?(?:years?|år))?", re.ASCII)
_MONTH_NAMES = "jan feb mar apr may/maj jun jul aug sep oct/okt nov dec"
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES.split(), 1) for name in names.split("/")}
_KRONOR = Unit(Text("SEK", "kr"), "count", words=("sek", "kronor", "kr.", ":-"))
_PLACES = Unit(Text("persons", "personer"), "count", words=("places", "platser", "users", "brukare", "st"))


class Row(NamedTuple):
    """One sex and span of ages in a service. Capacity and today's users are the whole service's."""

    service: str
    sex: str
    """`women`, `men`, or empty for both."""
    ages: str
    """`1`, `6-15` or `80+`."""
    use_rate: float
    cost_per_user: float | None = None
    """Without it, the one that the service's other rows have."""
    capacity: float | None = None
    users: float | None = None
    """The service's rates are scaled to give this number in the base year."""

    @property
    def span(self) -> range:
        first, _, last = self.ages.removesuffix("+").partition("-")
        return range(int(first), (OLDEST if self.ages.endswith("+") else int(last or first)) + 1)


Table = tuple[Row, ...]
Faults = dict[tuple[int, str], Text]
"""By the row's place, from 0, and the column."""


class Starter(NamedTuple):
    """A service that the table starts with."""

    label: Text
    rows: Table
    sources: tuple[Source, Source]
    """Of the use rates and of the cost, each with its year."""


@cache
def starters() -> dict[str, Starter]:
    def starter(key: str, entry: dict[str, Any]) -> Starter:
        rows = [Row(key, "", ages, float(rate)) for ages, rate in entry["rates"].items()]
        rows[0] = rows[0]._replace(cost_per_user=float(entry["cost_per_user"]))
        rate, cost = (
            Source(COLUMNS[column], entry[part].pop("status"), Text(**entry[part]))
            for column, part in (("use_rate", "rate_source"), ("cost_per_user", "cost_source"))
        )
        return Starter(Text(**entry["label"]), tuple(rows), (rate, cost))

    entries = tomllib.loads((DATA / "services.toml").read_text(encoding="utf-8"))
    return {key: starter(key, entry) for key, entry in entries.items()}


def starting_table() -> Table:
    return tuple(row for starter in starters().values() for row in starter.rows)


def label_of(service: str) -> Text:
    return starters()[service].label if service in starters() else Text(service, service)


def service_key(name: str) -> str:
    """A starting service is known by its label in either language, and any other by its name."""
    folded = unicodedata.normalize("NFC", name).casefold()
    keys = (key for key, starter in starters().items() if folded in map(str.casefold, starter.label))
    return next(keys, name)


def sources_of(service: str, table: Table | None) -> list[Source]:
    """Of the service's use rates and its cost, as far as they are still the starting values."""
    if service not in starters():
        return []
    starter = starters()[service]
    rows = [row for row in table or starting_table() if row.service == service]
    same_rates = [row[:4] for row in rows] == [row[:4] for row in starter.rows]
    same_cost = {row.cost_per_user for row in rows} - {None} == {starter.rows[0].cost_per_user}
    return [source for source, same in zip(starter.sources, (same_rates, same_cost), strict=True) if same]


def check_rows(cells: Sequence[Mapping[str, object]], language: Language | None = None) -> tuple[Table, Faults]:
    """The rows that can be used, and what is wrong with the others. A row without a name continues the one above."""
    rows: dict[int, Row] = {}
    faults: Faults = {}
    name: object = ""
    for place, given in enumerate(cells):
        filled = {column: value for column, value in given.items() if column in COLUMNS and not _is_empty(value)}
        if not filled:
            continue
        name = filled.setdefault("service", name)
        values = {}
        for column, read in _READERS.items():
            try:
                values[column] = read(filled.get(column, ""), language)
            except InputError as error:
                faults[place, column] = error.text
        if len(values) == len(COLUMNS):
            # Rows whose names differ only in capitals make one service.
            same = (row.service for row in rows.values() if row.service.casefold() == values["service"].casefold())
            row = Row(**values)._replace(service=next(same, values["service"]))
            if clash := _clash(row, list(rows.values())):
                faults[place, clash[0]] = clash[1]
            else:
                rows[place] = row
    for place, row in list(rows.items()):
        costs = {other.cost_per_user for other in rows.values() if other.service == row.service}
        if row.cost_per_user is None and len(costs) > 2:
            faults[place, "cost_per_user"] = Text(
                "The service's other rows have different costs, so this row needs its own.",
                "Verksamhetens andra rader har olika kostnader, så den här raden behöver en egen.",
            )
            del rows[place]
    return tuple(rows.values()), dict(sorted(faults.items(), key=lambda fault: fault[0][0]))


def fault_text(row: int, column: str, cause: Text) -> Text:
    return Text(f"Row {row}, {column}: {cause.en}", f"Rad {row}, {column}: {cause.sv}")


def parse_table(value: object) -> Table | None:
    """From rows, mappings by column, a DataFrame, or the text of a link. None stands for the starting values."""
    rows, faults = check_rows(cells_of(value))
    for (place, column), cause in faults.items():
        raise InputError(*fault_text(place + 1, column, cause))
    return None if rows in ((), starting_table()) else rows


def cells_of(value: object) -> list[Mapping[str, object]]:
    if isinstance(value, str):
        value = [[unquote(cell) for cell in row.split(",")] for row in value.split(";")]
    elif hasattr(value, "columns") and hasattr(value, "to_dict"):
        value = value.to_dict("records")
    names = ", ".join(COLUMNS)
    refusal = InputError(
        f"Give a list of at most {MOST_ROWS} rows, with the columns {names}.",
        f"Ange en lista med högst {MOST_ROWS} rader, med kolumnerna {names}.",
    )
    if not isinstance(value, list | tuple) or len(value) > MOST_ROWS:
        raise refusal
    cells: list[Mapping[str, object]] = []
    for row in value:
        if isinstance(row, list | tuple) and len(row) <= len(COLUMNS):
            row = dict(zip(COLUMNS, row, strict=False))
        if not isinstance(row, Mapping) or not row.keys() <= COLUMNS.keys():
            raise refusal
        cells.append(row)
    return cells


def write_table(rows: Iterable[Row]) -> str:
    """For a link: semicolons between the rows, and commas between the cells."""

    def written(cell: str | float | None) -> str:
        if isinstance(cell, str):
            return re.sub("[%,;]", lambda mark: f"%{ord(mark[0]):02X}", cell)
        return "" if cell is None else write_number(cell)

    return ";".join(",".join(map(written, row)).rstrip(",") for row in rows)


def _is_empty(value: object) -> bool:
    return value is None or str(value).strip() in ("", "nan", "<NA>")


def _name(value: object, _: Language | None) -> str:
    name = clean_name(str(value))
    if not 0 < len(name) <= LONGEST_NAME:
        raise InputError(
            f"Give the service a name of at most {LONGEST_NAME} characters.",
            f"Ge verksamheten ett namn på högst {LONGEST_NAME} tecken.",
        )
    return name


def _sex(value: object, _: Language | None) -> str:
    word = str(value).strip().casefold()
    for sex, words in _SEX_WORDS.items():
        if (word or "all") in words.split():
            return sex
    raise InputError(
        f"{word[:40]!r} is not a sex. Write women or men, or leave the cell empty for both.",
        f"{word[:40]!r} är inget kön. Skriv kvinnor eller män, eller lämna rutan tom för båda.",
    )


def _undated(text: str) -> str:
    """Excel makes a date of 6-15, and its month and day are the two ages. A 1st may be from 6-15 as well as 1-6."""
    found = re.fullmatch(r"\d{4}-(\d\d)-(?!01)(\d\d)(?:[ t]00:00:00)?|(\d\d?)-([a-z]{3})|([a-z]{3})-(\d\d)", text)
    parts = [part for part in found.groups() if part] if found else []
    ages = sorted(int(part) if part.isdigit() else _MONTHS.get(part, OLDEST + 1) for part in parts)
    return "-".join(map(str, ages)) or text


def _ages(value: object, _: Language | None) -> str:
    text = " ".join(str(value).casefold().split())
    if found := _AGES.fullmatch(_undated(text)):
        first = int(found[1])
        last = int(found[2] or found[1])
        if first <= last <= OLDEST:
            return f"{first}+" if found[3] else str(first) if first == last else f"{first}-{last}"
    if re.fullmatch(r"\d{5}|\d+([-/.]\d+){2}.*|\d+/\d+", text):
        raise InputError(
            f"{text[:40]!r} is a date, which Excel makes of some ages. Write them as 1-5 years, which it leaves alone.",
            f"{text[:40]!r} är ett datum, som Excel gör av vissa åldrar. Skriv dem som 1-5 år, så ändras de inte.",
        )
    en, sv = (f", not {text[:40]!r}", f", inte {text[:40]!r}") if text else ("", "")
    raise InputError(f"Write the ages as 1, 6-15 or 80+{en}.", f"Skriv åldern som 1, 6-15 eller 80+{sv}.")


def parse_ages(text: str) -> People:
    """Of a text such as `1`, `6-15` or `80+`."""
    first, _, last = _ages(text, None).partition("-")
    return People(int(first[:-1])) if first.endswith("+") else People(int(first), int(last or first))


def _rate(value: object, language: Language | None) -> float:
    rate = -1 if value == "" else parse_number(value, FRACTION, language)
    if not 0 <= rate <= 1:
        en, sv = (f", not {str(value)[:40]}", f", inte {str(value)[:40]}") if value != "" else ("", "")
        raise InputError(
            f"Give a use rate from 0 to 100 %, such as 85 % or 0.85{en}.",
            f"Ange en nyttjandegrad från 0 till 100 %, till exempel 85 % eller 0,85{sv}.",
        )
    return rate


def _amount(unit: Unit) -> Callable[[object, Language | None], float | None]:
    def read(value: object, language: Language | None) -> float | None:
        amount = None if value == "" else parse_number(value, unit, language)
        if amount is not None and not 0 <= amount <= 1e8:
            raise InputError(
                f"Give a number from 0 to 100 million, not {str(value)[:40]}.",
                f"Ange ett tal från 0 till 100 miljoner, inte {str(value)[:40]}.",
            )
        return amount

    return read


_READERS: dict[str, Callable[[object, Language | None], Any]] = dict(
    zip(COLUMNS, (_name, _sex, _ages, _rate, _amount(_KRONOR), _amount(_PLACES), _amount(_PLACES)), strict=True)
)


def _clash(row: Row, earlier: Sequence[Row]) -> tuple[str, Text] | None:
    """The column in which a row contradicts those above it, and how."""
    if len({row.service, *(other.service for other in earlier)}) > MOST_SERVICES or len(earlier) >= MOST_ROWS:
        return "service", Text(
            f"There may be at most {MOST_SERVICES} services and {MOST_ROWS} rows.",
            f"Det får finnas högst {MOST_SERVICES} verksamheter och {MOST_ROWS} rader.",
        )
    for other in (other for other in earlier if other.service == row.service):
        if {row.sex, other.sex} != SEX_NAMES.keys() and set(row.span) & set(other.span):
            return "ages", Text(
                f"The ages {row.ages} overlap {other.ages} in the same service, so some would be counted twice.",
                f"Åldern {row.ages} överlappar {other.ages} i samma verksamhet, så några skulle räknas två gånger.",
            )
        for column in ("capacity", "users"):
            if len({getattr(row, column), getattr(other, column)} - {None}) > 1:
                return column, Text(
                    "A row above has another number. Give the whole service's once, or make the rows two services.",
                    "En rad ovanför har ett annat tal. Ange hela verksamhetens en gång, eller dela den i två.",
                )
    return None
