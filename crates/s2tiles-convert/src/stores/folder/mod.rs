//! A folder of `z/x/y.ext` or `face/z/x/y.ext`, with a `metadata.json`.

mod read;
mod write;

pub(super) use read::Folder;
pub(super) use write::{target, write};

const METADATA: &str = "metadata.json";
