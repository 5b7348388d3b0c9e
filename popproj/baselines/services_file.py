"""The table of services as a file, however a spreadsheet saved it."""

from pathlib import Path

from popproj.baselines.estimates.filled_templates import read_form
from popproj.errors import InputError
from popproj.scenarios.service_table import COLUMNS, MOST_ROWS, Table, check_rows, fault_text

_NEEDED = ("service", "ages", "use_rate")
_MOST_TOLD = 5


def read_services(source: Path | bytes) -> Table:
    """The wrong cells are named together, so that one round of corrections will do."""
    found = list(read_form(source, _NEEDED, list(COLUMNS), COLUMNS))
    if not 0 < len(found) <= MOST_ROWS:
        raise InputError(
            f"The table needs 1 to {MOST_ROWS} rows under its column names.",
            f"Tabellen behöver 1 till {MOST_ROWS} rader under kolumnnamnen.",
        )
    rows, faults = check_rows([row.cells for row in found])
    told = [fault_text(found[place].number, column, cause) for (place, column), cause in faults.items()][:_MOST_TOLD]
    if told:
        raise InputError(*(" ".join(texts) for texts in zip(*told, strict=True)))
    return rows
