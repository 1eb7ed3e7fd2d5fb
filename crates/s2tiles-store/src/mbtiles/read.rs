use std::{borrow::Cow, ops::RangeInclusive, path::Path, sync::OnceLock};

use rusqlite::{Row, types::ValueRef};

use super::{database::Database, rows, verify};
use crate::{
    Error, Item, OpenOptions, Scratch, Summary, Surface, TileAddress, Zoom,
    filter::Wanted,
    source::{Description, Source, Stop, VisitBytes, VisitSizes, checked_address},
    verify::Audit,
};

const TILES: &str = "SELECT zoom_level, tile_column, tile_row, tile_data FROM tiles";
const ONE_TILE: &str = "SELECT zoom_level, tile_column, tile_row, tile_data FROM tiles
    WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?";
/// This one finds numbers that are stored as text too, and can use no index.
const ONE_TILE_BY_SCAN: &str = "SELECT zoom_level, tile_column, tile_row, tile_data FROM tiles
    WHERE zoom_level + 0 = ? AND tile_column + 0 = ? AND tile_row + 0 = ?";
/// SQLite knows a value's type and length without reading it. A number has a negative size.
const SIZES: &str = "SELECT zoom_level, tile_column, tile_row,
    iif(typeof(tile_data) IN ('integer', 'real'), -1, ifnull(octet_length(tile_data), 0)) FROM tiles";
const IS_A_NUMBER: &str = "has a number for its tile_data";
/// About how many bytes of the file can be gone through in the time of one look-up.
const BYTES_PER_LOOKUP: u64 = 500;

pub(crate) struct MbTiles {
    database: Database,
    is_indexed: bool,
    /// The zooms, found on first use, since without an index that reads the whole table.
    zooms: OnceLock<RangeInclusive<Zoom>>,
}

impl MbTiles {
    pub(crate) fn open(path: &Path, options: &OpenOptions) -> Result<(Self, Description), Error> {
        let database = Database::open(path, !options.is_served)?;
        if database.kind_of("tiles")?.is_none() {
            return Err(
                database.invalid("an SQLite database, but not MBTiles: it has no \"tiles\" table")
            );
        }
        let description = rows::describe(&database, options.text_encoding)?;
        let is_indexed = is_indexed(&database);
        Ok((Self { database, is_indexed, zooms: OnceLock::new() }, description))
    }

    /// Makes an item of a row, given a way to make one of its address and its last column.
    fn item<'a, T>(
        &self,
        row: &'a Row<'_>,
        make: impl FnOnce(TileAddress, ValueRef<'a>) -> Option<Item<T>>,
    ) -> Item<T> {
        let [place @ .., last] =
            [0, 1, 2, 3].map(|index| row.get_ref(index).unwrap_or(ValueRef::Null));
        let item = address(place).and_then(|address| make(address, last).ok_or(IS_A_NUMBER.into()));
        item.unwrap_or_else(|problem| {
            let [zoom, column, row] = place.map(show);
            let reason = format!("row (zoom {zoom}, column {column}, row {row}) {problem}");
            Item::Invalid(Error::InvalidAddress { location: (&self.database.path).into(), reason })
        })
    }

    fn tile<'a>(&self, row: &'a Row<'_>) -> Item<&'a [u8]> {
        self.item(row, |address, data| match data {
            ValueRef::Null => Some(Item::Empty(address)),
            ValueRef::Blob(bytes) | ValueRef::Text(bytes) => Some(Item::of_bytes(address, bytes)),
            ValueRef::Integer(_) | ValueRef::Real(_) => None,
        })
    }

    fn look_up<E: From<Error>>(
        &self,
        address: TileAddress,
        mut visit: impl FnMut(Item<&[u8]>) -> Result<(), E>,
    ) -> Result<(), E> {
        let query = if self.is_indexed { ONE_TILE } else { ONE_TILE_BY_SCAN };
        let place = (address.zoom().get(), address.x(), address.flipped().y());
        self.database.for_each_row(query, place, |row| visit(self.tile(row)))
    }

    fn find_zooms(&self) -> Result<Vec<Zoom>, Error> {
        // With an index, asking for each zoom in turn is fastest. Without one, each of those questions
        // would read the whole table, so it is read once.
        let query = if self.is_indexed {
            "WITH RECURSIVE zooms(zoom) AS (SELECT 0 UNION SELECT zoom + 1 FROM zooms WHERE zoom < 30)
             SELECT zoom FROM zooms WHERE EXISTS (SELECT 1 FROM tiles WHERE zoom_level = zoom)"
        } else {
            "SELECT DISTINCT CAST(zoom_level AS INTEGER) FROM tiles WHERE zoom_level + 0 BETWEEN 0 AND 30"
        };
        Ok(self
            .database
            .column(query, [], 0)?
            .into_iter()
            .filter_map(|zoom| Zoom::new(zoom).ok())
            .collect())
    }
}

impl Source for MbTiles {
    fn surfaces(&self) -> Vec<Surface> {
        vec![Surface::WebMercator]
    }

    fn zooms(&self) -> RangeInclusive<Zoom> {
        let find = || match self.find_zooms() {
            Ok(zooms) => {
                zooms.iter().copied().min().unwrap_or(Zoom::MIN)
                    ..=zooms.into_iter().max().unwrap_or(Zoom::MIN)
            }
            Err(_) => Zoom::MIN..=Zoom::MAX,
        };
        self.zooms.get_or_init(find).clone()
    }

    /// Counting a view would cost a whole read, so it takes a plain table with a row for each tile.
    fn count(&self) -> Option<u64> {
        let is_table = |name: &&str| {
            self.database.kind_of(name).is_ok_and(|it| it.as_deref() == Some("table"))
        };
        let table = ["tiles", "map", "tiles_shallow"].into_iter().find(is_table)?;
        let count: i64 =
            self.database.column(&format!("SELECT count(*) FROM {table}"), [], 0).ok()?.pop()?;
        count.try_into().ok()
    }

    fn grid_count(&self) -> u64 {
        // Most files have no table `grids`. The query then fails, which counts as no grids.
        let counts = self.database.column::<i64>("SELECT count(*) FROM grids", [], 0);
        counts.ok().and_then(|mut it| it.pop()).map_or(0, i64::unsigned_abs)
    }

    fn stored_tile(&self, address: TileAddress) -> Result<Option<Cow<'_, [u8]>>, Error> {
        let mut found = None::<Vec<u8>>;
        if address.surface() == Surface::WebMercator {
            self.look_up(address, |item| {
                match item {
                    Item::Tile(_, stored)
                        if found.as_ref().is_some_and(|first| first != stored) =>
                    {
                        let reason = format!("there are two different tiles at {address}");
                        return Err(self.database.invalid(reason));
                    }
                    Item::Tile(_, stored) => found = Some(stored.to_vec()),
                    Item::Invalid(error) => return Err(error),
                    Item::Empty(_) | Item::Stray => {}
                }
                Ok(())
            })?;
        }
        Ok(found.map(Cow::Owned))
    }

    fn read(&self, mut wanted: Wanted<'_>, _: &Scratch, visit: VisitBytes<'_>) -> Result<(), Stop> {
        if self.is_indexed
            && wanted.0.is_some()
            && let Some(addresses) = wanted.addresses(
                self.surfaces(),
                *self.zooms().end(),
                self.database.len() / BYTES_PER_LOOKUP,
            )
        {
            return addresses
                .into_iter()
                .try_for_each(|address| self.look_up(address, &mut *visit));
        }
        self.database.for_each_row(TILES, [], |row| match self.tile(row) {
            Item::Tile(address, _) | Item::Empty(address) if !wanted.takes(address) => Ok(()),
            item => visit(item),
        })
    }

    fn list(&self, visit: VisitSizes<'_>) -> Result<(), Stop> {
        let sized = |address, size: ValueRef<'_>| {
            Some(Item::of_size(address, size.as_i64().ok()?.try_into().ok()?))
        };
        self.database.for_each_row(SIZES, [], |row| visit(self.item(row, sized)))
    }

    fn verify(&self, audit: &mut Audit<'_>) -> Result<Summary, Error> {
        verify::verify(self, &self.database, audit)
    }
}

/// A look-up needs an index, and finds only whole numbers.
fn is_indexed(database: &Database) -> bool {
    let is_lookup = |step: &String| !step.starts_with("SCAN") && !step.contains("AUTOMATIC");
    let plan = database.column::<String>(&format!("EXPLAIN QUERY PLAN {ONE_TILE}"), [0; 3], 3);
    let has_text = "SELECT 'text' IN (typeof(zoom_level), typeof(tile_column), typeof(tile_row)) FROM tiles LIMIT 1";
    plan.is_ok_and(|steps| steps.iter().all(is_lookup))
        && database.column(has_text, [], 0).is_ok_and(|it: Vec<bool>| it != [true])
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
