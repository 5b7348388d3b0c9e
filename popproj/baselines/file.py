"""The baseline file: versioned JSON, plain or gzipped. docs/reference.md describes it."""

import gzip
import math
import zlib
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
import orjson
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from popproj.baselines.observed import national_history
from popproj.baselines.stored_fields import fields_in, stored_parameters
from popproj.errors import InputError
from popproj.model.arrays import Array
from popproj.model.assumptions import Assumptions, Component, Fertility, Migration, Mortality
from popproj.model.baseline import LAST_YEAR, Baseline, Convention, Group, History, Source, Status, Variant
from popproj.resources import write_whole
from popproj.scenarios.scenario import named_error
from popproj.scenarios.stored import open_document
from popproj.text import Text

FORMAT, VERSION = "popproj-baseline", 1
LARGEST_FILE = 30 * 2**20
_DIGITS = 8
_POWERS_OF_TEN = np.array([float(10**power) for power in range(23)])
"""All that a float holds exactly."""
_PLAIN_FIELDS = ("name", "national", "official", "base_year", "convention", "boys_share", "groups_estimated")
_TEXT_FIELDS = ("title", "description", "credit", "region")
_Id = Annotated[str, Field(pattern=r"^[a-z0-9][a-z0-9_-]{0,59}$")]


class _Model(BaseModel):
    model_config = ConfigDict(extra="forbid")


class _Text(_Model):
    en: str = Field(max_length=2000)
    sv: str = Field(max_length=2000)

    def text(self) -> Text:
        return Text(self.en, self.sv)


class _Array(_Model):
    shape: list[Annotated[int, Field(ge=0, le=1000)]] = Field(max_length=4)
    values: Any
    """Left to NumPy, which checks a long list far faster."""

    def array(self, name: str, shapes: list[tuple[int, ...]] | None = None, most: float = 1e9) -> Array:
        """With `shapes`, an input to the engine: of a known shape, complete, and not negative."""
        try:
            values = np.array(self.values, dtype=float)
        except (TypeError, ValueError, OverflowError):
            raise _fault(name, "holds something other than numbers", "innehåller annat än tal") from None
        if values.shape != (math.prod(self.shape),) or (shapes and tuple(self.shape) not in shapes):
            raise _fault(name, "does not have the size it should", "har fel storlek")
        if (np.abs(values) > most).any() or (shapes and not (values >= 0).all()):
            raise _fault(name, f"has a value that is not between 0 and {most:g}", f"har ett värde utanför 0–{most:g}")
        return values.reshape(self.shape)


class _Components(_Model):
    fertility: dict[Literal["rates"], _Array] | None = None
    mortality: dict[Literal["rates", "open_expectancy"], _Array] | None = None
    migration: dict[Literal["immigration", "emigration", "domestic_in_share", "domestic_out_share"], _Array] | None = (
        None
    )


class _Variant(_Components):
    label: _Text
    description: _Text
    official: bool


class _Source(_Model):
    input: _Text
    status: Status
    source: _Text


class _History(_Model):
    first_year: int = Field(ge=0, le=LAST_YEAR)
    series: dict[_Id, _Array] = Field(max_length=40)


class _File(_Model):
    name: _Id
    title: _Text
    description: _Text
    credit: _Text
    region: _Text
    national: bool
    official: bool
    base_year: int = Field(ge=1900, lt=LAST_YEAR)
    horizon: int = Field(le=LAST_YEAR)
    convention: Convention
    boys_share: float = Field(gt=0.4, lt=0.6)
    groups: dict[_Id, _Text] = Field(min_length=1, max_length=10)
    groups_estimated: bool
    sources: list[_Source] = Field(max_length=60)
    notes: list[_Text] = Field(max_length=60)
    history: _History | None
    population: _Array
    main: _Components
    variants: dict[_Id, _Variant] = Field(max_length=12)
    parameters: dict[_Id, _Array] = Field(max_length=40)


def _fault(name: str, en: str, sv: str) -> InputError:
    return InputError(f"The baseline file is damaged: {name} {en}.", f"Framskrivningsfilen är skadad: {name} {sv}.")


def read_baseline(content: bytes, largest: int = LARGEST_FILE) -> Baseline:
    if content.startswith(b"\x1f\x8b"):
        try:
            content = zlib.decompressobj(wbits=31).decompress(content, largest + 1)
        except zlib.error:
            raise _fault("gzip", "cannot be unpacked", "går inte att packa upp") from None
    try:
        file = _File.model_validate(open_document(content, FORMAT, VERSION, largest))
    except ValidationError as error:
        raise _fault("the field", *(text.rstrip(".") for text in named_error(error).text)) from None

    ages = file.population.shape[-1] if file.population.shape else 0
    if not 81 <= ages <= 121 or file.horizon <= file.base_year:
        raise _fault("population", "needs an open age of 80–120 and a year to project", "saknar åldrar eller år")
    population = file.population.array("population", [(len(file.groups), 2, ages)])
    if population.sum() < 1:
        raise _fault("population", "is empty", "är tom")
    fertility, mortality, migration = _components(file, file.main, "main")
    if fertility is None or mortality is None or migration is None:
        raise _fault("main", "lacks a component", "saknar en komponent")
    if file.history:
        series = {name: array.array(name).ravel() for name, array in file.history.series.items()}
        history = History(file.history.first_year, series)
    else:
        history = national_history() if file.national else History()
    return Baseline(
        **{key: getattr(file, key) for key in _PLAIN_FIELDS},
        **{key: getattr(file, key).text() for key in _TEXT_FIELDS},
        groups=tuple(Group(name, label.text()) for name, label in file.groups.items()),
        population=population,
        main=Assumptions(fertility, mortality, migration),
        alternatives={
            name: Variant(v.label.text(), v.description.text(), v.official, *_components(file, v, name))
            for name, v in file.variants.items()
        },
        history=history,
        sources=tuple(Source(s.input.text(), s.status, s.source.text()) for s in file.sources),
        notes=tuple(note.text() for note in file.notes),
        **fields_in({name: array.array(name, [tuple(array.shape)]) for name, array in file.parameters.items()}),
    )


def _components(
    file: _File, stored: _Components, variant: str
) -> tuple[Fertility | None, Mortality | None, Migration | None]:
    groups, sexes, ages = file.population.shape
    years = file.horizon - file.base_year
    cells: tuple[int, ...] = (years, groups, sexes, ages)
    limits: dict[str, tuple[list[tuple[int, ...]], float]] = {
        "fertility.rates": ([(years, groups, ages)], 2),
        "mortality.rates": ([cells, (years, 1, sexes, ages)], 20),
        "mortality.open_expectancy": ([(years, sexes)], 30),
        "migration.immigration": ([cells], 1e7),
        "migration.emigration": ([cells], 20 if file.convention == "competing-risks" else 1e7),
        "migration.domestic_in_share": ([cells], 1),
        "migration.domestic_out_share": ([cells], 1),
    }

    def build(kind: type[Any], part: str) -> Any:
        arrays = getattr(stored, part)
        if arrays is None:
            return None
        place = f"{variant}.{part}"
        checked = {key: value.array(f"{place}.{key}", *limits[f"{part}.{key}"]) for key, value in arrays.items()}
        try:
            return kind(**checked)
        except TypeError:
            raise _fault(place, "lacks an array", "saknar en tabell") from None

    return build(Fertility, "fertility"), build(Mortality, "mortality"), build(Migration, "migration")


def write_baseline(baseline: Baseline, packed: bool = False) -> bytes:
    history = baseline.history
    shared_history = baseline.national and history is national_history()
    content = orjson.dumps(
        {
            "format": FORMAT,
            "version": VERSION,
            **{key: getattr(baseline, key) for key in (*_PLAIN_FIELDS, *_TEXT_FIELDS, "horizon", "sources", "notes")},
            "groups": dict(baseline.groups),
            "history": None if shared_history else {"first_year": history.first_year, "series": dict(history.series)},
            "population": baseline.population,
            "main": baseline.main,
            "variants": dict(baseline.alternatives),
            "parameters": stored_parameters(baseline),
        },
        default=_plain,
        option=orjson.OPT_PASSTHROUGH_DATACLASS,
    )
    return gzip.compress(content, 6, mtime=0) if packed else content


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray):
        return {"shape": value.shape, "values": _rounded(value.ravel().astype(float)).tolist()}
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, Text | Source):
        return value._asdict()
    assert isinstance(value, Component | Assumptions | Variant)
    parts = {field.name: getattr(value, field.name) for field in fields(value)}
    return {name: part for name, part in parts.items() if part is not None}


def _rounded(numbers: Array) -> Array:
    """To _DIGITS significant digits. Dividing by an exact power of ten gives the float with the shortest decimals."""
    with np.errstate(all="ignore"):
        places = np.where(numbers == 0, 0, _DIGITS - 1 - np.floor(np.log10(np.abs(numbers))))
    is_exact = (places >= 0) & (places < len(_POWERS_OF_TEN))
    scale = _POWERS_OF_TEN[np.where(is_exact, places, 0).astype(int)]
    rounded: Array = np.round(numbers * scale) / scale
    rounded[~is_exact] = [float(f"{number:.{_DIGITS}g}") for number in numbers[~is_exact]]
    return rounded


def save_baseline(baseline: Baseline, path: Path | str) -> None:
    """Write the file whole or not at all; gzipped if its name ends in `.gz`."""
    content = write_baseline(baseline, packed=Path(path).suffix == ".gz")
    read_baseline(content)  # never leave a file that cannot be opened again
    write_whole(Path(path), content)
