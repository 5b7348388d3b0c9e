"""The baselines that a request may use: those that are served, areas from SCB's register, and the user's own."""

import base64
import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal, NamedTuple

from pydantic import BaseModel, Field

from popproj.baselines.catalogue import bundled_names, load_baseline
from popproj.baselines.file import read_baseline
from popproj.baselines.municipalities.figures import FULLER
from popproj.baselines.municipalities.place import place_baseline
from popproj.baselines.places import BundledName, Place, find_place, parse_area_name, parse_place_name
from popproj.baselines.register_areas import Register
from popproj.errors import InputError
from popproj.model.baseline import Baseline
from popproj.scenarios.cache import Cache
from popproj.text import Text

LARGEST_BASELINE = 16 * 2**20


class OwnFile(NamedTuple):
    baseline: Baseline
    content: bytes
    digest: str

    @property
    def name(self) -> str:
        """As in a link. It has too little of the digest to get the file out of the cache."""
        return f"{self.baseline.name}~{self.digest[:10]}"

    @property
    def record(self) -> dict[str, object]:
        """As the browser stores it."""
        content = base64.b64encode(self.content).decode()
        return {"name": self.name, "digest": self.digest, "title": list(self.baseline.title), "content": content}


class TryAgainError(Exception):
    """The worker is busy, or lacks one of the user's baselines. The browser sends the request again, with the file."""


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
    """A file that the browser holds."""

    kind: Literal["baseline", "districts"] = "baseline"
    digest: str = Field(max_length=64)
    title: tuple[str, str]
    added: str | None = Field(None, max_length=40)


@dataclass
class Library:
    served: Mapping[str, Baseline]
    register: Register
    held: Mapping[str, Held] = field(default_factory=dict)
    files: Mapping[str, bytes] | None = None
    districts: Mapping[str, Held] = field(default_factory=dict)
    """The browser's districts files, which `own_districts` opens."""

    @property
    def default(self) -> str:
        return next(iter(self.served))

    def find(self, name: str) -> str | None:
        """The full name of a baseline that can be had. One of the user's own may be named without its digest."""
        if name in self.served or name in self.held or parse_area_name(name):
            return name
        own = next((own for own in self.held if own.partition("~")[0] == name), None)
        place = parse_place_name(name)
        return own or (str(BundledName(place)) if place else None)

    def place_of(self, name: str) -> Place | None:
        """The place that a name in a link is one of popproj's own projections of. Users' files have none."""
        if area := parse_area_name(name):
            return area.place
        if name in self.served:
            return next((find_place(code) for code, fuller in FULLER.items() if fuller == name), None)
        return None if name in self.held else parse_place_name(name)

    def __getitem__(self, name: str) -> Baseline:
        if name in self.served:
            return self.served[name]
        if name in self.held:
            return self.file(name).baseline
        if place := parse_place_name(name):
            return place_baseline(place)
        baseline = self.register.load(name)
        if baseline is None:
            raise AreaNeededError(name)
        return baseline

    def file(self, name: str) -> OwnFile:
        if found := _opened.peek(self.held[name].digest):
            return found
        if self.files is None:
            raise TryAgainError
        return open_own(self.files[name])

    def title(self, name: str) -> Text:
        """Of one of the user's own baselines. Those that share a title are told apart by when they were added."""
        own = self.held[name]
        namesakes = [other.added for other in self.held.values() if other.title == own.title]
        mark = own.added if own.added and namesakes.count(own.added) == 1 else own.digest[:4]
        return Text(*(f"{title} · {mark}" if len(namesakes) > 1 else title for title in own.title))
