//! Whole slices at once, on the widest vectors that the processor has.

mod decode;
mod encode;
mod ids;
#[cfg(test)]
mod tests;

use fearless_simd::prelude::*;
use geocell_kernel::{InstructionSet, Vectors};
use h3_lattice::LatticeFace;

use self::decode::ToCenter;
pub use self::ids::{ancestor_ids, decode_ids, encode_ids, format_ids, parse_ids, validate_ids};
use crate::{BatchError, CellIndex, Lat, Lng, Resolution, projection::Projection, tables::FRAMES};

/// Writes the cell of `resolution` for each row of degrees into `cells`.
///
/// The cells are exactly those of [`from_lat_lng`](crate::CellGeometry::from_lat_lng), and
/// longitudes wrap as they do in [`LatLng::new`](crate::LatLng::new). It uses AVX-512, AVX2 or NEON
/// where it can.
///
/// # Errors
///
/// If the slices differ in length, or at the first row that is not a place. The cells before that
/// row are written, and the others may have changed.
///
/// ```
/// use h3_grid::{CellIndex, Lat, Lng, Resolution, encode_batch};
///
/// let mut cells = [CellIndex::MIN; 2];
/// encode_batch(Lat(&[0.0, 90.0]), Lng(&[0.0, 0.0]), Resolution::MIN, &mut cells)?;
/// assert_eq!(cells.map(CellIndex::to_text), ["8075fffffffffff", "8001fffffffffff"]);
/// # Ok::<(), h3_grid::BatchError>(())
/// ```
pub fn encode_batch(
    lats: Lat<&[f64]>,
    lngs: Lng<&[f64]>,
    resolution: Resolution,
    cells: &mut [CellIndex],
) -> Result<(), BatchError> {
    geocell_kernel::encode(InstructionSet::best(), Projection::new(resolution), lats, lngs, cells)
}

/// Writes the centre of each cell into `lats` and `lngs`, in degrees.
///
/// The numbers are exactly those of [`center`](crate::CellGeometry::center). The cells may be of
/// different resolutions.
///
/// # Errors
///
/// If the slices differ in length.
///
/// ```
/// use h3_grid::{CellIndex, Lat, Lng, decode_batch};
///
/// let (mut lats, mut lngs) = ([0.0], [0.0]);
/// decode_batch(&[CellIndex::MIN], Lat(&mut lats), Lng(&mut lngs))?;
/// assert_eq!(format!("{:.4} {:.4}", lats[0], lngs[0]), "79.2424 38.0234");
/// # Ok::<(), h3_grid::BatchError>(())
/// ```
pub fn decode_batch(
    cells: &[CellIndex],
    lats: Lat<&mut [f64]>,
    lngs: Lng<&mut [f64]>,
) -> Result<(), BatchError> {
    geocell_kernel::decode(InstructionSet::best(), ToCenter, cells, lats, lngs)
}

/// One row of [`FRAMES`] for the face of each lane.
#[inline(always)]
fn frame_axis<S: Simd>(simd: S, faces: &[LatticeFace], row: usize) -> Vectors<S> {
    let mut axis = [S::f64s::splat(simd, 0.0); 3];
    for (k, component) in axis.iter_mut().enumerate() {
        *component = S::f64s::from_fn(simd, |lane| FRAMES[usize::from(faces[lane].0)][row][k]);
    }
    axis
}
