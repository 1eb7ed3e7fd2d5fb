//! Arguments that several subcommands have.

use std::{io, path::PathBuf};

use anyhow::Context;
use geocell_shell::small_number;
use s2tiles_io::{FileOrUrl, Location, Surface, Zoom, retry_if_replaced};

pub(crate) type Reader = s2tiles_io::Reader<FileOrUrl>;

#[derive(clap::Args)]
pub(crate) struct Archive {
    /// An S2Tiles archive, or its http(s), s3, gs or az URL
    #[arg(value_name = "ARCHIVE")]
    location: PathBuf,
}

impl Archive {
    pub(crate) fn name(&self) -> String {
        Location::from(&self.location).to_string()
    }

    /// Opens the archive for `job`, and names it in any error of reading.
    pub(crate) fn with<T>(
        &self,
        job: impl FnOnce(&Reader) -> anyhow::Result<T>,
    ) -> anyhow::Result<T> {
        let reader =
            Reader::open_location(&Location::from(&self.location)).with_context(|| self.name())?;
        job(&reader).map_err(|error| {
            if error.is::<io::Error>() { error } else { error.context(self.name()) }
        })
    }

    /// The same, for a job that prints nothing until it is done, and so can start again if a remote
    /// archive is replaced.
    pub(crate) fn with_retries<T>(
        &self,
        mut job: impl FnMut(&Reader) -> anyhow::Result<T>,
    ) -> anyhow::Result<T> {
        retry_if_replaced(|| self.with(&mut job), anyhow::Error::downcast_ref)
    }
}

pub(crate) fn zoom(text: &str) -> Result<Zoom, String> {
    small_number(text, Zoom::new, "a zoom is a whole number from 0 to 30")
}

pub(crate) fn face(text: &str) -> Result<Surface, String> {
    small_number(text, Surface::from_face_number, "a face is a whole number from 0 to 5")
}
