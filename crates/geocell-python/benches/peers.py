"""peers.py COUNTRIES PREFIX [--quick]: the package beside its peers, as JSON.

Each implementation gets its input ready in the container that it likes best, and uses all cores.
The results are compared before anything is timed. `cargo xtask bench python/` runs this.
"""

import json
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import geocell
import h3.api.basic_int as official
import h3ronpy
import h3ronpy.vector
import numpy as np
import polars as pl
import polars_h3
import pyarrow as pa
import pyarrow.compute as pc
import s2geometry
import shapely
from geocell import h3, s2

IS_QUICK = "--quick" in sys.argv
POINTS = 2_000_000
# The loops in Python take too long for all of them.
LOOPED = 100_000

Work = Callable[[], Any]


class Job(NamedTuple):
    name: str
    items: int
    ours: Work
    peers: dict[str, Work]
    agree: Callable[[Any, Any], bool]
    # The items that a peer does, if it does fewer.
    peer_items: int | None = None


def uniform_points(count: int) -> tuple[Any, Any]:
    random = np.random.default_rng(1)
    return np.degrees(np.arcsin(random.uniform(-1, 1, count))), random.uniform(-180, 180, count)


def arrow(column: Any) -> Any:
    return pa.array(column.to_arrow() if isinstance(column, pl.Series) else column)


def equal(ours: Any, theirs: Any) -> bool:
    return bool(ours[: len(theirs)].equals(arrow(theirs).cast(ours.type)))


def same_places(ours: Any, theirs: Any) -> bool:
    if isinstance(theirs, pl.Series):
        lats, lngs = (theirs.list.get(axis) for axis in (0, 1))
    else:
        lats, lngs = pa.record_batch(theirs).columns
    pairs = zip(ours.flatten(), (lats, lngs), strict=True)
    return all(np.allclose(it, other, rtol=0, atol=1e-9) for it, other in pairs)


def same_sets(ours: Any, theirs: Any) -> bool:
    """Each list has the same length, and the same sum of its cells modulo 2⁶⁴."""

    def digest(lists: Any) -> Any:
        sums = np.concatenate([np.zeros(1, np.uint64), np.cumsum(lists.values.to_numpy())])
        return np.stack(
            [sums[lists.offsets.to_numpy()], lists.offsets.to_numpy().astype(np.uint64)]
        )

    return bool(np.array_equal(digest(ours), digest(arrow(theirs))))


def same_polygons(ours: Any, theirs: Any) -> bool:
    """The peer does not cut at the antimeridian or follow curves, so those few differ."""
    some = [shapely.from_wkb(it[:LOOPED].to_pylist()) for it in (ours, arrow(theirs))]
    return bool(np.mean(shapely.equals_exact(*some, tolerance=1e-9)) > 0.999)


def column_jobs() -> Iterator[Job]:
    lats, lngs = map(pa.array, uniform_points(POINTS))
    cells = h3.latlng_to_cell(lats, lngs, 9)
    texts = h3.int_to_str(cells)
    frame = pl.DataFrame({"lat": lats, "lng": lngs, "cell": cells, "text": texts})

    def job(name: str, ours: Work, polars: Any, ronpy: Work, agree: Any = equal) -> Job:
        peers = {"h3ronpy": ronpy}
        if polars is not None:
            peers["polars-h3"] = lambda: frame.select(polars).to_series()
        return Job(f"h3_{name}", POINTS, ours, peers, agree)

    yield job(
        "latlng_to_cell",
        lambda: h3.latlng_to_cell(lats, lngs, 9),
        polars_h3.latlng_to_cell("lat", "lng", 9),
        lambda: h3ronpy.vector.coordinates_to_cells(lats, lngs, 9),
    )
    yield job(
        "cell_to_latlng",
        lambda: h3.cell_to_latlng(cells),
        polars_h3.cell_to_latlng("cell"),
        lambda: h3ronpy.vector.cells_to_coordinates(cells),
        same_places,
    )
    yield job(
        "int_to_str",
        lambda: h3.int_to_str(cells),
        polars_h3.int_to_str("cell"),
        lambda: h3ronpy.cells_to_string(cells),
    )
    yield job(
        "str_to_int",
        lambda: h3.str_to_int(texts),
        polars_h3.str_to_int("text"),
        lambda: h3ronpy.cells_parse(texts),
    )
    yield job(
        "cell_to_parent",
        lambda: h3.cell_to_parent(cells, 5),
        polars_h3.cell_to_parent("cell", 5),
        lambda: h3ronpy.change_resolution(cells, 5),
    )
    yield job(
        "grid_disk",
        lambda: h3.grid_disk(cells, 2),
        polars_h3.grid_disk("cell", 2),
        lambda: h3ronpy.grid_disk(cells, 2),
        same_sets,
    )
    yield job(
        "cell_to_wkb",
        lambda: h3.cell_to_wkb(cells),
        None,
        lambda: h3ronpy.vector.cells_to_wkb_polygons(cells),
        same_polygons,
    )


def loop_jobs() -> Iterator[Job]:
    lats, lngs = uniform_points(POINTS)
    points = list(zip(lats[:LOOPED].tolist(), lngs[:LOOPED].tolist(), strict=True))
    ours, theirs = h3.latlng_to_cell, official.latlng_to_cell
    yield Job(
        "h3_one_point",
        LOOPED,
        lambda: [ours(lat, lng, 9) for lat, lng in points],
        {"h3": lambda: [theirs(lat, lng, 9) for lat, lng in points]},
        list.__eq__,
    )
    cell, place = s2geometry.S2CellId, s2geometry.S2LatLng.FromDegrees
    yield Job(
        "s2_latlng_to_cell",
        POINTS,
        lambda: s2.latlng_to_cell(lats, lngs, 13),
        {"s2geometry": lambda: [cell(place(lat, lng)).parent(13).id() for lat, lng in points]},
        lambda ours, theirs: ours[:LOOPED].tolist() == theirs,
        LOOPED,
    )


def shape_jobs() -> Iterator[Job]:
    """The countries, without the parts at the antimeridian, which the peer misreads."""
    features = json.loads(Path(sys.argv[1]).read_text())["features"]
    countries = []
    for feature in features:
        parts = shapely.get_parts(shapely.geometry.shape(feature["geometry"]))
        plain = [it for it in parts if it.area > 0 and max(-it.bounds[0], it.bounds[2]) < 179.9]
        countries += [shapely.MultiPolygon(plain).wkb] if plain else []
    shapes = pa.array(countries, pa.large_binary())

    def agree(ours: Any, theirs: Any) -> bool:
        distinct = [np.unique(pc.list_flatten(it).to_numpy()) for it in (ours, arrow(theirs))]
        return bool(np.array_equal(distinct[0], distinct[1]))

    yield Job(
        "h3_geometry_to_cells",
        len(shapes),
        lambda: h3.geometry_to_cells(shapes, 6),
        {"h3ronpy": lambda: h3ronpy.vector.wkb_to_cells(shapes, 6)},
        agree,
    )


def spark_jobs() -> Iterator[Job]:
    """From Parquet to a digest of the cells, on a local session that has run both before."""
    os.environ |= {"PYSPARK_PYTHON": sys.executable, "SPARK_LOCAL_IP": "127.0.0.1"}
    import h3spark
    from pyspark.sql import SparkSession, functions

    rows = 200_000 if IS_QUICK else 4_000_000
    builder = SparkSession.builder.master("local[*]").config("spark.ui.enabled", "false")
    spark = builder.config("spark.ui.showConsoleProgress", "false").getOrCreate()
    with tempfile.TemporaryDirectory() as folder:
        table = pl.DataFrame(dict(zip(["lat", "lng"], uniform_points(rows), strict=True)))
        for index, part in enumerate(table.iter_slices(rows // geocell.get_threads())):
            part.write_parquet(f"{folder}/{index}.parquet")
        frame = spark.read.parquet(folder)

        def digest(tag: Any) -> Work:
            cells = tag(frame.lat, frame.lng, 9)
            return lambda: frame.select(functions.bit_xor(cells)).collect()

        peers = {"h3spark": digest(h3spark.latlng_to_cell)}
        yield Job("spark", rows, digest(h3.latlng_to_cell), peers, list.__eq__)
    spark.stop()


def nanoseconds(work: Work, items: int) -> float:
    """The median of at least three runs, and of as many as fit into two seconds."""
    times: list[float] = []
    while len(times) < (1 if IS_QUICK else 3) or sum(times) < (0.2 if IS_QUICK else 2):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times) * 1e9 / items


def row(job: Job) -> dict[str, Any]:
    ours = job.ours()
    for name, work in job.peers.items():
        if not job.agree(ours, work()):
            raise AssertionError(f"{job.name}: {name} gives another result")
    del ours
    times = {name: nanoseconds(it, job.peer_items or job.items) for name, it in job.peers.items()}
    ours_ns = nanoseconds(job.ours, job.items)
    return {"name": f"python/{job.name}", "ours_ns": ours_ns, "peers_ns": times}


def main(prefix: str) -> None:
    suites = [column_jobs, loop_jobs, shape_jobs]
    suites += [spark_jobs] if "python/spark".startswith(prefix) else []
    jobs = (job for suite in suites for job in suite())
    print(json.dumps([row(job) for job in jobs if f"python/{job.name}".startswith(prefix)]))


main(sys.argv[2])
