//! Batches for columns of plain IDs, in which 0 stands for no cell.

use geocell_id::hex;
use geocell_kernel::ids::{self, only_if};

use super::{decode::ToCenter, encode::ToLevel};
use crate::{BatchError, CellId, Lat, Level, Lng};

/// As [`encode_batch`](crate::encode_batch), but a row that is not a place gets 0. Returns how many did.
///
/// # Errors
///
/// If the slices differ in length.
///
/// ```
/// use s2_cell::{Lat, Lng, Level, encode_ids};
///
/// let (lats, lngs, mut ids) = ([f64::NAN, 40.7128], [0.0, -74.006], [1; 2]);
/// assert_eq!(encode_ids(Lat(&lats), Lng(&lngs), Level::new(8)?, &mut ids)?, 1);
/// assert_eq!(ids, [0, 0x89c2_5000_0000_0000]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn encode_ids(
    lats: Lat<&[f64]>,
    lngs: Lng<&[f64]>,
    level: Level,
    ids: &mut [u64],
) -> Result<usize, BatchError> {
    ids::encode_ids(ToLevel(level), CellId::MIN, lats, lngs, ids)
}

/// As [`decode_batch`](crate::decode_batch), but an ID that is no cell gets NaN. Returns how many did.
///
/// # Errors
///
/// If the slices differ in length.
///
/// ```
/// use s2_cell::{Lat, Lng, decode_ids};
///
/// let (mut lats, mut lngs) = ([0.0; 2], [0.0; 2]);
/// assert_eq!(decode_ids(&[0, 0x89c2_5000_0000_0000], Lat(&mut lats), Lng(&mut lngs))?, 1);
/// assert!(lats[0].is_nan() && lngs[1].round() == -74.0);
/// # Ok::<(), s2_cell::BatchError>(())
/// ```
pub fn decode_ids(
    ids: &[u64],
    lats: Lat<&mut [f64]>,
    lngs: Lng<&mut [f64]>,
) -> Result<usize, BatchError> {
    ids::decode_ids(ToCenter, CellId::MIN, CellId::is_valid, ids, lats, lngs)
}

/// Writes whether each ID is a cell. Returns how many are not.
///
/// # Errors
///
/// If the slices differ in length.
///
/// ```
/// let mut are_valid = [true; 3];
/// assert_eq!(s2_cell::validate_ids(&[0, 2, 0x89c2_5000_0000_0000], &mut are_valid)?, 2);
/// assert_eq!(are_valid, [false, false, true]);
/// # Ok::<(), s2_cell::BatchError>(())
/// ```
pub fn validate_ids(ids: &[u64], are_valid: &mut [bool]) -> Result<usize, BatchError> {
    ids::map_ids(ids, are_valid, false, CellId::is_valid)
}

/// Writes the [ancestor](CellId::ancestor) of each ID, or 0 if that is no cell or is coarser than
/// `level`. Returns how many got 0.
///
/// # Errors
///
/// If the slices differ in length.
///
/// ```
/// use s2_cell::{Level, ancestor_ids};
///
/// let mut ancestors = [1; 2];
/// assert_eq!(ancestor_ids(&[2, 0x89c2_5000_0000_0000], Level::new(3)?, &mut ancestors)?, 1);
/// assert_eq!(ancestors, [0, 0x89c0_0000_0000_0000]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "parent")]
pub fn ancestor_ids(ids: &[u64], level: Level, ancestors: &mut [u64]) -> Result<usize, BatchError> {
    let bit = level.trailing_bit();
    ids::map_ids(ids, ancestors, 0, move |id| {
        let is_fine_enough = id & (2 * bit - 1) != 0;
        only_if(CellId::is_valid(id) & is_fine_enough, (id & bit.wrapping_neg()) | bit)
    })
}

/// Writes the token of each ID into `text`, one after another as Arrow has its strings, and where each
/// ends. An ID that is no cell gets no text. Returns how many did.
///
/// # Errors
///
/// If there is not an end for each ID, or `text` has fewer than 16 bytes for each.
///
/// ```
/// let (mut text, mut ends) = ([0; 32], [0; 2]);
/// assert_eq!(s2_cell::format_ids(&[2, 0x89c2_5000_0000_0000], &mut text, &mut ends)?, 1);
/// assert_eq!(&text[ends[0]..ends[1]], b"89c25");
/// # Ok::<(), s2_cell::BatchError>(())
/// ```
pub fn format_ids(ids: &[u64], text: &mut [u8], ends: &mut [usize]) -> Result<usize, BatchError> {
    ids::format_ids(ids, text, ends, |id| {
        let len = 16 - only_if(CellId::is_valid(id), id).trailing_zeros() / 4;
        (hex::write_words(id), len.into())
    })
}

/// Writes the ID of each token that [`str::parse`] takes for a cell, and 0 for any other. Returns how
/// many got 0.
///
/// # Errors
///
/// If there is not an ID for each text.
///
/// ```
/// let mut ids = [1; 2];
/// assert_eq!(s2_cell::parse_ids(["Paris", "89C25"], &mut ids)?, 1);
/// assert_eq!(ids, [0, 0x89c2_5000_0000_0000]);
/// # Ok::<(), s2_cell::BatchError>(())
/// ```
pub fn parse_ids<'a>(
    texts: impl IntoIterator<Item = &'a str, IntoIter: ExactSizeIterator>,
    ids: &mut [u64],
) -> Result<usize, BatchError> {
    ids::parse_ids(texts.into_iter(), ids, |text| {
        if text.is_empty() { 0 } else { text.parse().map_or(0, CellId::get) }
    })
}
