//! The cells of any shape: those of its areas, and then those of its lines and points.

use std::collections::HashSet;

use geocell_shape::flat::Drawing;

use crate::{
    CellIndex, Containment, Edges, Resolution, Shape, compact, prelude::*, search::Search,
    trace::trace_with,
};

/// Returns the cells of `resolution` for any shape, lazily and each once.
///
/// First come those of its polygons, boxes and circles, by `containment` and in order, as from
/// [`fill`](crate::fill). Then come all others that its lines and points touch, in order along each
/// line, as from [`trace`](crate::trace); [`Containment::Inside`] has none of those. A shape with lines
/// needs memory for the cells along its lines and borders.
///
/// Edges are straight on the map, unless the shape says otherwise. Great circles are exact too, except that a
/// centre within a ten-thousandth of a cell's edge from one may count as on its other side.
///
/// ```
/// # use h3_grid::{Circle, Containment, Resolution, Shape, cover, prelude::*};
/// let pole = "90,0".parse()?;
/// let around = Shape::from(Circle::new(pole, 100_000.0)?);
/// let cells = Vec::from_iter(cover(&around, Resolution::new(5)?, Containment::Center));
/// assert!(cells.len() > 100 && cells.iter().all(|it| it.center().distance_m(pole) <= 100_000.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "geometry_to_cells", alias = "h3shape_to_cells")]
pub fn cover(
    shape: &Shape,
    resolution: Resolution,
    containment: Containment,
) -> impl Iterator<Item = CellIndex> + Clone + use<> {
    let (areas, lines) = take_apart(shape, resolution, containment);
    unite(areas, lines, resolution).flat_map(move |(cell, _)| cell.descendants(resolution))
}

/// Returns the cells of [`cover`], each with whether it is one of [`Containment::Inside`]. A join by
/// cell then needs an exact test only for the others.
///
/// ```
/// # use h3_grid::{Circle, Containment, Resolution, cover, cover_with_interior};
/// let (shape, size) = (Circle::new("52.5,13.4".parse()?, 900.0)?.into(), Resolution::new(9)?);
/// let cells = cover_with_interior(&shape, size, Containment::Overlap);
/// let inside = cells.filter_map(|(cell, is_interior)| is_interior.then_some(cell));
/// assert!(inside.eq(cover(&shape, size, Containment::Inside)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn cover_with_interior(
    shape: &Shape,
    resolution: Resolution,
    containment: Containment,
) -> impl Iterator<Item = (CellIndex, bool)> + Clone + use<> {
    let (areas, lines) = take_apart(shape, resolution, containment);
    unite(areas.marking_interior(), lines, resolution).flat_map(move |(cell, is_inside)| {
        cell.descendants(resolution).map(move |it| (it, is_inside))
    })
}

/// Returns the cells of [`cover`], [compacted](compact), without making each one first.
///
/// ```
/// # use h3_grid::{Circle, Containment, Resolution, cover_compact};
/// let circle = Circle::new("52.5,13.4".parse()?, 900.0)?.into();
/// // They stand for 27 cells of resolution 9.
/// assert_eq!(cover_compact(&circle, Resolution::new(9)?, Containment::Center).len(), 21);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn cover_compact(
    shape: &Shape,
    resolution: Resolution,
    containment: Containment,
) -> Vec<CellIndex> {
    let (areas, lines) = take_apart(shape, resolution, containment);
    let along = lines.iter().flat_map(|(line, edges)| trace_with(line, *edges, resolution));
    compact(areas.map(|(cell, _)| cell).chain(along))
}

type Line = (Vec<crate::LatLng>, Edges);

/// A shape with straight edges. They stray from its great circles by less than the slack in a cell's reach.
pub(crate) fn drawing(shape: &Shape, resolution: Resolution) -> Drawing {
    shape.on_the_map(resolution.average_edge_length_m() / 1e4)
}

fn take_apart(
    shape: &Shape,
    resolution: Resolution,
    containment: Containment,
) -> (Search, Vec<Line>) {
    let Drawing { polygons, circles, lines } = drawing(shape, resolution);
    let areas = Search::new(&polygons, &circles, resolution, containment);
    (areas, if containment == Containment::Inside { Vec::new() } else { lines })
}

/// What a search yields, and then the cells of the lines that are not yet among them.
fn unite(
    mut areas: Search,
    lines: Vec<Line>,
    resolution: Resolution,
) -> impl Iterator<Item = (CellIndex, bool)> + Clone {
    // The shift drops the 12 bits above the base cell, the resolution among them. Unused digits are 7, so a
    // cell then sorts right after its descendants. `filled` is in that order, and the only entry that can
    // contain a cell is the first whose key is not less than the cell's.
    let key = |cell: CellIndex| cell.get() << 12;
    let (has_lines, mut filled, mut traced) = (!lines.is_empty(), Vec::new(), HashSet::new());
    let mut along =
        lines.into_iter().flat_map(move |(line, edges)| trace_with(&line, edges, resolution));
    std::iter::from_fn(move || {
        if let Some((cell, is_inside)) = areas.next() {
            filled.extend(has_lines.then_some(cell));
            return Some((cell, is_inside));
        }
        let is_new = |&cell: &CellIndex| {
            let next = filled.get(filled.partition_point(|&it| key(it) < key(cell)));
            !next.is_some_and(|it| it.contains(cell)) && traced.insert(cell)
        };
        Some((along.find(is_new)?, false))
    })
}
