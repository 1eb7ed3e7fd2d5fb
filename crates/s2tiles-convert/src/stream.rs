//! The tile stream: one thread reads a source, all cores work on batches of its tiles, and one takes
//! the results in their order.

use std::{mem, num::NonZero, ops::ControlFlow, panic::resume_unwind, sync::mpsc, thread};

use s2tiles_io::{Metadata, Surface, TileAddress, Zoom};

use crate::{Error, blob::Encoding};

/// What a source finds.
pub(crate) enum Item<'a> {
    /// A tile in any compression. Without bytes, it is absent.
    Tile(TileAddress, &'a [u8]),
    /// Something that should be a tile, and has no address.
    Invalid(Error),
    /// A file that is no tile.
    Stray,
}

pub(crate) type Visit<'a> = &'a mut dyn FnMut(Item<'_>) -> ControlFlow<()>;
pub(crate) type Wanted<'a> = &'a mut dyn FnMut(TileAddress) -> bool;

pub(crate) struct Description {
    pub(crate) metadata: Metadata,
    pub(crate) encoding: Encoding,
}

/// A store that gives its tiles, in any order, until the visitor breaks.
pub(crate) trait Source {
    fn describe(&self, warnings: &mut Vec<String>) -> Result<Description, Error>;

    fn read(&self, wanted: Wanted<'_>, visit: Visit<'_>) -> Result<(), Error>;

    /// The number of tiles, if that is quick to tell.
    fn count(&self) -> Option<u64> {
        None
    }

    /// The surfaces that may have tiles.
    fn surfaces(&self) -> Vec<Surface> {
        vec![Surface::WebMercator]
    }

    /// A zoom above which there are no tiles.
    fn max_zoom(&self) -> Zoom {
        Zoom::MAX
    }

    /// About how many tiles can be looked up in the time that it takes to go through all.
    fn lookups_per_scan(&self) -> u64 {
        0
    }

    /// Gives those of some sorted addresses that it has.
    fn look_up(&self, addresses: &[TileAddress], visit: Visit<'_>) -> Result<(), Error> {
        self.read(&mut |address| addresses.binary_search(&address).is_ok(), visit)
    }
}

/// Tiles that share one allocation.
#[derive(Default)]
pub(crate) struct Batch {
    bytes: Vec<u8>,
    /// Each tile, and where its bytes end.
    tiles: Vec<(TileAddress, usize)>,
}

impl Batch {
    fn iter(&self) -> impl Iterator<Item = (TileAddress, &[u8])> {
        let mut start = 0;
        self.tiles
            .iter()
            .map(move |&(address, end)| (address, &self.bytes[mem::replace(&mut start, end)..end]))
    }

    fn end_tile(&mut self, address: TileAddress) {
        self.tiles.push((address, self.bytes.len()));
    }

    const fn is_full(&self) -> bool {
        self.bytes.len() >= 1 << 18
    }
}

/// What a worker made of a batch, or of its next part if the tiles grew.
struct Output {
    batch: Batch,
    is_last: bool,
}

/// Hands the tiles that `read` gives to steps, of which `new_step` makes one for each core, and their
/// results to `sink`. A step appends a tile's new bytes, or returns `false` to leave it out. The
/// first error stops everything.
pub(crate) fn run<S: FnMut(TileAddress, &[u8], &mut Vec<u8>) -> Result<bool, Error>>(
    batch_len: usize,
    read: impl FnOnce(&mut dyn FnMut(TileAddress, &[u8]) -> ControlFlow<()>) -> Result<(), Error>,
    new_step: impl Fn() -> S + Sync,
    mut sink: impl FnMut(TileAddress, &[u8]) -> Result<(), Error> + Send,
) -> Result<(), Error> {
    thread::scope(|scope| {
        // Batches go round the workers in turn, and are collected in the same turn.
        let spawn = |_| {
            let ((feed, input), (output, collect), new_step) =
                (mpsc::sync_channel(4), mpsc::sync_channel(4), &new_step);
            scope.spawn(move || {
                work(input, new_step(), &output).map_err(|error| output.send(Err(error))).is_ok()
            });
            (feed, collect)
        };
        let (feeds, collects): (Vec<_>, Vec<_>) =
            (0..thread::available_parallelism().map_or(1, NonZero::get)).map(spawn).unzip();
        let collector = scope.spawn(move || {
            let mut turn = 0;
            while let Ok(output) = collects[turn % collects.len()].recv() {
                let Output { batch, is_last } = output?;
                batch.iter().try_for_each(|(address, bytes)| sink(address, bytes))?;
                turn += usize::from(is_last);
            }
            Ok(())
        });

        let (mut batch, mut turns) = (Batch::default(), feeds.iter().cycle());
        // A send fails only after an error further on, which is the one to report.
        let mut send = |batch| turns.next().is_some_and(|feed| feed.send(batch).is_ok());
        let result = read(&mut |address, bytes| {
            batch.bytes.extend_from_slice(bytes);
            batch.end_tile(address);
            let has_stopped =
                (batch.is_full() || batch.tiles.len() >= batch_len) && !send(mem::take(&mut batch));
            if has_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        send(batch);
        drop(feeds);
        collector.join().unwrap_or_else(|panic| resume_unwind(panic)).and(result)
    })
}

fn work(
    input: mpsc::Receiver<Batch>,
    mut step: impl FnMut(TileAddress, &[u8], &mut Vec<u8>) -> Result<bool, Error>,
    output: &mpsc::SyncSender<Result<Output, Error>>,
) -> Result<(), Error> {
    for given in input {
        let mut batch = Batch {
            bytes: Vec::with_capacity(given.bytes.len()),
            tiles: Vec::with_capacity(given.tiles.len()),
        };
        for (address, bytes) in given.iter() {
            if batch.is_full()
                && output.send(Ok(Output { batch: mem::take(&mut batch), is_last: false })).is_err()
            {
                return Ok(());
            }
            if step(address, bytes, &mut batch.bytes)? {
                batch.end_tile(address);
            }
        }
        if output.send(Ok(Output { batch, is_last: true })).is_err() {
            break;
        }
    }
    Ok(())
}
