"""The types of the public functions' arguments."""

from collections.abc import Iterable
from typing import Any, Literal, Protocol, SupportsFloat, SupportsIndex, TypeAlias


class ArrowArray(Protocol):
    def __arrow_c_array__(self, requested_schema: Any = None) -> Any: ...


class ArrowStream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = None) -> Any: ...


class ArrayLike(Protocol):
    def __array__(self) -> Any: ...


class Expression(Protocol):
    """An expression or a Series of Polars, or a column of Spark."""

    @property
    def alias(self) -> Any: ...


class Labelled(Protocol):
    """A Series of pandas, which need not be installed."""

    @property
    def iloc(self) -> Any: ...


class Geometry(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...


Column: TypeAlias = Iterable[Any] | ArrayLike | ArrowArray | ArrowStream | Expression
Degrees: TypeAlias = SupportsFloat | Column | None
Whole: TypeAlias = SupportsIndex | Column | None
Cells: TypeAlias = SupportsIndex | str | Column | None
Places: TypeAlias = Column | None
Shape: TypeAlias = bytes | str | Geometry
Shapes: TypeAlias = Shape | Column | None

Errors: TypeAlias = Literal["raise", "null"]
Edges: TypeAlias = Literal["straight", "great-circle"]
WideEdges: TypeAlias = Literal["short", "long"]
