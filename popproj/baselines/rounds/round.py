"""A round: a folder with one publication's tables and a `round.toml` that says how to build and check it."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from popproj.baselines.catalogue import ROUNDS, round_names
from popproj.baselines.observed import national_history
from popproj.errors import InputError
from popproj.model.arrays import Array
from popproj.model.assumptions import Assumptions, Component
from popproj.model.baseline import Baseline, Group, Source, Variant
from popproj.text import Text

SPECIFICATION = "round.toml"


@dataclass(frozen=True)
class Round:
    folder: Path
    spec: Mapping[str, Any]

    @classmethod
    def open(cls, name_or_folder: str | Path) -> "Round":
        """A bundled round by its name, or any round by its folder."""
        for folder in (ROUNDS / name_or_folder, Path(name_or_folder)):
            if (folder / SPECIFICATION).is_file():
                try:
                    return cls(folder.resolve(), tomllib.loads((folder / SPECIFICATION).read_text(encoding="utf-8")))
                except tomllib.TOMLDecodeError as error:
                    raise InputError(f"{folder / SPECIFICATION}: {error}") from None
        raise InputError(
            f"There is no round {str(name_or_folder)!r}. "
            f"Give a folder with a {SPECIFICATION}, or one of: {', '.join(round_names())}."
        )

    def table(self, name: str) -> pd.DataFrame:
        """One of the folder's CSV files. Lines that start with `#` give its credit."""
        path = self.folder / f"{name}.csv"
        try:
            table = pd.read_csv(path, comment="#")
        except FileNotFoundError:
            raise InputError(f"{self.folder.name}: the round has no {path.name}.") from None
        except ValueError as error:
            raise InputError(f"{path} is not a comma-separated table in UTF-8: {str(error).strip()}") from None
        table.attrs["file"] = path.name
        return table

    def rows(self, results: pd.DataFrame, query: str) -> pd.DataFrame:
        """The rows of `results.csv` that a query in the specification chooses."""
        try:
            rows = results.query(query)
        except (SyntaxError, NameError, KeyError, TypeError, ValueError) as error:
            raise InputError(f"{self.folder.name}: {query!r} cannot choose rows of results.csv: {error}") from None
        if rows.empty:
            raise InputError(f"{self.folder.name}: no row of results.csv matches {query!r}.")
        return rows

    def baseline(
        self, population: Array, main: Assumptions, variants: Mapping[str, Component], **more: Any
    ) -> Baseline:
        """The arrays that a recipe built, with the names, texts and sources of the specification.

        Each variant is given as the one component in which it differs from the main projection.
        """
        spec = self.spec
        alternatives = {}
        for name, component in variants.items():
            stated = spec["variants"][name]
            changed: dict[str, Any] = {type(component).__name__.lower(): component}
            label = Text(**stated["label"])
            description = Text(**stated["description"])
            alternatives[name] = Variant(label, description, stated["official"], **changed)
        return Baseline(
            name=self.folder.name,
            title=Text(**spec["title"]),
            description=Text(**spec["description"]),
            credit=Text(**spec["credit"]),
            region=Text("Sweden", "Sverige"),
            national=True,
            official=True,
            base_year=spec["base_year"],
            groups=tuple(Group(name, Text(**label)) for name, label in spec["groups"].items()),
            population=population,
            main=main,
            alternatives=alternatives,
            history=national_history(),
            sources=tuple(Source(Text(**s["input"]), s["status"], Text(**s["source"])) for s in spec["sources"]),
            notes=tuple(Text(**note) for note in spec.get("notes", ())),
            **{key: spec[key] for key in ("convention", "boys_share", "groups_estimated") if key in spec},
            **more,
        )
