//! Convert MBTiles tilesets to S2Tiles archives.
//!
//! ```
//! use s2tiles_convert::{Compression, Options, convert};
//!
//! # let folder = tempfile::tempdir()?;
//! # let input = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/world.mbtiles");
//! # let output = folder.path().join("world.s2tiles");
//! let report = convert(input, &output, &Options::new().compression(Compression::Zstd))?;
//! assert_eq!(report.summary.file_bytes, output.metadata()?.len());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod blob;
mod convert;
mod describe;
mod error;
mod mbtiles;
mod options;
mod recode;
mod stream;

pub use convert::{Report, convert};
pub use error::Error;
pub use options::{Options, Progress};
pub use s2tiles_io::{Compression, Overwrite, Summary};
