"""The outlines of places, for a map."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
import orjson

from popproj.model.arrays import Array
from popproj.resources import ASSETS
from popproj.text import Text

MAPS = "maps"
"""The folder among the assets that `data/boundaries/make.py` writes."""


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def ring(self) -> Array:
        left, bottom, right, top = self
        return np.array([(left, bottom), (left, top), (right, top), (right, bottom), (left, bottom)])


class Inset(NamedTuple):
    name: Text
    window: Box
    frame: Box
    """Where the window is drawn again, enlarged. The enlarged copies are among the places' own rings."""


@dataclass(frozen=True, eq=False, repr=False)
class Shapes:
    """They lie on a plane with the same scale both ways, and within about ten units of its origin."""

    rings: Mapping[str, Sequence[Array]]
    """By the places' codes, each ring's [point, x and y]. An outline runs clockwise, and a hole the other way."""
    address: str
    """Where the browser finds them as GeoJSON, with the codes as ids, so that they are sent only once."""
    insets: Sequence[Inset] = ()
    geojson: Mapping[str, object] | None = None
    """Of a user's own places. No server has them at `address`, so they come with the page's layout."""

    def of(self, codes: Iterable[str]) -> "Shapes":
        return replace(self, rings={code: self.rings[code] for code in codes})

    @cached_property
    def bounds(self) -> Box:
        """With a little room around the places and the insets."""
        outlines = [ring for rings in self.rings.values() for ring in rings]
        if not outlines:
            return Box(-1, -1, 1, 1)
        points = np.concatenate([*outlines, *(inset.frame.ring for inset in self.insets)])
        room = 0.005 * np.ptp(points, axis=0).max()
        return Box(*(points.min(axis=0) - room).tolist(), *(points.max(axis=0) + room).tolist())


def joined(rings: Iterable[Array]) -> Array:
    """[point, x and y]: several rings as one line, which NaN breaks between them."""
    return np.concatenate([part for ring in rings for part in (ring, np.full((1, 2), np.nan))])


@cache
def bundled_shapes(name: str) -> Shapes:
    content = orjson.loads((ASSETS / MAPS / f"{name}.json").read_bytes())
    rings = {
        feature["id"]: [np.array(ring) for polygon in feature["geometry"]["coordinates"] for ring in polygon]
        for feature in content["features"]
    }
    insets = [
        Inset(Text(**inset["name"]), Box(*inset["window"]), Box(*inset["frame"])) for inset in content.get("insets", ())
    ]
    return Shapes(rings, f"assets/{MAPS}/{name}.json", insets)
