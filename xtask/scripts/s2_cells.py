"""s2_cells.py FOLDER: what the official S2 library says about cells."""

import sys
from pathlib import Path

import s2geometry as s2
from golden import bits, random_places, random_words, round_places, save, save_digests

LAST = 2**30 - 1


def leaf(place):
    return s2.S2CellId(s2.S2LatLng.FromDegrees(*place))


def degrees(point):
    return [point.lat().degrees(), point.lng().degrees()]


def corners(cell):
    return [degrees(s2.S2Cell(cell).GetS2LatLngVertex(k)) for k in range(4)]


def tokens(cells):
    return [cell.ToToken() for cell in cells]


def samples():
    """At every level: a corner, an edge and the middle of a face, and some cells anywhere."""
    words = random_words(2)
    for level in range(31):
        anywhere = [(next(words) & LAST, next(words) & LAST) for _ in range(3)]
        corner = (LAST * (level & 1), LAST * (level >> 1 & 1))
        edge = (corner[0], next(words) & LAST)[:: 1 if level & 2 else -1]
        for index, (i, j) in enumerate([corner, edge, (2**29, 2**29), *anywhere]):
            yield s2.S2CellId.FromFaceIJ((level + index) % 6, i, j).parent(level)


def describe(cell):
    level, shape = cell.level(), s2.S2Cell(cell)
    bounds = shape.GetRectBound()
    return {
        "id": cell.id(),
        "token": cell.ToToken(),
        "face_digits": cell.ToString(),
        "level": level,
        "si_ti": cell.GetCenterSiTi(),
        "center": degrees(cell.ToLatLng()),
        "corners": corners(cell),
        "area": shape.ExactArea(),
        "bounds": [degrees(bounds.lo()), degrees(bounds.hi())],
        "range": [cell.range_min().id(), cell.range_max().id()],
        "children": tokens(cell.child(k) for k in range(4) if level < 30),
        "edge_neighbors": tokens(cell.GetEdgeNeighbors()),
        "vertex_neighbors": tokens(cell.GetVertexNeighbors(level // 2) if level else []),
        "all_neighbors": sorted(set(tokens(cell.GetAllNeighbors(level)))),
        "finer_neighbors": sorted(set(tokens(cell.GetAllNeighbors(min(level + 1, 30))))),
    }


folder = Path(sys.argv[1])
cells = [leaf(place).parent(index % 31) for index, place in enumerate(random_places(100_000))]
save(folder / "cells.jsonl", map(describe, dict.fromkeys(samples())))
save_digests(
    folder / "digests.txt",
    {
        "random": (leaf(place).id() for place in random_places(1_000_000)),
        "round": (leaf(place).id() for place in round_places()),
        "corners": (leaf(corner).id() for cell in cells for corner in corners(cell)),
        "centers": (bits(angle) for cell in cells for angle in degrees(cell.ToLatLng())),
    },
)
