//! A batch of degrees as blocks of checked points.
//!
//! An index is larger than the processor's cache, so one point's search is a chain of waits for memory. The points
//! of a block take each step together, and their waits overlap.

use std::ops::ControlFlow;

use geocell_shape::flat::Point;

use crate::{Error, Lat, LatLng, Lng};

/// The most points of a block. A `u8` numbers them.
pub(crate) const BLOCK_LEN: usize = 256;

pub(crate) const fn check_lengths(one: usize, other: usize) -> Result<(), Error> {
    if one == other { Ok(()) } else { Err(Error::Lengths(one, other)) }
}

/// Shows `visit` each block's first row and its points, until that breaks. A row without a place is two NaNs.
#[inline]
pub(crate) fn for_each_block(
    Lat(lats): Lat<&[f64]>,
    Lng(lngs): Lng<&[f64]>,
    mut visit: impl FnMut(usize, &[Point]) -> ControlFlow<()>,
) -> Result<(), Error> {
    check_lengths(lats.len(), lngs.len())?;
    let mut points = [[0.0; 2]; BLOCK_LEN];
    for start in (0..lats.len()).step_by(BLOCK_LEN) {
        let points = &mut points[..BLOCK_LEN.min(lats.len() - start)];
        let mut are_plain = true;
        for (point, (&lat, &lng)) in points.iter_mut().zip(lats[start..].iter().zip(&lngs[start..]))
        {
            *point = [lng, lat];
            are_plain &= (lat.abs() <= 90.0) & (lng.abs() <= 180.0);
        }
        if !are_plain {
            for (index, point) in (start..).zip(&mut *points) {
                *point = match LatLng::new(Lat(point[1]), Lng(point[0])) {
                    Ok(place) => [place.lng(), place.lat()],
                    Err(_) if point[0].is_nan() || point[1].is_nan() => [f64::NAN; 2],
                    Err(cause) => return Err(Error::Row { index, cause }),
                };
            }
        }
        if visit(start, points).is_break() {
            break;
        }
    }
    Ok(())
}
