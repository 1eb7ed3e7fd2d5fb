//! Metadata that the tiles themselves bear out.

use std::ops::ControlFlow;

use s2tiles_io::{
    Center, Compression, Lat, LatLng, LatLngBounds, Lng, Metadata, Scheme, TileAddress,
};

use crate::{
    Error,
    blob::{self, Format},
    stream::{Item, Source},
};

/// What the first tiles of a source are like.
pub(crate) struct Sample {
    /// The first compression found, with zlib counted as gzip.
    pub(crate) compression: Compression,
    format: Option<Format>,
}

impl Sample {
    const TILES: usize = 32;

    pub(crate) fn take(
        source: &dyn Source,
        declared: Option<Compression>,
        metadata: &Metadata,
    ) -> Result<Self, Error> {
        let declared_format = metadata.get("format").and_then(|format| format.as_str());
        let (mut sample, mut left) =
            (Self { compression: Compression::None, format: None }, Self::TILES);
        source.read(&mut |item| {
            if let Item::Tile(_, blob @ [_, ..]) = item
                && let Ok(tile) = blob::unwrap(blob, declared)
            {
                sample.compression = tile.compression.unwrap_or(Compression::Gzip);
                sample.format =
                    sample.format.or_else(|| Format::find(&tile.plain, declared_format));
                left -= 1;
            }
            let is_sure = left == 0 || sample.compression != Compression::None;
            if is_sure { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        Ok(sample)
    }

    pub(crate) fn describe(&self, metadata: &mut Metadata) {
        metadata.set_scheme(Scheme::Xyz);
        if let Some(Format { kind, extension }) = self.format {
            metadata.insert("extension", extension);
            if metadata.kind().is_none() {
                metadata.set_kind(kind);
            }
        }
    }
}

/// The zooms that have tiles, and the outermost tiles of the highest one.
#[derive(Clone, Copy)]
pub(crate) struct Coverage {
    lowest: TileAddress,
    north: TileAddress,
    west: TileAddress,
    south: TileAddress,
    east: TileAddress,
}

impl Coverage {
    pub(crate) fn including(known: Option<Self>, tile: TileAddress) -> Self {
        let alone = Self { lowest: tile, north: tile, west: tile, south: tile, east: tile };
        let known = known.unwrap_or(alone);
        let outer = |known, is_further| if is_further { tile } else { known };
        let sides = match tile.zoom().cmp(&known.north.zoom()) {
            std::cmp::Ordering::Less => known,
            std::cmp::Ordering::Greater => alone,
            std::cmp::Ordering::Equal => Self {
                north: outer(known.north, tile.y() < known.north.y()),
                west: outer(known.west, tile.x() < known.west.x()),
                south: outer(known.south, tile.y() > known.south.y()),
                east: outer(known.east, tile.x() > known.east.x()),
                ..known
            },
        };
        Self { lowest: known.lowest.min(tile), ..sides }
    }

    /// Sets the zooms, and the bounds and the centre where the metadata has none.
    pub(crate) fn describe(self, metadata: &mut Metadata, warnings: &mut Vec<String>) {
        let (low, high) = (self.lowest.zoom(), self.north.zoom());
        for (key, stated, found) in
            [("minzoom", metadata.min_zoom(), low), ("maxzoom", metadata.max_zoom(), high)]
        {
            if let Some(stated) = stated.filter(|&stated| stated != found) {
                warnings.push(format!("{key} is {stated} in the metadata but {found} in the tiles, which is what the output says"));
            }
        }
        metadata.set_zooms(low..=high);
        if let Some(bounds) = metadata.bounds().or_else(|| self.bounds()) {
            metadata.set_bounds(bounds);
            metadata.set_center(
                metadata.center().unwrap_or(Center { point: bounds.center(), zoom: low }),
            );
        }
    }

    fn bounds(self) -> Option<LatLngBounds> {
        let [north, west, south, east] =
            [self.north, self.west, self.south, self.east].map(TileAddress::web_mercator_bounds);
        let south_west = LatLng::new(Lat(south?.south()), Lng(west?.west())).ok()?;
        LatLngBounds::new(south_west, LatLng::new(Lat(north?.north()), Lng(east?.east())).ok()?)
            .ok()
    }
}
