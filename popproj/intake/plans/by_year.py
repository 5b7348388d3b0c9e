"""A table with a row for each year or age, such as that of levels. Its years may run down or across."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from popproj.intake.plans.headings import (
    PERCENT,
    THOUSAND,
    Column,
    Headed,
    Heading,
    Vocabulary,
    by_headings,
    find_headings,
    heading_in,
    with_unit,
    words_of,
)
from popproj.intake.plans.lines import (
    Line,
    Reading,
    by_position,
    has_numbers,
    in_table_order,
    is_number,
    is_total,
    too_wide,
    without_notes,
)
from popproj.text import Language, Text

YEAR = "ar|artal|kalenderar|prognosar|tid|period|years?"
_YEAR = re.compile(r"(?:år |year )?(20\d\d|21[0-2]\d)(?:[.,]0+|\*)?", re.IGNORECASE)
_LIFE = "(?:(?:aterstaende |forvantad )?(?:medel)?livslangd|life exp(?:ectancy)?|e0)(?: vid fodseln| at birth)?"
_THOUSANDS = Text("thousand", "tusen")


def _life_of(sex: str) -> Column:
    return Column(f"(?:{_LIFE} (?:for )?)?(?:{sex})|(?:{sex})(?: ?s)? {_LIFE}")


_FERTILITY = "tfr|(?:summerade? )?fruktsamhet(?:stal)?|(?:total )?fertility(?: rate)?|barn per kvinna"
LEVELS = {
    "year": Column(YEAR),
    "tfr": Column(f"(?:(?:{_FERTILITY}|children per woman) ?)+"),
    "e0_women": _life_of("kvinnor|women|females?"),
    "e0_men": _life_of("man|men|males?"),
    "net_migration": Column(
        "flytt(?:nings)?netto|netto(?:migration|(?:in)?flyttning|invandring)|migrationsnetto|"
        "(?:flyttnings|invandrings)overskott|net (?:im)?migration",
        (THOUSAND,),
    ),
}


def vocabulary_of(labels: Mapping[str, Text]) -> Vocabulary:
    """For a table that is known by its own headings alone."""
    return {key: Column("|".join(re.escape(words_of(text)) for text in label)) for key, label in labels.items()}


def year_in(cell: str) -> int | None:
    found = _YEAR.fullmatch(cell)
    return int(found[1]) if found else None


def pasted_by_year(
    lines: Sequence[Line], columns: Sequence[str], vocabulary: Vocabulary, language: Language
) -> Reading:
    """`columns` are the table's, from the cell that was pasted into. The vocabulary's first is the year or the age."""
    key = next(iter(vocabulary))
    table = years_down(without_notes(lines), vocabulary)
    if table is None:
        return by_position(lines, columns)
    others = [column for column in columns if column != key]
    notes = name_by_position(table, others) if table.columns == [key] else []
    reading = by_headings(table)
    reading.notes += notes
    for heading in table.headings:
        if heading.scale == THOUSAND:
            with_unit(reading, heading.column, _THOUSANDS(language))
        elif heading.scale == PERCENT:
            with_unit(reading, heading.column, PERCENT)
    if key in reading.columns:
        reading.keep([place for place, row in enumerate(reading.rows) if any(row.values()) and not is_total(row[key])])
        for row in reading.rows:
            row[key] = str(year_in(row[key]) or row[key])
    return reading


def years_down(lines: Sequence[Line], vocabulary: Vocabulary) -> Headed | None:
    """The table under its headings, turned if its years run across. None if it has neither headings nor such years."""
    key = next(iter(vocabulary))
    if across := years_across(lines, vocabulary):
        top, *below = across
        places = [place for place, cell in enumerate(top.cells) if year_in(cell)]
        labels = [" ".join(filter(None, line.cells[: places[0]])) for line in below]
        headings = [Heading("", key), *(heading_in(label, vocabulary) for label in labels)]
        return Headed(headings, [Line(place + 1, [line.cells[place] for line in across]) for place in places])
    table = find_headings(lines, vocabulary) if len(lines) > 1 else None
    if table and key not in table.columns:
        # The years often stand under an empty corner, or under a word of the user's own.
        for place in table.unknown_with_numbers()[:1]:
            cells = [cell for cell in table.cells(place) if cell and not is_total(cell)]
            if all(map(year_in, cells)) or (place == 0 and not table.headings[0].text):
                table.name(place, key)
    return table


def years_across(lines: Sequence[Line], vocabulary: Vocabulary) -> list[Line] | None:
    """The line of years and the lines with figures under it, if the years run across."""
    for place, top in enumerate(lines):
        places = [at for at, cell in enumerate(top.cells) if year_in(cell)]
        if len(places) > 1:
            if any(_names_columns(line, places, vocabulary) for line in lines[:place]):
                break
            below = [line for line in lines[place + 1 :] if any(line.cells[at] for at in places)]
            return [top, *below] if below and _heads(top, places, below, vocabulary) else None
        if has_numbers(top) and sum(map(bool, top.cells)) > 1:
            break
    return None


def _names_columns(line: Line, places: Sequence[int], vocabulary: Vocabulary) -> bool:
    """Under "År" and "Bostäder", 2029 and 2030 are a year and its dwellings."""
    texts = {line.cells[place] for place in places} - {""}
    return len(texts) > 1 and any(heading_in(text, vocabulary).column for text in texts)


def _heads(top: Line, places: Sequence[int], below: Sequence[Line], vocabulary: Vocabulary) -> bool:
    """A number of dwellings or of migrants can look like a year, so the line must be all years, and in order."""
    years = [year_in(top.cells[place]) or 0 for place in places]
    steps = {later > earlier for earlier, later in pairwise(years)}
    if len(steps) > 1 or len(set(years)) < len(years):
        return False
    if any(is_number(cell) and not year_in(cell) for cell in top.cells):
        return False
    is_labelled = any(heading_in(line.cells[0], vocabulary).column for line in (top, below[0]))
    return is_labelled or not all(year_in(line.cells[places[0]]) for line in below if has_numbers(line))


def name_by_position(table: Headed, columns: Sequence[str]) -> list[Text]:
    """For a table in which no column of figures has a known heading."""
    unknown = table.unknown_with_numbers()
    if len(unknown) > len(columns):
        raise too_wide()
    for place, column in zip(unknown, columns, strict=False):
        table.name(place, column)
    texts = [table.headings[place].text for place in unknown if table.headings[place].text]
    return [in_table_order(texts)] if texts else []
