"""From arguments of any kind to a result of the same kind."""

from collections.abc import Iterator, Sequence
from typing import Any

from . import _arrow, _numpy, _pandas, _places, _polars, _shapes, spark
from ._core import Array, Column
from ._kinds import Kind, classify
from ._table import FUNCTIONS, PARAMETERS, Call, Parameter, Role, Type


def apply(name: str, /, **arguments: Any) -> Any:
    """Call a function of the table. Arguments that it has no parameter for are options."""
    columnar = [it for it in PARAMETERS[name] if it.role]
    given = [(it, value) for it in columnar for value in _values(it, arguments.pop(it.name))]
    call = Call(name, tuple(parameter for parameter, _ in given), arguments)
    pairs = [classify(value, role) for (_, value), role in zip(given, call.roles, strict=True)]
    kinds, values = [kind for kind, _ in pairs], [value for _, value in pairs]
    kind, model = max(pairs, key=lambda pair: pair[0], default=(Kind.VALUE, None))

    if kind >= Kind.POLARS_EXPRESSION:
        if any(it not in (kind, Kind.VALUE) for it in kinds):
            raise TypeError("beside an expression, the others are expressions or single values")
        constants = {index: it for index, (own, it) in enumerate(pairs) if own == Kind.VALUE}
        lazily = spark._column if kind == Kind.SPARK else _polars.expression
        return lazily(call, values, constants)

    shape = None
    if kind == Kind.NUMPY and not call.takes_set:
        values, shape = _numpy.flatten(values)
    elif kind == Kind.POLARS:
        call = _polars.with_views(call)
    columns = _columns(kinds, values, call.roles)

    if FUNCTIONS[name].grid is None:
        return _join(call, columns, kind, model, shape)
    if not call.takes_set or columns[0].is_list:
        return _result(call.run(columns), call.result, kind, model, shape, keeps_rows=True)
    # One set gives the items of a list, or else one value.
    if isinstance(result := call.result, tuple):
        return _result(call.run(columns), result[1], kind, model, None, keeps_rows=False)
    return call.run(columns).to_list()[0]


def whole_columns(arguments: Sequence[object], role: Role) -> list[Column]:
    """Arguments as the columns to build an index of. A single value is one row."""
    pairs = [classify(value, role) for value in arguments]
    if any(kind >= Kind.POLARS_EXPRESSION for kind, _ in pairs):
        raise TypeError("an index is built from values, not from an expression: collect them first")
    kinds, values = zip(*pairs, strict=True)
    return _columns(kinds, values, [role] * len(values))


def _values(parameter: Parameter, argument: Any) -> Iterator[Any]:
    """One for each column that an argument has. `None` is a null, unless it is the default."""
    if parameter.kind == "place":
        yield from _places.split(argument)
    elif parameter.passing == "rest":
        yield from argument
    elif argument is not None or parameter.default is not None:
        yield argument


def _join(
    call: Call, columns: list[Column], kind: Kind, model: Any, shape: _numpy.Shape | None
) -> Any:
    """Each match is a row, and each field a column of its own."""
    keeps_rows = not isinstance(call.result, tuple)
    call = call.with_settings(is_flat=True)
    array, result = call.run(columns), call.result
    if not isinstance(result, dict):
        return _result(array, result, kind, model, shape, keeps_rows=keeps_rows)
    return tuple(
        _result(field, result[name], kind, model, shape, keeps_rows=keeps_rows, name=name)
        for name, field in array.fields()
    )


def _columns(kinds: Sequence[Kind], values: Sequence[Any], roles: Sequence[Role]) -> list[Column]:
    _pandas.check_indexes(
        [it for kind, it in zip(kinds, values, strict=True) if kind == Kind.PANDAS]
    )
    return list(map(_column, kinds, values, roles))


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


def _result(
    array: Array,
    result: Type,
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
            return _numpy.result(array, result, shape if keeps_rows else None)
        case Kind.ARROW:
            return _arrow.result(array, model)
        case Kind.POLARS:
            return _polars.series(array, name or model.name)
        case Kind.PANDAS | Kind.PANDAS_ARRAY:
            return _pandas.result(array, model, name, keeps_rows=keeps_rows)
        case _:
            return array.to_list()
