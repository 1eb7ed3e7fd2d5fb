"""`Zones` beside GEOS and S2's library, and `Sites` beside NumPy."""

import json
import pickle

import geopandas
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import s2geometry
import shapely
from geocell import Sites, Zones
from pyspark.core import rdd
from pyspark.sql import functions

HALVES = ["POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))", None, "POLYGON ((2 0, 4 0, 4 2, 2 2, 2 0))"]
LATS, LNGS = [0.0, 0.0, 0.0, None], [3.0, 2.0, 9.0, 1.0]
DEGREE = 111_195.051_975_229_43


def by_geos(shapes, lats, lngs):
    """Unprepared, as GEOS then takes the parts of an invalid shape one by one."""
    points = shapely.points(lngs, lats)
    rows, zones = shapely.STRtree(shapes).query(points)
    is_match = shapely.intersects(np.asarray(shapes, object)[zones], points[rows])
    return sorted(zip(rows[is_match].tolist(), zones[is_match].tolist(), strict=True))


def as_list(pairs):
    return list(zip(*(it.tolist() for it in pairs), strict=True))


def test_borders_are_those_of_geos(countries, points):
    lines = shapely.get_coordinates(countries)
    thirds = lines[:-1] + (lines[1:] - lines[:-1]) / 3
    halves = (lines[:-1] + lines[1:]) / 2
    lngs, lats = np.vstack([lines, thirds, halves, np.nextafter(halves, 0), np.c_[points[::-1]]]).T
    zones, expected = Zones(countries), by_geos(countries, lats, lngs)
    assert as_list(zones.pairs(lats, lngs)) == expected
    firsts = dict(reversed(expected))
    assert zones.locate(lats, lngs).tolist() == [firsts.get(row, -1) for row in range(len(lats))]


@pytest.mark.parametrize(
    "wkt",
    [
        "POLYGON ((-1 -1, 2 2, 2 -1, -1 2, -1 -1))",
        "POLYGON ((-1 -1, 1 -1, 1 1, 2 2, 1 1, -1 1, -1 -1))",
        "POLYGON ((-1 -1, 1 -1, 1 1, -1 1, -1 -1), (0 0, 2 0, 2 0.5, 0 0.5, 0 0))",
        "MULTIPOLYGON (((-1 -1, 1 -1, 1 1, -1 -1)), ((0 -0.7, 2 -0.7, 2 0.3, 0 0.3, 0 -0.7)))",
        "POLYGON ((-0.3 -0.1, 1.8 0.6, -0.3 -0.1, -0.3 -0.1))",
    ],
)
def test_invalid_zones_are_those_of_geos(wkt):
    lats, lngs = (it.ravel() for it in np.mgrid[-15:25, -15:25] / 10)
    expected = by_geos([shapely.from_wkt(wkt)], lats, lngs)
    assert expected
    assert as_list(Zones(wkt).pairs(lats, lngs)) == expected


def test_great_circles_are_those_of_s2(countries):
    rings = [shapely.remove_repeated_points(it.exterior) for it in shapely.get_parts(countries)][
        ::4
    ]
    rings.append(shapely.LinearRing([(0, 60), (120, 70), (-120, 50)]))
    rings.append(shapely.LinearRing([(150, -30), (-140, -40), (-170, 35)]))
    random = np.random.default_rng(3)
    lngs, lats = (shapely.get_coordinates(rings) + random.normal(0, 0.02, 2)).T
    lats, lngs = (
        np.r_[lats, random.uniform(-90, 90, 500)],
        np.r_[lngs, random.uniform(-180, 180, 500)],
    )

    def point(lng, lat):
        return s2geometry.S2LatLng.FromDegrees(lat, lng).ToPoint()

    points, expected = list(map(point, lngs, lats)), []
    for zone, ring in enumerate(rings):
        loop = s2geometry.S2Loop()
        loop.Init([point(*it) for it in ring.coords[1:]])
        loop.Normalize()
        expected += [(row, zone) for row, it in enumerate(points) if loop.Contains(it)]
    zones = Zones(shapely.polygons(rings), edges="great-circle")
    assert as_list(zones.pairs(lats, lngs)) == sorted(expected)
    assert as_list(Zones(shapely.polygons(rings[:-2])).pairs(lats, lngs)) != sorted(expected)


@pytest.mark.parametrize("metres", [300_000, 4_000_000])
def test_sites_are_those_of_numpy(points, metres):
    def vectors(lats, lngs):
        lats, lngs = np.radians([lats, lngs])
        return np.c_[np.cos(lats) * np.cos(lngs), np.cos(lats) * np.sin(lngs), np.sin(lats)]

    places = [it[-200:] for it in points]
    chords = np.linalg.norm(vectors(*points)[:, None] - vectors(*places), axis=2)
    distances = np.degrees(2 * np.arcsin(chords / 2)) * DEGREE
    sites, least = Sites(*places), distances.min(axis=1)

    positions, found = sites.nearest(*points, metres)
    assert positions.tolist() == np.where(least <= metres, distances.argmin(axis=1), -1).tolist()
    np.testing.assert_allclose(found, np.where(least <= metres, least, np.nan), rtol=0, atol=1e-6)
    rows, positions, found = sites.within(*points, metres)
    assert as_list([rows, positions]) == as_list(np.nonzero(distances <= metres))
    np.testing.assert_allclose(found, distances[rows, positions], rtol=0, atol=1e-6)


@pytest.mark.parametrize(
    ("make", "kind"),
    [
        (list, list),
        (pd.Series, pd.Series),
        (pd.Index, pd.Index),
        (pl.Series, pl.Series),
        (pa.array, pa.Array),
        (lambda it: pa.chunked_array([it[:1], it[1:]]), pa.ChunkedArray),
    ],
)
def test_results_are_of_the_kind_that_went_in(make, kind):
    def plain(column):
        assert isinstance(column, kind)
        values = column.to_pylist() if hasattr(column, "to_pylist") else column
        return [None if pd.isna(it) else it for it in values]

    lats, lngs = make(LATS), make(LNGS)
    zones, sites = Zones(make(HALVES)), Sites(make([0, None, 0]), make([1, 2, 3]))
    assert plain(zones.locate(lats, lngs)) == [2, 0, None, None]
    assert list(map(plain, zones.pairs(lats, lngs))) == [[0, 1, 1], [2, 0, 2]]
    nearest = [[2, 0, None, None], [0, DEGREE, None, None]]
    assert list(map(plain, sites.nearest(lats, lngs, 2e5))) == nearest
    within = [[0, 1, 1], [2, 0, 2], [0, DEGREE, DEGREE]]
    assert list(map(plain, sites.within(lats, lngs, 2e5))) == within


def test_single_values_shapes_and_labels():
    zones, sites = Zones(HALVES), Sites(0, 1)
    assert (len(zones), len(sites), repr(zones)) == (3, 1, "<geocell.Zones of length 3>")
    assert (zones.locate(1, 3), zones.locate(None, 3)) == (2, None)
    assert (zones.pairs(1, 2), sites.nearest(0, 2, 5)) == (([0, 0], [0, 2]), (None, None))
    grid = np.array([[1, 3], [9, np.nan]])
    assert zones.locate(1, grid).tolist() == [[0, 2], [-1, -1]]
    assert as_list(zones.pairs(1, grid)) == [(0, 0), (1, 2)]

    frame = pd.DataFrame({"lat": LATS, "lng": LNGS}, index=list("abcd"))
    assert zones.locate(frame.lat, frame.lng).to_dict() == {"a": 2, "b": 0, "c": None, "d": None}
    assert [it.index.tolist() for it in sites.nearest(frame.lat, frame.lng)] == [list("abcd")] * 2
    rows, positions = zones.pairs(frame.lat, frame.lng)
    assert (rows.name, positions.name, frame.index[rows].tolist()) == (
        "row",
        "position",
        list("abb"),
    )


def test_each_feature_of_a_collection_is_a_zone():
    frame = geopandas.GeoDataFrame(geometry=geopandas.GeoSeries.from_wkt(HALVES))
    for shapes in [frame, frame.to_json(), frame.to_json().encode(), frame.__geo_interface__]:
        assert Zones(shapes).locate(LATS, LNGS) == [2, 0, None, None]
    with pytest.raises(ValueError, match="3857"):
        Zones(frame.set_crs(3857).to_json())


def test_empty_indexes_and_columns():
    none = np.array([])
    assert Zones([]).locate(LATS, LNGS) == [None] * 4
    assert Sites(none, none).nearest([1], [2]) == ([None], [None])
    assert [it.dtype.str[1:] for it in Sites(0, 0).within(none, none, 1)] == ["i8", "i4", "f8"]


@pytest.mark.parametrize("engine", ["in-memory", "streaming"])
def test_polars_expressions(engine):
    zones, sites, place = Zones(HALVES), Sites([0, 0], [1, 3]), (pl.col("lat"), pl.col("lng"))
    query = pl.LazyFrame({"lat": LATS, "lng": LNGS}).select(
        sites.nearest(*place, 2e5).struct.unnest(),
        zone=zones.locate(*place),
        zones=zones.pairs(*place),
        sites=sites.within(*place, 1).list.len(),
    )
    result = query.collect(engine=engine)
    assert result.schema == query.collect_schema()
    assert result.rows() == [
        (1, 0, 2, [2], 1),
        (0, DEGREE, 0, [0, 2], 0),
        (None, None, None, [], 0),
        (None, None, None, None, None),
    ]


def test_errors():
    zones = Zones(HALVES)
    for ask in [zones.locate, zones.pairs, Sites(0, 0).nearest, Sites]:
        with pytest.raises(ValueError, match="row 9000: latitude 91"):
            ask(np.r_[np.zeros(9000), 91], 1)
    assert zones.pairs([91, 1, 1], [1, np.inf, 1], errors="null") == ([2], [0])
    masked = np.ma.MaskedArray([1, 99, 1], [True, True, False])
    assert as_list(zones.pairs(masked, 1)) == [(2, 0)]
    with pytest.raises(ValueError, match="row 3: a line or a point is no zone"):
        Zones([*HALVES, "POINT (1 2)"])
    with pytest.raises(ValueError, match="EPSG:3857"):
        Zones(geopandas.GeoSeries.from_wkt(HALVES, crs=3857))
    with pytest.raises(ValueError, match="0 metres or more, not -1"):
        Sites(0, 0).within(pl.col("lat"), pl.col("lng"), -1)
    with pytest.raises(TypeError, match="not from an expression"):
        Zones(pl.col("shape"))


def test_a_pickle_keeps_how_the_shapes_are_read():
    box = "POLYGON ((0 40, 40 40, 40 50, 0 50, 0 40))"
    marks = {"ARROW:extension:name": "geoarrow.wkb"}
    marks["ARROW:extension:metadata"] = json.dumps({"edges": "spherical"})

    class Spherical:
        def __arrow_c_array__(self, requested_schema=None):
            array = pa.array([None, shapely.from_wkt(box).wkb])
            field = pa.field("", array.type, metadata=marks)
            return field.__arrow_c_schema__(), array.__arrow_c_array__()[1]

    in_tokyo = geopandas.GeoSeries.from_wkt([None, box], crs=4301)
    all_zones = [Zones(in_tokyo, assume_wgs84=True), Zones([None, box], edges="great-circle")]
    copies = pickle.loads(pickle.dumps([*all_zones, Zones(Spherical())]))
    assert [it.locate([40.5, 50.5], 20) for it in copies] == [[1, None], [None, 1], [None, 1]]


def test_sites_do_not_follow_their_arrays():
    lats = np.array([5.0, np.nan, 0.0, 0.0])
    sites = Sites(lats, 0)
    lats[:] = 9
    for it in [sites, pickle.loads(pickle.dumps(sites))]:
        assert (len(it), it.within(0, 0, 1)) == (4, ([0, 0], [2, 3], [0, 0]))


def test_spark_sends_an_index_once(spark, points, countries, monkeypatch):
    def measured(*arguments):
        prepared = prepare(*arguments)
        command_sizes.append(len(prepared[0]))
        return prepared

    prepare, command_sizes = rdd._prepare_for_python_RDD, []
    monkeypatch.setattr(rdd, "_prepare_for_python_RDD", measured)
    zones, sites = Zones(countries), Sites(points[0][:99], points[1][:99])
    lats, lngs = (it[:2000].tolist() for it in points)
    frame = spark.createDataFrame(
        list(zip(range(2000), lats, lngs, strict=True)), ["id", "lat", "lng"]
    )
    frame, place = frame.repartition(6), (functions.col("lat"), functions.col("lng"))

    first_broadcast = spark.sparkContext.broadcast(0)._jbroadcast.id()
    located, nearest = zones.locate(*place), sites.nearest(*place, 1e6)
    all_zones, all_sites = zones.pairs(*place), sites.within(*place, 1e6)
    assert spark.sparkContext.broadcast(0)._jbroadcast.id() == first_broadcast + 3
    # What goes with each task is far smaller than the zones.
    assert 0 < 10 * max(command_sizes) < len(pickle.dumps(zones))

    columns = frame.select("id", located, nearest.position, nearest.metres).orderBy("id").collect()
    expected = zip(zones.locate(lats, lngs), *sites.nearest(lats, lngs, 1e6), strict=True)
    assert [row[1:] for row in columns] == list(expected)
    for lists, pairs in [
        (functions.explode(all_zones), zones.pairs(lats, lngs)),
        (functions.inline(all_sites), sites.within(lats, lngs, 1e6)),
    ]:
        assert sorted(map(tuple, frame.select("id", lists).collect())) == list(
            zip(*pairs, strict=True)
        )
