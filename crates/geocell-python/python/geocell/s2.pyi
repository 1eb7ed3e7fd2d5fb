# Made by `cargo xtask functions` from the table in `crates/geocell-arrow/src/table`.

from typing import Any, Literal, TypeVar, overload

import numpy as np
from numpy.typing import NDArray
from pandas import Series  # type: ignore[import-untyped, import-not-found, unused-ignore]

from ._types import Cells, Degrees, Errors, Expression, Labelled, Shape, Shapes, Whole

_Id = TypeVar("_Id", int, str)
_Column = TypeVar("_Column", bound=Expression)

@overload
def latlng_to_cell(
    lat: float, lng: float, level: int, *, errors: Literal["raise"] = "raise"
) -> int:
    """Return the cell that holds each place, which is in degrees.

    >>> hex(latlng_to_cell(40.7128, -74.006, 8))
    '0x89c2500000000000'
    """

@overload
def latlng_to_cell(
    lat: float | None, lng: float | None, level: int | None, *, errors: Errors = "raise"
) -> int | None: ...
@overload
def latlng_to_cell(
    lat: list[float],
    lng: float | list[Any],
    level: int | list[Any],
    *,
    errors: Literal["raise"] = "raise",
) -> list[int]: ...
@overload
def latlng_to_cell(
    lat: NDArray[Any],
    lng: float | NDArray[Any],
    level: int | NDArray[Any],
    *,
    errors: Errors = "raise",
) -> NDArray[np.uint64]: ...
@overload
def latlng_to_cell(
    lat: _Column, lng: float | _Column, level: int | _Column, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def latlng_to_cell(
    lat: Labelled, lng: float | Labelled, level: int | Labelled, *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def latlng_to_cell(
    lat: Degrees, lng: Degrees, level: Whole, *, errors: Errors = "raise"
) -> Any: ...
@overload
def cell_to_latlng(cell: int | str, *, errors: Literal["raise"] = "raise") -> tuple[float, float]:
    """Return the latitude and longitude of each cell's centre.

    >>> cell_to_latlng("3")
    (0.0, 90.0)
    """

@overload
def cell_to_latlng(
    cell: int | str | None, *, errors: Errors = "raise"
) -> tuple[float, float] | None: ...
@overload
def cell_to_latlng(
    cell: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[tuple[float, float]]: ...
@overload
def cell_to_latlng(
    cell: NDArray[Any], *, errors: Errors = "raise"
) -> tuple[NDArray[np.float64], NDArray[np.float64]]: ...
@overload
def cell_to_latlng(cell: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def cell_to_latlng(
    cell: Labelled, *, errors: Errors = "raise"
) -> tuple[Series[Any], Series[Any]]: ...
@overload
def cell_to_latlng(cell: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_boundary(
    cell: int | str, *, errors: Literal["raise"] = "raise"
) -> tuple[tuple[float, float], ...]:
    """Return the four corners of each cell, anticlockwise.

    >>> cell_to_boundary("14")[:2]
    ((0.0, 0.0), (0.0, 45.0))
    """

@overload
def cell_to_boundary(
    cell: int | str | None, *, errors: Errors = "raise"
) -> tuple[tuple[float, float], ...] | None: ...
@overload
def cell_to_boundary(
    cell: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[tuple[tuple[float, float], ...]]: ...
@overload
def cell_to_boundary(cell: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.object_]: ...
@overload
def cell_to_boundary(cell: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def cell_to_boundary(cell: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def cell_to_boundary(cell: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_wkb(cell: int | str, *, errors: Literal["raise"] = "raise") -> bytes:
    """Return each cell as WKB on the flat map: a polygon, or two if the antimeridian cuts it.

    >>> import shapely
    >>> shapely.from_wkb(cell_to_wkb("7")).geom_type
    'MultiPolygon'
    """

@overload
def cell_to_wkb(cell: int | str | None, *, errors: Errors = "raise") -> bytes | None: ...
@overload
def cell_to_wkb(
    cell: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[bytes]: ...
@overload
def cell_to_wkb(cell: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.object_]: ...
@overload
def cell_to_wkb(cell: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def cell_to_wkb(cell: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def cell_to_wkb(cell: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_wkt(cell: int | str, *, errors: Literal["raise"] = "raise") -> str:
    """Return the same as WKT.

    >>> cell_to_wkt("89c25")[:15]
    'POLYGON((-74.21'
    """

@overload
def cell_to_wkt(cell: int | str | None, *, errors: Errors = "raise") -> str | None: ...
@overload
def cell_to_wkt(
    cell: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[str]: ...
@overload
def cell_to_wkt(cell: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.str_]: ...
@overload
def cell_to_wkt(cell: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def cell_to_wkt(cell: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def cell_to_wkt(cell: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_token(cell: int | str, *, errors: Literal["raise"] = "raise") -> str:
    """Return the token of each cell.

    >>> cell_to_token(0x89C2500000000000)
    '89c25'
    """

@overload
def cell_to_token(cell: int | str | None, *, errors: Errors = "raise") -> str | None: ...
@overload
def cell_to_token(
    cell: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[str]: ...
@overload
def cell_to_token(cell: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.str_]: ...
@overload
def cell_to_token(cell: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def cell_to_token(cell: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def cell_to_token(cell: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def token_to_cell(token: int | str, *, errors: Literal["raise"] = "raise") -> int:
    """Return the ID of each cell.

    >>> hex(token_to_cell("89c25"))
    '0x89c2500000000000'
    """

@overload
def token_to_cell(token: int | str | None, *, errors: Errors = "raise") -> int | None: ...
@overload
def token_to_cell(
    token: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[int]: ...
@overload
def token_to_cell(token: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.uint64]: ...
@overload
def token_to_cell(token: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def token_to_cell(token: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def token_to_cell(token: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def is_valid_cell(cell: int | str, *, errors: Literal["raise"] = "raise") -> bool:
    """Return whether each value is a cell.

    >>> is_valid_cell(["89c25", "2", "X"])
    [True, False, None]
    """

@overload
def is_valid_cell(cell: int | str | None, *, errors: Errors = "raise") -> bool | None: ...
@overload
def is_valid_cell(
    cell: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[bool]: ...
@overload
def is_valid_cell(cell: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.bool_]: ...
@overload
def is_valid_cell(cell: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def is_valid_cell(cell: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def is_valid_cell(cell: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def get_level(cell: int | str, *, errors: Literal["raise"] = "raise") -> int:
    """Return the level of each cell.

    >>> get_level("89c25")
    8
    """

@overload
def get_level(cell: int | str | None, *, errors: Errors = "raise") -> int | None: ...
@overload
def get_level(cell: list[int] | list[str], *, errors: Literal["raise"] = "raise") -> list[int]: ...
@overload
def get_level(cell: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.int32]: ...
@overload
def get_level(cell: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def get_level(cell: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def get_level(cell: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def get_face(cell: int | str, *, errors: Literal["raise"] = "raise") -> int:
    """Return the face of the cube that each cell is on, from 0 to 5.

    >>> get_face("89c25")
    4
    """

@overload
def get_face(cell: int | str | None, *, errors: Errors = "raise") -> int | None: ...
@overload
def get_face(cell: list[int] | list[str], *, errors: Literal["raise"] = "raise") -> list[int]: ...
@overload
def get_face(cell: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.int32]: ...
@overload
def get_face(cell: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def get_face(cell: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def get_face(cell: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_face_ij(cell: int | str, *, errors: Literal["raise"] = "raise") -> tuple[int, int, int]:
    """Return the face of each cell, and the lowest I and J of its leaves, from 0 to 2³⁰ − 1.

    >>> cell_to_face_ij("1c")
    (0, 536870912, 0)
    """

@overload
def cell_to_face_ij(
    cell: int | str | None, *, errors: Errors = "raise"
) -> tuple[int, int, int] | None: ...
@overload
def cell_to_face_ij(
    cell: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[tuple[int, int, int]]: ...
@overload
def cell_to_face_ij(
    cell: NDArray[Any], *, errors: Errors = "raise"
) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.int32]]: ...
@overload
def cell_to_face_ij(cell: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def cell_to_face_ij(
    cell: Labelled, *, errors: Errors = "raise"
) -> tuple[Series[Any], Series[Any], Series[Any]]: ...
@overload
def cell_to_face_ij(cell: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def face_ij_to_cell(
    face: int, i: int, j: int, level: int = 30, *, errors: Literal["raise"] = "raise"
) -> int:
    """Return the cell of a level that holds the leaf at I and J.

    >>> cell_to_token(face_ij_to_cell(0, 2**29, 0, 1))
    '1c'
    """

@overload
def face_ij_to_cell(
    face: int | None,
    i: int | None,
    j: int | None,
    level: int | None = 30,
    *,
    errors: Errors = "raise",
) -> int | None: ...
@overload
def face_ij_to_cell(
    face: list[int],
    i: int | list[Any],
    j: int | list[Any],
    level: int | list[Any] = 30,
    *,
    errors: Literal["raise"] = "raise",
) -> list[int]: ...
@overload
def face_ij_to_cell(
    face: NDArray[Any],
    i: int | NDArray[Any],
    j: int | NDArray[Any],
    level: int | NDArray[Any] = 30,
    *,
    errors: Errors = "raise",
) -> NDArray[np.uint64]: ...
@overload
def face_ij_to_cell(
    face: _Column,
    i: int | _Column,
    j: int | _Column,
    level: int | _Column = 30,
    *,
    errors: Errors = "raise",
) -> _Column: ...
@overload
def face_ij_to_cell(
    face: Labelled,
    i: int | Labelled,
    j: int | Labelled,
    level: int | Labelled = 30,
    *,
    errors: Errors = "raise",
) -> Series[Any]: ...
@overload
def face_ij_to_cell(
    face: Whole, i: Whole, j: Whole, level: Whole = 30, *, errors: Errors = "raise"
) -> Any: ...
@overload
def cell_to_parent(
    cell: _Id, level: int | None = None, *, errors: Literal["raise"] = "raise"
) -> _Id:
    """Return the ancestor of each cell: at `level`, or else one level up.

    >>> cell_to_parent("89c2594", 8)
    '89c25'
    """

@overload
def cell_to_parent(
    cell: _Id | None, level: int | None = None, *, errors: Errors = "raise"
) -> _Id | None: ...
@overload
def cell_to_parent(
    cell: list[_Id], level: int | list[Any] | None = None, *, errors: Literal["raise"] = "raise"
) -> list[_Id]: ...
@overload
def cell_to_parent(
    cell: NDArray[Any], level: int | NDArray[Any] | None = None, *, errors: Errors = "raise"
) -> NDArray[Any]: ...
@overload
def cell_to_parent(
    cell: _Column, level: int | _Column | None = None, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def cell_to_parent(
    cell: Labelled, level: int | Labelled | None = None, *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def cell_to_parent(cell: Cells, level: Whole = None, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_children(
    cell: _Id, level: int | None = None, *, errors: Literal["raise"] = "raise"
) -> list[_Id]:
    """Return each cell's descendants: at `level`, or else one level down.

    >>> cell_to_children("3")
    ['24', '2c', '34', '3c']
    """

@overload
def cell_to_children(
    cell: _Id | None, level: int | None = None, *, errors: Errors = "raise"
) -> list[_Id] | None: ...
@overload
def cell_to_children(
    cell: list[_Id], level: int | list[Any] | None = None, *, errors: Literal["raise"] = "raise"
) -> list[list[_Id]]: ...
@overload
def cell_to_children(
    cell: NDArray[Any], level: int | NDArray[Any] | None = None, *, errors: Errors = "raise"
) -> NDArray[np.object_]: ...
@overload
def cell_to_children(
    cell: _Column, level: int | _Column | None = None, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def cell_to_children(
    cell: Labelled, level: int | Labelled | None = None, *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def cell_to_children(cell: Cells, level: Whole = None, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_contains(cell: int | str, other: int | str, *, errors: Literal["raise"] = "raise") -> bool:
    """Return whether each cell is the other one, or an ancestor of it.

    >>> cell_contains("89c25", ["89c2594", "89c25", "9"])
    [True, True, False]
    """

@overload
def cell_contains(
    cell: int | str | None, other: int | str | None, *, errors: Errors = "raise"
) -> bool | None: ...
@overload
def cell_contains(
    cell: list[int] | list[str], other: int | str | list[Any], *, errors: Literal["raise"] = "raise"
) -> list[bool]: ...
@overload
def cell_contains(
    cell: NDArray[Any], other: int | str | NDArray[Any], *, errors: Errors = "raise"
) -> NDArray[np.bool_]: ...
@overload
def cell_contains(
    cell: _Column, other: int | str | _Column, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def cell_contains(
    cell: Labelled, other: int | str | Labelled, *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def cell_contains(cell: Cells, other: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def common_ancestor(
    cell: _Id, other: int | str, *, errors: Literal["raise"] = "raise"
) -> _Id | None:
    """Return the smallest cell that holds both. Cells on two faces have none, and give a null.

    >>> common_ancestor("24", ["3c", "5"])
    ['3', None]
    """

@overload
def common_ancestor(
    cell: _Id | None, other: int | str | None, *, errors: Errors = "raise"
) -> _Id | None: ...
@overload
def common_ancestor(
    cell: list[_Id], other: int | str | list[Any], *, errors: Literal["raise"] = "raise"
) -> list[_Id | None]: ...
@overload
def common_ancestor(
    cell: NDArray[Any], other: int | str | NDArray[Any], *, errors: Errors = "raise"
) -> NDArray[Any]: ...
@overload
def common_ancestor(
    cell: _Column, other: int | str | _Column, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def common_ancestor(
    cell: Labelled, other: int | str | Labelled, *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def common_ancestor(cell: Cells, other: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_range(cell: _Id, *, errors: Literal["raise"] = "raise") -> tuple[_Id, _Id]:
    """Return the first and the last leaf of each cell. Just its descendants sort between them.

    >>> cell_to_range("2ef")
    ('2ee0000000000001', '2effffffffffffff')
    """

@overload
def cell_to_range(cell: _Id | None, *, errors: Errors = "raise") -> tuple[_Id, _Id] | None: ...
@overload
def cell_to_range(
    cell: list[_Id], *, errors: Literal["raise"] = "raise"
) -> list[tuple[_Id, _Id]]: ...
@overload
def cell_to_range(
    cell: NDArray[Any], *, errors: Errors = "raise"
) -> tuple[NDArray[Any], NDArray[Any]]: ...
@overload
def cell_to_range(cell: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def cell_to_range(
    cell: Labelled, *, errors: Errors = "raise"
) -> tuple[Series[Any], Series[Any]]: ...
@overload
def cell_to_range(cell: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_neighbors(cell: _Id, *, errors: Literal["raise"] = "raise") -> list[_Id]:
    """Return the cells that share an edge or a corner with each cell.

    >>> len(cell_to_neighbors("89c25"))
    8
    """

@overload
def cell_to_neighbors(cell: _Id | None, *, errors: Errors = "raise") -> list[_Id] | None: ...
@overload
def cell_to_neighbors(
    cell: list[_Id], *, errors: Literal["raise"] = "raise"
) -> list[list[_Id]]: ...
@overload
def cell_to_neighbors(cell: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.object_]: ...
@overload
def cell_to_neighbors(cell: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def cell_to_neighbors(cell: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def cell_to_neighbors(cell: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def compact_cells(cells: list[_Id], *, errors: Literal["raise"] = "raise") -> list[_Id]:
    """Return the fewest cells for a set, which may have repeats and mixed levels.

    A column of lists has a set in each row. Any other column is one set, without its nulls.

    >>> compact_cells(["24", "2c", "34", "3c", "5"])
    ['3', '5']
    """

@overload
def compact_cells(
    cells: list[list[_Id]], *, errors: Literal["raise"] = "raise"
) -> list[list[_Id]]: ...
@overload
def compact_cells(cells: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def compact_cells(cells: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def uncompact_cells(
    cells: list[_Id], level: int, *, errors: Literal["raise"] = "raise"
) -> list[_Id]:
    """Return the cells of one level for a set, each once.

    Sets are as in `compact_cells`.

    >>> uncompact_cells(["3", "24"], 1)
    ['24', '2c', '34', '3c']
    """

@overload
def uncompact_cells(
    cells: list[list[_Id]], level: int, *, errors: Literal["raise"] = "raise"
) -> list[list[_Id]]: ...
@overload
def uncompact_cells(
    cells: _Column, level: int | _Column, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def uncompact_cells(cells: Cells, level: Whole, *, errors: Errors = "raise") -> Any: ...
@overload
def cells_to_ranges(
    cells: list[_Id], *, signed: Literal[False] = False, errors: Literal["raise"] = "raise"
) -> list[tuple[_Id, _Id]]:
    """Return a set as the fewest ranges of leaves, for a database's `BETWEEN`.

    Sets are as in `compact_cells`. The ends have the type of the cells, or with `signed` are signed
    integers. No range goes from face 3 to face 4, where the sign changes.

    >>> cells_to_ranges(["2c", "34"])
    [('2800000000000001', '37ffffffffffffff')]
    >>> cells_to_ranges(["9"], signed=True)
    [(-9223372036854775807, -6917529027641081857)]
    """

@overload
def cells_to_ranges(
    cells: list[int] | list[str], *, signed: Literal[True], errors: Literal["raise"] = "raise"
) -> list[tuple[int, int]]: ...
@overload
def cells_to_ranges(
    cells: list[list[_Id]], *, signed: Literal[False] = False, errors: Literal["raise"] = "raise"
) -> list[list[tuple[_Id, _Id]]]: ...
@overload
def cells_to_ranges(
    cells: _Column, *, signed: bool = False, errors: Errors = "raise"
) -> _Column: ...
@overload
def cells_to_ranges(cells: Cells, *, signed: bool = False, errors: Errors = "raise") -> Any: ...
@overload
def cells_to_wkb(cells: list[int] | list[str], *, errors: Literal["raise"] = "raise") -> bytes:
    """Return the outline of a set as WKB on the flat map, cut at the antimeridian.

    Sets are as in `compact_cells`.

    >>> import shapely
    >>> len(shapely.from_wkb(cells_to_wkb(cell_to_neighbors("89c25"))).interiors)
    1
    """

@overload
def cells_to_wkb(
    cells: list[list[int]] | list[list[str]], *, errors: Literal["raise"] = "raise"
) -> list[bytes]: ...
@overload
def cells_to_wkb(cells: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def cells_to_wkt(cells: list[int] | list[str], *, errors: Literal["raise"] = "raise") -> str:
    """Return the same as WKT.

    >>> cells_to_wkt(["89c25", "47e67"])[:12]
    'MULTIPOLYGON'
    """

@overload
def cells_to_wkt(
    cells: list[list[int]] | list[list[str]], *, errors: Literal["raise"] = "raise"
) -> list[str]: ...
@overload
def cells_to_wkt(cells: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def geometry_to_cells(
    geometry: Shape,
    level: int | None = None,
    containment: Literal["overlap", "inside", "full"] = "overlap",
    *,
    max_cells: int | None = None,
    min_level: int | None = None,
    max_level: int | None = None,
    level_step: int | None = None,
    with_interior: Literal[False] = False,
    edges: Literal["straight", "great-circle"] | None = None,
    wide_edges: Literal["short", "long"] | None = None,
    assume_wgs84: bool = False,
    errors: Literal["raise"] = "raise",
) -> list[int]:
    """Return the cells of each shape, which is WKB, WKT, GeoJSON or a geometry.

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

@overload
def geometry_to_cells(
    geometry: Shape,
    level: int | None = None,
    containment: Literal["overlap", "inside", "full"] = "overlap",
    *,
    max_cells: int | None = None,
    min_level: int | None = None,
    max_level: int | None = None,
    level_step: int | None = None,
    with_interior: Literal[True],
    edges: Literal["straight", "great-circle"] | None = None,
    wide_edges: Literal["short", "long"] | None = None,
    assume_wgs84: bool = False,
    errors: Literal["raise"] = "raise",
) -> list[tuple[int, bool]]: ...
@overload
def geometry_to_cells(
    geometry: Shape | None,
    level: int | None = None,
    containment: Literal["overlap", "inside", "full"] = "overlap",
    *,
    max_cells: int | None = None,
    min_level: int | None = None,
    max_level: int | None = None,
    level_step: int | None = None,
    with_interior: Literal[False] = False,
    edges: Literal["straight", "great-circle"] | None = None,
    wide_edges: Literal["short", "long"] | None = None,
    assume_wgs84: bool = False,
    errors: Errors = "raise",
) -> list[int] | None: ...
@overload
def geometry_to_cells(
    geometry: list[Shape],
    level: int | list[Any] | None = None,
    containment: Literal["overlap", "inside", "full"] = "overlap",
    *,
    max_cells: int | None = None,
    min_level: int | None = None,
    max_level: int | None = None,
    level_step: int | None = None,
    with_interior: Literal[False] = False,
    edges: Literal["straight", "great-circle"] | None = None,
    wide_edges: Literal["short", "long"] | None = None,
    assume_wgs84: bool = False,
    errors: Literal["raise"] = "raise",
) -> list[list[int]]: ...
@overload
def geometry_to_cells(
    geometry: NDArray[Any],
    level: int | NDArray[Any] | None = None,
    containment: Literal["overlap", "inside", "full"] = "overlap",
    *,
    max_cells: int | None = None,
    min_level: int | None = None,
    max_level: int | None = None,
    level_step: int | None = None,
    with_interior: Literal[False] = False,
    edges: Literal["straight", "great-circle"] | None = None,
    wide_edges: Literal["short", "long"] | None = None,
    assume_wgs84: bool = False,
    errors: Errors = "raise",
) -> NDArray[np.object_]: ...
@overload
def geometry_to_cells(
    geometry: _Column,
    level: int | _Column | None = None,
    containment: Literal["overlap", "inside", "full"] = "overlap",
    *,
    max_cells: int | None = None,
    min_level: int | None = None,
    max_level: int | None = None,
    level_step: int | None = None,
    with_interior: bool = False,
    edges: Literal["straight", "great-circle"] | None = None,
    wide_edges: Literal["short", "long"] | None = None,
    assume_wgs84: bool = False,
    errors: Errors = "raise",
) -> _Column: ...
@overload
def geometry_to_cells(
    geometry: Labelled,
    level: int | Labelled | None = None,
    containment: Literal["overlap", "inside", "full"] = "overlap",
    *,
    max_cells: int | None = None,
    min_level: int | None = None,
    max_level: int | None = None,
    level_step: int | None = None,
    with_interior: bool = False,
    edges: Literal["straight", "great-circle"] | None = None,
    wide_edges: Literal["short", "long"] | None = None,
    assume_wgs84: bool = False,
    errors: Errors = "raise",
) -> Series[Any]: ...
@overload
def geometry_to_cells(
    geometry: Shapes,
    level: Whole = None,
    containment: Literal["overlap", "inside", "full"] = "overlap",
    *,
    max_cells: int | None = None,
    min_level: int | None = None,
    max_level: int | None = None,
    level_step: int | None = None,
    with_interior: bool = False,
    edges: Literal["straight", "great-circle"] | None = None,
    wide_edges: Literal["short", "long"] | None = None,
    assume_wgs84: bool = False,
    errors: Errors = "raise",
) -> Any: ...
@overload
def circle_to_cells(
    lat: float,
    lng: float,
    metres: float,
    level: int | None = None,
    containment: Literal["overlap", "inside", "full"] = "overlap",
    *,
    max_cells: int | None = None,
    min_level: int | None = None,
    max_level: int | None = None,
    level_step: int | None = None,
    with_interior: Literal[False] = False,
    errors: Literal["raise"] = "raise",
) -> list[int]:
    """Return the cells within `metres` of each place, by the same rules.

    With only a circle given, it is S2's usual covering: up to 8 cells of mixed levels. The official
    library may choose others, which on average are as tight.

    >>> len(circle_to_cells(52.52, 13.405, 500))
    8
    """

@overload
def circle_to_cells(
    lat: float,
    lng: float,
    metres: float,
    level: int | None = None,
    containment: Literal["overlap", "inside", "full"] = "overlap",
    *,
    max_cells: int | None = None,
    min_level: int | None = None,
    max_level: int | None = None,
    level_step: int | None = None,
    with_interior: Literal[True],
    errors: Literal["raise"] = "raise",
) -> list[tuple[int, bool]]: ...
@overload
def circle_to_cells(
    lat: float | None,
    lng: float | None,
    metres: float | None,
    level: int | None = None,
    containment: Literal["overlap", "inside", "full"] = "overlap",
    *,
    max_cells: int | None = None,
    min_level: int | None = None,
    max_level: int | None = None,
    level_step: int | None = None,
    with_interior: Literal[False] = False,
    errors: Errors = "raise",
) -> list[int] | None: ...
@overload
def circle_to_cells(
    lat: list[float],
    lng: float | list[Any],
    metres: float | list[Any],
    level: int | list[Any] | None = None,
    containment: Literal["overlap", "inside", "full"] = "overlap",
    *,
    max_cells: int | None = None,
    min_level: int | None = None,
    max_level: int | None = None,
    level_step: int | None = None,
    with_interior: Literal[False] = False,
    errors: Literal["raise"] = "raise",
) -> list[list[int]]: ...
@overload
def circle_to_cells(
    lat: NDArray[Any],
    lng: float | NDArray[Any],
    metres: float | NDArray[Any],
    level: int | NDArray[Any] | None = None,
    containment: Literal["overlap", "inside", "full"] = "overlap",
    *,
    max_cells: int | None = None,
    min_level: int | None = None,
    max_level: int | None = None,
    level_step: int | None = None,
    with_interior: Literal[False] = False,
    errors: Errors = "raise",
) -> NDArray[np.object_]: ...
@overload
def circle_to_cells(
    lat: _Column,
    lng: float | _Column,
    metres: float | _Column,
    level: int | _Column | None = None,
    containment: Literal["overlap", "inside", "full"] = "overlap",
    *,
    max_cells: int | None = None,
    min_level: int | None = None,
    max_level: int | None = None,
    level_step: int | None = None,
    with_interior: bool = False,
    errors: Errors = "raise",
) -> _Column: ...
@overload
def circle_to_cells(
    lat: Labelled,
    lng: float | Labelled,
    metres: float | Labelled,
    level: int | Labelled | None = None,
    containment: Literal["overlap", "inside", "full"] = "overlap",
    *,
    max_cells: int | None = None,
    min_level: int | None = None,
    max_level: int | None = None,
    level_step: int | None = None,
    with_interior: bool = False,
    errors: Errors = "raise",
) -> Series[Any]: ...
@overload
def circle_to_cells(
    lat: Degrees,
    lng: Degrees,
    metres: Degrees,
    level: Whole = None,
    containment: Literal["overlap", "inside", "full"] = "overlap",
    *,
    max_cells: int | None = None,
    min_level: int | None = None,
    max_level: int | None = None,
    level_step: int | None = None,
    with_interior: bool = False,
    errors: Errors = "raise",
) -> Any: ...
@overload
def cell_area(
    cell: int | str,
    unit: Literal["km^2", "m^2", "rads^2"] = "km^2",
    *,
    errors: Literal["raise"] = "raise",
) -> float:
    """Return the area of each cell, on a sphere.

    >>> round(cell_area("1", "rads^2"), 4)
    2.0944
    """

@overload
def cell_area(
    cell: int | str | None,
    unit: Literal["km^2", "m^2", "rads^2"] = "km^2",
    *,
    errors: Errors = "raise",
) -> float | None: ...
@overload
def cell_area(
    cell: list[int] | list[str],
    unit: Literal["km^2", "m^2", "rads^2"] = "km^2",
    *,
    errors: Literal["raise"] = "raise",
) -> list[float]: ...
@overload
def cell_area(
    cell: NDArray[Any], unit: Literal["km^2", "m^2", "rads^2"] = "km^2", *, errors: Errors = "raise"
) -> NDArray[np.float64]: ...
@overload
def cell_area(
    cell: _Column, unit: Literal["km^2", "m^2", "rads^2"] = "km^2", *, errors: Errors = "raise"
) -> _Column: ...
@overload
def cell_area(
    cell: Labelled, unit: Literal["km^2", "m^2", "rads^2"] = "km^2", *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def cell_area(
    cell: Cells, unit: Literal["km^2", "m^2", "rads^2"] = "km^2", *, errors: Errors = "raise"
) -> Any: ...
@overload
def average_cell_area(
    level: int,
    unit: Literal["km^2", "m^2", "rads^2"] = "km^2",
    *,
    errors: Literal["raise"] = "raise",
) -> float:
    """Return the mean area of the cells of a level.

    >>> round(average_cell_area(13), 2)
    1.27
    """

@overload
def average_cell_area(
    level: int | None, unit: Literal["km^2", "m^2", "rads^2"] = "km^2", *, errors: Errors = "raise"
) -> float | None: ...
@overload
def average_cell_area(
    level: list[int],
    unit: Literal["km^2", "m^2", "rads^2"] = "km^2",
    *,
    errors: Literal["raise"] = "raise",
) -> list[float]: ...
@overload
def average_cell_area(
    level: NDArray[Any],
    unit: Literal["km^2", "m^2", "rads^2"] = "km^2",
    *,
    errors: Errors = "raise",
) -> NDArray[np.float64]: ...
@overload
def average_cell_area(
    level: _Column, unit: Literal["km^2", "m^2", "rads^2"] = "km^2", *, errors: Errors = "raise"
) -> _Column: ...
@overload
def average_cell_area(
    level: Labelled, unit: Literal["km^2", "m^2", "rads^2"] = "km^2", *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def average_cell_area(
    level: Whole, unit: Literal["km^2", "m^2", "rads^2"] = "km^2", *, errors: Errors = "raise"
) -> Any: ...
@overload
def average_cell_edge_length(
    level: int, unit: Literal["km", "m", "rads"] = "km", *, errors: Literal["raise"] = "raise"
) -> float:
    """Return the mean length of their edges.

    >>> round(average_cell_edge_length(13, "m"))
    1135
    """

@overload
def average_cell_edge_length(
    level: int | None, unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> float | None: ...
@overload
def average_cell_edge_length(
    level: list[int], unit: Literal["km", "m", "rads"] = "km", *, errors: Literal["raise"] = "raise"
) -> list[float]: ...
@overload
def average_cell_edge_length(
    level: NDArray[Any], unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> NDArray[np.float64]: ...
@overload
def average_cell_edge_length(
    level: _Column, unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> _Column: ...
@overload
def average_cell_edge_length(
    level: Labelled, unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def average_cell_edge_length(
    level: Whole, unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> Any: ...
@overload
def min_cell_width(
    level: int, unit: Literal["km", "m", "rads"] = "km", *, errors: Literal["raise"] = "raise"
) -> float:
    """Return a width that all of them have at least.

    >>> round(min_cell_width(13, "m"))
    733
    """

@overload
def min_cell_width(
    level: int | None, unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> float | None: ...
@overload
def min_cell_width(
    level: list[int], unit: Literal["km", "m", "rads"] = "km", *, errors: Literal["raise"] = "raise"
) -> list[float]: ...
@overload
def min_cell_width(
    level: NDArray[Any], unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> NDArray[np.float64]: ...
@overload
def min_cell_width(
    level: _Column, unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> _Column: ...
@overload
def min_cell_width(
    level: Labelled, unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def min_cell_width(
    level: Whole, unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> Any: ...
@overload
def level_for_edge_length(metres: float, *, errors: Literal["raise"] = "raise") -> int:
    """Return the level whose mean edge is nearest to a length, by ratio.

    >>> level_for_edge_length(1000)
    13
    """

@overload
def level_for_edge_length(metres: float | None, *, errors: Errors = "raise") -> int | None: ...
@overload
def level_for_edge_length(
    metres: list[float], *, errors: Literal["raise"] = "raise"
) -> list[int]: ...
@overload
def level_for_edge_length(
    metres: NDArray[Any], *, errors: Errors = "raise"
) -> NDArray[np.int32]: ...
@overload
def level_for_edge_length(metres: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def level_for_edge_length(metres: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def level_for_edge_length(metres: Degrees, *, errors: Errors = "raise") -> Any: ...
@overload
def level_for_min_width(metres: float, *, errors: Literal["raise"] = "raise") -> int:
    """Return the finest level whose cells are all at least so wide, or else 0.

    >>> level_for_min_width(1000)
    12
    """

@overload
def level_for_min_width(metres: float | None, *, errors: Errors = "raise") -> int | None: ...
@overload
def level_for_min_width(
    metres: list[float], *, errors: Literal["raise"] = "raise"
) -> list[int]: ...
@overload
def level_for_min_width(metres: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.int32]: ...
@overload
def level_for_min_width(metres: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def level_for_min_width(metres: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def level_for_min_width(metres: Degrees, *, errors: Errors = "raise") -> Any: ...
@overload
def get_num_cells(level: int, *, errors: Literal["raise"] = "raise") -> int:
    """Return how many cells a level has.

    >>> get_num_cells(1)
    24
    """

@overload
def get_num_cells(level: int | None, *, errors: Errors = "raise") -> int | None: ...
@overload
def get_num_cells(level: list[int], *, errors: Literal["raise"] = "raise") -> list[int]: ...
@overload
def get_num_cells(level: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.int64]: ...
@overload
def get_num_cells(level: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def get_num_cells(level: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def get_num_cells(level: Whole, *, errors: Errors = "raise") -> Any: ...
