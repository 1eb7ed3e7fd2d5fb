"""DuckDB, and a Spark cluster with two executors."""

import collections
from concurrent.futures import ThreadPoolExecutor

import duckdb
import geocell
import h3.api.basic_int as official
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely
from geocell import h3, s2

CELL = official.latlng_to_cell(48.8566, 2.3522, 9)
PARENT = official.cell_to_parent(CELL, 5)
TEXT = official.int_to_str(CELL)
TRIANGLE = shapely.Polygon([(2, 48), (3, 48), (3, 49)])

# Calls that are spelled alike in both, with what the official packages say.
ANSWERS = {
    "h3_latlng_to_cell(48.8566, 2.3522, 9)": CELL,
    "h3_latlng_to_cell(NULL, 2.3522, 9)": None,
    "h3_latlng_to_cell_string(48.8566, 2.3522, 9)": TEXT,
    f"h3_h3_to_string({CELL})": TEXT,
    f"h3_string_to_h3('{TEXT}')": CELL,
    f"h3_cell_to_parent({CELL}, 5)": PARENT,
    f"h3_cell_to_children({CELL})": official.cell_to_children(CELL),
    f"h3_compact_cells(h3_cell_to_children({CELL}, 11))": [CELL],
    "h3_compact_cells(h3_grid_disk(NULL, 1))": None,
    f"h3_get_resolution('{TEXT}')": 9,
    "h3_is_valid_cell('Paris')": False,
    "s2_get_level(5)": 30,
    f"h3_grid_distance({CELL}, {official.grid_ring(CELL, 4)[0]})": 4,
    f"h3_cell_to_lat({CELL})": pytest.approx(official.cell_to_latlng(CELL)[0]),
    f"h3_cell_area({CELL}, 'm^2')": pytest.approx(official.cell_area(CELL, "m^2")),
    f"h3_polygon_wkt_to_cells('{TRIANGLE}', 5)": sorted(official.geo_to_cells(TRIANGLE, 5)),
    f"h3_geometry_to_cells(h3_cell_to_boundary_wkb({CELL}), 9, 'center')": [CELL],
    "s2_cell_to_token(s2_latlng_to_cell(40.7128, -74.006, 8))": "89c25",
    f"s2_cell_to_token(s2_cell_to_parent({0x89C25 << 44}, 0))": "9",
    "s2_get_level(s2_cell_to_range(s2_token_to_cell('89c25')).max)": 30,
    "s2_geometry_to_covering('POINT (0.1 0.1)', 1)": [s2.latlng_to_cell(0.1, 0.1, 30)],
}


@pytest.fixture(scope="module")
def connection():
    connection = duckdb.connect()
    geocell.duckdb.register(connection)
    return connection


@pytest.mark.parametrize(("call", "expected"), ANSWERS.items())
def test_duckdb(connection, call, expected):
    assert connection.execute(f"SELECT {call}").fetchall()[0] == (expected,)


def test_duckdb_keeps_the_type_of_cells(connection):
    for kind, cell in [("UBIGINT", CELL), ("BIGINT", CELL), ("VARCHAR", TEXT)]:
        calls = "h3_cell_to_parent(c, 9), h3_grid_disk(c, 0), h3_uncompact_cells([c], 9)"
        query = connection.sql(f"SELECT {calls} FROM (SELECT '{cell}'::{kind} c)")
        assert list(map(str, query.types)) == [kind, f"{kind}[]", f"{kind}[]"]
        assert query.fetchall() == [(cell, [cell], [cell])]
    (center,) = connection.execute(f"SELECT h3_cell_to_latlng({CELL})").fetchall()[0]
    assert center == pytest.approx(list(official.cell_to_latlng(CELL)))


def test_duckdb_on_a_table_and_with_errors(points):
    connection = duckdb.connect()
    connection.register("places", pa.table(dict(zip(["lat", "lng"], points, strict=True))))
    geocell.duckdb.register(connection)
    cells = connection.sql("SELECT h3_latlng_to_cell(lat, lng, 9) FROM places").fetchall()
    assert cells == [(official.latlng_to_cell(*it, 9),) for it in zip(*points, strict=True)]
    with pytest.raises(duckdb.Error, match="latitude 91"):
        connection.sql("SELECT h3_latlng_to_cell(91, 0, 9)").fetchall()
    for it in [connection, connection.cursor()]:
        geocell.duckdb.register(it, errors="null")
        assert it.execute("SELECT h3_cell_to_latlng(h3_latlng_to_cell(91, 0, 9))").fetchall()[
            0
        ] == (None,)


def test_duckdb_cursors_outlive_each_other():
    connection = duckdb.connect()

    def resolution(cell):
        with connection.cursor() as cursor:
            geocell.duckdb.register(cursor)
            return cursor.execute("SELECT h3_get_resolution(?)", [cell]).fetchall()

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(resolution, [CELL] * 6)) == [[(9,)]] * 6


@pytest.fixture(scope="module")
def places(spark, points, tmp_path_factory):
    folder = tmp_path_factory.mktemp("places")
    table = pa.table({"row": np.arange(len(points[0])), "lat": points[0], "lng": points[1]})
    for start in range(0, len(table), 5000):
        pq.write_table(table.slice(start, 5000), folder / f"{start}.parquet")
    return spark.read.parquet(str(folder))


def test_spark_has_two_executors(spark):
    assert spark.sparkContext._jsc.sc().getExecutorMemoryStatus().size() == 3


def test_spark_sql(spark):
    assert list(spark.sql(f"SELECT {', '.join(ANSWERS)}").first()) == list(ANSWERS.values())


def test_the_geometry_types_of_spark(spark, tmp_path):
    line, point = shapely.LineString([(-60, 60), (60, 60)]), shapely.Point(2.3522, 48.8566)
    for make, edges in [("st_geomfromwkb", "straight"), ("st_geogfromwkb", "great-circle")]:
        frame = spark.sql(f"SELECT {make}(X'{line.wkb_hex}') shape")
        found = frame.selectExpr("h3_geometry_to_cells(shape, 1)").first()[0]
        assert found == h3.geometry_to_cells(line, 1, edges=edges)
        assert frame.select(h3.geometry_to_cells(frame.shape, 1)).first()[0] == found
    with pytest.raises(Exception, match="EPSG:3857"):
        spark.sql(
            f"SELECT h3_geometry_to_cells(st_geomfromwkb(X'{point.wkb_hex}', 3857), 1)"
        ).first()
    places = spark.sql(f"SELECT st_geomfromwkb(X'{point.wkb_hex}', 4326) place")
    assert geocell.write_map(places, tmp_path / "a.pmtiles", h3=3).rows == 1


def test_a_wide_edge_fails_the_query(spark, connection):
    world = shapely.box(-179, -89, 179, 89)
    call = f"h3_geometry_to_cells('{world}', 2"
    for ask in [lambda it: spark.sql(it).collect(), lambda it: connection.sql(it).fetchall()]:
        with pytest.raises(Exception, match="wide_edges"):
            ask(f"SELECT {call})")
        assert len(ask(f"SELECT {call}, 'center', 'straight', 'long')")[0][0]) == 5849


def test_spark_tags_parquet_and_counts_by_cell(places, points, tmp_path):
    tagged = places.withColumns(
        {
            "h3": h3.latlng_to_cell(places.lat, places.lng, 1),
            "s2": s2.latlng_to_cell(places.lat, places.lng, 30),
        }
    )
    tagged.write.parquet(str(tmp_path / "tagged"))
    table = pq.read_table(tmp_path / "tagged").sort_by("row")
    expected = [official.latlng_to_cell(*it, 1) for it in zip(*points, strict=True)]
    assert (table["h3"].type, table["h3"].to_pylist()) == (pa.int64(), expected)
    assert table["s2"].to_pylist() == s2.latlng_to_cell(*points, 30).view(np.int64).tolist()
    assert dict(tagged.groupBy("h3").count().collect()) == collections.Counter(expected)


def test_spark_joins_points_to_polygons(spark, places, points, countries):
    from pyspark.sql import functions

    shapes = spark.createDataFrame(
        [(n, it.wkb) for n, it in enumerate(countries)], "country int, wkb binary"
    )
    marked = h3.geometry_to_cells(shapes.wkb, 4, "overlap", with_interior=True)
    cells = shapes.select("country", functions.inline(marked))
    joined = places.withColumn("cell", h3.latlng_to_cell(places.lat, places.lng, 4)).join(
        cells, "cell"
    )
    found = {
        (it.row, it.country)
        for it in joined.collect()
        if it.interior or shapely.contains_xy(countries[it.country], it.lng, it.lat)
    }
    pairs = shapely.STRtree(countries).query(shapely.points(points[1], points[0]), "within")
    assert len(found) > 3000
    assert found == set(zip(*pairs.tolist(), strict=True))
