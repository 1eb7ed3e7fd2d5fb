use std::{borrow::Cow, ops::RangeInclusive};

use geocell_bytes::{Fetch, FileOrUrl};
use s2tiles_io::DEFAULT_TILE_LIMIT;

use super::{
    container::Container,
    curve,
    header::Section,
    leaves::Leaves,
    metadata, verify,
    walk::{Run, Step, walk},
};
use crate::{
    Error, Format, Item, Location, Scratch, Summary, Surface, TextEncoding, TileAddress, Zoom,
    batch::Batch,
    decode_text,
    filter::Wanted,
    source::{Description, Source, Stop, VisitBytes, VisitSizes},
    verify::Audit,
};

pub(crate) struct PmTiles {
    container: Container,
    leaves: Leaves,
}

impl PmTiles {
    pub(crate) fn open(
        location: &Location,
        file: FileOrUrl,
        format: Format,
        encoding: Option<TextEncoding>,
    ) -> Result<(Self, Description), Error> {
        let container = Container::open(location, file, format)?;
        let stored = container.metadata()?;
        let json = decode_text(&stored, encoding)
            .map_err(|cause| Error::text(location.clone(), "the metadata", cause))?;
        let mut description = metadata::describe(&container.header, &json);
        if container.is_swapped {
            let warning = "the offset and the length of face 2's root are swapped, as the crate s2-pmtiles writes them";
            description.warnings.push(warning.into());
        }
        Ok((Self { container, leaves: Leaves::new() }, description))
    }

    /// Gives each tile of a run, as `item` makes it from its address.
    fn give<T>(
        &self,
        run: Run,
        item: impl Fn(TileAddress) -> Item<T>,
        mut visit: impl FnMut(Item<T>) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let location = &self.container.location;
        run.ids().try_for_each(|id| {
            visit(
                curve::address_of(run.surface, id)
                    .map_or_else(|| Item::Invalid(verify::beyond_zoom_30(location, id)), &item),
            )
        })
    }
}

impl Source for PmTiles {
    fn surfaces(&self) -> Vec<Surface> {
        Surface::all()
            .filter(|&surface| !self.container.root(surface).entries().is_empty())
            .collect()
    }

    /// Some writers leave the header's zooms at zero, so the roots have their say too.
    fn zooms(&self) -> RangeInclusive<Zoom> {
        let entries = Surface::all().flat_map(|surface| self.container.root(surface).entries());
        let ids =
            entries.flat_map(|entry| [entry.id, entry.id.saturating_add(entry.run.max(1) - 1)]);
        let (first, last) =
            ids.fold((u64::MAX, 0), |(first, last), id| (first.min(id), last.max(id)));
        let [first, last] = [first, last].map(|id| curve::zoom_of(id).unwrap_or(Zoom::MAX));
        let last = last.max(Zoom::new(self.container.header.zooms()[1]).unwrap_or(Zoom::MAX));
        first.min(last)..=last
    }

    fn count(&self) -> Option<u64> {
        Some(self.container.header.counts()[0]).filter(|&count| count > 0)
    }

    fn file(&self) -> Option<&FileOrUrl> {
        Some(&self.container.file)
    }

    fn stored_tile(&self, address: TileAddress) -> Result<Option<Cow<'_, [u8]>>, Error> {
        let found = self.leaves.find(&self.container, address.surface(), curve::id_of(address))?;
        let Some(run) = found.filter(|run| run.length > 0) else { return Ok(None) };
        let range = self.container.locate(Section::Tiles, run, DEFAULT_TILE_LIMIT)?;
        self.container.file.range(range).map(Some).map_err(|cause| self.container.unread(cause))
    }

    fn read(
        &self,
        wanted: Wanted<'_>,
        scratch: &Scratch,
        visit: VisitBytes<'_>,
    ) -> Result<(), Stop> {
        let give = |run, stored: &[u8]| {
            self.give(run, |address| Item::of_bytes(address, stored), &mut *visit)
        };
        let mut batch = Batch::new(&self.container.file, scratch, true, Run::bytes, give);
        walk(&self.container, wanted, |step| {
            if let Step::Run(run) = step { batch.push(run) } else { Ok(()) }
        })?;
        batch.finish()
    }

    fn list(&self, visit: VisitSizes<'_>) -> Result<(), Stop> {
        walk(&self.container, Wanted(None), |step| match step {
            Step::Run(run) => {
                self.give(run, |address| Item::of_size(address, run.length.into()), &mut *visit)
            }
            Step::Leaf { .. } => Ok(()),
        })
    }

    fn verify(&self, audit: &mut Audit<'_>) -> Result<Summary, Error> {
        verify::verify(&self.container, audit)
    }
}
