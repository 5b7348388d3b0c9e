"""The baselines that a request may use: those the server offers, and those that the user's browser holds."""

import base64
import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from popproj.baselines.catalogue import bundled_names, load_baseline
from popproj.baselines.file import read_baseline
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


class FileNeededError(Exception):
    """The browser holds a baseline that this worker has not cached, and must send it."""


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
        served[name] = load_baseline(path)
    if len(served) == len(bundled_names()):
        raise InputError(f"{folder} has no baseline file. Their names end in .json or .json.gz.")
    return served


@dataclass
class Library:
    served: Mapping[str, Baseline]
    digests: dict[str, str] = field(default_factory=dict)
    """Of the files in the browser, by name."""
    titles: dict[str, Text] = field(default_factory=dict)
    added: OwnFile | None = None
    """For the browser to keep."""
    removed: str | None = None
    _at_hand: dict[str, OwnFile] = field(default_factory=dict)

    @property
    def default(self) -> str:
        return next(iter(self.served))

    @property
    def choices(self) -> dict[str, Text]:
        return {name: baseline.title for name, baseline in self.served.items()} | self.titles

    def find(self, name: str) -> str | None:
        """The full name of a baseline that is at hand. One of the user's own may be named without its digest."""
        if name in self.served or name in self.digests:
            return name
        return next((own for own in self.digests if own.partition("~")[0] == name), None)

    def __getitem__(self, name: str) -> Baseline:
        return self.served[name] if name in self.served else self.file(name).baseline

    def file(self, name: str) -> OwnFile:
        if name not in self.digests:
            raise InputError("This browser does not hold that file.", "Filen finns inte i den här webbläsaren.")
        found = self._at_hand.get(self.digests[name]) or _opened.peek(self.digests[name])
        if found is None:
            raise FileNeededError(name)
        self._at_hand[found.digest] = found
        return found

    def receive(self, content: bytes) -> OwnFile:
        digest = hashlib.sha256(content).hexdigest()
        file = _opened.get(digest, lambda: OwnFile(read_baseline(content, LARGEST_BASELINE), content, digest))
        self._at_hand[digest] = file
        return file

    def add(self, content: bytes) -> str:
        """Open a baseline file and have the browser keep it. Gives its name."""
        self.added = file = self.receive(content)
        self.digests[file.name], self.titles[file.name] = file.digest, file.baseline.title
        return file.name

    def remove(self, name: str) -> None:
        self.digests.pop(name, None)
        self.titles.pop(name, None)
        self.removed = name

    def changes(self) -> dict[str, object]:
        """What the browser is to keep and to forget."""
        file = self.added
        kept = file and {
            "name": file.name,
            "digest": file.digest,
            "title": list(file.baseline.title),
            "content": base64.b64encode(file.content).decode(),
        }
        return {"keep": kept, "forget": self.removed}
