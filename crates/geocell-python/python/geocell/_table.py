"""The table of functions, which is in Rust, and one call of a function on columns."""

import inspect
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, TypeAlias

from . import _core
from ._threads import get_threads

# How Python's own values become a column. "numbers" may be lists too, and "cells" is a set.
Role: TypeAlias = Literal["number", "numbers", "cell", "cells", "shape"]

# A pair of a type is a list of it, and a dictionary is a struct. The names are those of Rust's
# `Type`: "id" has the type that the cells came in, and "bits" is always an integer.
Type: TypeAlias = "str | tuple[Literal['list'], Type] | dict[str, Type]"

PLACE: Type = {"lat": "float64", "lng": "float64"}

_ROLES: dict[str, Role] = {
    "number": "number",
    "whole": "number",
    "place": "number",
    "digits": "numbers",
    "id": "cell",
    "set": "cells",
    "shape": "shape",
}


class Parameter(NamedTuple):
    name: str
    kind: str
    # Those of a choice.
    words: tuple[str, ...]
    passing: Literal["either", "rest", "keyword"]
    # It is `...` if there is none.
    default: Any

    @property
    def role(self) -> Role | None:
        """`None` for a setting, which is the same for all rows."""
        return _ROLES.get(self.kind)


ERRORS = Parameter("errors", "choice", ("raise", "null"), "keyword", "raise")

FUNCTIONS = {function.full_name: function for function in _core.functions()}
PARAMETERS = {
    name: [Parameter(*fields) for fields in function.parameters()]
    for name, function in FUNCTIONS.items()
}


def signature(parameters: Sequence[Parameter]) -> inspect.Signature:
    """Without types, which are in the stubs."""
    passings = {
        "either": inspect.Parameter.POSITIONAL_OR_KEYWORD,
        "rest": inspect.Parameter.VAR_POSITIONAL,
        "keyword": inspect.Parameter.KEYWORD_ONLY,
    }
    return inspect.Signature(
        [
            inspect.Parameter(
                name, passings[passing], default=inspect.Parameter.empty if it is ... else it
            )
            for name, _, _, passing, it in parameters
        ]
    )


def has_ids(result: Type) -> bool:
    """Whether a result has cells, edges or vertexes in the type that such came in."""
    if isinstance(result, dict):
        return any(map(has_ids, result.values()))
    return has_ids(result[1]) if isinstance(result, tuple) else result == "id"


@dataclass(frozen=True)
class Call:
    """All of a call but its columns. It can be pickled, and run on any number of batches."""

    name: str
    # The parameter that each column is for. A place has two columns.
    parameters: tuple[Parameter, ...]
    settings: Mapping[str, Any]

    @property
    def roles(self) -> list[Role]:
        return [_ROLES[parameter.kind] for parameter in self.parameters]

    @property
    def takes_set(self) -> bool:
        return self.roles[:1] == ["cells"]

    @property
    def result(self) -> Type:
        """What it gives for each row."""
        flags = [it.name for it in PARAMETERS[self.name] if it.kind == "flag"]
        return FUNCTIONS[self.name].result([flag for flag in flags if self.settings.get(flag)])

    def with_settings(self, **settings: Any) -> "Call":
        return replace(self, settings={**self.settings, **settings})

    def run(self, columns: Sequence[_core.Column]) -> _core.Array:
        named = [(it.name, column) for it, column in zip(self.parameters, columns, strict=True)]
        return FUNCTIONS[self.name].run(named, {"threads": get_threads(), **self.settings})
