#![doc = include_str!("../README.md")]
//!
//! | Route | Answer |
//! |---|---|
//! | `/NAME/Z/X/Y.EXT`, `/NAME/FACE/Z/X/Y.EXT` | A tile. An absent one is 404 if it is an image, and otherwise 204 |
//! | `/NAME.json` | TileJSON, or S2-TileJSON for an archive of S2 tiles |
//! | `/NAME.s2tiles` | The file, with ranges |
//! | `/health` | 200 |
//! | `/` | The viewer |
//!
//! `NAME` is the file's name without its extension. An archive may be replaced, overwritten or cut
//! short while it is served: every answer is from one whole version, or is an error.

mod archive;
mod body;
mod file;
mod listen;
mod local;
mod routes;
mod server;
mod tile;
mod tilejson;
mod viewer;

pub use listen::serve;
pub use s2tiles_io::{Location, ReadError};
pub use server::{Error, Server};
