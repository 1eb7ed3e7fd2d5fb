//! MBTiles 1.3: an SQLite database with the tables or views `tiles` and `metadata`.

mod metadata;

use std::{
    fmt::{Display, Write},
    fs::File,
    io::Read,
    ops::ControlFlow,
    path::{Path, PathBuf},
};

use rusqlite::{Connection, OpenFlags, Row, types::ValueRef};
use s2tiles_io::{Surface, TileAddress, Zoom};

use crate::{
    Error,
    stream::{Item, Source},
};

pub(crate) struct MbTiles {
    path: PathBuf,
    database: Connection,
}

impl MbTiles {
    pub(crate) fn open(path: &Path) -> Result<Self, Error> {
        let error = |reason: String| Error::Input { path: path.to_owned(), reason };
        let database = connect(path).map_err(|reason| error(reason.to_string()))?;
        let source = Self { path: path.to_owned(), database };
        if !source.has("tiles", &["table", "view"])? {
            return Err(
                source.error("an SQLite database, but not MBTiles: it has no \"tiles\" table")
            );
        }
        Ok(source)
    }

    /// The number of tiles, if a plain table has a row for each. Counting a view costs a whole read.
    pub(crate) fn count(&self) -> Option<u64> {
        let table = ["tiles", "map", "tiles_shallow"]
            .into_iter()
            .find(|name| self.has(name, &["table"]).unwrap_or(false))?;
        let count: i64 = self
            .database
            .query_one(&format!("SELECT count(*) FROM {table}"), [], |row| row.get(0))
            .ok()?;
        count.try_into().ok()
    }

    pub(crate) fn error(&self, reason: impl Display) -> Error {
        Error::Input { path: self.path.clone(), reason: reason.to_string() }
    }

    fn has(&self, name: &str, types: &[&str]) -> Result<bool, Error> {
        let query = "SELECT type FROM sqlite_master WHERE name = ? COLLATE NOCASE";
        let mut found = false;
        self.for_each_row(query, [name], |row| {
            found |= types.contains(&row.get::<_, String>(0)?.as_str());
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(found)
    }

    fn for_each_row(
        &self,
        query: &str,
        parameters: impl rusqlite::Params,
        mut visit: impl FnMut(&Row<'_>) -> rusqlite::Result<ControlFlow<()>>,
    ) -> Result<(), Error> {
        let run = || {
            let mut statement = self.database.prepare(query)?;
            let mut rows = statement.query(parameters)?;
            while let Some(row) = rows.next()?
                && visit(row)?.is_continue()
            {}
            Ok(())
        };
        run().map_err(|error| match error {
            rusqlite::Error::SqlInputError { msg, .. } => self.error(format!("not MBTiles: {msg}")),
            other => self.error(other),
        })
    }
}

impl Source for MbTiles {
    fn read(&self, visit: &mut dyn FnMut(Item<'_>) -> ControlFlow<()>) -> Result<(), Error> {
        self.for_each_row(
            "SELECT zoom_level, tile_column, tile_row, tile_data FROM tiles",
            [],
            |row| {
                let place = [row.get_ref(0)?, row.get_ref(1)?, row.get_ref(2)?];
                let blob = row.get_ref(3)?;
                let tile = address(place).and_then(|address| match blob {
                    ValueRef::Null => Ok(Item::Tile(address, &[])),
                    ValueRef::Blob(bytes) | ValueRef::Text(bytes) => Ok(Item::Tile(address, bytes)),
                    ValueRef::Integer(_) | ValueRef::Real(_) => {
                        Err("has a number for its tile_data".into())
                    }
                });
                Ok(visit(tile.unwrap_or_else(|problem| {
                    let [zoom, column, row] = place.map(show);
                    let reason = format!("row (zoom {zoom}, column {column}, row {row}) {problem}");
                    Item::Invalid(Error::InvalidAddress { path: self.path.clone(), reason })
                })))
            },
        )
    }
}

fn connect(path: &Path) -> Result<Connection, Box<dyn std::error::Error>> {
    if !path.metadata()?.is_file() {
        return Err("not a regular file".into());
    }
    let mut header = Vec::new();
    File::open(path)?.take(20).read_to_end(&mut header)?;
    if !header.starts_with(b"SQLite format 3\0") {
        return Err(match header[..] {
            [] => "the file is empty",
            [b'P', b'M', b'T', b'i', b'l', b'e', b's', ..] => "the file is PMTiles, not MBTiles",
            [b'S', b'2', ..] => "the file is S2Tiles, not MBTiles",
            _ => "not MBTiles: it is not an SQLite database",
        }
        .into());
    }

    let path = path.canonicalize()?;
    let mut uri = String::from("file:");
    for byte in path.as_os_str().as_encoded_bytes() {
        write!(uri, "%{byte:02x}")?;
    }
    // To read a database in WAL mode, SQLite makes side files. Without a log, there is no need.
    let mut log = path.into_os_string();
    log.push("-wal");
    if header.get(18) == Some(&2) && !Path::new(&log).exists() {
        uri.push_str("?immutable=1");
    }
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY
        | OpenFlags::SQLITE_OPEN_URI
        | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let database = Connection::open_with_flags(uri, flags)?;
    // One transaction makes the metadata and the tiles one version.
    database.execute_batch("PRAGMA cache_size = -4096; BEGIN")?;
    Ok(database)
}

/// The address of a zoom, a column and a row from the south, or what is wrong with them.
fn address(place: [ValueRef<'_>; 3]) -> Result<TileAddress, String> {
    let [Some(zoom), Some(column), Some(row)] = place.map(whole_number) else {
        return Err("is not three whole numbers".into());
    };
    let zoom = u8::try_from(zoom)
        .ok()
        .and_then(|zoom| Zoom::new(zoom).ok())
        .ok_or("is outside zooms 0 to 30")?;
    let [x, y] = [column, row].map(|index| u32::try_from(index).unwrap_or(u32::MAX));
    TileAddress::new(Surface::WebMercator, zoom, x, y).map(TileAddress::flipped).map_err(|_| {
        let axis = if x < zoom.width() { "rows" } else { "columns" };
        format!("is outside zoom {zoom}, whose {axis} are 0 to {}", zoom.width() - 1)
    })
}

/// A column without a type keeps `3.0` and `'3'` as they were given.
fn whole_number(value: ValueRef<'_>) -> Option<i64> {
    match value {
        ValueRef::Integer(number) => Some(number),
        ValueRef::Real(number) => (number.fract() == 0.0).then_some(number as i64),
        ValueRef::Text(text) => str::from_utf8(text).ok()?.trim().parse().ok(),
        ValueRef::Null | ValueRef::Blob(_) => None,
    }
}

fn show(value: ValueRef<'_>) -> String {
    match value {
        ValueRef::Null => "NULL".into(),
        ValueRef::Integer(number) => number.to_string(),
        ValueRef::Real(number) => number.to_string(),
        ValueRef::Text(bytes) | ValueRef::Blob(bytes) => {
            format!("{:.40?}", String::from_utf8_lossy(&bytes[..bytes.len().min(40)]))
        }
    }
}
