"""Every function against the official packages."""

import h3.api.basic_int as official
import numpy as np
import pytest
import s2geometry
import shapely
from geocell import h3, s2


@pytest.fixture(scope="module")
def hexagons(points):
    places = zip(*(it[:800].tolist() for it in points), strict=True)
    cells = [official.latlng_to_cell(*it, 1 + row % 14) for row, it in enumerate(places)]
    return cells + official.get_pentagons(3)


@pytest.fixture(scope="module")
def squares(points):
    places = zip(*(it[:800].tolist() for it in points), strict=True)
    return [leaf(*it).parent(1 + row % 29) for row, it in enumerate(places)]


def leaf(lat, lng):
    return s2geometry.S2CellId(s2geometry.S2LatLng.FromDegrees(lat, lng))


def ids(cells):
    return [cell.id() for cell in cells]


def degrees(place):
    return place.lat().degrees(), place.lng().degrees()


def assert_near(ours, theirs):
    (lats, lngs), (other_lats, other_lngs) = np.transpose(ours), np.transpose(theirs)
    east = ((lngs - other_lngs + 180) % 360 - 180) * np.cos(np.radians(lats))
    assert np.hypot(lats - other_lats, east).max() < 1e-11


def test_points_at_every_size(points):
    sizes = np.arange(len(points[0])) // 100
    rows = list(zip(*(it.tolist() for it in (*points, sizes)), strict=True))
    expected = [official.latlng_to_cell(lat, lng, size % 16) for lat, lng, size in rows]
    assert h3.latlng_to_cell(*points, sizes % 16).tolist() == expected
    assert [h3.latlng_to_cell(lat, lng, size % 16) for lat, lng, size in rows] == expected
    expected = [leaf(lat, lng).parent(size % 31).id() for lat, lng, size in rows]
    assert s2.latlng_to_cell(*points, sizes % 31).tolist() == expected
    assert [s2.latlng_to_cell(lat, lng, size % 31) for lat, lng, size in rows] == expected


@pytest.mark.parametrize(
    ("name", "more"),
    [
        ("int_to_str", ()),
        ("is_valid_cell", ()),
        ("get_resolution", ()),
        ("is_pentagon", ()),
        ("cell_to_parent", ()),
        ("cell_to_parent", (1,)),
        ("cell_to_children", ()),
        ("cell_to_center_child", ()),
        ("cell_to_center_child", (15,)),
    ],
)
def test_h3_gives_the_same_values(hexagons, name, more):
    ours, theirs = getattr(h3, name), getattr(official, name)
    expected = [theirs(cell, *more) for cell in hexagons]
    assert ours(hexagons, *more) == expected
    assert ours(hexagons[0], *more) == expected[0]
    assert type(ours(hexagons[0], *more)) is type(expected[0])


def test_h3_geometry(hexagons):
    assert h3.str_to_int([official.int_to_str(it) for it in hexagons]) == hexagons
    assert_near(h3.cell_to_latlng(hexagons), [official.cell_to_latlng(it) for it in hexagons])
    for cell, boundary in zip(hexagons, h3.cell_to_boundary(hexagons), strict=True):
        assert_near(boundary, official.cell_to_boundary(cell))
    for unit in ["km^2", "m^2", "rads^2"]:
        areas = [official.cell_area(it, unit) for it in hexagons]
        assert h3.cell_area(hexagons, unit) == pytest.approx(areas, rel=1e-7)


def test_h3_neighbours(hexagons):
    for name in ["grid_disk", "grid_ring"]:
        ours, theirs = getattr(h3, name)(hexagons, 3), getattr(official, name)
        assert list(map(sorted, ours)) == [sorted(theirs(it, 3)) for it in hexagons]
    starts = [it for it in hexagons[4:800] if official.get_resolution(it) > 6]
    ends = [official.grid_ring(it, 7)[row % 42] for row, it in enumerate(starts)]
    assert h3.grid_distance(starts, ends) == list(map(official.grid_distance, starts, ends))
    for path, start, end in zip(h3.grid_path_cells(starts, ends), starts, ends, strict=True):
        assert (path[0], len(path), path[-1]) == (start, 8, end)
        assert all(map(official.are_neighbor_cells, path, path[1:]))


def test_h3_sets(hexagons):
    disks = [official.grid_disk(official.cell_to_center_child(it, 14), 9) for it in hexagons[::40]]
    expected = [sorted(official.compact_cells(it)) for it in disks]
    assert list(map(sorted, h3.compact_cells(disks))) == expected
    assert sorted(h3.compact_cells(set(disks[0]))) == expected[0]
    assert h3.uncompact_cells(expected, 14) == list(map(sorted, disks))
    assert h3.uncompact_cells(expected[0], 14) == sorted(disks[0])


def test_h3_countries(countries):
    centres = [sorted(set(official.geo_to_cells(shape, 3))) for shape in countries]
    assert h3.geometry_to_cells(countries, 3) == centres
    marked = h3.geometry_to_cells(countries, 3, "overlap", with_interior=True)
    inside = [[cell for cell, is_interior in cells if is_interior] for cells in marked]
    assert inside == h3.geometry_to_cells(countries, 3, "inside")

    # The official library takes a cell's edges as straight, so points are the judges.
    for shape, cells, middle in zip(countries, map(dict, marked), centres, strict=True):
        border = shapely.get_coordinates(shapely.segmentize(shape, 0.01))
        crossed = {official.latlng_to_cell(lat, lng, 3) for lng, lat in border}
        assert not any(cells[cell] for cell in crossed)
        assert set(middle) <= set(cells)
        assert len(set(cells) - set(middle) - crossed) <= 1 + len(crossed) // 50


def test_s2_gives_the_same_values(squares):
    cells, tokens = ids(squares), [it.ToToken() for it in squares]
    assert s2.cell_to_token(cells) == tokens
    assert s2.token_to_cell(tokens) == cells
    assert s2.get_level(cells) == [it.level() for it in squares]
    assert s2.cell_to_range(cells) == [(it.range_min().id(), it.range_max().id()) for it in squares]
    assert s2.cell_to_parent(cells) == ids(it.parent() for it in squares)
    assert s2.cell_to_parent(tokens, 1) == [it.parent(1).ToToken() for it in squares]
    children = [ids(it.child(k) for k in range(4)) for it in squares]
    assert s2.cell_to_children(cells) == children
    assert s2.compact_cells(children) == [[it] for it in cells]
    assert (
        s2.uncompact_cells([[it] for it in cells], [it.level() + 1 for it in squares]) == children
    )
    neighbours = [set(ids(it.GetAllNeighbors(it.level()))) for it in squares]
    assert list(map(set, s2.cell_to_neighbors(cells))) == neighbours
    mutants = [cell ^ (1 << row % 64) for row, cell in enumerate(cells)]
    assert s2.is_valid_cell(mutants) == [s2geometry.S2CellId(it).is_valid() for it in mutants]


def test_s2_geometry(squares):
    cells, shapes = ids(squares), [s2geometry.S2Cell(it) for it in squares]
    assert_near(s2.cell_to_latlng(cells), [degrees(it.ToLatLng()) for it in squares])
    assert s2.cell_area(cells, "rads^2") == pytest.approx(
        [it.ExactArea() for it in shapes], rel=1e-6
    )
    for shape, boundary in zip(shapes, s2.cell_to_boundary(cells), strict=True):
        assert_near(boundary, [degrees(shape.GetS2LatLngVertex(k)) for k in range(4)])


def test_s2_countries(countries):
    simple = [it for it in countries if it.geom_type == "Polygon" and not it.interiors]
    coverer = s2geometry.S2RegionCoverer()
    coverer.set_fixed_level(7)
    options = {"edges": "great-circle"}
    levels = s2.geometry_to_cells(simple, 7, **options)
    coverings = s2.geometry_to_cells(simple, max_cells=12, max_level=7, **options)
    for shape, level, covering in zip(simple, levels, coverings, strict=True):
        loop, ring = s2geometry.S2Loop(), shapely.remove_repeated_points(shape).exterior.coords[1:]
        loop.Init([s2geometry.S2LatLng.FromDegrees(lat, lng).ToPoint() for lng, lat in ring])
        loop.Normalize()
        assert level == ids(coverer.GetCovering(loop))
        assert len(covering) <= 12
        assert set(level) <= set(s2.uncompact_cells(covering, 7))


@pytest.mark.parametrize(("grid", "size"), [(h3, 1), (s2, 3)])
def test_shapely_reads_the_cells_of_the_globe(grid, size):
    cells = grid.geometry_to_cells(shapely.box(-180, -90, 180, 90), size)
    polygons = shapely.from_wkb(grid.cell_to_wkb(cells))
    assert shapely.is_valid(polygons).all()
    assert shapely.area(polygons).sum() == pytest.approx(360 * 180)
    lats, lngs = grid.cell_to_latlng(np.array(cells, np.uint64))
    assert shapely.intersects_xy(polygons, lngs, lats).all()
    assert shapely.equals_exact(polygons, shapely.from_wkt(grid.cell_to_wkt(cells))).all()


def test_a_wide_edge_is_an_error_until_its_way_is_given():
    wide = shapely.box(-30, -40, 160, 75)
    for grid in [h3, s2]:
        with pytest.raises(ValueError, match="wide_edges"):
            grid.geometry_to_cells(wide, 1)
    assert official.latlng_to_cell(0, -150, 1) in h3.geometry_to_cells(wide, 1, wide_edges="short")
    assert official.latlng_to_cell(0, 60, 1) in h3.geometry_to_cells(wide, 1, wide_edges="long")


def test_edges_are_straight():
    colorado = shapely.box(-109.05, 37, -102.05, 41)
    near_the_border = leaf(37.02, -105.5).parent(12).id()
    assert near_the_border in s2.geometry_to_cells(colorado, 12)
    assert near_the_border not in s2.geometry_to_cells(colorado, 12, edges="great-circle")
