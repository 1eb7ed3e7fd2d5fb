"""The Series and expressions of Polars."""

from collections.abc import Sequence
from typing import Any

from . import _shapes
from ._core import Array, Column
from ._table import Call, Role, has_ids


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


def with_views(call: Call) -> Call:
    """Polars holds its strings as views, and would convert any others on one thread."""
    return call.with_settings(cell_type="string_view") if call.result == "text" else call


def series(array: Array, name: str) -> Any:
    import polars as pl

    return pl.Series(name, array)


def expression(call: Call, values: list[Any], constants: dict[int, Any]) -> Any:
    """An expression that calls the function on each batch of rows."""
    import polars as pl

    call, roles = with_views(call), call.roles
    inputs = [it for index, it in enumerate(values) if index not in constants]
    literals = [it.meta.is_literal(allow_aliasing=True) for it in inputs]

    def evaluate(batch: Sequence[Any]) -> Any:
        if len(batch) != len(inputs):
            raise TypeError("each argument is one column, not a selection of several")
        # A literal or an aggregate comes as one row, beside columns of any length.
        has_columns, given = any(len(it) != 1 for it in batch), zip(batch, literals, strict=True)

        def argument(index: int) -> Column:
            if index in constants:
                return _shapes.constant(constants[index], roles[index])
            it, is_literal = next(given)
            if len(it) == 1 and (has_columns or (index > 0 and (is_literal or call.takes_set))):
                return Column.of_row(_typed(it, roles[index]))
            return column(it, roles[index])

        return series(call.run([argument(it) for it in range(len(roles))]), batch[0].name)

    return pl.map_batches(
        inputs,
        evaluate,
        return_dtype=_dtype(call, values[0], is_constant=0 in constants),
        # A column that is one set has no rows of its own.
        is_elementwise=not call.takes_set,
    )


def _dtype(call: Call, first: Any, *, is_constant: bool) -> Any:
    """The type of a result, found by a call on nulls. At most, it follows the first argument's."""
    import polars as pl

    first_role, *roles = call.roles

    def on_nulls(first: Column) -> Any:
        return series(call.run([first, *(Column.of_value(None, role) for role in roles)]), "")

    def sample(batch: Sequence[Any]) -> Any:
        """Polars calls this on made-up rows, once it knows the column's type."""
        try:
            return on_nulls(column(batch[0].clear(), first_role)).clear(len(batch[0]))
        except TypeError:
            # Polars would hide the message. The call on real rows raises it again.
            return batch[0]

    if not (call.takes_set or (first_role == "cell" and has_ids(call.result))):
        return on_nulls(Column.of_value(None, first_role)).dtype
    if is_constant:
        return on_nulls(Column.of_value(first, first_role)).dtype
    return pl.dtype_of(pl.map_batches([first], sample))
