"""Explore Sweden's future population with Statistics Sweden's cohort-component model.

Each public name is imported when it is first used (PEP 562), so that `popproj --help` does not wait for pandas.
"""

from importlib import import_module
from typing import TYPE_CHECKING

_MODULE_OF = {
    "Baseline": "popproj.model.baseline",
    "InputError": "popproj.errors",
    "Result": "popproj.scenarios.result",
    "Scenario": "popproj.scenarios.scenario",
    "Simulation": "popproj.scenarios.uncertainty",
    "load_baseline": "popproj.baselines.catalogue",
    "project": "popproj.scenarios.projecting",
    "save_baseline": "popproj.baselines.file",
    "simulate": "popproj.scenarios.uncertainty",
}

if TYPE_CHECKING:
    # Type checkers and editors read the same names from here.
    from popproj.baselines.catalogue import load_baseline as load_baseline
    from popproj.baselines.file import save_baseline as save_baseline
    from popproj.errors import InputError as InputError
    from popproj.model.baseline import Baseline as Baseline
    from popproj.scenarios.projecting import project as project
    from popproj.scenarios.result import Result as Result
    from popproj.scenarios.scenario import Scenario as Scenario
    from popproj.scenarios.uncertainty import Simulation as Simulation
    from popproj.scenarios.uncertainty import simulate as simulate
else:
    __all__ = list(_MODULE_OF)

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module 'popproj' has no attribute {name!r}")
        return getattr(import_module(_MODULE_OF[name]), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *_MODULE_OF})
