use std::io::Write;

use crate::{arguments::Archive, text};

/// Check every directory and decompress every tile
#[derive(clap::Args)]
#[command(after_help = "Example:\n  s2tiles verify world.s2tiles")]
pub(crate) struct Verify {
    #[command(flatten)]
    archive: Archive,
}

impl Verify {
    pub(crate) fn run(self, out: &mut impl Write) -> anyhow::Result<()> {
        let summary = self.archive.with_retries(|reader| Ok(reader.verify()?))?;
        text::row(out, "verified", self.archive.name())?;
        Ok(text::sizes(out, summary)?)
    }
}
