//! The entries of S2, under the names that H3 has for the same things.

use super::{
    Function,
    Kind::{self, Constant, Flag, Number, Shape, Whole},
    S2Containment, Type,
    code::{columns, row, row_or, set},
    entries,
    sql::Alias,
};
use crate::{
    AreaUnit, CellId, Edges, Level, WideEdges,
    functions::{LengthUnit, boundaries, covers, hierarchy, measures, parts, points, sets, text},
    grid::Grid,
    rows::{Bits, Few, Item, Range},
};

const CONTAINMENT: Kind = Kind::choice::<S2Containment>();
const EDGES: Kind = Kind::choice::<Edges>();
const WIDE_EDGES: Kind = Kind::choice::<WideEdges>();
const SIGNED_RANGES: Type =
    Type::List(&Type::Struct(&[("min", Type::SignedBits), ("max", Type::SignedBits)]));

pub(super) fn functions() -> Vec<Function> {
    entries! { Some(Grid::S2);
        "Cells and places" {
            /// Return the cell that holds each place, which is in degrees.
            ///
            /// >>> hex(latlng_to_cell(40.7128, -74.006, 8))
            /// '0x89c2500000000000'
            "latlng_to_cell(lat, lng, level)" => row_or(points::cell::<CellId>, points::cells::<CellId>),
                Alias::text("latlng_to_cell_string");

            /// Return the latitude and longitude of each cell's centre.
            ///
            /// >>> cell_to_latlng("3")
            /// (0.0, 90.0)
            "cell_to_latlng(cell)" => row_or(CellId::center, points::centers::<CellId>),
                Alias::field("cell_to_lat", "lat"), Alias::field("cell_to_lng", "lng");

            /// Return the four corners of each cell, anticlockwise.
            ///
            /// >>> cell_to_boundary("14")[:2]
            /// ((0.0, 0.0), (0.0, 45.0))
            "cell_to_boundary(cell)" => row(|cell: CellId| Few(cell.boundary()));

            /// Return each cell as WKB on the flat map: a polygon, or two if the antimeridian cuts it.
            ///
            /// >>> import shapely
            /// >>> shapely.from_wkb(cell_to_wkb("7")).geom_type
            /// 'MultiPolygon'
            "cell_to_wkb(cell)" => row(boundaries::cell_wkb::<CellId>);

            /// Return the same as WKT.
            ///
            /// >>> cell_to_wkt("89c25")[:15]
            /// 'POLYGON((-74.21'
            "cell_to_wkt(cell)" => row(boundaries::cell_wkt::<CellId>);
        }

        "Inspection" {
            /// Return the token of each cell.
            ///
            /// >>> cell_to_token(0x89C2500000000000)
            /// '89c25'
            "cell_to_token(cell)" => row_or(text::text::<CellId>, text::texts::<CellId>);

            /// Return the ID of each cell.
            ///
            /// >>> hex(token_to_cell("89c25"))
            /// '0x89c2500000000000'
            "token_to_cell(token)" => row_or(Bits::<CellId>, text::integers::<CellId>);

            /// Return whether each value is a cell.
            ///
            /// >>> is_valid_cell(["89c25", "2", "X"])
            /// [True, False, None]
            "is_valid_cell(cell)" => row_or(text::is_valid::<CellId>, text::are_valid::<CellId>);

            /// Return the level of each cell.
            ///
            /// >>> get_level("89c25")
            /// 8
            "get_level(cell)" => row(parts::size::<CellId>);

            /// Return the face of the cube that each cell is on, from 0 to 5.
            ///
            /// >>> get_face("89c25")
            /// 4
            "get_face(cell)" => row(|cell: CellId| cell.face().get());

            /// Return the face of each cell, and the lowest I and J of its leaves, from 0 to 2³⁰ − 1.
            ///
            /// >>> cell_to_face_ij("1c")
            /// (0, 536870912, 0)
            "cell_to_face_ij(cell)" => row(parts::face_ij);

            /// Return the cell of a level that holds the leaf at I and J.
            ///
            /// >>> cell_to_token(face_ij_to_cell(0, 2**29, 0, 1))
            /// '1c'
            "face_ij_to_cell(face, i, j, level=30)" => row(parts::at_face_ij);
        }

        "Hierarchy and neighbours" {
            /// Return the ancestor of each cell: at `level`, or else one level up.
            ///
            /// >>> cell_to_parent("89c2594", 8)
            /// '89c25'
            "cell_to_parent(cell, level=None)" => row_or(hierarchy::parent::<CellId>, hierarchy::parents::<CellId>);

            /// Return each cell's descendants: at `level`, or else one level down.
            ///
            /// >>> cell_to_children("3")
            /// ['24', '2c', '34', '3c']
            "cell_to_children(cell, level=None)" => row(hierarchy::children::<CellId>);

            /// Return whether each cell is the other one, or an ancestor of it.
            ///
            /// >>> cell_contains("89c25", ["89c2594", "89c25", "9"])
            /// [True, True, False]
            "cell_contains(cell, other)" => row(CellId::contains);

            /// Return the smallest cell that holds both. Cells on two faces have none, and give a null.
            ///
            /// >>> common_ancestor("24", ["3c", "5"])
            /// ['3', None]
            "common_ancestor(cell, other)" => row(CellId::common_ancestor);

            /// Return the first and the last leaf of each cell. Just its descendants sort between them.
            ///
            /// >>> cell_to_range("2ef")
            /// ('2ee0000000000001', '2effffffffffffff')
            "cell_to_range(cell)" => row(hierarchy::range);

            /// Return the cells that share an edge or a corner with each cell.
            ///
            /// >>> len(cell_to_neighbors("89c25"))
            /// 8
            "cell_to_neighbors(cell)" => row(|cell: CellId| Few(cell.neighbors()));
        }

        "Sets" {
            /// Return the fewest cells for a set, which may have repeats and mixed levels.
            ///
            /// A column of lists has a set in each row. Any other column is one set, without its nulls.
            ///
            /// >>> compact_cells(["24", "2c", "34", "3c", "5"])
            /// ['3', '5']
            "compact_cells(cells)" => set(sets::compact::<CellId>);

            /// Return the cells of one level for a set, each once.
            ///
            /// Sets are as in `compact_cells`.
            ///
            /// >>> uncompact_cells(["3", "24"], 1)
            /// ['24', '2c', '34', '3c']
            "uncompact_cells(cells, level)" => row_or(sets::uncompact::<CellId>, sets::uncompacted::<CellId>);

            /// Return a set as the fewest ranges of leaves, for a database's `BETWEEN`.
            ///
            /// Sets are as in `compact_cells`. The ends have the type of the cells, or with `signed` are signed
            /// integers. No range goes from face 3 to face 4, where the sign changes.
            ///
            /// >>> cells_to_ranges(["2c", "34"])
            /// [('2800000000000001', '37ffffffffffffff')]
            /// >>> cells_to_ranges(["9"], signed=True)
            /// [(-9223372036854775807, -6917529027641081857)]
            "cells_to_ranges(cells, *, signed=False)"
                => columns([Kind::Set, Flag], Type::List(&Range::TYPE), sets::ranges)
                    .with_flag("signed", SIGNED_RANGES),
                Alias::flag("cells_to_ranges_signed", "signed");

            /// Return the outline of a set as WKB on the flat map, cut at the antimeridian.
            ///
            /// Sets are as in `compact_cells`.
            ///
            /// >>> import shapely
            /// >>> len(shapely.from_wkb(cells_to_wkb(cell_to_neighbors("89c25"))).interiors)
            /// 1
            "cells_to_wkb(cells)" => set(sets::outline_wkb::<CellId>).long();

            /// Return the same as WKT.
            ///
            /// >>> cells_to_wkt(["89c25", "47e67"])[:12]
            /// 'MULTIPOLYGON'
            "cells_to_wkt(cells)" => set(sets::outline_wkt::<CellId>).long();
        }

        "Shapes" {
            /// Return the cells of each shape, which is WKB, WKT, GeoJSON or a geometry.
            ///
            /// With a `level`, they are all cells of that level. Without one, they are a covering of up to
            /// `max_cells`, by default 8, of mixed levels. They are those that overlap the shape, or those
            /// wholly inside it. `with_interior` pairs each cell with whether it lies wholly inside.
            ///
            /// Edges are straight on the map, unless `edges` or a GeoArrow column says otherwise. A shape with
            /// an edge over 180° wide is invalid if that could go either way, unless `wide_edges` says which.
            ///
            /// >>> cell_to_token(geometry_to_cells("POINT (-74.006 40.7128)", 8))
            /// ['89c25']
            /// >>> len(geometry_to_cells("POLYGON ((2 48, 2.1 48, 2 48.1, 2 48))", max_cells=20)) <= 20
            /// True
            "geometry_to_cells(geometry, level=None, containment='overlap', *, max_cells=None, min_level=None,
                               max_level=None, level_step=None, with_interior=False, edges=None, wide_edges=None,
                               assume_wgs84=False)"
                => columns(
                    [Shape, Whole, CONTAINMENT, Constant, Constant, Constant, Constant, Flag, EDGES, WIDE_EDGES, Flag],
                    Type::CELLS,
                    covers::s2_shapes,
                ).with_flag("with_interior", Type::MARKED_CELLS),
                Alias::flag("geometry_to_cells_with_interior", "with_interior"),
                Alias::taking("geometry_to_covering", &["geometry", "max_cells", "containment", "edges", "wide_edges"]);

            /// Return the cells within `metres` of each place, by the same rules.
            ///
            /// With only a circle given, it is S2's usual covering: up to 8 cells of mixed levels. The official
            /// library may choose others, which on average are as tight.
            ///
            /// >>> len(circle_to_cells(52.52, 13.405, 500))
            /// 8
            "circle_to_cells(lat, lng, metres, level=None, containment='overlap', *, max_cells=None, min_level=None,
                             max_level=None, level_step=None, with_interior=False)"
                => columns(
                    [Number, Number, Number, Whole, CONTAINMENT, Constant, Constant, Constant, Constant, Flag],
                    Type::CELLS,
                    covers::s2_circles,
                ).with_flag("with_interior", Type::MARKED_CELLS),
                Alias::flag("circle_to_cells_with_interior", "with_interior"),
                Alias::taking("circle_to_covering", &["lat", "lng", "metres", "max_cells", "containment"]);
        }

        "Measures" {
            /// Return the area of each cell, on a sphere.
            ///
            /// >>> round(cell_area("1", "rads^2"), 4)
            /// 2.0944
            "cell_area(cell, unit='km^2')" => row(measures::area::<CellId>);

            /// Return the mean area of the cells of a level.
            ///
            /// >>> round(average_cell_area(13), 2)
            /// 1.27
            "average_cell_area(level, unit='km^2')"
                => row(|level: Level, unit: AreaUnit| unit.of_square_metres(level.average_area_m2()));

            /// Return the mean length of their edges.
            ///
            /// >>> round(average_cell_edge_length(13, "m"))
            /// 1135
            "average_cell_edge_length(level, unit='km')"
                => row(|level: Level, unit: LengthUnit| unit.of_metres(level.average_edge_length_m()));

            /// Return a width that all of them have at least.
            ///
            /// >>> round(min_cell_width(13, "m"))
            /// 733
            "min_cell_width(level, unit='km')"
                => row(|level: Level, unit: LengthUnit| unit.of_metres(level.min_width_m()));

            /// Return the level whose mean edge is nearest to a length, by ratio.
            ///
            /// >>> level_for_edge_length(1000)
            /// 13
            "level_for_edge_length(metres)" => row(|metres| measures::level_for(metres, Level::for_edge_length_m));

            /// Return the finest level whose cells are all at least so wide, or else 0.
            ///
            /// >>> level_for_min_width(1000)
            /// 12
            "level_for_min_width(metres)" => row(|metres| measures::level_for(metres, Level::for_min_width_m));

            /// Return how many cells a level has.
            ///
            /// >>> get_num_cells(1)
            /// 24
            "get_num_cells(level)" => row(Level::cell_count);
        }
    }
}
