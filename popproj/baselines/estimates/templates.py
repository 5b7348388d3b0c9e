"""The assumption models whose figures can be filled in in a file."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from popproj.baselines.estimates.marital import marital_settings, marital_template
from popproj.baselines.estimates.origins import origin_settings, origins_template
from popproj.model.baseline import Baseline
from popproj.text import Language


class Template(NamedTuple):
    write: Callable[[Baseline, Language], bytes]
    """The empty file, as CSV."""
    read: Callable[[Path | bytes, Baseline, str], Mapping[str, object]]
    """The settings that a filled-in file gives. The last argument is its name."""


TEMPLATES = {
    "origins": Template(origins_template, origin_settings),
    "marital": Template(marital_template, marital_settings),
}
"""By the model's key."""
