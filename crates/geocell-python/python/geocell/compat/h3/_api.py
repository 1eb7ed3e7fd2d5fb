"""The official package's functions, for one way to write cells.

Most are the table's built-in functions, as in `geocell.h3`. Those on shapes are written here.
"""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial, wraps
from typing import Any

import numpy as np

from ... import h3 as columns
from ..._public import builtin
from ..._table import FUNCTIONS, PARAMETERS, has_ids
from . import _calls, _errors
from ._shapes import H3Shape, LatLngMultiPoly, LatLngPoly, geo_to_h3shape, h3shape_to_geo

# The release of the official package that this follows.
VERSION = "4.5.1"

# The functions of the table that the official package lacks, and the two that it has as plain
# conversions.
_NOT_OFFICIAL = """cell_to_wkb cell_to_wkt cells_to_multi_polygon cells_to_wkb cells_to_wkt
    circle_to_cells geometry_to_cells grid_disk_distances reverse_directed_edge
    int_to_str str_to_int"""
FROM_TABLE = [
    name
    for name, function in FUNCTIONS.items()
    if function.grid == "h3" and function.name not in _NOT_OFFICIAL.split()
]

# The official `bbox_overlap` is a quicker stand-in for `overlap`, with some cells too many.
_RULES = {"center": "center", "full": "inside", "overlap": "overlap", "bbox_overlap": "overlap"}


def int_to_str(x: int) -> str:
    """Return any 64 bits as hexadecimal text."""
    return format(_calls.bits(x, "integers"), "x")


def str_to_int(h: str) -> int:
    """Return any hexadecimal text as an integer."""
    return _calls.bits(h, "strings")


def versions() -> dict[str, str]:
    """Return the releases of the official library and package that this follows."""
    return {"c": "4.5.0", "python": VERSION}


@dataclass(frozen=True)
class Api:
    module: str
    dialect: _calls.Dialect
    gives_arrays: bool = False

    def members(self) -> dict[str, Any]:
        shared: list[Any] = [H3Shape, LatLngMultiPoly, LatLngPoly, geo_to_h3shape, h3shape_to_geo]
        shared += [int_to_str, str_to_int, versions]
        own: list[Any] = [self.cells_to_geo, self.cells_to_h3shape, self.geo_to_cells]
        own += [self.h3shape_to_cells, self.h3shape_to_cells_experimental]
        members = {it.__name__: it for it in [*shared, *own, *map(self._function, FROM_TABLE)]}
        return members | {
            "polygon_to_cells": self.h3shape_to_cells,
            "polygon_to_cells_experimental": self.h3shape_to_cells_experimental,
        }

    def h3shape_to_cells(self, h3shape: H3Shape, res: int) -> Any:
        """Return the cells whose centres are in a shape."""
        return self.h3shape_to_cells_experimental(h3shape, res)

    def h3shape_to_cells_experimental(
        self, h3shape: H3Shape, res: int, contain: str = "center"
    ) -> Any:
        """Return the cells of a shape: by their centres, wholly inside, or overlapping it."""
        if not isinstance(h3shape, LatLngPoly | LatLngMultiPoly):
            raise ValueError(f"Unrecognized type: {type(h3shape)}")
        rule: Any = _RULES[contain]
        res = _calls.whole(res)
        # This raises the official exception for an invalid resolution.
        self._answer("h3_get_num_cells", res=res)
        geojson = json.dumps(h3shape.__geo_interface__, default=float)
        return self._spelt(columns.geometry_to_cells(geojson, res, rule, wide_edges="short"))

    def geo_to_cells(self, geo: Any, res: int) -> Any:
        """Return the cells whose centres are in a GeoJSON polygon or multipolygon."""
        return self.h3shape_to_cells(geo_to_h3shape(geo), res)

    def cells_to_h3shape(
        self, cells: Iterable[Any], *, tight: bool = True
    ) -> LatLngPoly | LatLngMultiPoly:
        """Return the outline of cells of one resolution. If `tight`, one polygon stands alone."""
        ids = [_calls.bits(cell, self.dialect) for cell in cells]
        resolutions = columns.get_resolution(ids, errors="null")
        if None in resolutions:
            # This raises the official exception for the first invalid cell.
            _calls.answer("h3_get_resolution", "integers", {"h": ids[resolutions.index(None)]})
        if len(set(resolutions)) > 1:
            raise _errors.H3ResMismatchError("the cells differ in resolution")
        if len(set(ids)) < len(ids):
            raise _errors.H3DuplicateInputError("a cell comes twice")
        polys = [LatLngPoly(*rings) for rings in columns.cells_to_multi_polygon(ids)]
        return polys[0] if tight and len(polys) == 1 else LatLngMultiPoly(*polys)

    def cells_to_geo(self, cells: Iterable[Any], tight: bool = True) -> dict[str, Any]:
        """Return that outline as GeoJSON."""
        return self.cells_to_h3shape(cells, tight=tight).__geo_interface__

    def _function(self, name: str) -> Callable[..., Any]:
        function, fallback = FUNCTIONS[name], partial(self._answer, name)
        doc = f"{function.doc.splitlines()[0]} It takes single values."
        plain = builtin(function, self.module, self.dialect, PARAMETERS[name], fallback, doc)
        if not self.gives_arrays or function.result([]) != ("list", "id"):
            return plain
        return wraps(plain)(lambda *args, **kwargs: np.array(plain(*args, **kwargs), np.uint64))

    def _answer(self, name: str, /, **arguments: Any) -> Any:
        answer = _calls.answer(name, self.dialect, arguments)
        return self._spelt(answer) if has_ids(FUNCTIONS[name].result([])) else answer

    def _spelt(self, ids: Any) -> Any:
        """Takes an integer, or a tuple or a list of them."""
        if self.dialect == "strings":
            texts = columns.int_to_str(ids)
            return tuple(texts) if isinstance(ids, tuple) else texts
        return np.array(ids, np.uint64) if self.gives_arrays and isinstance(ids, list) else ids
