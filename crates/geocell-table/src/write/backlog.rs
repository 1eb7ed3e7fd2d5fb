//! A bound on the bytes of encoded text that wait for a slow output. Threads that would exceed it block.

use std::sync::{Condvar, Mutex, PoisonError};

pub(super) struct Backlog {
    most_bytes: usize,
    /// For each text that waits, the index of its task and its size in bytes.
    texts: Mutex<Vec<[usize; 2]>>,
    has_shrunk: Condvar,
}

/// A text that counts in a [`Backlog`] until it is dropped.
pub(super) struct Waiting<'a> {
    pub(super) text: Vec<u8>,
    task: usize,
    backlog: &'a Backlog,
}

impl Backlog {
    pub(super) const fn new(most_bytes: usize) -> Self {
        Self { most_bytes, texts: Mutex::new(Vec::new()), has_shrunk: Condvar::new() }
    }

    /// Blocks until a text fits, or its task has no other text waiting. Without that exception, later tasks could fill
    /// the backlog and shut out the one that the output needs next.
    pub(super) fn admit(&self, task: usize, text: Vec<u8>) -> Waiting<'_> {
        let is_full = |texts: &mut Vec<[usize; 2]>| {
            let bytes: usize = texts.iter().map(|[_, bytes]| bytes).sum();
            bytes + text.capacity() > self.most_bytes && texts.iter().any(|&[own, _]| own == task)
        };
        let texts = self.texts.lock().and_then(|texts| self.has_shrunk.wait_while(texts, is_full));
        texts.unwrap_or_else(PoisonError::into_inner).push([task, text.capacity()]);
        Waiting { text, task, backlog: self }
    }
}

impl Drop for Waiting<'_> {
    fn drop(&mut self) {
        let mut texts = self.backlog.texts.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(at) = texts.iter().position(|&own| own == [self.task, self.text.capacity()]) {
            texts.swap_remove(at);
        }
        self.backlog.has_shrunk.notify_all();
    }
}
