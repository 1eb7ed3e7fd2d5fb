"""The functions under their names in SQL, for DuckDB and Spark.

Each has its name in Python after `h3_` or `s2_`. Where DuckDB's H3 extension has another name for
the same thing, that works too.
"""

from dataclasses import dataclass, field
from typing import Any

from . import _shapes
from ._functions import CELL_FUNCTIONS, FUNCTIONS, Role, Type, result_type
from ._run import run


@dataclass(frozen=True)
class Sql:
    function: str
    settings: dict[str, Any] = field(default_factory=dict)
    # The settings that may follow the columns, as constants.
    options: tuple[str, ...] = ()
    # The one field of the result that is wanted.
    part: str | None = None
    # How many columns it takes, if those are fewer than the function may have.
    width: int | None = None

    @property
    def roles(self) -> tuple[Role, ...]:
        return FUNCTIONS[self.function].roles[: self.width]

    @property
    def result(self) -> Type:
        return "float64" if self.part else result_type(self.function, self.settings)

    @property
    def arities(self) -> range:
        """A parent's and a child's size may be left out."""
        has_default = self.function.endswith(("parent", "children", "center_child"))
        return range(len(self.roles) - has_default, len(self.roles) + len(self.options) + 1)

    def evaluate(self, arrays: tuple[Any, ...], settings: dict[str, Any]) -> Any:
        """Run it on a batch of PyArrow arrays."""
        import pyarrow as pa

        if len(arrays) not in self.arities:
            wanted = " or ".join(map(str, self.arities))
            raise TypeError(f"{self.function} takes {wanted} arguments, not {len(arrays)}")
        columns, constants = list(arrays[: len(self.roles)]), arrays[len(self.roles) :]
        if self.roles[0] == "cells":
            columns[0] = as_lists(columns[0])
        given = dict(zip(self.options, map(_constant, self.options, constants), strict=False))
        settings = {**settings, **self.settings, **given}
        result = pa.array(run(self.function, [_shapes.of_arrow(it) for it in columns], settings))
        return result.field(self.part) if self.part else result


def as_lists(sets: Any) -> Any:
    import pyarrow as pa

    if pa.types.is_null(sets.type):
        return sets.cast(pa.list_(pa.null()))
    if not pa.types.is_nested(sets.type):
        raise TypeError(f"in SQL, a set of cells is a list, not {sets.type}")
    return sets


def _constant(name: str, array: Any) -> Any:
    values = array.unique().to_pylist()
    if len(values) > 1:
        raise ValueError(f"{name} must be the same for all rows")
    return values[0] if values else None


def _names() -> dict[str, Sql]:
    text, reading = {"cell_type": "string"}, ("containment", "edges", "wide_edges")
    names = {name: Sql(name) for name in CELL_FUNCTIONS}
    for grid in ("h3", "s2"):
        cover = f"{grid}_geometry_to_cells"
        names |= {
            f"{grid}_latlng_to_cell_string": Sql(f"{grid}_latlng_to_cell", text),
            f"{grid}_cell_to_lat": Sql(f"{grid}_cell_to_latlng", part="lat"),
            f"{grid}_cell_to_lng": Sql(f"{grid}_cell_to_latlng", part="lng"),
            f"{grid}_cell_area": Sql(f"{grid}_cell_area", options=("unit",)),
            cover: Sql(cover, options=reading),
            f"{cover}_with_interior": Sql(cover, {"with_interior": True}, reading),
        }
    names["s2_geometry_to_covering"] = Sql(
        "s2_geometry_to_cells", options=("max_cells", *reading), width=1
    )
    names |= {
        "h3_h3_to_string": names["h3_int_to_str"],
        "h3_string_to_h3": names["h3_str_to_int"],
        "h3_cell_to_boundary_wkb": names["h3_cell_to_wkb"],
        "h3_cell_to_boundary_wkt": names["h3_cell_to_wkt"],
    }
    for name in ("h3_polygon_wkt_to_cells", "h3_polygon_wkb_to_cells"):
        for variant in (name, f"{name}_experimental"):
            names[variant] = names["h3_geometry_to_cells"]
            names[f"{variant}_string"] = Sql("h3_geometry_to_cells", text, reading)
    return names


NAMES = _names()
