"""Loops in Python over plain values, beside the official packages."""

from collections.abc import Callable, Iterator
from typing import Any

import h3.api.basic_int as official
import h3.api.basic_str as official_strings
import numpy as np
import s2geometry
from geocell import h3, s2
from geocell.compat import h3 as stand_in
from job import LOOPED, POINTS, Job, Work, uniform_points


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


def cell_jobs() -> Iterator[Job]:
    """`geocell.h3` on integers beside `basic_int`, and the stand-in on strings beside `h3`."""
    ids = h3.latlng_to_cell(*uniform_points(LOOPED), 9).tolist()
    apis = [("h3_one", h3, official, ids)]
    apis += [("compat", stand_in, official_strings, h3.int_to_str(ids))]

    def close(ours: list[Any], theirs: list[Any]) -> bool:
        return bool(np.allclose(np.vstack(ours), np.vstack(theirs), rtol=0, atol=1e-9))

    def same_sets(ours: list[Any], theirs: list[Any]) -> bool:
        return list(map(sorted, ours)) == list(map(sorted, theirs))

    calls: list[tuple[str, int | None, Callable[[Any, Any], bool]]] = [
        ("cell_to_parent", 5, list.__eq__),
        ("cell_to_latlng", None, close),
        ("get_resolution", None, list.__eq__),
        ("grid_disk", 1, same_sets),
        ("cell_to_boundary", None, close),
    ]
    for prefix, ours, theirs, cells in apis:
        for name, number, agree in calls:
            peers = {"h3": loop(getattr(theirs, name), cells, number)}
            work = loop(getattr(ours, name), cells, number)
            yield Job(f"{prefix}_{name}", LOOPED, work, peers, agree)


def loop(function: Callable[..., Any], cells: list[Any], number: int | None) -> Work:
    if number is None:
        return lambda: [function(cell) for cell in cells]
    return lambda: [function(cell, number) for cell in cells]
