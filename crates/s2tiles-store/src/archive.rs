//! S2Tiles, by the reader of `s2tiles-io`.

use std::{borrow::Cow, ops::RangeInclusive};

use geocell_bytes::{Fetch, FileOrUrl};
use s2tiles_io::{DEFAULT_TILE_LIMIT, Reader, TileEntry};

use crate::{
    Encoding, Error, Item, Location, ReadError, Scratch, Summary, Surface, TileAddress, Zoom,
    batch::{Batch, CHUNK},
    filter::Wanted,
    misfits::Misfits,
    source::{Description, Source, Stop, VisitBytes, VisitSizes},
    verify::Audit,
};

pub(crate) struct Archive {
    location: Location,
    reader: Reader<FileOrUrl>,
}

impl Archive {
    pub(crate) fn open(location: &Location, file: FileOrUrl) -> Result<(Self, Description), Error> {
        let reader = Reader::new(file).map_err(|cause| Error::read(location.clone(), cause))?;
        let description = Description {
            metadata: reader.metadata().clone(),
            encoding: Encoding::exactly(reader.header().compression()),
            warnings: Vec::new(),
        };
        Ok((Self { location: location.clone(), reader }, description))
    }

    /// The reader's own error says where a broken tile lies.
    pub(crate) fn tile(&self, address: TileAddress) -> Result<Option<Cow<'_, [u8]>>, Error> {
        self.reader.tile(address).map_err(|cause| self.error(cause))
    }

    /// `None` unless the file is mapped and sound.
    #[inline(always)]
    #[expect(clippy::option_option, reason = "the inner one says whether there is a tile")]
    pub(crate) fn lend(&self, address: TileAddress) -> Option<Option<&[u8]>> {
        let FileOrUrl::Mapped(map) = self.reader.storage() else { return None };
        match self.reader.stored_tile_in(map, address) {
            Ok(Some(Cow::Borrowed(stored))) => Some(Some(stored)),
            other => {
                std::hint::cold_path();
                other.ok().map(|_| None)
            }
        }
    }

    #[cold]
    fn error(&self, cause: ReadError) -> Error {
        Error::read(self.location.clone(), cause)
    }
}

impl Source for Archive {
    fn surfaces(&self) -> Vec<Surface> {
        self.reader.surfaces().collect()
    }

    fn zooms(&self) -> RangeInclusive<Zoom> {
        let last = self.reader.header().max_zoom();
        self.reader.metadata().min_zoom().unwrap_or(Zoom::MIN).min(last)..=last
    }

    fn file(&self) -> Option<&FileOrUrl> {
        Some(self.reader.storage())
    }

    fn stored_tile(&self, address: TileAddress) -> Result<Option<Cow<'_, [u8]>>, Error> {
        self.reader.stored_tile(address).map_err(|cause| self.error(cause))
    }

    fn read(
        &self,
        mut wanted: Wanted<'_>,
        scratch: &Scratch,
        visit: VisitBytes<'_>,
    ) -> Result<(), Stop> {
        let (reader, file) = (&self.reader, self.reader.storage());
        let range = |(offset, length, _): (u64, u32, u64)| offset..offset + u64::from(length);
        let mut batch = Batch::new(file, scratch, false, range, |(.., bits), stored| {
            visit(Item::Tile(TileAddress::from_bits(bits).expect("the bits of an address"), stored))
        });
        let mut give = |entry: TileEntry| {
            if entry.extent.length() as usize > DEFAULT_TILE_LIMIT {
                // This call is made for its error: the reader refuses so large a tile without reading
                // it.
                reader.read_stored(entry)?;
            }
            batch.push((entry.extent.offset(), entry.extent.length(), entry.address.to_bits()))
        };

        // Up to `budget` tiles are looked up one by one, and more are found by a scan. A remote file
        // gets a larger budget, since look-ups never fetch more directories than a scan does.
        let budget = reader.file_len() / if file.is_remote() { 10 } else { 500 };
        match wanted.addresses(reader.surfaces(), reader.header().max_zoom(), budget) {
            Some(addresses) => {
                for addresses in addresses.chunks(CHUNK) {
                    reader.entries_of(addresses)?.into_iter().try_for_each(&mut give)?;
                }
            }
            None => {
                for entry in reader.entries() {
                    let entry = entry?;
                    if wanted.takes(entry.address) {
                        give(entry)?;
                    }
                }
            }
        }
        batch.finish()
    }

    fn list(&self, visit: VisitSizes<'_>) -> Result<(), Stop> {
        self.reader.entries().try_for_each(|entry| {
            let TileEntry { address, extent, .. } = entry?;
            visit(Item::Tile(address, extent.length().into()))
        })
    }

    fn verify(&self, audit: &mut Audit<'_>) -> Result<Summary, Error> {
        let misfits = Misfits::new(&audit.description.metadata);
        let inspect = |address, plain: &[u8]| misfits.inspect(address, plain);
        let summary = self.reader.verify_and_inspect(audit.scratch, &inspect);
        audit.warnings.extend(misfits.warning());
        summary.map_err(|cause| self.error(cause))
    }
}
