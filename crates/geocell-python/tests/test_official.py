"""Every function against the official packages."""

from itertools import chain

import h3.api.basic_int as official
import numpy as np
import pytest
import s2geometry
import samples
import shapely
from geocell import h3, s2
from geocell.compat.h3._api import FROM_TABLE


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


@pytest.mark.parametrize("name", [*FROM_TABLE, "h3_int_to_str"])
def test_h3_columns(name):
    short, arguments = name.removeprefix("h3_"), samples.columns(name)
    found = samples.call(getattr(h3, short), name, arguments)
    wanted = samples.by_row(getattr(official, short), name, arguments)
    if short in samples.UNORDERED:
        found, wanted = list(map(sorted, found)), list(map(sorted, wanted))
    assert samples.close(found, wanted if arguments else wanted[0], 1e-7)


def test_h3_edges_and_vertexes_at_every_size(hexagons):
    cells = hexagons + [near for it in official.get_pentagons(2) for near in official.grid_disk(it)]
    edges, vertexes = h3.origin_to_directed_edges(cells), h3.cell_to_vertexes(cells)
    assert edges == [sorted(official.origin_to_directed_edges(it)) for it in cells]
    assert vertexes == list(map(official.cell_to_vertexes, cells))
    edges, vertexes = list(chain(*edges)), list(chain(*vertexes))
    ends = list(map(official.directed_edge_to_cells, edges))
    assert h3.directed_edge_to_cells(edges) == ends
    assert h3.cells_to_directed_edge(*zip(*ends, strict=True)) == edges
    assert h3.reverse_directed_edge(edges) == [
        official.cells_to_directed_edge(b, a) for a, b in ends
    ]
    assert h3.edge_length(edges, "m") == pytest.approx(
        [official.edge_length(it, "m") for it in edges]
    )
    assert_near(h3.vertex_to_latlng(vertexes), list(map(official.vertex_to_latlng, vertexes)))
    mutants = [index ^ (1 << row % 64) for row, index in enumerate(vertexes)]
    assert h3.is_valid_vertex(mutants) == list(map(official.is_valid_vertex, mutants))


def test_h3_disks_with_distances(hexagons):
    for cell, disk in zip(hexagons, h3.grid_disk_distances(hexagons, 2), strict=True):
        assert sorted(disk) == sorted(
            (it, k) for k in range(3) for it in official.grid_ring(cell, k)
        )


def test_distances_wrap_and_refuse(points):
    lats, lngs = (it[:2000] for it in points)
    found = h3.great_circle_distance((lats, lngs + 720), (lats[::-1], lngs[::-1]), "m")
    places = list(zip(lats, lngs, strict=True))
    wanted = [
        official.great_circle_distance(*it, "m") for it in zip(places, places[::-1], strict=True)
    ]
    assert found == pytest.approx(wanted, rel=1e-9)
    assert h3.great_circle_distance(([0, 91], 0), (0, 0), errors="null") == [0, None]
    with pytest.raises(ValueError, match="row 1: latitude 91"):
        h3.great_circle_distance((0, 0), ([0, 91], 0))


CIRCLES = [(52.52, 13.405, 30_000), (89.9, 0, 40_000), (-17, 179.95, 25_000)]


@pytest.mark.parametrize(("lat", "lng", "metres"), CIRCLES)
def test_circles(lat, lng, metres):
    near = official.grid_disk(official.latlng_to_cell(lat, lng, 6), 12)
    reach = [
        official.great_circle_distance((lat, lng), official.cell_to_latlng(it), "m") for it in near
    ]
    within = sorted(cell for cell, far in zip(near, reach, strict=True) if far <= metres)
    assert sorted(h3.circle_to_cells(lat, lng, metres, 6)) == within

    center = s2geometry.S2LatLng.FromDegrees(lat, lng).ToPoint()
    cap = s2geometry.S2Cap(center, s2geometry.S1Angle.Radians(metres / 6371007.180918475))
    coverer = s2geometry.S2RegionCoverer()
    assert s2.circle_to_cells(lat, lng, metres) == ids(coverer.GetCovering(cap))
    coverer.set_fixed_level(10)
    touched = ids(coverer.GetCovering(cap))
    assert s2.circle_to_cells(lat, lng, metres, 10) == touched
    covering = s2.circle_to_cells(lat, lng, metres, max_cells=20, max_level=10)
    assert 8 < len(covering) <= 20
    assert set(touched) <= set(s2.uncompact_cells(covering, 10))


def test_a_circle_that_is_none_or_too_large():
    assert h3.circle_to_cells(0, 0, [-1, np.nan, 0], 1, "overlap", errors="null") == [
        None,
        None,
        [official.latlng_to_cell(0, 0, 1)],
    ]
    with pytest.raises(ValueError, match=r"row 0: .*radius"):
        s2.circle_to_cells(0, 0, -1)
    with pytest.raises(ValueError, match="more than 268435456 cells"):
        h3.circle_to_cells(0, 0, 1e6, 15)


def test_s2_ancestry_and_coordinates(squares):
    cells, others = squares, [it.parent(1).child(2).child(1) for it in squares]
    assert s2.get_face(ids(cells)) == [it.face() for it in cells]
    for a, b in [(cells, others), (others, cells), (cells, cells[::-1])]:
        pairs = list(zip(a, b, strict=True))
        assert s2.cell_contains(ids(a), ids(b)) == [x.contains(y) for x, y in pairs]
        lines = [[x.parent(level) for level in range(x.level(), -1, -1)] for x in a]
        wanted = [
            next((it.id() for it in line if it.contains(y)), None)
            for line, y in zip(lines, b, strict=True)
        ]
        assert s2.common_ancestor(ids(a), ids(b)) == wanted
    for cell, (face, i, j) in zip(cells, s2.cell_to_face_ij(ids(cells)), strict=True):
        corner = s2geometry.S2CellId.FromFaceIJ(face, i, j)
        assert corner.parent(cell.level()) == cell
        assert i % 2 ** (30 - cell.level()) == j % 2 ** (30 - cell.level()) == 0
        assert s2.face_ij_to_cell(face, i, j) == corner.id()
        assert s2.face_ij_to_cell(face, i, j, cell.level()) == cell.id()


def test_s2_metrics():
    """The constants are those of the official library's `s2metrics.cc`."""
    levels = np.arange(31)
    areas = [s2geometry.S2Cell.AverageArea(it) for it in range(31)]
    assert s2.average_cell_area(levels, "rads^2") == pytest.approx(areas, rel=1e-14, abs=0)
    edges = s2.average_cell_edge_length(levels, "rads")
    assert edges == pytest.approx(1.459213746386106 / 2.0**levels, rel=1e-14, abs=0)
    widths = s2.min_cell_width(levels, "m")
    assert widths == pytest.approx(
        2 * 2**0.5 / 3 * 6371007.180918475 / 2.0**levels, rel=1e-14, abs=0
    )
    assert s2.level_for_min_width(widths * 0.99).tolist() == levels.tolist()
    assert s2.level_for_edge_length(edges * 6371007 * 1.3).tolist() == levels.tolist()
    assert s2.get_num_cells(levels).tolist() == [6 * 4**it for it in range(31)]


@pytest.mark.parametrize("signed", [False, True])
def test_ranges_find_the_points_of_a_covering(points, signed):
    leaves = s2.latlng_to_cell(*points, 30)
    covering = s2.circle_to_cells(-30, -135, 6e6, max_cells=60)
    official_cells = [s2geometry.S2CellId(it) for it in covering]
    wanted = [
        any(it.contains(s2geometry.S2CellId(id)) for it in official_cells)
        for id in leaves[:2000].tolist()
    ]
    ranges = s2.cells_to_ranges(covering, signed=signed)
    stored = (leaves.view(np.int64) if signed else leaves)[:2000].tolist()
    assert [any(low <= it <= high for low, high in ranges) for it in stored] == wanted
    assert len(ranges) < len(covering)
    assert min(map(min, ranges)) < 0 if signed else max(map(max, ranges)) > 2**63


@pytest.mark.parametrize(("grid", "size"), [(h3, 1), (s2, 3)])
@pytest.mark.parametrize("share", [0.1, 0.5, 0.9, 1])
def test_an_outline_is_the_union_of_its_cells(grid, size, share):
    everything = np.array(grid.geometry_to_cells(shapely.box(-180, -90, 180, 90), size), np.uint64)
    random = np.random.default_rng(3)
    for _ in range(10):
        is_chosen = random.random(len(everything)) < share
        outline = shapely.from_wkb(grid.cells_to_wkb(everything[is_chosen]))
        assert outline.is_valid, shapely.is_valid_reason(outline)
        lats, lngs = grid.cell_to_latlng(everything)
        assert (shapely.intersects_xy(outline, lngs, lats) == is_chosen).all()
        areas = shapely.area(shapely.from_wkb(grid.cell_to_wkb(everything[is_chosen])))
        assert outline.area == pytest.approx(areas.sum(), rel=1e-3)
        fewest = grid.compact_cells(everything[is_chosen])
        same = shapely.from_wkt(grid.cells_to_wkt(np.append(fewest, everything[is_chosen][:1])))
        assert same.normalize().equals_exact(outline.normalize(), 1e-9)
    assert shapely.from_wkb(grid.cells_to_wkb([])).is_empty
