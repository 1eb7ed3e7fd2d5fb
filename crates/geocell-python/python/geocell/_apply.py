"""From arguments of any kind to a result of the same kind.

No data frame library is imported here unless the user has done so: an argument cannot be of its
types before that.
"""

import array
import enum
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _arrow, _numpy, _pandas, _polars, _shapes, spark
from ._core import Array, Column
from ._functions import FUNCTIONS, JOINS, Role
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
    elif kind == Kind.POLARS:
        settings = _polars.with_views(name, settings)
    columns = _columns([own for own, _ in pairs], values, roles)

    if name not in JOINS:
        result = run(name, columns, settings)
        is_one_set = roles[0] == "cells" and (kind == Kind.VALUE or result.kind != "list")
        return _result(result, kind, model, shape, keeps_rows=not is_one_set)

    result = run(name, columns, {**settings, "is_flat": True})
    keeps_rows = name in ("locate", "nearest")
    if result.kind != "struct":
        return _result(result, kind, model, shape, keeps_rows=keeps_rows)
    return tuple(
        _result(field, kind, model, shape, keeps_rows=keeps_rows, name=field_name)
        for field_name, field in result.fields()
    )


def whole_columns(arguments: Sequence[object], role: Role) -> list[Column]:
    """Arguments as the columns to build an index of. A single value is one row."""
    pairs = [_classify(value, role) for value in arguments]
    if any(kind >= Kind.POLARS_EXPRESSION for kind, _ in pairs):
        raise TypeError("an index is built from values, not from an expression: collect them first")
    kinds, values = zip(*pairs, strict=True)
    return _columns(kinds, values, [role] * len(values))


def _columns(kinds: Sequence[Kind], values: Sequence[Any], roles: Sequence[Role]) -> list[Column]:
    _pandas.check_indexes(
        [it for kind, it in zip(kinds, values, strict=True) if kind == Kind.PANDAS]
    )
    return list(map(_column, kinds, values, roles))


def _result(
    array: Array,
    kind: Kind,
    model: Any,
    shape: _numpy.Shape | None,
    *,
    keeps_rows: bool,
    name: str | None = None,
) -> Any:
    """A result of the kind of `model`, and with its name unless it has its own."""
    match kind:
        case Kind.VALUE if keeps_rows:
            return array.to_list()[0]
        case Kind.NUMPY:
            return _numpy.result(array, shape if keeps_rows else None)
        case Kind.ARROW:
            return _arrow.result(array, model)
        case Kind.POLARS:
            return _polars.series(array, name or model.name)
        case Kind.PANDAS | Kind.PANDAS_ARRAY:
            return _pandas.result(array, model, name, keeps_rows=keeps_rows)
        case _:
            return array.to_list()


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
