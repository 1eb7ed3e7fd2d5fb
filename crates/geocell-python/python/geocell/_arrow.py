"""PyArrow's arrays, and any others with the Arrow PyCapsule interface."""

from importlib.util import find_spec
from typing import Any

from ._core import Array


def result(array: Array, model: object) -> Any:
    """Without PyArrow, it is an object with just that interface."""
    if not find_spec("pyarrow"):
        return array
    import pyarrow as pa

    whole = pa.array(array)
    return pa.chunked_array([whole]) if isinstance(model, pa.ChunkedArray) else whole
