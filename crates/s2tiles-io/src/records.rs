//! The format's values, as records that can be sorted on disk.

use geocell_sort::record_as;
use s2tiles_format::TilePath;

use crate::{Extent, TileAddress};

/// An address in one word, which sorts with one comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PackedAddress(u64);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PackedPath(pub(crate) TilePath);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PackedExtent(pub(crate) Extent);

record_as!(PackedAddress => u64, |Self(bits)| bits, |bits| Some(Self(bits)));
record_as!(PackedPath => u64, |Self(path)| path.to_bits(), |bits| TilePath::from_bits(bits).map(Self));
record_as!(
    PackedExtent => (u64, u32),
    |Self(extent)| (extent.offset(), extent.length()),
    |(offset, length)| Extent::new(offset, length.into()).ok().map(Self)
);

impl From<TileAddress> for PackedAddress {
    #[inline]
    fn from(address: TileAddress) -> Self {
        Self(address.to_bits())
    }
}

impl From<PackedAddress> for TileAddress {
    #[inline]
    fn from(PackedAddress(bits): PackedAddress) -> Self {
        Self::from_bits(bits).expect("only addresses are packed")
    }
}
