use std::path::PathBuf;

#[cfg(feature = "remote")]
use crate::RemoteOptions;
use crate::{Overwrite, TextEncoding};

/// What the numbers in the paths of a folder of Web Mercator tiles are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FolderScheme {
    /// Zoom, column, and row from the north.
    Xyz,
    /// Zoom, column, and row from the south.
    Tms,
    /// Zoom, row from the north, and column, as ArcGIS and WMTS have them.
    Zyx,
}

/// How to open a [`Store`](crate::Store).
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct OpenOptions {
    pub(crate) scheme: Option<FolderScheme>,
    pub(crate) text_encoding: Option<TextEncoding>,
    pub(crate) is_mapped: bool,
    pub(crate) is_served: bool,
    #[cfg(feature = "remote")]
    pub(crate) remote: RemoteOptions,
}

impl OpenOptions {
    /// Returns the defaults.
    pub const fn new() -> Self {
        Self {
            scheme: None,
            text_encoding: None,
            is_mapped: false,
            is_served: false,
            #[cfg(feature = "remote")]
            remote: RemoteOptions::new(),
        }
    }

    /// Says how a folder's paths are laid out, whatever its own metadata says.
    pub fn folder_scheme(self, scheme: FolderScheme) -> Self {
        Self { scheme: Some(scheme), ..self }
    }

    /// Names the encoding of metadata that is [not UTF-8](crate::decode_text), which is otherwise an error.
    pub fn text_encoding(self, encoding: TextEncoding) -> Self {
        Self { text_encoding: Some(encoding), ..self }
    }

    /// Sets whether to map an S2Tiles, PMTiles or S2-PMTiles file into memory. That is fastest, and
    /// lends stored tiles without a copy.
    ///
    /// Nothing may change the file *in place* while it is mapped: lent bytes would change, and
    /// cutting the file short kills the process. Renaming another file over it is safe.
    pub fn memory_map(self, is_mapped: bool) -> Self {
        Self { is_mapped, ..self }
    }

    /// Sets whether the store stays open to answer other people's requests. A database then holds no
    /// transaction, which would lock its writers out, and a folder follows no link that leads out of it.
    pub fn for_serving(self, is_served: bool) -> Self {
        Self { is_served, ..self }
    }

    /// Sets how to reach a URL.
    #[cfg(feature = "remote")]
    pub fn remote(self, remote: RemoteOptions) -> Self {
        Self { remote, ..self }
    }

    /// Returns how a URL is reached.
    #[cfg(feature = "remote")]
    pub const fn remote_options(&self) -> &RemoteOptions {
        &self.remote
    }
}

/// How to write an [`Output`](crate::Output).
#[derive(Clone, Debug)]
#[must_use]
pub struct OutputOptions {
    pub(crate) overwrite: Overwrite,
    pub(crate) is_dry_run: bool,
    pub(crate) temp_dir: Option<PathBuf>,
    #[cfg(feature = "remote")]
    pub(crate) remote: RemoteOptions,
}

impl OutputOptions {
    /// Returns the defaults, which replace nothing.
    pub const fn new() -> Self {
        Self {
            overwrite: Overwrite::Refuse,
            is_dry_run: false,
            temp_dir: None,
            #[cfg(feature = "remote")]
            remote: RemoteOptions::new(),
        }
    }

    /// Sets what to do if the output exists. A folder is replaced only if all that it holds, at every
    /// depth, is part of a tileset.
    pub fn overwrite(self, overwrite: Overwrite) -> Self {
        Self { overwrite, ..self }
    }

    /// Sets whether to find the exact size of the output, and leave none.
    pub fn dry_run(self, is_dry_run: bool) -> Self {
        Self { is_dry_run, ..self }
    }

    /// Sets the [scratch folder](crate::Output::scratch_folder).
    pub fn temp_dir(self, folder: impl Into<PathBuf>) -> Self {
        Self { temp_dir: Some(folder.into()), ..self }
    }

    /// Sets how to reach a URL.
    #[cfg(feature = "remote")]
    pub fn remote(self, remote: RemoteOptions) -> Self {
        Self { remote, ..self }
    }
}

impl Default for OutputOptions {
    fn default() -> Self {
        Self::new()
    }
}
