"""From a data frame to a map of cells."""

import contextlib
import dataclasses
import decimal
import operator
import os
import sys
import warnings
from collections.abc import Iterable, Mapping, Set, Sized
from importlib.util import find_spec
from typing import Any, Literal

import numpy as np

from . import _core, _numpy, _pandas, _shapes
from ._core import Column

Names = str | Iterable[str]

_UNREADABLE = "a value of a type that cannot be read"


class MapWarning(UserWarning):
    """Something about a table had to be guessed, or some of its rows were left out."""


@dataclasses.dataclass(frozen=True)
class MapSummary:
    """What a map was made of, and what it holds."""

    rows: int
    """Those that had a place or a cell."""
    cells: int
    """Those of the finest size."""
    max_zoom: int
    tiles: int


def write_map(
    table: Any,
    path: str | os.PathLike[str],
    *,
    h3: int | None = None,
    s2: int | None = None,
    sum: Names = (),
    mean: Names = (),
    min: Names = (),
    max: Names = (),
    weight: str | None = None,
    projection: Literal["mercator", "s2"] = "mercator",
    lat: str | None = None,
    lon: str | None = None,
    point: str | None = None,
    cell: str | None = None,
    cell_form: Literal["id", "token"] | None = None,
    point_order: Literal["lat-lon", "lon-lat"] | None = None,
    hemisphere: Names = (),
    decimal_mark: Literal["point", "comma"] | None = None,
    assume_wgs84: bool = False,
    errors: Literal["raise", "null"] = "raise",
    overwrite: bool = False,
) -> MapSummary:
    """Write a map of cells as vector tiles, as the command `geocell map` does, on all cores.

    `table` is a frame of pandas, GeoPandas or Polars, anything with a stream of Arrow's record
    batches, or a dict of columns. `path` ends in `.s2tiles`, `.pmtiles`, `.s2pmtiles` or
    `.mbtiles`, or is a folder. `h3` or `s2` is the size of the cells at the highest zoom.

    Each cell has its `count`, and the `sum`, `mean`, `min` and `max` of the columns that those
    name. The places are found by their usual names, or in the geometry. `cell` names a column of
    cells to take in their stead, each of which goes to the cell that holds its centre.
    `cell_form` says whether an S2 cell that is all digits, such as 487, is an ID or a token.

    `weight` names a column that says how many points a row stands for, in `count` and in means.
    With `cell` it defaults to a column `count`, and `weight="none"` counts rows.

    >>> import pathlib, tempfile
    >>> trips = {"lat": [40.758, 40.7581], "lon": [-73.9855, -73.9856], "fare": [12.5, 9]}
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_map(trips, pathlib.Path(folder, "trips.pmtiles"), h3=8, sum="fare").cells
    1
    """
    if h3 is not None and s2 is not None:
        raise ValueError("a map has one grid: pass h3 or s2")
    if h3 is None and s2 is None and cell is None:
        raise ValueError("pass h3 or s2 with the size of the finest cells")
    columns = {"lat": lat, "lon": lon, "point": point, "cell": cell, "weight": weight}
    if [cell, point, lon if lat is None else lat].count(None) < 2:
        raise ValueError("pass only one of cell, point, and lat with lon")
    settings = {
        "path": path,
        "h3": _size("h3", h3, 15),
        "s2": _size("s2", s2, 30),
        "figures": [_names(it) for it in (sum, mean, min, max)],
        **{key: None if name is None else str(name) for key, name in columns.items()},
        "hemisphere": _names(hemisphere),
        "is_lon_first": _is_second("point_order", point_order, "lat-lon", "lon-lat"),
        "has_tokens": _is_second("cell_form", cell_form, "id", "token"),
        "has_decimal_comma": _is_second("decimal_mark", decimal_mark, "point", "comma"),
        "is_on_faces": bool(_is_second("projection", projection, "mercator", "s2")),
        "skip_invalid": bool(_is_second("errors", errors, "raise", "null")),
        "assume_wgs84": bool(assume_wgs84),
        "overwrite": bool(overwrite),
    }
    figures, remarks = _core.write_map(_readable(table), settings)
    for remark in remarks:
        warnings.warn(remark, MapWarning, stacklevel=2)
    return MapSummary(*figures)


def _names(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else [str(it) for it in names]


def _size(keyword: str, size: int | None, finest: int) -> int | None:
    if size is not None and not 0 <= operator.index(size) <= finest:
        raise ValueError(f"{keyword} is a whole number from 0 to {finest}, not {size}")
    return size


def _is_second(keyword: str, value: str | None, first: str, second: str) -> bool | None:
    if value not in (None, first, second):
        raise ValueError(f"{keyword} is {first!r} or {second!r}, not {value!r}")
    return None if value is None else value == second


def _is_a(value: object, module: str, name: str) -> bool:
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def _readable(table: Any) -> Any:
    """An Arrow stream, or a list of names and columns. pandas would need PyArrow for a stream."""
    if _is_a(table, "pandas", "Series"):
        raise TypeError("pass a whole table, not a column")
    if _is_a(table, "pandas", "DataFrame"):
        if levels := [it for it in table.index.names if it is not None and it not in table]:
            table = table.reset_index(levels)
        # Of several geometries, the reader takes the first.
        active = getattr(table, "active_geometry_name", None)
        columns = sorted(table.items(), key=lambda item: item[0] != active)
        return [(str(name), _column_or_stand_in(series)) for name, series in columns]
    if isinstance(table, Mapping):
        _pandas.check_indexes([it for it in table.values() if _is_a(it, "pandas", "Series")])
        return [(str(name), _column_or_stand_in(values)) for name, values in table.items()]
    if _is_a(table, "polars", "LazyFrame") or _is_a(table, "polars", "DataFrame"):
        return _of_polars(table.lazy())
    if hasattr(table, "toArrow"):
        return _of_spark(table.toArrow())
    if not hasattr(table, "__arrow_c_stream__"):
        raise TypeError(f"a table is a data frame or a dict of columns, not {type(table).__name__}")
    return table


def _of_polars(frame: Any) -> Any:
    """Arrow has no integers of 128 bits, and Polars gives its nulls a layout of its own."""
    pl = sys.modules["polars"]

    def is_odd(dtype: Any) -> bool:
        fields = (it.dtype for it in getattr(dtype, "fields", ()))
        within = [dtype.inner] if hasattr(dtype, "inner") else fields
        return str(dtype) in ("Int128", "UInt128", "Null") or any(map(is_odd, within))

    def readable(name: str, dtype: Any) -> Any:
        text = pl.lit(_UNREADABLE) if dtype.is_nested() else pl.selectors.by_name(name)
        return text.cast(pl.String).alias(name)

    odd = [readable(name, it) for name, it in frame.collect_schema().items() if is_odd(it)]
    return frame.with_columns(odd).collect()


def _of_spark(table: Any) -> Any:
    for index, field in enumerate(table.schema):
        if (geometries := _shapes.of_spark(table.column(index))) is not None:
            wkb, metadata = geometries
            marks = {"ARROW:extension:name": "geoarrow.wkb", "ARROW:extension:metadata": metadata}
            table = table.set_column(index, field.with_type(wkb.type).with_metadata(marks), wkb)
    return table


def _column_or_stand_in(values: Any) -> Column:
    """Which columns are needed is not known yet, so one that cannot be read fails only if it is."""
    if isinstance(values, str | bytes | Mapping | Set):
        raise TypeError(f"a column has a value for each row, in order, not {type(values).__name__}")
    try:
        return _column(values)
    except Exception:
        if not isinstance(values, Sized):
            raise
        return Column.of_list([_UNREADABLE] * len(values), "text")


def _column(values: Any) -> Column:
    """Numbers as they are, and all else as text, which the table's reader parses without loss."""
    if _shapes.is_array(values):
        return _shapes.of_array(getattr(values, "array", values))
    if (geometries := _geoarrow(values)) is not None:
        return geometries
    if hasattr(getattr(values, "array", None), "__arrow_array__") and "pyarrow" in sys.modules:
        import pyarrow as pa

        array = pa.array(values)
        return Column.of_arrow(array.combine_chunks() if hasattr(array, "chunks") else array)
    if isinstance(getattr(values, "dtype", None), np.dtype):
        array = np.asanyarray(values)
        if array.dtype.kind in "mM":
            # Times are no numbers, and too slow to spell out for nothing.
            return Column.of_list(["a time"] * len(array), "text")
        if array.dtype.kind in "iuf" and array.ndim == 1:
            return _numpy.column(array, "number")
    lists = (getattr(values, it)() for it in ("to_pylist", "tolist") if hasattr(values, it))
    items = list(next(lists, values))
    first = next((it for it in items if it is not None), None)
    if isinstance(first, decimal.Decimal) and find_spec("pyarrow"):
        import pyarrow as pa

        with contextlib.suppress(pa.ArrowException):
            return Column.of_arrow(pa.array(items, from_pandas=True))
    return Column.of_list([_text(it) for it in items], "text")


def _geoarrow(values: Any) -> Column | None:
    """An Arrow or Polars column that is marked as geometries, with what it says of them."""
    if _is_a(values, "pyarrow", "ChunkedArray"):
        values = values.combine_chunks()
    elif _is_a(values, "polars", "Series") and hasattr(values.dtype, "ext_name"):
        values = values.rechunk()
    elif not hasattr(values, "__arrow_c_array__"):
        return None
    column = Column.of_arrow(values)
    return column if column.is_geoarrow else None


def _text(value: object) -> str | None:
    if isinstance(value, bytes):
        return value.hex()
    if _is_a(value, "shapely", "Geometry"):
        return str(sys.modules["shapely"].to_wkb(value, hex=True, include_srid=True))
    return None if value is None else str(value)
