"""A call that the built-in function gives no answer to: an unusual one, a long one or a wrong one.

This reads the arguments as the official package does, and raises the exception that it would.
"""

import inspect
import math
import operator
from typing import Any, Literal, TypeAlias

from ..._apply import apply
from ..._table import FUNCTIONS, PARAMETERS, Parameter, signature
from . import _errors

Dialect: TypeAlias = Literal["strings", "integers"]

# For each of Rust's reasons.
_EXCEPTIONS: dict[str, type[Exception]] = {
    "Cell": _errors.H3CellInvalidError,
    "Edge": _errors.H3DirEdgeInvalidError,
    "Vertex": _errors.H3VertexInvalidError,
    "Index": _errors.H3IndexInvalidError,
    "Place": _errors.H3LatLngDomainError,
    "Size": _errors.H3ResDomainError,
    "Mismatch": _errors.H3ResMismatchError,
    "BaseCell": _errors.H3BaseCellDomainError,
    "Digit": _errors.H3DigitDomainError,
    "MissingChild": _errors.H3DeletedDigitError,
    "Range": _errors.H3DomainError,
    "NotNeighbors": _errors.H3NotNeighborsError,
    "TooFar": _errors.H3FailedError,
    "Argument": ValueError,
}
# For these, a resolution that does not go with the cell counts as outside its range.
_OF_CHILDREN = ("h3_cell_to_children", "h3_cell_to_children_size", "h3_cell_to_center_child")


def answer(name: str, dialect: Dialect, arguments: dict[str, Any]) -> Any:
    """The result of a function of the table, with cells as integers."""
    try:
        plain = {it.name: _plain(it, arguments[it.name], dialect) for it in PARAMETERS[name]}
    except (OverflowError, TypeError, ValueError):
        if name.startswith("h3_is_valid"):
            return False
        raise
    if name == "h3_latlng_to_cell":
        plain["lat"], plain["lng"] = _folded(plain["lat"], plain["lng"])
    try:
        return _run(name, plain)
    except _errors.H3ValueError:
        if name == "h3_great_circle_distance":
            return math.nan
        if FUNCTIONS[name].result([]) == "bool":
            return False
        raise


def _run(name: str, plain: dict[str, Any]) -> Any:
    call = inspect.BoundArguments(signature(PARAMETERS[name]), plain)
    values = [*call.args, *call.kwargs.values()]
    reason, outcome = FUNCTIONS[name].attempt(values, tuple(call.kwargs))
    if reason is None:
        return outcome
    if reason == "NeedsColumns":
        return apply(name, **plain)
    is_outside = reason == "Mismatch" and name in _OF_CHILDREN
    raise _EXCEPTIONS["Size" if is_outside else reason](outcome)


def bits(index: Any, dialect: Dialect) -> int:
    number = int(index, 16) if dialect == "strings" else operator.index(index)
    if not 0 <= number < 2**64:
        raise OverflowError(f"{index!r:.64} is not an unsigned integer of 64 bits")
    return number


def whole(number: Any) -> int:
    """A fraction is cut off."""
    return int(_real(number))


def _plain(parameter: Parameter, value: Any, dialect: Dialect) -> Any:
    match parameter.kind:
        case "id":
            return bits(value, dialect)
        case "set":
            return [bits(cell, dialect) for cell in value]
        case "digits":
            return tuple(map(whole, value))
        case "whole" if value is not None or parameter.default is not None:
            return whole(value)
        case "number":
            return _real(value)
        case "place":
            lat, lng = value
            return _folded(_real(lat), _real(lng))
        case "choice":
            return str(value)
        case _:
            return value


def _real(number: Any) -> float:
    if isinstance(number, str | bytes):
        raise TypeError(f"{number!r:.64} is not a number")
    return float(number)


def _folded(lat: float, lng: float) -> tuple[float, float]:
    """A latitude beyond a pole goes on down the other side."""
    if not 90 < abs(lat) < math.inf:
        return lat, lng
    lat = math.remainder(lat, 360)
    return (lat, lng) if abs(lat) <= 90 else (math.copysign(180, lat) - lat, lng + 180)
