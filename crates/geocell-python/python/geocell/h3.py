"""H3, under the names and with the arguments of the official package's `h3.api.basic_int`.

Any argument that is a number, a cell or a shape may also be a column of them: see `geocell`.
"""

from ._public import functions as _functions

globals().update(_members := _functions("h3", __name__))
__all__ = sorted(_members)
