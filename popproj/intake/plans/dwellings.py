"""A building programme: dwellings by year, or a list of projects that is added up by year."""

import re
from collections import defaultdict
from collections.abc import Sequence

from popproj.errors import InputError
from popproj.intake.plans.by_year import YEAR, name_by_position, year_in, years_across, years_down
from popproj.intake.plans.headings import Column, Headed, Heading, by_headings, heading_in, words_of
from popproj.intake.plans.lines import Line, Reading, by_position, is_number, is_total, quoted, without_notes
from popproj.scenarios.levers import DWELLINGS
from popproj.text import Language, Text
from popproj.typed_numbers import parse_number, write_number

KINDS = ("houses", "flats")
COUNTS = (*KINDS, "dwellings")
_HOMES = "(?:bostader|lagenheter|lgh|dwellings|homes|(?:housing )?units)"
_OF_WHICH = f"(?:varav |darav |(?:of )?which )?(?:{_HOMES} )?"
VOCABULARY = {
    "year": Column(
        f"{YEAR}|fardig(?:t|ar|stalld|stallt|stallande(?:ar)?)?|(?:beraknad |planerad )?inflytt(?:ning(?:sar)?)?|"
        "klart?|byggar|completion(?: date)?"
    ),
    "first_year": Column("fran|from|start(?:ar)?|forsta(?: inflyttning)?|first"),
    "last_year": Column("till|to|slut(?:ar)?|sista(?: inflyttning)?|last|end"),
    "houses": Column(
        f"{_OF_WHICH}(?:smahus|sh|villa|villor|radhus|parhus|kedjehus|enbostadshus|(?:detached |small )?houses?)"
    ),
    "flats": Column(f"{_OF_WHICH}(?:flerbostadshus|flerfamiljshus|fbh|flats?|apartments?)"),
    "dwellings": Column(
        f"(?:(?:nya|planerade|fardigstallda|new|planned|completed|totalt?|summa) )*{_HOMES}(?: totalt?| completed)?|"
        "antal|number|(?:eller )?totalt?|summa|(?:or )?in all|bostadsbyggande|nybyggnation|nyproduktion"
    ),
    "kind": Column("(?:hus|bostads)?typ|(?:(?:house|building|dwelling) )?type|kind"),
    "project": Column(
        "projekt(?:namn)?|projects?(?: name)?|(?:detalj)?plan|(?:del|plan)?omrade|kvarter|fastighet|namn|name|site|area"
    ),
}
_ANY_YEAR = r"(?<!\d)(20\d\d|21[0-2]\d)(?!\d)"
_SPAN = re.compile(rf"{_ANY_YEAR} ?[-–—] ?(\d{{4}}|[2-9]\d)")
_Counts = defaultdict[str, float]
_NIL = ("-", "–", "—", "−")


def pasted_programme(lines: Sequence[Line], columns: Sequence[str], first_year: int, language: Language) -> Reading:
    """`columns` are the table's, from the cell that was pasted into. `first_year` is the first that is projected."""
    content = without_notes(lines)
    table = _projects_across(content) or years_down(content, VOCABULARY) or _bare_projects(content)
    if table is None:
        is_year_and_total = columns[:1] == ["year"] and not any(any(line.cells[2:]) for line in lines)
        reading = by_position(lines, ["year", "dwellings"] if is_year_and_total else columns)
        is_list = False
    else:
        is_list = _settle_columns(table)
        notes = [] if set(COUNTS) & set(table.columns) else name_by_position(table, ["dwellings"])
        reading = by_headings(table)
        reading.notes += notes + _year_notes(table, is_list=is_list)
    if {"year", "first_year"} & set(reading.columns) and set(COUNTS) & set(reading.columns):
        _tidy(reading, language)
        years = [row["year"] for row in reading.rows]
        if is_list or len(set(years)) < len(years) or any(map(_SPAN.fullmatch, years)):
            _add_up(reading, first_year, language)
    reading.columns = [column for column in ("year", *COUNTS) if column in reading.columns]
    reading.rows = [{column: row.get(column, "") for column in reading.columns} for row in reading.rows]
    return reading


def _projects_across(lines: Sequence[Line]) -> Headed | None:
    """A line for each project and a column for each year, as a list. None if the lines are kinds of dwellings."""
    across = years_across(lines, VOCABULARY)
    if across is None:
        return None
    top, *below = across
    places = [place for place, cell in enumerate(top.cells) if year_in(cell)]
    labels = [[cell for cell in line.cells[: places[0]] if cell and not is_number(cell)] for line in below]
    parts = [(line, names) for line, names in zip(below, labels, strict=True) if not any(map(is_total, names))]
    named = [heading_in(" ".join(names), VOCABULARY).column for _, names in parts]
    counts = [column for column in named if column in COUNTS]
    are_kinds = len(set(counts)) == len(counts) and (len(counts) == len(parts) or "dwellings" in counts)
    if len(parts) == 1 or are_kinds:
        return None
    listed = [
        Line(line.number, [" ".join(names), next(filter(kind_of, names), ""), top.cells[place], line.cells[place]])
        for line, names in parts
        for place in places
    ]
    # A year that has a column but no project is a year in which nothing is completed.
    listed = [Line(number, [*cells[:3], cells[3] or "0"]) for number, cells in listed]
    return Headed([Heading("", column) for column in ("project", "kind", "year", "dwellings")], listed)


def _bare_projects(lines: Sequence[Line]) -> Headed | None:
    """A list without headings has names, one column of years and one of numbers."""
    filled = [line for line in lines if any(line.cells)]
    if not filled:
        return None
    table = Headed([Heading("")] * len(filled[0].cells), [line for line in filled if not is_total(line.cells[0])])
    numbers = []
    for place in range(len(table.headings)):
        cells = table.cells(place)
        if all(year_in(cell) or _SPAN.fullmatch(cell) for cell in cells) and "year" not in table.columns:
            table.name(place, "year")
        elif any(map(is_number, cells)):
            numbers.append(place)
        elif any(cells):
            column = "kind" if all(map(kind_of, cells)) else "project"
            table.name(place, "" if column in table.columns else column)
    if len(numbers) != 1 or "year" not in table.columns or len(table.columns) < 2:
        return None
    table.name(numbers[0], "dwellings")
    return table


def _settle_columns(table: Headed) -> bool:
    """Settles the headings that depend on one another, and says whether the table is a list of projects."""
    for place, heading in enumerate(table.headings):
        is_repeated = heading.column in [each.column for each in table.headings[:place]]
        # SCB calls every dwelling a "lägenhet", but beside houses the word means a flat.
        if "houses" in table.columns and "flats" not in table.columns and _says_flats(heading.text):
            table.name(place, "flats")
        elif heading.column == "project" and is_repeated:
            table.name(place, "")
    ends = {"first_year", "last_year"} & set(table.columns)
    for place, heading in enumerate(table.headings):
        if heading.column in ends and ("year" in table.columns or len(ends) == 1):
            table.name(place, "year" if heading.column == "last_year" and "year" not in table.columns else "")
    if "project" not in table.columns and not table.headings[0].column and 0 not in table.unknown_with_numbers():
        table.name(0, "project")
    names = (table.cells(place) for place, heading in enumerate(table.headings) if heading.column == "project")
    return len(set(next(names, [])) - {""}) > 1


def _year_notes(table: Headed, *, is_list: bool) -> list[Text]:
    """Years under an unknown heading may be those in which building starts."""
    if is_list and not {"year", "first_year"} & set(table.columns):
        raise InputError(
            "A list of projects needs the year in which each is completed, under the heading “Year”.",
            "En projektlista behöver året då varje projekt blir färdigt, under rubriken ”År”.",
        )
    heading = table.heading_of("year").text
    if not heading or heading_in(heading, VOCABULARY).column:
        return []
    name = quoted([heading])
    return [
        Text(f"{name.en} was taken as the year of completion.", f"{name.sv} tolkades som året för färdigställande.")
    ]


def _says_flats(text: str) -> bool:
    return bool(re.fullmatch("(?:antal |varav )?(?:lagenhet(?:er)?|lgh)", words_of(text)))


def kind_of(text: str) -> str:
    column = "flats" if _says_flats(text) else heading_in(text, VOCABULARY).column
    return column if column in KINDS else ""


def _tidy(reading: Reading, language: Language) -> None:
    """Leaves out sums and empty lines, and gives each row its year and its kinds of dwellings."""
    labels = ("year", "first_year", "project", "kind")
    is_sum = [any(is_counted_elsewhere(row.get(column, "")) for column in labels) for row in reading.rows]
    reading.keep([at for at in range(len(reading.rows)) if not is_sum[at]])
    projects = (row for row in reading.rows if row.get("project") and (row.get("year") or row.get("first_year")))
    if unsized := [row["project"] for row in projects if not any(map(row.get, COUNTS))]:
        names = quoted(unsized)
        reading.doubts.append(
            Text(f"Left out for lack of a number: {names.en}.", f"Togs inte med, eftersom antal saknas: {names.sv}.")
        )
    reading.keep([at for at, row in enumerate(reading.rows) if any(map(row.get, COUNTS))])
    for row in reading.rows:
        ends = dict.fromkeys(filter(None, (row.get("first_year"), row.get("last_year"))))
        row["year"] = _year_of(row.get("year") or "-".join(map(_year_of, ends)))
        row.update({column: "0" for column in COUNTS if row.get(column) in _NIL})
        if (kind := kind_of(row.get("kind", ""))) and not any(map(row.get, KINDS)):
            row[kind] = row.pop("dwellings")
    given = [kind for kind in KINDS if kind in reading.columns]
    if len(given) == 1 and "dwellings" in reading.columns:
        for row in reading.rows:
            _add_the_rest(row, given[0], language)
    reading.columns = ["year", *(column for column in COUNTS if any(row.get(column) for row in reading.rows))]


def is_counted_elsewhere(label: str) -> bool:
    return is_total(label) or bool(re.search(r"\b(?:varav|darav|of which)\b", words_of(label)))


def _add_the_rest(row: dict[str, str], given: str, language: Language) -> None:
    """Of 300 dwellings "of which 100 houses", the other 200 are flats."""
    try:
        rest = _count(row["dwellings"], language) - _count(row[given], language)
    except InputError:
        return  # The table marks the cell that is wrong, and an empty one leaves the year unsplit.
    if rest >= 0:
        row["flats" if given == "houses" else "houses"] = write_number(rest, language)


def _year_of(cell: str) -> str:
    """The year of a date, a quarter or a season. A span of years stays as it is."""
    years = re.findall(_ANY_YEAR, cell)
    is_vague = re.search(r"(?i)efter|after|före|before|[<>+]|\d{4}/[2-9]\d|[-–]$", cell)
    return years[0] if len(set(years)) == 1 and not is_vague and not _SPAN.fullmatch(cell) else cell


def years_of(cell: str) -> range:
    cell = _year_of(cell)
    if span := _SPAN.fullmatch(cell):
        last = span[1][: 4 - len(span[2])] + span[2]
        return range(int(span[1]), (year_in(last) or 0) + 1)
    year = year_in(cell)
    return range(year, year + 1) if year else range(0)


def _count(cell: str, language: Language) -> float:
    count = parse_number(cell, DWELLINGS.measured_in, language)
    if count < 0:
        raise InputError("A number of dwellings cannot be negative.", "Ett antal bostäder kan inte vara negativt.")
    return count


def _counts_of(row: dict[str, str], number: int, language: Language) -> dict[str, float]:
    """By kind, where `dwellings` are those whose kind is not known."""
    try:
        counts = {column: _count(row[column], language) for column in COUNTS if row.get(column)}
        if counts.keys() & KINDS and "dwellings" in counts and counts.pop("dwellings") != sum(counts.values()):
            raise InputError("Houses and flats do not add up to the total.", "Hustyperna ger inte radens summa.")
    except InputError as error:
        raise InputError(f"Row {number}: {error.text.en}", f"Rad {number}: {error.text.sv}") from None
    return counts


def _add_up(reading: Reading, first_year: int, language: Language) -> None:
    """The table draws a line through empty years, so a year without a project is given as 0."""
    sums: dict[int, _Counts] = {}
    undated = []
    for row, number in zip(reading.rows, reading.numbers, strict=True):
        years = years_of(row["year"])
        if not years:
            undated.append(row.get("project") or row["year"] or row.get("dwellings") or "?")
            continue
        for column, count in _counts_of(row, number, language).items():
            for place, year in enumerate(years):
                # Whole dwellings that sum to the project's.
                share = count // len(years) + min(max(count % len(years) - place, 0), 1)
                sums.setdefault(year, defaultdict(float))[column] += share
    if undated:
        names = quoted(undated)
        reading.doubts.append(
            Text(f"Left out for lack of a year: {names.en}.", f"Togs inte med, eftersom år saknas: {names.sv}.")
        )
    if sums:
        reading.notes.append(_how_added(sums, any(_SPAN.fullmatch(row["year"]) for row in reading.rows), language))
        sums |= {year: defaultdict(float) for year in range(max(min(sums), first_year), max(sums)) if year not in sums}
    reading.rows = [{"year": str(year), **_cells_of(sums[year], language)} for year in sorted(sums)]
    reading.numbers = list(range(1, len(sums) + 1))
    reading.columns = ["year", *(column for column in COUNTS if any(column in row for row in reading.rows))]


def _cells_of(counts: _Counts, language: Language) -> dict[str, str]:
    """A year is split by kind only if the kind of all its dwellings is known."""
    if counts["dwellings"] or not sum(counts.values()):
        return {"dwellings": write_number(sum(counts.values()), language)}
    return {kind: write_number(counts[kind], language) for kind in KINDS}


def _how_added(sums: dict[int, _Counts], has_spans: bool, language: Language) -> Text:
    total = write_number(sum(sum(counts.values()) for counts in sums.values()), language)
    years = f"{min(sums)}–{max(sums)}" if len(sums) > 1 else str(min(sums))
    spread = Text(" A span of years shares its dwellings evenly.", " Ett spann av år delar sina bostäder jämnt.")
    return Text(
        f"The rows were added up by year, to {total} dwellings in {years}. A year between them without any has 0."
        + spread.en * has_spans,
        f"Raderna summerades per år, till {total} bostäder {years}. Ett år däremellan utan bostäder har 0."
        + spread.sv * has_spans,
    )
