use std::{
    fmt::Display,
    ops::ControlFlow,
    path::{Path, PathBuf},
};

use rusqlite::{Connection, ErrorCode, Row, types::ValueRef};
use s2tiles_io::{DEFAULT_TILE_LIMIT, Surface, TileAddress, Zoom};

use super::connect::connect;
use crate::{
    Error, foreign,
    stores::checked_address,
    stream::{Description, Item, Source, Visit, Wanted},
};

const TILES: &str = "SELECT zoom_level, tile_column, tile_row, tile_data FROM tiles";
const ONE_TILE: &str = " WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?";

/// The most rows and bytes of metadata. That is more than an archive holds, as keys can be dropped.
const METADATA_ROWS: usize = 1024;
const METADATA_BYTES: usize = 32 << 20;

pub(crate) struct MbTiles {
    path: PathBuf,
    database: Connection,
}

impl MbTiles {
    pub(crate) fn open(path: &Path) -> Result<Self, Error> {
        let database = connect(path).map_err(|reason| Error::input(path, reason))?;
        let source = Self { path: path.to_owned(), database };
        if !source.has("tiles", &["table", "view"])? {
            return Err(
                source.error("an SQLite database, but not MBTiles: it has no \"tiles\" table")
            );
        }
        Ok(source)
    }

    fn error(&self, reason: impl Display) -> Error {
        Error::input(&self.path, reason)
    }

    fn item<'a>(&self, row: &'a Row<'_>) -> rusqlite::Result<Item<'a>> {
        let (place, blob) = ([row.get_ref(0)?, row.get_ref(1)?, row.get_ref(2)?], row.get_ref(3)?);
        let tile = address(place).and_then(|address| match blob {
            ValueRef::Null => Ok(Item::Tile(address, &[])),
            ValueRef::Blob(bytes) | ValueRef::Text(bytes) => Ok(Item::Tile(address, bytes)),
            ValueRef::Integer(_) | ValueRef::Real(_) => {
                Err("has a number for its tile_data".into())
            }
        });
        Ok(tile.unwrap_or_else(|problem| {
            let [zoom, column, row] = place.map(show);
            let reason = format!("row (zoom {zoom}, column {column}, row {row}) {problem}");
            Item::Invalid(Error::InvalidAddress { path: self.path.clone(), reason })
        }))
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
            let mut statement = self.database.prepare_cached(query)?;
            let mut rows = statement.query(parameters)?;
            while let Some(row) = rows.next()?
                && visit(row)?.is_continue()
            {}
            Ok(())
        };
        run().map_err(|error| match error {
            rusqlite::Error::SqlInputError { msg, .. } => self.error(format!("not MBTiles: {msg}")),
            other => match other.sqlite_error_code() {
                Some(ErrorCode::OperationInterrupted) => {
                    self.error("a view in it takes far more work than a file of its size can need")
                }
                Some(ErrorCode::TooBig) => self.error(format!(
                    "a tile or a row is larger than the limit of {DEFAULT_TILE_LIMIT} bytes"
                )),
                _ => self.error(other),
            },
        })
    }
}

impl Source for MbTiles {
    fn describe(&self, warnings: &mut Vec<String>) -> Result<Description, Error> {
        let (mut rows, mut len) = (Vec::new(), 0);
        let fits = |rows, len| rows <= METADATA_ROWS && len <= METADATA_BYTES;
        if self.has("metadata", &["table", "view"])? {
            let query = "SELECT CAST(name AS TEXT), CAST(value AS TEXT) FROM metadata WHERE name NOTNULL AND value NOTNULL";
            self.for_each_row(query, [], |row| {
                let (name, value) = (row.get_ref(0)?.as_bytes()?, row.get_ref(1)?.as_bytes()?);
                len += name.len() + value.len();
                if !fits(rows.len(), len) {
                    return Ok(ControlFlow::Break(()));
                }
                let name = foreign::text(name, "name of a row", warnings);
                let value = foreign::text(value, &name, warnings);
                rows.push((name, value.into()));
                Ok(ControlFlow::Continue(()))
            })?;
        }
        if !fits(rows.len(), len) {
            return Err(self.error(format!(
                "its metadata is above the limit of {METADATA_ROWS} rows and {METADATA_BYTES} bytes"
            )));
        }
        Ok(foreign::import(rows, warnings))
    }

    /// Counting a view would cost a whole read, so it takes a plain table with a row for each tile.
    fn count(&self) -> Option<u64> {
        let mut tables = ["tiles", "map", "tiles_shallow"].into_iter();
        let table = tables.find(|name| self.has(name, &["table"]).unwrap_or(false))?;
        let count: i64 = self
            .database
            .query_one(&format!("SELECT count(*) FROM {table}"), [], |row| row.get(0))
            .ok()?;
        count.try_into().ok()
    }

    fn read(&self, wanted: Wanted<'_>, visit: Visit<'_>) -> Result<(), Error> {
        self.for_each_row(TILES, [], |row| {
            Ok(match self.item(row)? {
                Item::Tile(address, _) if !wanted(address) => ControlFlow::Continue(()),
                item => visit(item),
            })
        })
    }

    fn max_zoom(&self) -> Zoom {
        let query = "SELECT EXISTS (SELECT 1 FROM tiles WHERE zoom_level = ?)";
        let has = |zoom: &Zoom| {
            self.database.query_one(query, [zoom.get()], |row| row.get(0)).unwrap_or(true)
        };
        if self.lookups_per_scan() == 0 {
            Zoom::MAX
        } else {
            Zoom::all().rfind(has).unwrap_or(Zoom::MAX)
        }
    }

    /// A look-up needs an index, and finds only whole numbers.
    fn lookups_per_scan(&self) -> u64 {
        let mut is_indexed = true;
        let plan =
            self.for_each_row(&format!("EXPLAIN QUERY PLAN {TILES}{ONE_TILE}"), [0; 3], |row| {
                let step: String = row.get(3)?;
                is_indexed &= !step.starts_with("SCAN") && !step.contains("AUTOMATIC");
                Ok(ControlFlow::Continue(()))
            });
        let is_text = self
            .database
            .query_one(&format!("{TILES} LIMIT 1"), [], |row| Ok(row.get::<_, String>(0).is_ok()));
        if plan.is_ok() && is_indexed && is_text == Ok(false) {
            self.path.metadata().map_or(0, |it| it.len() / 500)
        } else {
            0
        }
    }

    fn look_up(&self, addresses: &[TileAddress], visit: Visit<'_>) -> Result<(), Error> {
        let (query, mut flow) = (format!("{TILES}{ONE_TILE}"), ControlFlow::Continue(()));
        for address in addresses {
            self.for_each_row(
                &query,
                (address.zoom().get(), address.x(), address.flipped().y()),
                |row| {
                    flow = visit(self.item(row)?);
                    Ok(flow)
                },
            )?;
            if flow.is_break() {
                break;
            }
        }
        Ok(())
    }
}

/// The address of a zoom, a column and a row from the south, or what is wrong with them.
fn address(place: [ValueRef<'_>; 3]) -> Result<TileAddress, String> {
    let [Some(zoom), Some(column), Some(row)] = place.map(whole_number) else {
        return Err("is not three whole numbers".into());
    };
    checked_address(Surface::WebMercator, [zoom, column, row]).map(TileAddress::flipped)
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
