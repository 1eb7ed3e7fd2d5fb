use std::ops::Range;

use s2tiles_io::{Compression, Metadata};
use serde_json::{Value, json};

pub(super) const LEN: usize = 127;
const MAGIC: &[u8] = b"PMTiles\x03";
const COMPRESSIONS: [Compression; 5] = [
    Compression::Unknown,
    Compression::None,
    Compression::Gzip,
    Compression::Brotli,
    Compression::Zstd,
];
const FORMATS: [&str; 7] = ["", "pbf", "png", "jpg", "webp", "avif", "mlt"];

/// The bytes of a header.
pub(super) struct Header(pub(super) [u8; LEN]);

#[derive(Clone, Copy)]
pub(super) enum Section {
    Root,
    Metadata,
    Leaves,
    Tiles,
}

impl Header {
    /// `counts` are those of tiles, of runs of them, and of contents.
    pub(super) fn new(
        sections: &[Range<u64>; 4],
        counts: [u64; 3],
        compression: Compression,
        metadata: &Metadata,
    ) -> Self {
        let mut bytes = MAGIC.to_vec();
        let sections = sections.iter().flat_map(|range| [range.start, range.end - range.start]);
        bytes.extend(sections.chain(counts).flat_map(u64::to_le_bytes));

        let code =
            |compression| COMPRESSIONS.iter().position(|&it| it == compression).unwrap_or(0) as u8;
        let format =
            FORMATS.iter().position(|&it| Some(it) == metadata.extension()).unwrap_or(0) as u8;
        let [min_zoom, max_zoom] =
            [metadata.min_zoom(), metadata.max_zoom()].map(|zoom| zoom.map_or(0, u8::from));
        bytes.extend([1, code(Compression::Gzip), code(compression), format, min_zoom, max_zoom]);

        let fixed = |degrees: f64| ((degrees * 1e7).round() as i32).to_le_bytes();
        let bounds = metadata.bounds().unwrap_or(s2tiles_io::LatLngBounds::WORLD);
        bytes.extend(
            [bounds.west(), bounds.south(), bounds.east(), bounds.north()]
                .into_iter()
                .flat_map(fixed),
        );
        let (center, zoom) =
            metadata.center().map_or((bounds.center(), min_zoom), |it| (it.point, it.zoom.get()));
        bytes.extend([zoom].into_iter().chain(fixed(center.lng())).chain(fixed(center.lat())));
        Self(std::array::from_fn(|index| bytes[index]))
    }

    pub(super) fn is_version_3(&self) -> bool {
        self.0.starts_with(MAGIC)
    }

    fn number(&self, index: usize) -> u64 {
        u64::from_le_bytes(self.0.as_chunks().0[index])
    }

    pub(super) fn section(&self, section: Section) -> Range<u64> {
        let start = self.number(1 + 2 * section as usize);
        start..start.saturating_add(self.number(2 + 2 * section as usize))
    }

    /// Zero if the writer did not say.
    pub(super) fn tile_count(&self) -> u64 {
        self.number(9)
    }

    /// Those of the directories and the metadata, and of the tiles.
    pub(super) fn compressions(&self) -> [Compression; 2] {
        [97, 98].map(|at| {
            COMPRESSIONS.get(usize::from(self.0[at])).copied().unwrap_or(Compression::Unknown)
        })
    }

    /// What it says of the tiles, under the names of MBTiles.
    pub(super) fn keys(&self) -> impl Iterator<Item = (&'static str, Value)> {
        let degrees =
            |at: usize| f64::from(i32::from_le_bytes(self.0[at..].as_chunks().0[0])) / 1e7;
        let format = FORMATS.get(usize::from(self.0[99])).filter(|it| !it.is_empty());
        let places = [
            ("bounds", json!([102, 106, 110, 114].map(degrees))),
            ("center", json!([degrees(119), degrees(123), self.0[118]])),
        ];
        places.into_iter().chain(format.map(|&it| ("format", it.into())))
    }
}
