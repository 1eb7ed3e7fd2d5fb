"""Every function of the table gives the same for single values, in every container, and in SQL."""

import inspect
import pickle
import subprocess
import sys

import duckdb
import geocell
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import samples
import xarray
from geocell import h3, s2
from geocell._sql import NAMES
from geocell._table import FUNCTIONS, PARAMETERS
from samples import by_row, call, close, plain

ON_COLUMNS = [name for name in samples.NAMES if PARAMETERS[name]]
CELL = "8928308280fffff"


def public(name):
    return getattr(getattr(geocell, FUNCTIONS[name].grid), FUNCTIONS[name].name)


def arrow(values, parameter):
    place = pa.struct({"lat": pa.float64(), "lng": pa.float64()})
    types = {"id": pa.uint64(), "set": pa.list_(pa.uint64()), "place": place}
    return pa.array(values, types.get(parameter.kind))


def numpy(values, parameter):
    if parameter.kind in ("set", "shape"):
        return np.fromiter(values, object)
    return np.array(values, np.uint64 if parameter.kind == "id" else None)


def pandas(values, parameter):
    return pd.Series(values if parameter.kind == "place" else numpy(values, parameter))


CONTAINERS = {
    "list": lambda values, _: values,
    "numpy": numpy,
    "xarray": lambda values, parameter: xarray.DataArray(numpy(values, parameter)),
    "pandas": pandas,
    "pandas on arrow": lambda *given: pd.Series(pd.arrays.ArrowExtensionArray(arrow(*given))),
    "arrow": arrow,
    "polars": lambda *given: pl.Series(arrow(*given)),
}


def converted(name, container):
    parameters = {it.name: it for it in PARAMETERS[name]}
    return {key: container(it, parameters[key]) for key, it in samples.columns(name).items()}


def rows(result):
    """NumPy and pandas have a tuple of columns for a struct."""
    return plain(
        list(zip(*map(plain, result), strict=True)) if isinstance(result, tuple) else result
    )


def expected(name):
    return plain(by_row(public(name), name, samples.columns(name)))


@pytest.mark.parametrize("name", ON_COLUMNS)
def test_containers(name):
    wanted = expected(name)
    for kind, container in CONTAINERS.items():
        found = rows(call(public(name), name, converted(name, container)))
        if FUNCTIONS[name].is_partial:
            found = [None if it is pd.NA or it == 0 else it for it in found]
        assert close(found, wanted, 1e-14), kind

    frame = pl.LazyFrame(converted(name, CONTAINERS["polars"]))
    query = frame.select(call(public(name), name, {it: pl.col(it) for it in samples.columns(name)}))
    assert query.collect_schema() == query.collect().schema
    assert close(plain(query.collect().to_series()), wanted, 1e-14)


@pytest.mark.parametrize("name", ON_COLUMNS)
def test_one_row_has_the_types_of_a_row_of_a_list(name):
    spell = h3.int_to_str if name.startswith("h3") else s2.cell_to_token
    kinds = {it.name: it.kind for it in PARAMETERS[name]}

    def signed(ids):
        return np.array(ids, np.uint64).view(np.int64).tolist()

    for spelt in [list, spell, signed]:
        arguments = samples.columns(name)
        for key, values in arguments.items():
            if kinds[key] in ("id", "set"):
                arguments[key] = spelt(values) if kinds[key] == "id" else list(map(spelt, values))
        alone = by_row(public(name), name, arguments)
        for row, one in enumerate(alone):
            (same,) = call(public(name), name, {key: [it[row]] for key, it in arguments.items()})
            assert type(one) is type(same)
            assert close(one, same, 1e-14)


@pytest.mark.parametrize("name", ON_COLUMNS)
def test_a_null_in_any_argument_gives_a_null(name):
    arguments = {key: values[:2] for key, values in samples.columns(name).items()}
    for key, (first, _) in arguments.items():
        found = call(public(name), name, {**arguments, key: [first, None]})
        assert close(plain(found), [expected(name)[0], None], 1e-14), key


def sql_cases(signed):
    """A table with every argument, and for each name a call on it and its result."""
    table, cases = {}, []
    for sql in NAMES.values():
        arguments, terms = samples.columns(sql.function), []
        parameters = [it for it in dict.fromkeys(sql.parameters) if it.role]
        for parameter in parameters:
            column = arrow(arguments[parameter.name], parameter)
            if parameter.kind == "digits":
                column = pa.array([[digit] for digit in arguments["digits"]])
            elif signed and parameter.kind in ("id", "set"):
                column = column.view(pa.int64() if parameter.kind == "id" else pa.list_(pa.int64()))
            for part in column.flatten() if parameter.kind == "place" else [column]:
                terms.append(f"c{len(table)}")
                table[terms[-1]] = part
        arguments = {
            key: it for key, it in arguments.items() if key in {p.name for p in parameters}
        }
        flags = {key: True for key in sql.settings if key != "cell_type"}
        wanted = plain(by_row(public(sql.function), sql.function, arguments, **flags))
        if sql.field:
            wanted = [row[("lat", "lng").index(sql.field)] for row in wanted]
        if "cell_type" in sql.settings:
            wanted = list(
                map(h3.int_to_str if sql.name.startswith("h3") else s2.cell_to_token, wanted)
            )
        cases.append((f"{sql.name}({', '.join(terms)})", wanted))
    return pa.table(table), cases


def unsigned(value):
    if isinstance(value, list):
        return list(map(unsigned, value))
    return value % 2**64 if type(value) is int else value


def test_duckdb():
    table, cases = sql_cases(signed=False)
    connection = duckdb.connect()
    geocell.duckdb.register(connection)
    connection.register("samples", table)
    for term, wanted in cases:
        found = [row for (row,) in connection.sql(f"SELECT {term} FROM samples").fetchall()]
        assert close(plain(found), wanted, 1e-14), term


def test_spark(spark):
    table, cases = sql_cases(signed=True)
    frame = spark.createDataFrame(table).coalesce(1)
    found = frame.selectExpr(*(term for term, _ in cases)).collect()
    for index, (term, wanted) in enumerate(cases):
        assert close(unsigned(plain([row[index] for row in found])), unsigned(wanted), 1e-14), term


def test_the_columns_of_spark(spark):
    frame = spark.createDataFrame([(CELL, 52.52, 13.405)], "cell string, lat double, lng double")
    edge = h3.cells_to_directed_edge(frame.cell, "8928308280bffff")
    metres = h3.great_circle_distance(h3.cell_to_latlng(frame.cell), (frame.lat, frame.lng), "m")
    ranges = s2.cells_to_ranges(s2.circle_to_cells(frame.lat, frame.lng, 500))
    assert plain(frame.select(edge, metres, ranges).first()) == [
        0x16928308280FFFFF,
        pytest.approx(h3.great_circle_distance(h3.cell_to_latlng(CELL), (52.52, 13.405), "m")),
        plain(s2.cells_to_ranges(s2.circle_to_cells(52.52, 13.405, 500))),
    ]


def test_a_function_is_like_any_other():
    assert str(inspect.signature(h3.grid_disk)) == "(h, k=1, *, errors='raise')"
    assert pickle.loads(pickle.dumps(s2.get_level)) is s2.get_level
    assert h3.grid_disk(k=0, h=CELL, errors="null") == [CELL]
    for wrong in [{"h": CELL}, {"steps": 1}]:
        with pytest.raises(TypeError, match=r"grid_disk\(\)"):
            h3.grid_disk(CELL, **wrong)
    with pytest.raises(TypeError, match="too many"):
        h3.get_resolution(CELL, "null")
    with pytest.raises(ValueError, match="errors is one of 'raise', 'null', not 'skip'"):
        h3.get_resolution(CELL, errors="skip")
    with pytest.raises(ValueError, match="unit is one of 'km', 'm', 'rads', not 'mi'"):
        h3.average_hexagon_edge_length(1, "mi")
    with pytest.raises(TypeError, match="not a number"):
        h3.cell_to_parent(CELL, True)
    assert h3.cell_to_parent(np.uint64(int(CELL, 16)), np.int8(9)) == int(CELL, 16)


def test_cells_as_text_are_read_as_the_command_reads_them():
    number = int(CELL, 16)
    forms = [str(number), f"0x{CELL}", CELL.upper(), f" {CELL} "]
    assert h3.str_to_int(forms) == list(map(h3.str_to_int, forms)) == [number] * 4
    number = 0x89C25 << 44
    forms = [str(number), str(number - 2**64), hex(number), "0x89c25", "89c25"]
    assert s2.token_to_cell(forms) == list(map(s2.token_to_cell, forms)) == [number] * 5


def test_numpy_has_a_null_for_each_kind_of_integer():
    cells = np.array([int(CELL, 16), 0], np.uint64)
    assert h3.cell_to_child_pos(cells, 9).tolist() == [0, -1]
    assert [it[1] for it in h3.cell_to_local_ij(cells, cells)] == [-(2**31)] * 2
    assert h3.cell_to_vertex(cells.view(np.int64), 0)[1] == 0


def test_a_place_that_could_be_two_is_refused():
    with pytest.raises(TypeError, match="may be two places"):
        h3.great_circle_distance(((0, 1), (2, 3)), (0, 0))
    with pytest.raises(TypeError, match="row 0: a place is a latitude and a longitude"):
        h3.great_circle_distance([[0, 1, 2], [3, 4, 5]], (0, 0))


def test_the_forms_of_a_column_of_places():
    pairs, wanted = [(0.0, 1.0), None], [pytest.approx(111.195, abs=1e-3), None]
    structs = [{"lng": 1.0, "lat": 0.0}, None]
    lists = [pa.array(pairs, pa.list_(pa.float64(), size)) for size in (-1, 2)]
    for places in [pairs, [pairs[0], np.nan], structs, pa.array(structs), *lists]:
        assert plain(h3.great_circle_distance(places, (0, 0))) == wanted
    for places in [pa.array(structs), *lists]:
        frame = pl.DataFrame({"place": places})
        found = frame.select(h3.great_circle_distance(pl.col("place"), (0, 0)))
        assert found.to_dict(as_series=False) == {"place": wanted}
    for places in [[[0.0, 1.0, 2.0]], [{"lat": 0.0, "lon": 1.0}]]:
        for container in [pa.array, pl.Series, pd.Series]:
            with pytest.raises(TypeError, match="struct of lat and lng"):
                h3.great_circle_distance(container(places), (0, 0))


def test_sets_that_are_all_null_stay_rows():
    disks = h3.grid_disk(pd.Series([None, None], dtype="str"))
    assert h3.cells_to_wkt(disks).isna().tolist() == [True, True]
    assert h3.compact_cells(disks).tolist() == [None, None]
    assert h3.cells_to_wkb(None) is s2.cells_to_ranges(None) is None


def test_a_type_checker_knows_the_results(tmp_path):
    (script := tmp_path / "script.py").write_text("""
from typing import assert_type
import numpy as np, polars as pl
from numpy.typing import NDArray
from geocell import h3, s2
from geocell.compat import h3 as official
assert_type(h3.latlng_to_cell(1.0, 2.0, 9), int)
assert_type(h3.cell_to_parent("a"), str)
assert_type(h3.cell_to_parent(1, errors="null"), int | None)
assert_type(h3.grid_disk(["a"], 2), list[list[str]])
assert_type(h3.cell_to_latlng(np.ones(2, int)), tuple[NDArray[np.float64], NDArray[np.float64]])
assert_type(h3.cell_area(pl.col("cell"), "m^2"), pl.Expr)
assert_type(h3.geometry_to_cells("a", 1, with_interior=True), list[tuple[int, bool]])
assert_type(h3.cells_to_wkb(["a"]), bytes)
assert_type(s2.common_ancestor(1, 2), int | None)
assert_type(official.grid_disk("a"), list[str])
h3.cell_area(1, "acres")  # type: ignore[call-overload]
""")
    command = [sys.executable, "-m", "mypy", "--strict", "--cache-dir", tmp_path / "cache", script]
    checked = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, check=False)
    assert checked.returncode == 0, checked.stdout
