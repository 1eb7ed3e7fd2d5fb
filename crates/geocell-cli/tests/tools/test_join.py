"""`geocell join` beside Shapely, DuckDB and GeoPandas."""

import datetime
import decimal
import json

import duckdb
import geopandas
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely


@pytest.fixture
def zones(run, countries):
    """Countries, and boxes that overlap them and each other."""
    features = json.loads(countries.read_text())["features"]
    shapes = (shapely.geometry.shape(it["geometry"]) for it in features)
    shapes = [it for it in shapes if it.is_valid and max(-it.bounds[0], it.bounds[2]) < 179]
    shapes += [None, shapely.box(-50, -50, 50, 50), shapely.box(0, 0, 90, 60)]
    numbers = range(len(shapes))
    columns = {
        "name": [f"Zone é {it}" for it in numbers],
        "day": [datetime.date(2000 + it, 1, 2) for it in numbers],
        "rate": [decimal.Decimal(it) / 4 for it in numbers],
        "tags": [[it] * (it % 3) for it in numbers],
        "kind": pd.Categorical([str(it % 2) for it in numbers]),
    }
    frame = geopandas.GeoDataFrame(columns, geometry=shapes, crs=4326)
    frame.to_parquet("zones.parquet", write_covering_bbox=True, row_group_size=50)
    return frame


def matches(points, zones):
    """Each row with each of its zones, or with -1."""
    places = shapely.points(points["lon"], points["lat"])
    found, rows = shapely.STRtree(places).query(zones.geometry.to_numpy(), "intersects")
    pairs = pd.DataFrame({"row": rows, "zone": found})
    every = pd.DataFrame({"row": range(len(places))}).merge(pairs, how="left").fillna(-1)
    return every.astype(int).sort_values(["row", "zone"])


@pytest.mark.parametrize("flag", ["", "--all"])
def test_rows_keep_their_values_and_taken_columns_their_types(run, points, zones, flag):
    pq.write_table(points, "a.parquet", row_group_size=7000)
    names = ["name", "day", "rate", "tags", "kind"]
    run(
        f"join a.parquet --zones zones.parquet {flag} -o out.parquet --take "
        + " --take ".join(names)
    )
    pairs = matches(points, zones)
    pairs = pairs if flag else pairs.drop_duplicates("row")
    result = pq.read_table("out.parquet")
    assert result.select(points.column_names).equals(points.take(pairs.row.to_numpy()))
    positions = pa.array(pairs.zone, mask=pairs.zone.to_numpy() < 0)
    expected = pq.read_table("zones.parquet", columns=names).take(positions)
    assert result.select(names[:-1]).schema.types == expected.schema.types[:-1]
    assert pa.types.is_dictionary(result["kind"].type)
    assert result.select(names).to_pydict() == expected.to_pydict()


@pytest.mark.parametrize("encoding", ["WKB", "geoarrow", "wkt"])
def test_figures_have_every_zone_with_its_shape(run, points, zones, encoding):
    pq.write_table(points, "a.parquet")
    if encoding == "wkt":
        zones.to_wkt(rounding_precision=-1)[["name", "geometry"]].to_csv("z", index=False)
        zones.geometry = geopandas.GeoSeries.from_wkt(pd.read_csv("z").geometry, crs=4326)
    else:
        zones.to_parquet("z", geometry_encoding=encoding, write_covering_bbox=True)
    run("join a.parquet --zones z --all --sum whole --max real -o out.geoparquet")
    result = geopandas.read_parquet("out.geoparquet")
    assert result.name.tolist() == zones.name.tolist()
    assert (
        result.geom_equals(zones.geometry) | (result.geometry.isna() & zones.geometry.isna())
    ).all()

    pairs = matches(points, zones)
    pairs = points.take(pairs.row.to_numpy()).append_column("zone", pa.array(pairs.zone))
    query = f"""SELECT range + 1, count(whole), sum(whole), max(real)
        FROM range({len(zones)}) LEFT JOIN pairs ON zone = range GROUP BY 1 ORDER BY 1"""
    ours = pq.read_table("out.geoparquet", columns=["zone", "count", "sum_whole", "max_real"])
    assert [tuple(it.values()) for it in ours.to_pylist()] == duckdb.sql(query).fetchall()


def test_great_circles_stay_so_in_the_figures(run, zones):
    pq.write_table(pa.table({"lat": [61.0], "lon": [45.0]}), "a.parquet")
    run("join a.parquet --zones zones.parquet --edges great-circle --all --count -o z.parquet")
    run("join a.parquet --zones z.parquet --all -o out.csv")
    assert pd.read_csv("out.csv").zone.tolist()[-1] == len(zones)


def test_sites_give_places_to_geoparquet(run, points):
    pq.write_table(points, "a.parquet")
    sites = geopandas.GeoDataFrame(
        {"code": ["N", "S"]}, geometry=shapely.points([0, 0], [90, -90]), crs=4326
    )
    sites.to_parquet("sites.parquet")
    run(
        "join a.parquet --sites sites.parquet --take code --take geometry --prefix site_"
        " -o out.geoparquet"
    )
    result, lats = geopandas.read_parquet("out.geoparquet"), points["lat"].to_numpy()
    assert result.site_code.tolist() == np.where(lats >= 0, "N", "S").tolist()
    assert result.geometry.y.tolist() == lats.tolist()
    assert result.site_geometry.y.tolist() == np.where(lats >= 0, 90, -90).tolist()
    np.testing.assert_allclose(
        result.site_metres, np.radians(90 - abs(lats)) * 6_371_007.180_918_475
    )


@pytest.mark.parametrize("name", ["out.parquet", "out.geoparquet"])
def test_a_taken_geometry_is_declared_and_keeps_its_name(run, name):
    pq.write_table(pa.table({"lat": [1.0], "lon": [2.0]}), "a.parquet")
    geopandas.GeoDataFrame(geometry=[shapely.Point(3, 4)], crs=4326).to_parquet("sites.parquet")
    run(f"join a.parquet --sites sites.parquet --take geometry -o {name}")
    result = geopandas.read_parquet(name)
    assert result["geometry"][0] == shapely.Point(3, 4)
    assert result.geometry[0].x == (2 if "geo" in name else 3)
