//! What all jobs share: from inputs through a spool to the output.

use std::{
    ops::ControlFlow,
    path::Path,
    sync::atomic::{AtomicU64, Ordering},
};

use s2tiles_io::{
    BuildError, Compression, Metadata, SortedTiles, Spool, Summary, TileAddress, WriteError,
    retry_if_replaced,
};

use crate::{
    Error, Options, Progress,
    input::Input,
    recode::Recoder,
    stores::Output,
    stream::{self, Item, Visit},
};

/// What a job did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The output's tiles and bytes.
    pub summary: Summary,
    /// The output's compression.
    pub compression: Compression,
    /// The tiles without bytes, which are absent from the output.
    pub empty_tiles: u64,
    /// The tiles that were left out by [`Options::skip_invalid`].
    pub invalid_tiles: u64,
    /// The files in a folder that are no tiles.
    pub stray_files: u64,
    /// What was odd about the inputs, in sentences for their owner.
    pub warnings: Vec<String>,
}

pub(crate) struct Job<'a> {
    pub(crate) options: &'a Options,
    pub(crate) output: Output,
    pub(crate) report: Report,
    /// The tiles so far, and in all.
    pub(crate) done: u64,
    pub(crate) total: Option<u64>,
}

/// Opens the inputs and the output, and does `work`. If a remote input is replaced meanwhile, all
/// starts again.
pub(crate) fn run(
    inputs: &[&Path],
    output: &Path,
    options: &Options,
    work: impl Fn(Job<'_>, Vec<Input>) -> Result<Report, Error>,
) -> Result<Report, Error> {
    let attempt = || {
        let mut opened =
            inputs.iter().map(|path| Input::open(path, options)).collect::<Result<Vec<_>, _>>()?;
        let compression = options
            .compression
            .or(opened.first().map(|it| it.compression))
            .unwrap_or(Compression::None);
        let mut report = Report::new(compression);
        for Input { name, warnings, .. } in &mut opened {
            report
                .warnings
                .extend(warnings.drain(..).map(|warning| format!("{}: {warning}", name.display())));
        }
        work(
            Job {
                options,
                output: Output::new(output, inputs, options)?,
                report,
                done: 0,
                total: None,
            },
            opened,
        )
    };
    retry_if_replaced(attempt, |error| match error {
        Error::Read { cause, .. } => Some(cause),
        _ => None,
    })
}

impl Report {
    fn new(compression: Compression) -> Self {
        Self {
            summary: Summary::default(),
            compression,
            empty_tiles: 0,
            invalid_tiles: 0,
            stray_files: 0,
            warnings: Vec::new(),
        }
    }
}

impl Job<'_> {
    pub(crate) fn spool(&self, compression: Compression) -> Result<Spool, Error> {
        Ok(Spool::new(&self.output.scratch, compression)?)
    }

    /// Fails before the tiles are read, if the output cannot take them or this metadata.
    pub(crate) fn check(&self, inputs: &[Input], metadata: &Metadata) -> Result<(), Error> {
        self.output.check_surfaces(inputs.iter().flat_map(|input| input.source.surfaces()))?;
        let metadata = self.without_dropped_keys(metadata.clone());
        self.output
            .check_metadata(&metadata, self.report.compression)
            .map_err(|error| explain(error, &metadata))
    }

    pub(crate) fn count(&mut self, inputs: &[Input]) {
        self.total = self
            .options
            .observer
            .as_ref()
            .and_then(|_| inputs.iter().map(|it| it.source.count()).sum());
    }

    /// Adds the tiles that `read` gives of `input` to a spool of `compression`.
    pub(crate) fn load(
        &mut self,
        input: &Input,
        (spool, compression): (&mut Spool, Compression),
        read: impl FnOnce(Visit<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (name, encoding, skip_invalid, invalid) =
            (&input.name, input.encoding, self.options.skip_invalid, AtomicU64::new(0));
        let skip = &|error| {
            invalid.fetch_add(1, Ordering::Relaxed);
            if skip_invalid { Ok(false) } else { Err(error) }
        };
        let new_step = || {
            let mut recoder = Recoder::new(encoding, compression);
            move |address, blob: &[u8], out: &mut Vec<u8>| match recoder.recode(blob, out) {
                Ok(()) => Ok(true),
                Err(cause) => skip(Error::InvalidTile {
                    path: name.clone(),
                    address,
                    reason: cause.to_string(),
                }),
            }
        };
        let (mut empty, mut strays) = (0, 0);
        let read_tiles = |send: &mut dyn FnMut(TileAddress, &[u8]) -> ControlFlow<()>| {
            let mut result = Ok(true);
            read(&mut |item| {
                match item {
                    Item::Tile(_, []) => empty += 1,
                    Item::Tile(address, bytes) => return send(address, bytes),
                    Item::Invalid(error) => result = skip(error),
                    Item::Stray => strays += 1,
                }
                if result.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })?;
            result.map(drop)
        };
        stream::run(1024, read_tiles, new_step, self.sink(spool))?;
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
        if sorted.tiles().is_empty() { Err(if_empty()) } else { Ok(sorted) }
    }

    pub(crate) fn finish(
        mut self,
        tiles: SortedTiles,
        metadata: Metadata,
    ) -> Result<Report, Error> {
        let metadata = self.without_dropped_keys(metadata);
        self.output.check_surfaces(tiles.tiles().first().map(|(address, _)| address.surface()))?;
        self.report.summary =
            self.output.write(tiles, &metadata).map_err(|error| explain(error, &metadata))?;
        Ok(self.report)
    }

    fn without_dropped_keys(&self, mut metadata: Metadata) -> Metadata {
        for key in &self.options.dropped_keys {
            metadata.remove(key);
        }
        metadata
    }
}

/// Adds the way out to an error about the size of the metadata.
fn explain(cause: WriteError, metadata: &Metadata) -> Error {
    let largest = || metadata.as_map().iter().max_by_key(|(_, value)| value.to_string().len());
    match cause {
        WriteError::MetadataTooLarge(_) | WriteError::Format(BuildError::MetadataLength(_)) => {
            Error::MetadataTooLarge {
                largest_key: largest().map(|(key, _)| key.clone()).unwrap_or_default(),
                cause,
            }
        }
        other => other.into(),
    }
}
