"""Valid arguments for every function of the table, made by the official packages."""

import random

import h3.api.basic_int as official
import s2geometry
import shapely
from geocell._table import FUNCTIONS, PARAMETERS

NAMES = [name for name, function in FUNCTIONS.items() if function.grid]
ROWS = 24

# The official package promises no order for the results of these.
UNORDERED = ["grid_disk", "grid_ring", "compact_cells", "uncompact_cells"]
UNORDERED += ["get_icosahedron_faces", "origin_to_directed_edges"]

_random = random.Random(5)
LATS = [_random.uniform(-85, 85) for _ in range(ROWS)]
LNGS = [_random.uniform(-175, 175) for _ in range(ROWS)]
PLACES = list(zip(LATS, LNGS, strict=True))

_cells = [official.latlng_to_cell(*it, 9) for it in PLACES[1:]] + official.get_pentagons(9)[:1]
_neighbours = [_random.choice(official.grid_ring(it)) for it in _cells]
_edges = list(map(official.cells_to_directed_edge, _cells, _neighbours))
_coordinates = list(map(official.cell_to_local_ij, _cells, _neighbours))
_leaves = [s2geometry.S2CellId(s2geometry.S2LatLng.FromDegrees(*it)) for it in PLACES]
SQUARES = [leaf.parent(9) for leaf in _leaves]


def _cycle(*values):
    return [values[row % len(values)] for row in range(ROWS)]


_FINER = _cycle(10, 11)

# By the name of a parameter, or of a function and its parameter.
_COLUMNS = {
    "lat": LATS,
    "lng": LNGS,
    "metres": _cycle(300.0, 2500.5),
    "geometry": [shapely.Point(lng, lat).buffer(0.05, 2).wkb for lat, lng in PLACES],
    **dict.fromkeys(["h", "h1", "x", "child", "parent", "origin", "start"], _cells),
    **dict.fromkeys(["h2", "end", "destination", "h3_cell_to_local_ij.h"], _neighbours),
    **dict.fromkeys(["e", "edge"], _edges),
    "v": [_random.choice(official.cell_to_vertexes(it)) for it in _cells],
    "cells": [
        official.cell_to_children(it) + official.cell_to_children(other)[:2]
        for it, other in zip(_cells, _neighbours, strict=True)
    ],
    "res": _cycle(7, 1, 4),
    "res_parent": _cycle(0, 9, 4),
    "res_child": _cycle(11, 15),
    "child_pos": _cycle(0, 40, 7),
    "k": _cycle(0, 1, 3),
    "vertex_num": _cycle(0, 1, 2, 3, 4),
    "i": [i for i, _ in _coordinates],
    "j": [j for _, j in _coordinates],
    "base_cell_number": _cycle(0, 20, 121),
    "digits": _cycle(2, 6, 0),
    "latlng1": PLACES,
    "latlng2": PLACES[::-1],
    "h3_construct_cell.res": _cycle(1),
    "h3_cell_to_children.res": _FINER,
    "h3_cell_to_children_size.res": _FINER,
    "h3_cell_to_center_child.res": _FINER,
    "h3_uncompact_cells.res": _FINER,
    "cell": [it.id() for it in SQUARES],
    "token": [it.id() for it in SQUARES],
    "other": [leaf.parent(level).id() for leaf, level in zip(_leaves, _cycle(3, 20), strict=True)][
        :-6
    ]
    + [it.id() for it in SQUARES[:6]],
    "level": _cycle(9, 5),
    "face": _cycle(0, 5, 3),
    "s2_face_ij_to_cell.i": _cycle(0, 2**30 - 1, 12345),
    "s2_face_ij_to_cell.j": _cycle(2**29, 7),
    "s2_cell_to_children.level": _FINER,
    "s2_uncompact_cells.level": _FINER,
}
_SQUARE_SETS = [[it.child(k).id() for k in range(4)] + [it.next().child(1).id()] for it in SQUARES]


def columns(name):
    """A list of values for each parameter that may be a column, by its name."""

    def of(parameter):
        if parameter.kind == "set" and name.startswith("s2"):
            return _SQUARE_SETS
        return _COLUMNS.get(f"{name}.{parameter.name}", _COLUMNS.get(parameter.name))

    return {it.name: of(it) for it in PARAMETERS[name] if it.role}


def call(function, name, arguments, **settings):
    """Pass arguments as the signature wants them."""
    keywords = {it.name for it in PARAMETERS[name] if it.passing == "keyword"}
    positional = [value for key, value in arguments.items() if key not in keywords]
    return function(
        *positional, **{key: arguments[key] for key in keywords & set(arguments)}, **settings
    )


def by_row(function, name, arguments, **settings):
    rows = [{key: column[row] for key, column in arguments.items()} for row in range(ROWS)]
    return [call(function, name, row, **settings) for row in rows]


def plain(value):
    """Nested lists of Python's values, whichever containers they were in."""
    for method in ["to_pylist", "to_list", "tolist"]:
        if hasattr(value, method):
            return plain(getattr(value, method)())
    if isinstance(value, dict):
        return plain(list(value.values()))
    if isinstance(value, bytearray):
        return bytes(value)
    return [plain(it) for it in value] if isinstance(value, list | tuple) else value


def close(ours, theirs, tolerance=1e-9):
    """Whether two results are the same, but for the last digits of floats."""
    if isinstance(theirs, list | tuple):
        pairs = zip(ours, theirs, strict=False)
        return len(ours) == len(theirs) and all(close(*pair, tolerance) for pair in pairs)
    if isinstance(theirs, float):
        return abs(ours - theirs) <= tolerance * max(1e-3, abs(theirs))
    return ours == theirs
