//! Opening someone else's database without changing it, whatever logs lie beside it.
//!
//! In WAL mode, committed rows wait in `NAME-wal`, and SQLite finds them by an index in `NAME-shm`.
//! It creates those files even to read, which a read-only folder does not allow.

use std::{
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use rusqlite::{Connection, ErrorCode, OpenFlags, config::DbConfig};

use crate::Error;

/// The byte of the header that is 2 in WAL mode.
const JOURNAL_MODE: usize = 18;

/// Opens connections to one database.
pub(super) struct Connector {
    path: PathBuf,
    access: Access,
    /// The length of the database and its log.
    pub(super) len: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Usual,
    /// WAL mode without a log, so that nothing beside the database is needed.
    Alone,
    /// A log whose index is kept in memory, which SQLite does only if it takes no locks.
    PrivateIndex,
}

impl Connector {
    /// Finds out how the database can be read, and returns a first connection too.
    pub(super) fn new(name: &Path) -> Result<(Self, Connection), Error> {
        let inspect = || {
            let (path, mut header) = (name.canonicalize()?, Vec::new());
            File::open(&path)?.take(JOURNAL_MODE as u64 + 1).read_to_end(&mut header)?;
            io::Result::Ok((header.get(JOURNAL_MODE) == Some(&2), path.metadata()?.len(), path))
        };
        let (is_wal, len, path) = inspect().map_err(|cause| Error::read(name, cause))?;
        let log_len = beside(&path, "-wal").metadata().ok().map(|log| log.len());
        let access = if is_wal && log_len.is_none() { Access::Alone } else { Access::Usual };
        let mut connector = Self { path, access, len: len + log_len.unwrap_or(0) };

        let is_denied = |error: &rusqlite::Error| {
            matches!(error.sqlite_error_code(), Some(ErrorCode::CannotOpen | ErrorCode::ReadOnly))
        };
        let mut result = connector.connect();
        if log_len.is_some() && result.as_ref().is_err_and(is_denied) {
            connector.access = Access::PrivateIndex;
            result = connector.connect();
        }
        match result {
            Ok(connection) => Ok((connector, connection)),
            Err(error) if is_denied(&error) && log_len.is_some() => Err(Error::invalid(
                name,
                format!(
                    "its write-ahead log (WAL), the -wal file beside it, cannot be read: {error}"
                ),
            )),
            Err(error) if is_denied(&error) && beside(&connector.path, "-journal").exists() => {
                Err(Error::invalid(
                    name,
                    "a write to it was broken off: open it once with sqlite3, which undoes that by the -journal file",
                ))
            }
            Err(error) => Err(failure(name, &error)),
        }
    }

    pub(super) fn connect(&self) -> rusqlite::Result<Connection> {
        let escaped =
            self.path.as_os_str().as_encoded_bytes().iter().map(|byte| format!("%{byte:02x}"));
        let query = match self.access {
            Access::Usual => "",
            Access::Alone => "?immutable=1",
            Access::PrivateIndex if cfg!(windows) => "?vfs=win32-none",
            Access::PrivateIndex => "?vfs=unix-none",
        };
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY
            | OpenFlags::SQLITE_OPEN_URI
            | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        let connection = Connection::open_with_flags(
            format!("file:{}{query}", String::from_iter(escaped)),
            flags,
        )?;
        if self.access == Access::PrivateIndex {
            connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true)?;
            connection.execute_batch("PRAGMA locking_mode = EXCLUSIVE")?;
        }
        // This reads the schema, and so shows whether the database can be read at all.
        connection
            .execute_batch("PRAGMA cache_size = -4096; SELECT count(*) FROM sqlite_master")?;
        Ok(connection)
    }
}

/// Tells damage to a database from a failure of the system, which may pass. SQLite keeps the system's own
/// error to itself.
pub(super) fn failure(path: &Path, error: &rusqlite::Error) -> Error {
    use ErrorCode::{CannotOpen, DatabaseBusy, OutOfMemory, SystemIoFailure};

    match error.sqlite_error_code() {
        Some(CannotOpen | DatabaseBusy | OutOfMemory | SystemIoFailure) => {
            Error::read(path, io::Error::new(io::ErrorKind::ResourceBusy, error.to_string()))
        }
        _ => Error::invalid(path, error),
    }
}

/// Checks that no log lies beside `path`. SQLite would apply it to a new database of that name, and
/// it may hold rows that are in no other place.
pub(crate) fn check_no_log(path: &Path) -> Result<(), String> {
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    // A journal that was finished with is empty, or starts with zeros.
    let is_live = |suffix: &&str| {
        let mut first = [0];
        File::open(beside(&path, suffix)).and_then(|mut log| log.read(&mut first)).is_ok()
            && first != [0]
    };
    match ["-wal", "-journal"].into_iter().find(is_live) {
        None => Ok(()),
        Some(suffix) => Err(format!(
            "the {suffix} file beside it would spoil a new database: close the program that has it \
             open, or else delete that file"
        )),
    }
}

fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
