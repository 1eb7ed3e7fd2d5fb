//! Going through the sizes of all tiles, for `list` and `show --stats`.

use geocell_shell::note;
use indicatif::HumanCount;
use s2tiles_store::{Item, Store, TileAddress};

/// Gives `visit` each tile's stored size, and warns of all that is left out.
pub(crate) fn for_each(
    store: &Store,
    mut visit: impl FnMut(TileAddress, u64) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let ([mut empty, mut invalid, mut strays], mut first_invalid) = ([0; 3], None);
    store.for_each_size(|item| {
        match item {
            Item::Tile(address, size) => return visit(address, size),
            Item::Empty(_) => empty += 1,
            Item::Invalid(error) => {
                invalid += 1;
                first_invalid.get_or_insert(error);
            }
            _ => strays += 1,
        }
        Ok(())
    })?;
    first_invalid.inspect(|error| note("warning", error.to_string()));
    for (count, kind) in [(empty, "empty"), (invalid, "invalid"), (strays, "stray")] {
        if count > 0 {
            note("warning", format!("{}: left out {} {kind}", store.location(), HumanCount(count)));
        }
    }
    Ok(())
}
