"""H3, under the names and with the arguments of the official package's `h3.api.basic_int`.

Any argument that is a number, a cell or a shape may also be a column of them: see `geocell`.
"""

from typing import Any, Literal

from ._apply import apply, optional
from ._core import h3_latlng_to_cell as latlng_to_cell
from ._types import Cells, Edges, Errors, Shapes, Unit, Whole, WideEdges

__all__ = [
    "cell_area",
    "cell_to_boundary",
    "cell_to_center_child",
    "cell_to_children",
    "cell_to_latlng",
    "cell_to_parent",
    "cell_to_wkb",
    "cell_to_wkt",
    "compact_cells",
    "geometry_to_cells",
    "get_resolution",
    "grid_disk",
    "grid_distance",
    "grid_path_cells",
    "grid_ring",
    "int_to_str",
    "is_pentagon",
    "is_valid_cell",
    "latlng_to_cell",
    "str_to_int",
    "uncompact_cells",
]


def cell_to_latlng(h: Cells, *, errors: Errors = "raise") -> Any:
    """Return the latitude and longitude of each centre.

    NumPy and pandas get a tuple of two columns, and the others a struct of `lat` and `lng`.

    >>> "{:.4f} {:.4f}".format(*cell_to_latlng("85283473fffffff"))
    '37.3458 -121.9764'
    """
    return apply("h3_cell_to_latlng", h, errors=errors)


def int_to_str(x: Cells, *, errors: Errors = "raise") -> Any:
    """Return each cell as text.

    >>> int_to_str(617700169958293503)
    '8928308280fffff'
    """
    return apply("h3_int_to_str", x, errors=errors)


def str_to_int(h: Cells, *, errors: Errors = "raise") -> Any:
    """Return each cell as an integer.

    >>> str_to_int("8928308280fffff")
    617700169958293503
    """
    return apply("h3_str_to_int", h, errors=errors)


def is_valid_cell(h: Cells) -> Any:
    """Return whether each value is a cell.

    >>> is_valid_cell(["8928308280fffff", "Paris", None])
    [True, False, None]
    """
    return apply("h3_is_valid_cell", h)


def get_resolution(h: Cells, *, errors: Errors = "raise") -> Any:
    """Return the resolution of each cell. In NumPy, a null is -1.

    >>> get_resolution("8928308280fffff")
    9
    """
    return apply("h3_get_resolution", h, errors=errors)


def is_pentagon(h: Cells, *, errors: Errors = "raise") -> Any:
    """Return whether each cell has five sides.

    >>> is_pentagon("8009fffffffffff")
    True
    """
    return apply("h3_is_pentagon", h, errors=errors)


def cell_area(h: Cells, unit: Unit = "km^2", *, errors: Errors = "raise") -> Any:
    """Return the area of each cell, on a sphere.

    >>> round(cell_area("8928308280fffff", "m^2"))
    109398
    """
    return apply("h3_cell_area", h, unit=unit, errors=errors)


def cell_to_parent(h: Cells, res: Whole | None = None, *, errors: Errors = "raise") -> Any:
    """Return the ancestor of each cell: at `res`, or else one resolution up.

    >>> cell_to_parent(["8928308280fffff", "8009fffffffffff"], 5, errors="null")
    ['85283083fffffff', None]
    """
    return apply("h3_cell_to_parent", h, *optional(res), errors=errors)


def cell_to_children(h: Cells, res: Whole | None = None, *, errors: Errors = "raise") -> Any:
    """Return a list of each cell's descendants: at `res`, or else one resolution down.

    >>> len(cell_to_children("8928308280fffff", 11))
    49
    """
    return apply("h3_cell_to_children", h, *optional(res), errors=errors)


def cell_to_center_child(h: Cells, res: Whole | None = None, *, errors: Errors = "raise") -> Any:
    """Return the descendant of each cell that has the same centre.

    >>> cell_to_center_child("8928308280fffff")
    '8a28308280c7fff'
    """
    return apply("h3_cell_to_center_child", h, *optional(res), errors=errors)


def compact_cells(cells: Cells, *, errors: Errors = "raise") -> Any:
    """Return the fewest cells for a set, which may have repeats and mixed resolutions.

    A column of lists has a set in each row. Any other column is one set, without its nulls.

    >>> compact_cells(cell_to_children("8928308280fffff", 11))
    ['8928308280fffff']
    """
    return apply("h3_compact_cells", cells, errors=errors)


def uncompact_cells(cells: Cells, res: Whole, *, errors: Errors = "raise") -> Any:
    """Return the cells of one resolution for a set, each once. Sets are as in `compact_cells`.

    >>> len(uncompact_cells(["8928308280fffff"], 10))
    7
    """
    return apply("h3_uncompact_cells", cells, res, errors=errors)


def grid_disk(h: Cells, k: Whole = 1, *, errors: Errors = "raise") -> Any:
    """Return a list of the cells within `k` steps of each cell, the nearest first.

    >>> len(grid_disk("8928308280fffff", 2))
    19
    """
    return apply("h3_grid_disk", h, k, errors=errors)


def grid_ring(h: Cells, k: Whole = 1, *, errors: Errors = "raise") -> Any:
    """Return a list of the cells that are exactly `k` steps from each cell.

    >>> len(grid_ring("8009fffffffffff"))
    5
    """
    return apply("h3_grid_ring", h, k, errors=errors)


def grid_distance(h1: Cells, h2: Cells, *, errors: Errors = "raise") -> Any:
    """Return the fewest steps between two cells of one resolution, at any range.

    In NumPy, a null is -1.

    >>> grid_distance("89080000013ffff", "8908000000fffff")
    2
    """
    return apply("h3_grid_distance", h1, h2, errors=errors)


def grid_path_cells(start: Cells, end: Cells, *, errors: Errors = "raise") -> Any:
    """Return a list of the cells of a shortest path, with both ends.

    >>> len(grid_path_cells("89080000013ffff", "8908000000fffff"))
    3
    """
    return apply("h3_grid_path_cells", start, end, errors=errors)


def cell_to_boundary(h: Cells, *, errors: Errors = "raise") -> Any:
    """Return the latitudes and longitudes around each cell, anticlockwise and not closed.

    >>> len(cell_to_boundary("8928308280fffff"))
    6
    """
    return apply("h3_cell_to_boundary", h, errors=errors)


def cell_to_wkb(h: Cells, *, errors: Errors = "raise") -> Any:
    """Return each cell as WKB on the flat map: a polygon, or two if the antimeridian cuts it.

    >>> import shapely
    >>> shapely.from_wkb(cell_to_wkb("8928308280fffff")).contains(shapely.Point(-122.418, 37.776))
    True
    """
    return apply("h3_cell_to_wkb", h, errors=errors)


def cell_to_wkt(h: Cells, *, errors: Errors = "raise") -> Any:
    """Return the same as WKT.

    >>> cell_to_wkt("8928308280fffff")[:16]
    'POLYGON((-122.41'
    """
    return apply("h3_cell_to_wkt", h, errors=errors)


def geometry_to_cells(
    geometry: Shapes,
    res: Whole,
    containment: Literal["center", "inside", "overlap"] = "center",
    *,
    with_interior: bool = False,
    edges: Edges | None = None,
    wide_edges: WideEdges | None = None,
    assume_wgs84: bool = False,
    errors: Errors = "raise",
) -> Any:
    """Return a list of cells for each shape, which is WKB, WKT, GeoJSON or a geometry.

    A polygon has the cells whose centre is in it, those wholly inside it, or all that overlap it.
    Lines and points have the cells that they touch. `with_interior` pairs each cell with whether it
    lies wholly inside.

    Edges are straight on the map, unless `edges` or a GeoArrow column says otherwise. A shape with
    an edge over 180° wide is invalid if that could go either way, unless `wide_edges` says which.

    >>> len(geometry_to_cells("LINESTRING (-73.9857 40.7484, -73.9707 40.7536)", 9))
    5
    >>> geometry_to_cells("POINT (2.3522 48.8566)", 9, with_interior=True)
    [(617550903642685439, False)]
    """
    return apply(
        "h3_geometry_to_cells",
        geometry,
        res,
        containment=containment,
        with_interior=with_interior,
        edges=edges,
        wide_edges=wide_edges,
        assume_wgs84=assume_wgs84,
        errors=errors,
    )
