"""What a link says of a municipality's districts: their file, the school areas, and what the page shows."""

from collections.abc import Iterable, Mapping
from urllib.parse import unquote

from popproj.baselines.districts.figures import MOST_DISTRICTS, SchoolArea
from popproj.charts.district_scene import DISTRICT, YEARS_AHEAD
from popproj.text import Text
from popproj.web.library import Library
from popproj.web.options import Choice, Option, Switch, Words

PAGE_KEY = "districts"
FILE = Option("districts", Text("Districts", "Delområden"))
AREAS = Words("school-areas", Text("School areas", "Skolområden"), 100_000)
CHOSEN = Words("district", DISTRICT, 120)
SHOWS_FILES = Switch("district-files", Text("Files and checks", "Filer och kontroller"))
FETCH = Switch("fetch-districts", Text("Fetch SCB's RegSO", "Hämta SCB:s RegSO"))
AHEAD = Choice(
    "districts-ahead",
    Text("Look ahead", "Se framåt"),
    {str(years): Text(f"{years} years", f"{years} år") for years in (YEARS_AHEAD, 5, 15, 25)},
)
OF_ONE_PLACE = tuple(option.key for option in (FILE, AREAS, CHOSEN, SHOWS_FILES, FETCH))
_LONGEST_CELLS = {"name": 100, "districts": 20_000, "ages": 100, "places": 100}
_ESCAPES = str.maketrans({"%": "%25", ",": "%2C", ";": "%3B"})
_LEFT_BEHIND = Text(
    "The districts and their school areas stayed behind with their municipality. The Back button returns to them.",
    "Delområdena och deras skolområden följde inte med från sin kommun. Bakåtknappen tar dig till dem.",
)


def area_of(cells: Mapping[str, str]) -> SchoolArea:
    return SchoolArea(**{column: cells.get(column, "")[:longest] for column, longest in _LONGEST_CELLS.items()})


def areas_text(areas: Iterable[SchoolArea]) -> str:
    """As the services stand in a link: semicolons between rows, and commas between cells."""
    rows = (",".join(cell.translate(_ESCAPES) for cell in area.model_dump().values()).rstrip(",") for area in areas)
    return ";".join(filter(None, rows))


def areas_in(settings: Mapping[str, str]) -> list[SchoolArea]:
    rows = [row for row in settings.get(AREAS.key, "").split(";") if row][:MOST_DISTRICTS]
    return [area_of(dict(zip(_LONGEST_CELLS, map(unquote, row.split(",")), strict=False))) for row in rows]


def leave_behind(library: Library, before: Mapping[str, str], after: dict[str, str]) -> list[Text]:
    """Takes the districts out of a link that an edit has led to another place, and gives a notice of that."""
    names = [parameters.get("baseline", library.default) for parameters in (before, after)]
    if names[0] == names[1] or after.get(FILE.key, before.get(FILE.key)) != before.get(FILE.key):
        return []
    left, reached = (library.place_of(name) or name.partition("~")[0] for name in names)
    if left == reached:
        return []
    for key in OF_ONE_PLACE:
        after.pop(key, None)
    return [_LEFT_BEHIND] * (FILE.key in before)
