//! Queries within limits, from any number of threads.

use std::{
    fmt::Display,
    path::{Path, PathBuf},
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicU64, Ordering},
    },
};

use rusqlite::{Connection, ErrorCode, Params, Row, limits::Limit};
use s2tiles_io::DEFAULT_TILE_LIMIT;

use super::connect::{Connector, failure};
use crate::Error;

/// A recursive view can run for ever, so a query is stopped after this many of SQLite's steps.
/// Reading a file of the smallest tiles takes about one for each byte.
const STEPS_PER_BYTE: u64 = 200;
const STEPS_OF_ANY_FILE: u64 = 20_000_000;
const STEPS_PER_CHECK: u16 = 10_000;

pub(super) struct Database {
    pub(super) path: PathBuf,
    connector: Connector,
    /// The connections that are not in use. It is a stack, so a lone thread always gets the same one.
    idle: Mutex<Vec<Limited>>,
}

struct Limited {
    connection: Connection,
    checks_left: Arc<AtomicU64>,
}

impl Limited {
    fn new(mut connection: Connection) -> rusqlite::Result<Self> {
        let checks_left = Arc::new(AtomicU64::new(0));
        let left = checks_left.clone();
        let is_spent = move || {
            left.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |it| it.checked_sub(1)).is_err()
        };
        connection.progress_handler(STEPS_PER_CHECK.into(), Some(is_spent))?;
        connection.set_limit(Limit::SQLITE_LIMIT_LENGTH, DEFAULT_TILE_LIMIT as i32)?;
        Ok(Self { connection, checks_left })
    }
}

impl Database {
    /// With `is_snapshot`, one transaction makes the metadata and the tiles one version.
    pub(super) fn open(path: &Path, is_snapshot: bool) -> Result<Self, Error> {
        let (connector, connection) = Connector::new(path)?;
        let begun = if is_snapshot { connection.execute_batch("BEGIN") } else { Ok(()) };
        let first = begun
            .and_then(|()| Limited::new(connection))
            .map_err(|error| Error::invalid(path, error))?;
        Ok(Self { path: path.to_owned(), connector, idle: vec![first].into() })
    }

    pub(super) const fn len(&self) -> u64 {
        self.connector.len
    }

    /// Shows `visit` each row of a query, until it fails.
    pub(super) fn for_each_row<E: From<Error>>(
        &self,
        query: &str,
        parameters: impl Params,
        mut visit: impl FnMut(&Row<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let (idle, failed) =
            (|| self.idle.lock().unwrap_or_else(PoisonError::into_inner), |it| self.explain(it));
        let known = idle().pop();
        let limited =
            known.map_or_else(|| Limited::new(self.connector.connect()?), Ok).map_err(failed)?;
        let steps = STEPS_OF_ANY_FILE.saturating_add(STEPS_PER_BYTE.saturating_mul(self.len()));
        limited.checks_left.store(steps / u64::from(STEPS_PER_CHECK), Ordering::Relaxed);
        let run = || {
            let mut statement = limited.connection.prepare_cached(query).map_err(failed)?;
            let mut rows = statement.query(parameters).map_err(failed)?;
            while let Some(row) = rows.next().map_err(failed)? {
                visit(row)?;
            }
            Ok(())
        };
        let result = run();
        idle().push(limited);
        result
    }

    /// Returns one column of a query that has few rows.
    pub(super) fn column<T: rusqlite::types::FromSql>(
        &self,
        query: &str,
        parameters: impl Params,
        index: usize,
    ) -> Result<Vec<T>, Error> {
        let mut values = Vec::new();
        self.for_each_row(query, parameters, |row| {
            row.get(index).map(|value| values.push(value)).map_err(|error| self.explain(error))
        })?;
        Ok(values)
    }

    /// Returns whether `name` is a `table` or a `view`, or `None` if it is neither.
    pub(super) fn kind_of(&self, name: &str) -> Result<Option<String>, Error> {
        let query = "SELECT type FROM sqlite_master WHERE name = ? COLLATE NOCASE AND type IN ('table', 'view')";
        Ok(self.column(query, [name], 0)?.pop())
    }

    pub(super) fn invalid(&self, reason: impl Display) -> Error {
        Error::invalid(&self.path, reason)
    }

    pub(super) fn explain(&self, error: rusqlite::Error) -> Error {
        match error {
            rusqlite::Error::SqlInputError { msg, .. } => {
                self.invalid(format!("not MBTiles: {msg}"))
            }
            other => match other.sqlite_error_code() {
                Some(ErrorCode::OperationInterrupted) => self
                    .invalid("a view in it takes far more work than a file of its size can need"),
                Some(ErrorCode::TooBig) => self.invalid(format!(
                    "a tile or a row is larger than the limit of {DEFAULT_TILE_LIMIT} bytes"
                )),
                _ => failure(&self.path, &other),
            },
        }
    }
}
