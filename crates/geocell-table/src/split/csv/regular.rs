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

use fearless_simd::{Level, Simd, dispatch};
use memchr::{memchr, memrchr};

use super::{
    dialect::Dialect,
    marks::{chunk_at, masks},
};

/// Follows the quotes through a text.
#[derive(Default)]
struct Quoting {
    /// All ones if the last byte so far is within quotes.
    is_within: u64,
    /// 1 if that byte is text: no quote, delimiter or line end.
    is_text: u64,
    /// 1 if it is a closing quote.
    has_closed: u64,
    /// Not 0 once an opening quote has come right after text.
    opens_late: u64,
    /// Not 0 once text has come right after a closing quote.
    closes_early: u64,
    /// Not 0 once a delimiter or a line end has been within quotes.
    encloses: u64,
}

impl Quoting {
    /// Returns the masks of the next chunk's delimiters, line feeds and carriage returns that are outside quotes.
    #[inline(always)]
    fn step<S: Simd>(&mut self, simd: S, chunk: [u8; 64], delimiter: u8) -> [u64; 3] {
        let [quote, between, feed, carriage] = masks(simd, chunk, delimiter);
        let within = running_xor(quote) ^ self.is_within;
        let text = !(quote | between | feed | carriage);
        let closing = quote & !within;
        self.opens_late |= quote & within & (text << 1 | self.is_text);
        self.closes_early |= text & (closing << 1 | self.has_closed);
        self.encloses |= (between | feed | carriage) & within;
        self.is_within = (within.cast_signed() >> 63).cast_unsigned();
        (self.is_text, self.has_closed) = (text >> 63, closing >> 63);
        [between & !within, feed & !within, carriage & !within]
    }
}

/// Bit n is the XOR of bits 0 to n.
#[inline(always)]
fn running_xor(mask: u64) -> u64 {
    [1, 2, 4, 8, 16, 32].into_iter().fold(mask, |mask, step| mask ^ (mask << step))
}

/// Returns the length of the whole records at the start of a text. It stops early at a quote that may be a character.
pub(super) fn skip(bytes: &[u8], dialect: Dialect) -> usize {
    if memchr(b'"', bytes).is_none() {
        return memrchr(b'\n', bytes).map_or(0, |end| end + 1);
    }
    dispatch!(Level::new(), simd => skip_among_quotes(simd, bytes, dialect))
}

#[inline(always)]
fn skip_among_quotes<S: Simd>(simd: S, bytes: &[u8], dialect: Dialect) -> usize {
    let (mut quoting, mut len) = (Quoting::default(), 0);
    for start in (0..bytes.len()).step_by(64) {
        let [_, feed, _] = quoting.step(simd, chunk_at(bytes, start), dialect.delimiter);
        // While nothing is enclosed, every line is a record, whatever a quote means.
        if quoting.encloses != 0 && (quoting.opens_late != 0 || !dialect.always_opens()) {
            break;
        }
        len = feed.checked_ilog2().map_or(len, |bit| start + bit as usize + 1);
    }
    len
}

/// Returns the bounds of the fields, and the number of bounds in each row, or `None` if the block is not
/// regular. The first bound is 0. Each other is the position after a delimiter, `\r` or `\n` outside
/// quotes.
pub(super) fn bounds(bytes: &[u8], dialect: Dialect) -> Option<(Vec<u32>, usize)> {
    dispatch!(Level::new(), simd => find_bounds(simd, bytes, dialect))
}

#[inline(always)]
fn find_bounds<S: Simd>(simd: S, bytes: &[u8], dialect: Dialect) -> Option<(Vec<u32>, usize)> {
    let Dialect { delimiter, width, .. } = dialect;
    let mut bounds = Vec::with_capacity(bytes.len() / 4);
    bounds.push(0);
    let (mut quoting, mut feeds, mut returns) = (Quoting::default(), 0, 0);
    for start in (0..bytes.len()).step_by(64) {
        let [between, feed, carriage] = quoting.step(simd, chunk_at(bytes, start), delimiter);
        feeds += feed.count_ones() as usize;
        returns += carriage.count_ones() as usize;

        // Bounds are appended eight at a time, to avoid a branch for each. `truncate` drops the surplus.
        let mut ends = between | feed | carriage;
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
        && (quoting.opens_late | quoting.closes_early | quoting.is_within) == 0
        && (quoting.encloses == 0 || dialect.always_opens())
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

        #[test]
        fn it_skips_to_where_the_general_reader_has_a_record(
            fields in proptest::collection::vec("(a{0,30}|\"([a,\r\n]|\"\"){0,20}\"|\"a{0,9}\"|[a \"]{0,4})(,|\r?\n)", 1..12),
            (delimiter, cut) in ("[,\t]", 0..10_usize),
        ) {
            let text = fields.concat().replace(',', &delimiter);
            let dialect = Dialect { delimiter: delimiter.as_bytes()[0], quotes: None, width: 2, limit: 1000 };
            let skipped = super::skip(&text.as_bytes()[..text.len().saturating_sub(cut)], dialect);
            let mut records = Records::new(text.as_bytes(), dialect, true);
            while records.position() < skipped {
                records.read(|_| {}).unwrap();
            }
            assert_eq!(records.position(), skipped);
        }

        #[test]
        fn it_skips_all_whole_records_of_quoted_csv(rows in proptest::collection::vec("a{0,70},\"([a,\n]|\"\"){0,30}\"\n", 1..6)) {
            let text = rows.concat();
            let dialect = Dialect { delimiter: b',', quotes: None, width: 2, limit: 1000 };
            let skipped = super::skip(&text.as_bytes()[..text.len() - 1], dialect);
            assert_eq!(Some(&text[skipped..]), rows.last().map(String::as_str));
        }
    }
}
