"""The functions in Spark, as Arrow UDFs. They need PySpark 4.1, and this package on the executors.

Spark has no unsigned integers, so cells come out as `bigint`, with the same bits. The functions of
`geocell.h3` and `geocell.s2` take Spark's columns without any registering.
"""

from types import SimpleNamespace
from typing import Any
from weakref import WeakKeyDictionary

from . import _shapes
from ._core import Column
from ._sql import NAMES, Sql, column
from ._table import Call, Type
from ._types import Errors

__all__ = ["register"]

# Spark runs a task on each core already.
_SETTINGS = {"cell_type": "int64", "threads": 1}
# Each index that has been sent, with its context and its broadcast.
_BROADCASTS: WeakKeyDictionary[object, tuple[Any, Any]] = WeakKeyDictionary()
_PLAIN = {
    "int32": "int",
    "coordinate": "int",
    "float64": "double",
    "bool": "boolean",
    "text": "string",
    "bytes": "binary",
    "int64": "bigint",
    "bits": "bigint",
    "signedbits": "bigint",
}


def register(spark: Any, *, errors: Errors = "raise") -> None:
    """Give a session's SQL the functions `h3_…` and `s2_…`, under the names that DuckDB gets."""
    if errors not in ("raise", "null"):
        raise ValueError(f"errors is one of 'raise', 'null', not {errors!r}")
    for name, sql in NAMES.items():
        spark.udf.register(name, _for_sql(sql, {**_SETTINGS, "errors": errors}))


def _for_sql(sql: Sql, options: dict[str, Any]) -> Any:
    from pyspark.sql import functions

    cell = "string" if sql.settings.get("cell_type") == "string" else "bigint"
    result = _sql_type(sql.result, cell)
    if not sql.parameters:
        # An Arrow UDF needs an argument.
        constant = sql.evaluate((), options)[0].as_py()
        return functions.udf(lambda: constant, result, useArrow=False)
    return _udf(sql.name, lambda *arrays: sql.evaluate(arrays, options), result)


def _column(call: Call, values: list[Any], constants: dict[int, Any]) -> Any:
    """A call on columns of a DataFrame. Constants go with the function, and not with each row."""
    shipped = _ship(call.settings.get("index"))
    call = call.with_settings(**_SETTINGS, index=None)

    def evaluate(*arrays: Any) -> Any:
        import pyarrow as pa

        given = iter(arrays)
        columns: list[Column] = [
            _shapes.constant(constants[index], call.roles[index])
            if index in constants
            else column(next(given), parameter)
            for index, parameter in enumerate(call.parameters)
        ]
        return pa.array(call.with_settings(index=shipped.value).run(columns))

    udf = _udf(call.name, evaluate, _sql_type(call.result, "bigint"))
    return udf(*(it for index, it in enumerate(values) if index not in constants))


def _ship(index: object) -> Any:
    """Something whose `value` is an index, on the executors too.

    A broadcast is sent to an executor once, however many queries use it, and each of its Python
    workers keeps the value. Spark Connect has no broadcasts, so there it goes with the function.
    """
    from pyspark.sql import SparkSession, utils

    if index is None or utils.is_remote():
        return SimpleNamespace(value=index)
    context = SparkSession.active().sparkContext
    if index not in _BROADCASTS or _BROADCASTS[index][0] is not context:
        _BROADCASTS[index] = context, context.broadcast(index)
    return _BROADCASTS[index][1]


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
    return cell if result == "id" else _PLAIN[result]
