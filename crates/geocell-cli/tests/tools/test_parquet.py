import csv
import datetime
import json
import math
import os
import subprocess
from collections import defaultdict
from decimal import Decimal
from pathlib import Path

import duckdb
import geopandas
import h3
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely
from conftest import COMMANDS

PARIS = 0x891FB466257FFFF


def cells(table, resolution):
    places = zip(table["lat"].to_pylist(), table["lon"].to_pylist(), strict=True)
    return [h3.str_to_int(h3.latlng_to_cell(*place, resolution)) for place in places]


def odd_table():
    moment = datetime.datetime(2026, 1, 2, 3, 4, 5)
    columns = {
        "lat": pa.array([Decimal("48.8566"), None], pa.decimal128(9, 6)),
        "lon": pa.array([2.3522, 1], pa.float32()),
        "at": pa.array([moment, None], pa.timestamp("s", "Europe/Paris")),
        "day": [moment.date(), None],
        "took": [datetime.timedelta(seconds=90.5), None],
        "kind": pa.DictionaryArray.from_arrays([1, 0], ["a", "=b"], ordered=True),
        "stops": [[{"n": 1, "name": 'a"'}, None], []],
        "tags": pa.array([[(1, math.nan)], None], pa.map_(pa.int8(), pa.float64())),
        "raw": [b"\x00\xff", None],
        "key": pa.array([bytes(range(16)), None], pa.uuid()),
        "nothing": [None, None],
    }
    return pa.table(columns, metadata={"made by": "a test"})


@pytest.mark.parametrize("codec", ["none", "snappy", "gzip", "brotli", "zstd", "lz4"])
def test_row_groups_keep_their_order_and_bytes(run, points, codec):
    pq.write_table(points, "a.parquet", row_group_size=3000, compression=codec)
    run("tag a.parquet --h3 9 -o b.parquet")
    expected = points.append_column("h3_9", pa.array(cells(points, 9), pa.uint64()))
    assert pq.read_table("b.parquet").equals(expected)
    assert duckdb.sql("from 'b.parquet'").fetchall() == duckdb.sql("from expected").fetchall()
    old, new = (pq.read_metadata(it).row_group(6).column(0) for it in ["a.parquet", "b.parquet"])
    assert (new.compression, new.statistics) == (old.compression, old.statistics)


def test_types_and_metadata_stay(run):
    pq.write_table(odd_table(), "a.parquet")
    assert "1 of 2 rows" in run("tag a.parquet --h3 9 --ids signed --prefix x_ -o b.parquet")
    old, new = pq.read_table("a.parquet"), pq.read_table("b.parquet")
    assert new["x_h3_9"].equals(pa.chunked_array([[PARIS, None]], pa.int64()))
    assert new.drop_columns("x_h3_9").schema.equals(old.schema)
    assert new.schema.metadata[b"made by"] == b"a test"
    assert repr(new.drop_columns("x_h3_9").to_pylist()) == repr(old.to_pylist())


def test_any_type_has_a_form_in_text(run):
    pq.write_table(odd_table(), "a.parquet")
    run("tag a.parquet --h3 9 -o b.csv")
    assert next(csv.DictReader(Path("b.csv").read_text().splitlines())) == {
        "lat": "48.856600",
        "lon": "2.3522",
        "at": "2026-01-02T03:04:05Z",
        "day": "2026-01-02",
        "took": "PT90.5S",
        "kind": "'=b",
        "stops": '[{"n":1,"name":"a\\""},null]',
        "tags": '{"1":"NaN"}',
        "raw": "00ff",
        "key": "00010203-0405-0607-0809-0a0b0c0d0e0f",
        "nothing": "",
        "h3_9": f"{PARIS:x}",
    }


def test_pandas_keeps_its_index_and_the_digits_of_cells(run):
    frame = pd.DataFrame({"lat": [48.8566, None], "lon": 2.3522}, pd.Index(["a", "b"], name="key"))
    frame.to_parquet("a.parquet")
    run("tag a.parquet --h3 9 -o b.parquet")
    assert pd.read_parquet("b.parquet")["h3_9"].dropna().to_dict() == {"a": PARIS}


def test_csv_gets_types_that_lose_nothing(run):
    Path("a.csv").write_text("lat;lon;zip;n;ok;land\n48,8566;2,3522;01;NA;TRUE;NA\n1;2;2;-3;;FR\n")
    run("tag a.csv --h3 9 -o b.parquet")
    assert pl.read_parquet("b.parquet").row(0) == (48.8566, 2.3522, "01", None, True, "NA", PARIS)


def test_a_folder_as_spark_writes_it(run, points, spark):
    pq.write_table(points, "a.parquet")
    more = ["if(lat > 0, 'a/b', null) side", "timestamp'9999-12-31 00:00:00Z' until"]
    trips = spark.read.parquet(str(Path("a.parquet").resolve())).selectExpr("*", *more)
    trips.repartition(3).write.partitionBy("side").parquet(str(Path("trips").resolve()))
    run("tag trips --h3 3 --ids signed -o b.parquet")
    rows = spark.read.parquet(str(Path("b.parquet").resolve())).drop("until").collect()
    expected = zip(points["lat"].to_pylist(), cells(points, 3), strict=True)
    assert {(it.lat, it.side, it.h3_3) for it in rows} == {
        (lat, "a/b" if lat > 0 else None, cell) for lat, cell in expected
    }
    run("tag trips --h3 3 -o b.csv")
    assert ",9999-12-31T00:00:00Z," in Path("b.csv").read_text()[:300]
    assert "within the input" in run("tag trips --h3 3 -o trips/c.parquet", code=2)
    pq.write_table(points.drop_columns("real"), "trips/side=a%2Fb/z.parquet")
    run("tag trips --h3 3 -o both.parquet")
    both = pq.read_table("both.parquet", columns=["real"])["real"]
    assert len(both) == 2 * len(points)
    assert both.drop_null().sort().equals(points["real"].drop_null().sort())


@pytest.mark.parametrize("encoding", ["WKB", "geoarrow"])
def test_geoparquet_points(run, encoding):
    places = [shapely.Point(2.3522, 48.8566), None, shapely.Point()]
    frame = geopandas.GeoDataFrame({"n": [1, 2, 3]}, geometry=places, crs=4326)
    frame.to_parquet("a.parquet", geometry_encoding=encoding)
    run("tag a.parquet --h3 9 -o b.parquet")
    tagged = geopandas.read_parquet("b.parquet")
    assert tagged.drop(columns="h3_9").equals(geopandas.read_parquet("a.parquet"))
    assert (tagged.crs, tagged["h3_9"].dropna().tolist()) == (frame.crs, [PARIS])
    run("tag a.parquet --h3 9 -o b.geojson")
    assert geopandas.read_file("b.geojson").geometry.tolist() == [places[0], None, None]

    frame.to_crs(2154).to_parquet("a.parquet", geometry_encoding=encoding)
    assert "EPSG:2154 (RGF93 v1 / Lambert-93)" in run("tag a.parquet --h3 9", code=1)


@pytest.mark.parametrize("table", ["a.parquet", "a.csv"])
def test_figures_are_exact(run, points, table):
    pq.write_table(points, "a.parquet", row_group_size=1000)
    pl.from_arrow(points).write_csv("a.csv")
    run(f"tag {table} --h3 1 --sum whole --max whole --sum real --mean real --min real -o b.pq")
    groups = defaultdict(list)
    for cell, row in zip(cells(points, 1), points.to_pylist(), strict=True):
        groups[cell].append(row)
    expected = []
    for cell, rows in sorted(groups.items(), key=lambda it: (-len(it[1]), it[0])):
        whole = [it["whole"] for it in rows]
        real = [it["real"] for it in rows if it["real"] is not None]
        sums = (sum(whole), math.fsum(real))
        expected.append((cell, len(rows), *sums, sums[1] / len(real), min(real), max(whole)))
    assert [tuple(it.values()) for it in pq.read_table("b.pq").to_pylist()] == expected


def test_a_count_reads_no_other_column_and_a_copy_checks_its_sums(run, points):
    pq.write_table(points, "a.parquet", write_page_checksum=True)
    data = bytearray(Path("a.parquet").read_bytes())
    data[pq.read_metadata("a.parquet").row_group(0).column(3).data_page_offset + 500] ^= 1
    Path("a.parquet").write_bytes(data)
    run("tag a.parquet --h3 0 --sum whole")
    assert "checksum" in run("tag a.parquet --h3 0 -o b.parquet", code=1)


def test_a_page_that_claims_two_gigabytes(run, points):
    pq.write_table(points, "a.parquet")
    data = bytearray(Path("a.parquet").read_bytes())
    # The first page's header has its type, and then its size in three bytes.
    data[7:10], data[1000:1002] = b"\xfe\xff\xff\xff\x0f", b""
    Path("a.parquet").write_bytes(data)
    assert "a page claims 2147483647 bytes" in run("tag a.parquet --h3 0 --count", code=1)


@pytest.mark.parametrize("output", ["c.parquet", "c.geojson", "c.csv"])
def test_polygons_tile_the_map(run, points, output):
    pq.write_table(points, "a.parquet")
    run("tag a.parquet --h3 0 --count -o b.parquet")
    run(f"polygons b.parquet -o {output}")
    read = geopandas.read_parquet if output == "c.parquet" else geopandas.read_file
    drawn = read(output)
    assert drawn["count"].astype(int).sum() == len(points)
    assert shapely.area(drawn.geometry.values).sum() == pytest.approx(360 * 180)
    for cell, polygon in zip(drawn["h3_0"], drawn.geometry, strict=True):
        text = h3.int_to_str(cell) if output == "c.parquet" else cell
        assert polygon.is_valid
        assert polygon.contains(shapely.Point(h3.cell_to_latlng(text)[::-1]))


@pytest.mark.parametrize("encoding", ["WKB", "geoarrow"])
def test_each_feature_of_geoparquet(run, countries, encoding):
    frame = geopandas.read_file(countries).assign(cell=datetime.date(2026, 1, 2))
    frame.to_parquet("a.parquet", geometry_encoding=encoding)
    run(f"h3 fill {countries} --res 2 --each -o text.json")
    expected = [
        (int(it["cell"], 16), it["interior"], it["feature"], it["id"], it["name"])
        for it in json.loads(Path("text.json").read_text())
    ]
    for source in [countries, "a.parquet"]:
        run(f"h3 fill {source} --res 2 --each -o b.parquet")
        query = "select cell, interior, feature, id, name from 'b.parquet'"
        assert duckdb.sql(query).fetchall() == expected
    rows = geopandas.read_parquet("b.parquet")
    assert set(rows["property_cell"]) == {datetime.date(2026, 1, 2)}
    assert rows.crs == "OGC:CRS84"
    run("h3 fill a.parquet --res 2 -o all.txt")
    assert {int(it, 16) for it in Path("all.txt").read_text().split()} == set(rows["cell"])


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"store_schema": False, "write_statistics": False},
        {
            "use_dictionary": False,
            "column_encoding": {"a": "DELTA_BYTE_ARRAY"},
            "write_statistics": False,
        },
    ],
)
def test_a_few_bytes_that_stand_for_long_rows(run, settings):
    rows, long = 2000, "x" * 200_000
    texts = pa.DictionaryArray.from_arrays([0] * rows, [long])
    texts = texts.cast(pa.string()) if "column_encoding" in settings else texts
    table = pa.table({"lat": [1.0] * rows, "lon": [2.0] * rows, "h3": [PARIS] * rows, "a": texts})
    pq.write_table(table, "a.parquet", compression="zstd", **settings)
    for line in ["tag a.parquet --h3 5", "polygons a.parquet"]:
        assert rows * len(long) < bytes_in_256_mb(line) < rows * (len(long) + 500)


def test_long_lists_among_empty_ones(run):
    rows, values = 100_000, 200_000
    items = pa.DictionaryArray.from_arrays([0] * values, ["x" * 2000])
    lists = pa.ListArray.from_arrays([min(1000 * row, values) for row in range(rows + 1)], items)
    pq.write_table(pa.table({"lat": [1.0] * rows, "lon": [2.0] * rows, "a": lists}), "a.parquet")
    assert 2000 * values < bytes_in_256_mb("tag a.parquet --h3 5") < 2050 * values


@pytest.mark.parametrize("kind", ["numbers", "plain", "differences"])
def test_long_rows_amid_many_short_ones(run, kind):
    rows, first, count, size = 1_000_000, 300_000, 3000, 100_000
    ends = np.clip(np.arange(rows + 1) - first, 0, count)
    if kind == "numbers":
        numbers = np.zeros(count * size // 8, np.int64)
        column = pa.ListArray.from_arrays(ends * (size // 8), numbers)
        printed = 2 * len(numbers)
    else:
        column = pa.array(["x" * size, ""]).take(1 - np.diff(ends))
        printed = count * size
    encodings = {"plain": {"a": "PLAIN"}, "differences": {"a": "DELTA_BYTE_ARRAY"}}.get(kind)
    pq.write_table(
        pa.table({"lat": np.ones(rows), "lon": np.ones(rows), "a": column}),
        "a.parquet",
        compression="zstd",
        use_dictionary=not encodings,
        column_encoding=encodings,
        write_batch_size=16,
    )
    assert printed < bytes_in_256_mb("tag a.parquet --h3 5") < printed + 40 * rows


def test_a_reader_leaves_while_the_output_has_piled_up(run):
    rows = 5000
    texts = pa.DictionaryArray.from_arrays([0] * rows, ["x" * 200_000])
    pq.write_table(pa.table({"lat": [1.0] * rows, "lon": [2.0] * rows, "a": texts}), "a.parquet")
    script = f"{COMMANDS}/geocell tag a.parquet --h3 5 | (sleep 2; head -1)"
    assert subprocess.check_output(["bash", "-c", script], timeout=120) == b"lat,lon,a,h3_5\n"


def bytes_in_256_mb(line):
    """On two cores, for a reader that starts late, so that the output piles up."""
    cores = ",".join(map(str, sorted(os.sched_getaffinity(0))[:2]))
    script = f"ulimit -d 256000; taskset -c {cores} {COMMANDS}/geocell {line} | (sleep 2; wc -c)"
    return int(subprocess.check_output(["bash", "-o", "pipefail", "-c", script]))
