//! What in a served folder is named or laid out like a tileset.

use std::{
    fs::{self, DirEntry},
    io,
    path::{Path, PathBuf},
};

use s2tiles_store::{Format, OpenOptions, Zoom};

use crate::failure::is_of_the_system;

/// A folder whose tilesets are served for as long as they are in it.
pub(crate) struct ServedFolder {
    pub(crate) path: PathBuf,
    is_recursive: bool,
    pub(crate) options: OpenOptions,
    /// The candidates of the last listing.
    last: Vec<Candidate>,
}

#[derive(Clone)]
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
    pub(crate) unlisted: Vec<Unlisted>,
}

/// A folder that cannot be listed.
pub(crate) struct Unlisted {
    /// As a candidate's, and empty for the served folder.
    pub(crate) name: String,
    pub(crate) path: PathBuf,
    pub(crate) cause: io::Error,
}

impl ServedFolder {
    pub(crate) fn new(path: &Path, is_recursive: bool, options: OpenOptions) -> Self {
        Self { path: path.into(), is_recursive, options, last: Vec::new() }
    }

    /// Where the system fails to list a folder, it is taken to have what it had.
    pub(crate) fn list(&mut self) -> Listing {
        let mut listing = self.list_anew();
        let is_unseen = |old: &Candidate| {
            let hides_it = |folder: &Unlisted| {
                is_of_the_system(&folder.cause) && old.path.starts_with(&folder.path)
            };
            listing.unlisted.iter().any(hides_it)
                && listing.candidates.iter().all(|new| new.path != old.path)
        };
        let unseen = Vec::from_iter(self.last.drain(..).filter(is_unseen));
        listing.candidates.extend(unseen);
        self.last.clone_from(&listing.candidates);
        listing
    }

    /// A folder that holds tiles itself is served under its own name.
    fn list_anew(&self) -> Listing {
        let mut listing = Listing::default();
        if listing.finds_tiles("", &self.path) {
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
                Err(cause) => return listing.note(prefix.trim_end_matches('/'), folder, cause),
            };
        entries.sort_by_cached_key(DirEntry::file_name);
        for entry in entries {
            let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
            if name.starts_with('.') || (has_tiles && is_zoom(&entry)) {
                continue;
            }
            let is_folder = match path.metadata() {
                Ok(found) => found.is_dir(),
                Err(cause) => {
                    listing.note_failure(&format!("{prefix}{name}"), &path, cause);
                    false
                }
            };
            if !is_folder {
                let stem = path.file_stem().unwrap_or_default().to_string_lossy();
                let name = format!("{prefix}{stem}");
                let format = Format::from_name(&entry.file_name());
                listing.candidates.extend(format.map(|format| Candidate { name, path, format }));
                continue;
            }
            let name = format!("{prefix}{name}");
            let has_tiles = listing.finds_tiles(&name, &path);
            // A link to a folder is not entered: it could lead in a circle, or to the whole disk.
            if self.is_recursive && entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                self.list_under(&path, &format!("{name}/"), has_tiles, listing);
            }
            if has_tiles {
                listing.candidates.push(Candidate { name, path, format: Format::Folder });
            }
        }
    }
}

impl Listing {
    fn note(&mut self, name: &str, path: &Path, cause: io::Error) {
        self.unlisted.push(Unlisted { name: name.into(), path: path.into(), cause });
    }

    /// Notes an error, unless it only says that there is no such folder.
    fn note_failure(&mut self, name: &str, path: &Path, cause: io::Error) {
        if is_of_the_system(&cause) {
            self.note(name, path, cause);
        }
    }

    fn finds_tiles(&mut self, name: &str, folder: &Path) -> bool {
        holds_tiles(folder, 0).unwrap_or_else(|cause| {
            self.note_failure(name, folder, cause);
            false
        })
    }
}

/// Whether there is a path such as `3/2/4.png`, of which `folder` has the first `depth` numbers. It stops at
/// the first, so it is quick on any folder.
fn holds_tiles(folder: &Path, depth: u8) -> io::Result<bool> {
    let entries = match fs::read_dir(folder) {
        Err(error) if !is_of_the_system(&error) => return Ok(false),
        entries => entries?,
    };
    for entry in entries {
        let entry = entry?;
        let name = entry.file_name();
        let is_numbered = name.as_encoded_bytes().first().is_some_and(u8::is_ascii_digit);
        let is_found = match depth {
            0 => is_zoom(&entry) && holds_tiles(&entry.path(), 1)?,
            1 => is_numbered && holds_tiles(&entry.path(), 2)?,
            _ => is_numbered && Format::from_name(&name).is_none(),
        };
        if is_found {
            return Ok(true);
        }
    }
    Ok(false)
}

fn is_zoom(entry: &DirEntry) -> bool {
    entry
        .file_name()
        .to_str()
        .and_then(|name| name.parse().ok())
        .is_some_and(|zoom| Zoom::new(zoom).is_ok())
}
