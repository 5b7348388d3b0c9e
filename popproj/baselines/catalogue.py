"""Finding baselines: the bundled ones by name, and any other by its path."""

from functools import cache
from pathlib import Path

from popproj.baselines.file import LARGEST_FILE, read_baseline
from popproj.errors import InputError
from popproj.model.baseline import Baseline
from popproj.resources import DATA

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
    """Every name that `load_baseline` takes: the national rounds, and then the areas."""
    return [*round_names(), *area_names()]


def _names_in(folder: Path) -> list[str]:
    return sorted(path.parent.name for path in folder.glob(f"*/{BASELINE_FILE}"))


@cache
def _bundled(name: str) -> Baseline:
    folder = ROUNDS if name in round_names() else AREAS
    return read_baseline((folder / name / BASELINE_FILE).read_bytes())


def load_baseline(name_or_path: str | Path) -> Baseline:
    """A bundled baseline by its name, or a baseline file by its path."""
    if name_or_path in bundled_names():
        return _bundled(name_or_path)
    path = Path(name_or_path)
    path = path / BASELINE_FILE if path.is_dir() else path
    if not path.is_file():
        names = ", ".join(bundled_names())
        raise InputError(
            f"There is no baseline {str(name_or_path)!r}. Give the path of a baseline file, or one of: {names}.",
            f"Det finns ingen framskrivning {str(name_or_path)!r}. Ange en fil, eller någon av: {names}.",
        )
    with path.open("rb") as file:
        content = file.read(LARGEST_FILE + 1)
    try:
        return read_baseline(content)
    except InputError as error:
        raise InputError(*(f"{path}: {text}" for text in error.text)) from None
