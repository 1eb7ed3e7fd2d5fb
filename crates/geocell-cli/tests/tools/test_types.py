"""Types and metadata that only some writers have. Each is kept, or refused by its column's name."""

import csv
import datetime as dt
import json
from pathlib import Path

import duckdb
import geopandas
import h3
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely

PLACE = {"lat": [48.8566], "lon": [2.3522]}
PARIS = h3.latlng_to_cell(48.8566, 2.3522, 5)


def rows(path):
    with Path(path).open(newline="") as file:
        return list(csv.DictReader(file))


def write_parts(*columns):
    Path("t").mkdir()
    for at, column in enumerate(columns):
        place = {name: values * len(column) for name, values in PLACE.items()}
        pd.DataFrame(place | {"c": column}).to_parquet(f"t/{at}.parquet")


def geo(path):
    return json.loads(pq.read_metadata(path).metadata[b"geo"])


@pytest.mark.parametrize("ids", ["unsigned", "signed"])
def test_ids_of_cells_are_text_in_json_and_csv(run, ids):
    Path("a.csv").write_text("lat,lon,s2_count\n40.7128,-74.006,3\n,,5\n")
    run(f"tag a.csv --h3 5 --s2 8 --ids {ids} -o a.parquet")
    run(f"tag a.csv --h3 5 --s2 8 --ids {ids} -o ids.csv")
    cells = {"h3_5": h3.latlng_to_cell(40.7128, -74.006, 5), "s2_8": "89c25"}
    for line in [
        "polygons a.parquet --cell h3_5",
        "polygons ids.csv --cell s2_8",
        "tag a.parquet --s2 0",
    ]:
        run(f"{line} -o b.geojson")
        assert geopandas.read_file("b.geojson").iloc[0][list(cells)].to_dict() == cells
    run("polygons a.parquet --cell s2_8 -o b.csv")
    assert rows("b.csv")[0].items() >= (cells | {"s2_count": "3"}).items()
    run("polygons b.csv --cell s2_8 --ids signed -o c.csv")
    assert [it["s2_8"] for it in rows("c.csv")] == [str(0x89C25 * 2**44 - 2**64), ""]
    run("polygons a.parquet --cell s2_8 --ids text -o c.parquet")
    assert pq.read_table("c.parquet")["s2_8"].to_pylist() == ["89c25", None]


def test_ids_are_text_after_any_prefix(run):
    Path("a.csv").write_text("lat,lon\n40.7128,-74.006\n")
    run("tag a.csv --h3 5 --s2 8 --prefix start -o a.parquet")
    run("tag a.parquet --s2 0 -o b.geojson")
    cells = {"starth3_5": h3.latlng_to_cell(40.7128, -74.006, 5), "starts2_8": "89c25"}
    assert geopandas.read_file("b.geojson").iloc[0][list(cells)].to_dict() == cells


def test_only_what_is_surely_a_cell_is_spelled_as_one(run):
    others = {"cell": 5207251884775047167, "band_s2_mask": 1, "s2_30": 3, "h3_count": 7}
    columns = {name: pa.array([it], pa.uint64()) for name, it in others.items()}
    pq.write_table(pa.table(PLACE | columns | {"h3_5": [h3.str_to_int(PARIS)]}), "a.parquet")
    pq.write_table(pa.table(PLACE | {"h3_5": [-1]}), "b.parquet")
    run("tag a.parquet b.parquet --s2 0 -o c.csv")
    assert rows("c.csv")[0].items() >= {name: str(it) for name, it in others.items()}.items()
    assert [it["h3_5"] for it in rows("c.csv")] == [PARIS, "-1"]
    run("tag a.parquet c.csv --s2 1 -o d.parquet")
    assert pq.read_table("d.parquet")["h3_5"].to_pylist() == [PARIS, PARIS, "-1"]


def test_pandas_is_told_of_what_other_files_and_partitions_change(run):
    frame = pd.DataFrame(PLACE | {"n": [2**60 + 1], "open": pd.array([True])})
    frame.to_parquet("a.parquet")
    frame.drop(columns="n").to_parquet("b.parquet")
    run("tag a.parquet b.parquet --s2 0 -o c.parquet")
    assert pd.read_parquet("c.parquet")["n"].tolist() == [2**60 + 1, pd.NA]
    frame.to_parquet("t", partition_cols=["open"])
    run("tag t --s2 0 -o c.parquet")
    assert pd.read_parquet("c.parquet")["open"].tolist() == ["true"]


def test_gdal_opens_integers_of_64_bits(run):
    wide = 0x89C25 << 44
    numbers = pa.array([wide], pa.uint64())
    pq.write_table(pa.table(PLACE | {"hash": numbers, "s2_8": numbers}), "a.parquet")
    run("tag a.parquet --s2 0 -o a.geojson")
    assert geopandas.read_file("a.geojson")["hash"].tolist() == [str(wide)]
    Path("a.csv").write_text(f"lat,lon,s2_8\n40.7128,-74.006,{wide}\n")
    for table in ["a.parquet", "a.csv"]:
        run(f"tag {table} --s2 0 --ids unsigned -o a.geojson")
        assert (
            json.loads(Path("a.geojson").read_text())["features"][0]["properties"]["s2_8"] == wide
        )


def test_integers_that_may_be_tokens_need_a_word(run):
    def centre(line):
        run(f"polygons {line} -o a.geojson")
        return geopandas.read_file("a.geojson").geometry[0].centroid

    Path("a.csv").write_text("lat,lon,token,code\n51.5,-0.1,487,487\n")
    run("tag a.csv --h3 5 -o a.parquet")
    assert centre("a.parquet --cell token --grid s2").y > 50
    refusal = run("polygons a.parquet --cell code --grid s2 --skip-invalid", code=1)
    assert "column code" in refusal
    assert "--cell-form id|token" in refusal
    assert centre("a.parquet --cell code --grid s2 --cell-form token").y > 50
    assert centre("a.parquet --cell code --grid s2 --cell-form id").y < 0
    for proof in [{"s2_30": [487]}, {"cell": [487, 0x487 << 52]}]:
        pq.write_table(pa.table(proof), "b.parquet")
        assert centre("b.parquet --grid s2").y < 0


@pytest.mark.parametrize("source", ["a.csv", "duck.parquet", "arrow.parquet"])
def test_pandas_reads_every_digit_of_a_cell_beside_a_null(run, source):
    table = pa.table({"lat": [48.8566, None], "lon": [2.3522, None]})
    Path("a.csv").write_text("lat,lon\n48.8566,2.3522\nNA,NA\n")
    duckdb.from_arrow(table).write_parquet("duck.parquet")
    pq.write_table(table, "arrow.parquet")
    for output in ["b.parquet", "b.geoparquet"]:
        run(f"tag {source} --h3 5 -o {output}")
        assert pd.read_parquet(output)["h3_5"].tolist() == [h3.str_to_int(PARIS), pd.NA]
    assert geopandas.read_parquet("b.geoparquet")["h3_5"].dtype == "UInt64"


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ([0, 1], [0, 1, "h3_5"]),
        ([0.5, 1.5], [0.5, 1.5, "h3_5"]),
        ([("at", "y"), ("at", "x")], [("at", "y"), ("at", "x"), ("h3_5", "")]),
        ([("at", 0), ("at", 1)], [("at", "0"), ("at", "1"), ("h3_5", "")]),
        (pd.to_datetime(["2026-01-01", "2026-01-02"]), None),
    ],
)
def test_pandas_opens_a_frame_with_any_labels(run, labels, expected):
    frame = pd.DataFrame([[48.8566, 2.3522], [None, None]], ["a", "b"], pd.Index(labels))
    frame.to_parquet("a.parquet")
    lat, lon = pq.read_schema("a.parquet").names[:2]
    run(["tag", "a.parquet", "--lat", lat, "--lon", lon, "--h3", "5", "-o", "b.parquet"])
    tagged = pd.read_parquet("b.parquet")
    assert list(tagged.columns) == (expected or [lat, lon, "h3_5"])
    assert tagged.iloc[:, 2].dropna().to_dict() == {"a": h3.str_to_int(PARIS)}


def test_an_index_with_a_name_is_a_column_wherever_pandas_keeps_it(run):
    Path("t").mkdir()
    for at in range(2):
        frame = pd.DataFrame({"lat": [1, 2], "lon": 3}, pd.RangeIndex(10, 0, -5, name="key"))
        frame.to_parquet(f"t/{at}.parquet")
    run("tag t/0.parquet --h3 5 -o a.csv")
    assert [it["key"] for it in rows("a.csv")] == ["10", "5"]
    run("tag t --h3 5 -o a.parquet")
    assert pd.read_parquet("a.parquet").index.equals(pd.Index([10, 5, 10, 5], name="key"))


@pytest.mark.parametrize("sizes", [(1, 300), (100, 100)])
def test_parts_with_their_own_categories(run, sizes):
    parts = [[f"{at} {it}" for it in range(size)] for at, size in enumerate(sizes)]
    write_parts(*map(pd.Categorical, parts))
    run("tag t --h3 5 -o a.parquet")
    found = pd.read_parquet("a.parquet")["c"]
    assert (found.dtype.name, found.tolist()) == ("category", parts[0] + parts[1])
    assert pl.read_parquet("a.parquet")["c"].to_list() == parts[0] + parts[1]


@pytest.mark.parametrize(
    "columns",
    [
        (pd.to_datetime(["2026-01-01"]), pd.to_datetime(["2026-01-01"], utc=True)),
        (pd.PeriodIndex(["2026-01"], freq="M"), pd.PeriodIndex(["2026-01-01"], freq="D")),
        (pd.DatetimeIndex(["9999-01-01"], dtype="M8[us]"), pd.DatetimeIndex([1], dtype="M8[ns]")),
        (pd.to_timedelta([60], "s"), [60]),
        ([2**53 + 1], [0.5]),
        ([1], ["a"]),
    ],
)
def test_parts_without_a_common_type_are_refused(run, columns):
    write_parts(*columns)
    assert '"c"' in run("tag t --h3 5 -o a.parquet", code=1)


def test_types_of_polars_stay(run):
    frame = pl.DataFrame(PLACE).with_columns(
        n=pl.lit(12345, pl.Int128),
        took=dt.timedelta(minutes=1),
        at=pl.datetime(2026, 1, 1, time_zone="Europe/Paris"),
        size=pl.lit("low", pl.Enum(["high", "low"])),
    )
    frame.write_parquet("a.parquet")
    for output in ["b.parquet", "b.geoparquet"]:
        run(f"tag a.parquet --h3 5 -o {output}")
        tagged = pl.read_parquet(output)
        assert tagged.select(frame.columns).schema == frame.schema
        assert tagged.select(frame.columns).equals(frame)
        assert tagged["h3_5"].to_list() == [h3.str_to_int(PARIS)]
    assert '"n"' in run("tag a.parquet --h3 5 --sum n", code=1)
    assert '"n"' in run("tag a.parquet --h3 5 -o b.csv", code=1)
    frame.drop("n").with_columns(wkt=pl.lit("POINT (2 48)")).write_parquet("a.parquet")
    run("h3 fill a.parquet --res 5 --each -o b.parquet")
    assert pl.read_parquet("b.parquet").select(frame.drop("n").columns).equals(frame.drop("n"))


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (
            "['00112233-4455-6677-8899-aabbccddeeff'::uuid]",
            '["00112233-4455-6677-8899-aabbccddeeff"]',
        ),
        ("""{'a': '{"b":\n1}'::json}""", '{"a":{"b": 1}}'),
        ("'12:00:00+02'::timetz", "10:00:00Z"),
        ("'24:00:00'::time", "24:00:00"),
        ("'infinity'::timestamp", "infinity"),
        ("['-infinity'::date]", '["-infinity"]'),
        ("'290000-01-01'::date", None),
        ("{'i': interval 14 months}", None),
        ("1::variant", None),
    ],
)
def test_logical_types_of_duckdb(run, value, text):
    def read(path):
        return duckdb.sql(f"select typeof(c), c::text from read_parquet('{path}')").fetchall()

    duckdb.sql(f"select 1.5 lat, 2.5 lon, 'POINT (1 2)' wkt, {value} c").write_parquet("a.parquet")
    run("tag a.parquet --h3 5 -o b.geoparquet")
    assert read("b.geoparquet") == read("a.parquet")
    if text is None:
        assert '"c"' in run("tag a.parquet --h3 5 -o b.csv", code=1)
    else:
        run("tag a.parquet --h3 5 -o b.csv")
        assert rows("b.csv")[0]["c"] == text
        run("h3 fill a.parquet --res 5 --each -o b.parquet")
        assert read("b.parquet") == read("a.parquet")


@pytest.mark.parametrize(
    "column", [pd.PeriodIndex(["2026-01"], freq="M"), pd.IntervalIndex.from_breaks([0, 1])]
)
def test_types_of_pandas_alone_are_not_printed_as_they_are_stored(run, column):
    pd.DataFrame(PLACE | {"c": column, "wkt": "POINT (1 2)"}).to_parquet("a.parquet")
    for line in ["tag a.parquet --h3 5", "tag a.parquet --h3 5 --max c"]:
        assert '"c"' in run(line, code=1)
    run("h3 fill a.parquet --res 5 --each -o b.parquet")
    assert pd.read_parquet("b.parquet")["c"].tolist() == list(column)


@pytest.mark.parametrize(
    ("value", "mode", "text"),
    [
        (
            "struct(array(timestamp'9999-12-31 00:00:00Z') v)",
            "CORRECTED",
            '{"v":["9999-12-31T00:00:00Z"]}',
        ),
        ("date'0001-01-01'", "CORRECTED", "0001-01-01"),
        ("date'1582-10-15'", "LEGACY", "1582-10-15"),
        ("timestamp'1900-01-01 00:00:00Z'", "LEGACY", "1900-01-01T00:00:00Z"),
        ("array(date'1582-10-04')", "LEGACY", None),
        ("timestamp'1000-01-01 00:00:00Z'", "LEGACY", None),
        ("array(interval 1 minute)", "CORRECTED", None),
    ],
)
def test_times_of_spark(run, spark, value, mode, text):
    frame = spark.sql(f"select 1.5d lat, 2.5d lon, {value} c")
    modes = [f"spark.sql.parquet.{it}RebaseModeInWrite" for it in ["datetime", "int96"]]
    for key in modes:
        spark.conf.set(key, mode)
    frame.write.parquet(str(Path("t").resolve()))
    for key in modes:
        spark.conf.unset(key)
    run("tag t --h3 5 -o b.geoparquet")
    assert (
        spark.read.parquet(str(Path("b.geoparquet").resolve()))
        .select("c")
        .exceptAll(frame.select("c"))
        .isEmpty()
    )
    if text is None:
        assert '"c"' in run("tag t --h3 5", code=1)
    else:
        run("tag t --h3 5 -o b.csv")
        assert rows("b.csv")[0]["c"] == text


def test_nanoseconds_of_hive_are_not_cut_off(run):
    table = pa.table(PLACE | {"c": pa.array([1], pa.timestamp("ns"))})
    pq.write_table(table, "a.parquet", use_deprecated_int96_timestamps=True, store_schema=False)
    assert '"c" has nanoseconds' in run("tag a.parquet --h3 5", code=1)


@pytest.mark.parametrize("version", ["bare", "NONE", "V2"])
def test_geoparquet_lists_every_geometry(run, version):
    cast = "ST_AsWKB" if version == "bare" else ""
    query = f"select {cast}('POINT (2.35 48.85)'::geometry) geom, '{PARIS}' h3"
    options = "" if version == "bare" else f"(geoparquet_version '{version}')"
    duckdb.execute(f"copy ({query}) to 'a.parquet' {options}")
    run("tag a.parquet --h3 5 -o b.geoparquet")
    assert geopandas.read_parquet("b.geoparquet").geometry[0] == shapely.Point(2.35, 48.85)
    run("polygons a.parquet -o c.geoparquet")
    assert (geo("c.geoparquet")["version"], list(geo("c.geoparquet")["columns"])) == (
        "1.1.0",
        ["geom", "geometry"],
    )
    frame = geopandas.read_parquet("c.geoparquet")
    assert frame.geometry[0].contains(frame["geom"][0])


def test_interleaved_coordinates_as_gdal_writes_them(run):
    about = {"encoding": "geoarrow.point", "geometry_types": ["Point"]}
    about = {"version": "1.1.0", "primary_column": "geometry", "columns": {"geometry": about}}
    points = pa.array([[2.3522, 48.8566]], pa.list_(pa.float64(), 2))
    pq.write_table(pa.table({"geometry": points}, metadata={"geo": json.dumps(about)}), "a.parquet")
    run("tag a.parquet --h3 5 -o b.geoparquet")
    row = geopandas.read_parquet("b.geoparquet").iloc[0]
    assert (row["geometry"], row["h3_5"]) == (shapely.Point(2.3522, 48.8566), h3.str_to_int(PARIS))


def test_the_box_of_a_shape_is_not_taken_for_that_of_its_cells(run):
    frame = geopandas.GeoDataFrame(PLACE, geometry=[shapely.box(2, 48, 3, 49)], crs=4326)
    frame.to_parquet("a.parquet", write_covering_bbox=True)
    run("h3 fill a.parquet --res 5 --each -o b.parquet")
    cells = pq.read_table("b.parquet")
    assert "bbox" not in cells.column_names
    assert "covering" not in geo("b.parquet")["columns"]["geometry"]
    assert cells["property_bbox"][0].as_py() == {"xmin": 2, "ymin": 48, "xmax": 3, "ymax": 49}

    # GDAL goes by the names `bbox` and `geometry` alone.
    boxes = pq.read_table("a.parquet", columns=["bbox"])["bbox"]
    pq.write_table(pa.table(PLACE | {"bbox": boxes, "h3": [PARIS]}), "c.parquet")
    pq.write_table(pa.table(PLACE), "d.parquet")
    for line in [
        "polygons c.parquet",
        "tag c.parquet --s2 0",
        "tag a.parquet d.parquet --lat lat --lon lon --s2 0",
    ]:
        run(f"{line} -o e.geoparquet")
        names = set(pq.read_schema("e.geoparquet").names)
        assert len(names & {"bbox", "geometry"}) == 1


def test_each_part_has_its_own_edges(run):
    def cells(path):
        run(f"h3 fill {path} --res 1 --each -o cells.csv")
        return [it["cell"] for it in rows("cells.csv")]

    Path("t").mkdir()
    line = shapely.LineString([(-60, 60), (60, 60)])
    for edges in ["planar", "spherical"]:
        about = {"encoding": "WKB", "geometry_types": [], "edges": edges}
        about = {"version": "1.1.0", "primary_column": "geometry", "columns": {"geometry": about}}
        table = pa.table(PLACE | {"geometry": [line.wkb]}, metadata={"geo": json.dumps(about)})
        pq.write_table(table, f"t/{edges}.parquet")
    planar, spherical = cells("t/planar.parquet"), cells("t/spherical.parquet")
    assert planar != spherical
    assert cells("t") == planar + spherical
    assert '"geometry" differs' in run("tag t --h3 5 -o a.parquet", code=1)
    assert "column geometry: GeoJSON cannot hold" in run(
        "tag t/spherical.parquet --h3 5 -o a.geojson", code=1
    )
