"""The functions under their names in SQL, for DuckDB and Spark."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from . import _shapes
from ._table import FUNCTIONS, PARAMETERS, Call, Parameter, Type


@dataclass(frozen=True)
class Sql:
    name: str
    function: str
    # The parameter of each argument. A place has two arguments.
    parameters: tuple[Parameter, ...]
    settings: Mapping[str, Any]
    # The one field of the result that is wanted.
    field: str | None
    result: Type

    @property
    def arities(self) -> range:
        required = sum(parameter.default is ... for parameter in self.parameters)
        return range(required, len(self.parameters) + 1)

    def evaluate(self, arrays: tuple[Any, ...], options: Mapping[str, Any]) -> Any:
        """Run it on a batch of PyArrow arrays. Without any, there is one row."""
        import pyarrow as pa

        if len(arrays) not in self.arities:
            wanted = " or ".join(map(str, self.arities))
            raise TypeError(f"{self.name} takes {wanted} arguments, not {len(arrays)}")
        given = list(zip(self.parameters, arrays, strict=False))
        constants = {it.name: _constant(it.name, array) for it, array in given if not it.role}
        parameters = tuple(parameter for parameter, _ in given if parameter.role)
        call = Call(self.function, parameters, {**options, **self.settings, **constants})
        result = pa.array(call.run([column(array, it) for it, array in given if it.role]))
        return result.field(self.field) if self.field else result


def column(array: Any, parameter: Parameter) -> Any:
    """An engine passes rows in batches, so a set is never a whole column."""
    import pyarrow as pa

    if parameter.kind == "set" and pa.types.is_null(array.type):
        array = array.cast(pa.list_(pa.null()))
    elif parameter.kind == "set" and not pa.types.is_nested(array.type):
        raise TypeError(f"in SQL, a set of cells is a list, not {array.type}")
    return _shapes.of_arrow(array)


def _constant(name: str, array: Any) -> Any:
    values = array.unique().to_pylist()
    if len(values) > 1:
        raise ValueError(f"{name} must be the same for all rows")
    return values[0] if values else None


def _names(function: str) -> Iterator[Sql]:
    by_name = {parameter.name: parameter for parameter in PARAMETERS[function]}
    for name, taken, flag, gives_text, field, result in FUNCTIONS[function].sql_names():
        parameters = [by_name[it] for it in taken for _ in range(1 + (by_name[it].kind == "place"))]
        settings = ({flag: True} if flag else {}) | ({"cell_type": "string"} if gives_text else {})
        yield Sql(name, function, tuple(parameters), settings, field, result)


NAMES = {sql.name: sql for function in FUNCTIONS for sql in _names(function)}
