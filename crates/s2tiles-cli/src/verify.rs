use std::io::Write;

use anyhow::ensure;

use crate::{access::Access, arguments::Tileset, text};

/// Check a tileset against the specification of its format, and decompress every tile
///
/// A fault that could make a reader miss or misread a tile is an error. Any other departure from
/// the specification is a warning.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  s2tiles verify world.s2tiles")]
pub(crate) struct Verify {
    #[command(flatten)]
    tileset: Tileset,
    /// Fail on warnings too
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    access: Access,
}

impl Verify {
    pub(crate) fn run(self, out: &mut impl Write) -> anyhow::Result<()> {
        let (verified, store) =
            self.tileset.with_restarts(&self.access, |store| Ok((store.verify()?, store)))?;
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
