//! MBTiles 1.3: an SQLite database with the tables or views `tiles` and `metadata`.

mod connect;
mod read;
mod write;

pub(super) use read::MbTiles;
pub(super) use write::write;
