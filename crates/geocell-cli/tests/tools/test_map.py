"""Maps, decoded by another library and compared with the official ones' cells."""

import gzip
import json
import math
import subprocess
from collections import defaultdict
from decimal import Decimal
from pathlib import Path

import geocell
import geopandas
import h3
import mapbox_vector_tile
import numpy as np
import pandas as pd
import polars as pl
import pyarrow.parquet as pq
import pytest
import s2geometry as s2
import shapely
from conftest import COMMANDS

EXTENT = 4096
TILE = shapely.box(0, 0, EXTENT, EXTENT)


def s2_place(point):
    place = s2.S2LatLng(point)
    return place.lat().degrees(), place.lng().degrees()


def cell_at(grid, lat, lon, size):
    if grid == "h3":
        return h3.latlng_to_cell(lat, lon, size)
    return s2.S2CellId(s2.S2LatLng.FromDegrees(lat, lon)).parent(size).ToToken()


def centre_and_corners(grid, cell):
    if grid == "h3":
        return h3.cell_to_latlng(cell), h3.cell_to_boundary(cell)
    square = s2.S2Cell(s2.S2CellId.FromToken(cell))
    return s2_place(square.GetCenter()), [s2_place(square.GetVertex(it)) for it in range(4)]


def direction(place):
    lat, lon = np.radians(place)
    return np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def locate(vector, projection, zoom):
    """The tile that a direction lies in, and its point there. It is None off the map."""
    x, y, z = vector / np.linalg.norm(vector)
    if projection == "mercator":
        face, height = (), math.asinh(z / max(math.hypot(x, y), 1e-300)) / math.tau
        across, down = math.atan2(y, x) / math.tau + 0.5, 0.5 - height
    else:
        number = int(np.argmax([x, y, z, -x, -y, -z]))
        u, v, depth = [(y, z, x), (-x, z, y), (-x, -y, z), (z, y, x), (z, -x, y), (-y, -x, z)][
            number
        ]
        s, t = (
            0.5 + math.copysign(math.sqrt(1 + 3 * abs(it)) - 1, it) / 2
            for it in (u / depth, v / depth)
        )
        face, across, down = (number,), s, t
    if not 0 <= down <= 1:
        return None
    column, row = (min(int(it * 2**zoom), 2**zoom - 1) for it in (across, down))
    point = shapely.Point((across * 2**zoom - column) * EXTENT, (down * 2**zoom - row) * EXTENT)
    return (*face, zoom, column, row), point


def read_folder(name):
    """The metadata, and for each tile the properties and the polygon of each cell."""
    tiles = {}
    for path in Path(name).rglob("*.pbf"):
        data = path.read_bytes()
        data = gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data
        layers = mapbox_vector_tile.decode(data, default_options={"y_coord_down": True})
        assert (list(layers), layers["cells"]["version"]) == (["cells"], 2)
        features = layers["cells"]["features"]
        cells = {
            it["properties"]["cell"]: (it["properties"], shapely.geometry.shape(it["geometry"]))
            for it in features
        }
        assert 0 < len(cells) == len(features) < 5000
        polygons = shapely.get_parts([it[1] for it in cells.values()])
        assert shapely.is_valid([it[1] for it in cells.values()]).all()
        assert shapely.is_ccw(shapely.get_exterior_ring(polygons)).all()
        assert shapely.covered_by(polygons, TILE.buffer(64, join_style="mitre")).all()
        tiles[tuple(map(int, path.relative_to(name).with_suffix("").parts))] = cells
    info = subprocess.check_output([COMMANDS / "s2tiles", "show", name, "--json"])
    return json.loads(info)["metadata"], tiles


@pytest.mark.parametrize("projection", ["mercator", "s2"])
@pytest.mark.parametrize(("grid", "finest"), [("h3", 4), ("s2", 8)])
def test_every_zoom_has_the_figures_of_its_points(run, points, projection, grid, finest):
    rows = [it for it in points.to_pylist()[:1500] if abs(it["lat"]) < 85 or projection == "s2"]
    pl.DataFrame(rows).write_parquet("a.parquet")
    run(f"map a.parquet map --{grid} {finest} --projection {projection} --sum real --min whole")
    metadata, tiles = read_folder("map")
    zooms = metadata["geocell"]["zooms"]
    assert [it["zoom"] for it in zooms] == list(range(metadata["maxzoom"] + 1))
    assert zooms[-2]["size"] < zooms[-1]["size"] == finest

    for zoom, size, breaks in ((it["zoom"], it["size"], it["breaks"]) for it in zooms):
        groups, expected = defaultdict(list), {}
        for row in rows:
            groups[cell_at(grid, row["lat"], row["lon"], size)].append(row)
        for cell, own in groups.items():
            real = [it["real"] for it in own if it["real"] is not None]
            least = min(it["whole"] for it in own)
            sums = {"sum_real": math.fsum(real)} if real else {}
            expected[cell] = {"cell": cell, "count": len(own), "min_whole": least, **sums}
            if spot := locate(direction(centre_and_corners(grid, cell)[0]), projection, zoom):
                assert tiles[spot[0]][cell][1].distance(spot[1]) < 1e-6
        found = [it[0] for key, tile in tiles.items() if key[-3] == zoom for it in tile.values()]
        assert {it["cell"] for it in found} == set(expected)
        assert all(it == expected[it["cell"]] for it in found)
        counts = [it["count"] for it in expected.values()]
        assert [breaks["count"][0], breaks["count"][-1]] == [min(counts), max(counts)]


@pytest.mark.parametrize("projection", ["mercator", "s2"])
@pytest.mark.parametrize(("grid", "size"), [("h3", 0), ("h3", 2), ("s2", 0), ("s2", 1), ("s2", 5)])
def test_all_cells_fill_each_tile_and_follow_their_edges(run, projection, grid, size):
    if grid == "h3":
        cells = h3.uncompact_cells(h3.get_res0_cells(), size)
    else:
        ids = ((2 * it + 1) << (60 - 2 * size) for it in range(6 * 4**size))
        cells = [s2.S2CellId(it).ToToken() for it in ids]
    Path("a.csv").write_text("\n".join([f"{grid}_cell", *cells]))
    run(f"map a.csv map --cell {grid}_cell --projection {projection}")
    metadata, tiles = read_folder("map")
    zoom = metadata["maxzoom"]
    assert len(tiles) == (1 if projection == "mercator" else 6) * (4 ** (zoom + 1) - 1) // 3
    for tile in tiles.values():
        parts = shapely.intersection([it[1] for it in tile.values()], TILE)
        assert shapely.union_all([it[1] for it in tile.values()]).covers(TILE)
        assert shapely.area(parts).sum() == pytest.approx(TILE.area, abs=0.01)

    for cell in cells[:: len(cells) // 200 + 1]:
        corners = [direction(it) for it in centre_and_corners(grid, cell)[1]]
        for start, end in zip(corners, np.roll(corners, 1, axis=0), strict=True):
            if spot := locate(0.3 * start + 0.7 * end, projection, zoom):
                drawn = tiles.get(spot[0], {}).get(cell)
                is_on_a_side = TILE.boundary.distance(spot[1]) < 1
                assert is_on_a_side or drawn[1].boundary.distance(spot[1]) < 4


def holders(cell, size):
    """The hexagon that holds a cell's centre, or both if that lies on their edge."""
    lat, lon = h3.cell_to_latlng(cell)
    steps = [(1e-9, 0), (-1e-9, 0), (0, 1e-9), (0, -1e-9)]
    return {h3.latlng_to_cell(lat + north, lon + east, size) for north, east in steps}


def test_cells_go_to_the_cell_that_holds_their_centre(run, points):
    pq.write_table(points.slice(0, 2000), "a.parquet")
    run("tag a.parquet --h3 5 --count -o b.csv")
    table = pl.read_csv("b.csv")
    is_clear = [all(len(holders(cell, size)) == 1 for size in range(3)) for cell in table["h3_5"]]
    table = table.filter(is_clear)
    table.write_csv("b.csv")
    assert "smaller cells" in run("map b.csv map --cell h3_5 --h3 2 --projection s2")
    metadata, tiles = read_folder("map")
    for about in metadata["geocell"]["zooms"]:
        expected = defaultdict(int)
        for cell, count in table.rows():
            expected[holders(cell, about["size"]).pop()] += count
        own = (tile for key, tile in tiles.items() if key[1] == about["zoom"])
        assert {cell: it[0]["count"] for tile in own for cell, it in tile.items()} == expected


@pytest.mark.parametrize(
    ("weight", "count", "mean"), [(None, 100, 10.9), ("none", 2, 55), ("riders", 4, 77.5)]
)
def test_a_row_of_cells_stands_for_its_count(run, weight, count, mean):
    table = {"h3": ["891fb466257ffff"] * 2, "count": [1, 99], "riders": [3, 1], "fare": [100, 10]}
    pl.DataFrame(table).write_csv("a.csv")
    run("map a.csv command --cell h3 --mean fare" + (f" --weight {weight}" if weight else ""))
    geocell.write_map(table, "python", cell="h3", mean="fare", weight=weight)
    for name in ["command", "python"]:
        found = [it[0] for tile in read_folder(name)[1].values() for it in tile.values()]
        assert {(it["count"], it["mean_fare"]) for it in found} == {(count, mean)}


def test_a_dict_has_all_its_rows_in_their_order(tmp_path):
    path, values = tmp_path / "a.pmtiles", [1.0, 2.0, 3.0]
    for make in [iter, lambda values: (it for it in values), lambda values: map(str, values)]:
        table = {"lat": make(values), "lon": make(values)}
        assert geocell.write_map(table, path, h3=3, overwrite=True).rows == 3
    with pytest.raises(ValueError, match="different indexes"):
        geocell.write_map({"lat": pd.Series(values), "lon": pd.Series(values)[::-1]}, path, h3=3)
    with pytest.raises(TypeError, match="not dict"):
        geocell.write_map(pd.DataFrame({"lat": values, "lon": values}).to_dict(), path, h3=3)


@pytest.mark.filterwarnings("ignore::geocell.MapWarning")
def test_the_same_rows_give_the_same_bytes(run, points):
    import duckdb

    frame = pl.from_arrow(points).head(3000)
    frame.write_parquet("a.parquet", row_group_size=100)
    frame.reverse().write_csv("a.csv")
    run("map a.parquet a.pmtiles --h3 4 --sum real --max whole")
    run("map a.csv b.pmtiles --h3 4 --sum real --max whole")
    assert Path("b.pmtiles").read_bytes() == Path("a.pmtiles").read_bytes()

    plain = frame.to_pandas()
    places = geopandas.points_from_xy(plain["lon"], plain["lat"], crs=4326)
    for table in [
        frame,
        frame.lazy().with_columns(nothing=None, wide=pl.lit(1, pl.Int128)),
        plain.set_index(["lat", "lon"]),
        frame.to_arrow(),
        duckdb.sql("from 'a.parquet'"),
        plain.convert_dtypes(),
        plain.assign(day=np.datetime64("2026-01-02"), note=[{}] * len(plain)),
        geopandas.GeoDataFrame(plain.drop(columns=["lat", "lon"]), geometry=places),
        frame.to_dict(as_series=False),
    ]:
        summary = geocell.write_map(
            table, "b.pmtiles", h3=4, sum="real", max=["whole"], overwrite=True
        )
        assert summary.rows == len(frame)
        assert Path("b.pmtiles").read_bytes() == Path("a.pmtiles").read_bytes()


def test_decimals_add_up_exactly(run):
    fares = [Decimal("1.10"), None, Decimal("2.20")]
    geocell.write_map(pd.DataFrame({"lat": 1, "lon": 2, "fare": fares}), "map", h3=0, sum="fare")
    [(properties, _)] = read_folder("map")[1][0, 0, 0].values()
    assert properties["sum_fare"] == 3.3


def test_python_names_its_own_keywords(tmp_path):
    path = tmp_path / "a.pmtiles"
    with pytest.raises(ValueError, match=r"pass lat= and lon= with two of"):
        geocell.write_map({"a": [1], "b": [2]}, path, h3=1)
    with pytest.raises(ValueError, match=r'no column "a --b-c", only \["lat", "lon", "x --y"\]$'):
        geocell.write_map({"lat": [1], "lon": [2], "x --y": [3]}, path, h3=1, sum="a --b-c")
    with pytest.raises(ValueError, match=r"row 1, column lat: latitude 91"):
        geocell.write_map({"lat": [1, 91], "lon": [2, 2]}, path, h3=1)
    with pytest.raises(ValueError, match="not degrees"):
        geocell.write_map(
            geopandas.GeoDataFrame(geometry=[shapely.Point(1, 2)], crs=3857), path, h3=1
        )
    with pytest.warns(geocell.MapWarning, match="1 of 2 rows have invalid"):
        geocell.write_map({"lat": [1, 91], "lon": [2, 2]}, path, h3=1, errors="null")
    with pytest.raises(FileExistsError, match="overwrite=True"):
        geocell.write_map({"h3": ["8928308280fffff"]}, path, cell="h3")


@pytest.mark.parametrize("name", ["a.pmtiles", "a.mbtiles"])
def test_gdal_reads_it(run, name):
    Path("a.csv").write_text("lat,lon,fare\n48.8566,2.3522,1.5\n48.8566,2.3522,-4\n")
    run(f"map a.csv {name} --h3 9 --sum fare")
    drawn = geopandas.read_file(name, layer="cells").to_crs(4326)
    assert set(zip(drawn["cell"], drawn["count"], drawn["sum_fare"], strict=True)) == {
        ("891fb466257ffff", 2, -2.5)
    }
    hexagon = shapely.Polygon([it[::-1] for it in h3.cell_to_boundary("891fb466257ffff")])
    assert drawn.union_all().hausdorff_distance(hexagon) < 5e-5
