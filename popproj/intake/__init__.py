"""Tables in: users' files and SCB's API, to one tidy form."""

from popproj.intake.formats.limits import COMMAND_LINE_LIMITS, UPLOAD_LIMITS, Limits
from popproj.intake.formats.numbers import parse_number
from popproj.intake.formats.opening import read_rows
from popproj.intake.options import ReadOptions
from popproj.intake.reader import read_table
from popproj.intake.tidying.table import Table
from popproj.intake.vocabulary.measure_names import MEASURES, MOVES
from popproj.intake.vocabulary.regions import Region

__all__ = [
    "COMMAND_LINE_LIMITS",
    "MEASURES",
    "MOVES",
    "UPLOAD_LIMITS",
    "Limits",
    "ReadOptions",
    "Region",
    "Table",
    "parse_number",
    "read_rows",
    "read_table",
]
