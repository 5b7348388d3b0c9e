"""Explore Sweden's future population with Statistics Sweden's cohort-component model.

Each public name is imported when it is first used (PEP 562), so that `popproj --help` does not wait for pandas.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"

_MODULE_OF = {
    "Baseline": "popproj.model.baseline",
    "InputError": "popproj.errors",
    "People": "popproj.model.indicators",
    "Result": "popproj.library.results",
    "Scenario": "popproj.scenarios.scenario",
    "Simulation": "popproj.scenarios.uncertainty",
    "build_area": "popproj.library.own_data",
    "build_areas": "popproj.library.own_data",
    "decompose": "popproj.library.analysis",
    "districts": "popproj.library.districts",
    "forecast": "popproj.library.own_data",
    "load_baseline": "popproj.baselines.catalogue",
    "places": "popproj.library.all_places",
    "project": "popproj.library.results",
    "read_table": "popproj.library.own_data",
    "save_baseline": "popproj.baselines.file",
    "seek": "popproj.library.analysis",
    "simulate": "popproj.library.results",
}

if TYPE_CHECKING:
    # Type checkers and editors read the same names from here.
    from popproj.baselines.catalogue import load_baseline as load_baseline
    from popproj.baselines.file import save_baseline as save_baseline
    from popproj.errors import InputError as InputError
    from popproj.library.all_places import places as places
    from popproj.library.analysis import decompose as decompose
    from popproj.library.analysis import seek as seek
    from popproj.library.districts import districts as districts
    from popproj.library.own_data import build_area as build_area
    from popproj.library.own_data import build_areas as build_areas
    from popproj.library.own_data import forecast as forecast
    from popproj.library.own_data import read_table as read_table
    from popproj.library.results import Result as Result
    from popproj.library.results import project as project
    from popproj.library.results import simulate as simulate
    from popproj.model.baseline import Baseline as Baseline
    from popproj.model.indicators import People as People
    from popproj.scenarios.scenario import Scenario as Scenario
    from popproj.scenarios.uncertainty import Simulation as Simulation
else:
    __all__ = list(_MODULE_OF)

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module 'popproj' has no attribute {name!r}")
        return getattr(import_module(_MODULE_OF[name]), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *_MODULE_OF})
