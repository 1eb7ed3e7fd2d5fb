//! Holding a database to the specification of MBTiles 1.3.

use super::database::Database;
use crate::{Error, Summary, source::Source, verify::Audit};

const NOT_INTEGERS: &str = "SELECT count(*) FROM tiles
    WHERE (typeof(zoom_level), typeof(tile_column), typeof(tile_row)) != ('integer', 'integer', 'integer')";

pub(super) fn verify(
    source: &dyn Source,
    database: &Database,
    audit: &mut Audit<'_>,
) -> Result<Summary, Error> {
    let integrity = database.column::<String>("PRAGMA integrity_check(1)", [], 0)?.concat();
    if integrity != "ok" {
        let fault = integrity.lines().last().unwrap_or_default();
        return Err(database.invalid(format!("the database is damaged: {fault}")));
    }
    if database.kind_of("metadata")?.is_none() {
        return Err(database.invalid("it has no \"metadata\" table, which MBTiles requires"));
    }
    for name in ["name", "format"] {
        let query = "SELECT 1 FROM metadata WHERE name = ? AND value NOTNULL LIMIT 1";
        if database.column::<u8>(query, [name], 0)?.is_empty() {
            return Err(database
                .invalid(format!("its metadata has no row {name:?}, which MBTiles requires")));
        }
    }
    audit.check_layers();

    let metadata = &audit.description.metadata;
    let mut summary =
        audit.separate_tiles(source, metadata, metadata.extension() == Some("pbf"))?;
    let count = database.column::<i64>(NOT_INTEGERS, [], 0)?.pop().map_or(0, i64::unsigned_abs);
    audit.warn_of("tiles whose zoom, column or row is not stored as an integer", count);
    audit.check_zooms(source.zooms());
    summary.file_bytes = database.len();
    Ok(summary)
}
