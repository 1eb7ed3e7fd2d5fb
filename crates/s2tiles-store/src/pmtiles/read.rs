use std::{
    borrow::Cow,
    ops::{Range, RangeInclusive},
    sync::Arc,
};

use quick_cache::{OptionsBuilder, Weighter, sync::Cache};
use s2tiles_io::{DEFAULT_TILE_LIMIT, FileOrUrl};

use super::{
    container::{Container, MAX_DEPTH},
    curve,
    directory::{Directory, Entry},
    header::Section,
    metadata, verify,
    walk::{Run, Step, walk},
};
use crate::{
    Error, Format, Item, Location, Summary, Surface, TileAddress, Zoom,
    batch::Batch,
    filter::Wanted,
    source::{Description, Source, Stop, VisitBytes, VisitSizes},
};

/// The most memory for parsed leaves, which is enough for about 1.5 million entries.
const CACHE_BYTES: u64 = 64 << 20;
/// A leaf has to fit in one shard of the cache, and those of a planet take megabytes.
const CACHE_SHARDS: usize = 2;
const USUAL_LEAF_BYTES: u64 = 64 << 10;

pub(crate) struct PmTiles {
    container: Container,
    /// By where they lie in the file.
    leaves: Cache<Range<u64>, Arc<Directory>, ByMemory>,
}

#[derive(Clone)]
struct ByMemory;

impl Weighter<Range<u64>, Arc<Directory>> for ByMemory {
    fn weight(&self, _: &Range<u64>, leaf: &Arc<Directory>) -> u64 {
        leaf.weight() as u64
    }
}

impl PmTiles {
    pub(crate) fn open(
        location: &Location,
        file: FileOrUrl,
        format: Format,
    ) -> Result<(Self, Description), Error> {
        let container = Container::open(location, file, format)?;
        let mut description = metadata::describe(&container.header, &container.metadata()?);
        if container.is_swapped {
            let warning = "the offset and the length of face 2's root are swapped, as the crate s2-pmtiles writes them";
            description.warnings.push(warning.into());
        }
        let options = OptionsBuilder::new()
            .shards(CACHE_SHARDS)
            .weight_capacity(CACHE_BYTES)
            .estimated_items_capacity((CACHE_BYTES / USUAL_LEAF_BYTES) as usize)
            .build()
            .map_err(|error| container.invalid(error))?;
        let leaves = Cache::with_options(options, ByMemory, <_>::default(), <_>::default());
        Ok((Self { container, leaves }, description))
    }

    /// Returns the run that has a tile.
    fn find(&self, address: TileAddress) -> Result<Option<Entry>, Error> {
        let (surface, id) = (address.surface(), curve::id_of(address));
        let mut found = self.container.root(surface).find(id);
        for _ in 0..=MAX_DEPTH {
            let Some(leaf) = found.filter(Entry::is_leaf) else { return Ok(found) };
            let range = self.container.locate_leaf(surface, leaf)?;
            found = self.leaves.get(&range).map_or_else(|| self.load(range), Ok)?.find(id);
        }
        Err(self.container.tangled())
    }

    #[cold]
    fn load(&self, range: Range<u64>) -> Result<Arc<Directory>, Error> {
        let container = &self.container;
        let stored =
            container.file.read_cached(range.clone()).map_err(|cause| container.unread(cause))?;
        let leaf = Arc::new(Directory::new(container.parse(&stored)?));
        self.leaves.insert(range, leaf.clone());
        Ok(leaf)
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
        let Some(run) = self.find(address)?.filter(|run| run.length > 0) else { return Ok(None) };
        let range = self.container.locate(Section::Tiles, run, DEFAULT_TILE_LIMIT)?;
        self.container.file.read(range).map(Some).map_err(|cause| self.container.unread(cause))
    }

    fn read(&self, wanted: Wanted<'_>, visit: VisitBytes<'_>) -> Result<(), Stop> {
        let give = |run, stored: &[u8]| {
            self.give(run, |address| Item::of_bytes(address, stored), &mut *visit)
        };
        let mut batch = Batch::new(&self.container.file, true, Run::bytes, give);
        walk(&self.container, wanted, |step| {
            if let Step::Run(run) = step { batch.push(run) } else { Ok(()) }
        })?;
        batch.flush()
    }

    fn list(&self, visit: VisitSizes<'_>) -> Result<(), Stop> {
        walk(&self.container, Wanted(None), |step| match step {
            Step::Run(run) => {
                self.give(run, |address| Item::of_size(address, run.length.into()), &mut *visit)
            }
            Step::Leaf { .. } => Ok(()),
        })
    }

    fn verify(
        &self,
        description: &Description,
        warnings: &mut Vec<String>,
    ) -> Result<Summary, Error> {
        verify::verify(&self.container, &description.metadata, warnings)
    }
}
