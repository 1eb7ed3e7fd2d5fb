//! The entries of H3. They have the names and the parameters of the official Python package, and in SQL also those
//! of DuckDB's H3 extension.

use h3_grid::{DirectedEdgeIndex, Index, VertexIndex, prelude::*};

use super::{
    Function,
    Kind::{self, Flag, Number, Shape, Whole},
    Type,
    code::{columns, row, row_or, set},
    entries,
    sql::Alias,
};
use crate::{
    CellIndex, Containment, Edges, Resolution, WideEdges,
    functions::{
        LengthUnit, boundaries, covers, edges, hierarchy, measures, parts, points, sets, text,
        traversal,
    },
    grid::Grid,
    rows::{Bits, Few, List},
};

const CONTAINMENT: Kind = Kind::choice::<Containment>();
const EDGES: Kind = Kind::choice::<Edges>();
const WIDE_EDGES: Kind = Kind::choice::<WideEdges>();

#[expect(clippy::too_many_lines, reason = "a table")]
pub(super) fn functions() -> Vec<Function> {
    entries! { Some(Grid::H3);
        "Cells and places" {
            /// Return the cell that holds each place, which is in degrees.
            ///
            /// >>> latlng_to_cell([48.8566, None], 2.3522, 9)
            /// [617550903642685439, None]
            "latlng_to_cell(lat, lng, res)" => row_or(points::cell::<CellIndex>, points::cells::<CellIndex>),
                Alias::text("latlng_to_cell_string");

            /// Return the latitude and longitude of each cell's centre.
            ///
            /// >>> "{:.4f} {:.4f}".format(*cell_to_latlng("85283473fffffff"))
            /// '37.3458 -121.9764'
            "cell_to_latlng(h)" => row_or(CellIndex::center, points::centers::<CellIndex>),
                Alias::field("cell_to_lat", "lat"), Alias::field("cell_to_lng", "lng");

            /// Return the places around each cell, anticlockwise and not closed.
            ///
            /// >>> len(cell_to_boundary("8928308280fffff"))
            /// 6
            "cell_to_boundary(h)" => row(|cell: CellIndex| Few(cell.boundary()));

            /// Return each cell as WKB on the flat map: a polygon, or two if the antimeridian cuts it.
            ///
            /// >>> import shapely
            /// >>> shapely.from_wkb(cell_to_wkb("8928308280fffff")).contains(shapely.Point(-122.418, 37.776))
            /// True
            "cell_to_wkb(h)" => row(boundaries::cell_wkb::<CellIndex>), Alias::same("cell_to_boundary_wkb");

            /// Return the same as WKT.
            ///
            /// >>> cell_to_wkt("8928308280fffff")[:16]
            /// 'POLYGON((-122.41'
            "cell_to_wkt(h)" => row(boundaries::cell_wkt::<CellIndex>), Alias::same("cell_to_boundary_wkt");
        }

        "Inspection" {
            /// Return each cell, edge or vertex as text.
            ///
            /// >>> int_to_str(617700169958293503)
            /// '8928308280fffff'
            "int_to_str(x)" => row_or(text::text::<Index>, text::texts::<Index>), Alias::same("h3_to_string");

            /// Return each cell, edge or vertex as an integer.
            ///
            /// >>> str_to_int("8928308280fffff")
            /// 617700169958293503
            "str_to_int(h)" => row_or(Bits::<Index>, text::integers::<Index>), Alias::same("string_to_h3");

            /// Return whether each value is a cell.
            ///
            /// >>> is_valid_cell(["8928308280fffff", "Paris", None])
            /// [True, False, None]
            "is_valid_cell(h)" => row_or(text::is_valid::<CellIndex>, text::are_valid::<CellIndex>);

            /// Return whether each value is a cell, an edge or a vertex.
            ///
            /// >>> is_valid_index(["11928308280fffff", "928308280fffff"])
            /// [True, False]
            "is_valid_index(h)" => row_or(text::is_valid::<Index>, text::are_valid::<Index>);

            /// Return the resolution of each cell.
            ///
            /// >>> get_resolution("8928308280fffff")
            /// 9
            "get_resolution(h)" => row(parts::size::<CellIndex>);

            /// Return whether each cell has five sides.
            ///
            /// >>> is_pentagon("8009fffffffffff")
            /// True
            "is_pentagon(h)" => row(CellIndex::is_pentagon);

            /// Return whether the resolution of each cell, edge or vertex is odd, which turns its grid.
            ///
            /// >>> is_res_class_III("8928308280fffff")
            /// True
            "is_res_class_III(h)" => row(|index: Index| index.cell().resolution().is_class_iii());

            /// Return the base cell of each cell, from 0 to 121.
            ///
            /// >>> get_base_cell_number("8928308280fffff")
            /// 20
            "get_base_cell_number(h)" => row(|cell: CellIndex| cell.base_cell().get());

            /// Return the digit for a resolution from 1 to 15. Beyond the index's own, it is 7.
            ///
            /// >>> get_index_digit("822837fffffffff", [1, 2, 3])
            /// [0, 6, 7]
            "get_index_digit(h, res)" => row(parts::digit);

            /// Return each cell's base cell, and then its digits.
            ///
            /// >>> deconstruct_cell("822837fffffffff")
            /// [20, 0, 6]
            "deconstruct_cell(h)" => row(parts::deconstruct);

            /// Return the cell with a base cell and digits. `res`, if given, must be their number.
            ///
            /// Each of the digits may be a column, of one digit or of lists of them.
            ///
            /// >>> int_to_str(construct_cell(20, 0, 6))
            /// '822837fffffffff'
            "construct_cell(base_cell_number, *digits, res=None)" => row(parts::construct),
                Alias::text("construct_cell_string");

            /// Return the faces of the icosahedron that each cell lies on, from 0 to 19.
            ///
            /// >>> get_icosahedron_faces("8009fffffffffff")
            /// [0, 1, 2, 3, 4]
            "get_icosahedron_faces(h)" => row(|cell: CellIndex| Few(cell.icosahedron_faces().map(u8::from)));
        }

        "Hierarchy" {
            /// Return the ancestor of each cell: at `res`, or else one resolution up.
            ///
            /// >>> cell_to_parent(["8928308280fffff", "8009fffffffffff"], 5, errors="null")
            /// ['85283083fffffff', None]
            "cell_to_parent(h, res=None)" => row_or(hierarchy::parent::<CellIndex>, hierarchy::parents::<CellIndex>);

            /// Return each cell's descendants: at `res`, or else one resolution down.
            ///
            /// >>> len(cell_to_children("8928308280fffff", 11))
            /// 49
            "cell_to_children(h, res=None)" => row(hierarchy::children::<CellIndex>);

            /// Return how many those are.
            ///
            /// >>> cell_to_children_size("8009fffffffffff", 2)
            /// 41
            "cell_to_children_size(h, res=None)" => row(hierarchy::child_count);

            /// Return the descendant of each cell that has the same centre.
            ///
            /// >>> cell_to_center_child("8928308280fffff")
            /// '8a28308280c7fff'
            "cell_to_center_child(h, res=None)" => row(hierarchy::center_child);

            /// Return the position of each cell among the descendants of an ancestor, from 0.
            ///
            /// >>> cell_to_child_pos("8928308280fffff", 5)
            /// 1718
            "cell_to_child_pos(child, res_parent)" => row(hierarchy::child_position);

            /// Return the descendant at such a position.
            ///
            /// >>> child_pos_to_cell("85283083fffffff", 9, 1718)
            /// '8928308280fffff'
            "child_pos_to_cell(parent, res_child, child_pos)" => row(hierarchy::child_at),
                Alias::taking("child_pos_to_cell", &["child_pos", "parent", "res_child"]);
        }

        "Traversal" {
            /// Return the cells within `k` steps of each cell, the nearest first.
            ///
            /// >>> len(grid_disk("8928308280fffff", 2))
            /// 19
            "grid_disk(h, k=1)" => row(traversal::disk);

            /// Return the same, each with its steps from the middle.
            ///
            /// >>> [steps for cell, steps in grid_disk_distances("8009fffffffffff")]
            /// [0, 1, 1, 1, 1, 1]
            "grid_disk_distances(h, k=1)" => row(traversal::disk_distances);

            /// Return the cells that are exactly `k` steps from each cell.
            ///
            /// >>> len(grid_ring("8009fffffffffff"))
            /// 5
            "grid_ring(h, k=1)" => row(traversal::ring);

            /// Return the fewest steps between two cells of one resolution, at any range.
            ///
            /// >>> grid_distance("89080000013ffff", "8908000000fffff")
            /// 2
            "grid_distance(h1, h2)" => row(traversal::distance);

            /// Return the cells of a shortest path, with both ends.
            ///
            /// >>> len(grid_path_cells("89080000013ffff", "8908000000fffff"))
            /// 3
            "grid_path_cells(start, end)" => row(traversal::path);

            /// Return whether two cells of one resolution share an edge.
            ///
            /// >>> are_neighbor_cells("8928308280fffff", ["8928308280bffff", "8928308280fffff"])
            /// [True, False]
            "are_neighbor_cells(h1, h2)" => row(CellIndex::is_neighbor);

            /// Return the coordinates of each cell on two axes, as they are seen from an origin.
            ///
            /// They reach as far as the base cells next to the origin's. Each cell there has one pair, and
            /// the pairs in the gap of a pentagon have no cell.
            ///
            /// >>> cell_to_local_ij("8928308280fffff", "8928308280bffff")
            /// (1120, 617)
            "cell_to_local_ij(origin, h)" => row(traversal::local_ij);

            /// Return the cell at such coordinates.
            ///
            /// >>> local_ij_to_cell("8928308280fffff", 1120, 617)
            /// '8928308280bffff'
            "local_ij_to_cell(origin, i, j)" => row(traversal::at_local_ij);
        }

        "Directed edges" {
            /// Return the edge from each cell to a neighbour.
            ///
            /// >>> cells_to_directed_edge("8928308280fffff", "8928308280bffff")
            /// '16928308280fffff'
            "cells_to_directed_edge(origin, destination)" => row(edges::between);

            /// Return the edges that leave each cell.
            ///
            /// >>> len(origin_to_directed_edges("8009fffffffffff"))
            /// 5
            "origin_to_directed_edges(origin)" => row(|cell: CellIndex| List { bound: 6, items: cell.edges() });

            /// Return whether each value is an edge.
            ///
            /// >>> is_valid_directed_edge(["16928308280fffff", "8928308280fffff"])
            /// [True, False]
            "is_valid_directed_edge(edge)"
                => row_or(text::is_valid::<DirectedEdgeIndex>, text::are_valid::<DirectedEdgeIndex>);

            /// Return the cell that each edge leaves.
            ///
            /// >>> get_directed_edge_origin("16928308280fffff")
            /// '8928308280fffff'
            "get_directed_edge_origin(e)" => row(DirectedEdgeIndex::origin);

            /// Return the cell that each edge enters.
            ///
            /// >>> get_directed_edge_destination("16928308280fffff")
            /// '8928308280bffff'
            "get_directed_edge_destination(e)" => row(DirectedEdgeIndex::destination);

            /// Return both those cells.
            ///
            /// >>> directed_edge_to_cells("16928308280fffff")
            /// ('8928308280fffff', '8928308280bffff')
            "directed_edge_to_cells(e)" => row(edges::ends);

            /// Return the edge that goes the other way.
            ///
            /// >>> reverse_directed_edge("16928308280fffff")
            /// '11928308280bffff'
            "reverse_directed_edge(e)" => row(DirectedEdgeIndex::reversed);

            /// Return the places along the side that each edge crosses.
            ///
            /// >>> len(directed_edge_to_boundary("16928308280fffff"))
            /// 2
            "directed_edge_to_boundary(edge)" => row(|edge: DirectedEdgeIndex| Few(edge.boundary()));
        }

        "Vertexes" {
            /// Return a corner of each cell, by its number from 0 to 5.
            ///
            /// The three cells that meet at a corner give the same vertex.
            ///
            /// >>> cell_to_vertex("8928308280fffff", 2)
            /// '22928308280fffff'
            "cell_to_vertex(h, vertex_num)" => row(edges::vertex);

            /// Return all corners of each cell.
            ///
            /// >>> len(cell_to_vertexes("8928308280fffff"))
            /// 6
            "cell_to_vertexes(h)" => row(|cell: CellIndex| Few(cell.vertices()));

            /// Return whether each value is a vertex.
            ///
            /// >>> is_valid_vertex(cell_to_vertex("8928308280fffff", 0))
            /// True
            "is_valid_vertex(v)" => row_or(text::is_valid::<VertexIndex>, text::are_valid::<VertexIndex>);

            /// Return the latitude and longitude of each vertex.
            ///
            /// >>> "{:.4f} {:.4f}".format(*vertex_to_latlng(cell_to_vertex("8928308280fffff", 0)))
            /// '37.7752 -122.4172'
            "vertex_to_latlng(v)" => row(VertexIndex::lat_lng),
                Alias::field("vertex_to_lat", "lat"), Alias::field("vertex_to_lng", "lng");
        }

        "Sets" {
            /// Return the fewest cells for a set, which may have repeats and mixed resolutions.
            ///
            /// A column of lists has a set in each row. Any other column is one set, without its nulls.
            ///
            /// >>> compact_cells(cell_to_children("8928308280fffff", 11))
            /// ['8928308280fffff']
            "compact_cells(cells)" => set(sets::compact::<CellIndex>);

            /// Return the cells of one resolution for a set, each once.
            ///
            /// Sets are as in `compact_cells`.
            ///
            /// >>> len(uncompact_cells(["8928308280fffff"], 10))
            /// 7
            "uncompact_cells(cells, res)" => row_or(sets::uncompact::<CellIndex>, sets::uncompacted::<CellIndex>);

            /// Return the outline of a set as WKB on the flat map, cut at the antimeridian.
            ///
            /// Sets are as in `compact_cells`. A coarser cell stands for its descendants at the finest
            /// resolution in the set.
            ///
            /// >>> import shapely
            /// >>> len(shapely.from_wkb(cells_to_wkb(grid_ring("8928308280fffff"))).interiors)
            /// 1
            "cells_to_wkb(cells)" => set(sets::outline_wkb::<CellIndex>).long(),
                Alias::same("cells_to_multi_polygon_wkb");

            /// Return the same as WKT.
            ///
            /// >>> cells_to_wkt(["8928308280fffff", "891fb466257ffff"])[:12]
            /// 'MULTIPOLYGON'
            "cells_to_wkt(cells)" => set(sets::outline_wkt::<CellIndex>).long(),
                Alias::same("cells_to_multi_polygon_wkt");

            /// Return the same on the globe, uncut: polygons of rings of places.
            ///
            /// A polygon's first ring is anticlockwise, and the others are its holes. None is closed.
            ///
            /// >>> [[exterior, hole]] = cells_to_multi_polygon(grid_ring("8928308280fffff"))
            /// >>> len(exterior), len(hole)
            /// (18, 6)
            "cells_to_multi_polygon(cells)" => set(sets::outline::<CellIndex>).long();
        }

        "Shapes" {
            /// Return the cells of each shape, which is WKB, WKT, GeoJSON or a geometry.
            ///
            /// A polygon has the cells whose centre is in it, those wholly inside it, or all that overlap it.
            /// Lines and points have the cells that they touch. `with_interior` pairs each cell with whether it
            /// lies wholly inside.
            ///
            /// Edges are straight on the map, unless `edges` or a GeoArrow column says otherwise. A shape with
            /// an edge over 180° wide is invalid if that could go either way, unless `wide_edges` says which.
            ///
            /// >>> len(geometry_to_cells("LINESTRING (-73.9857 40.7484, -73.9707 40.7536)", 9))
            /// 5
            /// >>> geometry_to_cells("POINT (2.3522 48.8566)", 9, with_interior=True)
            /// [(617550903642685439, False)]
            "geometry_to_cells(geometry, res, containment='center', *, with_interior=False, edges=None,
                               wide_edges=None, assume_wgs84=False)"
                => columns([Shape, Whole, CONTAINMENT, Flag, EDGES, WIDE_EDGES, Flag], Type::CELLS, covers::h3_shapes)
                    .with_flag("with_interior", Type::MARKED_CELLS),
                Alias::flag("geometry_to_cells_with_interior", "with_interior"),
                Alias::same("polygon_wkb_to_cells"), Alias::text("polygon_wkb_to_cells_string"),
                Alias::same("polygon_wkt_to_cells"), Alias::text("polygon_wkt_to_cells_string"),
                Alias::same("polygon_wkb_to_cells_experimental"),
                Alias::text("polygon_wkb_to_cells_experimental_string"),
                Alias::same("polygon_wkt_to_cells_experimental"),
                Alias::text("polygon_wkt_to_cells_experimental_string");

            /// Return the cells within `metres` of each place, by the same rules.
            ///
            /// It is a true circle on the sphere, also across a pole or the antimeridian.
            ///
            /// >>> len(circle_to_cells(52.52, 13.405, 500, 9))
            /// 8
            "circle_to_cells(lat, lng, metres, res, containment='center', *, with_interior=False)"
                => columns([Number, Number, Number, Whole, CONTAINMENT, Flag], Type::CELLS, covers::h3_circles)
                    .with_flag("with_interior", Type::MARKED_CELLS),
                Alias::flag("circle_to_cells_with_interior", "with_interior");
        }

        "Measures" {
            /// Return the area of each cell, on a sphere.
            ///
            /// >>> round(cell_area("8928308280fffff", "m^2"))
            /// 109398
            "cell_area(h, unit='km^2')" => row(measures::area::<CellIndex>);

            /// Return the length of the side that each edge crosses.
            ///
            /// >>> round(edge_length("16928308280fffff", "m"))
            /// 209
            "edge_length(e, unit='km')" => row(measures::edge_length);

            /// Return the distance between two places, on a sphere.
            ///
            /// A place is a latitude and a longitude, of which each may be a column. It may also be one column
            /// of such pairs, as `cell_to_latlng` gives.
            ///
            /// >>> round(great_circle_distance((48.8566, 2.3522), (52.52, 13.405)))
            /// 877
            "great_circle_distance(latlng1, latlng2, unit='km')" => row_or(measures::distance, measures::distances);

            /// Return the mean area of the hexagons of a resolution.
            ///
            /// >>> round(average_hexagon_area(9, "m^2"))
            /// 105333
            "average_hexagon_area(res, unit='km^2')" => row(measures::average_hexagon_area),
                Alias::same("get_hexagon_area_avg");

            /// Return the mean length of their edges.
            ///
            /// >>> round(average_hexagon_edge_length(9, "m"))
            /// 201
            "average_hexagon_edge_length(res, unit='km')"
                => row(|resolution: Resolution, unit: LengthUnit| unit.of_metres(resolution.average_edge_length_m())),
                Alias::same("get_hexagon_edge_length_avg");

            /// Return how many cells a resolution has.
            ///
            /// >>> get_num_cells(1)
            /// 842
            "get_num_cells(res)" => row(Resolution::cell_count);

            /// Return the twelve pentagons of a resolution.
            ///
            /// >>> int_to_str(get_pentagons(0)[0])
            /// '8009fffffffffff'
            "get_pentagons(res)" => row(|resolution| Few(CellIndex::pentagons(resolution))),
                Alias::text("get_pentagons_string");

            /// Return the cells of resolution 0.
            ///
            /// >>> len(get_res0_cells())
            /// 122
            "get_res0_cells()" => row(|| Few(CellIndex::all(Resolution::MIN))), Alias::text("get_res0_cells_string");
        }
    }
}
