"""Each kind of file on districts, read into what is known of them."""

import zlib
from collections.abc import Callable, Mapping
from functools import reduce
from pathlib import Path

from popproj.baselines.districts.boundaries import with_boundaries
from popproj.baselines.districts.figures import FORMAT, DistrictFigures, Subject, read_districts
from popproj.baselines.districts.matching import Finder, spans_scbs_divisions
from popproj.baselines.districts.plan import with_plan, without_plan
from popproj.baselines.districts.population import check_sum, read_population
from popproj.baselines.districts.series import with_built, with_totals
from popproj.errors import InputError
from popproj.intake import COMMAND_LINE_LIMITS, Limits, ReadOptions, read_rows
from popproj.intake.plans.lines import numbered
from popproj.model.baseline import Baseline
from popproj.text import Text

SUBJECTS: dict[Subject, Text] = {
    "population": Text("Population by age", "Folkmängd efter ålder"),
    "totals": Text("Totals by year", "Total folkmängd per år"),
    "built": Text("Completed dwellings", "Färdigställda bostäder"),
    "plan": Text("Building plan", "Byggplan"),
    "boundaries": Text("Boundaries", "Gränser"),
}
_PLAN_LIMITS = Limits(file_bytes=8_000_000, unpacked_bytes=40_000_000, cells=500_000)


def read_files(
    baseline: Baseline,
    sources: Mapping[Subject, Path | bytes],
    options: Callable[[Path], ReadOptions] = lambda _: ReadOptions(),
) -> DistrictFigures:
    """`sources` must have the population."""

    def read(figures: DistrictFigures | None, subject: Subject) -> DistrictFigures:
        source = sources[subject]
        if isinstance(source, Path):
            return with_file(figures, subject, source, source.name, baseline, options=options(source))
        return with_file(figures, subject, source, subject, baseline)

    others = [subject for subject in list(SUBJECTS)[1:] if subject in sources]
    return reduce(read, others, read(None, "population"))


def with_file(
    figures: DistrictFigures | None,
    subject: Subject,
    source: Path | bytes,
    name: str,
    baseline: Baseline,
    limits: Limits = COMMAND_LINE_LIMITS,
    options: ReadOptions | None = None,
) -> DistrictFigures:
    """The population may also be a saved districts file, which replaces everything."""
    options = options or ReadOptions()
    if subject == "population":
        if is_saved(source):
            return checked(read_districts(_content(source, limits)), baseline)
        read = read_population(source, name, baseline, limits, options)
        return _with_earlier(read, figures) if figures and not figures.made_up else read
    if figures is None:
        raise InputError("Add the districts' population first.", "Lägg först till delområdenas folkmängd.")
    if subject == "plan":
        return with_plan(figures, numbered(read_rows(source, limits=_PLAN_LIMITS)), name, baseline.base_year)
    if subject == "boundaries":
        return with_boundaries(figures, _content(source, limits), name)
    return (with_totals if subject == "totals" else with_built)(figures, source, name, limits, options)


def without(figures: DistrictFigures, subject: Subject) -> DistrictFigures:
    if subject == "plan":
        return without_plan(figures)
    emptied: dict[str, Mapping[str, object]] = {
        "totals": {"totals": {}},
        "built": {"built": {}},
        "boundaries": {"shape": []},
    }
    districts = [district.model_copy(update=emptied[subject]) for district in figures.districts]
    return figures.read_from(subject, "", [], districts=districts)


def checked(figures: DistrictFigures, baseline: Baseline) -> DistrictFigures:
    check_sum(sum(sum(map(sum, district.population)) for district in figures.districts), figures.year, baseline)
    return figures


def _content(source: Path | bytes, limits: Limits) -> bytes:
    if isinstance(source, Path):
        with source.open("rb") as file:
            source = file.read(limits.file_bytes + 1)
    if len(source) > limits.file_bytes:
        size = limits.file_bytes // 10**6
        raise InputError(f"The file may be at most {size} MB.", f"Filen får vara högst {size} MB.")
    return source


def is_saved(source: Path | bytes) -> bool:
    if isinstance(source, Path):
        if not source.is_file():
            return False  # The reader of tables names the cause.
        with source.open("rb") as file:
            source = file.read(4096)
    try:
        start = zlib.decompressobj(wbits=31).decompress(source[:4096], 200)
    except zlib.error:
        start = source[:200]
    return f'"{FORMAT}"'.encode() in start


def _with_earlier(read: DistrictFigures, earlier: DistrictFigures) -> DistrictFigures:
    """A newer population keeps the other files' figures, if it has all the same districts."""
    find = Finder(read.districts)
    districts = list(read.districts)
    places = [find(district.label) for district in earlier.districts]
    others: list[Subject] = [subject for subject in earlier.sources if subject != "population"]
    if any(place is None and old.population for place, old in zip(places, earlier.districts, strict=True)):
        names = Text(*(", ".join(SUBJECTS[each](language).lower() for each in others) for language in ("en", "sv")))
        dropped = Text(
            f"The districts are not the same as before, so add these again: {names.en}.",
            f"Delområdena är inte desamma som förut, så lägg till dessa igen: {names.sv}.",
        )
        checks = [*read.checks.get("population", []), *[dropped] * bool(others)]
        return read.read_from("population", read.sources["population"], checks)
    moved: dict[int | None, int | None] = {None: None}
    for before, (place, old) in enumerate(zip(places, earlier.districts, strict=True)):
        moved[before] = len(districts) if place is None else place
        if place is None:
            districts.append(old)
        else:
            new = districts[place]
            totals = {} if spans_scbs_divisions(new.code, (earlier.year, read.year)) else old.totals
            kept = {"name": new.name or old.name, "totals": totals | new.totals, "built": old.built}
            districts[place] = new.model_copy(update=kept | {"shape": old.shape})
    return read.changed(
        districts=districts,
        plan=[project.model_copy(update={"district": moved[project.district]}) for project in earlier.plan],
        sources=earlier.sources | read.sources,
        checks={key: texts for key, texts in earlier.checks.items() if key in others} | read.checks,
    )
