"""Keeping forecasts out of what counts as observed."""

from dataclasses import replace
from datetime import date

from popproj.errors import InputError
from popproj.intake import Table
from popproj.intake.notes import Notes, quote, runs


def last_ended_year() -> int:
    return date.today().year - 1


def observed_only(table: Table, name: str) -> Table:
    """The table without the years that have not ended. One that calls itself a forecast and has such years is refused.

    In such a table the years that have ended since it was made are forecasts too, and nothing tells which they are.
    """
    last = last_ended_year()
    has_ended = table.cells["year"] <= last
    later = runs(table.cells["year"][~has_ended].unique().tolist())
    file = quote(name)[1:-1]
    mark = quote(table.forecast_mark)
    if not has_ended.any():
        raise InputError(
            f"{file}: The figures are for {later}, and a year that has not ended cannot have been observed. "
            f"Give figures for {last} or earlier.",
            f"{file}: Talen gäller {later}, och ett år som inte är slut kan inte ha något utfall. "
            f"Ange uppgifter för {last} eller tidigare.",
        )
    if later and table.forecast_mark:
        raise InputError(
            f"{file}: The table is a forecast ({mark}), but observed figures are needed. Give a table of the outcome, "
            'or add a column that marks each year as "outcome" or "forecast".',
            f"{file}: Tabellen är en prognos ({mark}), men det behövs ett utfall. Ange en tabell med utfallet, "
            'eller lägg till en kolumn som märker varje år som "utfall" eller "prognos".',
        )
    notes = Notes()
    if later:
        notes.warn(
            f"the figures for {later} are left out, since a year that has not ended cannot have been observed. "
            "If earlier years are forecasts too, remove them.",
            f"talen för {later} utelämnas, eftersom ett år som inte är slut inte kan ha något utfall. "
            "Om även tidigare år är prognoser, ta bort dem.",
        )
    elif table.forecast_mark:
        notes.warn(
            f"{mark} suggests a forecast, but the figures are used as observed.",
            f"{mark} tyder på en prognos, men talen används som utfall.",
        )
    return replace(
        table,
        cells=table.cells[has_ended] if later else table.cells,
        missing=table.missing[table.missing["year"] <= last],
        notes=(*table.notes, *notes.warnings),
        warnings=(*table.warnings, *notes.warnings),
    )
