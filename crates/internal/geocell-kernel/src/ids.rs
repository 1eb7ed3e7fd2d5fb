//! The loops for columns of plain IDs, in which 0 stands for no cell.
//!
//! A bad row is marked, and the loop goes on. None of them branches on whether a row is good, so a
//! column with scattered nulls costs about what a clean one does. Each returns how many rows it marked.

use fearless_simd::dispatch;
use geocell_latlng::{BatchError, Lat, LatLng, Lng};

use crate::{
    Decoder, Encoder, InstructionSet,
    batch::{encode_rows, same_lengths},
    decode,
};

/// How many typed cells wait on the stack between a kernel and a column.
const CHUNK: usize = 256;

/// Writes the ID of each row's cell, or 0 if the row is not a place. `blank` is any cell.
///
/// # Errors
///
/// If the slices differ in length.
pub fn encode_ids<E: Encoder<Cell: Into<u64>>>(
    encoder: E,
    blank: E::Cell,
    Lat(lats): Lat<&[f64]>,
    Lng(lngs): Lng<&[f64]>,
    ids: &mut [u64],
) -> Result<usize, BatchError> {
    same_lengths(lats.len(), lngs.len(), ids.len())?;
    let (set, mut cells, mut marked) = (InstructionSet::best(), [blank; CHUNK], 0);
    for ((lats, lngs), ids) in lats.chunks(CHUNK).zip(lngs.chunks(CHUNK)).zip(ids.chunks_mut(CHUNK))
    {
        let exact = |row: usize| {
            Ok(LatLng::new(Lat(lats[row]), Lng(lngs[row])).map_or(blank, |it| encoder.exact(it)))
        };
        encode_rows::<_, true>(set, encoder, lats, lngs, &mut cells[..ids.len()], &exact)?;
        marked += dispatch!(set.0, _ => keep_places(&cells, lats, lngs, ids));
    }
    Ok(marked)
}

#[inline(always)]
fn keep_places<C: Copy + Into<u64>>(
    cells: &[C],
    lats: &[f64],
    lngs: &[f64],
    ids: &mut [u64],
) -> usize {
    let mut marked = 0;
    for (((id, &cell), lat), lng) in ids.iter_mut().zip(cells).zip(lats).zip(lngs) {
        let is_place = (lat.abs() <= 90.0) & (lng.abs() < f64::INFINITY);
        *id = only_if(is_place, cell.into());
        marked += usize::from(!is_place);
    }
    marked
}

/// Writes the centre of each ID's cell, or NaN if it has none. `blank` is any cell.
///
/// # Errors
///
/// If the slices differ in length.
pub fn decode_ids<D: Decoder<Cell: TryFrom<u64> + Into<u64>>>(
    decoder: D,
    blank: D::Cell,
    is_valid: impl Fn(u64) -> bool,
    ids: &[u64],
    Lat(lats): Lat<&mut [f64]>,
    Lng(lngs): Lng<&mut [f64]>,
) -> Result<usize, BatchError> {
    same_lengths(lats.len(), lngs.len(), ids.len())?;
    let (set, mut cells, mut marks, mut marked) =
        (InstructionSet::best(), [blank; CHUNK], [0; CHUNK], 0);
    for ((ids, lats), lngs) in
        ids.chunks(CHUNK).zip(lats.chunks_mut(CHUNK)).zip(lngs.chunks_mut(CHUNK))
    {
        // A mark has all bits set, which also makes any float a NaN.
        marked +=
            map_ids(ids, &mut marks[..ids.len()], u64::MAX, |id| only_if(!is_valid(id), u64::MAX))?;
        for ((cell, &id), &mark) in cells.iter_mut().zip(ids).zip(&marks) {
            *cell = D::Cell::try_from((id & !mark) | (blank.into() & mark)).unwrap_or(blank);
        }
        decode(set, decoder, &cells[..ids.len()], Lat(lats), Lng(lngs))?;
        for angles in [lats, lngs] {
            for (angle, mark) in angles.iter_mut().zip(&marks) {
                *angle = f64::from_bits(angle.to_bits() | mark);
            }
        }
    }
    Ok(marked)
}

/// Writes `step` of each ID, on the widest vectors that the processor has. The rows that get `mark`
/// are the ones that are counted.
///
/// # Errors
///
/// If the slices differ in length.
#[inline]
pub fn map_ids<T: Copy + PartialEq>(
    ids: &[u64],
    results: &mut [T],
    mark: T,
    step: impl Fn(u64) -> T,
) -> Result<usize, BatchError> {
    same_rows(ids.len(), results.len())?;
    Ok(dispatch!(InstructionSet::best().0, _ => map_rows(ids, results, mark, &step)))
}

#[inline(always)]
fn map_rows<T: Copy + PartialEq>(
    ids: &[u64],
    results: &mut [T],
    mark: T,
    step: &impl Fn(u64) -> T,
) -> usize {
    let mut marked = 0;
    for (result, &id) in results.iter_mut().zip(ids) {
        *result = step(id);
        marked += usize::from(*result == mark);
    }
    marked
}

/// Writes the texts of IDs one after another, and where each ends. `spell` gives 16 characters that
/// start with an ID's text, as two big-endian words, and its length.
///
/// # Errors
///
/// If there is not an end for each ID, or `text` has fewer than 16 bytes for each.
#[inline]
pub fn format_ids(
    ids: &[u64],
    text: &mut [u8],
    ends: &mut [usize],
    spell: impl Fn(u64) -> ([u64; 2], u64),
) -> Result<usize, BatchError> {
    same_rows(ids.len(), ends.len())?;
    same_rows(ids.len(), ids.len().min(text.len() / 16))?;
    let (mut used, mut marked, mut spelled) = (0, 0, [[0; CHUNK]; 3]);
    for (ids, ends) in ids.chunks(CHUNK).zip(ends.chunks_mut(CHUNK)) {
        dispatch!(InstructionSet::best().0, _ => spell_rows(ids, &mut spelled, &spell));
        let [heads, tails, lens] = &spelled;
        for (((end, head), tail), &len) in ends.iter_mut().zip(heads).zip(tails).zip(lens) {
            // A copy of a fixed length is quick. The next text overwrites what is too much.
            text[used..][..16]
                .copy_from_slice([head.to_be_bytes(), tail.to_be_bytes()].as_flattened());
            used += len as usize;
            *end = used;
            marked += usize::from(len == 0);
        }
    }
    Ok(marked)
}

/// Where a text goes depends on those before it, but its digits do not, so they are found on vectors.
#[inline(always)]
fn spell_rows(
    ids: &[u64],
    [heads, tails, lens]: &mut [[u64; CHUNK]; 3],
    spell: &impl Fn(u64) -> ([u64; 2], u64),
) {
    for (((&id, head), tail), len) in ids.iter().zip(heads).zip(tails).zip(lens) {
        ([*head, *tail], *len) = spell(id);
    }
}

/// Writes what `parse` makes of each text, which is 0 if it is no cell.
///
/// # Errors
///
/// If there is not an ID for each text.
#[inline]
pub fn parse_ids<T>(
    texts: impl ExactSizeIterator<Item = T>,
    ids: &mut [u64],
    parse: impl Fn(T) -> u64,
) -> Result<usize, BatchError> {
    same_rows(texts.len(), ids.len())?;
    let mut marked = 0;
    for (id, text) in ids.iter_mut().zip(texts) {
        *id = parse(text);
        marked += usize::from(*id == 0);
    }
    Ok(marked)
}

/// Writes a bit for each value that passes a test, from the lowest bit of the first word.
#[inline]
pub fn test_bits<T>(values: &[T], words: &mut [u64], test: impl Fn(&T) -> bool) {
    dispatch!(InstructionSet::best().0, _ => test_rows(values, words, &test));
}

#[inline(always)]
fn test_rows<T>(values: &[T], words: &mut [u64], test: &impl Fn(&T) -> bool) {
    for (word, values) in words.iter_mut().zip(values.chunks(64)) {
        *word = 0;
        for (bit, value) in values.iter().enumerate() {
            *word |= u64::from(test(value)) << bit;
        }
    }
}

/// Returns `bits` or 0, without a branch.
#[inline(always)]
pub const fn only_if(is_kept: bool, bits: u64) -> u64 {
    bits & (is_kept as u64).wrapping_neg()
}

const fn same_rows(inputs: usize, outputs: usize) -> Result<(), BatchError> {
    if inputs == outputs { Ok(()) } else { Err(BatchError::Room { inputs, outputs }) }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_value_has_its_bit() {
        let (values, mut words) = (core::array::from_fn::<_, 70, _>(|it| it), [u64::MAX; 2]);
        super::test_bits(&values, &mut words, |value| [0, 5, 63, 65].contains(value));
        assert_eq!(words, [1 + (1 << 5) + (1 << 63), 2]);
    }
}
