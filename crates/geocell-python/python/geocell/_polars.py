"""The Series and expressions of Polars."""

from collections.abc import Sequence
from typing import Any

from . import _shapes
from ._core import Array, Column
from ._functions import FUNCTIONS, Role
from ._run import run


def column(series: Any, role: Role) -> Column:
    if series.dtype.is_object():
        return _shapes.objects(series.to_list(), role)
    return Column.of_arrow(_typed(series, role))


def _typed(series: Any, role: Role) -> Any:
    """Polars exports its type for nothing but nulls in a form that Arrow refuses."""
    import polars as pl

    if series.dtype == pl.Null:
        return series.cast(pl.Binary if role == "shape" else pl.UInt64)
    return series.cast(pl.List(pl.UInt64)) if series.dtype == pl.List(pl.Null) else series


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
    literals = [it.meta.is_literal(allow_aliasing=True) for it in inputs]

    def evaluate(batch: Sequence[Any]) -> Any:
        if len(batch) != len(inputs):
            raise TypeError("each argument is one column, not a selection of several")
        # A literal or an aggregate comes as one row, beside columns of any length.
        has_columns, given = any(len(it) != 1 for it in batch), zip(batch, literals, strict=True)

        def argument(index: int) -> Column:
            if index in constants:
                return Column.of_value(constants[index], roles[index])
            it, is_literal = next(given)
            if len(it) == 1 and (
                has_columns or (index > 0 and (is_literal or roles[0] == "cells"))
            ):
                return Column.of_row(_typed(it, roles[index]))
            return column(it, roles[index])

        return series(run(name, [argument(it) for it in range(count)], settings), batch[0].name)

    def sample(batch: Sequence[Any]) -> Any:
        """Polars finds a result's type by a call on made-up rows, which would be invalid cells."""
        is_size = [roles[0] == "cells" and index > 0 for index in range(len(batch))]
        nulls = [it.clear(int(one)) for it, one in zip(batch, is_size, strict=True)]
        return evaluate(nulls).clear(len(batch[0]))

    return pl.map_batches(
        inputs,
        evaluate,
        return_dtype=pl.dtype_of(pl.map_batches(inputs, sample)),
        # A column that is one set has no rows of its own.
        is_elementwise=roles[0] != "cells",
    )
