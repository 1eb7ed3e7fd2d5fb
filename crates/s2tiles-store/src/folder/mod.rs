//! A folder of `z/x/y.ext` or `face/z/x/y.ext`, with a `metadata.json`.

mod first;
mod name;
mod read;
mod replace;
mod stated;
mod tile_map_resource;
mod tree;
mod write;

pub(crate) use read::Folder;
pub(crate) use replace::check_replaceable;
pub(crate) use write::{save, write};

const METADATA: &str = "metadata.json";
