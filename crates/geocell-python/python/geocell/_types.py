"""The types of the public functions' arguments."""

from collections.abc import Iterable
from typing import Any, Literal, Protocol, SupportsFloat, SupportsIndex, TypeAlias


class ArrowArray(Protocol):
    def __arrow_c_array__(self, requested_schema: Any = None) -> Any: ...


class ArrowStream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = None) -> Any: ...


class Expression(Protocol):
    """One of Polars or of Spark."""

    @property
    def alias(self) -> Any: ...


class Geometry(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...


Column: TypeAlias = Iterable[Any] | ArrowArray | ArrowStream | Expression
Degrees: TypeAlias = SupportsFloat | Column | None
Whole: TypeAlias = SupportsIndex | Column
Cells: TypeAlias = SupportsIndex | str | Column | None
Shapes: TypeAlias = bytes | str | Geometry | Column | None

Errors: TypeAlias = Literal["raise", "null"]
Unit: TypeAlias = Literal["km^2", "m^2", "rads^2"]
Edges: TypeAlias = Literal["straight", "great-circle"]
WideEdges: TypeAlias = Literal["short", "long"]
