use std::{fmt, sync::Arc};

use s2tiles_store::{OpenOptions, OutputOptions, Scratch};

use crate::{Compression, OnConflict, layers::LayerFilter};

/// How to convert.
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    pub(crate) compression: Option<Compression>,
    pub(crate) input: OpenOptions,
    pub(crate) output: OutputOptions,
    pub(crate) memory: usize,
    pub(crate) on_conflict: OnConflict,
    pub(crate) joins: bool,
    pub(crate) layers: LayerFilter,
    pub(crate) skip_invalid: bool,
    pub(crate) dropped_keys: Vec<String>,
    pub(crate) observer: Option<Observer>,
}

/// How far a conversion has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// Tiles are being read.
    #[non_exhaustive]
    Reading {
        /// The tiles so far.
        done: u64,
        /// About how many there are, if the input can tell quickly.
        total: Option<u64>,
    },
    /// All tiles are read, and the output is being put together.
    Finishing,
    /// The finished output is being sent to a cloud store.
    #[non_exhaustive]
    Uploading {
        /// The bytes that have arrived.
        done: u64,
        /// The bytes in all.
        total: u64,
    },
}

#[derive(Clone)]
pub(crate) struct Observer(Arc<dyn Fn(Progress) + Send + Sync>);

impl Options {
    /// Returns the defaults: keep the input's compression, replace no file, and skip nothing.
    pub const fn new() -> Self {
        Self {
            compression: None,
            input: OpenOptions::new(),
            output: OutputOptions::new(),
            memory: Scratch::DEFAULT_MEMORY,
            on_conflict: OnConflict::Refuse,
            joins: false,
            layers: LayerFilter::ALL,
            skip_invalid: false,
            dropped_keys: Vec::new(),
            observer: None,
        }
    }

    /// Sets the output's compression. Tiles that have it already pass through untouched.
    ///
    /// The default is that of the input's tiles, unless common readers of the output could not open that.
    /// So PMTiles, MBTiles and folders get gzip for Brotli or Zstandard, MBTiles gets it for all vector
    /// tiles, and only S2Tiles gets compressed images.
    pub fn compression(self, compression: Compression) -> Self {
        Self { compression: Some(compression), ..self }
    }

    /// Sets how to open the inputs. A header among these options must say which origin it is for, if the
    /// inputs and the output have several.
    pub fn open_options(self, input: OpenOptions) -> Self {
        Self { input, ..self }
    }

    /// Sets whether the output may replace a file, where its scratch files go, and how its URL is reached.
    pub fn output_options(self, output: OutputOptions) -> Self {
        Self { output, ..self }
    }

    /// Sets what to do about different tiles at one address. They come in the order of the inputs,
    /// and of each one's rows or file names.
    pub fn on_conflict(self, on_conflict: OnConflict) -> Self {
        Self { on_conflict, joins: false, ..self }
    }

    /// Settles different vector tiles at one address by putting the layers of all into one. Layers of
    /// one name become one, with the features of all. This takes the place of
    /// [`on_conflict`](Self::on_conflict), and twice the scratch space.
    pub fn join_on_conflict(self) -> Self {
        Self { on_conflict: OnConflict::KeepFirst, joins: true, ..self }
    }

    /// Keeps a layer of the vector tiles. Once one is named, all that are not are left out, and so is a
    /// tile that has no other.
    pub fn keep_layer(mut self, name: impl Into<String>) -> Self {
        self.layers.kept.insert(name.into());
        self
    }

    /// Leaves out a layer of the vector tiles, and any tile that has no other.
    pub fn drop_layer(mut self, name: impl Into<String>) -> Self {
        self.layers.dropped.insert(name.into());
        self
    }

    /// Sets the bytes of memory in which to sort tiles, beyond which they are sorted on disk. The default
    /// is 256 MiB, and the output is the same for any.
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: bytes, ..self }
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

    pub(crate) fn drops(&self, key: &str) -> bool {
        self.dropped_keys.iter().any(|dropped| dropped == key)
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
