"""joins.py PLACES POINTS PREFIX [--quick]: whole joins beside their peers, as JSON.

Each job goes from WKB, or two columns of sites, and two columns of points to all pairs. Building
the index is included, and all cores are used. The results are compared before anything is timed.
`cargo xtask bench join/` runs this.
"""

import json
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import geocell
import numpy as np
import polars as pl
import pyarrow as pa
import pycanopy.engine
import scipy.spatial
import sedonadb
import shapely

PLACES, POINTS, PREFIX = Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3]
IS_QUICK = "--quick" in sys.argv
EARTH_RADIUS_M = 6_371_007.180_918_475

Work = Callable[[], Any]


class Job(NamedTuple):
    name: str
    ours: Work
    peers: dict[str, Work]
    agree: Callable[[Any, Any], bool]


def countries() -> Any:
    features = json.loads((PLACES / "countries-10m.geojson").read_text())["features"]
    return [shapely.geometry.shape(feature["geometry"]) for feature in features]


def voronoi_cells() -> Any:
    cities = np.unique(pl.read_csv(PLACES / "cities.csv")["lon", "lat"].to_numpy(), axis=0)
    world = shapely.box(-180, -90, 180, 90)
    cells = shapely.voronoi_polygons(shapely.multipoints(cities), extend_to=world)
    return shapely.clip_by_rect(shapely.get_parts(cells), *world.bounds)


def same_pairs(ours: Any, theirs: Any) -> bool:
    """A peer may give a pair twice where a zone's polygons overlap."""

    def keys(rows: Any, zones: Any) -> Any:
        return np.asarray(rows, np.int64) << 32 | zones

    return bool(np.array_equal(keys(*ours), np.unique(keys(*theirs))))


def zones_job(name: str, shapes: Any, lats: Any, lngs: Any) -> Job:
    wkb = pa.array(shapely.to_wkb(shapes), pa.large_binary())

    def ours() -> Any:
        # The peers know only the flat map, so wide edges go across it for all.
        return geocell.Zones(wkb, wide_edges="long").pairs(lats, lngs)

    def canopy() -> Any:
        engine = pycanopy.engine.Engine.from_wkb_polygons(wkb)
        return engine.batch_contains(lngs, lats).reshape(-1, 2).T

    def geos() -> Any:
        # It is fastest if it is asked with each polygon, which it then prepares.
        polygons, zones = shapely.get_parts(shapely.from_wkb(wkb), return_index=True)
        parts, rows = shapely.STRtree(shapely.points(lngs, lats)).query(polygons, "intersects")
        return rows, zones[parts]

    def sedona() -> Any:
        session = sedonadb.connect()
        points = pa.table({"i": np.arange(len(lats)), "x": lngs, "y": lats})
        session.create_data_frame(points).to_view("points")
        session.create_data_frame(pa.table({"j": np.arange(len(wkb)), "wkb": wkb})).to_view("zones")
        query = """SELECT i, j FROM (SELECT j, ST_GeomFromWKB(wkb) AS shape FROM zones)
            JOIN (SELECT i, ST_Point(x, y) AS place FROM points) ON ST_Intersects(shape, place)"""
        return [column.to_numpy() for column in pa.table(session.sql(query)).columns]

    return Job(name, ours, {"PyCanopy": canopy, "Shapely": geos, "SedonaDB": sedona}, same_pairs)


def unit_vectors(lats: Any, lngs: Any) -> Any:
    lats, lngs = np.radians(lats), np.radians(lngs)
    cosines = np.cos(lats)
    return np.column_stack([cosines * np.cos(lngs), cosines * np.sin(lngs), np.sin(lats)])


def nearest_job(lats: Any, lngs: Any) -> Job:
    cities = pl.read_csv(PLACES / "cities.csv")
    sites = cities["lat"].to_numpy(), cities["lon"].to_numpy()

    def theirs() -> Any:
        tree = scipy.spatial.cKDTree(unit_vectors(*sites))
        chords, positions = tree.query(unit_vectors(lats, lngs), workers=-1)
        return positions, 2 * EARTH_RADIUS_M * np.arcsin(chords / 2)

    def agree(ours: Any, theirs: Any) -> bool:
        """Of several cities at one place, the peer gives any."""
        same_places = all(np.array_equal(axis[ours[0]], axis[theirs[0]]) for axis in sites)
        return same_places and np.allclose(ours[1], theirs[1], rtol=0, atol=1e-6)

    return Job(
        "nearest", lambda: geocell.Sites(*sites).nearest(lats, lngs), {"SciPy": theirs}, agree
    )


def jobs(lats: Any, lngs: Any) -> Iterator[Job]:
    for name, shapes in {"countries": countries, "voronoi": voronoi_cells}.items():
        if f"join/{name}".startswith(PREFIX):
            yield zones_job(name, shapes(), lats, lngs)
    if "join/nearest".startswith(PREFIX):
        yield nearest_job(lats, lngs)


def seconds(work: Work) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def row(job: Job, points: int) -> dict[str, Any]:
    ours = job.ours()
    for name, work in job.peers.items():
        if not job.agree(ours, work()):
            raise AssertionError(f"{job.name}: {name} gives another result")
    del ours
    # They take turns, so that a slow spell of the machine falls on all.
    entrants = {"geocell": job.ours, **job.peers}
    rounds = [
        {name: seconds(work) for name, work in entrants.items()}
        for _ in range(1 if IS_QUICK else 3)
    ]
    times = {name: statistics.median(it[name] for it in rounds) * 1e9 / points for name in entrants}
    return {"name": f"join/{job.name}", "ours_ns": times.pop("geocell"), "peers_ns": times}


def main() -> None:
    table = pl.read_parquet(POINTS)
    lats, lngs = table["lat"].to_numpy(), table["lon"].to_numpy()
    print(json.dumps([row(job, len(lats)) for job in jobs(lats, lngs)]))


main()
