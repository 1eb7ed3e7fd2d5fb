"""The typed signatures.

A function has an overload for each kind of first argument whose result has a type that can be
named: plain values, a list, NumPy, Polars or Spark, and pandas. The last takes anything.
"""

import textwrap
from collections.abc import Callable, Iterator, Mapping

from geocell._core import Function
from geocell._table import FUNCTIONS, PARAMETERS, PLACE, Parameter, Type, has_ids
from geocell.compat.h3._api import FROM_TABLE

HEAD = """\
# Made by `cargo xtask functions` from the table in `crates/geocell-arrow/src/table`.

from collections.abc import Iterable, Sequence
from typing import Any, Literal, TypeVar, overload

import numpy as np
from numpy.typing import NDArray
"""
OF_GRID = """\
from pandas import Series  # type: ignore[import-untyped, import-not-found, unused-ignore]

from ._types import Cells, Degrees, Errors, Expression, Labelled, Places, Shape, Shapes, Whole

_Id = TypeVar("_Id", int, str)
_Column = TypeVar("_Column", bound=Expression)
"""
OF_API = """\

from .._api import int_to_str as int_to_str
from .._api import str_to_int as str_to_int
from .._api import versions as versions
from .._shapes import H3Shape as H3Shape
from .._shapes import LatLngMultiPoly as LatLngMultiPoly
from .._shapes import LatLngPoly as LatLngPoly
from .._shapes import geo_to_h3shape as geo_to_h3shape
from .._shapes import h3shape_to_geo as h3shape_to_geo

def cells_to_geo(cells: Iterable[{given}], tight: bool = True) -> dict[str, Any]: ...
def cells_to_h3shape(
    cells: Iterable[{given}], *, tight: bool = True
) -> LatLngPoly | LatLngMultiPoly: ...
def geo_to_cells(geo: Any, res: int) -> {several}: ...
def h3shape_to_cells(h3shape: H3Shape, res: int) -> {several}: ...
def h3shape_to_cells_experimental(
    h3shape: H3Shape,
    res: int,
    contain: Literal["center", "full", "overlap", "bbox_overlap"] = "center",
) -> {several}: ...

polygon_to_cells = h3shape_to_cells
polygon_to_cells_experimental = h3shape_to_cells_experimental
"""

# For each API of the stand-in: a cell that it takes, one that it gives, and several.
APIS = {
    "basic_str": ("str", "str", "list[str]"),
    "basic_int": ("int", "int", "list[int]"),
    "numpy_int": ("int | np.uint64", "int", "NDArray[np.uint64]"),
}

# For each kind of argument: one value, and any value or column.
PLAIN = {"number": "float", "whole": "int", "digits": "int", "id": "int | str", "shape": "Shape"}
PLAIN["place"] = "tuple[float, float]"
ANY = {"number": "Degrees", "whole": "Whole", "digits": "Whole", "id": "Cells", "set": "Cells"}
ANY |= {"shape": "Shapes", "place": "Places"}

# For each type of result but those of integers: in Python, and in NumPy.
VALUES = {"bool": "bool", "float64": "float", "text": "str", "bytes": "bytes"}
DTYPES = {"bool": "bool_", "float64": "float64", "bytes": "object_", "int64": "int64"}
DTYPES |= {"int32": "int32", "coordinate": "int32", "id": "uint64", "bits": "uint64"}

RAISES = 'errors: Literal["raise"] = "raise"'
ERRORS = 'errors: Errors = "raise"'


def of_grid(grid: str) -> str:
    functions = (it for it in FUNCTIONS.values() if it.grid == grid)
    return "\n".join([HEAD + OF_GRID, *map(definitions, functions)])


def of_api(api: str) -> str:
    given, one, several = APIS[api]
    types = PLAIN | {"id": given, "set": f"Iterable[{given}]", "place": "Sequence[float]"}

    def line(name: str) -> str:
        function, result = FUNCTIONS[name], FUNCTIONS[name].result([])
        gives = several if result == ("list", "id") else value(result, one)
        return f"def {function.name}({listed(function, lambda it: types[it.kind])}) -> {gives}: ..."

    return "\n".join([HEAD + OF_API.format(given=given, several=several), *map(line, FROM_TABLE)])


def definitions(function: Function) -> str:
    doc = textwrap.indent(f'"""{function.doc}\n"""', "    ")
    heads = [f"def {function.name}({takes}) -> {gives}:" for takes, gives in overloads(function)]
    if len(heads) == 1:
        return f"{heads[0]}\n{doc}"
    return "\n".join(
        [f"@overload\n{heads[0]}\n{doc}", *(f"@overload\n{it} ..." for it in heads[1:])]
    )


def overloads(function: Function) -> Iterator[tuple[str, str]]:
    """The parameters and the result of each."""
    parameters, result = PARAMETERS[function.full_name], function.result([])
    if not parameters:
        yield listed(function, str, ERRORS), value(result, "int")
        return
    first = parameters[0]
    keeps_type = first.kind in ("id", "set") and has_ids(result)
    cell = "_Id" if keeps_type else "int"
    changes = [it.name for it in parameters if function.result([it.name]) != result]
    unset = dict.fromkeys(changes, "Literal[False] = False")

    def taking(lead: str, other: str | None, errors: str, flags: Mapping[str, str] = unset) -> str:
        """`lead` is the type of the first argument. Any other is plain, or is `other`."""

        def of(parameter: Parameter) -> str:
            if parameter == first:
                return lead
            return " | ".join(filter(None, [PLAIN[parameter.kind], other]))

        return listed(function, of, errors, flags)

    one = value(result, cell) + (" | None" if function.is_partial else "")
    item = "_Id" if keeps_type else PLAIN.get(first.kind, "int | str")
    plain = lists_of(item) if first.kind == "set" else item
    yield taking(plain, None, RAISES), one
    for flag in changes:
        own = plain.replace("_Id", "int") + " | list[str]" if keeps_type else plain
        yield (
            taking(own, None, RAISES, {flag: "Literal[True]"}),
            value(function.result([flag]), "int"),
        )

    if first.kind == "set":
        yield taking(lists_of(item, depth=2), None, RAISES), f"list[{one}]"
    elif first.kind == "place":
        arrays = "tuple[NDArray[Any], NDArray[Any]]"
        yield taking(arrays, arrays, ERRORS), array(result, keeps_type)
    else:
        yield taking(f"{item} | None", "None", ERRORS), f"{value(result, cell)} | None"
        yield taking(lists_of(item), "list[Any]", RAISES), f"list[{one}]"
        yield taking("NDArray[Any]", "NDArray[Any]", ERRORS), array(result, keeps_type)
    # A whole column that is one set has one outline, which is no column.
    if first.kind != "set" or isinstance(result, tuple):
        yield taking("_Column", "_Column", ERRORS, {}), "_Column"
        fields = ", ".join("Series[Any]" for _ in result) if isinstance(result, dict) else None
        if first.kind != "set":
            series = f"tuple[{fields}]" if fields else "Series[Any]"
            yield taking("Labelled", "Labelled", ERRORS, {}), series
    yield listed(function, lambda parameter: ANY[parameter.kind], ERRORS), "Any"


def lists_of(item: str, depth: int = 1) -> str:
    """A list of one type is not a list of a union."""
    return " | ".join("list[" * depth + member + "]" * depth for member in item.split(" | "))


def listed(
    function: Function,
    of_column: Callable[[Parameter], str],
    errors: str | None = None,
    flags: Mapping[str, str] | None = None,
) -> str:
    """The parameters as Python writes them. `flags` has the annotations of some."""
    positional, keywords = [], []
    for parameter in PARAMETERS[function.full_name]:
        name, kind, words, passing, default = parameter
        settings = {"flag": "bool", "constant": "int", "choice": f"Literal{list(words)}"}
        own = settings.get(kind) or of_column(parameter)
        own += " | None" if default is None and not own.endswith(("None", "Whole")) else ""
        own = (flags or {}).get(name, own if default is ... else f"{own} = {default!r}")
        if passing == "keyword":
            keywords.append(f"{name}: {own}")
        else:
            positional.append(f"{'*' if passing == 'rest' else ''}{name}: {own}")
    keywords += [errors] if errors else []
    has_star = any(it.startswith("*") for it in positional)
    return ", ".join([*positional, *(["*"] if keywords and not has_star else []), *keywords])


def value(result: Type, cell: str) -> str:
    """The type of one row in Python."""
    if isinstance(result, dict):
        return f"tuple[{', '.join(value(field, cell) for field in result.values())}]"
    if isinstance(result, tuple):
        item = value(result[1], cell)
        return f"tuple[{item}, ...]" if result[1] == PLACE else f"list[{item}]"
    return cell if result == "id" else VALUES.get(result, "int")


def array(result: Type, keeps_type: bool) -> str:
    """The type of all rows in NumPy."""
    if isinstance(result, dict):
        return f"tuple[{', '.join(array(field, keeps_type) for field in result.values())}]"
    if isinstance(result, tuple):
        return "NDArray[np.object_]"
    if result == "text":
        return "NDArray[np.str_]"
    return "NDArray[Any]" if result == "id" and keeps_type else f"NDArray[np.{DTYPES[result]}]"
