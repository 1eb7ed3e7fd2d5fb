//! Where sorted tiles lie on the globe, found without holding them in memory.

use std::collections::BTreeSet;

use hashbrown::HashSet;
use s2tiles_io::{Lat, LatLngBounds, Lng, SortedTiles, Surface, TileAddress, WriteError, Zoom};

/// The bounds of the tiles of one zoom.
pub(crate) fn of_zoom(tiles: &SortedTiles, zoom: Zoom) -> Result<Option<LatLngBounds>, WriteError> {
    let mut outline = Outline::default();
    for tile in tiles.surfaces().flat_map(|surface| tiles.iter_at(surface, zoom)) {
        outline.add(tile?.0);
    }
    Ok(outline.bounds())
}

/// The bounds of the tiles that no deeper tile lies in. A map asks for no tile outside the bounds, so
/// they must hold an overview of the world as well as the one region that has more zooms.
pub(crate) fn of_deepest(tiles: &SortedTiles) -> Result<Option<LatLngBounds>, WriteError> {
    let mut all = Vec::new();
    for surface in tiles.surfaces() {
        for zoom in Zoom::all().filter(|&zoom| tiles.len_at(surface, zoom) > 0) {
            all.extend(childless(tiles, surface, zoom)?.bounds());
        }
    }
    Ok(union(all))
}

/// Both levels are sorted by column, so the parents of one column at a time are enough.
fn childless(tiles: &SortedTiles, surface: Surface, zoom: Zoom) -> Result<Outline, WriteError> {
    let ancestor = |(tile, _): (TileAddress, _)| {
        [tile.x(), tile.y()].map(|index| index >> (tile.zoom().get() - zoom.get()))
    };
    let deeper = Zoom::all().find(|&next| next > zoom && tiles.len_at(surface, next) > 0);
    let children = deeper.into_iter().flat_map(|next| tiles.iter_at(surface, next));
    let mut parents = children.map(|child| child.map(ancestor));
    let mut next = parents.next().transpose()?;
    let (mut outline, mut column, mut rows) = (Outline::default(), None, HashSet::new());
    for tile in tiles.iter_at(surface, zoom) {
        let (tile, _) = tile?;
        if column.replace(tile.x()) != Some(tile.x()) {
            rows.clear();
            while let Some([x, y]) = next.filter(|&[x, _]| x <= tile.x()) {
                rows.extend((x == tile.x()).then_some(y));
                next = parents.next().transpose()?;
            }
        }
        if !rows.contains(&tile.y()) {
            outline.add(tile);
        }
    }
    Ok(outline)
}

/// The outermost of some sorted tiles of one zoom.
#[derive(Default)]
struct Outline {
    /// The tiles furthest west, east, north and south in each column of zoom 16, or of their own zoom.
    strips: Vec<[TileAddress; 4]>,
    /// The tiles on faces, or their ancestors of level 9.
    cells: BTreeSet<s2_cell::CellId>,
}

impl Outline {
    fn add(&mut self, tile: TileAddress) {
        let strip = |tile: TileAddress| tile.x() >> tile.zoom().get().saturating_sub(16);
        match (tile.surface(), self.strips.last_mut()) {
            (Surface::WebMercator, Some([west, east, north, south]))
                if strip(*west) == strip(tile) =>
            {
                *east = tile;
                *north = std::cmp::min_by_key(*north, tile, |it| it.y());
                *south = std::cmp::max_by_key(*south, tile, |it| it.y());
            }
            (Surface::WebMercator, _) => self.strips.push([tile; 4]),
            _ => self.cells.extend(tile.cell().map(|cell| {
                s2_cell::Level::new(9).ok().and_then(|it| cell.ancestor(it)).unwrap_or(cell)
            })),
        }
    }

    fn bounds(self) -> Option<LatLngBounds> {
        let ends = self.strips.into_iter().flatten().filter_map(TileAddress::bounds);
        union(ends.chain(self.cells.into_iter().map(s2_cell::CellId::bounds)))
    }
}

/// The narrowest bounds around all: they leave out the widest gap between longitudes.
pub(crate) fn union(all: impl IntoIterator<Item = LatLngBounds>) -> Option<LatLngBounds> {
    let mut all = Vec::from_iter(all);
    all.sort_by(|a, b| a.west().total_cmp(&b.west()));
    let lats = all.iter().fold([90.0, -90.0], |[south, north]: [f64; 2], it| {
        [south.min(it.south()), north.max(it.north())]
    });
    let furthest = all.iter().map(|it| it.west() + it.width()).reduce(f64::max)?;
    let (mut reach, mut widest, mut lngs) = (furthest - 360.0, 0.0, [-180.0, 180.0]);
    for bounds in all {
        if bounds.west() - reach > widest {
            (widest, lngs) = (
                bounds.west() - reach,
                [bounds.west(), if reach == furthest - 360.0 { furthest } else { reach }],
            );
        }
        reach = reach.max(bounds.west() + bounds.width());
    }
    // Tiles all over the map, with an ocean between, are not a region across the antimeridian.
    let is_global = lngs[0] > lngs[1] && widest < 90.0;
    LatLngBounds::from_sides(Lat(lats), Lng(if is_global { [-180.0, 180.0] } else { lngs })).ok()
}
