//! The way that every job takes: from its inputs, through all cores and a spool, to the output.

use std::{
    mem,
    ops::ControlFlow,
    path::Path,
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicU64, Ordering},
    },
};

use s2tiles_io::{
    Compression, Metadata, Scratch, SortedTiles, Spool, Summary, TileAddress, retry_if_replaced,
};
use s2tiles_store::{Format, Item, Output, Store, TileFilter};

use crate::{
    Error, Options, Progress, Selection,
    overlap::overlap,
    packing,
    recode::{Findings, Recipe, Recoder},
    selection::Filter,
};

/// What a job did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The output's tiles and bytes.
    pub summary: Summary,
    /// The output's compression.
    pub compression: Compression,
    /// The tiles without bytes, or without a layer that is kept, which are absent from the output.
    pub empty_tiles: u64,
    /// The tiles that were left out by [`Options::skip_invalid`].
    pub invalid_tiles: u64,
    /// The files in a folder that are no tiles.
    pub stray_files: u64,
    /// The tiles that gave way to a different one at their address.
    pub lost_tiles: u64,
    /// The tiles that were put together from several by [`Options::join_on_conflict`].
    pub joined_tiles: u64,
    /// The UTFGrids of MBTiles inputs, which no output has.
    pub grids: u64,
    /// What was odd about the inputs, in sentences for their owner.
    pub warnings: Vec<String>,
}

pub(crate) struct Job<'a> {
    pub(crate) options: &'a Options,
    pub(crate) output: Output,
    scratch: Scratch,
    pub(crate) report: Report,
    pub(crate) findings: Findings,
    /// The tiles so far, and in all.
    pub(crate) done: u64,
    pub(crate) total: Option<u64>,
}

/// Opens the inputs and the output, and does `work`, which reads the tiles of `selection` or else all.
/// If a remote input is replaced meanwhile, all starts again.
pub(crate) fn run(
    inputs: &[&Path],
    output: &Path,
    selection: Option<&Selection>,
    options: &Options,
    work: impl Fn(Job<'_>, Vec<Store>) -> Result<Report, Error>,
) -> Result<Report, Error> {
    #[cfg(feature = "remote")]
    options.input.remote_options().check_headers(inputs.iter().copied().chain([output]))?;
    let open = |&input: &&Path| {
        let mut store = Store::open_with(input, &options.input)?;
        let mut filter = selection.map(Selection::filter);
        store.sample(filter.as_mut().map(|filter| filter as &mut dyn TileFilter)).map(|()| store)
    };
    let attempt = || {
        let stores = inputs.iter().map(open).collect::<Result<Vec<_>, _>>()?;
        if inputs.iter().any(|input| overlap(input, output)) {
            return Err(Error::SameFile(output.into()));
        }
        let output = Output::new(output, &options.output)?;
        let scratch = Scratch::new(output.scratch_folder()).with_memory(options.memory);
        let stores =
            Vec::from_iter(stores.into_iter().map(|store| store.with_scratch(scratch.clone())));
        // Whoever knows the key to be false can leave it out.
        if !options.drops("crs") {
            stores.iter().try_for_each(Store::check_grid)?;
        }
        let report = Report::new(&stores, options, output.format());
        let findings = Findings::default();
        work(Job { options, output, scratch, report, findings, done: 0, total: None }, stores)
    };
    retry_if_replaced(attempt, |error| match error {
        Error::Store(cause) => cause.as_read_error(),
        _ => None,
    })
}

impl Report {
    fn new(inputs: &[Store], options: &Options, format: Format) -> Self {
        let (compression, warning) = packing::choose(options.compression, inputs, format);
        let of_inputs = inputs.iter().flat_map(|input| {
            input.warnings().iter().map(|warning| format!("{}: {warning}", input.location()))
        });
        Self {
            summary: Summary::default(),
            compression,
            empty_tiles: 0,
            invalid_tiles: 0,
            stray_files: 0,
            lost_tiles: 0,
            joined_tiles: 0,
            grids: inputs.iter().map(Store::grid_count).sum(),
            warnings: of_inputs.chain(warning).collect(),
        }
    }
}

impl Job<'_> {
    pub(crate) fn spool(&self, compression: Compression) -> Result<Spool, Error> {
        Ok(Spool::with_scratch(self.scratch.clone(), compression)?)
    }

    /// Fails before the tiles are read, if the output cannot take them or this metadata.
    pub(crate) fn check(&self, inputs: &[Store], metadata: &Metadata) -> Result<(), Error> {
        self.output.check_surfaces(inputs.iter().flat_map(Store::surfaces))?;
        self.offer(metadata, |kept| self.output.check_metadata(kept, self.report.compression))
    }

    pub(crate) fn count(&mut self, inputs: &[Store]) {
        self.total =
            self.options.observer.as_ref().and_then(|_| inputs.iter().map(Store::tile_count).sum());
    }

    /// Adds the tiles of `input`, or those that a filter takes, to a spool of `compression`.
    pub(crate) fn load(
        &mut self,
        input: &Store,
        filter: Option<Filter>,
        (spool, compression): (&mut Spool, Compression),
    ) -> Result<(), Error> {
        let skip_invalid = self.options.skip_invalid;
        let invalid = AtomicU64::new(0);
        let recipe = Recipe {
            encoding: input.encoding(),
            target: compression,
            is_for_browsers: self.output.format() != Format::S2Tiles,
            layers: &self.options.layers,
            mirrored_layer: input.mirrored_layer(),
            takes_inventory: self.options.layers.needs_inventory(input),
        };
        let findings = Mutex::new(mem::take(&mut self.findings));
        let skip = &|error| {
            invalid.fetch_add(1, Ordering::Relaxed);
            if skip_invalid { Ok(false) } else { Err(error) }
        };
        let new_step = || {
            let mut recoder = Recoder::new(recipe, &findings);
            move |address, blob: &[u8], out: &mut Vec<u8>| match recoder.recode(address, blob, out)
            {
                Ok(()) => Ok(true),
                Err(reason) => skip(Error::tile(input.location(), address, reason)),
            }
        };
        let (mut empty, mut strays) = (0, 0);
        let read_tiles = |send: &mut dyn FnMut(TileAddress, &[u8]) -> ControlFlow<()>| {
            let visit = |item: Item<&[u8]>| {
                match item {
                    Item::Tile(address, bytes) => {
                        send(address, bytes).continue_value().ok_or(Halt::Downstream)?;
                    }
                    Item::Invalid(error) => drop(skip(error.into()).map_err(Halt::Failed)?),
                    Item::Empty(_) => empty += 1,
                    _ => strays += 1,
                }
                Ok(())
            };
            let ending = match filter {
                Some(mut filter) => input.for_each_tile_in(&mut filter, visit),
                None => input.for_each_tile(visit),
            };
            if let Err(Halt::Failed(error)) = ending { Err(error) } else { Ok(()) }
        };
        geocell_stream::run(1024, read_tiles, new_step, self.sink(spool))?;
        self.findings = findings.into_inner().unwrap_or_else(PoisonError::into_inner);
        self.report.invalid_tiles += invalid.into_inner();
        self.report.empty_tiles += empty;
        self.report.stray_files += strays;
        Ok(())
    }

    /// Takes tiles into a spool, and tells of the progress. One without bytes is absent.
    pub(crate) fn sink<'a>(
        &'a mut self,
        spool: &'a mut Spool,
    ) -> impl FnMut(TileAddress, &[u8]) -> Result<(), Error> + Send + 'a {
        let Self { options, report, done, total, .. } = self;
        move |address, stored| {
            *done += 1;
            if *done % 64 == 1 {
                options.notify(Progress::Reading { done: *done, total: *total });
            }
            report.empty_tiles += u64::from(stored.is_empty());
            if stored.is_empty() { Ok(()) } else { Ok(spool.add_stored(address, stored)?) }
        }
    }

    pub(crate) fn sort(
        &self,
        spool: Spool,
        if_empty: impl FnOnce() -> Error,
    ) -> Result<SortedTiles, Error> {
        self.options.notify(Progress::Finishing);
        let sorted = spool.sort(self.options.on_conflict)?;
        if sorted.is_empty() { Err(if_empty()) } else { Ok(sorted) }
    }

    pub(crate) fn finish(self, tiles: SortedTiles, metadata: &Metadata) -> Result<Report, Error> {
        let on_upload = |done, total| self.options.notify(Progress::Uploading { done, total });
        let summary = self.offer(metadata, |kept| self.output.write(tiles, kept, on_upload))?;
        Ok(Report { summary, ..self.report })
    }

    /// Gives the output the keys that are not dropped. If they are too large, the error names the largest.
    fn offer<T>(
        &self,
        metadata: &Metadata,
        take: impl FnOnce(&Metadata) -> Result<T, s2tiles_store::Error>,
    ) -> Result<T, Error> {
        let mut kept = metadata.as_map().clone();
        kept.retain(|key, _| !self.options.drops(key));
        let kept = Metadata::from(kept);
        take(&kept).map_err(|error| {
            match (error, kept.as_map().iter().max_by_key(|(_, value)| value.to_string().len())) {
                (s2tiles_store::Error::MetadataTooLarge(cause), Some((key, _))) => {
                    Error::MetadataTooLarge { largest_key: key.clone(), cause: *cause }
                }
                (other, _) => other.into(),
            }
        })
    }
}

/// Why reading an input ended early.
enum Halt {
    Failed(Error),
    /// A later stage has failed, and has the error to report.
    Downstream,
}

impl From<s2tiles_store::Error> for Halt {
    fn from(error: s2tiles_store::Error) -> Self {
        Self::Failed(error.into())
    }
}
