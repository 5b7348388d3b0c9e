"""The districts' boundaries from a GeoJSON file, simplified for a map."""

from collections import defaultdict
from typing import Any

import numpy as np
import orjson

from popproj.baselines.districts.figures import DistrictFigures, Ring, Shape
from popproj.baselines.districts.matching import Finder
from popproj.baselines.districts.series import no_district_in
from popproj.errors import InputError
from popproj.intake.notes import listing, quote
from popproj.model.arrays import Array
from popproj.text import Text

_STEPS = 2500
"""Points are moved to a grid with so many steps across the map. Neighbours then keep their shared border."""
_LEAST_MATCHED = 0.25
"""Another town's file may match a district or two by chance, since many names recur."""
_METRES_IN_A_DEGREE = 111_320


def with_boundaries(figures: DistrictFigures, content: bytes, name: str) -> DistrictFigures:
    """The property that names most districts ties each feature to its district."""
    features = _features(content, name)
    find = Finder(figures.districts)
    keys = dict.fromkeys(key for properties, _ in features for key in properties)
    by_key = [[find(str(properties.get(key) or "")) for properties, _ in features] for key in list(keys)[:50]]
    places = max(by_key, key=lambda found: len(set(found) - {None}), default=[])
    matched = len(set(places) - {None})
    if not matched:
        raise no_district_in(figures, name)
    if matched < _LEAST_MATCHED * min(len(figures.districts), len(features)):
        raise InputError(
            f"{quote(name)[1:-1]}: only {matched} of its {len(features)} shapes match a district by code or name, so "
            "it seems to be of another place or division.",
            f"{quote(name)[1:-1]}: bara {matched} av dess {len(features)} ytor stämmer med ett delområdes kod eller "
            "namn, så den verkar gälla en annan ort eller indelning.",
        )
    polygons: dict[int, list[list[Array]]] = defaultdict(list)
    for place, (_, own) in zip(places, features, strict=True):
        if place is not None:
            polygons[place] += own
    shapes = dict(zip(polygons, _simplified(list(polygons.values())), strict=True))
    districts = [each.model_copy(update={"shape": shapes.get(at, [])}) for at, each in enumerate(figures.districts)]
    lacking = listing(district.label for district in districts if not district.shape)
    check = Text(
        f"These have no boundary, and are not on the map: {lacking}.",
        f"De här saknar gräns och syns inte på kartan: {lacking}.",
    )
    return figures.read_from("boundaries", name, [check] * bool(lacking), districts=districts)


def _features(content: bytes, name: str) -> list[tuple[dict[str, Any], list[list[Array]]]]:
    """Each feature's properties and polygons."""
    features = []
    try:
        for feature in orjson.loads(content.removeprefix(b"\xef\xbb\xbf"))["features"]:
            geometry = feature.get("geometry") or {}
            if geometry.get("type") in ("Polygon", "MultiPolygon"):
                polygons = geometry["coordinates"] if geometry["type"] == "MultiPolygon" else [geometry["coordinates"]]
                rings = [[np.array(ring, float)[:, [0, 1]] for ring in polygon] for polygon in polygons if polygon]
                if not all(np.isfinite(ring).all() for polygon in rings for ring in polygon):
                    raise ValueError
                features += [(dict(feature.get("properties") or {}), rings)] * bool(rings)
    except (ValueError, TypeError, LookupError, AttributeError):
        features = []
    if not features:
        raise InputError(
            f"{quote(name)[1:-1]}: this is not GeoJSON with polygons. Export the districts as GeoJSON in UTF-8.",
            f"{quote(name)[1:-1]}: det här är inte GeoJSON med polygoner. Exportera delområdena som GeoJSON i UTF-8.",
        )
    return features


def _simplified(shapes: list[list[list[Array]]]) -> list[Shape]:
    """In degrees. Metres, as in SWEREF 99, are laid out at the equator, where a map leaves them undistorted."""
    points = np.concatenate([ring for shape in shapes for polygon in shape for ring in polygon])
    in_metres = np.abs(points).max() > 180
    origin, unit = (points.min(axis=0), _METRES_IN_A_DEGREE) if in_metres else (0, 1)
    step = max(float(np.ptp(points, axis=0).max()) / unit / _STEPS, 1e-6)

    def on_grid(ring: Array) -> Ring:
        moved = (np.round((ring - origin) / unit / step) * step).round(6)
        kept = moved[np.any(moved != np.roll(moved, 1, axis=0), axis=1)]
        return [(x, y) for x, y in (*kept.tolist(), *kept[:1].tolist())] if len(kept) > 2 else []

    rings = [[list(map(on_grid, polygon)) for polygon in shape] for shape in shapes]
    return [[list(filter(None, polygon)) for polygon in shape if polygon[0]] for shape in rings]
