use std::{
    path::Path,
    sync::{Mutex, MutexGuard, PoisonError},
};

use s2tiles_io::{BuildError, Compression, Metadata, Summary, WriteError, Writer};

use crate::{
    Error, Options, Progress,
    describe::{Coverage, Sample},
    mbtiles::MbTiles,
    recode::Recoder,
    stream::{self, Batch},
};

/// What a conversion did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// What the output holds.
    pub summary: Summary,
    /// The output's compression.
    pub compression: Compression,
    /// The tiles without bytes, which are absent from the output.
    pub empty_tiles: u64,
    /// The tiles that were left out by [`Options::skip_invalid`].
    pub invalid_tiles: u64,
    /// What was odd about the input, in sentences for its owner.
    pub warnings: Vec<String>,
}

/// Converts an MBTiles file to an S2Tiles archive, on all cores.
///
/// Rows are flipped to count from the north. Each tile's compression is found from its bytes, and
/// its stream is checked. All metadata is kept; a value whose key means something else in
/// S2-TileJSON moves to `mbtiles_KEY`.
///
/// # Errors
///
/// If the input is not a sound tileset with at least one tile, or the output cannot be written.
pub fn convert(
    input: impl AsRef<Path>,
    output: impl AsRef<Path>,
    options: &Options,
) -> Result<Report, Error> {
    let (input, output) = (input.as_ref(), output.as_ref());
    let source = MbTiles::open(input)?;
    if output.is_file() && same_file::is_same_file(input, output).unwrap_or(false) {
        return Err(Error::SameFile(output.to_owned()));
    }
    let mut warnings = Vec::new();
    let (mut metadata, declared) = source.metadata(&mut warnings)?;
    let sample = Sample::take(&source, declared, &metadata)?;
    sample.describe(&mut metadata);
    drop_keys(&mut metadata, options);

    let compression = options.compression.unwrap_or(sample.compression);
    let writer = Writer::create_with(output, compression, options.overwrite)?;
    writer.check_metadata(&metadata).map_err(|error| explain(error, &metadata))?;

    let total = options.observer.as_ref().and_then(|_| source.count());
    let sink = Mutex::new(Sink { writer, coverage: None, done: 0, empty: 0, invalid: 0 });
    let invalid = |error| {
        if options.skip_invalid {
            lock(&sink).invalid += 1;
            Ok(())
        } else {
            Err(error)
        }
    };
    stream::run(&source, invalid, || {
        let (mut recoder, mut stored, sink) =
            (Recoder::new(declared, compression), Batch::default(), &sink);
        move |batch: &Batch| {
            for (address, blob) in batch.iter() {
                let recoded = stored.push_with(address, |out| {
                    if blob.is_empty() { Ok(()) } else { recoder.recode(blob, out) }
                });
                recoded.or_else(|cause| {
                    invalid(Error::InvalidTile { path: input.to_owned(), address, cause })
                })?;
                if stored.is_full() {
                    lock(sink).take(&mut stored)?;
                }
            }
            let done = lock(sink).take(&mut stored)?;
            options.notify(Progress::Reading { done, total });
            Ok(())
        }
    })?;

    options.notify(Progress::Finishing);
    let Sink { writer, coverage, empty, invalid, .. } =
        sink.into_inner().unwrap_or_else(PoisonError::into_inner);
    coverage.ok_or_else(|| source.error("it has no tiles"))?.describe(&mut metadata, &mut warnings);
    drop_keys(&mut metadata, options);
    let summary = writer.finish(&metadata).map_err(|error| explain(error, &metadata))?;
    Ok(Report { summary, compression, empty_tiles: empty, invalid_tiles: invalid, warnings })
}

/// The output, and what is known of the tiles that went to it.
struct Sink {
    writer: Writer,
    coverage: Option<Coverage>,
    done: u64,
    empty: u64,
    invalid: u64,
}

impl Sink {
    /// Empties a batch into the output, and returns the number of tiles so far.
    fn take(&mut self, batch: &mut Batch) -> Result<u64, Error> {
        for (address, stored) in batch.iter() {
            self.done += 1;
            if stored.is_empty() {
                self.empty += 1;
            } else {
                self.writer.add_stored(address, stored)?;
                self.coverage = Some(Coverage::including(self.coverage, address));
            }
        }
        batch.clear();
        Ok(self.done)
    }
}

/// A worker's panic is raised again when it is joined, so a poisoned lock needs no error of its own.
fn lock(sink: &Mutex<Sink>) -> MutexGuard<'_, Sink> {
    sink.lock().unwrap_or_else(PoisonError::into_inner)
}

fn drop_keys(metadata: &mut Metadata, options: &Options) {
    for key in &options.dropped_keys {
        metadata.remove(key);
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
