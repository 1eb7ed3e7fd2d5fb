//! A stream of small items, which go through the cores in batches.
//!
//! An item is a key, such as a tile's address, and some bytes.

use std::{mem, ops::ControlFlow};

use crate::{Emit, map};

/// How many full batches a step may be ahead of the sink.
const BACKLOG: usize = 4;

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
    mut sink: impl FnMut(K, &[u8]) -> Result<(), E> + Send,
) -> Result<(), E> {
    let read_batches = |emit: Emit<'_, Batch<K>>| {
        let mut batch = Batch::default();
        let ending = read(&mut |key, bytes| {
            batch.bytes.extend_from_slice(bytes);
            batch.end_item(key);
            let is_ready = batch.is_full() || batch.items.len() >= batch_len;
            if is_ready { emit(mem::take(&mut batch)) } else { ControlFlow::Continue(()) }
        });
        let _ = emit(batch);
        ending
    };
    let new_step = || {
        let mut step = new_step();
        move |given: Batch<K>, emit: Emit<'_, Batch<K>>| {
            let mut batch = Batch {
                bytes: Vec::with_capacity(given.bytes.len()),
                items: Vec::with_capacity(given.items.len()),
            };
            for (key, bytes) in given.iter() {
                if step(key, bytes, &mut batch.bytes)? {
                    batch.end_item(key);
                    if batch.is_full() && emit(mem::take(&mut batch)).is_break() {
                        return Ok(());
                    }
                }
            }
            let _ = emit(batch);
            Ok(())
        }
    };
    map(BACKLOG, read_batches, new_step, |batch| {
        batch.iter().try_for_each(|(key, bytes)| sink(key, bytes))
    })
}
