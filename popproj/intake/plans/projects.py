"""A list of building projects, each with its district, year, number of dwellings and kind."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from popproj.errors import InputError
from popproj.intake.plans.by_year import year_in
from popproj.intake.plans.dwellings import KINDS, VOCABULARY, is_counted_elsewhere, kind_of, years_of
from popproj.intake.plans.headings import Column, Heading, heading_in, words_of
from popproj.intake.plans.lines import Line, is_number, quoted, without_notes
from popproj.intake.vocabulary.labels import is_plain_total, names_small_area, says_total, says_whole_area
from popproj.intake.vocabulary.periods import ungrouped
from popproj.intake.vocabulary.spelling import fold
from popproj.scenarios.levers import DWELLINGS
from popproj.text import Text
from popproj.typed_numbers import parse_number

_HEADINGS = {
    **VOCABULARY,
    "kind": Column(f"{VOCABULARY['kind'].pattern}|beftyp|bebyggelsetyp|boendeform|upplatelseform|slag|kind of \\w+"),
}
_PIVOT = re.compile(r"^(?:summa av|sum of) ", re.IGNORECASE)
_OTHER_KINDS = {
    "student": r"u|(?:student|ungdom|youth)[\w ]*",
    "senior": r"(?:senior|aldre|trygghet|vard och omsorg|sarskil|sabo|elder|retire|care home)[\w ]*",
    "houses": r"s",
    "flats": r"[bh]\d?|[bh]r|(?:bostads|hyres)ratt(?:er)?",
}
"""The single letters are those of the City of Stockholm's plan, in which Ä stands for homes for the old."""
_LATER = re.compile(r"\b(?:senare|efter|darefter|later|after|beyond|okant|unknown)\b|\b20\d\d ?(?:[-+]|och|and)")
_NUMBERING = re.compile(r"(?:projekt|project|objekt|lop|rad|row)? ?(?:nr|no|id|nummer|number)|etapp|stage|prio\w*")
_OF_WHICH = re.compile(r"(?:varav|darav|of which)\b")
_LINES_SEARCHED = 40
_MOST_ONLY_NEW = 3
"""A plan may be for a few new districts alone. With more, and none that is known, it is for another place."""
_NIL = ("", "-", "–", "—", "..")


class Listed(NamedTuple):
    district: str
    """As it is written. Empty if it is not given."""
    year: int
    kind: str
    dwellings: float


def read_projects(lines: Sequence[Line], find: Callable[[str], int | None]) -> tuple[list[Listed], list[Text]]:
    """`find` gives a known district's number. The column that names most districts is theirs, whatever its heading."""
    headings, body = _under_headings([line for line in without_notes(lines) if any(line.cells)], find)
    by_year = {place: span for place, heading in enumerate(headings) if (span := years_of(heading.text))}
    # Beside single years, a column for a span of them is their sum.
    single = {span[0] for span in by_year.values() if len(span) == 1}
    by_year = {place: span for place, span in by_year.items() if len(span) == 1 or not single.issuperset(span)}
    if sum(map(len, by_year.values())) > len({year for span in by_year.values() for year in span}):
        by_year = {place: span for place, span in by_year.items() if len(span) == 1}
    counts = [place for place, heading in enumerate(headings) if heading.column in KINDS]
    totals = _places_of(headings, "dwellings")
    years = _places_of(headings, "year") or _places_of(headings, "first_year") + _places_of(headings, "last_year")
    if len(years) == 1 and headings[years[0]].column == "first_year":
        years = []  # The year in which building starts is not the year in which people move in.
    if not (by_year or (years and (counts or len(totals) == 1))):
        raise InputError(
            "The list needs one column each for the district, the year of completion and the number of dwellings. "
            "Head them “District”, “Year” and “Dwellings”, and the kind of home “Kind”.",
            "Listan behöver en kolumn var för delområdet, färdigåret och antalet bostäder. Ge dem rubrikerna "
            "”Delområde”, ”År” och ”Bostäder”, och hustypen ”Typ”.",
        )
    district = _district_column(headings, body, {*by_year, *counts, *totals, *years}, find)
    kinds = _places_of(headings, "kind")
    labels = {district, *_places_of(headings, "project"), *years, 0}
    projects = []
    unknown = []
    undated = []
    uncounted = []
    body = [
        line
        for line in body
        if find(line.cells[district]) is not None or not any(is_counted_elsewhere(line.cells[at]) for at in labels)
    ]
    sums = _sums_among(body, district, {*labels, *kinds} - {district}, find)
    for number, cells in body:
        if number in sums:
            continue
        uncounted += [str(number)] * any(cells[place] == ".." for place in by_year or (*counts, *totals))
        named = [_kind(cells[place]) for place in kinds]
        kind = next((each for each in named if each not in ("", "flats")), "flats")
        unknown += [cells[place] for place in kinds if cells[place] and not any(named)]
        try:
            if by_year:
                parts = [(span, kind, _count(cells[place])) for place, span in by_year.items()]
            else:
                span = _span([cells[place] for place in years])
                parts = [(span, *part) for part in _by_kind(headings, cells, counts, totals, kind)]
        except InputError as error:
            raise InputError(f"Row {number}: {error.text.en}", f"Rad {number}: {error.text.sv}") from None
        for span, own, count in parts:
            undated += [str(number)] * bool(count and not span)
            projects += [Listed(cells[district], year, own, count / len(span)) for year in span]
    later = [each.text for at, each in enumerate(headings) if by_year and at not in by_year and _is_later(each.text)]
    left_out = _left_out(list(map(str, sums)), uncounted, later)
    return projects, left_out + _checks(unknown, undated, has_kinds=bool(kinds or counts))


def _is_later(heading: str) -> bool:
    return bool(_LATER.search(fold(heading))) and not years_of(heading) and not says_total(heading)


def _sums_among(body: Sequence[Line], district: int, labels: set[int], find: Callable[[str], int | None]) -> list[int]:
    """The numbers of the rows for the whole municipality, and of a district's sum beside its other rows."""

    def says_sum(cells: list[str]) -> bool:
        own = (cells[place].replace(cells[district], "") for place in labels)
        return any(is_plain_total(cell) or _OF_WHICH.match(fold(cell)) for cell in own)

    itemised = {cells[district] for _, cells in body if not says_sum(cells)}
    wholes = {
        label
        for label in {cells[district] for _, cells in body}
        if (says_total(label) or says_whole_area(label)) and find(label) is None
    }
    return [
        number
        for number, cells in body
        if cells[district] in wholes or (cells[district] in itemised and says_sum(cells))
    ]


def _left_out(sums: list[str], uncounted: list[str], later: list[str]) -> list[Text]:
    rows = quoted(sums)
    blanks = quoted(uncounted)
    columns = quoted(later)
    as_sums = Text(
        f"Left out as counted in other rows: row {rows.en}.",
        f"Togs inte med, då de ingår i andra rader: rad {rows.sv}.",
    )
    as_zero = Text(
        f"A number given as .. is taken as 0: row {blanks.en}.",
        f"Ett antal angivet som .. räknas som 0: rad {blanks.sv}.",
    )
    undated = Text(
        f"Left out for lack of a year: column {columns.en}.", f"Togs inte med, då år saknas: kolumn {columns.sv}."
    )
    return [as_sums] * bool(sums) + [as_zero] * bool(uncounted) + [undated] * bool(later)


def _places_of(headings: Sequence[Heading], column: str) -> list[int]:
    return [place for place, heading in enumerate(headings) if heading.column == column]


def _under_headings(lines: Sequence[Line], find: Callable[[str], int | None]) -> tuple[list[Heading], Sequence[Line]]:
    for place, line in enumerate(lines[:_LINES_SEARCHED]):
        headings = [heading_in(_PIVOT.sub("", cell), _HEADINGS)._replace(text=cell) for cell in line.cells]
        if _places_of(headings, "houses"):  # Beside houses, SCB's word for any dwelling means a flat.
            headings = [each._replace(column=kind_of(each.text) or each.column) for each in headings]
        numbers = [cell for cell in line.cells if is_number(cell)]
        known = {each.column for each in headings} - {""}
        spans = sum(len(years_of(cell)) > 1 for cell in line.cells)
        # One year beside one span may be a row of a list, so it takes a known heading to make them headings.
        periods = len(numbers) + spans if known - {*KINDS} else max(len(numbers), spans)
        if (periods > 1 and all(map(year_in, numbers))) or (len(known) > 1 and not numbers):
            return headings, lines[place + 1 :]
    return _by_content(lines, find), lines


def _by_content(lines: Sequence[Line], find: Callable[[str], int | None]) -> list[Heading]:
    """The columns of a list without headings."""
    headings = []
    for place, cells in enumerate(zip(*(line.cells for line in lines), strict=False)):
        filled = list(filter(None, cells))
        tests: dict[str, Callable[[str], object]] = {"year": years_of, "dwellings": is_number, "kind": _kind}
        column = next((name for name, test in tests.items() if filled and all(map(test, filled))), "")
        is_district = place == 0 and any(find(cell) is not None for cell in filled)
        headings.append(Heading("", "" if is_district else column))
    return headings


def _district_column(
    headings: Sequence[Heading], body: Sequence[Line], taken: set[int], find: Callable[[str], int | None]
) -> int:
    def named(place: int) -> int:
        known = {cell for cell in {line.cells[place] for line in body} if find(cell) is not None}
        return sum(line.cells[place] in known for line in body)

    found = {place: named(place) for place in range(len(headings)) if place not in taken}
    if not any(found.values()):
        for place in found:
            is_headed = names_small_area(headings[place].text) or words_of(headings[place].text) in ("omrade", "area")
            if is_headed and len({line.cells[place] for line in body}) <= _MOST_ONLY_NEW:
                return place
        raise InputError(
            "No column names any of the districts. Use the codes or names that their population has.",
            "Ingen kolumn nämner något av delområdena. Använd samma koder eller namn som i folkmängden.",
        )
    # The projects' own numbers may happen to match the districts' codes.
    likely = [place for place in found if found[place] and not _NUMBERING.fullmatch(words_of(headings[place].text))]
    return max(likely or found, key=lambda place: found[place])


def _kind(text: str) -> str:
    if text.strip().casefold() == "ä":
        return "senior"
    return kind_of(text) or next(
        (kind for kind, words in _OTHER_KINDS.items() if re.fullmatch(words, words_of(text))), ""
    )


def _count(cell: str) -> float:
    count = 0 if cell in _NIL else parse_number(cell, DWELLINGS.measured_in)
    if not 0 <= count <= DWELLINGS.highest:
        raise InputError(f"{cell[:20]} is not a number of new dwellings.", f"{cell[:20]} är inget antal nya bostäder.")
    return count


def _span(cells: list[str]) -> range:
    years = [year for cell in cells for year in years_of(ungrouped(cell))]
    return range(min(years), max(years) + 1) if years else range(0)


def _by_kind(
    headings: Sequence[Heading], cells: list[str], counts: list[int], totals: list[int], kind: str
) -> Iterator[tuple[str, float]]:
    """Of 300 dwellings "of which 100 houses", the other 200 are of the other kind."""
    given = {headings[place].column: _count(cells[place]) for place in counts}
    yield from given.items()
    rest = _count(cells[totals[0]]) - sum(given.values()) if totals and cells[totals[0]] else 0
    if rest < 0 or (rest and len(given) == len(KINDS) and any(given.values())):
        raise InputError("Houses and flats do not add up to the total.", "Hustyperna ger inte radens summa.")
    yield "houses" if list(given) == ["flats"] else kind, rest


def _checks(unknown: list[str], undated: list[str], *, has_kinds: bool) -> list[Text]:
    kinds = quoted(unknown)
    rows = quoted(undated)
    as_flats = Text(
        f"These kinds are taken as flats: {kinds.en}.", f"De här typerna tas som flerbostadshus: {kinds.sv}."
    )
    all_flats = Text(
        "The list gives no kind of home, so all are taken as flats. Houses bring far more children.",
        "Listan anger ingen hustyp, så allt tas som flerbostadshus. Småhus ger betydligt fler barn.",
    )
    left_out = Text(f"Left out for lack of a year: row {rows.en}.", f"Togs inte med, då år saknas: rad {rows.sv}.")
    return [left_out] * bool(undated) + [as_flats] * bool(unknown) + [all_flats] * (not has_kinds)
