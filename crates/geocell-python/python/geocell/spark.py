"""The functions in Spark, as Arrow UDFs. They need PySpark 4.1, and this package on the executors.

Spark has no unsigned integers, so cells come out as `bigint`, with the same bits. The functions of
`geocell.h3` and `geocell.s2` take Spark's columns without any registering.
"""

from typing import Any

from . import _shapes
from ._core import Column
from ._functions import FUNCTIONS, Type, result_type
from ._run import run
from ._sql import NAMES, Sql, as_lists
from ._types import Errors

__all__ = ["register"]

# Spark runs a task on each core already.
_SETTINGS = {"cell_type": "int64", "threads": 1}
_PLAIN = {
    "int32": "int",
    "float64": "double",
    "bool": "boolean",
    "text": "string",
    "bytes": "binary",
}


def register(spark: Any, *, errors: Errors = "raise") -> None:
    """Give a session's SQL the functions `h3_…` and `s2_…`, under the names that DuckDB gets."""
    if errors not in ("raise", "null"):
        raise ValueError(f"errors is one of 'raise', 'null', not {errors!r}")
    for name, sql in NAMES.items():
        spark.udf.register(name, _for_sql(name, sql, {**_SETTINGS, "errors": errors}))


def _for_sql(name: str, sql: Sql, settings: dict[str, Any]) -> Any:
    cell = "string" if sql.settings.get("cell_type") == "string" else "bigint"
    return _udf(name, lambda *arrays: sql.evaluate(arrays, settings), _sql_type(sql.result, cell))


def _column(
    name: str, values: list[Any], constants: dict[int, Any], settings: dict[str, Any]
) -> Any:
    """A call on columns of a DataFrame. Constants go with the function, and not with each row."""
    roles, count, settings = FUNCTIONS[name].roles, len(values), {**settings, **_SETTINGS}

    def evaluate(*arrays: Any) -> Any:
        import pyarrow as pa

        given = iter(arrays)

        def argument(index: int) -> Column:
            if index in constants:
                return _shapes.constant(constants[index], roles[index])
            return _shapes.of_arrow(
                as_lists(next(given)) if roles[index] == "cells" else next(given)
            )

        return pa.array(run(name, [argument(it) for it in range(count)], settings))

    udf = _udf(name, evaluate, _sql_type(result_type(name, settings), "bigint"))
    return udf(*(it for index, it in enumerate(values) if index not in constants))


def _udf(name: str, evaluate: Any, result: str) -> Any:
    import pyarrow as pa
    from pyspark.sql import functions

    if not hasattr(functions, "arrow_udf"):
        raise ImportError("Geocell needs the Arrow UDFs of PySpark 4.1 or later")
    # Spark tells the kind of a UDF by its annotations, and names the column after it.
    evaluate.__annotations__ = {"arrays": pa.Array, "return": pa.Array}
    evaluate.__name__ = name
    return functions.arrow_udf(evaluate, result)


def _sql_type(result: Type, cell: str) -> str:
    if isinstance(result, dict):
        fields = (f"{name}: {_sql_type(it, cell)}" for name, it in result.items())
        return f"struct<{', '.join(fields)}>"
    if isinstance(result, tuple):
        return f"array<{_sql_type(result[1], cell)}>"
    return f"array<{cell}>" if result == "set" else _PLAIN.get(result, cell)
