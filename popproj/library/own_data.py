"""Reading tables, and building areas from them. What the user should check is raised as Python warnings."""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from popproj import intake
from popproj.baselines import area
from popproj.baselines.catalogue import load_baseline
from popproj.baselines.forecast import build_forecast, read_forecast
from popproj.errors import InputError
from popproj.intake.formats.numbers import DecimalMark
from popproj.intake.notes import listing
from popproj.model.baseline import Baseline
from popproj.text import Text

Source = str | Path | pd.DataFrame
Sources = Source | Sequence[Source]
"""One or more files, or frames that are laid out like a file."""


def read_table(
    path: str | Path,
    *,
    region: str | None = None,
    measure: str | None = None,
    sheet: str | None = None,
    year: int | None = None,
    decimal: DecimalMark | None = None,
    select: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """A CSV, Excel, PC-Axis or JSON-stat table as `popproj read` prints it: `region, sex, age, year, measure, value`.

    Ages are whole numbers, or texts such as `5-9` if the file has age groups. `frame.attrs["open_age"]` is the age that
    includes everyone older, and `frame.attrs["notes"]` says what was understood.

    Args:
        region: Keep this region only, by code or name.
        measure: What the file holds, if it does not say.
        sheet: The sheet to read, if several hold tables.
        year: The year of a table that gives none.
        decimal: `"."` or `","`, if a figure such as 1,234 is ambiguous.
        select: One label to keep for each dimension that is named. The label `*` adds them up.
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal must be '.' or ',', not {decimal!r}.")
    year = None if year is None else intake.ReadOptions().given("year", str(year)).year
    with _remedies("pass {}"):
        table = intake.read_table(
            Path(path), age_bands=True, measure=measure, sheet=sheet, year=year, decimal=decimal, select=select
        )
        frame = table.as_frame(region).reset_index(drop=True)
    frame.attrs = {"open_age": table.open_age, "notes": [note.en for note in table.notes]}
    _warn(table.warnings)
    return frame


def build_area(
    population: Sources,
    *,
    births: Sources = (),
    deaths: Sources = (),
    moves: Sources = (),
    totals: Sources = (),
    built: Sources = (),
    foreign_born: Sources = (),
    region: str | None = None,
    base_year: int | None = None,
    years: area.Years | None = None,
) -> Baseline:
    """The baseline of a municipality, a county or any other area, as `popproj area` builds it.

    Each kind of figures is a path or a frame, or a list of them. Only the population is needed. If a file needs a
    choice, such as a sheet, pass the frame that `read_table` gives with that choice.

    Args:
        region: The area's code or name, if the files have several or none.
        base_year: The year to start from. Without it, the last one with a population.
        years: Those that the rates rest on, such as `"2021-2025"` or `range(2021, 2026)`.
    """
    with _remedies(_READ_FIRST):
        files = _read(population, births, deaths, moves, totals, built, foreign_born)
        made = area.build_area(files, None if region is None else str(region), base_year, years=years)
    _warn(made.warnings)
    return made.baseline


def build_areas(
    population: Sources,
    *,
    births: Sources = (),
    deaths: Sources = (),
    moves: Sources = (),
    totals: Sources = (),
    built: Sources = (),
    foreign_born: Sources = (),
    base_year: int | None = None,
    years: area.Years | None = None,
) -> dict[str, Baseline]:
    """A baseline for every region in the files, by labels such as `2580 Luleå`. The arguments are `build_area`'s.

    All start from the same year. If any region cannot be built, the error names it, so that none is missed in a sum.
    """
    baselines: dict[str, Baseline] = {}
    concerned: dict[Text, list[str]] = {}
    with _remedies(_READ_FIRST):
        files = _read(population, births, deaths, moves, totals, built, foreign_born)
        for region, made in area.build_areas(files, base_year, years=years):
            if isinstance(made, InputError):
                raise InputError(*(f"{region.label}: {text}" for text in made.text), remedy=made.remedy)
            baselines[region.label] = made.baseline
            for warning in made.warnings:
                concerned.setdefault(warning, []).append(region.label)
    _warn(Text(*(f"{listing(labels)}: {text}" for text in warning)) for warning, labels in concerned.items())
    return baselines


def forecast(
    table: Source,
    area: Baseline | str | Path,
    *,
    region: str | None = None,
    base_year: int | None = None,
    sheet: str | None = None,
    year: int | None = None,
    decimal: DecimalMark | None = None,
    select: Mapping[str, str] | None = None,
) -> Baseline:
    """A forecast that you already have as a baseline that gives its figures, as `popproj forecast` builds it.

    The last four arguments are those of `read_table`.

    Args:
        table: A path or a frame with the population by year: by sex and age, in age groups, or as totals.
        area: The place's own baseline or its name. It supplies the rates, and all that has been observed.
        region: The area's code or name in the table, if that is not the area's own.
        base_year: The last year that was known when the forecast was made. Without it, the figures decide.
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal must be '.' or ',', not {decimal!r}.")
    options = intake.ReadOptions(sheet=sheet, year=year, decimal=decimal, select=tuple((select or {}).items()))
    own = area if isinstance(area, Baseline) else load_baseline(area)
    with _remedies("pass {}"):
        file = read_forecast(_as_csv(table) if isinstance(table, pd.DataFrame) else Path(table), options=options)
        made = build_forecast(file, own, None if region is None else str(region), base_year)
    _warn(made.warnings)
    return made.baseline


_READ_FIRST = "give the frame from popproj.read_table with {}"


def _read(*of_each_kind: Sources) -> list[area.AreaFile]:
    return [
        area.read_file(kind, _as_csv(source) if isinstance(source, pd.DataFrame) else Path(source))
        for kind, sources in zip(area.KINDS, of_each_kind, strict=True)
        for source in ([sources] if isinstance(sources, Source) else sources)
    ]


def _as_csv(frame: pd.DataFrame) -> bytes:
    """A frame goes through the reader like any file, so that it gets the same checks."""
    if any(frame.index.names):
        frame = frame.reset_index()
    if (top := frame.attrs.get("open_age")) is not None and "age" in frame:
        frame = frame.assign(age=frame["age"].astype("string").replace(str(top), f"{top}+"))
    return frame.to_csv(index=False, float_format=_unambiguous).encode()


def _unambiguous(value: Any) -> str:
    """With exactly three decimals, a figure such as 1.234 could be read as a thousand."""
    return f"{value:.0f}" if value % 1 == 0 else f"{value:.12f}"


def _warn(texts: Iterable[Text]) -> None:
    for text in texts:
        warnings.warn(text.en, stacklevel=3)


@contextmanager
def _remedies(advice: str) -> Iterator[None]:
    """Add to a refusal the argument that would settle it."""
    try:
        yield
    except InputError as error:
        if (remedy := error.remedy) is None:
            raise
        options = [_argument(remedy.option, choice) for choice in list(remedy.choices)[:6]] or [f"{remedy.option}=…"]
        advice = "pass {}" if remedy.option == "region" else advice
        message = f"{error} To settle it here, {advice.format(' or '.join(options))}."
        raise InputError(message, error.text.sv, remedy=remedy) from None


def _argument(option: str, choice: str) -> str:
    """A remedy's choice as a Python argument."""
    if option not in intake.ReadOptions._fields:
        return f"{option}={choice!r}"
    value = getattr(intake.ReadOptions().given(option, choice), option)
    return f"{option}={dict(value) if option == 'select' else value!r}"
