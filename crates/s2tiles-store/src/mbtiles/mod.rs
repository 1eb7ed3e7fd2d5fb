//! MBTiles 1.3: an SQLite database with the tables or views `tiles` and `metadata`.
//!
//! Specification: <https://github.com/mapbox/mbtiles-spec/blob/master/1.3/spec.md>.

mod connect;
mod database;
mod edit;
mod read;
mod rows;
mod verify;
mod write;

pub(crate) use connect::check_no_log;
pub(crate) use edit::edit;
pub(crate) use read::MbTiles;
pub(crate) use write::write;
