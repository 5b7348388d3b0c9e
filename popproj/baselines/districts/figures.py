"""What is known of a municipality's districts, and the file that it travels in."""

import gzip
import hashlib
import zlib
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

import orjson
from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from popproj.errors import InputError
from popproj.scenarios.stored import open_document
from popproj.text import Text

FORMAT, VERSION = "popproj-districts", 1
LARGEST_FILE = 16 * 2**20
MOST_DISTRICTS, MOST_PROJECTS = 1000, 20_000
FIRST_YEAR, LARGEST_COUNT = 1900, 1e8

HomeKind = Literal["houses", "flats", "student", "senior"]
Count = Annotated[float, Field(ge=0, le=LARGEST_COUNT)]
Year = Annotated[int, Field(ge=FIRST_YEAR, le=2120)]
Label = Annotated[str, Field(max_length=100)]
Ring = list[tuple[float, float]]
Shape = list[list[Ring]]
"""As the coordinates of a MultiPolygon in GeoJSON."""
Subject = Literal["population", "totals", "built", "plan", "boundaries"]


class _Stored(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class District(_Stored):
    code: Label = ""
    name: Label = ""
    """One of the two may be empty."""
    population: list[list[Count]] = Field([], max_length=2)
    """[sex, age group], with one row if the sexes are together. It is empty for a district that is yet to be built."""
    totals: dict[Year, Count] = {}
    built: dict[Year, Count] = {}
    shape: Shape = []

    @property
    def title(self) -> str:
        return self.name or self.code

    @property
    def label(self) -> str:
        return f"{self.code} {self.name}".strip()


class Project(_Stored):
    district: int | None = Field(ge=0)
    """Its place among the districts. None for homes that have no site yet."""
    year: Year
    kind: HomeKind
    dwellings: Count


class SchoolArea(_Stored):
    """As it was typed, so that a wrong cell is kept until it is mended."""

    name: Label = ""
    districts: str = Field("", max_length=20_000)
    ages: Label = ""
    places: Label = ""


class DistrictFigures(_Stored):
    place: Label
    """The name of the municipality that they were read for."""
    year: Year
    first_ages: list[Annotated[int, Field(ge=0, le=130)]] = Field(min_length=2)
    """The first age of each age group. The last group is open."""
    districts: list[District] = Field(min_length=1, max_length=MOST_DISTRICTS)
    plan: list[Project] = Field([], max_length=MOST_PROJECTS)
    areas: list[SchoolArea] = Field([], max_length=MOST_DISTRICTS)
    made_up: bool = False
    sources: dict[Subject, Label] = {}
    """The names of the files that were read."""
    checks: dict[Subject, list[Text]] = {}
    """What the user should check in each."""

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        rows = [row for district in self.districts for row in district.population]
        if self.first_ages[0] or any(first >= second for first, second in pairwise(self.first_ages)):
            raise ValueError("the age groups must start at 0 and rise")
        if not rows or any(len(row) != len(self.first_ages) for row in rows):
            raise ValueError("each population needs one figure for each age group")
        if any((project.district or 0) >= len(self.districts) for project in self.plan):
            raise ValueError("a project lies in a district that the file lacks")
        return self

    def changed(self, **fields: Any) -> "DistrictFigures":
        return DistrictFigures(**{name: getattr(self, name) for name in type(self).model_fields} | fields)

    def read_from(self, subject: Subject, source: str, checks: list[Text], **fields: Any) -> "DistrictFigures":
        """With what one more file has given. Without a `source`, that file is taken away."""
        sources = {key: name for key, name in (self.sources | {subject: source[:100]}).items() if name}
        told = {key: texts for key, texts in (self.checks | {subject: checks}).items() if texts}
        return self.changed(**fields, sources=sources, checks=told)

    @cached_property
    def fingerprint(self) -> str:
        """Equal for two sets of figures that give the same projection."""
        unused: Any = {"areas": True, "sources": True, "checks": True, "districts": {"__all__": {"shape"}}}
        return hashlib.sha256(self.model_dump_json(exclude=unused).encode()).hexdigest()


def write_districts(figures: DistrictFigures) -> bytes:
    document = {"format": FORMAT, "version": VERSION, **figures.model_dump(mode="json", exclude_defaults=True)}
    return gzip.compress(orjson.dumps(document), 6, mtime=0)


def read_districts(content: bytes) -> DistrictFigures:
    """The file may be gzipped or plain."""
    if content.startswith(b"\x1f\x8b"):
        try:
            content = zlib.decompressobj(wbits=31).decompress(content, LARGEST_FILE + 1)
        except zlib.error:
            raise InputError("The districts file is damaged.", "Delområdesfilen är skadad.") from None
    try:
        return DistrictFigures.model_validate(open_document(content, FORMAT, VERSION, LARGEST_FILE))
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"]))[:80] or "the file"
        raise InputError(
            f"The districts file is damaged, at {where}: {first['msg']}.", f"Delområdesfilen är skadad, vid {where}."
        ) from None
