"""The same functions with cells as strings, as integers, and in NumPy's arrays."""

from . import basic_int, basic_str, numpy_int

__all__ = ["basic_int", "basic_str", "numpy_int"]
