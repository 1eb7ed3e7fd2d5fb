"""map.py GEOCELL POINTS.parquet: `geocell map` beside a chain of PyPI's packages, as JSON.

The chain is Polars with `polars-h3`, `h3ronpy` and `freestiler`. It takes minutes, so it runs once,
and ours three times. Both are whole processes, and make the same cells at the same zooms.
"""

import gzip
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import mapbox_vector_tile
from pmtiles.reader import MemorySource, Reader, all_tiles

CHAIN = """
import json, sys, freestiler, geopandas, polars as pl, polars_h3, pyarrow, shapely
from h3ronpy.vector import cells_to_wkb_polygons

source, target, sizes = sys.argv[1], sys.argv[2], json.loads(sys.argv[3])
layers = {}
for size in set(sizes):
    cells = pl.scan_parquet(source).group_by(id=polars_h3.latlng_to_cell("lat", "lon", size))
    cells = cells.agg(count=pl.len(), sum_value=pl.sum("value")).collect(engine="streaming")
    wkb = pyarrow.array(cells_to_wkb_polygons(cells["id"].to_arrow()))
    frame = geopandas.GeoDataFrame(
        cells.select("count", "sum_value", cell=polars_h3.int_to_str("id")).to_pandas(),
        geometry=shapely.from_wkb(wkb.to_numpy(zero_copy_only=False)),
        crs=4326,
    )
    zooms = [zoom for zoom, it in enumerate(sizes) if it == size]
    layers[f"h3_{size}"] = freestiler.freestile_layer(frame, min_zoom=zooms[0], max_zoom=zooms[-1])
freestiler.freestile(layers, target, max_zoom=len(sizes) - 1, generate_ids=False, quiet=True)
"""


def nanoseconds(*command: str | Path) -> int:
    start = time.perf_counter_ns()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter_ns() - start


def figures(tile: bytes) -> dict[str, Any]:
    layers = mapbox_vector_tile.decode(gzip.decompress(tile)).values()
    return {it["properties"]["cell"]: it["properties"] for of in layers for it in of["features"]}


def compare(ours: Path, theirs: Path) -> None:
    """In every 200th tile. The buffers differ, and with them the cells along a tile's sides."""
    peer, shared, total = Reader(MemorySource(theirs.read_bytes())), 0, 0
    for address, tile in list(all_tiles(MemorySource(ours.read_bytes())))[::200]:
        own, other = figures(tile), figures(peer.get(*address) or gzip.compress(b""))
        assert all(other.get(cell, it) == it for cell, it in own.items()), address
        shared, total = shared + len(own.keys() & other.keys()), total + len(own)
    assert shared > 0.95 * total, (shared, total)


with tempfile.TemporaryDirectory(dir=Path(sys.argv[2]).parent) as folder:
    points, ours, theirs = sys.argv[2], Path(folder, "a.pmtiles"), Path(folder, "b.pmtiles")
    flags = ["--h3", "7", "--sum", "value", "--force"]
    ours_ns = statistics.median(
        nanoseconds(sys.argv[1], "map", points, ours, *flags) for _ in range(3)
    )
    zooms = Reader(MemorySource(ours.read_bytes())).metadata()["geocell"]["zooms"]
    sizes = json.dumps([it["size"] for it in zooms])
    peer_ns = nanoseconds(sys.executable, "-c", CHAIN, points, theirs, sizes)
    compare(ours, theirs)
print(json.dumps([{"name": "cli/map", "ours_ns": ours_ns, "peers_ns": {"freestiler": peer_ns}}]))
