"""What was read from SCB's registers for one municipality or county, and what could not be read."""

from typing import Literal

from pydantic import BaseModel

from popproj.intake.scb_api.troubles import joined
from popproj.text import Text

Subject = Literal["population", "births", "deaths", "moves", "foreign_born", "built"]
PROJECTION = "projection"
"""Stands for the table of SCB's regional projection, whichever id that has."""


class Extract(BaseModel):
    """One region's figures from one table."""

    subject: Subject
    table: str
    updated: str
    measures: list[str]
    years: list[int]
    sexes: list[str]
    """An empty name stands for both."""
    ages: list[int | None]
    """None stands for all ages."""
    cells: list[list[list[list[float | None]]]]
    """[measure, year, sex, age]. None is a figure that SCB does not give."""
    totals: list[list[float | None]]
    """[measure, year]: SCB's own, which noise or unknown ages may set apart from the sum of the cells."""


class Projected(BaseModel):
    years: list[int]
    population: list[list[list[float]]]
    """[year, sex, age]"""


class Gap(BaseModel):
    """A table that the fetch did not bring."""

    table: str
    content: Text
    cause: Text
    detail: str = ""
    """For a log."""
    may_pass: bool = False
    """Whether the call failed, as against the table being gone or not understood."""
    kept_from: str = ""
    """The date of the earlier fetch whose table stands in, if one does."""

    @property
    def sentence(self) -> Text:
        what = self.content
        day = self.kept_from
        if day:
            outcome = Text(
                f"The figures on {what.en} could not be renewed, so those fetched on {day} are used.",
                f"Uppgifterna om {what.sv} gick inte att förnya, så de som hämtades {day} används.",
            )
        elif self.table == PROJECTION:
            outcome = Text(
                "SCB's regional projection is missing, so it is not shown for comparison.",
                "SCB:s regionala framskrivning saknas och visas därför inte som jämförelse.",
            )
        else:
            outcome = Text(
                f"The figures on {what.en} are missing. The projection is made without them, and may change when "
                "they come.",
                f"Uppgifterna om {what.sv} saknas. Framskrivningen är gjord utan dem och kan ändras när de kommer.",
            )
        return joined(outcome, self.cause)


class Figures(BaseModel):
    """All that was read for one region. It is plain data, so that it can be kept as JSON."""

    extracts: list[Extract] = []
    projection: Projected | None = None
    warnings: list[Text] = []
    gaps: list[Gap] = []

    @property
    def incomplete(self) -> bool:
        """Whether a table is done without that another try may bring."""
        return any(gap.may_pass and not gap.kept_from for gap in self.gaps)

    @property
    def totals(self) -> dict[int, float]:
        """The population by year. SCB has zeros for the years before a municipality was formed."""
        tables = (extract for extract in self.extracts if extract.subject == "population")
        return {year: total for each in tables for year, total in zip(each.years, each.totals[0], strict=True) if total}

    @property
    def last_year(self) -> int:
        return max(self.totals, default=0)
