//! Metadata that the tiles themselves bear out.

use std::collections::BTreeSet;

use hashbrown::HashSet;
use s2_cell::Level;
use s2tiles_io::{
    Center, Lat, LatLngBounds, Lng, Metadata, Scheme, SortedTiles, Surface, TileAddress, Zoom,
};
use serde_json::Value;

/// How far what the metadata says of zooms and bounds still holds.
#[derive(Clone, Copy)]
pub(crate) enum Claims {
    /// It should, and a warning says where it does not.
    Checked,
    /// The zooms have changed.
    Outdated,
    /// The tiles are those of a region, perhaps of these bounds.
    Narrowed(Option<LatLngBounds>),
}

pub(crate) fn fit(
    mut metadata: Metadata,
    tiles: &SortedTiles,
    claims: Claims,
    warnings: &mut Vec<String>,
) -> Metadata {
    let addresses = || tiles.tiles().iter().map(|&(address, _)| address);
    let zooms = addresses()
        .fold((Zoom::MAX, Zoom::MIN), |(low, high), it| (low.min(it.zoom()), high.max(it.zoom())));
    let mut warn = |warning| warnings.extend(matches!(claims, Claims::Checked).then_some(warning));
    for (key, stated, found) in
        [("minzoom", metadata.min_zoom(), zooms.0), ("maxzoom", metadata.max_zoom(), zooms.1)]
    {
        if let Some(stated) = stated.filter(|&stated| stated != found) {
            warn(format!(
                "{key} is {stated} in the metadata but {found} in the tiles, which is what the output says"
            ));
        }
    }
    metadata.set_zooms(zooms.0..=zooms.1);
    if !matches!(claims, Claims::Checked) {
        clamp_layers(&mut metadata, zooms);
    }

    let is_s2 = addresses().next_back().is_some_and(|last| last.surface() != Surface::WebMercator);
    if metadata.scheme().is_none_or(|it| it.is_s2() != is_s2 || it == Scheme::Tms) {
        metadata.set_scheme(if is_s2 { Scheme::Fzxy } else { Scheme::Xyz });
    }
    let faces: BTreeSet<_> = addresses().map_while(|it| it.surface().face_number()).collect();
    if !faces.is_empty() {
        metadata.insert("faces", Vec::from_iter(faces));
    }

    // True bounds reach the outermost tiles of the last zoom, and stay within those of the first.
    // Tiles have a buffer, so they may lie a little beyond.
    let [outer, inner] = [zooms.0, zooms.1].map(|zoom| {
        extent(addresses().filter(|it| it.zoom() == zoom)).unwrap_or(LatLngBounds::WORLD)
    });
    let slack = |zoom: Zoom| 2.0 * 360.0 / f64::from(zoom.width());
    let is_true = |&it: &LatLngBounds| {
        // That is how PMTiles and MBTiles give bounds across the antimeridian.
        let is_a_belt = it.width() == 360.0 && inner.crosses_antimeridian();
        let across = LatLngBounds::from_sides(
            Lat([it.south(), it.north()]),
            Lng([inner.west(), inner.east()]),
        );
        let it = across.ok().filter(|_| is_a_belt).unwrap_or(it);
        // Some writers leave four zeros.
        let is_blank = [it.west(), it.south(), it.east(), it.north()] == [0.0; 4];
        !is_blank
            && (is_s2 || (covers(it, inner, slack(zooms.1)) && covers(outer, it, slack(zooms.0))))
    };
    let bounds = match (claims, metadata.bounds()) {
        (Claims::Narrowed(Some(asked)), Some(stated)) if covers(asked, stated, 0.0) => stated,
        (Claims::Narrowed(asked), _) => asked.filter(is_true).unwrap_or(inner),
        (_, Some(stated)) if !is_true(&stated) => {
            warn("the bounds in the metadata are not those of the tiles, which is what the output says".into());
            reach(tiles).unwrap_or(inner)
        }
        (_, stated) => stated.or_else(|| reach(tiles)).unwrap_or(inner),
    };
    metadata.set_bounds(bounds);
    let center = metadata.center().unwrap_or(Center { point: bounds.center(), zoom: zooms.0 });
    let keeps_place = bounds.contains(center.point) && !matches!(claims, Claims::Narrowed(_));
    let point = if keeps_place { center.point } else { bounds.center() };
    metadata.set_center(Center { point, zoom: center.zoom.clamp(zooms.0, zooms.1) });
    metadata
}

fn clamp_layers(metadata: &mut Metadata, (low, high): (Zoom, Zoom)) {
    let Some(mut layers) = metadata.remove("vector_layers") else { return };
    for layer in layers.as_array_mut().into_iter().flatten().filter_map(Value::as_object_mut) {
        for (_, zoom) in layer
            .iter_mut()
            .filter(|(key, zoom)| matches!(key.as_str(), "minzoom" | "maxzoom") && zoom.is_u64())
        {
            *zoom = zoom.as_u64().map(|it| it.clamp(low.get().into(), high.get().into())).into();
        }
    }
    metadata.insert("vector_layers", layers);
}

/// The bounds of the tiles that no deeper tile lies in. A map asks for no tile outside the bounds, so
/// they must hold an overview of the world as well as the one region that has more zooms.
fn reach(tiles: &SortedTiles) -> Option<LatLngBounds> {
    let levels = Vec::from_iter(
        tiles.tiles().chunk_by(|a, b| (a.0.surface(), a.0.zoom()) == (b.0.surface(), b.0.zoom())),
    );
    let of_level = |index: usize| {
        let first = levels[index][0].0;
        let deeper = levels.get(index + 1).filter(|next| next[0].0.surface() == first.surface());
        let ancestor = |&(tile, _): &(TileAddress, _)| {
            [tile.x(), tile.y()].map(|it| it >> (tile.zoom().get() - first.zoom().get()))
        };
        let parents: HashSet<_> = deeper.copied().into_iter().flatten().map(ancestor).collect();
        extent(
            levels[index]
                .iter()
                .map(|it| it.0)
                .filter(|tile| !parents.contains(&[tile.x(), tile.y()])),
        )
    };
    union((0..levels.len()).filter_map(of_level))
}

/// The bounds of some sorted tiles of one zoom.
fn extent(tiles: impl Iterator<Item = TileAddress>) -> Option<LatLngBounds> {
    let (mut columns, mut cells) = (Vec::<[TileAddress; 2]>::new(), BTreeSet::new());
    for tile in tiles {
        match (tile.surface(), columns.last_mut()) {
            (Surface::WebMercator, Some([north, south])) if north.x() == tile.x() => *south = tile,
            (Surface::WebMercator, _) => columns.push([tile; 2]),
            _ => {
                cells.extend(tile.cell().map(|cell| {
                    Level::new(9).ok().and_then(|it| cell.ancestor(it)).unwrap_or(cell)
                }));
            }
        }
    }
    let ends = columns.into_iter().flatten().filter_map(TileAddress::bounds);
    union(ends.chain(cells.into_iter().map(s2_cell::CellId::bounds)))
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

/// Whether `inner` is within `slack` degrees of being inside `outer`, on the Web Mercator map.
fn covers(outer: LatLngBounds, inner: LatLngBounds, slack: f64) -> bool {
    let (offset, room) =
        ((inner.west() - outer.west() + slack).rem_euclid(360.0), outer.width() + 2.0 * slack);
    (room >= 270.0 || offset + inner.width() <= room)
        && outer.south() - slack <= inner.south().max(-85.0)
        && inner.north().min(85.0) <= outer.north() + slack
}
