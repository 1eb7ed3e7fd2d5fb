//! H3's directed edges and vertexes.

use h3_grid::{DirectedEdgeIndex, VertexIndex};

use crate::{CellIndex, Invalid, Reason, invalid::Checked, read::VertexNumber, rows::Ends};

#[inline]
pub(crate) fn between(origin: CellIndex, destination: CellIndex) -> Checked<DirectedEdgeIndex> {
    origin.edge_to(destination).ok_or_else(|| {
        Invalid::new(
            Reason::NotNeighbors,
            format_args!("{origin} and {destination} are not neighbours"),
        )
    })
}

#[inline]
pub(crate) fn ends(edge: DirectedEdgeIndex) -> Ends {
    Ends { origin: edge.origin(), destination: edge.destination() }
}

#[inline]
pub(crate) fn vertex(cell: CellIndex, VertexNumber(number): VertexNumber) -> Checked<VertexIndex> {
    cell.vertex(number).ok_or_else(|| {
        Invalid::new(
            Reason::Range,
            format_args!("{cell} is a pentagon, and so has no vertex {number}"),
        )
    })
}
