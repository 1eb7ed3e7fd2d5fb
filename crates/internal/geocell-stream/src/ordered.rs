//! A stream of items through all cores.
//!
//! ```text
//!          ┌─ step ─┐
//! read ────┼─ step ─┼──── sink      Batches go round the steps in turn,
//!          └─ step ─┘               and are collected in the same turn.
//! ```
//!
//! An item is a key, such as a tile's address, and some bytes.

use std::{mem, num::NonZero, ops::ControlFlow, panic::resume_unwind, sync::mpsc, thread};

/// Items that share one allocation.
struct Batch<K> {
    bytes: Vec<u8>,
    /// Each key, and where its bytes end.
    items: Vec<(K, usize)>,
}

impl<K> Default for Batch<K> {
    fn default() -> Self {
        Self { bytes: Vec::new(), items: Vec::new() }
    }
}

impl<K: Copy> Batch<K> {
    fn iter(&self) -> impl Iterator<Item = (K, &[u8])> {
        let mut start = 0;
        self.items
            .iter()
            .map(move |&(key, end)| (key, &self.bytes[mem::replace(&mut start, end)..end]))
    }

    fn end_item(&mut self, key: K) {
        self.items.push((key, self.bytes.len()));
    }

    const fn is_full(&self) -> bool {
        self.bytes.len() >= 1 << 18
    }
}

/// What a worker made of a batch, or of its next part if the items grew.
struct Output<K> {
    batch: Batch<K>,
    is_last: bool,
}

/// Where a step of [`run_in_parts`] puts its results.
pub struct Parts<'a, K, E> {
    batch: Batch<K>,
    output: &'a mpsc::SyncSender<Result<Output<K>, E>>,
}

impl<K: Copy, E> Parts<'_, K, E> {
    /// Returns the bytes to append the current part to.
    pub const fn bytes(&mut self) -> &mut Vec<u8> {
        &mut self.batch.bytes
    }

    /// Returns whether enough has gathered to be worth a part.
    pub const fn is_full(&self) -> bool {
        self.batch.is_full()
    }

    /// Ends the current part. It may wait for the sink, and breaks if that has stopped.
    pub fn end(&mut self, key: K) -> ControlFlow<()> {
        self.batch.end_item(key);
        if self.is_full() { self.send(false) } else { ControlFlow::Continue(()) }
    }

    fn send(&mut self, is_last: bool) -> ControlFlow<()> {
        let output = Output { batch: mem::take(&mut self.batch), is_last };
        if self.output.send(Ok(output)).is_ok() {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }
}

impl<K, E> std::fmt::Debug for Parts<'_, K, E> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Parts").finish_non_exhaustive()
    }
}

/// Hands the items that `read` gives to steps, of which `new_step` makes one for each core, and their
/// results to `sink`. A step appends an item's new bytes, or returns `false` to leave it out. A
/// batch has up to `batch_len` items.
///
/// # Errors
///
/// With the first error in the order of the items, which stops everything.
pub fn run<K: Copy + Send, E: Send, S: FnMut(K, &[u8], &mut Vec<u8>) -> Result<bool, E>>(
    batch_len: usize,
    read: impl FnOnce(&mut dyn FnMut(K, &[u8]) -> ControlFlow<()>) -> Result<(), E>,
    new_step: impl Fn() -> S + Sync,
    sink: impl FnMut(K, &[u8]) -> Result<(), E> + Send,
) -> Result<(), E> {
    let new_step = || {
        let mut step = new_step();
        move |key, bytes: &[u8], parts: &mut Parts<'_, K, E>| {
            let is_kept = step(key, bytes, parts.bytes())?;
            Ok(if is_kept { parts.end(key) } else { ControlFlow::Continue(()) })
        }
    };
    run_with(4, batch_len, read, new_step, sink)
}

/// As [`run`], for steps that make far more of an item than fits in memory. Such a step ends a part
/// now and then, and the sink gets each part as an item.
///
/// # Errors
///
/// As [`run`].
pub fn run_in_parts<K: Copy + Send, E: Send, S>(
    batch_len: usize,
    read: impl FnOnce(&mut dyn FnMut(K, &[u8]) -> ControlFlow<()>) -> Result<(), E>,
    new_step: impl Fn() -> S + Sync,
    sink: impl FnMut(K, &[u8]) -> Result<(), E> + Send,
) -> Result<(), E>
where
    S: FnMut(K, &[u8], &mut Parts<'_, K, E>) -> Result<ControlFlow<()>, E>,
{
    // The steps share 64 MiB of results, so that one large item does not hold up all the others.
    run_with((256 / cores()).max(4), batch_len, read, new_step, sink)
}

fn cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}

/// A step may be `backlog` full batches ahead of the sink.
fn run_with<K: Copy + Send, E: Send, S>(
    backlog: usize,
    batch_len: usize,
    read: impl FnOnce(&mut dyn FnMut(K, &[u8]) -> ControlFlow<()>) -> Result<(), E>,
    new_step: impl Fn() -> S + Sync,
    mut sink: impl FnMut(K, &[u8]) -> Result<(), E> + Send,
) -> Result<(), E>
where
    S: FnMut(K, &[u8], &mut Parts<'_, K, E>) -> Result<ControlFlow<()>, E>,
{
    thread::scope(|scope| {
        let spawn = |_| {
            let ((feed, input), (output, collect), new_step) =
                (mpsc::sync_channel(4), mpsc::sync_channel(backlog), &new_step);
            scope.spawn(move || {
                work(input, new_step(), &output).map_err(|error| output.send(Err(error))).is_ok()
            });
            (feed, collect)
        };
        let (feeds, collects): (Vec<_>, Vec<_>) = (0..cores()).map(spawn).unzip();
        let collector = scope.spawn(move || {
            let mut turn = 0;
            while let Ok(output) = collects[turn % collects.len()].recv() {
                let Output { batch, is_last } = output?;
                batch.iter().try_for_each(|(key, bytes)| sink(key, bytes))?;
                turn += usize::from(is_last);
            }
            Ok(())
        });

        let (mut batch, mut turns) = (Batch::default(), feeds.iter().cycle());
        // A send fails only after an error further on, which is the one to report.
        let mut send = |batch| turns.next().is_some_and(|feed| feed.send(batch).is_ok());
        let result = read(&mut |key, bytes| {
            batch.bytes.extend_from_slice(bytes);
            batch.end_item(key);
            let has_stopped =
                (batch.is_full() || batch.items.len() >= batch_len) && !send(mem::take(&mut batch));
            if has_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        send(batch);
        drop(feeds);
        collector.join().unwrap_or_else(|panic| resume_unwind(panic)).and(result)
    })
}

fn work<K: Copy, E>(
    input: mpsc::Receiver<Batch<K>>,
    mut step: impl FnMut(K, &[u8], &mut Parts<'_, K, E>) -> Result<ControlFlow<()>, E>,
    output: &mpsc::SyncSender<Result<Output<K>, E>>,
) -> Result<(), E> {
    for given in input {
        let batch = Batch {
            bytes: Vec::with_capacity(given.bytes.len()),
            items: Vec::with_capacity(given.items.len()),
        };
        let mut parts = Parts { batch, output };
        for (key, bytes) in given.iter() {
            if step(key, bytes, &mut parts)?.is_break() {
                return Ok(());
            }
        }
        if parts.send(true).is_break() {
            break;
        }
    }
    Ok(())
}
