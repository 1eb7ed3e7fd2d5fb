"""From arguments of any kind to a result of the same kind.

No data frame library is imported here unless the user has done so: an argument cannot be of its
types before that.
"""

import array
import enum
import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from . import _arrow, _numpy, _pandas, _polars, _shapes, spark
from ._core import Column
from ._functions import FUNCTIONS, Role
from ._run import run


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


def apply(name: str, *arguments: object, **settings: object) -> Any:
    """Call a function of the compiled module. `arguments` are those that may be columns."""
    roles = FUNCTIONS[name].roles
    pairs = [_classify(value, role) for value, role in zip(arguments, roles, strict=False)]
    kind, model = max(pairs, key=lambda pair: pair[0])
    values = [value for _, value in pairs]

    if kind >= Kind.POLARS_EXPRESSION:
        if any(it not in (kind, Kind.VALUE) for it, _ in pairs):
            raise TypeError("beside an expression, the others are expressions or single values")
        constants = {index: it for index, (own, it) in enumerate(pairs) if own == Kind.VALUE}
        lazily = spark._column if kind == Kind.SPARK else _polars.expression
        return lazily(name, values, constants, settings)

    shape = None
    if kind == Kind.NUMPY and roles[0] != "cells":
        values, shape = _numpy.flatten(values)
    elif kind == Kind.PANDAS:
        _pandas.check_indexes([value for own, value in pairs if own == kind])
    elif kind == Kind.POLARS:
        settings = _polars.with_views(name, settings)
    kinds = (own for own, _ in pairs)
    result = run(name, list(map(_column, kinds, values, roles)), settings)

    match kind:
        case Kind.VALUE if roles[0] != "cells":
            return result.to_list()[0]
        case Kind.NUMPY:
            return _numpy.result(result, shape)
        case Kind.ARROW:
            return _arrow.result(result, model)
        case Kind.POLARS:
            return _polars.series(result, model.name)
        case Kind.PANDAS | Kind.PANDAS_ARRAY:
            is_one_set = roles[0] == "cells" and result.kind != "list"
            return _pandas.result(result, model, keeps_rows=not is_one_set)
        case _:
            return result.to_list()


def optional(argument: object) -> tuple[object, ...]:
    """An argument that is left out if it is `None`, which would otherwise be a null."""
    return () if argument is None else (argument,)


def _classify(value: Any, role: Role) -> tuple[Kind, Any]:
    """An argument's kind, and the argument in the usual type of that kind."""
    if value is None or isinstance(value, int | float | str | bytes | bytearray):
        return Kind.VALUE, value
    if "pandas" in sys.modules:
        value = _pandas.without_frame(value)
    for module, name, kind in _FRAMES:
        if module in sys.modules and isinstance(value, getattr(sys.modules[module], name)):
            return kind, value
    if isinstance(value, np.ndarray | np.generic | array.array | memoryview):
        if role == "shape" and isinstance(value, memoryview):
            return Kind.VALUE, bytes(value)
        value = np.asanyarray(value)
        return (Kind.NUMPY, value) if value.ndim else _classify(value.tolist(), role)
    if hasattr(value, "__arrow_c_array__") or hasattr(value, "__arrow_c_stream__"):
        return Kind.ARROW, value
    if hasattr(value, "as_py"):
        return _classify(value.as_py(), role)
    if role == "shape" and _shapes.is_geometry(value):
        return Kind.VALUE, value
    if isinstance(value, Iterable) and not isinstance(value, Mapping):
        return Kind.LIST, list(value)
    return Kind.VALUE, value


def _column(kind: Kind, value: Any, role: Role) -> Column:
    match kind:
        case Kind.VALUE:
            return _shapes.constant(value, role)
        case Kind.LIST:
            return _shapes.objects(list(value), role)
        case Kind.NUMPY:
            return _numpy.column(value, role).with_zero_as_null()
        case Kind.PANDAS | Kind.PANDAS_ARRAY:
            return _pandas.column(value, role)
        case Kind.POLARS:
            return _polars.column(value, role)
        case _:
            return Column.of_arrow(value)
