//! Keeping other processes of ours from replacing a file between a look at it and a change to it.

use std::{
    fs::{File, TryLockError},
    thread,
    time::Duration,
};

use crate::Target;

/// While it lives, no other output is put in place in one folder. Not every system can lock a folder.
#[derive(Debug)]
#[must_use = "the turn ends when it is dropped"]
pub struct Turn {
    _folder: Option<File>,
}

impl Target {
    /// Waits for a turn in the target's folder. A commit takes its own.
    ///
    /// A turn lasts for one rename or transaction. Whoever keeps the lock for ten seconds is another program,
    /// such as a `flock` that waits for this very command, so the wait ends then.
    pub fn take_turn(&self) -> Turn {
        let folder = File::open(self.folder()).ok();
        let is_taken = |folder: &File| matches!(folder.try_lock(), Err(TryLockError::WouldBlock));
        for _ in (0..1000).take_while(|_| folder.as_ref().is_some_and(is_taken)) {
            thread::sleep(Duration::from_millis(10));
        }
        Turn { _folder: folder }
    }
}
