use geocell_staging::Target;

use crate::{
    Error, Format, Location, Metadata, OpenOptions, Store, TileFormat, WriteError,
    cell_map::mirrored_layer, pmtiles,
};

/// Lets `change` alter the metadata of a tileset in a local file, in the form that [`Store::metadata`]
/// has. It never undoes what another program writes meanwhile.
///
/// An interruption leaves the old metadata or the new. MBTiles is changed in one transaction, and the
/// other formats are copied beside themselves and renamed. A key that stays as it was keeps its form
/// in the file. What is written is UTF-8.
///
/// # Errors
///
/// For a folder, a URL or a read-only file, if the metadata does not fit or would move tiles or features,
/// if a read or a write fails, or if another program [changes the file](WriteError::Changed) meanwhile.
///
/// ```
/// # use s2tiles_store::{OpenOptions, Store, edit_metadata};
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("mixed.s2tiles");
/// # std::fs::write(&path, include_bytes!("../../../fixtures/archives/mixed.s2tiles"))?;
/// edit_metadata(&path, &OpenOptions::new(), |metadata| drop(metadata.insert("name", "Mixed")))?;
/// assert_eq!(Store::open(&path)?.metadata().name(), Some("Mixed"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn edit_metadata(
    location: impl Into<Location>,
    options: &OpenOptions,
    change: impl FnOnce(&mut Metadata),
) -> Result<(), Error> {
    let location = location.into();
    let unwritable = |reason| Error::Unwritable { location: location.clone(), reason };
    let path = location.as_path().ok_or_else(|| unwritable("only a local file can be edited"))?;
    let (format, has_faces) =
        Store::open_with(path, options).map(|store| (store.format(), store.has_faces()))?;
    let edit = |old: &Metadata| {
        let mut new = old.clone();
        change(&mut new);
        if has_faces && mirrored_layer(old) != mirrored_layer(&new) {
            return Err(unwritable(if mirrored_layer(old).is_some() {
                "its key \"geocell\" says that its cells are stored upside down: convert it first"
            } else {
                "a key \"geocell\" without a \"version\" would turn its cells upside down"
            }));
        }
        Ok(new)
    };
    let target = match format {
        Format::S2Tiles => return s2tiles_io::edit_metadata(path, edit),
        Format::Folder => {
            return Err(unwritable("only a file can be edited: change the folder's metadata.json"));
        }
        _ => Target::for_edit(path)?,
    };

    // This is read after `for_edit` has looked at the file, so that any later change is noticed.
    let old = Store::open_with(path, options)?.metadata().clone();
    let new = edit(&old)?;
    if new.get("scheme").is_some_and(|scheme| Some(scheme) != old.get("scheme"))
        && !is_own_scheme(format, &new)
    {
        return Err(unwritable("its format settles the \"scheme\""));
    }
    match format {
        #[cfg(feature = "sqlite")]
        Format::MbTiles => {
            // The transaction's journal would be applied to any database that took this one's place.
            let _turn = target.take_turn();
            crate::mbtiles::edit(path, options.text_encoding, &old, &completed(&old, &new)?)
        }
        _ => pmtiles::edit(path, &target, format, &old, &completed(&old, &new)?),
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
        (None, None) if TileFormat::declared(new).is_none() => {
            for key in ["format", "extension"] {
                old.get(key).inspect(|&value| drop(all.insert(key, value.clone())));
            }
        }
        _ => {}
    }
    Ok(all)
}
