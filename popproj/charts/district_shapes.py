"""The districts' boundaries on a map's plane, with the small districts of the town drawn again in an inset."""

from collections.abc import Mapping, Sequence

import numpy as np

from popproj.baselines.districts.figures import Shape
from popproj.charts.shapes import Box, Inset, Shapes
from popproj.model.arrays import Array
from popproj.text import Text

Polygon = list[Array]
"""Its outline, and then its holes."""
_SIZE = 4.0
"""The longer side of the municipality, in the plane's units."""
_SMALL, _LEAST_SMALL, _WIDEST_WINDOW = _SIZE / 12, 5, _SIZE / 2.5
"""An inset is made where so many districts are this small, and lie this close together."""
_ENLARGED = Text("The town, enlarged", "Tätorten, förstorad")


def shapes_of(boundaries: Mapping[str, Shape], address: str) -> Shapes:
    """`boundaries` are in degrees, by the districts' keys. Those that have none are left out."""
    places = _on_plane(boundaries)
    insets = []
    if window := _window_of(places):
        points = np.concatenate([polygon[0] for polygons in places.values() for polygon in polygons])
        left = float(points[:, 0].max()) + _SIZE / 25
        half = 0.45 * _SIZE
        insets.append(Inset(_ENLARGED, window, Box(left, -half, left + 2 * half, half)))
        places = {key: polygons + _enlarged(polygons, insets[0]) for key, polygons in places.items()}
    features = [
        {"type": "Feature", "id": key, "geometry": {"type": "MultiPolygon", "coordinates": _coordinates(polygons)}}
        for key, polygons in places.items()
    ]
    rings = {key: [ring for polygon in polygons for ring in polygon] for key, polygons in places.items()}
    return Shapes(rings, address, insets, {"type": "FeatureCollection", "features": features})


def _coordinates(polygons: Sequence[Polygon]) -> list[list[object]]:
    return [[ring.tolist() for ring in polygon] for polygon in polygons]


def _on_plane(boundaries: Mapping[str, Shape]) -> dict[str, list[Polygon]]:
    corners = [point for shape in boundaries.values() for polygon in shape for ring in polygon for point in ring]
    if not corners:
        return {}
    low = np.min(corners, axis=0)
    high = np.max(corners, axis=0)
    middle = (low + high) / 2
    # A degree of longitude is shorter than one of latitude, by the cosine of the latitude.
    stretch = np.array([np.cos(np.radians(np.clip(middle[1], -85, 85))), 1])
    scale = stretch * _SIZE / max(float(((high - low) * stretch).max()), 1e-9)
    places = {
        key: _wound([[(np.reshape(ring, (-1, 2)) - middle) * scale for ring in polygon] for polygon in shape])
        for key, shape in boundaries.items()
    }
    return {key: polygons for key, polygons in places.items() if polygons}


def _area(ring: Array) -> float:
    """Positive if the ring runs anticlockwise."""
    x, y = ring.T
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def _wound(polygons: Sequence[Polygon]) -> list[Polygon]:
    """Closed rings, with the outlines clockwise. Plotly takes any other outline to enclose the rest of the globe."""
    wound = []
    for polygon in polygons:
        rings = [ring.round(4) for ring in polygon]
        kept = [(ring, area) for ring in rings if abs(area := _area(ring)) > 1e-7]
        if kept and kept[0][0] is rings[0]:
            turned = [ring[::-1] if (area > 0) == (place == 0) else ring for place, (ring, area) in enumerate(kept)]
            wound.append([ring if (ring[0] == ring[-1]).all() else np.vstack([ring, ring[:1]]) for ring in turned])
    return wound


def _window_of(places: Mapping[str, list[Polygon]]) -> Box | None:
    """A square around the small districts that lie together. Villages further out do not widen it."""
    points = [np.concatenate([polygon[0] for polygon in polygons]) for polygons in places.values()]
    small = np.array([(each.min(axis=0), each.max(axis=0)) for each in points if np.ptp(each, axis=0).max() < _SMALL])
    if len(small) < _LEAST_SMALL:
        return None
    middles = small.mean(axis=1)
    distances = np.hypot(*(middles - np.median(middles, axis=0)).T)
    town = small[distances <= 1.6 * np.median(distances)]
    low = town[:, 0].min(axis=0)
    high = town[:, 1].max(axis=0)
    middle = (low + high) / 2
    side = float((high - low).max())
    return Box(*(middle - side / 2).tolist(), *(middle + side / 2).tolist()) if side < _WIDEST_WINDOW else None


def _enlarged(polygons: Sequence[Polygon], inset: Inset) -> list[Polygon]:
    window = inset.window
    frame = inset.frame
    scale = (frame.right - frame.left) / (window.right - window.left)
    return _wound([[(_within(ring, window) - window[:2]) * scale + frame[:2] for ring in each] for each in polygons])


def _within(ring: Array, box: Box) -> Array:
    """The ring cut off at each side of the box in turn, by the method of Sutherland and Hodgman."""
    for axis, side, sign in ((0, box.left, 1), (1, box.bottom, 1), (0, box.right, -1), (1, box.top, -1)):
        depth = sign * (ring[:, axis] - side)
        is_inside = depth >= 0
        following = np.roll(ring, -1, axis=0)
        next_depth = np.roll(depth, -1)
        crosses = is_inside != (next_depth >= 0)
        share = depth / np.where(crosses, depth - next_depth, 1)
        crossings = ring + share[:, None] * (following - ring)
        ring = np.stack([ring, crossings], axis=1)[np.column_stack([is_inside, crosses])]
    return ring
