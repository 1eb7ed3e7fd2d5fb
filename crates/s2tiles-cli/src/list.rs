use std::io::Write;

use crate::arguments::Archive;

/// List every tile: its address, a tab, and its stored size in bytes
///
/// An address is ZOOM/X/Y, or FACE/ZOOM/X/Y for an S2 tile. Tiles come in the order of the
/// archive's directories; `sort -V` puts them in the order of their addresses.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  s2tiles list world.s2tiles | head")]
pub(crate) struct List {
    #[command(flatten)]
    archive: Archive,
}

impl List {
    pub(crate) fn run(self, out: &mut impl Write) -> anyhow::Result<()> {
        self.archive.with(|reader| {
            for entry in reader.entries() {
                let entry = entry?;
                writeln!(out, "{}\t{}", entry.address, entry.extent.length())?;
            }
            Ok(())
        })
    }
}
