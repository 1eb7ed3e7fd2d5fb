//! What a store's first tiles say about all of them.

use crate::{
    Compression, Encoding, Item, Metadata, Scratch, TileAddress, TileFormat,
    batch::FIRST_BATCH,
    filter::Wanted,
    source::{Description, Source, Stop},
};

/// Corrects the description by the first wanted tiles. Returns the first compression among them, with
/// zlib counted as gzip.
pub(crate) fn sample(
    source: &dyn Source,
    wanted: Wanted<'_>,
    description: &mut Description,
) -> Result<Compression, Stop> {
    let Description { metadata, encoding, warnings } = description;
    // Where the header settles both, no tile is sampled: on a server that could take many requests.
    if encoding.is_known() && metadata.extension().is_some() {
        return Ok(encoding.stated());
    } else if encoding.stated() == Compression::Unknown {
        *encoding = Encoding::declared(None);
    }

    let declared = TileFormat::declared(metadata);
    let (mut compression, mut content, mut left) = (Compression::None, None, FIRST_BATCH);
    encoding.suspects_brotli = true;
    first_tiles(source, wanted, |_, stored| {
        if let Ok(plain) = encoding.decompress(stored) {
            compression = encoding.compression_of(stored).unwrap_or(Compression::Gzip);
            content = content.or_else(|| TileFormat::find(&plain, declared));
        }
        left -= 1;
        if left == 0 || compression != Compression::None { Err(Stop::Visitor) } else { Ok(()) }
    })?;

    encoding.suspects_brotli = content.is_some_and(|format| format != TileFormat::Mlt);
    if compression == Compression::Brotli && encoding.stated() != compression {
        warnings.push("its tiles are compressed with Brotli, which it does not declare".into());
        *encoding = Encoding::declared(Some(compression));
    }
    if let Some(found) = content {
        let stated = metadata.get("format").and_then(|it| it.as_str());
        if let Some(wrong) = stated.filter(|it| TileFormat::named(it) != content) {
            warnings
                .push(format!("the format is {wrong:?} in the metadata but {found} in the tiles"));
            if TileFormat::named(wrong).is_some_and(|format| Some(format.kind()) == metadata.kind())
            {
                metadata.remove("type");
            }
            metadata.insert("format", found.extension());
        }
        label(metadata, found);
    }
    Ok(if encoding.is_known() { encoding.stated() } else { compression })
}

/// Gives tiles to `visit` until it stops, and passes over up to a million that are empty or invalid. A few
/// bytes of PMTiles can stand for billions of those.
pub(crate) fn first_tiles(
    source: &dyn Source,
    wanted: Wanted<'_>,
    mut visit: impl FnMut(TileAddress, &[u8]) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let mut others = 0..1_000_000;
    let result = source.read(wanted, &Scratch::default(), &mut |item| match item {
        Item::Tile(address, stored) => visit(address, stored),
        _ => others.next().map(drop).ok_or(Stop::Visitor),
    });
    if matches!(result, Err(Stop::Failed(_) | Stop::Unread(_))) { result } else { Ok(()) }
}

/// Sets the keys by which S2-TileJSON says what the tiles are.
pub(crate) fn label(metadata: &mut Metadata, format: TileFormat) {
    metadata.insert("extension", format.extension());
    if metadata.get("type").is_none() {
        metadata.set_kind(format.kind());
    }
}
