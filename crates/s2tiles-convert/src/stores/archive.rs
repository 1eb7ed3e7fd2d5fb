//! S2Tiles, in a file or on a server.

use std::path::PathBuf;

use s2tiles_io::{
    Compression, FileOrUrl, Location, ReadError, Reader, Surface, TileAddress, TileEntry, Zoom,
};

use crate::{
    Error,
    blob::Encoding,
    stream::{Description, Item, Source, Visit, Wanted},
};

/// The most tiles that are fetched together.
const RUN: usize = 1 << 18;

pub(super) struct Archive {
    name: PathBuf,
    is_remote: bool,
    reader: Reader<FileOrUrl>,
}

/// Why reading stopped: an error, or else the visitor.
struct Stop(Option<ReadError>);

impl From<ReadError> for Stop {
    fn from(error: ReadError) -> Self {
        Self(Some(error))
    }
}

impl Archive {
    pub(super) fn open(location: &Location) -> Result<Self, Error> {
        let name = PathBuf::from(location.to_string());
        let reader = Reader::open_location(location)
            .map_err(|cause| Error::Read { path: name.clone(), cause })?;
        Ok(Self { name, is_remote: location.as_url().is_some(), reader })
    }

    /// Runs start short, for a visitor that wants only a sample.
    fn give(
        &self,
        mut entries: impl Iterator<Item = Result<TileEntry, ReadError>>,
        visit: Visit<'_>,
    ) -> Result<(), Error> {
        let mut give_all = || {
            for len in [32].into_iter().chain(std::iter::repeat(RUN)) {
                let run = entries.by_ref().take(len).collect::<Result<Vec<_>, _>>()?;
                self.reader.read_stored_each(&run, |entry, stored| {
                    visit(Item::Tile(entry.address, stored)).continue_value().ok_or(Stop(None))
                })?;
                if run.len() < len {
                    break;
                }
            }
            Ok(())
        };
        match give_all() {
            Err(Stop(Some(cause))) => Err(Error::Read { path: self.name.clone(), cause }),
            _ => Ok(()),
        }
    }
}

impl Source for Archive {
    fn describe(&self, _: &mut Vec<String>) -> Result<Description, Error> {
        let encoding = match self.reader.header().compression() {
            Compression::Unknown => Encoding::Declared(None),
            known => Encoding::Exactly(known),
        };
        Ok(Description { metadata: self.reader.metadata().clone(), encoding })
    }

    fn read(&self, wanted: Wanted<'_>, visit: Visit<'_>) -> Result<(), Error> {
        self.give(
            self.reader
                .entries()
                .filter(|entry| entry.as_ref().map_or(true, |it| wanted(it.address))),
            visit,
        )
    }

    fn surfaces(&self) -> Vec<Surface> {
        self.reader.surfaces().collect()
    }

    fn max_zoom(&self) -> Zoom {
        self.reader.header().max_zoom()
    }

    /// From a server, look-ups fetch no directory that a scan would not.
    fn lookups_per_scan(&self) -> u64 {
        self.reader.file_len() / if self.is_remote { 10 } else { 500 }
    }

    fn look_up(&self, addresses: &[TileAddress], visit: Visit<'_>) -> Result<(), Error> {
        let entries = self
            .reader
            .entries_of(addresses)
            .map_err(|cause| Error::Read { path: self.name.clone(), cause })?;
        self.give(entries.into_iter().map(Ok), visit)
    }
}
