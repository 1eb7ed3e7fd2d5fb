"""h3_cells.py FOLDER: what the official H3 library says about cells."""

import sys
from pathlib import Path

import h3.api.basic_int as h3
from h3 import H3BaseException
from golden import digest, random_places, round_places, save, save_digests


def samples():
    """At every resolution: a pentagon, a cell beside it, one on a face's edge, and one anywhere."""
    for resolution, place in enumerate(random_places(16)):
        pentagon = h3.get_pentagons(resolution)[resolution % 12]
        yield pentagon
        yield sorted(h3.grid_ring(pentagon, 1))[resolution % 5]
        yield h3.cell_to_center_child(h3.construct_cell(22), resolution)
        yield h3.latlng_to_cell(*place, resolution)


def describe(cell):
    resolution, edges = h3.get_resolution(cell), sorted(h3.origin_to_directed_edges(cell))
    return {
        "index": cell,
        "text": h3.int_to_str(cell),
        "parts": h3.deconstruct_cell(cell),
        "is_pentagon": h3.is_pentagon(cell),
        "ancestor": h3.cell_to_parent(cell, resolution // 2),
        "position": h3.cell_to_child_pos(cell, resolution // 2),
        "children": h3.cell_to_children(cell) if resolution < 15 else [],
        "leaf_count": h3.cell_to_children_size(cell, 15),
        "center": h3.cell_to_latlng(cell),
        "boundary": h3.cell_to_boundary(cell),
        "area": h3.cell_area(cell, "rads^2"),
        "edge_lengths": [h3.edge_length(edge, "rads") for edge in edges],
        "first_edge": h3.directed_edge_to_boundary(edges[0]),
        "last_vertex": h3.vertex_to_latlng(h3.cell_to_vertexes(cell)[-1]),
        "average_area": h3.average_hexagon_area(resolution, "m^2"),
        "average_edge": h3.average_hexagon_edge_length(resolution, "m"),
    }


def all_cells(resolution):
    return sorted(h3.uncompact_cells(h3.get_res0_cells(), resolution))


def awkward_cells():
    """All cells to resolution 4. Then those around each pentagon, and some anywhere."""
    for resolution in range(5):
        yield from all_cells(resolution)
    for resolution in range(5, 16):
        for pentagon in h3.get_pentagons(resolution):
            yield from h3.cell_to_children(h3.cell_to_parent(pentagon, resolution - 3), resolution)
    for index, place in enumerate(random_places(50_000)):
        yield h3.latlng_to_cell(*place, index % 16)


def topology(cell):
    edges = sorted(h3.origin_to_directed_edges(cell))
    return [*edges, *map(h3.get_directed_edge_destination, edges), *h3.cell_to_vertexes(cell)]


def mutants(index):
    yield from (index ^ 1 << bit for bit in range(64))
    for shift in [*range(0, 45, 3), 56]:
        yield from (index & ~(7 << shift) | digit << shift for digit in range(8))


def validity(cell):
    for index in [cell, *sorted(h3.origin_to_directed_edges(cell)), *h3.cell_to_vertexes(cell)]:
        for bits in mutants(index):
            checks = [h3.is_valid_cell, h3.is_valid_directed_edge, h3.is_valid_vertex]
            yield sum(check(bits) << bit for bit, check in enumerate(checks))


def routes():
    """Local coordinates and paths, where the library has them."""
    for index, origin in enumerate(all_cells(2)[::41]):
        bases = h3.grid_disk(h3.cell_to_parent(origin, 0), 1)
        for cell in sorted(h3.uncompact_cells(bases, 2))[index % 37 :: 37]:
            try:
                ij = h3.cell_to_local_ij(origin, cell)
            except H3BaseException:
                continue
            try:
                path = h3.grid_path_cells(origin, cell)
            except H3BaseException:
                path = []
            # Near a pentagon, the library's path can be longer than need be, or broken.
            is_sound = all(map(h3.are_neighbor_cells, path, path[1:]))
            is_flat = not any(h3.is_pentagon(h3.cell_to_parent(step, 0)) for step in path)
            yield [origin, cell, ij, digest(path) if path and is_sound and is_flat else None]


folder = Path(sys.argv[1])
cells, few = list(awkward_cells()), list(dict.fromkeys(samples()))
save(folder / "cells.jsonl", map(describe, few))
save(folder / "routes.jsonl", routes())
save_digests(
    folder / "digests.txt",
    {
        "topology": (index for cell in cells for index in topology(cell)),
        "faces": (sum(1 << face for face in h3.get_icosahedron_faces(cell)) for cell in cells),
        "boundary_sizes": (len(h3.cell_to_boundary(cell)) for cell in cells),
        "validity": (answer for cell in few for answer in validity(cell)),
        "random": (h3.latlng_to_cell(*place, r) for place in random_places(1_000_000) for r in range(16)),
        "round": (h3.latlng_to_cell(*place, r) for place in round_places() for r in (0, 5, 10, 15)),
    },
)
