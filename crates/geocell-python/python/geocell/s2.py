"""S2, under the names that `geocell.h3` has for the same things.

Any argument that is a number, a cell or a shape may also be a column of them: see `geocell`.
"""

from ._public import functions as _functions

globals().update(_members := _functions("s2", __name__))
__all__ = sorted(_members)
