"""Finding baselines: the bundled ones by name, and any other by its path."""

from functools import cache
from pathlib import Path

from popproj.baselines.file import LARGEST_FILE, read_baseline
from popproj.baselines.places import named_place
from popproj.errors import InputError
from popproj.model.baseline import Baseline
from popproj.resources import DATA
from popproj.text import Text

ROUNDS = DATA / "rounds"
AREAS = DATA / "areas"
BASELINE_FILE = "baseline.json.gz"


def round_names() -> list[str]:
    """SCB's national projections, the newest first."""
    return _names_in(ROUNDS)[::-1]


def area_names() -> list[str]:
    """The bundled areas, which are popproj's own projections."""
    return _names_in(AREAS)


def bundled_names() -> list[str]:
    """The national rounds, and then the areas that have a file of their own."""
    return [*round_names(), *area_names()]


def _names_in(folder: Path) -> list[str]:
    return sorted(path.parent.name for path in folder.glob(f"*/{BASELINE_FILE}"))


@cache
def _bundled(name: str) -> Baseline:
    folder = ROUNDS if name in round_names() else AREAS
    return read_baseline((folder / name / BASELINE_FILE).read_bytes())


def _place(name: str | Path) -> Baseline:
    from popproj.baselines.municipalities.place import place_baseline  # The places rest on a round from this module.

    hint = Text("", "")
    if isinstance(name, str) and not set(name) & set("./\\"):
        try:
            place = named_place(name)
        except InputError as error:
            if "could be" in error.text.en:
                raise
            hint = Text(*(f" {text.partition('. ')[2]}" * text.endswith("?") for text in error.text))
        else:
            return place_baseline(place)
    names = ", ".join(bundled_names())
    raise InputError(
        f"There is no baseline {str(name)!r}.{hint.en} Give a municipality or county, the path of a baseline file, "
        f"or one of: {names}.",
        f"Det finns ingen framskrivning {str(name)!r}.{hint.sv} Ange en kommun, ett län, en fil eller "
        f"någon av: {names}.",
    )


def load_baseline(name_or_path: str | Path) -> Baseline:
    """A bundled baseline by its name, a baseline file by its path, or a municipality or county by its name or code."""
    if name_or_path in bundled_names():
        return _bundled(name_or_path)
    path = Path(name_or_path)
    path = path / BASELINE_FILE if path.is_dir() else path
    if not path.is_file():
        return _place(name_or_path)
    with path.open("rb") as file:
        content = file.read(LARGEST_FILE + 1)
    try:
        return read_baseline(content)
    except InputError as error:
        raise InputError(*(f"{path}: {text}" for text in error.text)) from None
