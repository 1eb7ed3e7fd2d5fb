"""What the official libraries make of shapes.

shapes.py FOLDER PLACES: the fixtures, with the countries from the folder PLACES.
"""

import json
import sys
from pathlib import Path

import h3.api.basic_int as h3
import numpy as np
import s2geometry as s2
import shapely
from golden import digest, random_places, save

EARTH_RADIUS_M = 6_371_007.180918475
BUDGETS = [(0, 1, 8), (0, 1, 100), (2, 2, 30)]


def lat_lng(lat, lng):
    return s2.S2LatLng.FromDegrees(lat, lng)


def s2_answers(regions, level):
    """The cells of one level, and the areas of coverings with a minimum level, step and budget."""
    coverer = s2.S2RegionCoverer()
    coverer.set_fixed_level(level)
    cells = sorted({cell.id() for region in regions for cell in coverer.GetCovering(region)})
    areas = []
    for min_level, step, budget in BUDGETS if len(regions) == 1 else []:
        coverer = s2.S2RegionCoverer()
        coverer.set_min_level(min_level)
        coverer.set_level_mod(step)
        coverer.set_max_cells(budget)
        for cover in [coverer.GetCovering, coverer.GetInteriorCovering]:
            if cover == coverer.GetCovering or not isinstance(regions[0], s2.S2Polyline):
                areas.append(sum(s2.S2Cell(cell).ExactArea() for cell in cover(regions[0])))
    return {"level": level, "cells": digest(cells), "areas": areas}


def simple_shapes():
    for index, (lat, lng) in enumerate(random_places(120)):
        level = index % 25 + 2
        size = 2.0 ** (3 - level) * (1 + index % 7 / 4)
        if index % 3 == 0:
            cap = s2.S2Cap(lat_lng(lat, lng).ToPoint(), s2.S1Angle.Radians(size))
            yield {"shape": {"Cap": [[lat, lng], size * EARTH_RADIUS_M]}, **s2_answers([cap], level)}
            continue
        corners = [(lat, lng), (min(lat + 30 * size, 90), (lng + 70 * size + 180) % 360 - 180)]
        points = [lat_lng(*corner) for corner in corners]
        if index % 3 == 1:
            yield {"shape": {"Box": corners}, **s2_answers([s2.S2LatLngRect(*points)], level)}
        else:
            line = s2.S2Polyline()
            line.InitFromS2LatLngs(points)
            yield {"shape": {"Line": corners}, **s2_answers([line], level)}


def small_boxes():
    """Far smaller than the cells, whose bounds overlap each other."""
    for index, (lat, lng) in enumerate(random_places(90)):
        corners = [(lat, lng), (min(lat + 1e-3, 90), min(lng + 1e-3, 180))]
        box = s2.S2LatLngRect(*(lat_lng(*corner) for corner in corners))
        yield {"shape": {"Box": corners}, **s2_answers([box], index % 9)}


def s2_polygon(rings):
    """None where the library finds it invalid."""
    loops = []
    for ring in rings:
        distinct = [b for a, b in zip(ring, ring[1:]) if a != b]
        if len(set(map(tuple, distinct))) < max(len(distinct), 3):
            return None
        loops.append(s2.S2Loop())
        loops[-1].Init([lat_lng(lat, lng).ToPoint() for lng, lat in distinct])
        if not loops[-1].IsValid():
            return None
        loops[-1].Normalize()
    polygon = s2.S2Polygon()
    polygon.InitNested(loops)
    return polygon if polygon.IsValid() else None


def true_outline(cell, near_lng):
    """A cell on the map, with 64 points on each of the great circles between its corners."""
    lats, lngs = np.radians(h3.cell_to_boundary(cell)).T
    corners = np.column_stack([np.cos(lats) * np.cos(lngs), np.cos(lats) * np.sin(lngs), np.sin(lats)])
    shares = np.linspace(0, 1, 64, endpoint=False)[:, None]
    x, y, z = (corners[:, None] * (1 - shares) + np.roll(corners, -1, 0)[:, None] * shares).reshape(-1, 3).T
    lngs = (np.degrees(np.arctan2(y, x)) - near_lng + 180) % 360 - 180 + near_lng
    return shapely.polygons(np.column_stack([lngs, np.degrees(np.arctan2(z, np.hypot(x, y)))]))


def h3_answers(rings, resolution):
    """The cells by centre, inside and overlapping. The library takes a cell's edges as straight, so Shapely
    judges those near the border again."""
    shape = h3.geo_to_h3shape({"type": "Polygon", "coordinates": rings})
    center, inside, overlap = (
        set(h3.h3shape_to_cells_experimental(shape, resolution, mode)) for mode in ["center", "full", "overlap"]
    )
    doubtful = {near for cell in overlap - inside for near in h3.grid_disk(cell, 1)}
    polygon = shapely.Polygon(rings[0], rings[1:])
    shapely.prepare(polygon)
    middle = polygon.centroid.x
    outlines = {cell: true_outline(cell, middle) for cell in doubtful}
    inside = inside - doubtful | {cell for cell, outline in outlines.items() if polygon.contains(outline)}
    overlap = overlap - doubtful | {cell for cell, outline in outlines.items() if polygon.intersects(outline)}
    return center, inside, overlap


def countries(path, level, resolution):
    """Each country's parts that both libraries take: those that do not reach the antimeridian."""
    for country in json.loads(path.read_text())["features"]:
        geometry = country["geometry"]
        parts = geometry["coordinates"] if geometry["type"] == "MultiPolygon" else [geometry["coordinates"]]
        polygons = {index: s2_polygon(part) for index, part in enumerate(parts)}
        taken = [k for k, polygon in polygons.items() if polygon and all(abs(lng) < 179.9 for lng, _ in parts[k][0])]
        answers = [h3_answers(parts[k], resolution) for k in taken]
        fills = [digest(sorted({cell for sets in answers for cell in sets[mode]})) for mode in range(3)]
        skipped = sorted(set(polygons) - set(taken))
        answers = s2_answers([polygons[k] for k in taken], level)
        yield {"skipped": skipped, "resolution": resolution, "fills": fills, **answers}


folder, places = map(Path, sys.argv[1:])
save(folder / "simple.jsonl", [*simple_shapes(), *small_boxes()])
save(folder / "countries-110m.jsonl", countries(places / "countries-110m.geojson", 8, 4))
save(folder / "countries-10m.jsonl", countries(places / "countries-10m.geojson", 9, 3))

# The small atlas is a fixture itself, so that plain tests have real shapes.
atlas = json.loads((places / "countries-110m.geojson").read_text())
(folder / "countries-110m.geojson").write_text(json.dumps(atlas, separators=",:"))
