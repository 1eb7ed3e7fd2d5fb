//! Giving each tile the output's layers and compression.

use std::{
    borrow::Cow,
    collections::BTreeSet,
    mem,
    sync::{Mutex, PoisonError},
};

use geocell_mvt::{Inventory, Tile, mirror};
use s2tiles_io::{Compression, Surface, TileAddress, compress};
use s2tiles_store::{Encoding, TileFormat};

use crate::{layers::LayerFilter, memo::Memo};

/// What is to be done with the tiles of one input.
#[derive(Clone, Copy)]
pub(crate) struct Recipe<'a> {
    pub(crate) encoding: Encoding,
    pub(crate) target: Compression,
    /// Whether browsers read the output, so that a tile must be one stream and no more.
    pub(crate) is_for_browsers: bool,
    pub(crate) layers: &'a LayerFilter,
    /// The layer that is upside down in tiles on faces. It is written upright.
    pub(crate) mirrored_layer: Option<&'static str>,
    /// Whether to note the layers and their fields.
    pub(crate) takes_inventory: bool,
}

/// What was learned from the tiles on the way.
#[derive(Default)]
pub(crate) struct Findings {
    /// The layers as they came in.
    pub(crate) inventory: Inventory,
    /// The first tile that is missing from the inventory, and why.
    pub(crate) unlisted: Option<(TileAddress, String)>,
    /// The extensions of the images.
    pub(crate) images: BTreeSet<&'static str>,
    /// Whether any tile has other bytes than it had.
    pub(crate) has_changes: bool,
}

/// One thread's converter of blobs. Every blob is decompressed, so that a broken one is found.
pub(crate) struct Recoder<'a> {
    recipe: Recipe<'a>,
    memo: Memo,
    findings: Findings,
    /// Gets the findings when the thread is done.
    all_findings: &'a Mutex<Findings>,
}

impl<'a> Recoder<'a> {
    pub(crate) fn new(recipe: Recipe<'a>, all_findings: &'a Mutex<Findings>) -> Self {
        Self { recipe, memo: Memo::default(), findings: Findings::default(), all_findings }
    }

    /// Appends the blob to `out` as the output stores it, or nothing if no layer is left.
    pub(crate) fn recode(
        &mut self,
        address: TileAddress,
        blob: &[u8],
        out: &mut Vec<u8>,
    ) -> Result<(), String> {
        let Self { recipe, memo, findings, .. } = self;
        let mirrored_layer =
            recipe.mirrored_layer.filter(|_| address.surface() != Surface::WebMercator);
        let mut make = |out: &mut Vec<u8>| {
            let plain = recipe.encoding.decompress(blob).map_err(|error| error.to_string())?;
            let stored =
                recipe.stored(blob, &plain, mirrored_layer).map_err(|error| error.to_string())?;
            findings.note(address, &plain, recipe.takes_inventory);
            findings.has_changes |= stored != blob;
            out.extend_from_slice(&stored);
            Ok(())
        };
        // The memo does not tell the surfaces apart.
        if mirrored_layer.is_some() {
            make(out)
        } else {
            memo.append((address.zoom(), blob), out, make)
        }
    }
}

impl Recipe<'_> {
    fn stored<'b>(
        &self,
        blob: &'b [u8],
        plain: &'b [u8],
        mirrored_layer: Option<&str>,
    ) -> Result<Cow<'b, [u8]>, Box<dyn std::error::Error>> {
        if self.layers.is_active() || mirrored_layer.is_some() {
            let mut new = Tile::parse(plain)?.filtered(|name| self.layers.keeps(name));
            if new.is_empty() {
                return Ok(new.into());
            }
            if let Some(name) = mirrored_layer {
                new = mirror(&Tile::parse(&new)?, name)?;
            }
            if new.len() < plain.len() || mirrored_layer.is_some() {
                return Ok(compress(self.target, &new)?.into_owned().into());
            }
        }
        let found = if self.is_for_browsers {
            // A gzip member ends in its length, which settles what a quick look cannot.
            let ends_well = |&it: &Compression| {
                it != Compression::Gzip || blob.ends_with(&(plain.len() as u32).to_le_bytes())
            };
            self.encoding.portable_compression_of(blob).filter(ends_well)
        } else {
            self.encoding.compression_of(blob)
        };
        Ok(if found == Some(self.target) { blob.into() } else { compress(self.target, plain)? })
    }
}

impl Findings {
    fn note(&mut self, address: TileAddress, plain: &[u8], takes_inventory: bool) {
        self.images.extend(TileFormat::of_image(plain).map(TileFormat::extension));
        if takes_inventory
            && let Err(error) =
                Tile::parse(plain).and_then(|tile| self.inventory.add(address.zoom().get(), &tile))
        {
            self.note_unlisted(Some((address, error.to_string())));
        }
    }

    fn note_unlisted(&mut self, tile: Option<(TileAddress, String)>) {
        self.unlisted = self.unlisted.take().into_iter().chain(tile).min();
    }
}

impl Drop for Recoder<'_> {
    fn drop(&mut self) {
        let Findings { inventory, unlisted, images, has_changes } = mem::take(&mut self.findings);
        let mut all = self.all_findings.lock().unwrap_or_else(PoisonError::into_inner);
        all.inventory.merge(inventory);
        all.note_unlisted(unlisted);
        all.images.extend(images);
        all.has_changes |= has_changes;
    }
}
