"""The choices that settle what a file leaves open."""

from typing import NamedTuple

from popproj.errors import InputError
from popproj.intake.formats.numbers import DECIMAL_MARKS, DecimalMark
from popproj.intake.notes import quote
from popproj.intake.vocabulary.periods import parse_period


class ReadOptions(NamedTuple):
    """The arguments of `read_table` that a user chooses, as one value that can be passed on and cached by."""

    measure: str | None = None
    sheet: str | None = None
    year: int | None = None
    decimal: DecimalMark | None = None
    select: tuple[tuple[str, str], ...] = ()
    shared: bool = False
    faults_by_region: bool = False

    def given(self, option: str, value: str) -> "ReadOptions":
        """These options and one more, as it is typed after a flag or picked among a remedy's choices."""
        if option == "measure":
            return self._replace(measure=value)
        if option == "sheet":
            return self._replace(sheet=value)
        if option == "select":
            dimension, _, label = value.partition("=") if "=" in value else ("", "", value)
            return self._replace(select=(*self.select, (dimension, label)))
        if option == "decimal" and value in DECIMAL_MARKS:
            return self._replace(decimal=DECIMAL_MARKS[value])
        if option == "year" and (period := parse_period(value)):
            return self._replace(year=period.year)
        if option == "year":
            raise InputError(f"{quote(value)} is not a year, such as 2024.", f"{quote(value)} är inget år, som 2024.")
        raise InputError(
            f"{quote(value)} is not a decimal mark. Choose point or comma.",
            f"{quote(value)} är inget decimaltecken. Välj point (punkt) eller comma (komma).",
        )
