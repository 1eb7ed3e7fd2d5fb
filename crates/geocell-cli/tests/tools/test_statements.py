"""What a table says of its geometries counts, by every way in and in every form."""

import json
from pathlib import Path

import duckdb
import geocell
import geopandas
import h3
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely
from pyproj import CRS

TOKYO = shapely.Point(139.7, 35.7)
CELL = h3.latlng_to_cell(35.7, 139.7, 9)
LONGLAT = "+proj=longlat +datum=WGS84"


def without_id(crs):
    return {key: value for key, value in crs.to_json_dict().items() if key != "id"}


FORMS = {
    "name": CRS.to_string,
    "projjson": CRS.to_json_dict,
    "projjson as text": CRS.to_json,
    "projjson without an id": without_id,
    "wkt2": CRS.to_wkt,
    "wkt2 of 2015": lambda crs: crs.to_wkt("WKT2_2015", pretty=True),
    "wkt1": lambda crs: crs.to_wkt("WKT1_GDAL"),
    "esri": lambda crs: crs.to_wkt("WKT1_ESRI"),
    "esri as projjson": lambda crs: without_id(CRS(crs.to_wkt("WKT1_ESRI"))),
}


def geoparquet(shape, **column):
    column = {"encoding": "WKB", "geometry_types": [], **column}
    geo = {"version": "1.1.0", "primary_column": "geometry", "columns": {"geometry": column}}
    return pa.table({"geometry": [shape.wkb]}, metadata={"geo": json.dumps(geo)})


def geoarrow(wkb, **metadata):
    marks = {
        "ARROW:extension:name": "geoarrow.wkb",
        "ARROW:extension:metadata": json.dumps(metadata),
    }
    return pa.table([[wkb]], pa.schema([pa.field("geometry", pa.binary(), metadata=marks)]))


def cells(run, table, line):
    pq.write_table(table, "a.parquet")
    run(f"{line} a.parquet -o cells.txt")
    return Path("cells.txt").read_text().split()


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", ["EPSG:4326", "EPSG:4269", "EPSG:6668", "EPSG:4326+5773"])
def test_a_system_near_wgs84_is_read(run, name, form):
    crs = FORMS[form](CRS(name))
    assert cells(run, geoparquet(TOKYO, crs=crs), "h3 fill --res 9") == [CELL]
    column = pl.from_arrow(geoarrow(TOKYO.wkb, crs=crs))["geometry"]
    assert geocell.h3.geometry_to_cells(column, 9).to_list() == [[h3.str_to_int(CELL)]]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", ["EPSG:4301", "EPSG:4267", "EPSG:4807", "EPSG:3857"])
def test_any_other_is_refused(run, name, form):
    crs = FORMS[form](CRS(name))
    stated, marked = geoparquet(TOKYO, crs=crs), geoarrow(TOKYO.wkb, crs=crs)
    pq.write_table(stated, "a.parquet")
    for line in ["h3 fill a.parquet --res 9", "tag a.parquet --h3 9"]:
        assert "--assume-wgs84" in run(line, code=1)
    for table in [stated, marked, pl.from_arrow(marked)]:
        with pytest.raises(ValueError, match="assume_wgs84"):
            geocell.write_map(table, "a.pmtiles", h3=1)
    with pytest.raises(ValueError, match="assume_wgs84"):
        geocell.s2.geometry_to_cells(pl.from_arrow(marked)["geometry"], 9)


@pytest.mark.parametrize("form", [CRS.to_json_dict, CRS.to_wkt, lambda crs: crs.srs])
def test_another_meridian_is_refused(run, form):
    pq.write_table(geoparquet(TOKYO, crs=form(CRS(f"{LONGLAT} +lon_0=10"))), "a.parquet")
    assert "--assume-wgs84" in run("h3 fill a.parquet --res 9", code=1)
    for crs in [form(CRS(LONGLAT)), "+init=epsg:4326"]:
        assert cells(run, geoparquet(TOKYO, crs=crs), "h3 fill --res 9") == [CELL]


def test_coordinates_beside_a_foreign_geometry_must_be_named(run):
    columns = {"lat": [TOKYO.y], "lon": [TOKYO.x]}
    geopandas.GeoDataFrame(columns, geometry=[TOKYO.buffer(1)], crs=4301).to_parquet("a.parquet")
    assert "EPSG:4301" in run("tag a.parquet --h3 9", code=1)
    run("tag a.parquet --h3 9 --lat lat --lon lon --count -o cells.csv")
    assert Path("cells.csv").read_text() == f"h3_9,count\n{CELL},1\n"


def test_duckdb_states_it_in_the_type(run):
    geopandas.GeoDataFrame(geometry=[TOKYO], crs=4301).to_parquet("tokyo.parquet")
    geopandas.GeoDataFrame(geometry=[TOKYO], crs=4326).to_parquet("world.parquet")
    connection = duckdb.connect(config={"autoinstall_known_extensions": False})
    geocell.duckdb.register(connection)

    def fill(shape, name):
        return connection.sql(f"SELECT h3_geometry_to_cells({shape}, 9) FROM '{name}'").fetchall()

    expected = [([h3.str_to_int(CELL)],)]
    assert fill("geometry", "world.parquet") == expected
    assert fill("ST_AsWKB(geometry)", "tokyo.parquet") == expected
    with pytest.raises(duckdb.Error, match="4301"):
        fill("geometry", "tokyo.parquet")
    with pytest.raises(ValueError, match="4301"):
        geocell.write_map(connection.sql("FROM 'tokyo.parquet'"), "a.pmtiles", h3=1)

    connection.sql("COPY (FROM 'tokyo.parquet') TO 'typed.parquet' (GEOPARQUET_VERSION 'none')")
    assert "4301" in run("tag typed.parquet --h3 9", code=1)


def test_each_geometry_has_its_own_system(run):
    frame = geopandas.GeoDataFrame(geometry=[TOKYO], crs=4326)
    frame["old"] = geopandas.GeoSeries([TOKYO], crs=4301)
    frame.to_parquet("a.parquet")
    run("tag a.parquet --h3 9 -o b.parquet")
    assert geopandas.read_parquet("b.parquet")["old"].crs == 4301
    assert "4301" in run("tag b.parquet --h3 8 --point old", code=1)
    for table in [frame, dict(frame.items()), pq.read_table("a.parquet")]:
        with pytest.raises(ValueError, match="4301"):
            geocell.write_map(table, "a.pmtiles", h3=1, point="old")
    assert geocell.write_map(frame, "a.pmtiles", h3=1).rows == 1


def test_a_value_may_state_it(run):
    wkb = shapely.to_wkb(shapely.set_srid(TOKYO, 4301), include_srid=True)
    for table in [geoarrow(wkb), pa.table({"geometry": [wkb]})]:
        pq.write_table(table, "a.parquet")
        assert "4301" in run("tag a.parquet --h3 9", code=1)
        run("tag a.parquet --h3 9 --assume-wgs84")

    crs = {"type": "name", "properties": {"name": "EPSG:4301"}}
    geojson = {**TOKYO.__geo_interface__, "crs": crs}
    series = geopandas.GeoSeries([TOKYO], crs=4301)
    feature = {"type": "Feature", "properties": {}, "geometry": geojson}
    for shapes in [geojson, [geojson], feature, wkb, series, series.values]:
        with pytest.raises(ValueError, match="4301"):
            geocell.h3.geometry_to_cells(shapes, 9)
    assert geocell.h3.geometry_to_cells(geojson, 9, assume_wgs84=True) == [h3.str_to_int(CELL)]


def test_edges_are_straight_unless_they_are_said_to_be_spherical(run):
    colorado, line = shapely.box(-109.05, 37, -102.05, 41), "s2 cover --level 12"
    assert len(cells(run, geoparquet(colorado), line)) == 59_340
    curved = cells(run, geoparquet(colorado), f"{line} --edges great-circle")
    assert cells(run, geoparquet(colorado, edges="spherical"), line) == curved
    assert len(curved) != 59_340


@pytest.mark.parametrize("line", ["h3 fill --res 1", "s2 cover --level 3"])
def test_a_stated_orientation_decides_the_inside(run, line):
    stated = {"edges": "spherical", "orientation": "counterclockwise"}
    small = shapely.box(0, 0, 30, 30)
    within = cells(run, geoparquet(small, **stated), line)
    around = cells(run, geoparquet(small.reverse(), **stated), line)
    assert within == cells(run, geoparquet(small.reverse(), edges="spherical"), line)
    assert len(within) < 20
    assert len({*within, *around}) == (842 if "h3" in line else 384)
    rule = "--containment inside" if "h3" in line else "--interior"
    assert not {*around} & {*cells(run, geoparquet(small, **stated), f"{line} {rule}")}
