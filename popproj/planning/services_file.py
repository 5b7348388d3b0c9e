"""The table of services as a file, however a spreadsheet saved it."""

from pathlib import Path

from popproj.errors import InputError
from popproj.intake import read_rows
from popproj.intake.plans.lines import LIMITS, Reading, numbered, quoted
from popproj.intake.plans.services import NEEDED, headed_services
from popproj.scenarios.service_table import COLUMNS, MOST_ROWS, Table, check_rows, fault_text
from popproj.text import Text

_MOST_TOLD = 5


def read_services(source: Path | bytes) -> Table:
    """The wrong cells are named together, so that one round of corrections will do."""
    found = headed_services(numbered(read_rows(source, limits=LIMITS))) or Reading([])
    if missing := [COLUMNS[column] for column in NEEDED if column not in found.columns]:
        en = quoted(label.en for label in missing).en
        sv = quoted(label.sv for label in missing).sv
        raise _refusal([Text(f"No column is headed {en}.", f"Ingen kolumn har rubriken {sv}."), *found.doubts])
    if not 0 < len(found.rows) <= MOST_ROWS:
        raise InputError(
            f"The table needs 1 to {MOST_ROWS} rows under its column names.",
            f"Tabellen behöver 1 till {MOST_ROWS} rader under kolumnnamnen.",
        )
    rows, faults = check_rows(found.rows)
    wrong = [fault_text(found.numbers[place], column, cause) for (place, column), cause in faults.items()]
    if found.doubts or wrong:
        raise _refusal([*found.doubts, *wrong[:_MOST_TOLD]])
    return rows


def _refusal(causes: list[Text]) -> InputError:
    return InputError(" ".join(cause.en for cause in causes), " ".join(cause.sv for cause in causes))
