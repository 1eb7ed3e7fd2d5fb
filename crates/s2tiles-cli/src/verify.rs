use std::io::Write;

use s2tiles_io::Summary;

use crate::{
    arguments::Archive,
    text::{self, Sizes},
};

/// Check every directory and decompress every tile
#[derive(clap::Args)]
#[command(after_help = "Example:\n  s2tiles verify world.s2tiles")]
pub(crate) struct Verify {
    #[command(flatten)]
    archive: Archive,
}

impl Verify {
    pub(crate) fn run(self, out: &mut impl Write) -> anyhow::Result<()> {
        let Summary { tiles, distinct_tiles, tile_bytes, directory_bytes, file_bytes, .. } =
            self.archive.with_retries(|reader| Ok(reader.verify()?))?;
        text::row(out, "verified", self.archive.name())?;
        Ok(Sizes { tiles, distinct_tiles, tile_bytes, directory_bytes, file_bytes }.print(out)?)
    }
}
