//! Through every directory, to every tile.

use alloc::vec::Vec;

use crate::{
    EntryFault, Extent, FormatError, Layout, TileAddress,
    directory::{ENTRY_LEN, MAX_DEPTH, STRIDE, directory_len, entries, first_slot},
    path::address_of_slot,
};

/// A visit to every tile, in the order of the directories. Its memory is bounded by a few
/// directories, and its time by the length of the file.
#[derive(Clone, Debug)]
pub struct Scan<'a> {
    layout: &'a Layout,
    /// The entries that were read and not yet visited, the next one last.
    stack: Vec<Item>,
    /// The offset of the directory that is open at each depth.
    trail: [u64; MAX_DEPTH],
    /// The bytes of leaves that may still be read.
    allowance: u64,
}

#[derive(Clone, Copy, Debug)]
enum Item {
    Tile(TileAddress, Extent),
    /// A directory, and the tile of its first entry.
    Directory(TileAddress, Extent),
}

/// What a [`Scan`] came to.
#[derive(Debug)]
pub enum ScanStep<'scan, 'a> {
    /// A tile, and where its stored bytes lie within the file.
    Tile(TileAddress, Extent),
    /// A directory that has to be read.
    Read(UnreadDirectory<'scan, 'a>),
}

/// A directory that a [`Scan`] is waiting for. Dropping it skips the tiles under it.
#[derive(Debug)]
pub struct UnreadDirectory<'scan, 'a> {
    scan: &'scan mut Scan<'a>,
    first: TileAddress,
    extent: Extent,
}

impl Layout {
    /// Starts a visit to every tile.
    ///
    /// ```
    /// # use s2tiles_format::{Layout, Metadata, ScanStep};
    /// # let file = std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/archives/mixed.s2tiles"))?;
    /// # let layout = Layout::new(&file, file.len() as u64, &Metadata::new())?;
    /// let (mut scan, mut tiles) = (layout.scan(), Vec::new());
    /// while let Some(step) = scan.advance() {
    ///     match step {
    ///         ScanStep::Tile(address, _) => tiles.push(address.to_string()),
    ///         ScanStep::Read(directory) => {
    ///             let extent = directory.extent();
    ///             directory.enter(&file[extent.offset() as usize..extent.end() as usize])?;
    ///         }
    ///     }
    /// }
    /// assert_eq!(tiles[0], "0/0/0/0");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn scan(&self) -> Scan<'_> {
        let stack = self.roots().rev().map(|(first, root)| Item::Directory(first, root)).collect();
        // Leaves overlap only where both are empty, so a byte belongs to two at the most. Leaves
        // that point at each other would otherwise multiply a small file by 1,024 at each depth.
        Scan { layout: self, stack, trail: [0; _], allowance: self.file_len().saturating_mul(2) }
    }
}

impl<'a> Scan<'a> {
    /// Returns the next tile or directory, or `None` at the end.
    pub fn advance(&mut self) -> Option<ScanStep<'_, 'a>> {
        Some(match self.stack.pop()? {
            Item::Tile(address, extent) => ScanStep::Tile(address, extent),
            Item::Directory(first, extent) => {
                ScanStep::Read(UnreadDirectory { scan: self, first, extent })
            }
        })
    }
}

impl UnreadDirectory<'_, '_> {
    /// Returns the bytes to read: at most 13,650, within the file.
    pub const fn extent(&self) -> Extent {
        self.extent
    }

    /// Returns the tile of the directory's first entry. Every tile under the directory has that
    /// zoom or more, and its `x` and `y` end in the same bits.
    pub const fn first_tile(&self) -> TileAddress {
        self.first
    }

    /// Returns the directories that are known to come after this one, the next first, for a caller
    /// that fetches several at once.
    pub fn upcoming(&self) -> impl Iterator<Item = Extent> {
        self.scan.stack.iter().rev().filter_map(|item| match *item {
            Item::Directory(_, extent) => Some(extent),
            Item::Tile(..) => None,
        })
    }

    /// Takes the bytes that were read.
    ///
    /// # Errors
    ///
    /// If an entry points outside the data, or directories point at each other.
    pub fn enter(self, bytes: &[u8]) -> Result<(), FormatError> {
        let Self { scan, first, extent: directory } = self;
        let (max_zoom, depth) =
            (scan.layout.header().max_zoom(), usize::from(first.zoom.0 / STRIDE));
        scan.trail[depth] = directory.offset;

        let len = bytes.len().min(directory_len(first.zoom, max_zoom));
        for (slot, extent) in entries(&bytes[..len]).rev() {
            let (position, address) = (directory.position(slot), address_of_slot(first, slot));
            scan.layout.check(position, address, extent, &scan.trail[..=depth])?;
            if slot < first_slot(STRIDE) || address.zoom == max_zoom {
                scan.stack.push(Item::Tile(address, extent));
                continue;
            }
            let length = extent.length.min(directory_len(address.zoom, max_zoom) as u32);
            let fault = EntryFault::TooManyDirectories;
            scan.allowance = (scan.allowance.checked_sub(length.max(ENTRY_LEN as u32).into()))
                .ok_or(FormatError::Entry { position, address, extent, fault })?;
            scan.stack.push(Item::Directory(address, Extent { length, ..extent }));
        }
        Ok(())
    }
}
