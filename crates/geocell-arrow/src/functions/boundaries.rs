//! The border of a cell: as corners on the globe, or as a polygon on the flat map.

use geocell_shape::{
    flat::{Ring, draw_cell, is_plain, to_geo},
    well_known,
};

use crate::{grid::Cell, rows::Wkb};

/// Nearly every cell is written straight from its corners, with no geometry built on the way.
#[inline]
pub(crate) fn cell_wkb<C: Cell>(cell: C) -> Wkb<impl FnOnce(&mut Vec<u8>)> {
    Wkb(move |bytes: &mut Vec<u8>| {
        let corners = cell.corners();
        let corners = corners.as_ref();
        if is_plain(corners) {
            let ring =
                corners.iter().chain(&corners[..1]).map(|corner| [corner.lng(), corner.lat()]);
            well_known::append_ring_as_polygon(corners.len() + 1, ring, bytes);
        } else {
            well_known::append_polygons(&draw_cell(corners), bytes);
        }
    })
}

pub(crate) fn cell_wkt<C: Cell>(cell: C) -> String {
    wkt(draw_cell(cell.corners().as_ref()))
}

pub(super) fn wkt(polygons: Vec<Vec<Ring>>) -> String {
    well_known::write_text(&to_geo(polygons))
}
