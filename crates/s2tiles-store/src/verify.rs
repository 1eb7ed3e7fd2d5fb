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
    source::{Source, Stop, summary_of},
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

/// Decompresses the tiles that `read` gives, on all cores. Tiles of another kind of file than the
/// metadata names are a warning.
pub(crate) fn decompress_all(
    location: &Location,
    (encoding, metadata): (Encoding, &Metadata),
    warnings: &mut Vec<String>,
    read: impl FnOnce(Check<'_>) -> Result<(), Stop>,
) -> Result<(), Error> {
    let (misfits, untidy) = (Misfits::new(metadata), AtomicU64::new(0));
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
    warnings.extend(misfits.warning());
    if let count @ 1.. = untidy.into_inner() {
        warnings
            .push(format!("tiles with bytes after their stream, at which browsers fail: {count}"));
    }
    Ok(())
}

/// Checks a store that keeps each tile by itself: every one has an address of its own, and
/// decompresses. A tile without the `expected` compression is a warning.
pub(crate) fn separate_tiles(
    source: &dyn Source,
    location: &Location,
    (encoding, metadata): (Encoding, &Metadata),
    expected: Option<Compression>,
    scratch: &Scratch,
    warnings: &mut Vec<String>,
) -> Result<Summary, Error> {
    let (mut addresses, mut bytes) = (Sorter::new(scratch), 0);
    let [mut empty, mut strays, mut unexpected] = [0_u64; 3];
    decompress_all(location, (encoding, metadata), warnings, |check| {
        source.read(Wanted(None), scratch, &mut |item| {
            match item {
                Item::Tile(address, stored) => {
                    addresses.push(address.to_bits())?;
                    bytes += stored.len() as u64;
                    unexpected += u64::from(
                        expected.is_some() && encoding.compression_of(stored) != expected,
                    );
                    check(address, stored)?;
                }
                Item::Invalid(error) => return Err(error.into()),
                Item::Empty(_) => empty += 1,
                Item::Stray => strays += 1,
            }
            Ok(())
        })
    })?;
    let (addresses, mut last) = (addresses.finish()?, None);
    for bits in addresses.iter() {
        let bits = bits?;
        if last.replace(bits) == Some(bits)
            && let Some(address) = TileAddress::from_bits(bits)
        {
            return Err(Error::invalid(
                location.clone(),
                format!("tile {address} is there more than once"),
            ));
        }
    }
    let expected = expected.unwrap_or(Compression::None);
    let counts = [
        (empty, "tiles without bytes, which count as absent".into()),
        (strays, "files that are no tiles".into()),
        (unexpected, format!("tiles that lack the format's {expected} compression")),
    ];
    let found = counts.into_iter().filter(|&(count, _)| count > 0);
    warnings.extend(found.map(|(count, what): (_, String)| format!("{what}: {count}")));

    let mut summary = summary_of(addresses.len());
    summary.tile_bytes = bytes;
    Ok(summary)
}

/// PMTiles and MBTiles both require a list of the layers in vector tiles.
pub(crate) fn check_layers(metadata: &Metadata, warnings: &mut Vec<String>) {
    let has_layers = metadata.get("vector_layers").is_some_and(serde_json::Value::is_array);
    if metadata.extension() == Some("pbf") && !has_layers {
        warnings.push("the metadata has no \"vector_layers\", which vector tiles must have".into());
    }
}

/// Compares the metadata's zooms with those of the tiles.
pub(crate) fn check_zooms(
    metadata: &Metadata,
    zooms: RangeInclusive<Zoom>,
    warnings: &mut Vec<String>,
) {
    let (first, last) = zooms.into_inner();
    for (key, stated, found) in
        [("minzoom", metadata.min_zoom(), first), ("maxzoom", metadata.max_zoom(), last)]
    {
        if let Some(stated) = stated.filter(|&stated| stated != found) {
            warnings.push(format!("{key} is {stated} in the metadata but {found} in the tiles"));
        }
    }
}
