"""The baselines that a request may use: those that are served, areas from SCB's register, and the user's own."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from pydantic import Base64Bytes, BaseModel, Field

from popproj.baselines.catalogue import bundled_names, load_baseline
from popproj.baselines.file import read_baseline
from popproj.baselines.places import parse_area_name
from popproj.baselines.register import Register
from popproj.errors import InputError
from popproj.model.baseline import Baseline
from popproj.scenarios.cache import Cache

LARGEST_BASELINE = 16 * 2**20


class OwnFile(NamedTuple):
    baseline: Baseline
    content: bytes
    digest: str

    @property
    def name(self) -> str:
        """As in a link. It has too little of the digest to get the file out of the cache."""
        return f"{self.baseline.name}~{self.digest[:10]}"


class FileNeededError(Exception):
    """The browser holds a baseline that this worker has not cached, and must send it."""


class AreaNeededError(Exception):
    """An area has not been read from SCB's register on this machine."""


def _weight(file: OwnFile) -> int:
    return len(file.content) + 6 * len(file.baseline.variants) * file.baseline.main.migration.immigration.nbytes


_opened: Cache[OwnFile] = Cache(32 * 2**20, _weight)


def served_baselines(folder: Path | None) -> dict[str, Baseline]:
    """The bundled rounds, newest first, then a folder's baseline files and rounds, each under its file's name."""
    served = {name: load_baseline(name) for name in bundled_names()}
    if folder is None:
        return served
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder.")
    for path in sorted((*folder.glob("*.json"), *folder.glob("*.json.gz"), *folder.glob("*/baseline.json.gz"))):
        name = path.parent.name if path.parent != folder else path.name.removesuffix(".gz").removesuffix(".json")
        if name in served or "~" in name or len(name) > 100:
            raise InputError(f"{path}: the name {name!r} is taken, has a ~ or is too long. Rename the file.")
        served[name] = replace(load_baseline(path), name=name)
    if len(served) == len(bundled_names()):
        raise InputError(f"{folder} has no baseline file. Their names end in .json or .json.gz.")
    return served


def open_own(content: bytes) -> OwnFile:
    digest = hashlib.sha256(content).hexdigest()
    return _opened.get(digest, lambda: OwnFile(read_baseline(content, LARGEST_BASELINE), content, digest))


class Held(BaseModel):
    """A baseline file that the browser holds. It sends the content only when a request may need it."""

    digest: str = Field(max_length=64)
    title: tuple[str, str]
    content: Base64Bytes | None = None


@dataclass
class Library:
    served: Mapping[str, Baseline]
    register: Register
    held: Mapping[str, Held] = field(default_factory=dict)

    @property
    def default(self) -> str:
        return next(iter(self.served))

    def find(self, name: str) -> str | None:
        """The full name of a baseline that can be had. One of the user's own may be named without its digest."""
        if name in self.served or name in self.held or parse_area_name(name):
            return name
        return next((own for own in self.held if own.partition("~")[0] == name), None)

    def __getitem__(self, name: str) -> Baseline:
        if name in self.served:
            return self.served[name]
        if name in self.held:
            return self.file(name).baseline
        baseline = self.register.load(name)
        if baseline is None:
            raise AreaNeededError(name)
        return baseline

    def file(self, name: str) -> OwnFile:
        held = self.held[name]
        found = _opened.peek(held.digest) or (None if held.content is None else open_own(held.content))
        if found is None:
            raise FileNeededError(name)
        return found
