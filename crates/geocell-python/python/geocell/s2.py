"""S2, under the names that `geocell.h3` has for the same things.

Any argument that is a number, a cell or a shape may also be a column of them: see `geocell`.
"""

from typing import Any, Literal

from ._apply import apply, optional
from ._core import s2_latlng_to_cell as latlng_to_cell
from ._types import Cells, Edges, Errors, Shapes, Unit, Whole, WideEdges

__all__ = [
    "cell_area",
    "cell_to_boundary",
    "cell_to_children",
    "cell_to_latlng",
    "cell_to_neighbors",
    "cell_to_parent",
    "cell_to_range",
    "cell_to_token",
    "cell_to_wkb",
    "cell_to_wkt",
    "compact_cells",
    "geometry_to_cells",
    "get_level",
    "is_valid_cell",
    "latlng_to_cell",
    "token_to_cell",
    "uncompact_cells",
]


def cell_to_latlng(cell: Cells, *, errors: Errors = "raise") -> Any:
    """Return the latitude and longitude of each centre.

    NumPy and pandas get a tuple of two columns, and the others a struct of `lat` and `lng`.

    >>> cell_to_latlng(["3", "5"])
    [(0.0, 90.0), (90.0, 0.0)]
    """
    return apply("s2_cell_to_latlng", cell, errors=errors)


def cell_to_token(cell: Cells, *, errors: Errors = "raise") -> Any:
    """Return the token of each cell.

    >>> cell_to_token(0x89C2500000000000)
    '89c25'
    """
    return apply("s2_cell_to_token", cell, errors=errors)


def token_to_cell(token: Cells, *, errors: Errors = "raise") -> Any:
    """Return the ID of each cell. The token `X` stands for no cell.

    >>> token_to_cell(["1", "X"])
    [1152921504606846976, None]
    """
    return apply("s2_token_to_cell", token, errors=errors)


def is_valid_cell(cell: Cells) -> Any:
    """Return whether each value is a cell.

    >>> is_valid_cell([1, 2])
    [True, False]
    """
    return apply("s2_is_valid_cell", cell)


def get_level(cell: Cells, *, errors: Errors = "raise") -> Any:
    """Return the level of each cell. In NumPy, a null is -1.

    >>> get_level("89c25")
    8
    """
    return apply("s2_get_level", cell, errors=errors)


def cell_area(cell: Cells, unit: Unit = "km^2", *, errors: Errors = "raise") -> Any:
    """Return the area of each cell, on a sphere.

    >>> round(cell_area("1", "rads^2"), 4)
    2.0944
    """
    return apply("s2_cell_area", cell, unit=unit, errors=errors)


def cell_to_range(cell: Cells, *, errors: Errors = "raise") -> Any:
    """Return the first and the last leaf of each cell. Just its descendants sort between them.

    NumPy and pandas get a tuple of two columns, and the others a struct of `min` and `max`.

    >>> cell_to_range("2ef")
    ('2ee0000000000001', '2effffffffffffff')
    """
    return apply("s2_cell_to_range", cell, errors=errors)


def cell_to_parent(cell: Cells, level: Whole | None = None, *, errors: Errors = "raise") -> Any:
    """Return the ancestor of each cell: at `level`, or else one level up.

    >>> cell_to_parent("89c2594", 8)
    '89c25'
    """
    return apply("s2_cell_to_parent", cell, *optional(level), errors=errors)


def cell_to_children(cell: Cells, level: Whole | None = None, *, errors: Errors = "raise") -> Any:
    """Return a list of each cell's descendants: at `level`, or else one level down.

    >>> cell_to_children("3")
    ['24', '2c', '34', '3c']
    """
    return apply("s2_cell_to_children", cell, *optional(level), errors=errors)


def compact_cells(cells: Cells, *, errors: Errors = "raise") -> Any:
    """Return the fewest cells for a set, which may have repeats and mixed levels.

    A column of lists has a set in each row. Any other column is one set, without its nulls.

    >>> compact_cells(["24", "2c", "34", "3c", "5"])
    ['3', '5']
    """
    return apply("s2_compact_cells", cells, errors=errors)


def uncompact_cells(cells: Cells, level: Whole, *, errors: Errors = "raise") -> Any:
    """Return the cells of one level for a set, each once. Sets are as in `compact_cells`.

    >>> uncompact_cells(["3", "24"], 1)
    ['24', '2c', '34', '3c']
    """
    return apply("s2_uncompact_cells", cells, level, errors=errors)


def cell_to_neighbors(cell: Cells, *, errors: Errors = "raise") -> Any:
    """Return a list of the cells that share an edge or a corner with each cell.

    >>> len(cell_to_neighbors("89c25"))
    8
    """
    return apply("s2_cell_to_neighbors", cell, errors=errors)


def cell_to_boundary(cell: Cells, *, errors: Errors = "raise") -> Any:
    """Return the latitudes and longitudes of each cell's four corners, anticlockwise.

    >>> cell_to_boundary("14")[:2]
    ((0.0, 0.0), (0.0, 45.0))
    """
    return apply("s2_cell_to_boundary", cell, errors=errors)


def cell_to_wkb(cell: Cells, *, errors: Errors = "raise") -> Any:
    """Return each cell as WKB on the flat map: a polygon, or two if the antimeridian cuts it.

    >>> import shapely
    >>> shapely.from_wkb(cell_to_wkb("7")).geom_type
    'MultiPolygon'
    """
    return apply("s2_cell_to_wkb", cell, errors=errors)


def cell_to_wkt(cell: Cells, *, errors: Errors = "raise") -> Any:
    """Return the same as WKT.

    >>> cell_to_wkt("89c25")[:15]
    'POLYGON((-74.21'
    """
    return apply("s2_cell_to_wkt", cell, errors=errors)


def geometry_to_cells(
    geometry: Shapes,
    level: Whole | None = None,
    containment: Literal["overlap", "inside"] = "overlap",
    *,
    max_cells: int | None = None,
    min_level: int | None = None,
    max_level: int | None = None,
    level_step: int | None = None,
    with_interior: bool = False,
    edges: Edges | None = None,
    wide_edges: WideEdges | None = None,
    assume_wgs84: bool = False,
    errors: Errors = "raise",
) -> Any:
    """Return a list of cells for each shape, which is WKB, WKT, GeoJSON or a geometry.

    With a `level`, they are all cells of that level. Without one, they are a covering of up to
    `max_cells`, by default 8, of mixed levels. They are those that overlap the shape, or those
    wholly inside it. `with_interior` pairs each cell with whether it lies wholly inside.

    Edges are straight on the map, unless `edges` or a GeoArrow column says otherwise. A shape with
    an edge over 180° wide is invalid if that could go either way, unless `wide_edges` says which.

    >>> cell_to_token(geometry_to_cells("POINT (-74.006 40.7128)", 8))
    ['89c25']
    >>> len(geometry_to_cells("POLYGON ((2 48, 2.1 48, 2 48.1, 2 48))", max_cells=20)) <= 20
    True
    """
    covering = {
        "max_cells": max_cells,
        "min_level": min_level,
        "max_level": max_level,
        "level_step": level_step,
    }
    if level is not None and any(it is not None for it in covering.values()):
        raise ValueError("pass a level, or the settings of a covering, but not both")
    return apply(
        "s2_geometry_to_cells",
        geometry,
        *optional(level),
        **covering,
        containment=containment,
        with_interior=with_interior,
        edges=edges,
        wide_edges=wide_edges,
        assume_wgs84=assume_wgs84,
        errors=errors,
    )
