"""NumPy's arrays. They have no nulls, so a missing cell is 0, both in and out."""

import itertools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _shapes
from ._core import Array, Column
from ._table import Role, Type

Shape = tuple[int, ...]

# What stands for a null among integers of which 0 is one.
_BLANKS = {"int32": -1, "int64": -1, "coordinate": np.iinfo(np.int32).min}


def flatten(values: list[Any]) -> tuple[list[Any], Shape | None]:
    """Broadcast arrays of several dimensions, and lay them out as rows."""
    arrays = [it for it in values if isinstance(it, np.ndarray)]
    if all(it.shape == arrays[0].shape and it.ndim == 1 for it in arrays):
        return values, None
    if any(it.ndim > 1 for it in arrays):
        values = [np.array(it, object) if isinstance(it, list) else it for it in values]
        arrays = [it for it in values if isinstance(it, np.ndarray)]
    shape = np.broadcast_shapes(*(it.shape for it in arrays))

    def rows(array: NDArray[Any]) -> NDArray[Any]:
        plain = np.broadcast_to(array, shape).ravel()
        if not np.ma.isMaskedArray(array):
            return plain
        return np.ma.MaskedArray(plain, np.broadcast_to(np.ma.getmaskarray(array), shape).ravel())

    return [rows(it) if isinstance(it, np.ndarray) else it for it in values], shape


def column(array: NDArray[Any], role: Role, is_null: NDArray[np.bool_] | None = None) -> Column:
    """Contiguous numbers are not copied."""
    is_masked = np.ma.isMaskedArray(array)
    if array.ndim == 1 and array.dtype.kind in "iuf":
        dtype = array.dtype.newbyteorder("=") if array.itemsize <= 8 else np.dtype(np.float64)
        mask = np.ma.getmaskarray(array) if is_masked else is_null
        numbers = np.ascontiguousarray(array, dtype)
        return Column.of_buffer(numbers, None if mask is None else np.ascontiguousarray(mask))
    if array.ndim == 1 and array.dtype.kind == "U" and array.itemsize and not is_masked:
        texts = np.ascontiguousarray(array, array.dtype.newbyteorder("="))
        return Column.of_code_points(texts.view(np.uint32), array.itemsize // 4)
    if array.dtype.kind == "S" and role != "shape":
        return column(array.astype(str), role)
    if array.dtype.kind in "cmMV":
        raise TypeError(f"an array of {array.dtype} holds neither numbers, cells nor shapes")
    return _shapes.objects(array.tolist(), role)


def result(array: Array, of_rows: Type, shape: Shape | None) -> Any:
    """A struct becomes a tuple of arrays."""
    if isinstance(of_rows, dict):
        return tuple(result(field, of_rows[name], shape) for name, field in array.fields())
    values = rows(array, _BLANKS.get(of_rows, 0) if isinstance(of_rows, str) else 0)
    return values if shape is None else values.reshape(shape)


def rows(array: Array, blank: int = 0) -> NDArray[Any]:
    """`blank` stands for a null among integers."""
    if array.kind == "struct":
        # The items of a list: places have two columns, and other structs are records.
        names, fields = zip(*((name, rows(it)) for name, it in array.fields()), strict=True)
        if names == ("lat", "lng"):
            return np.column_stack(fields)
        records = np.empty(
            len(array), [(name, it.dtype) for name, it in zip(names, fields, strict=True)]
        )
        for name, field in zip(names, fields, strict=True):
            records[name] = field
        return records
    if array.kind == "bytes":
        return np.fromiter(array.to_list(), object, len(array))
    values = _lists(array) if array.kind == "list" else np.asarray(array.values())
    if (null_rows := array.null_rows()) is not None:
        blanks = {"O": None, "U": "", "f": np.nan, "i": blank}
        values[np.asarray(null_rows)] = blanks.get(values.dtype.kind, 0)
    return values


def _lists(array: Array) -> NDArray[np.object_]:
    """Each row is a view of one array of all items."""
    offsets, items = array.items()
    flat, ends = rows(items), itertools.pairwise(np.asarray(offsets).tolist())
    return np.fromiter((flat[start:end] for start, end in ends), object, len(array))
