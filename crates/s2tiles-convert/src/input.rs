//! An open store, and what its first tiles are like.

use std::{
    ops::ControlFlow,
    path::{Path, PathBuf},
};

use s2tiles_io::{Compression, Location, Metadata};

use crate::{
    Error, Options,
    blob::{self, Encoding, Format},
    stores,
    stream::{Description, Item, Source},
};

pub(crate) struct Input {
    /// For messages.
    pub(crate) name: PathBuf,
    pub(crate) source: Box<dyn Source>,
    pub(crate) metadata: Metadata,
    pub(crate) encoding: Encoding,
    /// The first compression found, with zlib counted as gzip.
    pub(crate) compression: Compression,
    pub(crate) warnings: Vec<String>,
}

impl Input {
    pub(crate) fn open(path: &Path, options: &Options) -> Result<Self, Error> {
        let (location, mut warnings) = (Location::from(path), Vec::new());
        let source = stores::open(&location, options)?;
        let Description { metadata, encoding } = source.describe(&mut warnings)?;
        if options.rows.is_some() && !path.is_dir() {
            warnings
                .push("only a folder takes a scheme: its rows are read as its format says".into());
        }
        let name = location.to_string().into();
        let mut input =
            Self { name, source, metadata, encoding, compression: Compression::None, warnings };
        match encoding {
            // An archive's header is true, and a sample could cost a request for each of many leaves.
            Encoding::Exactly(compression) if input.metadata.extension().is_some() => {
                input.compression = compression;
            }
            _ => input.sample()?,
        }
        Ok(input)
    }

    fn sample(&mut self) -> Result<(), Error> {
        let declared =
            ["format", "extension"].iter().find_map(|key| self.metadata.get(key)?.as_str());
        let (mut format, mut left) = (None, 32);
        self.source.read(&mut |_| true, &mut |item| {
            if let Item::Tile(_, blob @ [_, ..]) = item
                && let Ok(tile) = blob::unwrap(blob, self.encoding)
            {
                self.compression = tile.compression.unwrap_or(Compression::Gzip);
                format = format.or_else(|| Format::find(&tile.plain, declared));
                left -= 1;
            }
            let is_sure = left == 0 || self.compression != Compression::None;
            if is_sure { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;

        let Some(found) = format else { return Ok(()) };
        if let Some(wrong) = self
            .metadata
            .get("format")
            .and_then(|it| it.as_str())
            .filter(|it| Format::named(it) != format)
        {
            self.warnings.push(format!(
                "the format is {wrong:?} in the metadata but {} in the tiles",
                found.extension
            ));
            self.metadata.insert("format", found.extension);
        }
        self.metadata.insert("extension", found.extension);
        if self.metadata.get("type").is_none() {
            self.metadata.set_kind(found.kind);
        }
        Ok(())
    }
}
