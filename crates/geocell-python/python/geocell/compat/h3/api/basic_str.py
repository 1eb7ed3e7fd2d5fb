"""Cells are strings, and several are a list."""

from .._api import Api as _Api

globals().update(_members := _Api(__name__, "strings").members())
__all__ = sorted(_members)
