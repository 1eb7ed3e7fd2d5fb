//! Reading many small ranges in few large reads.
//!
//! ```text
//! wanted   ██ █ ███          █ ██
//! read     ████████          ████     the small gaps are read too, and the large one is not
//! ```

use std::{io, ops::Range};

use crate::Fetch;

/// The bytes that are fetched at once, and that one read may span.
const BATCH_LEN: u64 = 16 << 20;
const SPAN_LEN: u64 = 2 << 20;
/// A sparing read spends one byte on gaps for so many wanted ones.
const WANTED_PER_GAP_BYTE: u64 = 10;

/// How to fetch from a server.
#[derive(Clone, Copy, Debug)]
pub struct Fetching {
    /// Whether to keep the bytes, because a later read may overlap them.
    pub keep: bool,
    /// Whether to save bytes at the cost of more requests.
    pub is_sparing: bool,
}

/// Shows `visit` the bytes of each item, in the order of the file.
///
/// # Errors
///
/// If a read or `visit` fails.
pub fn read_each<T: Copy, E: From<io::Error>>(
    storage: &impl Fetch,
    mut items: Vec<T>,
    range: impl Fn(T) -> Range<u64>,
    Fetching { keep, is_sparing }: Fetching,
    mut visit: impl FnMut(T, &[u8]) -> Result<(), E>,
) -> Result<(), E> {
    items.sort_unstable_by_key(|&item| (range(item).start, range(item).end));
    let ranges = |items: &[T]| Vec::from_iter(items.iter().map(|&item| range(item)));
    let gap = match storage.gap() {
        gap @ 1.. if is_sparing => affordable_gap(&ranges(&items), gap),
        gap => gap,
    };
    let mut rest = &items[..];
    while !rest.is_empty() {
        let (reads, counts) = next_batch(rest.iter().map(|&item| range(item)), gap);
        let fetched = storage.many(&reads, keep)?;
        for ((read, bytes), count) in reads.iter().zip(fetched).zip(counts) {
            for &item in rest.split_off(..count).unwrap_or_default() {
                let Range { start, end } = range(item);
                visit(item, &bytes[(start - read.start) as usize..(end - read.start) as usize])?;
            }
        }
    }
    Ok(())
}

/// Joins the first of some sorted ranges into reads that do not overlap, and counts those in each.
fn next_batch(ranges: impl Iterator<Item = Range<u64>>, gap: u64) -> (Vec<Range<u64>>, Vec<usize>) {
    let (mut reads, mut counts, mut len) = (Vec::<Range<u64>>::new(), Vec::new(), 0);
    for next in ranges {
        match reads.last_mut().zip(counts.last_mut()) {
            Some((last, count)) if next.end <= last.end => *count += 1,
            _ if len >= BATCH_LEN => break,
            Some((last, count))
                if next.start < last.end
                    || (next.start <= last.end + gap && next.end - last.start <= SPAN_LEN) =>
            {
                (len, last.end, *count) = (len + next.end - last.end, next.end, *count + 1);
            }
            _ => {
                len += next.end - next.start;
                reads.push(next);
                counts.push(1);
            }
        }
    }
    (reads, counts)
}

/// The widest gap between ranges to read through, up to `most`. Gaps are taken from the narrowest up, while
/// their total stays within the allowance: the wanted bytes over `WANTED_PER_GAP_BYTE`.
fn affordable_gap(sorted: &[Range<u64>], most: u64) -> u64 {
    let (mut gaps, mut wanted, mut reach) =
        (Vec::new(), 0, sorted.first().map_or(0, |it| it.start));
    for range in sorted.iter().filter(|range| !range.is_empty()) {
        gaps.extend(range.start.checked_sub(reach).filter(|gap| (1..=most).contains(gap)));
        wanted += range.end.saturating_sub(range.start.max(reach));
        reach = reach.max(range.end);
    }
    gaps.sort_unstable();
    let mut allowance = wanted / WANTED_PER_GAP_BYTE;
    let first_too_dear = gaps
        .into_iter()
        .find(|&gap| allowance.checked_sub(gap).map(|rest| allowance = rest).is_none());
    first_too_dear.map_or(most, |gap| gap - 1)
}

#[cfg(test)]
mod tests {
    use proptest::{collection::vec, prelude::*};

    use super::*;

    proptest! {
        #[test]
        fn sparing_reads_hold_every_range_and_a_tenth_more(pieces in vec((0..5000_u64, 1..200_u64), 1..80)) {
            let mut ranges = Vec::from_iter(pieces.into_iter().map(|(start, len)| start..start + len));
            ranges.sort_by_key(|range| (range.start, range.end));
            let (reads, counts) = next_batch(ranges.iter().cloned(), affordable_gap(&ranges, 100));

            let owners = reads.iter().zip(counts).flat_map(|(read, count)| std::iter::repeat_n(read, count));
            let is_held = |(read, range): (&Range<u64>, &Range<u64>)| read.start <= range.start && range.end <= read.end;
            prop_assert_eq!(owners.zip(&ranges).filter(|&pair| is_held(pair)).count(), ranges.len());
            let wanted = (0..6000).filter(|byte| ranges.iter().any(|it| it.contains(byte))).count();
            prop_assert!(reads.into_iter().flatten().count() <= wanted + wanted / 10);
        }
    }
}
