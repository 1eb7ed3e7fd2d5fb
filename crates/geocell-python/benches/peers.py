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
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import geocell
import h3ronpy.vector
import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import shapely
from calls import cell_jobs, loop_jobs
from columns import column_jobs, grid_jobs
from geocell import h3
from job import Job, Work, arrow, uniform_points

IS_QUICK = "--quick" in sys.argv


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
    suites = [column_jobs, grid_jobs, loop_jobs, cell_jobs, shape_jobs]
    suites += [spark_jobs] if "python/spark".startswith(prefix) else []
    jobs = (job for suite in suites for job in suite())
    print(json.dumps([row(job) for job in jobs if f"python/{job.name}".startswith(prefix)]))


main(sys.argv[2])
