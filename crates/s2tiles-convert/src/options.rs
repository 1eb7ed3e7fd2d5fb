use std::{fmt, sync::Arc};

use crate::{Compression, Overwrite};

/// How to convert.
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    pub(crate) compression: Option<Compression>,
    pub(crate) overwrite: Overwrite,
    pub(crate) skip_invalid: bool,
    pub(crate) dropped_keys: Vec<String>,
    pub(crate) observer: Option<Observer>,
}

/// How far a conversion has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// Tiles are being read.
    Reading {
        /// The tiles so far.
        done: u64,
        /// About how many there are, if the input can tell quickly.
        total: Option<u64>,
    },
    /// All tiles are read, and the output is being put together.
    Finishing,
}

#[derive(Clone)]
pub(crate) struct Observer(Arc<dyn Fn(Progress) + Send + Sync>);

impl Options {
    /// Returns the defaults: keep the input's compression, replace no file, and skip nothing.
    pub const fn new() -> Self {
        Self {
            compression: None,
            overwrite: Overwrite::Refuse,
            skip_invalid: false,
            dropped_keys: Vec::new(),
            observer: None,
        }
    }

    /// Sets the output's compression. Tiles that have it already pass through untouched.
    pub fn compression(self, compression: Compression) -> Self {
        Self { compression: Some(compression), ..self }
    }

    /// Sets what to do if the output exists.
    pub fn overwrite(self, overwrite: Overwrite) -> Self {
        Self { overwrite, ..self }
    }

    /// Skips and counts tiles with an impossible address or a broken stream, in place of failing.
    pub fn skip_invalid(self, skip_invalid: bool) -> Self {
        Self { skip_invalid, ..self }
    }

    /// Leaves a key out of the output's metadata.
    pub fn drop_metadata(mut self, key: impl Into<String>) -> Self {
        self.dropped_keys.push(key.into());
        self
    }

    /// Calls `observer` as the work goes on, from any thread.
    pub fn on_progress(self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Observer(Arc::new(observer))), ..self }
    }

    pub(crate) fn notify(&self, progress: Progress) {
        if let Some(Observer(observer)) = &self.observer {
            observer(progress);
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Observer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Observer")
    }
}
