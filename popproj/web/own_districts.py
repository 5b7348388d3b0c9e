"""The districts that a link names. The browser holds their file, and a worker keeps it by its digest."""

import base64
import hashlib
import re
from contextlib import nullcontext
from dataclasses import dataclass, field

from popproj.baselines.districts.example import example_for
from popproj.baselines.districts.figures import DistrictFigures, read_districts, write_districts
from popproj.baselines.districts.projecting import Districts, project_districts
from popproj.charts.district_scene import DistrictScene
from popproj.charts.districts_map import outlines_of
from popproj.charts.shapes import Shapes
from popproj.errors import InputError
from popproj.intake.vocabulary.spelling import fold
from popproj.planning.school_areas import read_areas
from popproj.scenarios.cache import MEGABYTE, Cache
from popproj.scenarios.projecting import project
from popproj.text import Language, Text
from popproj.web.district_options import AHEAD, FILE, areas_in
from popproj.web.library import TryAgainError
from popproj.web.view import View, heavy_work

EXAMPLES: dict[str, Language] = {"example-en": "en", "example-sv": "sv"}
"""These names need no file, so their links work for anyone."""
_MISSING = Text(
    "The districts are left out, since this browser does not have their file.",
    "Delområdena är inte med, eftersom den här webbläsaren inte har deras fil.",
)
_CAPACITY = 40 * MEGABYTE
_MANY_PARTS = 600
"""With more districts and groups of new homes, setting them up takes seconds and much memory."""


@dataclass(frozen=True, eq=False)
class DistrictsFile:
    figures: DistrictFigures
    """Without school areas, which are edits and stand in the link."""
    digest: str
    size: int
    """Of its JSON."""
    _outlines: dict[int, Shapes] = field(default_factory=dict)

    @property
    def stem(self) -> str:
        """What all editions for one municipality are called."""
        place = re.sub("[^a-z0-9]+", "-", fold(self.figures.place)).strip("-")[:40]
        return f"districts-{'example' if self.figures.made_up else place}"

    @property
    def name(self) -> str:
        """As in a link. It has too little of the digest to get the file out of the cache."""
        return f"{self.stem}~{self.digest[:10]}"

    @property
    def record(self) -> dict[str, object]:
        """As the browser stores it, among the user's baselines."""
        content = base64.b64encode(write_districts(self.figures)).decode()
        title = [self.figures.place] * 2
        return {"name": self.name, "kind": "districts", "digest": self.digest, "title": title, "content": content}

    def outlines(self, districts: Districts) -> Shapes:
        """Worked out once. Only the row for those without a district differs between two baselines."""
        count = len(districts.keys)
        if count not in self._outlines:
            self._outlines[count] = outlines_of(districts, self.name)
        return self._outlines[count]


# As Python's objects, the figures take about ten times their JSON. The largest file must fit too.
_opened: Cache[DistrictsFile] = Cache(_CAPACITY, lambda file: min(12 * file.size, _CAPACITY))


def file_of(figures: DistrictFigures) -> DistrictsFile:
    """The same figures get the same name, whoever opens their file and whatever school areas it has.

    Defaults are left out of the digest, so that a field which a later release adds breaks no link.
    """
    figures = figures.changed(areas=[])
    text = figures.model_dump_json(exclude_defaults=True).encode()
    digest = hashlib.sha256(text).hexdigest()
    return _opened.get(digest, lambda: DistrictsFile(figures, digest, len(text)))


def named_file(view: View) -> DistrictsFile | None:
    """None if the link names no districts, or some that the browser does not hold."""
    name = view.options.get(FILE.key, "")
    library = view.library
    if name in EXAMPLES and not view.baseline.national:
        key = name, view.baseline.fingerprint, view.baseline.region
        return _opened.get(key, lambda: file_of(example_for(view.baseline, EXAMPLES[name])))
    if name not in library.districts:
        return None
    if found := _opened.peek(library.districts[name].digest):
        return found
    if library.files is None:
        raise TryAgainError
    with heavy_work():
        return file_of(read_districts(library.files.get(name, b"")))


def is_held(view: View) -> bool:
    """Whether the link names districts that live only in this browser."""
    return view.options.get(FILE.key) in view.library.districts


def last_year(view: View) -> int:
    return min(view.years[0] + int(AHEAD(view.options)), view.years[-1])


def scene_of(view: View) -> tuple[DistrictScene, Shapes] | None:
    """None if the link names no districts. Raises `InputError` if they are missing, or do not fit the baseline."""
    if FILE.key not in view.options:
        return None
    if (file := named_file(view)) is None:
        raise InputError(*_MISSING)
    whole = project(view.baseline, view.result.scenario.changed(until=last_year(view)))
    parts = len(file.figures.districts) + len({(each.district, each.kind) for each in file.figures.plan})
    with heavy_work() if parts > _MANY_PARTS else nullcontext():
        districts = project_districts(whole, file.figures)
    areas, _ = read_areas(areas_in(view.options), districts.districts, view.language)
    return DistrictScene(districts, view.language, areas), file.outlines(districts)
