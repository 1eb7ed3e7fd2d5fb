"""The official package's exceptions, with the codes of the C library.

Those that are never raised are here for a script that catches them.
"""


class H3BaseException(Exception):
    """Any of these."""

    h3_error_code: int | None = None


class H3ValueError(H3BaseException, ValueError):
    """An argument is invalid."""


class H3MemoryError(H3BaseException, MemoryError):
    """Never raised."""


class H3GridNavigationError(H3BaseException, RuntimeError):
    """Never raised."""


class UnknownH3ErrorCode(H3BaseException):
    """Never raised."""


class H3FailedError(H3BaseException):
    """The operation failed, for a reason that has no class of its own."""

    h3_error_code = 1


class H3DomainError(H3ValueError):
    """A number is outside its range."""

    h3_error_code = 2


class H3LatLngDomainError(H3ValueError):
    """Some degrees are not finite."""

    h3_error_code = 3


class H3ResDomainError(H3ValueError):
    """A resolution is outside its range."""

    h3_error_code = 4


class H3CellInvalidError(H3ValueError):
    """A value is not a cell."""

    h3_error_code = 5


class H3DirEdgeInvalidError(H3ValueError):
    """A value is not a directed edge."""

    h3_error_code = 6


class H3UndirEdgeInvalidError(H3ValueError):
    """Never raised."""

    h3_error_code = 7


class H3VertexInvalidError(H3ValueError):
    """A value is not a vertex."""

    h3_error_code = 8


class H3PentagonError(H3GridNavigationError):
    """Never raised."""

    h3_error_code = 9


class H3DuplicateInputError(H3ValueError):
    """A cell comes twice."""

    h3_error_code = 10


class H3NotNeighborsError(H3ValueError):
    """Two cells share no edge."""

    h3_error_code = 11


class H3ResMismatchError(H3ValueError):
    """Two resolutions do not go together."""

    h3_error_code = 12


class H3MemoryAllocError(H3MemoryError):
    """Never raised."""

    h3_error_code = 13


class H3MemoryBoundsError(H3MemoryError):
    """Never raised."""

    h3_error_code = 14


class H3OptionInvalidError(H3ValueError):
    """Never raised."""

    h3_error_code = 15


class H3IndexInvalidError(H3ValueError):
    """A value is no cell, edge or vertex."""

    h3_error_code = 16


class H3BaseCellDomainError(H3ValueError):
    """A base cell is outside 0 to 121."""

    h3_error_code = 17


class H3DigitDomainError(H3ValueError):
    """A digit is outside 0 to 6."""

    h3_error_code = 18


class H3DeletedDigitError(H3ValueError):
    """The digits name the child that a pentagon lacks."""

    h3_error_code = 19
