# Made by `cargo xtask functions` from the table in `crates/geocell-arrow/src/table`.

from typing import Any, Literal, TypeVar, overload

import numpy as np
from numpy.typing import NDArray
from pandas import Series  # type: ignore[import-untyped, import-not-found, unused-ignore]

from ._types import Cells, Degrees, Errors, Expression, Labelled, Places, Shape, Shapes, Whole

_Id = TypeVar("_Id", int, str)
_Column = TypeVar("_Column", bound=Expression)

@overload
def latlng_to_cell(lat: float, lng: float, res: int, *, errors: Literal["raise"] = "raise") -> int:
    """Return the cell that holds each place, which is in degrees.

    >>> latlng_to_cell([48.8566, None], 2.3522, 9)
    [617550903642685439, None]
    """

@overload
def latlng_to_cell(
    lat: float | None, lng: float | None, res: int | None, *, errors: Errors = "raise"
) -> int | None: ...
@overload
def latlng_to_cell(
    lat: list[float],
    lng: float | list[Any],
    res: int | list[Any],
    *,
    errors: Literal["raise"] = "raise",
) -> list[int]: ...
@overload
def latlng_to_cell(
    lat: NDArray[Any],
    lng: float | NDArray[Any],
    res: int | NDArray[Any],
    *,
    errors: Errors = "raise",
) -> NDArray[np.uint64]: ...
@overload
def latlng_to_cell(
    lat: _Column, lng: float | _Column, res: int | _Column, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def latlng_to_cell(
    lat: Labelled, lng: float | Labelled, res: int | Labelled, *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def latlng_to_cell(lat: Degrees, lng: Degrees, res: Whole, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_latlng(h: int | str, *, errors: Literal["raise"] = "raise") -> tuple[float, float]:
    """Return the latitude and longitude of each cell's centre.

    >>> "{:.4f} {:.4f}".format(*cell_to_latlng("85283473fffffff"))
    '37.3458 -121.9764'
    """

@overload
def cell_to_latlng(
    h: int | str | None, *, errors: Errors = "raise"
) -> tuple[float, float] | None: ...
@overload
def cell_to_latlng(
    h: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[tuple[float, float]]: ...
@overload
def cell_to_latlng(
    h: NDArray[Any], *, errors: Errors = "raise"
) -> tuple[NDArray[np.float64], NDArray[np.float64]]: ...
@overload
def cell_to_latlng(h: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def cell_to_latlng(h: Labelled, *, errors: Errors = "raise") -> tuple[Series[Any], Series[Any]]: ...
@overload
def cell_to_latlng(h: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_boundary(
    h: int | str, *, errors: Literal["raise"] = "raise"
) -> tuple[tuple[float, float], ...]:
    """Return the places around each cell, anticlockwise and not closed.

    >>> len(cell_to_boundary("8928308280fffff"))
    6
    """

@overload
def cell_to_boundary(
    h: int | str | None, *, errors: Errors = "raise"
) -> tuple[tuple[float, float], ...] | None: ...
@overload
def cell_to_boundary(
    h: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[tuple[tuple[float, float], ...]]: ...
@overload
def cell_to_boundary(h: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.object_]: ...
@overload
def cell_to_boundary(h: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def cell_to_boundary(h: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def cell_to_boundary(h: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_wkb(h: int | str, *, errors: Literal["raise"] = "raise") -> bytes:
    """Return each cell as WKB on the flat map: a polygon, or two if the antimeridian cuts it.

    >>> import shapely
    >>> shapely.from_wkb(cell_to_wkb("8928308280fffff")).contains(shapely.Point(-122.418, 37.776))
    True
    """

@overload
def cell_to_wkb(h: int | str | None, *, errors: Errors = "raise") -> bytes | None: ...
@overload
def cell_to_wkb(h: list[int] | list[str], *, errors: Literal["raise"] = "raise") -> list[bytes]: ...
@overload
def cell_to_wkb(h: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.object_]: ...
@overload
def cell_to_wkb(h: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def cell_to_wkb(h: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def cell_to_wkb(h: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_wkt(h: int | str, *, errors: Literal["raise"] = "raise") -> str:
    """Return the same as WKT.

    >>> cell_to_wkt("8928308280fffff")[:16]
    'POLYGON((-122.41'
    """

@overload
def cell_to_wkt(h: int | str | None, *, errors: Errors = "raise") -> str | None: ...
@overload
def cell_to_wkt(h: list[int] | list[str], *, errors: Literal["raise"] = "raise") -> list[str]: ...
@overload
def cell_to_wkt(h: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.str_]: ...
@overload
def cell_to_wkt(h: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def cell_to_wkt(h: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def cell_to_wkt(h: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def int_to_str(x: int | str, *, errors: Literal["raise"] = "raise") -> str:
    """Return each cell, edge or vertex as text.

    >>> int_to_str(617700169958293503)
    '8928308280fffff'
    """

@overload
def int_to_str(x: int | str | None, *, errors: Errors = "raise") -> str | None: ...
@overload
def int_to_str(x: list[int] | list[str], *, errors: Literal["raise"] = "raise") -> list[str]: ...
@overload
def int_to_str(x: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.str_]: ...
@overload
def int_to_str(x: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def int_to_str(x: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def int_to_str(x: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def str_to_int(h: int | str, *, errors: Literal["raise"] = "raise") -> int:
    """Return each cell, edge or vertex as an integer.

    >>> str_to_int("8928308280fffff")
    617700169958293503
    """

@overload
def str_to_int(h: int | str | None, *, errors: Errors = "raise") -> int | None: ...
@overload
def str_to_int(h: list[int] | list[str], *, errors: Literal["raise"] = "raise") -> list[int]: ...
@overload
def str_to_int(h: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.uint64]: ...
@overload
def str_to_int(h: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def str_to_int(h: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def str_to_int(h: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def is_valid_cell(h: int | str, *, errors: Literal["raise"] = "raise") -> bool:
    """Return whether each value is a cell.

    >>> is_valid_cell(["8928308280fffff", "Paris", None])
    [True, False, None]
    """

@overload
def is_valid_cell(h: int | str | None, *, errors: Errors = "raise") -> bool | None: ...
@overload
def is_valid_cell(
    h: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[bool]: ...
@overload
def is_valid_cell(h: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.bool_]: ...
@overload
def is_valid_cell(h: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def is_valid_cell(h: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def is_valid_cell(h: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def is_valid_index(h: int | str, *, errors: Literal["raise"] = "raise") -> bool:
    """Return whether each value is a cell, an edge or a vertex.

    >>> is_valid_index(["11928308280fffff", "928308280fffff"])
    [True, False]
    """

@overload
def is_valid_index(h: int | str | None, *, errors: Errors = "raise") -> bool | None: ...
@overload
def is_valid_index(
    h: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[bool]: ...
@overload
def is_valid_index(h: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.bool_]: ...
@overload
def is_valid_index(h: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def is_valid_index(h: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def is_valid_index(h: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def get_resolution(h: int | str, *, errors: Literal["raise"] = "raise") -> int:
    """Return the resolution of each cell.

    >>> get_resolution("8928308280fffff")
    9
    """

@overload
def get_resolution(h: int | str | None, *, errors: Errors = "raise") -> int | None: ...
@overload
def get_resolution(
    h: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[int]: ...
@overload
def get_resolution(h: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.int32]: ...
@overload
def get_resolution(h: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def get_resolution(h: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def get_resolution(h: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def is_pentagon(h: int | str, *, errors: Literal["raise"] = "raise") -> bool:
    """Return whether each cell has five sides.

    >>> is_pentagon("8009fffffffffff")
    True
    """

@overload
def is_pentagon(h: int | str | None, *, errors: Errors = "raise") -> bool | None: ...
@overload
def is_pentagon(h: list[int] | list[str], *, errors: Literal["raise"] = "raise") -> list[bool]: ...
@overload
def is_pentagon(h: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.bool_]: ...
@overload
def is_pentagon(h: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def is_pentagon(h: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def is_pentagon(h: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def is_res_class_III(h: int | str, *, errors: Literal["raise"] = "raise") -> bool:
    """Return whether the resolution of each cell, edge or vertex is odd, which turns its grid.

    >>> is_res_class_III("8928308280fffff")
    True
    """

@overload
def is_res_class_III(h: int | str | None, *, errors: Errors = "raise") -> bool | None: ...
@overload
def is_res_class_III(
    h: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[bool]: ...
@overload
def is_res_class_III(h: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.bool_]: ...
@overload
def is_res_class_III(h: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def is_res_class_III(h: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def is_res_class_III(h: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def get_base_cell_number(h: int | str, *, errors: Literal["raise"] = "raise") -> int:
    """Return the base cell of each cell, from 0 to 121.

    >>> get_base_cell_number("8928308280fffff")
    20
    """

@overload
def get_base_cell_number(h: int | str | None, *, errors: Errors = "raise") -> int | None: ...
@overload
def get_base_cell_number(
    h: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[int]: ...
@overload
def get_base_cell_number(h: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.int32]: ...
@overload
def get_base_cell_number(h: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def get_base_cell_number(h: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def get_base_cell_number(h: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def get_index_digit(h: int | str, res: int, *, errors: Literal["raise"] = "raise") -> int:
    """Return the digit for a resolution from 1 to 15. Beyond the index's own, it is 7.

    >>> get_index_digit("822837fffffffff", [1, 2, 3])
    [0, 6, 7]
    """

@overload
def get_index_digit(
    h: int | str | None, res: int | None, *, errors: Errors = "raise"
) -> int | None: ...
@overload
def get_index_digit(
    h: list[int] | list[str], res: int | list[Any], *, errors: Literal["raise"] = "raise"
) -> list[int]: ...
@overload
def get_index_digit(
    h: NDArray[Any], res: int | NDArray[Any], *, errors: Errors = "raise"
) -> NDArray[np.int32]: ...
@overload
def get_index_digit(h: _Column, res: int | _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def get_index_digit(
    h: Labelled, res: int | Labelled, *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def get_index_digit(h: Cells, res: Whole, *, errors: Errors = "raise") -> Any: ...
@overload
def deconstruct_cell(h: int | str, *, errors: Literal["raise"] = "raise") -> list[int]:
    """Return each cell's base cell, and then its digits.

    >>> deconstruct_cell("822837fffffffff")
    [20, 0, 6]
    """

@overload
def deconstruct_cell(h: int | str | None, *, errors: Errors = "raise") -> list[int] | None: ...
@overload
def deconstruct_cell(
    h: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[list[int]]: ...
@overload
def deconstruct_cell(h: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.object_]: ...
@overload
def deconstruct_cell(h: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def deconstruct_cell(h: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def deconstruct_cell(h: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def construct_cell(
    base_cell_number: int, *digits: int, res: int | None = None, errors: Literal["raise"] = "raise"
) -> int:
    """Return the cell with a base cell and digits. `res`, if given, must be their number.

    Each of the digits may be a column, of one digit or of lists of them.

    >>> int_to_str(construct_cell(20, 0, 6))
    '822837fffffffff'
    """

@overload
def construct_cell(
    base_cell_number: int | None,
    *digits: int | None,
    res: int | None = None,
    errors: Errors = "raise",
) -> int | None: ...
@overload
def construct_cell(
    base_cell_number: list[int],
    *digits: int | list[Any],
    res: int | list[Any] | None = None,
    errors: Literal["raise"] = "raise",
) -> list[int]: ...
@overload
def construct_cell(
    base_cell_number: NDArray[Any],
    *digits: int | NDArray[Any],
    res: int | NDArray[Any] | None = None,
    errors: Errors = "raise",
) -> NDArray[np.uint64]: ...
@overload
def construct_cell(
    base_cell_number: _Column,
    *digits: int | _Column,
    res: int | _Column | None = None,
    errors: Errors = "raise",
) -> _Column: ...
@overload
def construct_cell(
    base_cell_number: Labelled,
    *digits: int | Labelled,
    res: int | Labelled | None = None,
    errors: Errors = "raise",
) -> Series[Any]: ...
@overload
def construct_cell(
    base_cell_number: Whole, *digits: Whole, res: Whole = None, errors: Errors = "raise"
) -> Any: ...
@overload
def get_icosahedron_faces(h: int | str, *, errors: Literal["raise"] = "raise") -> list[int]:
    """Return the faces of the icosahedron that each cell lies on, from 0 to 19.

    >>> get_icosahedron_faces("8009fffffffffff")
    [0, 1, 2, 3, 4]
    """

@overload
def get_icosahedron_faces(h: int | str | None, *, errors: Errors = "raise") -> list[int] | None: ...
@overload
def get_icosahedron_faces(
    h: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[list[int]]: ...
@overload
def get_icosahedron_faces(h: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.object_]: ...
@overload
def get_icosahedron_faces(h: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def get_icosahedron_faces(h: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def get_icosahedron_faces(h: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_parent(h: _Id, res: int | None = None, *, errors: Literal["raise"] = "raise") -> _Id:
    """Return the ancestor of each cell: at `res`, or else one resolution up.

    >>> cell_to_parent(["8928308280fffff", "8009fffffffffff"], 5, errors="null")
    ['85283083fffffff', None]
    """

@overload
def cell_to_parent(
    h: _Id | None, res: int | None = None, *, errors: Errors = "raise"
) -> _Id | None: ...
@overload
def cell_to_parent(
    h: list[_Id], res: int | list[Any] | None = None, *, errors: Literal["raise"] = "raise"
) -> list[_Id]: ...
@overload
def cell_to_parent(
    h: NDArray[Any], res: int | NDArray[Any] | None = None, *, errors: Errors = "raise"
) -> NDArray[Any]: ...
@overload
def cell_to_parent(
    h: _Column, res: int | _Column | None = None, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def cell_to_parent(
    h: Labelled, res: int | Labelled | None = None, *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def cell_to_parent(h: Cells, res: Whole = None, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_children(
    h: _Id, res: int | None = None, *, errors: Literal["raise"] = "raise"
) -> list[_Id]:
    """Return each cell's descendants: at `res`, or else one resolution down.

    >>> len(cell_to_children("8928308280fffff", 11))
    49
    """

@overload
def cell_to_children(
    h: _Id | None, res: int | None = None, *, errors: Errors = "raise"
) -> list[_Id] | None: ...
@overload
def cell_to_children(
    h: list[_Id], res: int | list[Any] | None = None, *, errors: Literal["raise"] = "raise"
) -> list[list[_Id]]: ...
@overload
def cell_to_children(
    h: NDArray[Any], res: int | NDArray[Any] | None = None, *, errors: Errors = "raise"
) -> NDArray[np.object_]: ...
@overload
def cell_to_children(
    h: _Column, res: int | _Column | None = None, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def cell_to_children(
    h: Labelled, res: int | Labelled | None = None, *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def cell_to_children(h: Cells, res: Whole = None, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_children_size(
    h: int | str, res: int | None = None, *, errors: Literal["raise"] = "raise"
) -> int:
    """Return how many those are.

    >>> cell_to_children_size("8009fffffffffff", 2)
    41
    """

@overload
def cell_to_children_size(
    h: int | str | None, res: int | None = None, *, errors: Errors = "raise"
) -> int | None: ...
@overload
def cell_to_children_size(
    h: list[int] | list[str],
    res: int | list[Any] | None = None,
    *,
    errors: Literal["raise"] = "raise",
) -> list[int]: ...
@overload
def cell_to_children_size(
    h: NDArray[Any], res: int | NDArray[Any] | None = None, *, errors: Errors = "raise"
) -> NDArray[np.int64]: ...
@overload
def cell_to_children_size(
    h: _Column, res: int | _Column | None = None, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def cell_to_children_size(
    h: Labelled, res: int | Labelled | None = None, *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def cell_to_children_size(h: Cells, res: Whole = None, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_center_child(
    h: _Id, res: int | None = None, *, errors: Literal["raise"] = "raise"
) -> _Id:
    """Return the descendant of each cell that has the same centre.

    >>> cell_to_center_child("8928308280fffff")
    '8a28308280c7fff'
    """

@overload
def cell_to_center_child(
    h: _Id | None, res: int | None = None, *, errors: Errors = "raise"
) -> _Id | None: ...
@overload
def cell_to_center_child(
    h: list[_Id], res: int | list[Any] | None = None, *, errors: Literal["raise"] = "raise"
) -> list[_Id]: ...
@overload
def cell_to_center_child(
    h: NDArray[Any], res: int | NDArray[Any] | None = None, *, errors: Errors = "raise"
) -> NDArray[Any]: ...
@overload
def cell_to_center_child(
    h: _Column, res: int | _Column | None = None, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def cell_to_center_child(
    h: Labelled, res: int | Labelled | None = None, *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def cell_to_center_child(h: Cells, res: Whole = None, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_child_pos(
    child: int | str, res_parent: int, *, errors: Literal["raise"] = "raise"
) -> int:
    """Return the position of each cell among the descendants of an ancestor, from 0.

    >>> cell_to_child_pos("8928308280fffff", 5)
    1718
    """

@overload
def cell_to_child_pos(
    child: int | str | None, res_parent: int | None, *, errors: Errors = "raise"
) -> int | None: ...
@overload
def cell_to_child_pos(
    child: list[int] | list[str], res_parent: int | list[Any], *, errors: Literal["raise"] = "raise"
) -> list[int]: ...
@overload
def cell_to_child_pos(
    child: NDArray[Any], res_parent: int | NDArray[Any], *, errors: Errors = "raise"
) -> NDArray[np.int64]: ...
@overload
def cell_to_child_pos(
    child: _Column, res_parent: int | _Column, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def cell_to_child_pos(
    child: Labelled, res_parent: int | Labelled, *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def cell_to_child_pos(child: Cells, res_parent: Whole, *, errors: Errors = "raise") -> Any: ...
@overload
def child_pos_to_cell(
    parent: _Id, res_child: int, child_pos: int, *, errors: Literal["raise"] = "raise"
) -> _Id:
    """Return the descendant at such a position.

    >>> child_pos_to_cell("85283083fffffff", 9, 1718)
    '8928308280fffff'
    """

@overload
def child_pos_to_cell(
    parent: _Id | None, res_child: int | None, child_pos: int | None, *, errors: Errors = "raise"
) -> _Id | None: ...
@overload
def child_pos_to_cell(
    parent: list[_Id],
    res_child: int | list[Any],
    child_pos: int | list[Any],
    *,
    errors: Literal["raise"] = "raise",
) -> list[_Id]: ...
@overload
def child_pos_to_cell(
    parent: NDArray[Any],
    res_child: int | NDArray[Any],
    child_pos: int | NDArray[Any],
    *,
    errors: Errors = "raise",
) -> NDArray[Any]: ...
@overload
def child_pos_to_cell(
    parent: _Column, res_child: int | _Column, child_pos: int | _Column, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def child_pos_to_cell(
    parent: Labelled,
    res_child: int | Labelled,
    child_pos: int | Labelled,
    *,
    errors: Errors = "raise",
) -> Series[Any]: ...
@overload
def child_pos_to_cell(
    parent: Cells, res_child: Whole, child_pos: Whole, *, errors: Errors = "raise"
) -> Any: ...
@overload
def grid_disk(h: _Id, k: int = 1, *, errors: Literal["raise"] = "raise") -> list[_Id]:
    """Return the cells within `k` steps of each cell, the nearest first.

    >>> len(grid_disk("8928308280fffff", 2))
    19
    """

@overload
def grid_disk(
    h: _Id | None, k: int | None = 1, *, errors: Errors = "raise"
) -> list[_Id] | None: ...
@overload
def grid_disk(
    h: list[_Id], k: int | list[Any] = 1, *, errors: Literal["raise"] = "raise"
) -> list[list[_Id]]: ...
@overload
def grid_disk(
    h: NDArray[Any], k: int | NDArray[Any] = 1, *, errors: Errors = "raise"
) -> NDArray[np.object_]: ...
@overload
def grid_disk(h: _Column, k: int | _Column = 1, *, errors: Errors = "raise") -> _Column: ...
@overload
def grid_disk(h: Labelled, k: int | Labelled = 1, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def grid_disk(h: Cells, k: Whole = 1, *, errors: Errors = "raise") -> Any: ...
@overload
def grid_disk_distances(
    h: _Id, k: int = 1, *, errors: Literal["raise"] = "raise"
) -> list[tuple[_Id, int]]:
    """Return the same, each with its steps from the middle.

    >>> [steps for cell, steps in grid_disk_distances("8009fffffffffff")]
    [0, 1, 1, 1, 1, 1]
    """

@overload
def grid_disk_distances(
    h: _Id | None, k: int | None = 1, *, errors: Errors = "raise"
) -> list[tuple[_Id, int]] | None: ...
@overload
def grid_disk_distances(
    h: list[_Id], k: int | list[Any] = 1, *, errors: Literal["raise"] = "raise"
) -> list[list[tuple[_Id, int]]]: ...
@overload
def grid_disk_distances(
    h: NDArray[Any], k: int | NDArray[Any] = 1, *, errors: Errors = "raise"
) -> NDArray[np.object_]: ...
@overload
def grid_disk_distances(
    h: _Column, k: int | _Column = 1, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def grid_disk_distances(
    h: Labelled, k: int | Labelled = 1, *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def grid_disk_distances(h: Cells, k: Whole = 1, *, errors: Errors = "raise") -> Any: ...
@overload
def grid_ring(h: _Id, k: int = 1, *, errors: Literal["raise"] = "raise") -> list[_Id]:
    """Return the cells that are exactly `k` steps from each cell.

    >>> len(grid_ring("8009fffffffffff"))
    5
    """

@overload
def grid_ring(
    h: _Id | None, k: int | None = 1, *, errors: Errors = "raise"
) -> list[_Id] | None: ...
@overload
def grid_ring(
    h: list[_Id], k: int | list[Any] = 1, *, errors: Literal["raise"] = "raise"
) -> list[list[_Id]]: ...
@overload
def grid_ring(
    h: NDArray[Any], k: int | NDArray[Any] = 1, *, errors: Errors = "raise"
) -> NDArray[np.object_]: ...
@overload
def grid_ring(h: _Column, k: int | _Column = 1, *, errors: Errors = "raise") -> _Column: ...
@overload
def grid_ring(h: Labelled, k: int | Labelled = 1, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def grid_ring(h: Cells, k: Whole = 1, *, errors: Errors = "raise") -> Any: ...
@overload
def grid_distance(h1: int | str, h2: int | str, *, errors: Literal["raise"] = "raise") -> int:
    """Return the fewest steps between two cells of one resolution, at any range.

    >>> grid_distance("89080000013ffff", "8908000000fffff")
    2
    """

@overload
def grid_distance(
    h1: int | str | None, h2: int | str | None, *, errors: Errors = "raise"
) -> int | None: ...
@overload
def grid_distance(
    h1: list[int] | list[str], h2: int | str | list[Any], *, errors: Literal["raise"] = "raise"
) -> list[int]: ...
@overload
def grid_distance(
    h1: NDArray[Any], h2: int | str | NDArray[Any], *, errors: Errors = "raise"
) -> NDArray[np.int32]: ...
@overload
def grid_distance(h1: _Column, h2: int | str | _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def grid_distance(
    h1: Labelled, h2: int | str | Labelled, *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def grid_distance(h1: Cells, h2: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def grid_path_cells(start: _Id, end: int | str, *, errors: Literal["raise"] = "raise") -> list[_Id]:
    """Return the cells of a shortest path, with both ends.

    >>> len(grid_path_cells("89080000013ffff", "8908000000fffff"))
    3
    """

@overload
def grid_path_cells(
    start: _Id | None, end: int | str | None, *, errors: Errors = "raise"
) -> list[_Id] | None: ...
@overload
def grid_path_cells(
    start: list[_Id], end: int | str | list[Any], *, errors: Literal["raise"] = "raise"
) -> list[list[_Id]]: ...
@overload
def grid_path_cells(
    start: NDArray[Any], end: int | str | NDArray[Any], *, errors: Errors = "raise"
) -> NDArray[np.object_]: ...
@overload
def grid_path_cells(
    start: _Column, end: int | str | _Column, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def grid_path_cells(
    start: Labelled, end: int | str | Labelled, *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def grid_path_cells(start: Cells, end: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def are_neighbor_cells(h1: int | str, h2: int | str, *, errors: Literal["raise"] = "raise") -> bool:
    """Return whether two cells of one resolution share an edge.

    >>> are_neighbor_cells("8928308280fffff", ["8928308280bffff", "8928308280fffff"])
    [True, False]
    """

@overload
def are_neighbor_cells(
    h1: int | str | None, h2: int | str | None, *, errors: Errors = "raise"
) -> bool | None: ...
@overload
def are_neighbor_cells(
    h1: list[int] | list[str], h2: int | str | list[Any], *, errors: Literal["raise"] = "raise"
) -> list[bool]: ...
@overload
def are_neighbor_cells(
    h1: NDArray[Any], h2: int | str | NDArray[Any], *, errors: Errors = "raise"
) -> NDArray[np.bool_]: ...
@overload
def are_neighbor_cells(
    h1: _Column, h2: int | str | _Column, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def are_neighbor_cells(
    h1: Labelled, h2: int | str | Labelled, *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def are_neighbor_cells(h1: Cells, h2: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_local_ij(
    origin: int | str, h: int | str, *, errors: Literal["raise"] = "raise"
) -> tuple[int, int]:
    """Return the coordinates of each cell on two axes, as they are seen from an origin.

    They reach as far as the base cells next to the origin's. Each cell there has one pair, and
    the pairs in the gap of a pentagon have no cell.

    >>> cell_to_local_ij("8928308280fffff", "8928308280bffff")
    (1120, 617)
    """

@overload
def cell_to_local_ij(
    origin: int | str | None, h: int | str | None, *, errors: Errors = "raise"
) -> tuple[int, int] | None: ...
@overload
def cell_to_local_ij(
    origin: list[int] | list[str], h: int | str | list[Any], *, errors: Literal["raise"] = "raise"
) -> list[tuple[int, int]]: ...
@overload
def cell_to_local_ij(
    origin: NDArray[Any], h: int | str | NDArray[Any], *, errors: Errors = "raise"
) -> tuple[NDArray[np.int32], NDArray[np.int32]]: ...
@overload
def cell_to_local_ij(
    origin: _Column, h: int | str | _Column, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def cell_to_local_ij(
    origin: Labelled, h: int | str | Labelled, *, errors: Errors = "raise"
) -> tuple[Series[Any], Series[Any]]: ...
@overload
def cell_to_local_ij(origin: Cells, h: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def local_ij_to_cell(origin: _Id, i: int, j: int, *, errors: Literal["raise"] = "raise") -> _Id:
    """Return the cell at such coordinates.

    >>> local_ij_to_cell("8928308280fffff", 1120, 617)
    '8928308280bffff'
    """

@overload
def local_ij_to_cell(
    origin: _Id | None, i: int | None, j: int | None, *, errors: Errors = "raise"
) -> _Id | None: ...
@overload
def local_ij_to_cell(
    origin: list[_Id], i: int | list[Any], j: int | list[Any], *, errors: Literal["raise"] = "raise"
) -> list[_Id]: ...
@overload
def local_ij_to_cell(
    origin: NDArray[Any], i: int | NDArray[Any], j: int | NDArray[Any], *, errors: Errors = "raise"
) -> NDArray[Any]: ...
@overload
def local_ij_to_cell(
    origin: _Column, i: int | _Column, j: int | _Column, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def local_ij_to_cell(
    origin: Labelled, i: int | Labelled, j: int | Labelled, *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def local_ij_to_cell(origin: Cells, i: Whole, j: Whole, *, errors: Errors = "raise") -> Any: ...
@overload
def cells_to_directed_edge(
    origin: _Id, destination: int | str, *, errors: Literal["raise"] = "raise"
) -> _Id:
    """Return the edge from each cell to a neighbour.

    >>> cells_to_directed_edge("8928308280fffff", "8928308280bffff")
    '16928308280fffff'
    """

@overload
def cells_to_directed_edge(
    origin: _Id | None, destination: int | str | None, *, errors: Errors = "raise"
) -> _Id | None: ...
@overload
def cells_to_directed_edge(
    origin: list[_Id], destination: int | str | list[Any], *, errors: Literal["raise"] = "raise"
) -> list[_Id]: ...
@overload
def cells_to_directed_edge(
    origin: NDArray[Any], destination: int | str | NDArray[Any], *, errors: Errors = "raise"
) -> NDArray[Any]: ...
@overload
def cells_to_directed_edge(
    origin: _Column, destination: int | str | _Column, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def cells_to_directed_edge(
    origin: Labelled, destination: int | str | Labelled, *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def cells_to_directed_edge(
    origin: Cells, destination: Cells, *, errors: Errors = "raise"
) -> Any: ...
@overload
def origin_to_directed_edges(origin: _Id, *, errors: Literal["raise"] = "raise") -> list[_Id]:
    """Return the edges that leave each cell.

    >>> len(origin_to_directed_edges("8009fffffffffff"))
    5
    """

@overload
def origin_to_directed_edges(
    origin: _Id | None, *, errors: Errors = "raise"
) -> list[_Id] | None: ...
@overload
def origin_to_directed_edges(
    origin: list[_Id], *, errors: Literal["raise"] = "raise"
) -> list[list[_Id]]: ...
@overload
def origin_to_directed_edges(
    origin: NDArray[Any], *, errors: Errors = "raise"
) -> NDArray[np.object_]: ...
@overload
def origin_to_directed_edges(origin: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def origin_to_directed_edges(origin: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def origin_to_directed_edges(origin: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def is_valid_directed_edge(edge: int | str, *, errors: Literal["raise"] = "raise") -> bool:
    """Return whether each value is an edge.

    >>> is_valid_directed_edge(["16928308280fffff", "8928308280fffff"])
    [True, False]
    """

@overload
def is_valid_directed_edge(edge: int | str | None, *, errors: Errors = "raise") -> bool | None: ...
@overload
def is_valid_directed_edge(
    edge: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[bool]: ...
@overload
def is_valid_directed_edge(
    edge: NDArray[Any], *, errors: Errors = "raise"
) -> NDArray[np.bool_]: ...
@overload
def is_valid_directed_edge(edge: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def is_valid_directed_edge(edge: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def is_valid_directed_edge(edge: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def get_directed_edge_origin(e: _Id, *, errors: Literal["raise"] = "raise") -> _Id:
    """Return the cell that each edge leaves.

    >>> get_directed_edge_origin("16928308280fffff")
    '8928308280fffff'
    """

@overload
def get_directed_edge_origin(e: _Id | None, *, errors: Errors = "raise") -> _Id | None: ...
@overload
def get_directed_edge_origin(e: list[_Id], *, errors: Literal["raise"] = "raise") -> list[_Id]: ...
@overload
def get_directed_edge_origin(e: NDArray[Any], *, errors: Errors = "raise") -> NDArray[Any]: ...
@overload
def get_directed_edge_origin(e: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def get_directed_edge_origin(e: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def get_directed_edge_origin(e: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def get_directed_edge_destination(e: _Id, *, errors: Literal["raise"] = "raise") -> _Id:
    """Return the cell that each edge enters.

    >>> get_directed_edge_destination("16928308280fffff")
    '8928308280bffff'
    """

@overload
def get_directed_edge_destination(e: _Id | None, *, errors: Errors = "raise") -> _Id | None: ...
@overload
def get_directed_edge_destination(
    e: list[_Id], *, errors: Literal["raise"] = "raise"
) -> list[_Id]: ...
@overload
def get_directed_edge_destination(e: NDArray[Any], *, errors: Errors = "raise") -> NDArray[Any]: ...
@overload
def get_directed_edge_destination(e: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def get_directed_edge_destination(e: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def get_directed_edge_destination(e: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def directed_edge_to_cells(e: _Id, *, errors: Literal["raise"] = "raise") -> tuple[_Id, _Id]:
    """Return both those cells.

    >>> directed_edge_to_cells("16928308280fffff")
    ('8928308280fffff', '8928308280bffff')
    """

@overload
def directed_edge_to_cells(
    e: _Id | None, *, errors: Errors = "raise"
) -> tuple[_Id, _Id] | None: ...
@overload
def directed_edge_to_cells(
    e: list[_Id], *, errors: Literal["raise"] = "raise"
) -> list[tuple[_Id, _Id]]: ...
@overload
def directed_edge_to_cells(
    e: NDArray[Any], *, errors: Errors = "raise"
) -> tuple[NDArray[Any], NDArray[Any]]: ...
@overload
def directed_edge_to_cells(e: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def directed_edge_to_cells(
    e: Labelled, *, errors: Errors = "raise"
) -> tuple[Series[Any], Series[Any]]: ...
@overload
def directed_edge_to_cells(e: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def reverse_directed_edge(e: _Id, *, errors: Literal["raise"] = "raise") -> _Id:
    """Return the edge that goes the other way.

    >>> reverse_directed_edge("16928308280fffff")
    '11928308280bffff'
    """

@overload
def reverse_directed_edge(e: _Id | None, *, errors: Errors = "raise") -> _Id | None: ...
@overload
def reverse_directed_edge(e: list[_Id], *, errors: Literal["raise"] = "raise") -> list[_Id]: ...
@overload
def reverse_directed_edge(e: NDArray[Any], *, errors: Errors = "raise") -> NDArray[Any]: ...
@overload
def reverse_directed_edge(e: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def reverse_directed_edge(e: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def reverse_directed_edge(e: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def directed_edge_to_boundary(
    edge: int | str, *, errors: Literal["raise"] = "raise"
) -> tuple[tuple[float, float], ...]:
    """Return the places along the side that each edge crosses.

    >>> len(directed_edge_to_boundary("16928308280fffff"))
    2
    """

@overload
def directed_edge_to_boundary(
    edge: int | str | None, *, errors: Errors = "raise"
) -> tuple[tuple[float, float], ...] | None: ...
@overload
def directed_edge_to_boundary(
    edge: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[tuple[tuple[float, float], ...]]: ...
@overload
def directed_edge_to_boundary(
    edge: NDArray[Any], *, errors: Errors = "raise"
) -> NDArray[np.object_]: ...
@overload
def directed_edge_to_boundary(edge: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def directed_edge_to_boundary(edge: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def directed_edge_to_boundary(edge: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_vertex(h: _Id, vertex_num: int, *, errors: Literal["raise"] = "raise") -> _Id:
    """Return a corner of each cell, by its number from 0 to 5.

    The three cells that meet at a corner give the same vertex.

    >>> cell_to_vertex("8928308280fffff", 2)
    '22928308280fffff'
    """

@overload
def cell_to_vertex(
    h: _Id | None, vertex_num: int | None, *, errors: Errors = "raise"
) -> _Id | None: ...
@overload
def cell_to_vertex(
    h: list[_Id], vertex_num: int | list[Any], *, errors: Literal["raise"] = "raise"
) -> list[_Id]: ...
@overload
def cell_to_vertex(
    h: NDArray[Any], vertex_num: int | NDArray[Any], *, errors: Errors = "raise"
) -> NDArray[Any]: ...
@overload
def cell_to_vertex(
    h: _Column, vertex_num: int | _Column, *, errors: Errors = "raise"
) -> _Column: ...
@overload
def cell_to_vertex(
    h: Labelled, vertex_num: int | Labelled, *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def cell_to_vertex(h: Cells, vertex_num: Whole, *, errors: Errors = "raise") -> Any: ...
@overload
def cell_to_vertexes(h: _Id, *, errors: Literal["raise"] = "raise") -> list[_Id]:
    """Return all corners of each cell.

    >>> len(cell_to_vertexes("8928308280fffff"))
    6
    """

@overload
def cell_to_vertexes(h: _Id | None, *, errors: Errors = "raise") -> list[_Id] | None: ...
@overload
def cell_to_vertexes(h: list[_Id], *, errors: Literal["raise"] = "raise") -> list[list[_Id]]: ...
@overload
def cell_to_vertexes(h: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.object_]: ...
@overload
def cell_to_vertexes(h: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def cell_to_vertexes(h: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def cell_to_vertexes(h: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def is_valid_vertex(v: int | str, *, errors: Literal["raise"] = "raise") -> bool:
    """Return whether each value is a vertex.

    >>> is_valid_vertex(cell_to_vertex("8928308280fffff", 0))
    True
    """

@overload
def is_valid_vertex(v: int | str | None, *, errors: Errors = "raise") -> bool | None: ...
@overload
def is_valid_vertex(
    v: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[bool]: ...
@overload
def is_valid_vertex(v: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.bool_]: ...
@overload
def is_valid_vertex(v: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def is_valid_vertex(v: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def is_valid_vertex(v: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def vertex_to_latlng(v: int | str, *, errors: Literal["raise"] = "raise") -> tuple[float, float]:
    """Return the latitude and longitude of each vertex.

    >>> "{:.4f} {:.4f}".format(*vertex_to_latlng(cell_to_vertex("8928308280fffff", 0)))
    '37.7752 -122.4172'
    """

@overload
def vertex_to_latlng(
    v: int | str | None, *, errors: Errors = "raise"
) -> tuple[float, float] | None: ...
@overload
def vertex_to_latlng(
    v: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[tuple[float, float]]: ...
@overload
def vertex_to_latlng(
    v: NDArray[Any], *, errors: Errors = "raise"
) -> tuple[NDArray[np.float64], NDArray[np.float64]]: ...
@overload
def vertex_to_latlng(v: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def vertex_to_latlng(
    v: Labelled, *, errors: Errors = "raise"
) -> tuple[Series[Any], Series[Any]]: ...
@overload
def vertex_to_latlng(v: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def compact_cells(cells: list[_Id], *, errors: Literal["raise"] = "raise") -> list[_Id]:
    """Return the fewest cells for a set, which may have repeats and mixed resolutions.

    A column of lists has a set in each row. Any other column is one set, without its nulls.

    >>> compact_cells(cell_to_children("8928308280fffff", 11))
    ['8928308280fffff']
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
def uncompact_cells(cells: list[_Id], res: int, *, errors: Literal["raise"] = "raise") -> list[_Id]:
    """Return the cells of one resolution for a set, each once.

    Sets are as in `compact_cells`.

    >>> len(uncompact_cells(["8928308280fffff"], 10))
    7
    """

@overload
def uncompact_cells(
    cells: list[list[_Id]], res: int, *, errors: Literal["raise"] = "raise"
) -> list[list[_Id]]: ...
@overload
def uncompact_cells(cells: _Column, res: int | _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def uncompact_cells(cells: Cells, res: Whole, *, errors: Errors = "raise") -> Any: ...
@overload
def cells_to_wkb(cells: list[int] | list[str], *, errors: Literal["raise"] = "raise") -> bytes:
    """Return the outline of a set as WKB on the flat map, cut at the antimeridian.

    Sets are as in `compact_cells`. A coarser cell stands for its descendants at the finest
    resolution in the set.

    >>> import shapely
    >>> len(shapely.from_wkb(cells_to_wkb(grid_ring("8928308280fffff"))).interiors)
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

    >>> cells_to_wkt(["8928308280fffff", "891fb466257ffff"])[:12]
    'MULTIPOLYGON'
    """

@overload
def cells_to_wkt(
    cells: list[list[int]] | list[list[str]], *, errors: Literal["raise"] = "raise"
) -> list[str]: ...
@overload
def cells_to_wkt(cells: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def cells_to_multi_polygon(
    cells: list[int] | list[str], *, errors: Literal["raise"] = "raise"
) -> list[list[tuple[tuple[float, float], ...]]]:
    """Return the same on the globe, uncut: polygons of rings of places.

    A polygon's first ring is anticlockwise, and the others are its holes. None is closed.

    >>> [[exterior, hole]] = cells_to_multi_polygon(grid_ring("8928308280fffff"))
    >>> len(exterior), len(hole)
    (18, 6)
    """

@overload
def cells_to_multi_polygon(
    cells: list[list[int]] | list[list[str]], *, errors: Literal["raise"] = "raise"
) -> list[list[list[tuple[tuple[float, float], ...]]]]: ...
@overload
def cells_to_multi_polygon(cells: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def cells_to_multi_polygon(cells: Cells, *, errors: Errors = "raise") -> Any: ...
@overload
def geometry_to_cells(
    geometry: Shape,
    res: int,
    containment: Literal["center", "inside", "full", "overlap"] = "center",
    *,
    with_interior: Literal[False] = False,
    edges: Literal["straight", "great-circle"] | None = None,
    wide_edges: Literal["short", "long"] | None = None,
    assume_wgs84: bool = False,
    errors: Literal["raise"] = "raise",
) -> list[int]:
    """Return the cells of each shape, which is WKB, WKT, GeoJSON or a geometry.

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

@overload
def geometry_to_cells(
    geometry: Shape,
    res: int,
    containment: Literal["center", "inside", "full", "overlap"] = "center",
    *,
    with_interior: Literal[True],
    edges: Literal["straight", "great-circle"] | None = None,
    wide_edges: Literal["short", "long"] | None = None,
    assume_wgs84: bool = False,
    errors: Literal["raise"] = "raise",
) -> list[tuple[int, bool]]: ...
@overload
def geometry_to_cells(
    geometry: Shape | None,
    res: int | None,
    containment: Literal["center", "inside", "full", "overlap"] = "center",
    *,
    with_interior: Literal[False] = False,
    edges: Literal["straight", "great-circle"] | None = None,
    wide_edges: Literal["short", "long"] | None = None,
    assume_wgs84: bool = False,
    errors: Errors = "raise",
) -> list[int] | None: ...
@overload
def geometry_to_cells(
    geometry: list[Shape],
    res: int | list[Any],
    containment: Literal["center", "inside", "full", "overlap"] = "center",
    *,
    with_interior: Literal[False] = False,
    edges: Literal["straight", "great-circle"] | None = None,
    wide_edges: Literal["short", "long"] | None = None,
    assume_wgs84: bool = False,
    errors: Literal["raise"] = "raise",
) -> list[list[int]]: ...
@overload
def geometry_to_cells(
    geometry: NDArray[Any],
    res: int | NDArray[Any],
    containment: Literal["center", "inside", "full", "overlap"] = "center",
    *,
    with_interior: Literal[False] = False,
    edges: Literal["straight", "great-circle"] | None = None,
    wide_edges: Literal["short", "long"] | None = None,
    assume_wgs84: bool = False,
    errors: Errors = "raise",
) -> NDArray[np.object_]: ...
@overload
def geometry_to_cells(
    geometry: _Column,
    res: int | _Column,
    containment: Literal["center", "inside", "full", "overlap"] = "center",
    *,
    with_interior: bool = False,
    edges: Literal["straight", "great-circle"] | None = None,
    wide_edges: Literal["short", "long"] | None = None,
    assume_wgs84: bool = False,
    errors: Errors = "raise",
) -> _Column: ...
@overload
def geometry_to_cells(
    geometry: Labelled,
    res: int | Labelled,
    containment: Literal["center", "inside", "full", "overlap"] = "center",
    *,
    with_interior: bool = False,
    edges: Literal["straight", "great-circle"] | None = None,
    wide_edges: Literal["short", "long"] | None = None,
    assume_wgs84: bool = False,
    errors: Errors = "raise",
) -> Series[Any]: ...
@overload
def geometry_to_cells(
    geometry: Shapes,
    res: Whole,
    containment: Literal["center", "inside", "full", "overlap"] = "center",
    *,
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
    res: int,
    containment: Literal["center", "inside", "full", "overlap"] = "center",
    *,
    with_interior: Literal[False] = False,
    errors: Literal["raise"] = "raise",
) -> list[int]:
    """Return the cells within `metres` of each place, by the same rules.

    It is a true circle on the sphere, also across a pole or the antimeridian.

    >>> len(circle_to_cells(52.52, 13.405, 500, 9))
    8
    """

@overload
def circle_to_cells(
    lat: float,
    lng: float,
    metres: float,
    res: int,
    containment: Literal["center", "inside", "full", "overlap"] = "center",
    *,
    with_interior: Literal[True],
    errors: Literal["raise"] = "raise",
) -> list[tuple[int, bool]]: ...
@overload
def circle_to_cells(
    lat: float | None,
    lng: float | None,
    metres: float | None,
    res: int | None,
    containment: Literal["center", "inside", "full", "overlap"] = "center",
    *,
    with_interior: Literal[False] = False,
    errors: Errors = "raise",
) -> list[int] | None: ...
@overload
def circle_to_cells(
    lat: list[float],
    lng: float | list[Any],
    metres: float | list[Any],
    res: int | list[Any],
    containment: Literal["center", "inside", "full", "overlap"] = "center",
    *,
    with_interior: Literal[False] = False,
    errors: Literal["raise"] = "raise",
) -> list[list[int]]: ...
@overload
def circle_to_cells(
    lat: NDArray[Any],
    lng: float | NDArray[Any],
    metres: float | NDArray[Any],
    res: int | NDArray[Any],
    containment: Literal["center", "inside", "full", "overlap"] = "center",
    *,
    with_interior: Literal[False] = False,
    errors: Errors = "raise",
) -> NDArray[np.object_]: ...
@overload
def circle_to_cells(
    lat: _Column,
    lng: float | _Column,
    metres: float | _Column,
    res: int | _Column,
    containment: Literal["center", "inside", "full", "overlap"] = "center",
    *,
    with_interior: bool = False,
    errors: Errors = "raise",
) -> _Column: ...
@overload
def circle_to_cells(
    lat: Labelled,
    lng: float | Labelled,
    metres: float | Labelled,
    res: int | Labelled,
    containment: Literal["center", "inside", "full", "overlap"] = "center",
    *,
    with_interior: bool = False,
    errors: Errors = "raise",
) -> Series[Any]: ...
@overload
def circle_to_cells(
    lat: Degrees,
    lng: Degrees,
    metres: Degrees,
    res: Whole,
    containment: Literal["center", "inside", "full", "overlap"] = "center",
    *,
    with_interior: bool = False,
    errors: Errors = "raise",
) -> Any: ...
@overload
def cell_area(
    h: int | str,
    unit: Literal["km^2", "m^2", "rads^2"] = "km^2",
    *,
    errors: Literal["raise"] = "raise",
) -> float:
    """Return the area of each cell, on a sphere.

    >>> round(cell_area("8928308280fffff", "m^2"))
    109398
    """

@overload
def cell_area(
    h: int | str | None,
    unit: Literal["km^2", "m^2", "rads^2"] = "km^2",
    *,
    errors: Errors = "raise",
) -> float | None: ...
@overload
def cell_area(
    h: list[int] | list[str],
    unit: Literal["km^2", "m^2", "rads^2"] = "km^2",
    *,
    errors: Literal["raise"] = "raise",
) -> list[float]: ...
@overload
def cell_area(
    h: NDArray[Any], unit: Literal["km^2", "m^2", "rads^2"] = "km^2", *, errors: Errors = "raise"
) -> NDArray[np.float64]: ...
@overload
def cell_area(
    h: _Column, unit: Literal["km^2", "m^2", "rads^2"] = "km^2", *, errors: Errors = "raise"
) -> _Column: ...
@overload
def cell_area(
    h: Labelled, unit: Literal["km^2", "m^2", "rads^2"] = "km^2", *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def cell_area(
    h: Cells, unit: Literal["km^2", "m^2", "rads^2"] = "km^2", *, errors: Errors = "raise"
) -> Any: ...
@overload
def edge_length(
    e: int | str, unit: Literal["km", "m", "rads"] = "km", *, errors: Literal["raise"] = "raise"
) -> float:
    """Return the length of the side that each edge crosses.

    >>> round(edge_length("16928308280fffff", "m"))
    209
    """

@overload
def edge_length(
    e: int | str | None, unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> float | None: ...
@overload
def edge_length(
    e: list[int] | list[str],
    unit: Literal["km", "m", "rads"] = "km",
    *,
    errors: Literal["raise"] = "raise",
) -> list[float]: ...
@overload
def edge_length(
    e: NDArray[Any], unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> NDArray[np.float64]: ...
@overload
def edge_length(
    e: _Column, unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> _Column: ...
@overload
def edge_length(
    e: Labelled, unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def edge_length(
    e: Cells, unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> Any: ...
@overload
def great_circle_distance(
    latlng1: tuple[float, float],
    latlng2: tuple[float, float],
    unit: Literal["km", "m", "rads"] = "km",
    *,
    errors: Literal["raise"] = "raise",
) -> float:
    """Return the distance between two places, on a sphere.

    A place is a latitude and a longitude, of which each may be a column. It may also be one column
    of such pairs, as `cell_to_latlng` gives.

    >>> round(great_circle_distance((48.8566, 2.3522), (52.52, 13.405)))
    877
    """

@overload
def great_circle_distance(
    latlng1: tuple[NDArray[Any], NDArray[Any]],
    latlng2: tuple[float, float] | tuple[NDArray[Any], NDArray[Any]],
    unit: Literal["km", "m", "rads"] = "km",
    *,
    errors: Errors = "raise",
) -> NDArray[np.float64]: ...
@overload
def great_circle_distance(
    latlng1: _Column,
    latlng2: tuple[float, float] | _Column,
    unit: Literal["km", "m", "rads"] = "km",
    *,
    errors: Errors = "raise",
) -> _Column: ...
@overload
def great_circle_distance(
    latlng1: Labelled,
    latlng2: tuple[float, float] | Labelled,
    unit: Literal["km", "m", "rads"] = "km",
    *,
    errors: Errors = "raise",
) -> Series[Any]: ...
@overload
def great_circle_distance(
    latlng1: Places,
    latlng2: Places,
    unit: Literal["km", "m", "rads"] = "km",
    *,
    errors: Errors = "raise",
) -> Any: ...
@overload
def average_hexagon_area(
    res: int, unit: Literal["km^2", "m^2", "rads^2"] = "km^2", *, errors: Literal["raise"] = "raise"
) -> float:
    """Return the mean area of the hexagons of a resolution.

    >>> round(average_hexagon_area(9, "m^2"))
    105333
    """

@overload
def average_hexagon_area(
    res: int | None, unit: Literal["km^2", "m^2", "rads^2"] = "km^2", *, errors: Errors = "raise"
) -> float | None: ...
@overload
def average_hexagon_area(
    res: list[int],
    unit: Literal["km^2", "m^2", "rads^2"] = "km^2",
    *,
    errors: Literal["raise"] = "raise",
) -> list[float]: ...
@overload
def average_hexagon_area(
    res: NDArray[Any], unit: Literal["km^2", "m^2", "rads^2"] = "km^2", *, errors: Errors = "raise"
) -> NDArray[np.float64]: ...
@overload
def average_hexagon_area(
    res: _Column, unit: Literal["km^2", "m^2", "rads^2"] = "km^2", *, errors: Errors = "raise"
) -> _Column: ...
@overload
def average_hexagon_area(
    res: Labelled, unit: Literal["km^2", "m^2", "rads^2"] = "km^2", *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def average_hexagon_area(
    res: Whole, unit: Literal["km^2", "m^2", "rads^2"] = "km^2", *, errors: Errors = "raise"
) -> Any: ...
@overload
def average_hexagon_edge_length(
    res: int, unit: Literal["km", "m", "rads"] = "km", *, errors: Literal["raise"] = "raise"
) -> float:
    """Return the mean length of their edges.

    >>> round(average_hexagon_edge_length(9, "m"))
    201
    """

@overload
def average_hexagon_edge_length(
    res: int | None, unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> float | None: ...
@overload
def average_hexagon_edge_length(
    res: list[int], unit: Literal["km", "m", "rads"] = "km", *, errors: Literal["raise"] = "raise"
) -> list[float]: ...
@overload
def average_hexagon_edge_length(
    res: NDArray[Any], unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> NDArray[np.float64]: ...
@overload
def average_hexagon_edge_length(
    res: _Column, unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> _Column: ...
@overload
def average_hexagon_edge_length(
    res: Labelled, unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> Series[Any]: ...
@overload
def average_hexagon_edge_length(
    res: Whole, unit: Literal["km", "m", "rads"] = "km", *, errors: Errors = "raise"
) -> Any: ...
@overload
def get_num_cells(res: int, *, errors: Literal["raise"] = "raise") -> int:
    """Return how many cells a resolution has.

    >>> get_num_cells(1)
    842
    """

@overload
def get_num_cells(res: int | None, *, errors: Errors = "raise") -> int | None: ...
@overload
def get_num_cells(res: list[int], *, errors: Literal["raise"] = "raise") -> list[int]: ...
@overload
def get_num_cells(res: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.int64]: ...
@overload
def get_num_cells(res: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def get_num_cells(res: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def get_num_cells(res: Whole, *, errors: Errors = "raise") -> Any: ...
@overload
def get_pentagons(res: int, *, errors: Literal["raise"] = "raise") -> list[int]:
    """Return the twelve pentagons of a resolution.

    >>> int_to_str(get_pentagons(0)[0])
    '8009fffffffffff'
    """

@overload
def get_pentagons(res: int | None, *, errors: Errors = "raise") -> list[int] | None: ...
@overload
def get_pentagons(res: list[int], *, errors: Literal["raise"] = "raise") -> list[list[int]]: ...
@overload
def get_pentagons(res: NDArray[Any], *, errors: Errors = "raise") -> NDArray[np.object_]: ...
@overload
def get_pentagons(res: _Column, *, errors: Errors = "raise") -> _Column: ...
@overload
def get_pentagons(res: Labelled, *, errors: Errors = "raise") -> Series[Any]: ...
@overload
def get_pentagons(res: Whole, *, errors: Errors = "raise") -> Any: ...
def get_res0_cells(*, errors: Errors = "raise") -> list[int]:
    """Return the cells of resolution 0.

    >>> len(get_res0_cells())
    122
    """
