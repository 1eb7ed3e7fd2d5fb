"""measures.py FOLDER: distances, metrics, predicates and unions, by the official libraries."""

import sys
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import h3.api.basic_int as h3
import s2geometry as s2
from golden import digest, random_places, save

Row = dict[str, Any]
Place = tuple[float, float]


def point(place: Place) -> Any:
    return s2.S2LatLng.FromDegrees(*place).ToPoint()


def cell_at(place: Place, level: int) -> Any:
    return s2.S2CellId(s2.S2LatLng.FromDegrees(*place)).parent(level)


def beside(place: Place, towards: Place, scale: float) -> Place:
    """A place that is `scale` times the size of the map away."""
    lat = max(-90.0, min(90.0, place[0] + scale * towards[0]))
    return lat, (place[1] + scale * towards[1] + 180) % 360 - 180


def distances() -> Iterator[Row]:
    places = random_places(241)
    for index, (here, towards) in enumerate(pairwise(places)):
        level = index % 30 + 1
        there = beside(here, towards, 2.0 ** (index // 120 * -level))
        cell = cell_at(here, level)
        yield {
            "ends": [here, there],
            "radians": s2.S1Angle(point(here), point(there)).radians(),
            "metres": h3.great_circle_distance(here, there, "m"),
            "cell": cell.id(),
            "to_cell": s2.S2Cell(cell).GetDistance(point(there)).ToAngle().radians(),
            "position": cell.child_position(level),
        }


def levels() -> Iterator[Row]:
    """The mean edge and the least width are measured on a face at level 7, and scaled."""
    face = s2.S2CellId.FromFacePosLevel(0, 0, 0)
    edges, widths, cell = [], [], face.child_begin(7)
    while cell != face.child_end(7):
        shape = s2.S2Cell(cell)
        corners = [shape.GetVertex(k) for k in range(4)]
        edges += [s2.S1Angle(corners[k - 1], corners[k]).radians() for k in range(4)]
        beyond = s2.S2Cell(cell.GetEdgeNeighbors()[0])
        widths += [beyond.GetDistance(corner).ToAngle().radians() for corner in corners[2:]]
        cell = cell.next()
    for level in range(31):
        yield {
            "area": s2.S2Cell(cell_at((0, 0), level)).AverageArea(),
            "edge": round(sum(edges) / len(edges), 9) * 2.0 ** (7 - level),
            "width": round(min(widths), 9) * 2.0 ** (7 - level),
        }


def triangles() -> Iterator[Row]:
    places = random_places(400)
    for index in range(25):
        scale, level = 2.0 ** -(index + 2), index + 5
        center = (0.7 * places[index][0], places[index][1])
        corners = [beside(center, places[index + k], scale) for k in (30, 60, 90)]
        loop = s2.S2Loop()
        loop.Init([point(corner) for corner in corners])
        loop.Normalize()
        polygon = s2.S2Polygon(loop)
        asked = [beside(center, towards, scale) for towards in places[200:]]
        cells = [s2.S2Cell(cell_at(place, level)) for place in asked]
        yield {
            "corners": corners,
            "center": center,
            "scale": scale,
            "level": level,
            "points": digest(polygon.Contains(point(place)) for place in asked),
            "holds": digest(polygon.Contains(cell) for cell in cells),
            "meets": digest(polygon.MayIntersect(cell) for cell in cells),
        }


def union_of(cells: list[Any]) -> Any:
    union = s2.S2CellUnion()
    union.Init([cell.id() for cell in cells])
    return union


def unions() -> Iterator[Row]:
    places = random_places(100)
    for index in range(40):
        level = index % 20 + 2
        near = [beside(places[index], places[index + k], 2.0**-level) for k in range(50, 56)]
        union = union_of([cell_at(place, level + k % 3) for k, place in enumerate(near)])
        cells = [s2.S2CellId(it.id()) for it in union.cell_ids()]
        grown = [cell.parent(min(cell.level(), level + 1)) for cell in cells]
        rim = [other for cell in grown for other in cell.GetAllNeighbors(level + 1)]
        bounds = union.GetRectBound()
        yield {
            "cells": [cell.id() for cell in cells],
            "level": level + 1,
            "expanded": digest(it.id() for it in union_of(grown + rim).cell_ids()),
            "bounds": [
                [it.lat().degrees(), it.lng().degrees()] for it in (bounds.lo(), bounds.hi())
            ],
        }


def main(folder: Path) -> None:
    for suite in [distances, levels, triangles, unions]:
        save(folder / f"{suite.__name__}.jsonl", suite())


main(Path(sys.argv[1]))
