"""The Series and expressions of Polars."""

from collections.abc import Sequence
from typing import Any

from . import _shapes
from ._core import Array, Column
from ._functions import FUNCTIONS, Role, Type, keeps_type, result_type
from ._run import run


def column(series: Any, role: Role) -> Column:
    if series.dtype.is_object():
        return _shapes.objects(series.to_list(), role)
    return Column.of_arrow(series)


def with_views(name: str, settings: dict[str, Any]) -> dict[str, Any]:
    """Polars holds its strings as views, and would convert any others on one thread."""
    is_text = FUNCTIONS[name].result == "text"
    return {"cell_type": "string_view", **settings} if is_text else settings


def series(array: Array, name: str) -> Any:
    import polars as pl

    return pl.Series(name, array)


def expression(
    name: str, values: list[Any], constants: dict[int, Any], settings: dict[str, Any]
) -> Any:
    """An expression that calls the function on each batch of rows."""
    import polars as pl

    roles = FUNCTIONS[name].roles
    inputs = [it for index, it in enumerate(values) if index not in constants]
    count, settings = len(values), with_views(name, settings)

    def evaluate(batch: Sequence[Any]) -> Any:
        # A literal or an aggregate comes as one row, beside columns of any length.
        has_columns, given = any(len(it) != 1 for it in batch), iter(batch)

        def argument(index: int) -> Column:
            if index in constants:
                return Column.of_value(constants[index], roles[index])
            it = next(given)
            return Column.of_row(it) if has_columns and len(it) == 1 else column(it, roles[index])

        result = series(run(name, [argument(it) for it in range(count)], settings), batch[0].name)
        if 0 in constants or not keeps_type(result_type(name, settings)):
            return result
        # The plan has promised the type that the cells came in, which may be a category.
        return result.cast(
            _dtype(result_type(name, settings), batch[0].dtype.to_dtype_expr()).collect_dtype({})
        )

    if 0 in constants:
        first = constants[0]
        is_signed = isinstance(first, int) and first < 0
        plain = pl.String if isinstance(first, str) else pl.Int64 if is_signed else pl.UInt64
        cell = plain.to_dtype_expr()
    else:
        cell = pl.dtype_of(inputs[0])
    return pl.map_batches(
        inputs,
        evaluate,
        return_dtype=_dtype(result_type(name, settings), cell),
        # A column that is one set has no rows of its own.
        is_elementwise=roles[0] != "cells",
    )


def _dtype(result: Type, cell: Any) -> Any:
    import polars as pl

    if isinstance(result, dict):
        return pl.struct_with_fields({name: _dtype(it, cell) for name, it in result.items()})
    if isinstance(result, tuple):
        return _dtype(result[1], cell).wrap_in_list()
    plain = {
        "id": pl.UInt64,
        "int32": pl.Int32,
        "float64": pl.Float64,
        "bool": pl.Boolean,
        "text": pl.String,
        "bytes": pl.Binary,
    }
    return plain[result].to_dtype_expr() if result in plain else cell
