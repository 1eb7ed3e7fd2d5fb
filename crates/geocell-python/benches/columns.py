"""Functions on columns, beside `polars-h3` and `h3ronpy`."""

from collections.abc import Iterator
from typing import Any

import h3ronpy
import h3ronpy.vector
import numpy as np
import polars as pl
import polars_h3
import pyarrow as pa
import shapely
from geocell import h3
from job import LOOPED, POINTS, Job, Work, arrow, uniform_points


def equal(ours: Any, theirs: Any) -> bool:
    return bool(ours[: len(theirs)].equals(arrow(theirs).cast(ours.type)))


def same_places(ours: Any, theirs: Any) -> bool:
    if isinstance(theirs, pl.Series):
        lats, lngs = (theirs.list.get(axis) for axis in (0, 1))
    else:
        lats, lngs = pa.record_batch(theirs).columns
    pairs = zip(ours.flatten(), (lats, lngs), strict=True)
    return all(np.allclose(it, other, rtol=0, atol=1e-9) for it, other in pairs)


def same_fields(ours: Any, theirs: Any) -> bool:
    """The peer has a list for a struct."""
    return all(equal(field, theirs.list.get(index)) for index, field in enumerate(ours.flatten()))


def same_lengths(ours: Any, theirs: Any) -> bool:
    return bool(np.allclose(ours, theirs, rtol=1e-6, atol=0))


def same_distances(ours: Any, theirs: Any) -> bool:
    """The peer's sphere has a radius of 6,373 km."""
    return same_lengths(ours, theirs * 6_371_007.181 / 6_373_000)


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


def grid_jobs() -> Iterator[Job]:
    """Each cell has a neighbour in a random direction, and another cell within two steps."""
    lats, lngs = map(pa.array, uniform_points(POINTS))
    cells = h3.latlng_to_cell(lats, lngs, 9)
    random = np.random.default_rng(2)

    def one_of(lists: Any) -> Any:
        offsets = lists.offsets.to_numpy()
        return lists.values.take(random.integers(offsets[:-1], offsets[1:]))

    neighbors, near = one_of(h3.grid_ring(cells)), one_of(h3.grid_disk(cells, 2))
    edges, vertexes = (
        h3.cells_to_directed_edge(cells, neighbors),
        one_of(h3.cell_to_vertexes(cells)),
    )
    i, j = h3.cell_to_local_ij(cells, near).flatten()
    ends = lats[::-1], lngs[::-1]
    columns = {"cell": cells, "neighbor": neighbors, "near": near, "edge": edges, "i": i, "j": j}
    columns |= {"vertex": vertexes, "lat": lats, "lng": lngs, "to_lat": ends[0], "to_lng": ends[1]}
    frame = pl.DataFrame(columns)

    def job(name: str, names: list[str], agree: Any = equal, *settings: Any) -> Job:
        arguments = [*(columns[it] for it in names), *settings]
        # The peer has the origin last.
        order = names[::-1] if name == "cell_to_local_ij" else names
        expression = getattr(polars_h3, name)(*order, *settings)
        if name == "great_circle_distance":
            arguments = [(lats, lngs), ends, *settings]
        peers: dict[str, Work] = {"polars-h3": lambda: frame.select(expression).to_series()}
        return Job(f"h3_{name}", POINTS, lambda: getattr(h3, name)(*arguments), peers, agree)

    yield job("are_neighbor_cells", ["cell", "near"])
    yield job("cells_to_directed_edge", ["cell", "neighbor"])
    yield job("origin_to_directed_edges", ["cell"], same_sets)
    yield job("directed_edge_to_cells", ["edge"], same_fields)
    yield job("edge_length", ["edge"], same_lengths, "m")
    yield job("cell_to_vertex", ["cell"], equal, 2)
    yield job("cell_to_vertexes", ["cell"], same_sets)
    yield job("vertex_to_latlng", ["vertex"], same_places)
    yield job("cell_to_local_ij", ["cell", "near"], same_fields)
    yield job("local_ij_to_cell", ["cell", "i", "j"])
    yield job("great_circle_distance", ["lat", "lng", "to_lat", "to_lng"], same_distances, "m")
