//! The checks that several formats share.

use std::{
    ops::{ControlFlow, RangeInclusive},
    sync::atomic::{AtomicU64, Ordering},
};

use geocell_sort::Sorter;

use crate::{
    Compression, Encoding, Error, Item, Location, Metadata, Scratch, Summary, TileAddress, Zoom,
    filter::Wanted,
    misfits::Misfits,
    source::{Description, Source, Stop, summary_of},
};

/// What [`Store::verify`](crate::Store::verify) found in a store whose tiles can all be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// The tiles and their bytes.
    pub summary: Summary,
    /// Where the store departs from its specification all the same, in sentences for its owner.
    pub warnings: Vec<String>,
}

/// Takes a tile's stored bytes to be decompressed.
pub(crate) type Check<'a> = &'a mut dyn FnMut(TileAddress, &[u8]) -> Result<(), Stop>;

/// One store under verification, and the warnings so far.
pub(crate) struct Audit<'a> {
    pub(crate) location: &'a Location,
    pub(crate) description: &'a Description,
    pub(crate) scratch: &'a Scratch,
    pub(crate) warnings: Vec<String>,
}

impl Audit<'_> {
    /// Warns of a number of things, unless it is 0.
    pub(crate) fn warn_of(&mut self, things: &str, count: u64) {
        self.warnings.extend((count > 0).then(|| format!("{things}: {count}")));
    }

    /// Decompresses the tiles that `read` gives, on all cores. Tiles of another format than `metadata`
    /// names are a warning.
    pub(crate) fn decompress_all(
        &mut self,
        encoding: Encoding,
        metadata: &Metadata,
        read: impl FnOnce(Check<'_>) -> Result<(), Stop>,
    ) -> Result<(), Error> {
        let location = self.location;
        let misfits = Misfits::new(metadata);
        let untidy = AtomicU64::new(0);
        let feed = |send: &mut dyn FnMut(TileAddress, &[u8]) -> ControlFlow<()>| {
            read(&mut |address, stored| send(address, stored).continue_value().ok_or(Stop::Visitor))
                .or_else(|stop| stop.into_result(location))
        };
        let step = |address, stored: &[u8], _: &mut Vec<u8>| {
            let invalid = |cause| Error::InvalidTile { location: location.clone(), address, cause };
            misfits.inspect(address, &encoding.decompress(stored).map_err(invalid)?);
            if encoding.portable_compression_of(stored) != encoding.compression_of(stored) {
                untidy.fetch_add(1, Ordering::Relaxed);
            }
            Ok(false)
        };
        geocell_stream::run(1024, feed, || step, |_, _| Ok(()))?;
        self.warnings.extend(misfits.warning());
        let things = "tiles with bytes after their stream, at which browsers fail";
        self.warn_of(things, untidy.into_inner());
        Ok(())
    }

    /// Checks a store that keeps each tile by itself: every one has an address of its own, and
    /// decompresses. With `expects_gzip`, a tile without that is a warning.
    pub(crate) fn separate_tiles(
        &mut self,
        source: &dyn Source,
        metadata: &Metadata,
        expects_gzip: bool,
    ) -> Result<Summary, Error> {
        let Self { description: &Description { encoding, .. }, scratch, .. } = *self;
        let is_gzip = |stored: &[u8]| encoding.compression_of(stored) == Some(Compression::Gzip);
        let mut addresses = Sorter::new(scratch);
        let [mut tile_bytes, mut empty, mut strays, mut unexpected] = [0; 4];
        self.decompress_all(encoding, metadata, |check| {
            source.read(Wanted(None), scratch, &mut |item| {
                match item {
                    Item::Tile(address, stored) => {
                        addresses.push(address.to_bits())?;
                        tile_bytes += stored.len() as u64;
                        unexpected += u64::from(expects_gzip && !is_gzip(stored));
                        check(address, stored)?;
                    }
                    Item::Invalid(error) => return Err(error.into()),
                    Item::Empty(_) => empty += 1,
                    Item::Stray => strays += 1,
                }
                Ok(())
            })
        })?;
        let addresses = addresses.finish()?;
        let mut last = None;
        for bits in addresses.iter() {
            let bits = bits?;
            let repeated = last.replace(bits).filter(|&last| last == bits);
            if let Some(address) = repeated.and_then(TileAddress::from_bits) {
                let reason = format!("tile {address} is there more than once");
                return Err(Error::invalid(self.location.clone(), reason));
            }
        }
        self.warn_of("tiles without bytes, which count as absent", empty);
        self.warn_of("files that are no tiles", strays);
        self.warn_of("tiles that lack the format's gzip compression", unexpected);
        let mut summary = summary_of(addresses.len());
        summary.tile_bytes = tile_bytes;
        Ok(summary)
    }

    /// PMTiles and MBTiles both require a list of the layers in vector tiles.
    pub(crate) fn check_layers(&mut self) {
        let metadata = &self.description.metadata;
        let has_layers = metadata.get("vector_layers").is_some_and(serde_json::Value::is_array);
        if metadata.extension() == Some("pbf") && !has_layers {
            let warning = "the metadata has no \"vector_layers\", which vector tiles must have";
            self.warnings.push(warning.into());
        }
    }

    /// Compares the metadata's zooms with those of the tiles.
    pub(crate) fn check_zooms(&mut self, zooms: RangeInclusive<Zoom>) {
        let metadata = &self.description.metadata;
        let (first, last) = zooms.into_inner();
        for (key, stated, found) in
            [("minzoom", metadata.min_zoom(), first), ("maxzoom", metadata.max_zoom(), last)]
        {
            if let Some(stated) = stated.filter(|&stated| stated != found) {
                let warning = format!("{key} is {stated} in the metadata but {found} in the tiles");
                self.warnings.push(warning);
            }
        }
    }
}
