//! The outline of each cell: as corners on the globe, or as a polygon on the flat map.

use std::sync::Arc;

use arrow_array::{ArrayRef, Float64Array, LargeBinaryArray, LargeStringArray};
use arrow_buffer::Buffer;
use geocell_shape::{
    flat::{draw_cell, is_plain, to_geo},
    well_known,
};
use h3_grid::LatLng;

use crate::{
    Column, Options,
    error::Result,
    grid::batch::ColumnCell,
    job::Job,
    write::{self, Part, Ragged},
};

pub(crate) fn corners<C: ColumnCell>(cells: &Column, options: &Options) -> Result<ArrayRef> {
    let append = |corners: &[LatLng], places: &mut Vec<[f64; 2]>| {
        places.extend(corners.iter().map(|it| [it.lat(), it.lng()]));
    };
    of_each::<C, _>(cells, options, 6, append)?.lists(|places| {
        let angles = |axis: usize| -> ArrayRef {
            Arc::new(Float64Array::from_iter_values(places.iter().map(|it| it[axis])))
        };
        Ok(write::pairs([("lat", angles(0)), ("lng", angles(1))], None))
    })
}

pub(crate) fn wkb<C: ColumnCell>(cells: &Column, options: &Options) -> Result<ArrayRef> {
    // The byte order, type, ring count and point count take 13 bytes. A closed ring has 7 points.
    const HEXAGON_LEN: usize = 13 + 7 * 16;
    let Ragged { items, offsets, nulls } =
        of_each::<C, _>(cells, options, HEXAGON_LEN + 1, append_wkb)?;
    Ok(Arc::new(LargeBinaryArray::new(offsets, Buffer::from_vec(items), nulls)))
}

pub(crate) fn wkt<C: ColumnCell>(cells: &Column, options: &Options) -> Result<ArrayRef> {
    let append = |corners: &[LatLng], bytes: &mut Vec<u8>| {
        bytes.extend(well_known::write_text(&to_geo(draw_cell(corners))).as_bytes());
    };
    let Ragged { items, offsets, nulls } = of_each::<C, _>(cells, options, 280, append)?;
    Ok(Arc::new(LargeStringArray::new(offsets, Buffer::from_vec(items), nulls)))
}

/// `room` is about the items of one cell.
fn of_each<C: ColumnCell, T: Copy + Default + Send>(
    cells: &Column,
    options: &Options,
    room: usize,
    append: impl Fn(&[LatLng], &mut Vec<T>) + Sync,
) -> Result<Ragged<T>> {
    let job = Job::new(options, [cells])?;
    let parts = job.blocks(|block| {
        Part::of(block.cells::<C>(cells)?, room * block.len(), |cell, items| {
            append(cell.corners().as_ref(), items);
            Ok(())
        })
    })?;
    Ragged::join(&job, parts)
}

/// Nearly every cell is written straight from its corners, with no geometry built on the way.
fn append_wkb(corners: &[LatLng], bytes: &mut Vec<u8>) {
    if is_plain(corners) {
        let ring = corners.iter().chain(&corners[..1]).map(|corner| [corner.lng(), corner.lat()]);
        well_known::append_ring_as_polygon(corners.len() + 1, ring, bytes);
    } else {
        well_known::append_polygons(&draw_cell(corners), bytes);
    }
}
