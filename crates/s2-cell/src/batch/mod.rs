//! Whole slices at once, on the widest vectors that the processor has.

mod decode;
mod encode;
mod ids;
pub(crate) mod scan;
#[cfg(test)]
mod tests;

use geocell_kernel::InstructionSet;

pub use self::ids::{ancestor_ids, decode_ids, encode_ids, format_ids, parse_ids, validate_ids};
use crate::{BatchError, CellId, Lat, Level, Lng};

/// Writes the cell of `level` for each row of degrees into `cells`.
///
/// The cells are exactly those of [`CellId::from_lat_lng`], and longitudes wrap as they do in
/// [`LatLng::new`](crate::LatLng::new). It uses AVX-512, AVX2 or NEON where it can.
///
/// # Errors
///
/// If the slices differ in length, or at the first row that is not a place. The cells before that
/// row are written, and the others may have changed.
///
/// ```
/// use s2_cell::{CellId, Lat, Level, Lng, encode_batch};
///
/// let (lats, lngs) = ([40.7128, -10.49], [-74.006, 105.64]);
/// let mut cells = [CellId::MIN; 2];
/// encode_batch(Lat(&lats), Lng(&lngs), Level::new(8)?, &mut cells)?;
/// assert_eq!(cells.map(CellId::to_token), ["89c25", "2ef59"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn encode_batch(
    lats: Lat<&[f64]>,
    lngs: Lng<&[f64]>,
    level: Level,
    cells: &mut [CellId],
) -> Result<(), BatchError> {
    geocell_kernel::encode(InstructionSet::best(), encode::ToLevel(level), lats, lngs, cells)
}

/// Writes the centre of each cell into `lats` and `lngs`, in degrees.
///
/// The numbers are exactly those of [`CellId::center`]. The cells may be of different levels.
///
/// # Errors
///
/// If the slices differ in length.
///
/// ```
/// use s2_cell::{Lat, Lng, decode_batch};
///
/// let (mut lats, mut lngs) = ([0.0; 2], [0.0; 2]);
/// decode_batch(&["3".parse()?, "5".parse()?], Lat(&mut lats), Lng(&mut lngs))?;
/// assert_eq!((lats, lngs), ([0.0, 90.0], [90.0, 0.0]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn decode_batch(
    cells: &[CellId],
    lats: Lat<&mut [f64]>,
    lngs: Lng<&mut [f64]>,
) -> Result<(), BatchError> {
    geocell_kernel::decode(InstructionSet::best(), decode::ToCenter, cells, lats, lngs)
}
