"""The year, and the months of it, that each figure is for.

Events belong to a span of months. A stock belongs to the end of a month, so that of 1 January is December's.
"""

import re
from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np
import pandas as pd

from popproj.errors import InputError, Remedy
from popproj.intake.formats.cube import Cube, Index, first_rows, group_numbers
from popproj.intake.notes import Notes
from popproj.intake.tidying.figures import span
from popproj.intake.tidying.label_meanings import meanings, spread
from popproj.intake.tidying.roles import Roles
from popproj.intake.vocabulary.labels import is_total
from popproj.intake.vocabulary.measure_names import STOCKS, Content, measure_in_title
from popproj.intake.vocabulary.periods import Period, find_period, parse_part_of_year, parse_period, ungrouped, years_in
from popproj.intake.vocabulary.spelling import fold
from popproj.text import Text

_WHOLE_YEAR = Period(0)
_TOTAL = Period(-1)
_SAVED = re.compile(r"export|updated|uppdater|hamta|created|skapad|generated|publi[cs]|utskri|printed|uttag")
_ACCUMULATED = re.compile(r"a[ck]+umul|accumul|[ck]umulativ|hittills|year[- ]to[- ]date")
_REFERS = re.compile(r"\b(?:avser|galler|gjelder|refers?|as (?:of|at)|laget|per den)\b")
# SCB's notes give the date of the regional division, which is 1 January, after that of the figures.
_ASIDE = re.compile(
    r"\b(?:enligt|according|regional\w* (?:indelning|division)|\w*indelning|\w*granser|boundaries|borders"
    r"|fr\.? ?o\.? ?m|fran och med|sedan|since)\b.*|^\d+(?:\.\d+)+ |\b(?:tabell|table|figure?|bilaga|version) \S+"
)


def date_figures(
    cube: Cube, roles: Roles, contents: Sequence[Content | None], year: int | None, notes: Notes
) -> tuple[Index, Index]:
    """For each figure its year (0 for a total over time) and its `span` of months."""
    time, part, measure = (roles.core.get(role) for role in ("year", "month", "measure"))
    periods = (
        meanings(cube, time, lambda x: _period(x, time.name), "year")
        if time
        else [Period(year or _year_in_title(cube, notes))]
    )
    parts = [_WHOLE_YEAR]
    if part:
        parts = meanings(cube, part, lambda x: _TOTAL if is_total(x) else parse_part_of_year(x, part.name), "month")
    for_all = _time_of_table(cube, [each.name for each in (time, part) if each], {each.year for each in periods})
    declared = [cube.reference_times.get(label, "") for label in (measure.labels if measure else [""])]
    is_accumulated = any(_ACCUMULATED.search(fold(x)) for x in (*cube.titles, *(measure.labels if measure else ())))
    dates = {(each.month, each.day) for each in (*periods, *parts) if each.day}

    same = np.zeros(len(cube.values), np.int8)
    indices = pd.DataFrame({i: each.index if each else same for i, each in enumerate((time, part, measure))})
    groups = group_numbers(indices.rename(columns=str), ["0", "1", "2"])
    stocks: dict[int, tuple[Period, Period]] = {}
    dated = []
    for at_time, at_part, at_measure in indices.to_numpy()[first_rows(groups)].tolist():
        period = periods[at_time]
        within = parts[at_part]
        content = contents[at_measure]
        if content is None or period == _TOTAL or (within == _TOTAL and content.measure in STOCKS and len(parts) > 1):
            dated.append(Period(0))
            continue
        own = period if period.month or within == _TOTAL else within._replace(year=period.year)
        said = content.when or _reference(declared[at_measure]) or for_all
        if content.measure in STOCKS:
            stocks[len(dated)] = own, said
            dated.append(_end_of_month(own, said))
        else:
            months = _months(own, said, dates)
            dated.append(_since_new_year(months) if is_accumulated else months)
    for position in _near_year_end(stocks, dated, notes):
        dated[position] = Period(dated[position].year)
    years = [each.year for each in dated]
    spans = [span(each.first_month, each.month) for each in dated]
    return spread(years, groups), spread(spans, groups)


def _period(label: str, name: str) -> Period | None:
    """Only in a dimension of time are 202403 a month, 2 024 a year and a spreadsheet's day number 45657 a date."""
    if is_total(label):
        return _TOTAL
    if re.fullmatch(r"[3-6]\d{4}", label):
        day = date(1899, 12, 30) + timedelta(int(label))
        return parse_period(str(day)) if 1 in (day.day, (day + timedelta(1)).day) else None
    return parse_period(ungrouped(label), name)


def _moment(own: Period, said: Period) -> Period:
    """A figure's own label comes before what is said of the table, which may still add "at the start"."""
    if not own.month:
        return said._replace(year=own.year)
    return Period(own.year, own.first_month, own.first_month, 1) if said.day == 1 and not own.day else own


def _end_of_month(own: Period, said: Period) -> Period:
    moment = _moment(own, said)
    if not moment.month:
        return moment
    year, month = divmod(12 * moment.year + moment.month - 1 - (0 < moment.day < 28), 12)
    return Period(year, month + 1, month + 1)


def _months(own: Period, said: Period, dates: set[tuple[int, int]]) -> Period:
    """A date stands for the year, quarter or month that it begins or ends, as the other dates show."""
    if not own.month:
        return own if said.day else said._replace(year=own.year)
    if not own.day:
        return own
    months, days = ({each[part] for each in dates} for part in (0, 1))
    if dates in ({(1, 1)}, {(12, 31)}):
        return Period(own.year)
    if days == {1}:
        return Period(own.year, own.month + 2 * (months == {1, 4, 7, 10}), own.month)
    if min(days) >= 28 and len(dates) <= len(months) + 1:
        return Period(own.year, own.month, own.month - 2 * (months == {3, 6, 9, 12}))
    raise InputError(
        "The events are listed by day. Export them by month, quarter or year.",
        "Händelserna redovisas per dag. Exportera dem per månad, kvartal eller år.",
    )


def _since_new_year(months: Period) -> Period:
    return Period(months.year) if months.month in (0, 12) else months._replace(first_month=1)


def _near_year_end(stocks: dict[int, tuple[Period, Period]], dated: list[Period], notes: Notes) -> list[int]:
    """Tell of stocks that are not those of 31 December, and give those that may stand in for it."""
    dates = {(moment.month, moment.day) for moment in (_moment(*each) for each in stocks.values())}
    if (1, 1) in dates:
        notes.warn(
            "the population on 1 January is read as that of 31 December the year before.",
            "folkmängden den 1 januari läses som folkmängden den 31 december året före.",
        )
    month, day = dates.pop() if len(dates) == 1 else (0, 0)
    if not day or not (11, 1) <= (month, day) < (12, 31):
        return []
    notes.warn(
        f"the population is that of {day} {('November', 'December')[month - 11]}, but stands for the year's end.",
        f"folkmängden avser den {day} {('november', 'december')[month - 11]}, men får gälla för årets slut.",
    )
    return [position for position in stocks if dated[position].year]


def _reference(text: str) -> Period | None:
    """The part of the year that a text names, if it names one."""
    period = find_period(_ASIDE.sub(" ", fold(text)))[0] if text else None
    return period if period and period.month else None


def _time_of_table(cube: Cube, names: list[str], years: set[int]) -> Period:
    """What the file says of all its figures, such as "on 1 January" or "January to September"."""
    for text in (cube.reference_times.get("", ""), *names):
        if period := _reference(text):
            return period
    titles = [title for title in cube.titles if measure_in_title(title) or not find_period(title)[1].strip(" ,.()")]
    remarks = [line for line in (*cube.titles, *cube.footnotes) if _REFERS.search(fold(line))]
    for line in dict.fromkeys((*titles, *remarks, *cube.titles)):
        # The day on which the table was saved is not its time, and "may" is mostly a verb.
        text = re.sub(r"(?<!\d )\bmay\b(?! \d)", "", _SAVED.split(fold(line))[0])
        if (period := _reference(text)) is None or (line not in titles and not period.day):
            continue
        if period.year and line not in (*titles, *remarks):
            continue
        is_new_year = (period.month, period.day) == (1, 1)
        is_of_table = period.year in years and (is_new_year or (len(years) == 1 and measure_in_title(line)))
        if not period.year or is_of_table:
            return period
    return _WHOLE_YEAR


def years_in_titles(cube: Cube) -> set[int]:
    """Those that the titles name, other than as the day on which the table was saved."""
    lines = (_SAVED.split(fold(title))[0] for title in cube.titles)
    return {period.year for line in lines for text in years_in(line) if (period := parse_period(text))}


def day_in_title(title: str) -> Period | None:
    """The date of the figures, and not that of the regional division or of the export."""
    return _reference(_SAVED.split(fold(title))[0])


def _year_in_title(cube: Cube, notes: Notes) -> int:
    years = years_in_titles(cube)
    if len(years) != 1:
        raise InputError(
            "The year is missing: no column, heading or title gives it. Add a column named year.",
            "Året saknas: ingen kolumn eller rubrik anger det. Lägg till en kolumn som heter år.",
            remedy=Remedy("year", Text("The year of the figures", "Året som talen gäller"), {}),
        )
    year = years.pop()
    notes.warn(f"the year, {year}, is taken from the title.", f"året, {year}, är hämtat från tabellens rubrik.")
    return year
