"""The flags that settle what a file leaves open, shared by the commands that read tables."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from popproj.errors import InputError
from popproj.intake import MEASURES, ReadOptions, Table
from popproj.intake.notes import quote

_Values = list[str] | None
Measure = Annotated[
    _Values, typer.Option(metavar="NAME", help=f"What a file holds, if it does not say: {', '.join(MEASURES)}.")
]
Sheet = Annotated[_Values, typer.Option(metavar="NAME", help="The sheet to read, if several hold tables.")]
Year = Annotated[_Values, typer.Option("--year", metavar="YEAR", help="The year of a table that gives none.")]
Decimal = Annotated[_Values, typer.Option(metavar="point|comma", help="The decimal mark, if 1,234 is ambiguous.")]
Select = Annotated[
    _Values, typer.Option(metavar="DIMENSION=LABEL", help="Read one value of a dimension. May be repeated.")
]
_MOST_SHOWN = 6


class Flags:
    """A value applies to every file that it fits, or, written as `FILE:VALUE`, to that file alone."""

    def __init__(self, paths: Sequence[Path], **values: _Values) -> None:
        self._paths = paths
        given = [(option, *self._aim(value)) for option, each in values.items() for value in each or ()]
        # A value for one file comes last, so that it overrules one for all.
        self._given = sorted(given, key=lambda each: bool(each[1]))

    def _aim(self, value: str) -> tuple[str, str]:
        names = (name for path in self._paths for name in (str(path), path.name))
        name = next((name for name in names if value.startswith(f"{name}:")), "")
        return name, value[len(name) + 1 :] if name else value

    def of(self, path: Path) -> ReadOptions:
        options = ReadOptions(shared=len(self._paths) > 1)
        for option, name, value in self._given:
            if name in ("", str(path), path.name):
                options = options.given(option, value)
        return options

    def check_used(self, tables: Iterable[Table]) -> None:
        """A mistyped dimension fits no file, and its values would be added up although one was asked for."""
        used = {choice for table in tables for choice in table.selected}
        for dimension, label in (choice for path in self._paths for choice in self.of(path).select):
            if (dimension, label) not in used:
                raise InputError(f"--select {quote(f'{dimension}={label}')} matches nothing in any of the files.")

    @contextmanager
    def as_remedies(self) -> Iterator[None]:
        """Add to a refusal the flag that would settle it."""
        try:
            yield
        except InputError as error:
            if (remedy := error.remedy) is None:
                raise
            # A year or a measure that suits one file would be wrong for the next one that lacks it.
            is_taken = any(option == remedy.option != "select" for option, _, _ in self._given)
            is_aimed = len(self._paths) > 1 and remedy.file and (is_taken or remedy.option in ("year", "measure"))
            values = [f"{remedy.file}:{each}" if is_aimed else each for each in remedy.choices or ["YEAR"]]
            flags = [f"--{remedy.option} {_typed(value)}" for value in values[:_MOST_SHOWN]]
            more = ", …" if len(values) > _MOST_SHOWN else ""
            raise InputError(f"{error} To settle it here, add {' or '.join(flags)}{more}") from None


def _typed(value: str) -> str:
    """The value as a shell takes it, in full."""
    shown = "".join(letter if letter.isprintable() else " " for letter in value)
    if any(sign in shown for sign in '"$`\\!'):
        return "'" + shown.replace("'", "'\\''") + "'"
    return shown if shown.replace("_", "").isalnum() else f'"{shown}"'
