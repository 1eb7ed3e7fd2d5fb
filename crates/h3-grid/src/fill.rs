//! The cells in polygons.

use crate::{CellIndex, Edges, Polygon, Resolution, compact, search::Search};

/// Which cells belong to a shape.
///
/// A cell is all the places that [`from_lat_lng`](crate::CellGeometry::from_lat_lng) gives it. The
/// official library tests a cell as if its edges were straight on the map, and so differs in a few that a border
/// only just enters or misses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Containment {
    /// Those whose centre is in it. Shapes that share a border share no cells.
    #[default]
    Center,
    /// Those that are in it and that none of its edges enters.
    Inside,
    /// Those that have any part in it.
    Overlap,
}

/// Returns the cells of `resolution` in any of `polygons`, lazily and in order. Its memory follows
/// the number of vertices, not of cells. For lines, points and circles too, see [`cover`](crate::cover).
///
/// As in the official library, edges are straight in latitude and longitude. One that spans more
/// than 180° goes the short way, unless it runs from −180 to 180 or back; [`Polygon::from`] a
/// [`LatLngBounds`](crate::LatLngBounds) makes a box of any width. A ring may go round a pole.
///
/// Data that was drawn on a sphere also has steps from −180 to 180 that only spell one place twice.
/// They are told apart by the rest of the ring: it stays on one side of the globe, or the long
/// edge would cut through it.
///
/// ```
/// # use h3_grid::{Containment, LatLngBounds, Resolution, fill};
/// let area = [LatLngBounds::new("3,156".parse()?, "6,159".parse()?)?.into()];
/// assert_eq!(fill(&area, Resolution::MIN, Containment::Center).count(), 0);
/// assert!(fill(&area, Resolution::MIN, Containment::Overlap).eq(["8077fffffffffff".parse()?]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "polyfill", alias = "polygon_to_cells")]
pub fn fill(
    polygons: &[Polygon],
    resolution: Resolution,
    containment: Containment,
) -> impl Iterator<Item = CellIndex> + Clone + use<> {
    search(polygons, resolution, containment)
        .flat_map(move |(cell, _)| cell.descendants(resolution))
}

/// Returns the cells of [`fill`], [compacted](compact), without making each one first.
///
/// ```
/// # use h3_grid::{Containment, LatLngBounds, Resolution, fill_compact};
/// let area = [LatLngBounds::new("3,156".parse()?, "6,159".parse()?)?.into()];
/// // They stand for 434 cells of resolution 5.
/// assert_eq!(fill_compact(&area, Resolution::new(5)?, Containment::Center).len(), 122);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn fill_compact(
    polygons: &[Polygon],
    resolution: Resolution,
    containment: Containment,
) -> Vec<CellIndex> {
    compact(search(polygons, resolution, containment).map(|(cell, _)| cell))
}

fn search(polygons: &[Polygon], resolution: Resolution, containment: Containment) -> Search {
    let polygons = Vec::from_iter(polygons.iter().map(|polygon| (polygon, Edges::Straight)));
    Search::new(&polygons, &[], resolution, containment)
}
