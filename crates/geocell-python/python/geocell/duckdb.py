"""The functions in DuckDB's SQL, under the names of its H3 extension."""

import itertools
import re
from typing import Any

import numpy as np

from ._core import system_refusal
from ._sql import NAMES, Sql
from ._table import PLACE, Type, has_ids
from ._types import Errors

__all__ = ["register"]

_registrations = itertools.count()

_CELLS = {"uint64": "UBIGINT", "int64": "BIGINT", "string": "VARCHAR"}
_PLAIN = {
    "int32": "INTEGER",
    "coordinate": "INTEGER",
    "int64": "BIGINT",
    "bits": "UBIGINT",
    "signedbits": "BIGINT",
    "float64": "DOUBLE",
    "bool": "BOOLEAN",
    "text": "VARCHAR",
    "bytes": "BLOB",
}


def register(connection: Any, *, errors: Errors = "raise") -> None:
    """Give a connection the functions `h3_…` and `s2_…`. It needs DuckDB 1.4 and PyArrow.

    Cells are `UBIGINT`, or `BIGINT` or `VARCHAR` if they came in so. A cursor is a connection of
    its own, so register that too.

    >>> import duckdb
    >>> connection = duckdb.connect()
    >>> register(connection)
    >>> connection.sql("SELECT h3_h3_to_string(h3_latlng_to_cell(48.8566, 2.3522, 9))").fetchall()
    [('891fb466257ffff',)]
    """
    if errors not in ("raise", "null"):
        raise ValueError(f"errors is one of 'raise', 'null', not {errors!r}")
    # A function in Python is seen by the whole database, but dies with the connection that made it,
    # and calling it then crashes. So each connection has its own, which only its macros know of.
    prefix = f"__geocell_{next(_registrations)}"
    for name, sql in NAMES.items():
        typed = _typed_position(sql)
        # A function in Python has one type of result. So each name is a macro, which picks a hidden
        # function by the type of its cells.
        overloads = []
        for cell_type in ["uint64"] if typed is None else _CELLS:
            hidden = f"{prefix}_{name}_{cell_type}"
            _create(connection, hidden, sql, {"errors": errors, "cell_type": cell_type})
            overloads += _overloads(hidden, sql, typed, cell_type)
        connection.execute(f"CREATE OR REPLACE TEMP MACRO {name}{', '.join(overloads)}")


def _typed_position(sql: Sql) -> int | None:
    """That of the argument whose type the cells of the result have, if there is one."""
    cells = (index for index, it in enumerate(sql.parameters) if it.role in ("cell", "cells"))
    return next(cells, None) if has_ids(sql.result) else None


def _create(connection: Any, name: str, sql: Sql, options: dict[str, Any]) -> None:
    result, takes_shapes = sql.result, _takes_shapes(sql)

    def evaluate(*arrays: Any) -> Any:
        if not sql.parameters:
            return sql.evaluate((), options).take(np.zeros(len(arrays[0]), int))
        if takes_shapes:
            _check_system(arrays[0])
            arrays = arrays[1:]
        array = sql.evaluate(arrays, options)
        return _as_pairs(array) if result == PLACE else array

    cell = _CELLS[{**options, **sql.settings}["cell_type"]]
    own = "DOUBLE[]" if result == PLACE else _sql_type(result, cell)
    connection.create_function(name, evaluate, None, own, type="arrow", null_handling="special")


def _takes_shapes(sql: Sql) -> bool:
    return any(parameter.kind == "shape" for parameter in sql.parameters)


def _check_system(types: Any) -> None:
    """A `GEOMETRY` reaches Python as bare WKB, so the macro passes the name of its type too."""
    name = types[0].as_py() if len(types) else ""
    stated = re.fullmatch(r"GEOMETRY\('(.*)'\)", name, re.DOTALL)
    if refusal := stated and system_refusal(stated[1].replace("''", "'")):
        raise ValueError(
            f"the GEOMETRY is not read: {refusal}. Reproject it with ST_Transform, "
            "or pass ST_AsWKB of it to take them as they are"
        )


def _as_pairs(places: Any) -> Any:
    """The extension gives a place as a list of two."""
    import pyarrow as pa

    angles = np.column_stack([it.to_numpy(zero_copy_only=False) for it in places.flatten()])
    return pa.FixedSizeListArray.from_arrays(pa.array(angles.ravel()), 2, mask=places.is_null())


def _overloads(hidden: str, sql: Sql, typed: int | None, cell_type: str) -> list[str]:
    """For each number of arguments: the parameters of the macro, and its body."""
    # A literal above 2⁶³, as a third of S2's IDs are, is a HUGEINT.
    types = [_CELLS[cell_type], "HUGEINT"] if cell_type == "uint64" else [_CELLS[cell_type]]
    overloads = []
    for count in sql.arities:
        names = [f"x{index}" for index in range(count)]
        # Without an argument, a function in Python would not know its number of rows.
        passed = ["typeof(x0)", *names] if _takes_shapes(sql) else names or ["0"]
        for own in types[: 1 if typed is None else None]:
            declared = list(names)
            if typed is not None:
                declared[typed] += f" {own}[]" if sql.parameters[typed].kind == "set" else f" {own}"
            overloads.append(f"({', '.join(declared)}) AS {hidden}({', '.join(passed)})")
    return overloads


def _sql_type(result: Type, cell: str) -> str:
    if isinstance(result, dict):
        fields = (f'"{name}" {_sql_type(it, cell)}' for name, it in result.items())
        return f"STRUCT({', '.join(fields)})"
    if isinstance(result, tuple):
        return f"{_sql_type(result[1], cell)}[]"
    return cell if result == "id" else _PLAIN[result]
