//! The tile stream: one thread reads a source, and all cores work on batches of its tiles.

use std::{
    mem,
    num::NonZero,
    ops::ControlFlow,
    panic::resume_unwind,
    sync::{Mutex, mpsc},
    thread,
};

use s2tiles_io::TileAddress;

use crate::Error;

/// What a source finds.
pub(crate) enum Item<'a> {
    /// A tile in any compression. Without bytes, it is absent.
    Tile(TileAddress, &'a [u8]),
    /// Something that should be a tile, and has no address.
    Invalid(Error),
}

/// A store that gives its tiles, in any order.
pub(crate) trait Source {
    /// Calls `visit` for each item, until it breaks.
    fn read(&self, visit: &mut dyn FnMut(Item<'_>) -> ControlFlow<()>) -> Result<(), Error>;
}

/// Tiles that share one allocation.
#[derive(Default)]
pub(crate) struct Batch {
    bytes: Vec<u8>,
    /// Each tile, and where its bytes end.
    tiles: Vec<(TileAddress, usize)>,
}

impl Batch {
    /// Adds the tile whose bytes `write` appends.
    pub(crate) fn push_with<E>(
        &mut self,
        address: TileAddress,
        write: impl FnOnce(&mut Vec<u8>) -> Result<(), E>,
    ) -> Result<(), E> {
        write(&mut self.bytes).map(|()| self.tiles.push((address, self.bytes.len())))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (TileAddress, &[u8])> {
        let mut start = 0;
        self.tiles
            .iter()
            .map(move |&(address, end)| (address, &self.bytes[mem::replace(&mut start, end)..end]))
    }

    pub(crate) const fn is_full(&self) -> bool {
        self.tiles.len() >= 1024 || self.bytes.len() >= 1 << 18
    }

    pub(crate) fn clear(&mut self) {
        self.bytes.clear();
        self.tiles.clear();
    }
}

/// Hands all tiles of `source` to workers, which `new_worker` makes, one for each core. `invalid`
/// decides whether an invalid item is an error. The first error stops everything.
pub(crate) fn run<W: FnMut(&Batch) -> Result<(), Error>>(
    source: &dyn Source,
    invalid: impl Fn(Error) -> Result<(), Error>,
    new_worker: impl Fn() -> W + Sync,
) -> Result<(), Error> {
    let threads = thread::available_parallelism().map_or(1, NonZero::get);
    let (sender, receiver) = mpsc::sync_channel(4 * threads);
    let receiver = Mutex::new(Some(receiver));
    let work = || {
        // Dropping the receiver is what stops the others, and it must happen on a panic too.
        let _stop = Hangup(&receiver);
        let mut worker = new_worker();
        let next = || receiver.lock().ok()?.as_ref()?.recv().ok();
        std::iter::from_fn(next).try_for_each(|batch| worker(&batch))
    };
    thread::scope(|scope| {
        let workers: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
        let read = send_batches(source, invalid, sender);
        workers
            .into_iter()
            .try_for_each(|worker| worker.join().unwrap_or_else(|panic| resume_unwind(panic)))
            .and(read)
    })
}

struct Hangup<'a>(&'a Mutex<Option<mpsc::Receiver<Batch>>>);

impl Drop for Hangup<'_> {
    fn drop(&mut self) {
        drop(self.0.lock().map(|mut receiver| receiver.take()));
    }
}

#[expect(clippy::needless_pass_by_value, reason = "dropping the sender ends the workers")]
fn send_batches(
    source: &dyn Source,
    invalid: impl Fn(Error) -> Result<(), Error>,
    sender: mpsc::SyncSender<Batch>,
) -> Result<(), Error> {
    let (mut batch, mut result) = (Batch::default(), Ok(()));
    source.read(&mut |item| {
        match item {
            Item::Invalid(error) => result = invalid(error),
            Item::Tile(address, bytes) => {
                batch.bytes.extend_from_slice(bytes);
                batch.tiles.push((address, batch.bytes.len()));
            }
        }
        // A send fails only once a worker has, and that worker's error is the one to report.
        let has_stopped =
            result.is_err() || (batch.is_full() && sender.send(mem::take(&mut batch)).is_err());
        if has_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    let _ = sender.send(batch);
    result
}
