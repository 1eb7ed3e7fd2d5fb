use std::convert::Infallible;

use crate::{cores, share};

/// Sorts on all cores, in place. The items are cut at their medians into a part for each core.
///
/// ```
/// let mut numbers = Vec::from_iter((0..100_000).map(|it| it * 7919 % 100_000));
/// geocell_stream::sort_by_key(&mut numbers, |&it: &i64| it);
/// assert!(numbers.into_iter().eq(0..100_000));
/// ```
pub fn sort_by_key<T: Send, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K + Sync) {
    let (cores, mut parts) = (cores(), vec![items]);
    while parts.len() < cores && parts[0].len() > 1 << 14 {
        let halves = parts.into_iter().flat_map(|part| {
            let (lower, _, upper) = part.select_nth_unstable_by_key(part.len() / 2, &key);
            [lower, upper]
        });
        parts = halves.collect();
    }
    let Ok(_) = share(parts, cores, &|| false, |part, _| {
        part.sort_unstable_by_key(&key);
        Ok::<_, Infallible>(())
    });
}
