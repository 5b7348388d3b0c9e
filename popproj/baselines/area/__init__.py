"""A baseline for a municipality, a county or any other area, from tables of its population."""

from popproj.baselines.area.assembling import Area, build_area, build_areas
from popproj.baselines.area.chosen_years import Years
from popproj.baselines.area.files import AreaFile, read_file, regions_in, tidy_file
from popproj.baselines.area.kinds import KINDS, LABELS, SCB_TABLES, Kind
from popproj.baselines.area.texts import from_register
from popproj.baselines.area.understood import Understood

__all__ = [
    "KINDS",
    "LABELS",
    "SCB_TABLES",
    "Area",
    "AreaFile",
    "Kind",
    "Understood",
    "Years",
    "build_area",
    "build_areas",
    "from_register",
    "read_file",
    "regions_in",
    "tidy_file",
]
