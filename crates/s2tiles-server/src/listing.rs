//! What in a served folder is named or laid out like a tileset.

use std::{
    fs::{self, DirEntry},
    io,
    path::{Path, PathBuf},
};

use s2tiles_store::{Format, OpenOptions, Zoom};

/// A folder whose tilesets are served for as long as they are in it.
pub(crate) struct ServedFolder {
    pub(crate) path: PathBuf,
    pub(crate) is_recursive: bool,
    pub(crate) options: OpenOptions,
}

pub(crate) struct Candidate {
    /// Its path within the served folder, with `/` between the parts and without a file's extension.
    pub(crate) name: String,
    pub(crate) path: PathBuf,
    /// As its name says.
    pub(crate) format: Format,
}

#[derive(Default)]
pub(crate) struct Listing {
    pub(crate) candidates: Vec<Candidate>,
    /// The folders that cannot be listed.
    pub(crate) unreadable: Vec<(PathBuf, io::Error)>,
}

impl ServedFolder {
    /// A folder that holds tiles itself is served under its own name.
    pub(crate) fn list(&self) -> Listing {
        let mut listing = Listing::default();
        if holds_tiles(&self.path) {
            let real = self.path.canonicalize().unwrap_or_default();
            let name = self.path.file_name().or(real.file_name()).unwrap_or("tiles".as_ref());
            listing.candidates.push(Candidate {
                name: name.to_string_lossy().into(),
                path: self.path.clone(),
                format: Format::Folder,
            });
        }
        self.list_under(&self.path, "", !listing.candidates.is_empty(), &mut listing);
        listing
    }

    fn list_under(&self, folder: &Path, prefix: &str, has_tiles: bool, listing: &mut Listing) {
        let mut entries =
            match fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
                Ok(entries) => entries,
                Err(error) => return listing.unreadable.push((folder.to_owned(), error)),
            };
        entries.sort_by_cached_key(DirEntry::file_name);
        for entry in entries {
            let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
            if name.starts_with('.') || (has_tiles && is_zoom(&entry)) {
                continue;
            }
            if !path.is_dir() {
                let stem = path.file_stem().unwrap_or_default().to_string_lossy();
                let name = format!("{prefix}{stem}");
                listing.candidates.extend(
                    Format::from_name(&entry.file_name()).map(|format| Candidate {
                        name,
                        path,
                        format,
                    }),
                );
                continue;
            }
            let (name, has_tiles) = (format!("{prefix}{name}"), holds_tiles(&path));
            // A link to a folder is not entered: it could lead in a circle, or to the whole disk.
            if self.is_recursive && entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                self.list_under(&path, &format!("{name}/"), has_tiles, listing);
            }
            listing.candidates.extend(has_tiles.then_some(Candidate {
                name,
                path,
                format: Format::Folder,
            }));
        }
    }
}

/// Whether there is a path such as `3/2/4.png`. It stops at the first, so it is quick on any folder.
fn holds_tiles(folder: &Path) -> bool {
    let entries = |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten();
    let is_numbered = |entry: &DirEntry| {
        entry.file_name().as_encoded_bytes().first().is_some_and(u8::is_ascii_digit)
    };
    let columns =
        entries(folder).filter(is_zoom).flat_map(|zoom| entries(&zoom.path())).filter(is_numbered);
    let mut rows = columns.flat_map(|column| entries(&column.path())).filter(is_numbered);
    rows.any(|row| Format::from_name(&row.file_name()).is_none())
}

fn is_zoom(entry: &DirEntry) -> bool {
    entry
        .file_name()
        .to_str()
        .and_then(|name| name.parse().ok())
        .is_some_and(|zoom| Zoom::new(zoom).is_ok())
}
