"""Joins: which zone holds each place, and which site is near it."""

import copyreg
from collections.abc import Mapping
from typing import Any, SupportsFloat

import numpy as np

from . import _core, _numpy, _shapes, _types
from ._apply import apply, whole_columns
from ._threads import get_threads
from ._types import Degrees, Errors


class Zones:
    """An index of polygons, which says which of them hold a place.

    A zone is known by its position among `shapes`, or among the features of one GeoJSON collection,
    from 0. It holds its border. Zones may overlap or be missing, but a line or a point is an error.
    With straight edges, the answers are those of Shapely's `intersects`, but on a globe: the
    antimeridian is one line, and a pole one place. The keywords are as for `h3.geometry_to_cells`.

    >>> zones = Zones(["POLYGON ((0 0, 1 0, 0 1, 0 0))", "POLYGON ((1 0, 1 1, 0 1, 1 0))"])
    >>> zones.locate([0.75, 0.5, 2], [0.75, 0.5, 2])
    [1, 0, None]
    >>> zones.pairs([0.75, 0.5, 2], [0.75, 0.5, 2])
    ([0, 1, 1], [1, 0, 1])
    """

    def __init__(
        self,
        shapes: _types.Shapes | Mapping[str, Any],
        *,
        edges: _types.Edges | None = None,
        wide_edges: _types.WideEdges | None = None,
        assume_wgs84: bool = False,
    ) -> None:
        (column,) = whole_columns([_shapes.features(shapes)], "shape")
        settings = {"edges": edges, "wide_edges": wide_edges, "assume_wgs84": assume_wgs84}
        self._index = _core.Zones(column, {**settings, "threads": get_threads()})

    def __len__(self) -> int:
        return len(self._index)

    def __repr__(self) -> str:
        return f"<geocell.Zones of length {len(self)}>"

    def locate(self, lat: Degrees, lng: Degrees, *, errors: Errors = "raise") -> Any:
        """Return the position of the first zone that holds each place, or a null (-1 in NumPy)."""
        return apply("locate", lat=lat, lng=lng, index=self._index, errors=errors)

    def pairs(self, lat: Degrees, lng: Degrees, *, errors: Errors = "raise") -> Any:
        """Return two columns with every match: its row, from 0, and its zone's position.

        They are in the order of the rows, and then of the positions. An expression of Polars or
        Spark gets a list of positions in each row.
        """
        return apply("pairs", lat=lat, lng=lng, index=self._index, errors=errors)


class Sites:
    """An index of places, which says which of them are near a place.

    A site is known by its position, from 0. One that is missing is near nothing. Distances are
    great circles, in metres.

    >>> sites = Sites([0, 0], [1, -2])
    >>> position, metres = sites.nearest(0, -1)
    >>> position, round(metres)
    (1, 111195)
    >>> rows, positions, metres = sites.within([50, 0], [0, 0], 250_000)
    >>> rows, positions
    ([1, 1], [0, 1])
    """

    def __init__(self, lat: Degrees, lng: Degrees) -> None:
        self._index = _core.Sites(*whole_columns([lat, lng], "number"))

    def __len__(self) -> int:
        return len(self._index)

    def __repr__(self) -> str:
        return f"<geocell.Sites of length {len(self)}>"

    def nearest(
        self,
        lat: Degrees,
        lng: Degrees,
        metres: SupportsFloat | None = None,
        *,
        errors: Errors = "raise",
    ) -> Any:
        """Return two columns: the position of the site nearest to each place, and its distance.

        Ties go to the first site. Both are null if the nearest is more than `metres` away. An
        expression of Polars or Spark gets a struct of `position` and `metres`.
        """
        limit = None if metres is None else float(metres)
        return apply("nearest", lat=lat, lng=lng, index=self._index, metres=limit, errors=errors)

    def within(
        self, lat: Degrees, lng: Degrees, metres: SupportsFloat, *, errors: Errors = "raise"
    ) -> Any:
        """Return three columns with every site within `metres`: the row, its position and distance.

        They are in the order of the rows, and then of the positions. An expression of Polars or
        Spark gets a list of structs of `position` and `metres` in each row.
        """
        return apply(
            "within", lat=lat, lng=lng, index=self._index, metres=float(metres), errors=errors
        )


# A pickle holds what an index was built from, so it does not depend on the index's layout. Stored
# pickles call the next two functions by name.


def _zones(
    shapes: list[bytes | None], metadata: str | None, settings: dict[str, Any]
) -> _core.Zones:
    column = _core.Column.of_list(shapes, "shape")
    column = column if metadata is None else column.with_geoarrow(metadata)
    return _core.Zones(column, {**settings, "threads": get_threads()})


def _sites(lats: bytes, lngs: bytes) -> _core.Sites:
    return _core.Sites(*whole_columns([np.frombuffer(it, "<f8") for it in (lats, lngs)], "number"))


def _reduce_zones(zones: _core.Zones) -> Any:
    return _zones, (zones.shapes().to_list(), zones.metadata, zones.settings)


def _reduce_sites(sites: _core.Sites) -> Any:
    return _sites, tuple(_numpy.rows(it).astype("<f8").tobytes() for it in sites.places())


copyreg.pickle(_core.Zones, _reduce_zones)
copyreg.pickle(_core.Sites, _reduce_sites)
