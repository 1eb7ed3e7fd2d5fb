use std::{env, io::Write, path::PathBuf};

use anyhow::ensure;
use s2tiles_store::{Scratch, Store};

use crate::{
    access::Access,
    arguments::{Memory, Tileset},
    text,
};

/// Check a tileset against the specification of its format, and decode every tile
///
/// A fault that could make a reader miss a tile or get wrong bytes is an error. Any other departure
/// from the specification, such as a broken geometry in a vector tile, is a warning.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  s2tiles verify world.s2tiles")]
pub(crate) struct Verify {
    #[command(flatten)]
    tileset: Tileset,
    /// Fail on warnings too
    #[arg(long)]
    strict: bool,
    /// The folder for scratch files [default: the system's]
    #[arg(long, value_name = "DIR")]
    temp_dir: Option<PathBuf>,
    #[command(flatten)]
    memory: Memory,
    #[command(flatten)]
    access: Access,
}

impl Verify {
    pub(crate) fn run(self, out: &mut impl Write) -> anyhow::Result<()> {
        // Only a large tileset needs the folder, and then not until much of it has been read.
        if let Some(folder) = &self.temp_dir {
            ensure!(folder.is_dir(), "--temp-dir {}: there is no such folder", folder.display());
        }
        let scratch = Scratch::new(self.temp_dir.unwrap_or_else(env::temp_dir))
            .with_memory(self.memory.bytes);
        let verify = |store: Store| {
            let store = store.with_scratch(scratch.clone());
            Ok((store.verify()?, store))
        };
        let (verified, store) = self.tileset.with_restarts(&self.access, verify)?;
        let location = store.location();
        text::warn(location, &verified.warnings);
        ensure!(
            !self.strict || verified.warnings.is_empty(),
            "{location}: there are warnings, and --strict allows none"
        );
        text::row(out, "verified", location)?;
        text::sizes(out, verified.summary)?;
        Ok(text::directory_cost(out, store.format(), verified.summary)?)
    }
}
