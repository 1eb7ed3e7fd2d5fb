//! Whether a folder may be deleted to make room for a tileset.
//!
//! Only a tileset may, so that a slip of the hand cannot remove other work. This is stricter than
//! reading is, because `12/25/1.jpg` may be a tile of zoom 12 or a photo from Christmas. Beside its
//! name, a file needs one more sign: the tileset's metadata, the top tile `0/0/0`, or its own content.

use std::{
    fs::{self, DirEntry},
    io,
    path::Path,
};

use s2tiles_io::METADATA_LIMIT;

use super::{METADATA, name::TileName};
use crate::{Metadata, Surface, TileFormat, TileKind, source::checked_address, text::searchable};

/// What file managers leave in any folder.
const LITTER: [&str; 2] = [".DS_Store", "Thumbs.db"];
/// Any tileset's metadata has one of these.
const TILESET_KEYS: [&str; 5] = ["maxzoom", "minzoom", "s2tilejson", "tilejson", "vector_layers"];
const TILE_SIDES: [usize; 4] = [128, 256, 512, 1024];

/// Returns why not, unless nothing is at `path`, or all in it at every depth is part of a tileset.
pub(crate) fn check_replaceable(path: &Path) -> Result<(), String> {
    if !path.exists() {
        return Ok(());
    }
    let foreign = |name: &Path| {
        format!("it holds {:?}, which is not known to be part of a tileset", name.to_string_lossy())
    };
    let metadata = metadata(&path.join(METADATA));
    let mut check = Check { vouched: vouched(path, metadata.as_ref()), metadata, has_tiles: false };
    let name = |entry: &DirEntry| entry.path().strip_prefix(path).unwrap_or(path).to_owned();
    match check
        .first_obstacle(path, &[])
        .map_err(|error| format!("not all of it can be read: {error}"))?
    {
        Some(entry) if is_read_only(&entry) => {
            Err(format!("{:?} in it is read-only", name(&entry).to_string_lossy()))
        }
        Some(entry) => Err(foreign(&name(&entry))),
        // Many programs write a `metadata.json`, so without tiles it is no sign of a tileset.
        None if check.metadata.is_some() && !check.has_tiles => Err(foreign(METADATA.as_ref())),
        None => Ok(()),
    }
}

fn metadata(path: &Path) -> Option<Metadata> {
    path.symlink_metadata().ok().filter(|it| it.is_file() && it.len() <= METADATA_LIMIT as u64)?;
    Metadata::from_json(searchable(&fs::read(path).ok()?).as_bytes()).ok()
}

/// The extensions that the folder itself gives its tiles.
fn vouched(folder: &Path, metadata: Option<&Metadata>) -> Vec<String> {
    let metadata = metadata.filter(|it| TILESET_KEYS.iter().any(|key| it.get(key).is_some()));
    // We write `.bin` where the metadata has no usable extension.
    let stated =
        metadata.into_iter().flat_map(|it| [it.extension(), TileFormat::declared(it), Some("bin")]);
    let top = fs::read_dir(folder.join("0/0")).into_iter().flatten().flatten();
    let top = top.filter_map(|entry| TileName::parse(entry.file_name().to_str()?, None));
    let top = top.filter(|tile| tile.number == 0 && TileFormat::named(&tile.extension).is_some());
    stated.flatten().map(canonical).chain(top.map(|tile| canonical(&tile.extension))).collect()
}

fn canonical(extension: &str) -> String {
    TileFormat::named(extension).map_or(extension, |format| format.extension()).to_lowercase()
}

/// Whether a file is a tile whatever lies around it: a vector tile, or a square image of a tile's size.
fn speaks_for_itself(path: &Path, extension: &str) -> bool {
    let is_tile_sized =
        |it: imagesize::ImageSize| it.width == it.height && TILE_SIDES.contains(&it.width);
    match TileFormat::named(extension).map(TileFormat::kind) {
        Some(TileKind::Vector) => true,
        Some(TileKind::Raster) => imagesize::size(path).is_ok_and(is_tile_sized),
        _ => false,
    }
}

fn is_read_only(entry: &DirEntry) -> bool {
    entry.metadata().is_ok_and(|found| found.permissions().readonly())
}

struct Check {
    metadata: Option<Metadata>,
    vouched: Vec<String>,
    has_tiles: bool,
}

impl Check {
    /// Looks for what is read-only or foreign, under a folder whose path has these `numbers`. A link is never
    /// part of a tileset.
    fn first_obstacle(&mut self, folder: &Path, numbers: &[i64]) -> io::Result<Option<DirEntry>> {
        let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
        entries.sort_by_cached_key(DirEntry::file_name);
        for entry in entries {
            let (kind, name) =
                (entry.file_type()?, entry.file_name().to_string_lossy().into_owned());
            let found = match plain_number(&name) {
                _ if is_read_only(&entry) => Some(entry),
                Some(number) if kind.is_dir() && numbers.len() < 3 => {
                    self.first_obstacle(&entry.path(), &[numbers, &[number]].concat())?
                }
                _ if kind.is_file() && self.is_part(&entry.path(), &name, numbers) => None,
                _ => Some(entry),
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    fn is_part(&mut self, path: &Path, name: &str, numbers: &[i64]) -> bool {
        let is_tile = self.is_tile(path, name, numbers);
        self.has_tiles |= is_tile;
        is_tile
            || LITTER.contains(&name)
            || (name == METADATA && numbers.is_empty() && self.metadata.is_some())
    }

    fn is_tile(&self, path: &Path, name: &str, numbers: &[i64]) -> bool {
        let declared = self.metadata.as_ref().and_then(Metadata::extension).map(str::to_lowercase);
        let Some(tile) = TileName::parse(name, declared.as_deref()) else { return false };
        let place = match *numbers {
            [zoom, x] | [0..6, zoom, x] => [zoom, x, tile.number],
            _ => return false,
        };
        name.split(['.', '@']).next().and_then(plain_number).is_some()
            && matches!(tile.label.as_str(), "" | "@2x")
            && checked_address(Surface::WebMercator, place).is_ok()
            && (self.vouched.contains(&canonical(&tile.extension))
                || speaks_for_itself(path, &tile.extension))
    }
}

/// A number as a tileset spells it, unlike the `01` of a month.
fn plain_number(text: &str) -> Option<i64> {
    text.parse::<u32>().ok().filter(|number| number.to_string() == text).map(i64::from)
}
