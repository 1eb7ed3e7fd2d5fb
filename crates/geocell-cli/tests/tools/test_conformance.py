"""Other tools write tables of random types, whole and in parts, and read each output back.

Set `GEOCELL_SEEDS` for more tables than the few that CI makes.
"""

import csv
import datetime as dt
import json
import os
import random
import shutil
from pathlib import Path

import duckdb
import geopandas
import h3
import kinds
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pyogrio
import pytest
import shapely

SEEDS = range(int(os.environ.get("GEOCELL_SEEDS", "2")))
ROWS = 12
COMMANDS = {"tag": "tag {} --h3 5", "polygons": "polygons {}", "fill": "h3 fill {} --res 5 --each"}


def plain(value):
    """A value as any tool gives it, in Python's own types."""
    if isinstance(value, dict):
        return {key: plain(it) for key, it in value.items()}
    if isinstance(value, list | np.ndarray):
        is_map = len(value) and isinstance(value[0], tuple)
        return plain(dict(value)) if is_map else [plain(it) for it in value] or {}
    if isinstance(value, np.datetime64 | np.timedelta64):
        value = pd.Series([value])[0]
    if pd.isna(value):
        return None
    if isinstance(value, dt.datetime) and value.tzinfo:
        return value.astimezone(dt.UTC)
    return value.item() if isinstance(value, np.generic) else value


class Tool:
    """Writes Arrow's tables as its own. It has no way to hold the kinds in `lacks`."""

    lacks = ()


class PyArrow(Tool):
    def write(self, table, path):
        pq.write_table(table, path, row_group_size=5)

    def read(self, path):
        return pq.read_table(path).to_pydict()


class Pandas(Tool):
    lacks = ("uuid",)

    def write(self, table, path):
        def dtype(type):
            if pa.types.is_integer(type):
                return pd.api.types.pandas_dtype(str(type).title().replace("Ui", "UI"))
            is_nested = pa.types.is_nested(type) or isinstance(type, pa.BaseExtensionType)
            return pd.ArrowDtype(type) if is_nested else None

        frame = table.to_pandas(types_mapper=dtype).set_index("row")
        # pandas cannot parse its own names of nested types, so those are described as objects.
        described = pa.Table.from_pandas(frame, preserve_index=True)
        about = described.schema.pandas_metadata
        for column in about["columns"]:
            if column["numpy_type"].endswith("[pyarrow]"):
                column["numpy_type"] = "object"
        pq.write_table(described.replace_schema_metadata({"pandas": json.dumps(about)}), path)

    def read(self, path):
        frame = pd.read_parquet(path, to_pandas_kwargs={"integer_object_nulls": True}).reset_index()
        return {name: list(column) for name, column in frame.items()}


class Polars(Tool):
    lacks = ("uuid",)

    def write(self, table, path):
        pl.from_arrow(table).write_parquet(path)

    def read(self, path):
        return pl.read_parquet(path).to_dict(as_series=False)


class DuckDB(Tool):
    # It stores a duration as an interval, which is refused.
    lacks = ("duration",)

    def write(self, table, path):
        duckdb.from_arrow(table).write_parquet(str(path))

    def read(self, path):
        return duckdb.read_parquet(str(path)).to_arrow_table().to_pydict()


class Spark(Tool):
    lacks = ("uuid", "duration", "time", "uint32", "uint64", "category")

    def __init__(self, session):
        self.session = session

    def write(self, table, path):
        pq.write_table(table, "for-spark.parquet")
        frame = self.session.read.parquet(str(Path("for-spark.parquet").resolve()))
        frame.coalesce(1).write.mode("overwrite").parquet(str(Path("by-spark").resolve()))
        shutil.move(next(Path("by-spark").glob("*.parquet")), path)

    def read(self, path):
        return self.session.read.parquet(str(Path(path).resolve())).toArrow().to_pydict()


@pytest.fixture(params=[PyArrow, Pandas, Polars, DuckDB, Spark])
def tool(request):
    return Spark(request.getfixturevalue("spark")) if request.param is Spark else request.param()


def random_kinds(rng, lacks):
    columns = {}
    for name, kind in kinds.scalars().items():
        if name not in lacks:
            columns[name] = kind
            shapes = rng.choices(["list", "struct", "map"], k=rng.randint(1, 2))
            for shape in shapes:
                kind = kinds.nest(shape, kind)
            columns["_".join([*shapes, name])] = kind
    return columns


def random_part(rng, columns, first, is_odd):
    """An odd part has its columns in another order, and some narrower, all null or never null."""
    places = [(rng.uniform(-80, 80), rng.uniform(-170, 170)) for _ in range(ROWS)]
    own = {
        "row": range(first, first + ROWS),
        "lat": [lat for lat, _ in places],
        "lon": [lon for _, lon in places],
        "wkt": [f"POINT ({lon} {lat})" for lat, lon in places],
        "h3_3": [h3.latlng_to_cell(*place, 3) for place in places],
    }
    arrays, values = {name: pa.array(it) for name, it in own.items()}, {}
    for name, kind in columns.items():
        way = rng.choice(["narrow", "narrow", "null", "full", "usual"]) if is_odd else "usual"
        type, draw = (way == "narrow" and kind.narrow) or (kind.type, kind.draw)
        draw = {"null": lambda _: None, "full": draw}.get(way, kinds.or_null(draw))
        values[name] = [draw(rng) for _ in range(ROWS)]
        is_untyped = way == "null" and not pa.types.is_nested(type)
        arrays[name] = pa.nulls(ROWS, pa.int32()) if is_untyped else kinds.array(values[name], type)
    names = rng.sample(list(arrays), len(arrays)) if is_odd else list(arrays)
    return pa.table(arrays).select(names), values


def read_text(path):
    """The columns of an output in text. In CSV, a null is told from an empty text by its quotes."""
    if path.suffix in (".csv", ".tsv"):
        separator = "," if path.suffix == ".csv" else "\t"
        return pl.read_csv(path, separator=separator, infer_schema=False).to_dict(as_series=False)
    text = path.read_text()
    lines = text.replace("\x1e", "").split("\n")[:-1]
    rows = kinds.load(text)["features"] if path.suffix == ".geojson" else map(kinds.load, lines)
    rows = [row["properties"] for row in rows]
    return {name: [row[name] for row in rows] for name in rows[0]}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("parts", [1, 3])
def test_values_come_out_as_their_writer_reads_them(run, tool, parts, seed):
    rng = random.Random(f"{type(tool).__name__} {parts} {seed}")
    columns = random_kinds(rng, tool.lacks)
    drawn, as_read = ({name: [] for name in columns} for _ in range(2))
    Path("table").mkdir()
    for part in range(parts):
        table, values = random_part(rng, columns, part * ROWS, is_odd=part > 0)
        tool.write(table, f"table/{part}.parquet")
        back = tool.read(f"table/{part}.parquet")
        for name in columns:
            drawn[name] += values[name]
            as_read[name] += back[name]

    for name, command in COMMANDS.items():
        command = command.format("table") + " --no-formula-guard -o "
        for output in [f"{name}.parquet", f"{name}.geoparquet"]:
            run(command + output)
            found = tool.read(output)
            for column in columns:
                assert plain(found[column]) == plain(as_read[column]), (output, column)
            assert (
                pq.read_table(output).num_rows == len(duckdb.read_parquet(output)) == parts * ROWS
            )
        assert geopandas.read_parquet(output, columns=["geometry"]).is_valid.all()

        for extension in ["csv", "tsv", "geojson", "geojsonl", "geojsons"]:
            output = Path(f"{name}.{extension}")
            run(command + output.name)
            found = read_text(output)
            for column, kind in columns.items():
                parsed = [None if it is None else kind.parse(it) for it in found[column]]
                assert parsed == drawn[column], (output, column)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("parts", [1, 2])
@pytest.mark.parametrize("extension", ["geojson", "geojsons"])
def test_gdal_reads_back_what_it_wrote(run, extension, parts, seed):
    rng = random.Random(f"{extension} {parts} {seed}")
    scalars = kinds.scalars()
    columns = {name: scalars[name] for name in ["bool", "int8", "float32", "text"]}
    Path("table").mkdir()
    frames = []
    for part in range(parts):
        frame = random_part(rng, columns, part * ROWS, is_odd=False)[0].drop_columns("wkt")
        points = geopandas.points_from_xy(frame["lon"].to_numpy(), frame["lat"].to_numpy())
        frame = frame.append_column("geometry", pa.array(shapely.to_wkb(points)))
        path = f"table/{part}.{extension}"
        pyogrio.write_arrow(
            frame, path, geometry_name="geometry", geometry_type="Point", crs="EPSG:4326"
        )
        frames.append(pyogrio.read_arrow(path)[1].select(list(columns)))
    expected = pa.concat_tables(frames).to_pydict()

    for name, command in COMMANDS.items():
        for output in [f"{name}.geojson", f"{name}.geojsonl", f"{name}.geojsons"]:
            run(f"{command.format('table')} -o {output}")
            assert pyogrio.read_arrow(output)[1].select(list(columns)).to_pydict() == expected
        run(f"{command.format('table')} -o {name}.parquet")
        found = pq.read_table(f"{name}.parquet", columns=list(columns)).to_pydict()
        assert found == expected


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("separator", [",", "\t"])
@pytest.mark.parametrize("writer", ["csv", "pandas", "polars", "duckdb"])
def test_delimited_text_comes_back(run, writer, separator, seed):
    rng = random.Random(f"{writer} {separator} {seed}")
    texts = ["x" + "".join(rng.choices(kinds.TEXTS, k=2)) for _ in range(200)]
    table = pa.table({"name": texts, "lat": [1.5] * 200, "lon": [2.5] * 200})
    if writer == "csv":
        with Path("a.txt").open("w", newline="") as file:
            rows = [table.column_names, *(row.values() for row in table.to_pylist())]
            csv.writer(file, delimiter=separator).writerows(rows)
    elif writer == "pandas":
        table.to_pandas().to_csv("a.txt", sep=separator, index=False)
    elif writer == "polars":
        pl.from_arrow(table).write_csv("a.txt", separator=separator)
    else:
        duckdb.from_arrow(table).write_csv("a.txt", sep=separator)
    run("tag a.txt --h3 5 -o a.parquet")
    assert pq.read_table("a.parquet")["name"].to_pylist() == texts
