"""Cells are integers, and several are an array of NumPy's `uint64`."""

from .._api import Api as _Api

globals().update(_members := _Api(__name__, "integers", gives_arrays=True).members())
__all__ = sorted(_members)
