use crate::{Error, Format, Location, Metadata, Store, WriteError, content::Content, pmtiles};

/// Gives a tileset in a local file other metadata, in the form that [`Store::metadata`] has.
///
/// An interruption leaves the old metadata or the new. MBTiles is changed in one transaction, and the
/// other formats are copied beside themselves and renamed. A key that stays as it was keeps its form
/// in the file.
///
/// # Errors
///
/// For a folder or a URL, if the metadata does not fit or would change what the addresses mean, or if
/// a read or a write fails.
pub fn replace_metadata(location: impl Into<Location>, metadata: &Metadata) -> Result<(), Error> {
    let location = location.into();
    let unwritable = |reason| Error::Unwritable { location: location.clone(), reason };
    let path = location.as_path().ok_or_else(|| unwritable("only a local file can be edited"))?;
    let store = Store::open(path)?;
    let (format, old) = (store.format(), store.metadata().clone());
    drop(store);
    match format {
        Format::S2Tiles => Ok(s2tiles_io::replace_metadata(path, metadata)?),
        Format::Folder => {
            Err(unwritable("only a file can be edited: change the folder's metadata.json"))
        }
        _ if metadata.get("scheme").is_some_and(|it| Some(it) != old.get("scheme"))
            && !is_own_scheme(format, metadata) =>
        {
            Err(unwritable("its format settles the \"scheme\""))
        }
        #[cfg(feature = "sqlite")]
        Format::MbTiles => crate::mbtiles::edit(path, &old, &completed(&old, metadata)?),
        _ => pmtiles::edit(path, format, &old, &completed(&old, metadata)?),
    }
}

fn is_own_scheme(format: Format, metadata: &Metadata) -> bool {
    metadata
        .get("scheme")
        .is_some_and(|it| it == if format == Format::S2PmTiles { "fzxy" } else { "xyz" })
}

/// These formats say some things under other keys than S2-TileJSON does. This carries a change over to
/// those, and keeps what the tiles are, which no edit changes by leaving it out.
fn completed(old: &Metadata, new: &Metadata) -> Result<Metadata, Error> {
    // JSON can be built nested more deeply, and larger, than it can be read.
    let json = new.to_string();
    Metadata::from_json(json.as_bytes()).map_err(WriteError::UnreadableMetadata)?;
    if json.len() > s2tiles_io::METADATA_LIMIT {
        return Err(WriteError::MetadataTooLarge(json.len()).into());
    }

    let mut all = new.clone();
    let changed = |key| new.get(key).filter(|&it| Some(it) != old.get(key));
    if let Some(center) =
        new.center().filter(|_| new.get("center").is_none() || changed("centerpoint").is_some())
    {
        all.set_center(center);
    }
    match (changed("format"), changed("extension")) {
        (None, Some(extension)) if old.get("format").is_some() => {
            all.insert("format", extension.clone());
        }
        (None, None) if Content::declared(new).is_none() => {
            for key in ["format", "extension"] {
                old.get(key).inspect(|&value| drop(all.insert(key, value.clone())));
            }
        }
        _ => {}
    }
    Ok(all)
}
