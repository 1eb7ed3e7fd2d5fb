use std::io::Write;

use crate::{access::Access, arguments::Tileset, sizes, text};

/// List every tile: its address, a tab, and its stored size in bytes
///
/// An address is ZOOM/X/Y, or FACE/ZOOM/X/Y for an S2 tile. Tiles come in the order that
/// is fastest to read; `sort -V` puts them in the order of their addresses.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  s2tiles list world.s2tiles | head")]
pub(crate) struct List {
    #[command(flatten)]
    tileset: Tileset,
    #[command(flatten)]
    access: Access,
}

impl List {
    pub(crate) fn run(self, out: &mut impl Write) -> anyhow::Result<()> {
        let store = self.tileset.open(&self.access)?;
        text::warn(store.location(), store.warnings());
        sizes::for_each(&store, |address, size| Ok(writeln!(out, "{address}\t{size}")?))
    }
}
