//! From cells to the polygons that they make up.

use std::collections::BTreeMap;

use geocell_kernel::lat_lng;
use h3_lattice::{Cell, Turn};

use crate::{
    CellIndex, GridError, LatLng, Polygon,
    boundary::{Edge, Outline},
    error::same_resolution,
    raw,
};

/// Returns a polygon for each connected group of `cells`, which may come in any order and with
/// repeats. Each ring has the cells on its left, so the polygons are [`Interior::Left`](crate::Interior::Left).
///
/// [Filling](crate::fill) them by centre gives the cells back, anywhere on the globe. Rings are not
/// cut at the antimeridian. All cells together give the box of the whole map.
///
/// # Errors
///
/// If the cells differ in resolution. [`uncompact`](crate::uncompact) them first.
///
/// ```
/// # use h3_grid::{CellIndex, outline, prelude::*};
/// let cell: CellIndex = "8928308280fffff".parse()?;
/// let [ring] = &outline(cell.ring(1))?[..] else { panic!("not one polygon") };
/// assert_eq!((ring.exterior().len(), ring.holes().len()), (18, 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "cells_to_multi_polygon", alias = "dissolve")]
pub fn outline(cells: impl IntoIterator<Item = CellIndex>) -> Result<Vec<Polygon>, GridError> {
    let mut cells = Vec::from_iter(cells);
    cells.sort_unstable();
    cells.dedup();
    if let [first, .., last] = cells[..] {
        same_resolution(first, last)?;
    }

    let (mut is_seen, mut polygons) = (vec![false; cells.len()], Vec::new());
    for first in 0..cells.len() {
        if std::mem::replace(&mut is_seen[first], true) {
            continue;
        }
        // The border of the group: for each cell in it and cell outside it, the direction between.
        let (mut pending, mut border) = (vec![first], BTreeMap::new());
        while let Some(index) = pending.pop() {
            let cell = raw(cells[index]);
            for direction in cell.edges() {
                let neighbor = cell.step(direction).0;
                match cells.binary_search(&neighbor.into()) {
                    Ok(next) => pending
                        .extend((!std::mem::replace(&mut is_seen[next], true)).then_some(next)),
                    Err(_) => drop(border.insert((cell, neighbor), direction)),
                }
            }
        }
        let rings = std::iter::from_fn(|| take_ring(&mut border));
        polygons.push(Polygon::left_of(rings.collect()));
    }
    Ok(polygons)
}

/// Removes the edges of one ring from `border`, and returns the ring's vertices. An edge is keyed by the
/// cell inside it and the cell outside it.
fn take_ring(border: &mut BTreeMap<(Cell, Cell), Turn>) -> Option<Vec<LatLng>> {
    let (mut ring, mut next) = (Vec::new(), Some(border.pop_first()?));
    while let Some(((inner, outer), direction)) = next {
        let edge = Outline::of_edge(Edge::new(inner, direction));
        ring.extend(edge[..edge.len() - 1].iter().copied().map(lat_lng));
        // Three cells meet at the end of this edge: `inner`, `outer` and a third. If the third is outside
        // the group, the next edge lies between it and `inner`. If not, it lies between the third and
        // `outer`.
        let ahead = inner.edges().cycle().skip_while(|&it| it != direction).nth(1)?;
        let third = inner.step(ahead).0;
        next =
            border.remove_entry(&(inner, third)).or_else(|| border.remove_entry(&(third, outer)));
    }
    Some(ring)
}
