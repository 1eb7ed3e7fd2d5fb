"""The result is of the kind that went in."""

import array
import decimal
import io
import tracemalloc

import geocell
import geopandas
import h3.api.basic_int as official
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import shapely
from geocell import h3, s2

LATS, LNGS = [48.8566, None, -33.5], [2.3522, 1.0, 151.25]
CELLS = [
    official.latlng_to_cell(48.8566, 2.3522, 9),
    None,
    official.latlng_to_cell(-33.5, 151.25, 9),
]
TEXTS = [it and official.int_to_str(it) for it in CELLS]
PARENTS = [it and official.cell_to_parent(it, 5) for it in CELLS]


def values(column):
    if isinstance(column, pa.Array | pa.ChunkedArray):
        return column.to_pylist()
    return [None if it is None or it is pd.NA or it != it else it for it in column]


@pytest.mark.parametrize(
    "make",
    [
        list,
        pa.array,
        lambda it: pa.array([0.5, *it])[1:],
        lambda it: pa.array(it).dictionary_encode(),
        lambda it: pa.chunked_array([it[:1], [], it[1:]], pa.float64()),
        lambda it: pa.array([x and decimal.Decimal(str(x)) for x in it], pa.decimal128(30, 20)),
        pl.Series,
        pd.Series,
        lambda it: pd.Series(it, dtype="Float64"),
        lambda it: pd.Series(it, dtype="float64[pyarrow]"),
        lambda it: pd.Series(it, dtype=object),
    ],
)
def test_points_with_nulls(make):
    cells = h3.latlng_to_cell(make(LATS), make(LNGS), 9)
    assert values(cells) == CELLS
    assert isinstance(cells, pa.Array if isinstance(make(LATS), pa.Array) else type(make(LATS)))
    assert values(h3.int_to_str(cells)) == TEXTS
    assert values(h3.cell_to_parent(h3.str_to_int(h3.int_to_str(cells)), 5)) == PARENTS


@pytest.mark.parametrize(
    "dtype", ["int8", "uint16", ">i4", "uint64", "float16", ">f8", "longdouble"]
)
def test_any_numbers_are_degrees(dtype):
    cells = h3.latlng_to_cell(np.array([48, 0], dtype), np.array([2, 100], dtype), np.int8(9))
    assert cells.tolist() == [official.latlng_to_cell(*it, 9) for it in [(48, 2), (0, 100)]]


@pytest.mark.parametrize("kind", ["uint64", "int64", "string", "large_string", "string_view"])
def test_cells_come_out_as_they_came_in(kind):
    given, expected = (CELLS, PARENTS) if "int" in kind else (TEXTS, h3.int_to_str(PARENTS))
    cells = pa.array(given, kind)
    for column in [cells, cells.dictionary_encode()]:
        assert h3.cell_to_parent(column, 5).equals(pa.array(expected, kind))
        assert h3.grid_disk(column, 0).to_pylist() == [it and [it] for it in given]
        assert h3.grid_disk(column, 0).type.value_type == cells.type


def test_negative_cells_of_s2():
    signed = -0x763DB00000000000
    for column in [[signed], np.array([signed]), pl.Series([signed])]:
        assert list(s2.cell_to_token(column)) == ["89c25"]
        assert list(s2.cell_to_parent(column, 0)) == [-0x7000000000000000]
    assert s2.cell_to_token(pa.array([signed + 2**64], pa.decimal128(20))).to_pylist() == ["89c25"]


def test_numpy_has_zero_for_a_missing_cell():
    cells = h3.latlng_to_cell(np.array(LATS, float), np.array(LNGS), 9)
    assert (cells.dtype, cells.tolist(), cells.flags.writeable) == (
        np.uint64,
        [it or 0 for it in CELLS],
        True,
    )
    assert h3.cell_to_parent(cells, 5).tolist() == [it or 0 for it in PARENTS]
    assert h3.str_to_int(h3.int_to_str(cells)).tolist() == cells.tolist()
    assert h3.get_resolution(cells).tolist() == [9, -1, 9]
    assert h3.is_valid_cell(cells).tolist() == [True, False, True]
    assert np.isnan(h3.cell_to_latlng(cells)).tolist() == [[False, True, False]] * 2
    assert [it is None or it.shape for it in h3.cell_to_boundary(cells)] == [(6, 2), True, (6, 2)]
    masked = np.ma.MaskedArray([48.8566, 5, -33.5], [False, True, False])
    assert h3.latlng_to_cell(masked, LNGS, 9).tolist() == cells.tolist()


def test_numpy_views_and_grids(points):
    table = np.column_stack(points)[:300]
    expected = [official.latlng_to_cell(*it, 4) for it in table.tolist()]
    assert h3.latlng_to_cell(table[::-3, 0], table[::-3, 1], 4).tolist() == expected[::-3]
    unaligned = np.frombuffer(b"\0" + table[:, 0].tobytes(), offset=1)
    assert h3.latlng_to_cell(unaligned, array.array("d", table[:, 1]), 4).tolist() == expected
    grid = h3.latlng_to_cell(table[:3, :1], table[:5, 1], 4)
    assert (grid.shape, grid.diagonal().tolist()) == ((3, 5), expected[:3])
    assert h3.latlng_to_cell(np.empty(0), np.empty(0), 4).dtype == np.uint64


def test_contiguous_floats_are_not_copied():
    lats = np.zeros(1_000_000)
    tracemalloc.start()
    h3.latlng_to_cell(lats, pd.Series(lats, copy=False), 9)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < lats.nbytes / 4


@pytest.mark.parametrize("dtype", ["str", "string", "object", "category", "string[pyarrow]"])
@pytest.mark.parametrize("unlabel", [lambda it: it.values, lambda it: it.array, pd.Index])
def test_what_has_no_index_gets_none(dtype, unlabel):
    cells = ["891f1d48b67ffff", "891fb466257ffff", "8928308280fffff"]
    frame = pd.DataFrame({"c": pd.Series(cells, dtype=dtype)}).iloc[:0:-1].copy()
    frame["parent"] = h3.cell_to_parent(unlabel(frame.c), 5)
    frame["lat"], frame["lng"] = h3.cell_to_latlng(unlabel(frame.c))
    frame["disk"] = h3.grid_disk(unlabel(frame.c), 0)
    for row in frame.itertuples():
        cell = official.str_to_int(row.c)
        assert row.parent == official.int_to_str(official.cell_to_parent(cell, 5))
        assert (row.lat, row.lng) == pytest.approx(official.cell_to_latlng(cell))
        assert list(row.disk) == [row.c]


def test_the_array_of_a_geoseries_gets_no_index():
    frame = geopandas.GeoDataFrame(geometry=shapely.points([[1, 2], [3, 4]])).iloc[::-1].copy()
    frame["cells"] = h3.geometry_to_cells(frame.geometry.values, 5)
    assert [it[0] for it in frame.cells] == [
        official.latlng_to_cell(*it, 5) for it in [(4, 3), (2, 1)]
    ]


def test_pandas_keeps_its_index():
    frame = pd.DataFrame({"lat": LATS, "lng": LNGS}, index=list("zyx"))
    frame["cell"] = h3.latlng_to_cell(frame.lat, frame.lng, 9)
    assert (frame.cell.dtype, values(frame.cell)) == ("UInt64", CELLS)
    assert h3.latlng_to_cell(frame.lng, frame.lng * 0, 9, errors="null").dtype == "UInt64"
    assert h3.latlng_to_cell(frame.lng * 0, frame.lng, 9).dtype == np.uint64
    lats, _ = h3.cell_to_latlng(frame.cell.astype("category"))
    assert lats["x"] == pytest.approx(official.cell_to_latlng(CELLS[2])[0])
    assert h3.grid_ring(frame.cell).explode()["z"].size == 6
    assert values(h3.is_pentagon(frame.cell)) == [False, None, False]
    assert sorted(h3.compact_cells(frame.cell)) == sorted(filter(None, CELLS))
    with pytest.raises(ValueError, match="different indexes"):
        h3.latlng_to_cell(frame.lat, frame.lng.sort_index(), 9)


@pytest.mark.parametrize("engine", ["in-memory", "streaming"])
def test_polars_expressions(engine):
    lazy = pl.LazyFrame({"lat": LATS, "lng": LNGS, "text": TEXTS})
    lazy = lazy.with_columns(cell=h3.latlng_to_cell(pl.col("lat"), pl.col("lng"), pl.lit(9)))
    cell, text = pl.col("cell"), pl.col("text")
    lazy = lazy.select(
        parent=h3.cell_to_parent(cell, 5),
        category=h3.cell_to_parent(text.cast(pl.Enum(TEXTS[::2])), 9),
        nothing=h3.cell_to_parent(cell, pl.lit(None)),
        pair=h3.compact_cells(pl.concat_arr(cell, cell)).list.first(),
        text=h3.int_to_str(cell),
        disk=h3.grid_disk(text, 0),
        back=h3.compact_cells(h3.cell_to_children(cell.cast(pl.Int64))).list.first(),
        center=h3.cell_to_latlng(cell).struct.field("lat").round(0),
        steps=h3.grid_distance(CELLS[0], cell).sign(),
        marked=h3.geometry_to_cells(h3.cell_to_wkb(cell), 9, with_interior=True).list.len(),
    )
    frame = lazy.collect(engine=engine)
    assert frame.schema == lazy.collect_schema()
    assert frame.to_dict(as_series=False) == {
        "parent": PARENTS,
        "category": TEXTS,
        "nothing": [None] * 3,
        "pair": CELLS,
        "text": TEXTS,
        "disk": [it and [it] for it in TEXTS],
        "back": CELLS,
        "center": [49, None, -34 if official.cell_to_latlng(CELLS[2])[0] < -33.5 else -33],
        "steps": [0, None, 1],
        "marked": [1, None, 1],
    }


def test_polars_takes_a_whole_column_as_one_set():
    lazy = pl.LazyFrame({"cell": official.cell_to_children(PARENTS[0], 12)})
    assert (
        lazy.select(h3.compact_cells(pl.col("cell"))).collect(engine="streaming").item()
        == PARENTS[0]
    )


def test_polars_shows_the_cause_of_an_error():
    with pytest.raises(Exception, match="lost a cell's last digits"):
        pl.DataFrame({"cell": [1.5]}).select(h3.cell_to_parent(pl.col("cell")))


def test_polars_takes_each_group_as_one_set():
    frame = pl.DataFrame({"group": [1, 1, 2], "cell": [CELLS[0], CELLS[2], CELLS[0]]})
    sets = frame.group_by("group").agg(h3.uncompact_cells(pl.col("cell"), pl.lit(10))).sort("group")
    assert sets["cell"].list.len().to_list() == [14, 7]


def test_types_do_not_follow_the_values():
    assert (
        h3.cell_to_parent(pd.Series(CELLS[:1], dtype="int64").astype("category")).dtype == np.int64
    )
    assert h3.cell_to_parent(np.array([], "U15")).dtype.kind == "U"
    assert h3.cell_to_parent(pd.Series([None], dtype="string[python]")).dtype != "UInt64"
    assert h3.latlng_to_cell(pl.Series([None]), 1, 5).dtype == pl.UInt64
    assert h3.latlng_to_cell(np.ones((2, 2)), [1, 2], 5).shape == (2, 2)


def test_shapes_of_every_kind():
    point = shapely.Point(2.3522, 48.8566)
    for shape in [point, point.wkb, point.wkt, point.wkb_hex, point.__geo_interface__]:
        assert h3.geometry_to_cells(shape, 9) == [CELLS[0]]
    shapes = geopandas.GeoSeries([point, None, shapely.Polygon()], index=[7, 8, 9], crs=4258)
    for column in [
        shapes,
        shapes.to_frame("geometry"),
        shapes.array,
        shapes.to_numpy(),
        shapes.to_arrow(),
    ]:
        cells = h3.geometry_to_cells(column, 9)
        rows = cells.to_pylist() if isinstance(cells, pa.Array) else cells
        assert [it if it is None else list(it) for it in rows] == [[CELLS[0]], None, []]
    assert h3.geometry_to_cells(shapes, 9, with_interior=True)[7][0]["cell"] == CELLS[0]
    for column in [shapes.to_crs(4807), shapes.to_crs(4807).to_arrow()]:
        with pytest.raises(ValueError, match="EPSG:4807"):
            h3.geometry_to_cells(column, 9)
    odd = [
        point,
        point.wkt,
        {"type": "Feature", "geometry": None},
        {"type": "Polygon"},
        {"type": "Egg"},
    ]
    assert [it or None for it in h3.geometry_to_cells(odd, 9, errors="null")] == [
        [CELLS[0]]
    ] * 2 + [None] * 3
    assert (
        len(h3.geometry_to_cells(shapes.set_crs(4267, allow_override=True), 9, assume_wgs84=True))
        == 3
    )


@pytest.mark.parametrize("make", [list, np.array, pa.array, pl.Series, pd.Series])
def test_bad_values(make):
    with pytest.raises(TypeError, match="lost a cell's last digits"):
        h3.cell_to_parent(make([float(CELLS[0])]), 5)
    with pytest.raises(TypeError):
        h3.latlng_to_cell(make(["48.8"]), 2, 9)
    with pytest.raises(TypeError):
        h3.latlng_to_cell(make([True]), 2, 9)
    with pytest.raises(ValueError, match=r"row 1: latitude 91\.0 is beyond"):
        h3.latlng_to_cell(make([1.0, 91.0]), 2, 9)
    with pytest.raises(ValueError, match="row 1: 5 is not an H3 cell"):
        h3.cell_to_parent(make([CELLS[0], 5]), 5)
    with pytest.raises(ValueError, match="from 0 to 15, not 16"):
        h3.cell_to_parent(make([CELLS[0]]), 16, errors="null")
    with pytest.raises(ValueError, match="errors is one of 'raise', 'null', not 'skip'"):
        h3.cell_to_parent(make([CELLS[0]]), 5, errors="skip")
    parents = values(h3.cell_to_parent(make([CELLS[0], 5]), 5, errors="null"))
    assert parents == [PARENTS[0], 0 if make is np.array else None]


@pytest.mark.parametrize("kind", [pd.Series, pl.Series, pa.array])
def test_a_column_without_values_is_null_though_it_is_of_floats(kind):
    empty = kind(pd.read_csv(io.StringIO("a,cell\n1,\n2,\n"))["cell"].to_numpy())
    for result in [h3.cell_to_parent(empty), s2.get_level(empty), h3.geometry_to_cells(empty, 3)]:
        assert pa.array(result).null_count == 2
    with pytest.raises(TypeError, match="a float has lost"):
        h3.cell_to_parent(kind(np.array([np.nan, float(CELLS[0])])))


@pytest.mark.parametrize("kind", [list, pd.Series, pl.Series, pa.array])
def test_geojson_as_text(kind):
    box = shapely.box(2, 48, 3, 49)
    feature = f' {{"type": "Feature", "geometry": {shapely.to_geojson(box)}}}'
    found = h3.geometry_to_cells(kind([shapely.to_geojson(box), feature]), 5)
    found = found.to_pylist() if isinstance(found, pa.Array) else found
    assert [sorted(it) for it in found] == [sorted(official.geo_to_cells(box, 5))] * 2
    with pytest.raises(ValueError, match="EPSG:27700"):
        h3.geometry_to_cells(kind([feature[:-1] + ', "crs": "EPSG:27700"}']), 5)


@pytest.mark.parametrize(
    ("frame", "column"),
    [
        (pl.DataFrame, pl.Series([[1]], dtype=pl.List(pl.UInt128))),
        (pl.DataFrame, pl.Series([{"a": [None]}])),
        (pd.DataFrame, pd.Series(["\ud800"], dtype=object)),
        (pd.DataFrame, [decimal.Decimal("Infinity")]),
        (dict, pa.array([2**31 - 1], pa.date32())),
    ],
)
def test_a_map_needs_only_its_own_columns(frame, column, tmp_path):
    table = frame({"lat": [1.5], "lon": [2.5], "odd": column})
    assert geocell.write_map(table, tmp_path / "a.pmtiles", h3=3).rows == 1
    with pytest.raises(ValueError, match="column odd"):
        geocell.write_map(table, tmp_path / "b.pmtiles", h3=3, sum="odd")


def test_a_map_of_integers_that_may_be_tokens(tmp_path):
    table = pd.DataFrame({"s2": [487]})
    with pytest.raises(ValueError, match="cell_form="):
        geocell.write_map(table, tmp_path / "a.pmtiles", cell="s2")
    summaries = [
        geocell.write_map(table, tmp_path / f"{form}.pmtiles", cell="s2", cell_form=form)
        for form in ["token", "id"]
    ]
    assert summaries[0].max_zoom < 5 < 20 < summaries[1].max_zoom
