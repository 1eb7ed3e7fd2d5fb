"""What each function takes and gives. DuckDB and Spark ask for that before any row."""

from typing import Literal, NamedTuple, TypeAlias

# "cells" is a set: a whole column, or a list in each row.
Role: TypeAlias = Literal["number", "cell", "cells", "shape"]

# A pair of a type is a list of it, and a dictionary is a struct. "cell" has the type that the cells
# came in, "id" is always an integer, and "set" has the whole type of the argument.
Type: TypeAlias = "str | tuple[Literal['list'], Type] | dict[str, Type]"

PLACE: Type = {"lat": "float64", "lng": "float64"}
NEIGHBOR: Type = {"position": "int32", "metres": "float64"}
MARKED: Type = ("list", {"cell": "id", "interior": "bool"})


class Function(NamedTuple):
    roles: tuple[Role, ...]
    result: Type


_BOTH = {
    "latlng_to_cell": Function(("number", "number", "number"), "id"),
    "cell_to_latlng": Function(("cell",), PLACE),
    "is_valid_cell": Function(("cell",), "bool"),
    "cell_area": Function(("cell",), "float64"),
    "cell_to_parent": Function(("cell", "number"), "cell"),
    "cell_to_children": Function(("cell", "number"), ("list", "cell")),
    "compact_cells": Function(("cells",), "set"),
    "uncompact_cells": Function(("cells", "number"), "set"),
    "cell_to_boundary": Function(("cell",), ("list", PLACE)),
    "cell_to_wkb": Function(("cell",), "bytes"),
    "cell_to_wkt": Function(("cell",), "text"),
    "geometry_to_cells": Function(("shape", "number"), ("list", "id")),
}

CELL_FUNCTIONS = {
    **{f"{grid}_{name}": it for grid in ("h3", "s2") for name, it in _BOTH.items()},
    "h3_int_to_str": Function(("cell",), "text"),
    "h3_str_to_int": Function(("cell",), "id"),
    "h3_get_resolution": Function(("cell",), "int32"),
    "h3_is_pentagon": Function(("cell",), "bool"),
    "h3_cell_to_center_child": Function(("cell", "number"), "cell"),
    "h3_grid_disk": Function(("cell", "number"), ("list", "cell")),
    "h3_grid_ring": Function(("cell", "number"), ("list", "cell")),
    "h3_grid_distance": Function(("cell", "cell"), "int32"),
    "h3_grid_path_cells": Function(("cell", "cell"), ("list", "cell")),
    "s2_cell_to_token": Function(("cell",), "text"),
    "s2_token_to_cell": Function(("cell",), "id"),
    "s2_get_level": Function(("cell",), "int32"),
    "s2_cell_to_range": Function(("cell",), {"min": "cell", "max": "cell"}),
    "s2_cell_to_neighbors": Function(("cell",), ("list", "cell")),
}

# These ask the setting `index`. Their types are those in an expression, with a result in each row.
JOINS = {
    "locate": Function(("number", "number"), "int32"),
    "pairs": Function(("number", "number"), ("list", "int32")),
    "nearest": Function(("number", "number"), NEIGHBOR),
    "within": Function(("number", "number"), ("list", NEIGHBOR)),
}

FUNCTIONS = CELL_FUNCTIONS | JOINS


def result_type(name: str, settings: dict[str, object]) -> Type:
    return MARKED if settings.get("with_interior") else FUNCTIONS[name].result


def keeps_type(result: Type) -> bool:
    """Whether a result has cells of the type that they came in."""
    if isinstance(result, dict):
        return any(map(keeps_type, result.values()))
    return keeps_type(result[1]) if isinstance(result, tuple) else result in ("cell", "set")
