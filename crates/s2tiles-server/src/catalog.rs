//! The tilesets by their names, kept up with the served folders.
//!
//! Nothing watches the folders. They are listed again when a request asks for a name that is not
//! known, and in the background when requests come and the last listing is a second old. That works
//! on network drives too, and an idle server does no work.

use std::{
    mem,
    sync::{Arc, PoisonError, RwLock},
    time::{Duration, Instant},
};

use tokio::sync::{Mutex, OwnedMutexGuard};

use crate::{
    blocking::unblock,
    names::Names,
    scan::{Scan, Scanner},
};

pub(crate) type Log = Box<dyn Fn(String) + Send + Sync>;

const STALE: Duration = Duration::from_secs(1);
/// The least time between two scans, so that requests for unknown names cannot keep the disk busy.
const REST: Duration = Duration::from_millis(50);

pub(crate) struct Catalog {
    /// The names, and when their scan began, unless there are no folders to scan.
    latest: RwLock<(Names, Option<Instant>)>,
    /// Whoever scans holds the lock. The time is the earliest for the next scan.
    scanner: Arc<Mutex<(Scanner, Instant)>>,
    warn: Log,
}

impl Catalog {
    pub(crate) fn new(scanner: Scanner, names: Names, warn: Log) -> Arc<Self> {
        let now = Instant::now();
        let latest = (names, (!scanner.folders.is_empty()).then_some(now)).into();
        Arc::new(Self { latest, scanner: Arc::new((scanner, now).into()), warn })
    }

    /// Returns what `find` makes of the names, after a new scan if it fails at first.
    pub(crate) async fn find<T, E>(
        self: &Arc<Self>,
        find: impl Fn(&Names) -> Result<T, E>,
    ) -> Result<T, E> {
        let (found, scanned) = self.with_names(&find);
        match scanned {
            Some(_) if found.is_err() => return self.find_anew(find).await,
            Some(time)
                if time.elapsed() > STALE
                    && let Ok(scanner) = self.scanner.clone().try_lock_owned() =>
            {
                tokio::spawn(self.clone().scan(scanner));
            }
            _ => {}
        }
        found
    }

    /// Returns what `find` makes of the names as they are now.
    pub(crate) async fn find_anew<T>(self: &Arc<Self>, find: impl FnOnce(&Names) -> T) -> T {
        Box::pin(self.refresh()).await;
        self.with_names(find).0
    }

    fn with_names<T>(&self, read: impl FnOnce(&Names) -> T) -> (T, Option<Instant>) {
        let latest = self.latest.read().unwrap_or_else(PoisonError::into_inner);
        (read(&latest.0), latest.1)
    }

    /// Waits for a scan that began after this call. Requests that wait together share one.
    async fn refresh(self: &Arc<Self>) {
        let (asked, scanner) = (Instant::now(), self.scanner.clone().lock_owned().await);
        if self.with_names(|_| ()).1.is_some_and(|scanned| scanned <= asked) {
            self.clone().scan(scanner).await;
        }
    }

    /// The blocking part finishes also if the request is dropped, so its result is never lost.
    async fn scan(self: Arc<Self>, mut scanner: OwnedMutexGuard<(Scanner, Instant)>) {
        tokio::time::sleep_until(scanner.1.into()).await;
        unblock(move || {
            let (began, Scan { names, warnings, .. }) = (Instant::now(), scanner.0.scan());
            scanner.1 = Instant::now() + REST.max(began.elapsed());
            let mut latest = self.latest.write().unwrap_or_else(PoisonError::into_inner);
            let outdated = mem::replace(&mut *latest, (names, Some(began)));
            // Closing files can take a moment, and requests need not wait for that.
            drop((latest, outdated));
            warnings.into_iter().for_each(&self.warn);
        })
        .await;
    }
}
