"""The stand-in beside the official package: the same names, results and exceptions."""

import inspect
import pickle

import geocell.compat.h3 as ours
import h3 as official
import h3.api.numpy_int
import numpy as np
import pytest
import samples
import shapely
from geocell._table import FUNCTIONS, PARAMETERS
from geocell.compat.h3._api import FROM_TABLE
from samples import by_row, close, plain

APIS = ["basic_str", "basic_int", "numpy_int"]
CELL, EDGE, FAR = "8928308280fffff", "16928308280fffff", "891fb466257ffff"
PENTAGON = official.get_pentagons(9)[0]


def apis(name):
    return getattr(ours.api, name), getattr(h3.api, name)


def test_it_has_every_public_name():
    foreign = {"Literal", "array"}
    assert {it for it in dir(official) if not it.startswith("_")} - foreign <= set(dir(ours))
    assert (ours.versions(), ours.__version__) == (official.versions(), official.__version__)
    for name, theirs in inspect.getmembers(official, inspect.isfunction):
        ours_take, they_take = (
            [
                (it.name, it.kind, it.default)
                for it in inspect.signature(function).parameters.values()
            ]
            for function in (getattr(ours, name), theirs)
        )
        assert ours_take == they_take, name
    for name, theirs in inspect.getmembers(official, lambda it: hasattr(it, "h3_error_code")):
        own = getattr(ours, name)
        assert own.h3_error_code == theirs.h3_error_code
        assert [it.__name__ for it in own.__mro__] == [it.__name__ for it in theirs.__mro__]


@pytest.mark.parametrize("api", APIS)
@pytest.mark.parametrize("name", FROM_TABLE)
def test_results(api, name):
    arguments, short = samples.columns(name), FUNCTIONS[name].name
    for it in PARAMETERS[name]:
        if api == "basic_str" and it.kind in ("id", "set"):
            spelt = np.frompyfunc(official.int_to_str, 1, 1)
            arguments[it.name] = [plain(spelt(np.array(row, object))) for row in arguments[it.name]]
    found, wanted = (by_row(getattr(module, short), name, arguments) for module in apis(api))
    assert list(map(type, found)) == list(map(type, wanted))
    found, wanted = (
        list(map(sorted, plain(it))) if short in samples.UNORDERED else plain(it)
        for it in (found, wanted)
    )
    assert close(found, wanted, 1e-7)
    function = getattr(apis(api)[0], short)
    assert pickle.loads(pickle.dumps(function)) is function


UNUSUAL = f"""
latlng_to_cell(100, 10, 5)
latlng_to_cell(-460, 730, 5.0)
latlng_to_cell(np.float32(1.5), 2, np.int8(3))
latlng_to_cell(float("nan"), 0, 5)
latlng_to_cell(0, 0, 16)
latlng_to_cell("0", 0, 1)
latlng_to_cell(0, 0, None)
latlng_to_cell([0], [0], 1)
cell_to_parent("0x{CELL}", res=3)
cell_to_parent("{CELL.upper()}")
cell_to_parent("{CELL}", 10)
cell_to_parent("{CELL}", -1)
cell_to_parent("8001fffffffffff")
cell_to_parent({int(CELL, 16)})
cell_to_parent("Paris")
cell_to_parent("")
cell_to_parent(None)
cell_to_parent("{EDGE}")
cell_to_children("{CELL}", 8)
cell_to_children_size("{CELL}", 8)
cell_to_center_child("{CELL}", 8)
cell_to_children("8f28308280f18f2")
cell_to_children("{CELL}", 15)[-3:]
cell_to_child_pos("{CELL}", 10)
child_pos_to_cell("{CELL}", 8, 0)
child_pos_to_cell("{CELL}", 10, 7)
child_pos_to_cell("{CELL}", 10, -1)
is_valid_cell({int(CELL, 16)})
is_valid_cell("{int(CELL, 16)}")
is_valid_cell(None)
is_valid_cell("")
is_valid_cell("f" * 20)
is_valid_vertex("Paris")
is_pentagon("1")
is_pentagon("Paris")
is_res_class_III("{EDGE}")
are_neighbor_cells("{CELL}", "1")
grid_disk("{CELL}", -1)
len(grid_disk("{CELL}", 200))
grid_distance("{CELL}", "8001fffffffffff")
cell_to_local_ij("{CELL}", "{FAR}")
local_ij_to_cell("{CELL}", 10**8, 0)
cells_to_directed_edge("{CELL}", "{FAR}")
directed_edge_to_cells("0x{EDGE}")
edge_length("{CELL}")
edge_length("{EDGE}", "mi")
cell_to_vertex("{CELL}", 6)
cell_to_vertex("{PENTAGON}", 5)
vertex_to_latlng("{CELL}")
get_index_digit("{EDGE}", 15)
get_index_digit("{CELL}", 0)
get_index_digit("1", 1)
construct_cell(20)
construct_cell(20, 1, res=2)
construct_cell(122)
construct_cell(20, 7)
construct_cell(4, 0, 1)
construct_cell(20, *[0] * 16)
compact_cells(iter(["{CELL}"]))
compact_cells({{"{CELL}"}})
compact_cells([])
compact_cells(["1"])
uncompact_cells(["{CELL}"], 8)
great_circle_distance([0, 0], np.array([100, 1]), unit="m")
str(great_circle_distance((0, 0), (float("nan"), 1)))
great_circle_distance((0, 0, 0), (1, 1))
cell_area("{CELL}", None)
get_resolution("{int(CELL, 16)}")
get_resolution("-1")
int_to_str(-1)
int_to_str(5)
str_to_int("5")
cells_to_h3shape(["{CELL}"] * 2)
cells_to_h3shape(["{CELL}", "8001fffffffffff"])
cells_to_h3shape(["1"])
cells_to_geo([])
h3shape_to_cells(LatLngPoly([]), 1)
h3shape_to_cells(LatLngPoly([(0, 0), (0, 1), (1, 1)]), 16)
h3shape_to_cells({{}}, 1)
sorted(h3shape_to_cells(LatLngPoly([(0, 170), (0, -170), (10, -170), (10, 170)]), 2))
sorted(h3shape_to_cells(LatLngPoly([(-40, -30), (-40, 160), (75, 160), (75, -30)]), 0))
geo_to_h3shape({{"type": "Point", "coordinates": [0, 0]}})
repr(geo_to_h3shape({{"type": "Polygon", "coordinates": []}}))
"""


@pytest.mark.parametrize("call", UNUSUAL.strip().splitlines())
def test_unusual_and_wrong_calls(call):
    def outcome(module):
        try:
            return eval(call, {**vars(module), "np": np})
        except Exception as error:
            return type(error).__name__

    assert type(outcome(ours)) is type(outcome(official))
    assert close(outcome(ours), outcome(official))


@pytest.mark.parametrize("api", APIS)
def test_countries_to_cells_and_back(api, countries):
    own, theirs = apis(api)
    for country in countries:
        cells = own.geo_to_cells(country, 3)
        assert type(cells) is type(theirs.geo_to_cells(country, 3))
        assert sorted(cells) == sorted(theirs.geo_to_cells(country, 3))
        found, wanted = (it.cells_to_h3shape(cells, tight=False) for it in (own, theirs))
        assert sorted(it.loopcode[:4] for it in found) == sorted(it.loopcode[:4] for it in wanted)
        found, wanted = (shapely.geometry.shape(it) for it in (found, wanted))
        assert found.normalize().equals_exact(wanted.normalize(), 1e-9)
        assert len(cells) == 0 or found.geoms[0].area == pytest.approx(wanted.geoms[0].area)
