//! Arguments that several subcommands have.

use std::path::PathBuf;

use geocell_shell::small_number;
use s2tiles_io::retry_if_replaced;
use s2tiles_store::{Location, Store, Surface, Zoom};

use crate::{access::Access, hint::read_error};

#[derive(clap::Args)]
pub(crate) struct Tileset {
    /// An S2Tiles, PMTiles, S2-PMTiles or MBTiles file, a folder of tiles, or an http(s), s3, gs or az URL
    #[arg(value_name = "TILESET")]
    location: PathBuf,
}

impl Tileset {
    pub(crate) fn location(&self) -> Location {
        Location::from(&self.location)
    }

    pub(crate) fn open(&self, access: &Access) -> anyhow::Result<Store> {
        Ok(Store::open_with(self.location(), &access.options()?)?)
    }

    /// Opens the tileset for a job that prints nothing until it is done, and so can start again if a
    /// remote file is replaced.
    pub(crate) fn with_restarts<T>(
        &self,
        access: &Access,
        mut job: impl FnMut(Store) -> anyhow::Result<T>,
    ) -> anyhow::Result<T> {
        retry_if_replaced(|| job(self.open(access)?), read_error)
    }
}

#[derive(clap::Args)]
pub(crate) struct Memory {
    /// The memory in which to sort tiles; more tiles are sorted in scratch files
    #[arg(long = "memory", value_name = "SIZE", default_value = "256MiB", value_parser = geocell_shell::parse_bytes)]
    pub(crate) bytes: usize,
}

pub(crate) fn zoom(text: &str) -> Result<Zoom, String> {
    small_number(text, Zoom::new, "a zoom is a whole number from 0 to 30")
}

pub(crate) fn face(text: &str) -> Result<Surface, String> {
    small_number(text, Surface::from_face_number, "a face is a whole number from 0 to 5")
}
