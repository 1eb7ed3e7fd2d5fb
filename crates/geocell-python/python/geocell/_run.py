"""Calling the compiled functions, on as many threads as the user allows."""

import operator
import warnings
from collections.abc import Sequence
from typing import Any

from . import _core, _shapes

_threads = _core.cores()


class AmbiguousShapeWarning(UserWarning):
    """A shape could be meant in two ways, which give different cells."""


def set_threads(count: int | None) -> None:
    """Limit each call to so many threads. `None` is all cores, which is the default.

    >>> set_threads(1)
    >>> get_threads()
    1
    >>> set_threads(None)
    """
    global _threads
    if count is not None and operator.index(count) < 1:
        raise ValueError(f"a call needs at least 1 thread, not {count}")
    _threads = _core.cores() if count is None else operator.index(count)


def get_threads() -> int:
    """Return how many threads a call may use."""
    return _threads


def run(name: str, columns: Sequence[_core.Column], settings: dict[str, Any]) -> _core.Array:
    if name.endswith("geometry_to_cells"):
        settings = _shapes.with_metadata(columns[0], settings)
    result, wide_edges, edge_gap_m = _core.call(name, columns, {"threads": _threads, **settings})
    if wide_edges:
        _warn(
            f"{wide_edges} of the edges are over 180° wide, and could go either way round: "
            'say which is meant with wide_edges="short" or "long"'
        )
    if edge_gap_m:
        _warn(
            f"edges are taken as great circles, which are up to {edge_gap_m:,.1f} m from straight "
            'lines on the map: say which are meant with edges="straight" or "great-circle"'
        )
    return result


def _warn(message: str) -> None:
    # Above this are `run`, `apply`, the public function and its caller.
    warnings.warn(message, AmbiguousShapeWarning, stacklevel=5)
