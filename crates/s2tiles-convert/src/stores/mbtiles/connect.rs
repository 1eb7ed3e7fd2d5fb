//! Opening someone else's database: without writing beside it, and within limits.

use std::{error::Error, fmt::Write, fs::File, io::Read, path::Path};

use rusqlite::{Connection, OpenFlags, limits::Limit};
use s2tiles_io::DEFAULT_TILE_LIMIT;

/// A view is a program, and need never end. Reading a file of the smallest tiles takes about one of
/// SQLite's steps for each byte.
const STEPS_PER_BYTE: u64 = 200;
const STEPS_OF_ANY_FILE: u64 = 20_000_000;
const STEPS_PER_CHECK: u16 = 10_000;

pub(super) fn connect(path: &Path) -> Result<Connection, Box<dyn Error>> {
    let mut header = Vec::new();
    File::open(path)?.take(20).read_to_end(&mut header)?;

    let path = path.canonicalize()?;
    let mut uri = String::from("file:");
    for byte in path.as_os_str().as_encoded_bytes() {
        write!(uri, "%{byte:02x}")?;
    }
    let mut log = path.clone().into_os_string();
    log.push("-wal");
    let log_len = Path::new(&log).metadata().ok().map(|log| log.len());
    // To read a database in WAL mode, SQLite makes side files. Without a log, there is no need.
    if header.get(18) == Some(&2) && log_len.is_none() {
        uri.push_str("?immutable=1");
    }
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY
        | OpenFlags::SQLITE_OPEN_URI
        | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let mut database = Connection::open_with_flags(uri, flags)?;

    let steps =
        STEPS_OF_ANY_FILE + STEPS_PER_BYTE * (path.metadata()?.len() + log_len.unwrap_or(0));
    let mut checks = 0..steps / u64::from(STEPS_PER_CHECK);
    database.progress_handler(STEPS_PER_CHECK.into(), Some(move || checks.next().is_none()))?;
    database.set_limit(Limit::SQLITE_LIMIT_LENGTH, DEFAULT_TILE_LIMIT as i32)?;
    // One transaction makes the metadata and the tiles one version.
    database.execute_batch("PRAGMA cache_size = -4096; BEGIN")?;
    Ok(database)
}
