//! Which tiles a caller wants.

use std::ops::RangeInclusive;

use crate::{Surface, TileAddress, Zoom};

/// The most addresses to hold in memory.
const MAX_LOOKUPS: u64 = 4 << 20;

/// The tiles of some zooms that overlap a region.
///
/// A store asks about large tiles first, and passes over all that lies in one that does not overlap.
pub trait TileFilter {
    /// Returns the zooms that are wanted.
    fn zooms(&self) -> RangeInclusive<Zoom>;

    /// Returns whether a tile of any zoom overlaps the region. If one does, its parent must too.
    fn overlaps(&mut self, tile: TileAddress) -> bool;
}

/// A filter, or none for all tiles.
pub(crate) struct Wanted<'a>(pub(crate) Option<&'a mut dyn TileFilter>);

impl Wanted<'_> {
    pub(crate) fn takes(&mut self, tile: TileAddress) -> bool {
        let Some(filter) = &mut self.0 else { return true };
        filter.zooms().contains(&tile.zoom()) && filter.overlaps(tile)
    }

    /// All wanted addresses up to `max_zoom`, in order, unless there are more than `budget`, which is
    /// about how many look-ups take as long as going through all tiles.
    pub(crate) fn addresses(
        &mut self,
        surfaces: impl IntoIterator<Item = Surface>,
        max_zoom: Zoom,
        budget: u64,
    ) -> Option<Vec<TileAddress>> {
        let filter = self.0.as_mut()?;
        let (first, last) = filter.zooms().into_inner();
        let mut pending = Vec::from_iter(surfaces.into_iter().map(TileAddress::whole));
        let (mut found, mut budget) = (Vec::new(), budget.min(MAX_LOOKUPS));
        while let Some(tile) = pending.pop() {
            if filter.overlaps(tile) {
                budget = budget.checked_sub(1)?;
                found.extend((tile.zoom() >= first).then_some(tile));
                pending.extend(tile.children().filter(|child| child.zoom() <= last.min(max_zoom)));
            }
        }
        found.sort_unstable();
        Some(found)
    }
}
