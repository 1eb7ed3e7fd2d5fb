"""How many threads the user allows."""

import operator

from . import _core

_threads = _core.cores()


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
