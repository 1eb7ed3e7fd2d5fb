//! Cleaning up when a signal ends the process, which runs no destructors.

use std::{
    collections::BTreeMap,
    sync::{Mutex, MutexGuard, PoisonError},
};

type Cleanups = BTreeMap<u64, Box<dyn FnOnce() + Send>>;

static CLEANUPS: Mutex<Cleanups> = Mutex::new(BTreeMap::new());

fn cleanups() -> MutexGuard<'static, Cleanups> {
    CLEANUPS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps a cleanup registered until it is dropped.
#[derive(Debug)]
#[must_use = "the cleanup is forgotten when this is dropped"]
pub struct AbandonGuard(u64);

/// Has [`abandon_all`](crate::abandon_all) call `cleanup`, for an unfinished output that is no local
/// file.
pub fn on_abandon(cleanup: impl FnOnce() + Send + 'static) -> AbandonGuard {
    let mut all = cleanups();
    let number = all.last_key_value().map_or(0, |(last, _)| last + 1);
    all.insert(number, Box::new(cleanup));
    AbandonGuard(number)
}

impl Drop for AbandonGuard {
    fn drop(&mut self) {
        cleanups().remove(&self.0);
    }
}

/// Runs every cleanup, and keeps the lock. A thread whose work fails because of that stops at its
/// guard, and does not report an error while the process ends.
pub(crate) fn run_cleanups() {
    let mut all = cleanups();
    for cleanup in std::mem::take(&mut *all).into_values() {
        cleanup();
    }
    std::mem::forget(all);
}
