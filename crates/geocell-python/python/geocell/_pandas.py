"""The Series, indexes and arrays of pandas and GeoPandas."""

from importlib.util import find_spec
from typing import Any

import numpy as np

from . import _numpy, _shapes
from ._core import Array, Column
from ._table import Role


def without_frame(value: Any) -> Any:
    """A GeoDataFrame as its geometry, and anything else but a frame as it is."""
    import pandas as pd

    if not isinstance(value, pd.DataFrame):
        return value
    if getattr(value, "active_geometry_name", None) is None:
        raise TypeError("pass a column, not a whole DataFrame")
    return value.geometry


def check_indexes(columns: list[Any]) -> None:
    """Rows are paired by position, which must not quietly differ from pairing by label."""
    if not all(it.index.equals(columns[0].index) for it in columns[1:]):
        raise ValueError("the Series have different indexes: align them, or pass their values")


def column(values: Any, role: Role) -> Column:
    """Takes a Series, an Index or an extension array."""
    import pandas as pd

    series = values if isinstance(values, pd.Series) else pd.Series(values, copy=False)
    array = series.array
    if role == "shape" and _shapes.is_array(array):
        return _shapes.of_array(array)
    if isinstance(series.dtype, np.dtype):
        return _numpy.column(series.to_numpy(), role)
    if isinstance(array, pd.arrays.IntegerArray | pd.arrays.FloatingArray):
        return _numpy.column(
            array.to_numpy(array.dtype.numpy_dtype, na_value=0), role, array.isna()
        )
    if isinstance(array, pd.arrays.ArrowExtensionArray):
        return Column.of_arrow(array.__arrow_array__())
    if isinstance(series.dtype, pd.StringDtype) and role in ("cell", "cells", "shape"):
        return Column.of_list(series.tolist(), "text")
    if isinstance(array, pd.Categorical) and len(array.categories):
        categories = array.categories.to_numpy()
        if categories.dtype.kind in "iuf":
            return _numpy.column(categories[array.codes], role, array.isna())
    return _shapes.objects(series.astype(object).tolist(), role)


def result(array: Array, model: Any, name: str | None, *, keeps_rows: bool) -> Any:
    """A column of the same kind as `model`. A struct becomes a tuple of those."""
    if array.kind == "struct":
        fields = array.fields()
        return tuple(_like(field, model, own, keeps_rows=keeps_rows) for own, field in fields)
    return _like(array, model, name or getattr(model, "name", None), keeps_rows=keeps_rows)


def _like(array: Array, model: Any, name: object, *, keeps_rows: bool) -> Any:
    """The result is a Series only if `model` is, as pandas aligns a Series by its labels."""
    import pandas as pd

    values = _values(array, is_arrow=isinstance(model.dtype, pd.ArrowDtype))
    if isinstance(model, pd.Series):
        return pd.Series(values, model.index if keeps_rows else None, name=name, copy=False)
    if isinstance(model, pd.Index):
        return pd.Index(values, name=name, tupleize_cols=False)
    return values


def _values(array: Array, *, is_arrow: bool) -> Any:
    import pandas as pd

    if is_arrow or (array.kind == "text" and find_spec("pyarrow")):
        import pyarrow as pa

        converted = pa.array(array)
        return pd.arrays.ArrowExtensionArray(converted) if is_arrow else converted.to_pandas().array
    if array.kind == "text":
        return np.array(array.to_list(), object)
    if array.kind == "list" and array.items()[1].kind == "struct":
        names = [name for name, _ in array.items()[1].fields()]
        return np.fromiter((_records(row, names) for row in array.to_list()), object, len(array))
    values, null_rows = _numpy.rows(array), array.null_rows()
    if null_rows is None or values.dtype.kind not in "iub":
        return values
    mask = np.zeros(len(values), bool)
    mask[np.asarray(null_rows)] = True
    nullable = pd.arrays.BooleanArray if values.dtype.kind == "b" else pd.arrays.IntegerArray
    return nullable(values, mask)


def _records(row: Any, names: list[str]) -> Any:
    """A boundary is a tuple of places already. Other structs become what Parquet can store."""
    if not isinstance(row, list):
        return row
    return [dict(zip(names, record, strict=True)) for record in row]
