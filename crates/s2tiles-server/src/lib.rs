#![doc = include_str!("../README.md")]
//!
//! | Route | Answer |
//! |---|---|
//! | `/NAME/Z/X/Y.EXT`, `/NAME/FACE/Z/X/Y.EXT` | A tile. An absent one is 404 if it is an image, and otherwise 204 |
//! | `/NAME.json` | TileJSON, or S2-TileJSON for a tileset on S2 faces |
//! | `/NAME.s2tiles`, `/NAME.pmtiles`, `/NAME.s2pmtiles` | The file, with ranges, if it has that format |
//! | `/health` | 200 |
//! | `/` | The viewer |
//!
//! `NAME` is the file's name without its extension, after its path within a served folder. A file may
//! be replaced, overwritten or cut short while it is served: every answer is from one whole version,
//! or is an error. A damaged tileset is 500, and a failure of the system or of another server is 503.
//!
//! # Features
//!
//! - `remote`, on by default: tilesets at `http(s)://`, `s3://`, `gs://` and `az://`.
//! - `sqlite`: MBTiles.

mod blocking;
mod body;
mod catalog;
mod conditions;
mod error;
mod failure;
mod file;
mod listen;
mod listing;
mod local;
mod media;
mod names;
mod remote;
mod routes;
mod s2_tilejson;
mod scan;
mod server;
mod site;
mod tile;
mod tilejson;
mod tileset;
mod version;
mod viewer;

pub use error::Error;
pub use listen::serve;
#[cfg(feature = "remote")]
pub use s2tiles_store::{AmbiguousHeader, RemoteOptions};
pub use s2tiles_store::{Error as StoreError, FolderScheme, Location, OpenOptions, TextEncoding};
pub use server::Server;
