//! The fields of a block that a program has written, found 64 bytes at a time.
//!
//! Each kind of byte that matters becomes a mask, with a bit for each byte. A running XOR over the mask of
//! quotes gives that of the bytes within quotes, and the delimiters and line ends outside it end the
//! fields. The method is that of Langdale and Lemire, "Parsing gigabytes of JSON per second", 2019.
//!
//! ```text
//! text      "a,b",12\n
//! quotes    1...1....
//! within    1111.....
//! ends      .....1..1
//! ```
//!
//! That is right only if no quote stands in the middle of a field. Where quotes may be characters, none may
//! enclose a delimiter or a line end either. Any other block, and one with rows of different widths or endings, is
//! left to [`Records`](super::record::Records).

use super::{
    dialect::Dialect,
    marks::{chunk_at, masks},
};

/// Bit n is the XOR of bits 0 to n.
#[inline(always)]
fn running_xor(mask: u64) -> u64 {
    [1, 2, 4, 8, 16, 32].into_iter().fold(mask, |mask, step| mask ^ (mask << step))
}

/// Whether a field has an odd number of quotes. Without one, every line is a record, whatever a quote means.
pub(super) fn has_odd_quotes(bytes: &[u8], delimiter: u8) -> bool {
    let mut was_within = 0;
    (0..bytes.len()).step_by(64).any(|start| {
        let [quote, between, feed] = masks(chunk_at(bytes, start), [b'"', delimiter, b'\n']);
        let within = running_xor(quote) ^ was_within;
        was_within = (within.cast_signed() >> 63).cast_unsigned();
        (between | feed) & within != 0
    })
}

/// Returns the bounds of the fields, and the number of bounds in each row, or `None` if the block is not
/// regular. The first bound is 0. Each other is the position after a delimiter, `\r` or `\n` outside
/// quotes.
pub(super) fn bounds(bytes: &[u8], dialect: Dialect) -> Option<(Vec<u32>, usize)> {
    let Dialect { delimiter, width, .. } = dialect;
    let mut bounds = Vec::with_capacity(bytes.len() / 4);
    bounds.push(0);
    // Carried over from the last byte of the previous chunk: `was_within` is all ones if that byte was
    // within quotes, `may_open` is 1 if an opening quote may follow it, and `has_closed` if it was a closing one.
    let (mut was_within, mut may_open, mut has_closed) = (0, 1, 0);
    let (mut feeds, mut returns, mut stray, mut enclosed) = (0, 0, 0, 0);
    for start in (0..bytes.len()).step_by(64) {
        let [quote, between, feed, carriage] =
            masks(chunk_at(bytes, start), [b'"', delimiter, b'\n', b'\r']);
        let within = running_xor(quote) ^ was_within;
        let any = quote | between | feed | carriage;
        stray |= quote & within & !(any << 1 | may_open);
        let closing = quote & !within;
        stray |= (closing << 1 | has_closed) & !any;
        has_closed = closing >> 63;
        enclosed |= (between | feed | carriage) & within;
        (was_within, may_open) = ((within.cast_signed() >> 63).cast_unsigned(), any >> 63);
        feeds += (feed & !within).count_ones() as usize;
        returns += (carriage & !within).count_ones() as usize;

        // Bounds are appended eight at a time, to avoid a branch for each. `truncate` drops the surplus.
        let mut ends = any & !quote & !within;
        let len = bounds.len() + ends.count_ones() as usize;
        while ends != 0 {
            bounds.extend([(); 8].map(|()| {
                let bound = start as u32 + ends.trailing_zeros() + 1;
                ends &= ends.wrapping_sub(1);
                bound
            }));
        }
        bounds.truncate(len);
    }

    let stride = width + usize::from(returns > 0);
    let ending: &[u8] = if returns > 0 { b"\r\n" } else { b"\n" };
    let is_regular = width > 1
        && (stray | was_within) == 0
        && (enclosed == 0 || dialect.always_opens())
        && (returns == 0 || returns == feeds)
        && bounds.len() == feeds * stride + 1
        && bounds.last() == Some(&(bytes.len() as u32))
        && bounds.iter().skip(stride).step_by(stride).all(|&end| {
            bytes[end as usize - 1] == b'\n'
                && (returns == 0 || bytes[..end as usize].ends_with(ending))
        });
    is_regular.then_some((bounds, stride))
}

#[cfg(test)]
mod tests {
    use super::{super::record::Records, Dialect};

    proptest::proptest! {
        #![proptest_config(proptest::prelude::ProptestConfig::with_cases(2000))]

        #[test]
        fn what_it_takes_it_reads_as_the_general_reader_does(
            rows in proptest::collection::vec("([a ]{0,9}|\"([a,\r\n]|\"\"){0,30}\"),[a-z]{0,40}", 1..6),
            (delimiter, ending) in ("[,\t]", "\r?\n"),
            (at, odd) in (0..200_usize, "[\",\r\n ]?"),
        ) {
            let mut text = rows.join(&ending) + &ending;
            text.insert_str(at % text.len(), &odd);
            let text = text.replace(',', &delimiter);
            let dialect = Dialect { delimiter: delimiter.as_bytes()[0], quotes: None, width: 2, limit: 1000 };
            let Some((bounds, stride)) = super::bounds(text.as_bytes(), dialect) else {
                assert!(!odd.is_empty() || delimiter == "\t");
                return Ok(());
            };
            let mut records = Records::new(text.as_bytes(), dialect, true);
            for row in bounds.windows(3).step_by(stride) {
                let mut expected = vec![records.position() as u32];
                records.read(|end| expected.push(end as u32 + 1)).unwrap();
                assert_eq!(row, expected);
            }
            assert_eq!(records.position(), text.len());
        }
    }
}
