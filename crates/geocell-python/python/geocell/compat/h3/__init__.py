"""A stand-in for version 4 of the official `h3` package.

>>> import geocell.compat.h3 as h3
>>> h3.latlng_to_cell(37.7767, -122.4185, 9)
'8928308280fffff'

It takes single values, as that does. For columns, use `geocell.h3`.
"""

from . import api as api
from ._api import VERSION as _VERSION
from ._errors import *  # noqa: F403
from .api.basic_str import *  # noqa: F403

__version__ = _VERSION
