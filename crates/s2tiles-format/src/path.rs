//! The directory entries on the way from a root to a tile.
//!
//! A directory is a quadtree of levels 0 to 5, stored level by level and row by row. A *slot* is the index
//! of an entry in it, and a *leaf* is any directory below a root.
//!
//! While five or more zooms remain, the *low* five bits of `x` and `y` pick an entry on level 5, which
//! points to a leaf. Those bits and five zooms are then dropped. With fewer zooms left, their number is the
//! level of the tile's own entry. There is one exception: at the maximum zoom, a leaf that would hold a
//! single entry is left out, and the entry on level 5 points to the tile itself.

use crate::{
    Surface, TileAddress, Zoom,
    directory::{STRIDE, first_slot},
};

/// What is left of an address on the way down.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slots {
    x: u32,
    y: u32,
    zooms: u8,
    /// The most zooms that the tile's own directory takes.
    last_zooms: u8,
}

impl Slots {
    #[inline]
    pub(crate) fn new(TileAddress { zoom, x, y, .. }: TileAddress, max_zoom: Zoom) -> Self {
        Self { x, y, zooms: zoom.0, last_zooms: STRIDE - u8::from(zoom != max_zoom) }
    }

    /// The slot to read in this directory.
    #[inline]
    pub(crate) fn slot(self) -> usize {
        let (x, y) = (self.x as usize, self.y as usize);
        match self.zooms {
            level @ ..STRIDE => first_slot(level) + (y << level) + x,
            _ => first_slot(STRIDE) + 32 * (y % 32) + x % 32,
        }
    }

    /// What is left for the next directory, or `None` if this slot is the tile's.
    #[inline]
    pub(crate) fn down(self) -> Option<Self> {
        (self.zooms > self.last_zooms).then(|| Self {
            x: self.x >> STRIDE,
            y: self.y >> STRIDE,
            zooms: self.zooms - STRIDE,
            ..self
        })
    }
}

/// The tile that `slot` stands for, in the directory whose slot 0 is the tile `first`. If the slot
/// points to a leaf, that is the leaf's first tile.
pub(crate) fn address_of_slot(first: TileAddress, slot: usize) -> TileAddress {
    // Level n starts at slot (4ⁿ − 1) / 3, so n is the logarithm of `3 * slot + 1` to base 4, rounded down.
    let level = ((3 * slot + 1).ilog2() / 2) as u8;
    let index = (slot - first_slot(level)) as u32;
    descend(first, level, index)
}

/// Adds `level` high bits to each coordinate. `index` holds those of `y` above those of `x`.
fn descend(TileAddress { surface, zoom, x, y }: TileAddress, level: u8, index: u32) -> TileAddress {
    let (high_x, high_y) = (index % (1 << level), index >> level);
    TileAddress {
        surface,
        zoom: Zoom(zoom.0 + level),
        x: x | (high_x << zoom.0),
        y: y | (high_y << zoom.0),
    }
}

/// An address in a form that sorts by directory: the tiles under any one leaf are adjacent.
///
/// ```
/// # use s2tiles_format::{TileAddress, TilePath, Zoom};
/// let path = TilePath::from("6/33/2".parse::<TileAddress>()?);
/// assert!(path.slots(Zoom::MAX).eq([341 + 2 * 32 + 1, 1 + 1]));
/// assert_eq!(path.address().to_string(), "6/33/2");
/// # Ok::<(), s2tiles_format::AddressError>(())
/// ```
// From the top: three bits of surface, each directory's bits of `y` and `x`, a 1, and zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TilePath(u64);

impl TilePath {
    /// Returns a number that sorts as the path does, for sorting more paths than memory holds.
    pub const fn to_bits(self) -> u64 {
        self.0
    }

    /// Returns the path that [`to_bits`](Self::to_bits) gives this number for, if there is one.
    pub const fn from_bits(bits: u64) -> Option<Self> {
        let (surface, zeros) = ((bits >> 61) as usize, bits.trailing_zeros());
        if surface < Surface::ALL.len() && zeros <= 60 && zeros % 2 == 0 {
            Some(Self(bits))
        } else {
            None
        }
    }

    /// Returns the address.
    pub fn address(self) -> TileAddress {
        let mut address = TileAddress::whole(Surface::ALL[(self.0 >> 61) as usize]);
        let zoom = Zoom::MAX.0 - (self.0.trailing_zeros() / 2) as u8;
        while address.zoom.0 < zoom {
            let level = (zoom - address.zoom.0).min(STRIDE);
            let index = (self.0 << (3 + 2 * address.zoom.0)) >> (64 - 2 * level);
            address = descend(address, level, index as u32);
        }
        address
    }

    /// Returns the index of the entry to read in each directory, from the root, in an archive with
    /// this maximum zoom. There are none for a tile above that zoom.
    pub fn slots(self, max_zoom: Zoom) -> impl Iterator<Item = usize> {
        let address = self.address();
        let first = (address.zoom <= max_zoom).then(|| Slots::new(address, max_zoom));
        core::iter::successors(first, |slots| slots.down()).map(Slots::slot)
    }
}

impl From<TileAddress> for TilePath {
    fn from(TileAddress { surface, zoom, x, y }: TileAddress) -> Self {
        let mut bits = surface as u64;
        for done in (0..zoom.0).step_by(STRIDE.into()) {
            let level = (zoom.0 - done).min(STRIDE);
            let [x, y] = [x, y].map(|coordinate| u64::from(coordinate >> done) % 32);
            bits = (((bits << level) | y) << level) | x;
        }
        Self((2 * bits + 1) << (2 * (Zoom::MAX.0 - zoom.0)))
    }
}
