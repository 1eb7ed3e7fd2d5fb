"""The public functions, which are made from the table.

Each is built in, and answers plain values itself. Any other call comes back here.
"""

import inspect
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Literal

from . import _core
from ._apply import apply
from ._table import ERRORS, FUNCTIONS, PARAMETERS, Parameter, signature


def functions(grid: str, module: str) -> dict[str, Callable[..., Any]]:
    """Those of a grid by their names, as members of a module."""
    return {
        it.name: builtin(it, module, "any", [*PARAMETERS[name], ERRORS], partial(apply, name))
        for name, it in FUNCTIONS.items()
        if it.grid == grid
    }


def builtin(
    function: _core.Function,
    module: str,
    dialect: Literal["any", "strings", "integers"],
    parameters: Sequence[Parameter],
    fallback: Callable[..., Any],
    doc: str | None = None,
) -> Callable[..., Any]:
    """`fallback` gets each argument by its name, with the defaults."""
    shape = signature(parameters)
    # This is how a built-in function states its signature.
    doc = f"{function.name}{shape}\n--\n\n{doc or function.doc}"
    return function.builtin(module, dialect, doc, partial(_by_name, function.name, shape, fallback))


def _by_name(
    name: str, shape: inspect.Signature, fallback: Callable[..., Any], /, *args: Any, **kwargs: Any
) -> Any:
    try:
        bound = shape.bind(*args, **kwargs)
    except TypeError as error:
        raise TypeError(f"{name}(): {error}") from None
    bound.apply_defaults()
    return fallback(**bound.arguments)
