//! Work on all cores, with results in order and a bounded number under way.

use std::{collections::VecDeque, num::NonZero, panic::resume_unwind, thread};

/// An item is large enough to be worth a thread of its own.
pub(super) fn in_order<T: Send, U: Send>(
    items: impl Iterator<Item = anyhow::Result<T>>,
    work: impl Fn(T) -> anyhow::Result<U> + Sync,
    mut consume: impl FnMut(U) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    // One thread reads and writes, and cannot keep more than this many busy.
    let most = thread::available_parallelism().map_or(1, NonZero::get).min(7) + 1;
    thread::scope(|scope| {
        let mut under_way = VecDeque::new();
        let mut finish = |job: thread::ScopedJoinHandle<'_, anyhow::Result<U>>| {
            consume(job.join().unwrap_or_else(|panic| resume_unwind(panic))?)
        };
        for item in items {
            let (work, is_last) = (&work, item.is_err());
            under_way.push_back(scope.spawn(move || work(item?)));
            if is_last {
                break;
            } else if under_way.len() > most {
                under_way.pop_front().map_or(Ok(()), &mut finish)?;
            }
        }
        under_way.into_iter().try_for_each(finish)
    })
}
