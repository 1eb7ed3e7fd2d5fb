"""Cells are integers, and several are a list."""

from .._api import Api as _Api

globals().update(_members := _Api(__name__, "integers").members())
__all__ = sorted(_members)
