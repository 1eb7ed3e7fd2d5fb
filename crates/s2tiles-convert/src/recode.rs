//! Giving each tile the output's compression.

use std::borrow::Cow;

use hashbrown::HashMap;
use s2tiles_io::{CodecError, Compression, compress};
use s2tiles_store::Encoding;

/// One thread's converter of blobs. Every blob is decompressed, so that a broken one is found.
pub(crate) struct Recoder {
    encoding: Encoding,
    target: Compression,
    /// Most tiles of a large tileset are repeats of a few small ones: open sea, or bare land.
    recent: HashMap<Vec<u8>, Vec<u8>>,
}

impl Recoder {
    const SMALL_BLOB: usize = 512;
    const MAX_RECENT: usize = 4096;

    pub(crate) fn new(encoding: Encoding, target: Compression) -> Self {
        Self { encoding, target, recent: HashMap::new() }
    }

    /// Appends the blob to `out`, as the output stores it.
    pub(crate) fn recode(&mut self, blob: &[u8], out: &mut Vec<u8>) -> Result<(), CodecError> {
        let is_small = blob.len() <= Self::SMALL_BLOB;
        if is_small && let Some(stored) = self.recent.get(blob) {
            out.extend_from_slice(stored);
            return Ok(());
        }
        let plain = self.encoding.decompress(blob)?;
        let is_as_wanted = self.encoding.compression_of(blob) == Some(self.target);
        let stored =
            if is_as_wanted { Cow::Borrowed(blob) } else { compress(self.target, &plain)? };
        out.extend_from_slice(&stored);
        if is_small && stored.len() <= 4 * Self::SMALL_BLOB {
            if self.recent.len() == Self::MAX_RECENT {
                self.recent.clear();
            }
            self.recent.insert(blob.to_vec(), stored.into_owned());
        }
        Ok(())
    }
}
