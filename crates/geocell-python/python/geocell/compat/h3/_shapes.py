"""The official package's shapes, which have the latitude first, to and from GeoJSON."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

Loop: TypeAlias = Sequence[Sequence[float]]


class H3Shape(ABC):
    """A `LatLngPoly` or a `LatLngMultiPoly`."""

    @property
    @abstractmethod
    def __geo_interface__(self) -> dict[str, Any]:
        """It as GeoJSON: with the longitude first, and with closed rings."""


class LatLngPoly(H3Shape):
    """A polygon: an outer loop and any holes, each of (lat, lng) pairs, closed or not.

    >>> LatLngPoly([(0, 0), (0, 9), (9, 9), (9, 0)], [(1, 1), (1, 2), (2, 2), (1, 1)])
    <LatLngPoly: [4/(3,)]>
    """

    def __init__(self, outer: Loop, *holes: Loop) -> None:
        self.outer = tuple(_opened(outer))
        self.holes = tuple(map(_opened, holes))

    @property
    def loopcode(self) -> str:
        """The number of points in each loop, as `[outer/(holes)]`."""
        holes = f"/{tuple(map(len, self.holes))}" if self.holes else ""
        return f"[{len(self.outer)}{holes}]"

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        rings = tuple(map(_ring, (self.outer, *self.holes)))
        return {"type": "Polygon", "coordinates": rings}

    def __repr__(self) -> str:
        return f"<LatLngPoly: {self.loopcode}>"

    def __len__(self) -> int:
        raise NotImplementedError("No clear definition of length for LatLngPoly.")


class LatLngMultiPoly(H3Shape):
    """Any number of polygons, as a sequence of them."""

    def __init__(self, *polys: LatLngPoly) -> None:
        for poly in polys:
            if not isinstance(poly, LatLngPoly):
                raise ValueError(f"each part is a LatLngPoly, not {poly!r:.64}")
        self.polys = polys

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        polygons = tuple(poly.__geo_interface__["coordinates"] for poly in self.polys)
        return {"type": "MultiPolygon", "coordinates": polygons}

    def __repr__(self) -> str:
        return f"<LatLngMultiPoly: {', '.join(poly.loopcode for poly in self.polys)}>"

    def __len__(self) -> int:
        return len(self.polys)

    def __iter__(self) -> Iterator[LatLngPoly]:
        return iter(self.polys)

    def __getitem__(self, index: int) -> LatLngPoly:
        return self.polys[index]


def geo_to_h3shape(geo: Any) -> LatLngPoly | LatLngMultiPoly:
    """Return the shape of a GeoJSON polygon or multipolygon, or of a `__geo_interface__`."""
    if isinstance(geo, LatLngPoly | LatLngMultiPoly):
        return geo
    geojson = getattr(geo, "__geo_interface__", geo)
    if not isinstance(geojson, Mapping):
        raise ValueError(f"geo must be a dict or implement __geo_interface__, not {type(geo)}")
    match geojson["type"]:
        case "Polygon":
            return _polygon(geojson["coordinates"])
        case "MultiPolygon":
            return LatLngMultiPoly(*map(_polygon, geojson["coordinates"]))
        case other:
            raise ValueError(f"Unrecognized type: {other}")


def h3shape_to_geo(h3shape: H3Shape) -> dict[str, Any]:
    """Return a shape as GeoJSON."""
    return h3shape.__geo_interface__


def _polygon(rings: Iterable[Loop]) -> LatLngPoly:
    loops = [tuple((lat, lng) for lng, lat, *_ in ring) for ring in rings]
    return LatLngPoly(*loops or [()])


def _opened(loop: Loop) -> Loop:
    if any(len(point) != 2 for point in loop):
        raise ValueError("LatLngPoly only accepts 2D points: lat/lng.")
    opened = loop[:-1] if len(loop) > 1 and tuple(loop[0]) == tuple(loop[-1]) else loop
    if len(opened) in (1, 2):
        raise ValueError("a loop that is not empty needs at least 3 points")
    return opened


def _ring(loop: Loop) -> tuple[tuple[float, float], ...]:
    points = tuple((lng, lat) for lat, lng in loop)
    return points + points[:1]
