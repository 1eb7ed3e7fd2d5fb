"""Which kind of container an argument is.

No data frame library is imported here unless the user has done so: an argument cannot be of its
types before that.
"""

import array
import enum
import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from . import _pandas, _shapes
from ._table import Role


class Kind(enum.IntEnum):
    """Of arguments of several kinds, the last here gives the result."""

    VALUE = enum.auto()
    LIST = enum.auto()
    NUMPY = enum.auto()
    ARROW = enum.auto()
    POLARS = enum.auto()
    PANDAS_ARRAY = enum.auto()
    PANDAS = enum.auto()
    POLARS_EXPRESSION = enum.auto()
    SPARK = enum.auto()


_FRAMES = [
    ("pandas", "Series", Kind.PANDAS),
    ("pandas", "Index", Kind.PANDAS_ARRAY),
    ("pandas.api.extensions", "ExtensionArray", Kind.PANDAS_ARRAY),
    ("polars", "Series", Kind.POLARS),
    ("polars", "Expr", Kind.POLARS_EXPRESSION),
    ("pyspark.sql", "Column", Kind.SPARK),
]


def classify(value: Any, role: Role) -> tuple[Kind, Any]:
    """An argument's kind, and the argument in the usual type of that kind."""
    if value is None or isinstance(value, int | float | str | bytes | bytearray):
        return Kind.VALUE, value
    if "pandas" in sys.modules:
        value = _pandas.without_frame(value)
    for module, name, kind in _FRAMES:
        if module in sys.modules and isinstance(value, getattr(sys.modules[module], name)):
            return kind, value
    if role == "shape" and isinstance(value, memoryview):
        return Kind.VALUE, bytes(value)
    # Arrow's arrays offer `__array__` too, which would lose their nulls. Those of xarray offer
    # Arrow's interface too, but work as NumPy's do.
    is_arrow = hasattr(value, "__arrow_c_array__") or hasattr(value, "__arrow_c_stream__")
    if is_arrow and not hasattr(value, "__array_ufunc__"):
        return Kind.ARROW, value
    if hasattr(value, "as_py"):
        return classify(value.as_py(), role)
    if role == "shape" and _shapes.is_geometry(value):
        return Kind.VALUE, value
    if hasattr(value, "__array__") or isinstance(value, array.array | memoryview):
        value = np.asanyarray(value)
        return (Kind.NUMPY, value) if value.ndim else classify(value.tolist(), role)
    if isinstance(value, Iterable) and not isinstance(value, Mapping):
        return Kind.LIST, list(value)
    return Kind.VALUE, value
