//! From a root to one tile, ten bytes at a time.

use crate::{
    Extent, FormatError, Layout, TileAddress,
    directory::{ENTRY_LEN, MAX_DEPTH},
    path::Slots,
};

/// Where a walk stands.
#[derive(Clone, Debug)]
pub enum Step<'a> {
    /// Another entry has to be read.
    Read(Walk<'a>),
    /// The tile's stored bytes lie here, within the file.
    Found(Extent),
    /// The archive does not have the tile.
    Absent,
}

/// A walk that is waiting for the ten bytes at its [`position`](Self::position).
#[derive(Clone, Debug)]
pub struct Walk<'a> {
    layout: &'a Layout,
    address: TileAddress,
    slots: Slots,
    directory: Extent,
    /// The offsets of the latest directories, and then zeros.
    trail: [u64; MAX_DEPTH - 1],
}

impl Layout {
    /// Starts the walk to a tile. It reads at most six entries; the crate's overview has the loop.
    #[inline]
    pub fn walk(&self, address: TileAddress) -> Step<'_> {
        let max_zoom = self.header().max_zoom();
        match self.root(address.surface) {
            Some(directory) if address.zoom <= max_zoom => {
                let slots = Slots::new(address, max_zoom);
                Step::Read(Walk { layout: self, address, slots, directory, trail: [0; _] })
            }
            _ => Step::Absent,
        }
    }
}

impl<'a> Walk<'a> {
    /// Returns the position in the file of the entry to read.
    #[inline]
    pub fn position(&self) -> u64 {
        self.directory.position(self.slots.slot())
    }

    /// Takes the entry that was read, and goes on.
    ///
    /// # Errors
    ///
    /// If the entry points outside the data, or back to a directory of this walk.
    #[inline]
    pub fn advance(self, entry: [u8; ENTRY_LEN]) -> Result<Step<'a>, FormatError> {
        let Some(extent) = Extent::from_entry(entry) else { return Ok(Step::Absent) };
        self.layout.check(self.position(), self.address, extent, &self.trail)?;
        let Some(slots) = self.slots.down() else { return Ok(Step::Found(extent)) };

        // The entries that a short leaf lacks are empty.
        if slots.slot() >= extent.length as usize / ENTRY_LEN {
            return Ok(Step::Absent);
        }
        let [a, b, c, d, _] = self.trail;
        Ok(Step::Read(Self {
            slots,
            directory: extent,
            trail: [extent.offset, a, b, c, d],
            ..self
        }))
    }
}
