use std::{
    fs::File,
    io::{Read, Seek, SeekFrom},
    ops::{ControlFlow, Range},
    path::{Path, PathBuf},
};

use s2tiles_io::{
    Compression, DEFAULT_TILE_LIMIT, METADATA_LIMIT, Metadata, TILE_COUNT_LIMIT, TileAddress, Zoom,
    decompress,
};

use super::{
    address_of,
    directory::{self, Entry},
    header::{self, Header, Section},
    id_of,
};
use crate::{
    Error,
    blob::Encoding,
    foreign,
    stream::{Description, Item, Source, Visit, Wanted},
};

/// The most bytes of one directory, and the most leaves on the way to a tile.
const DIRECTORY_LIMIT: usize = 16 << 20;
const MAX_DEPTH: u8 = 4;

pub(in crate::stores) struct PmTiles {
    path: PathBuf,
    file: File,
    header: Header,
}

/// A visit to the tiles of some IDs.
struct Walk<'a, 'b> {
    /// The sorted IDs, or `None` for all.
    ids: Option<&'a [u64]>,
    wanted: Wanted<'a>,
    visit: Visit<'b>,
    tiles_left: u64,
}

impl PmTiles {
    pub(in crate::stores) fn open(path: &Path) -> Result<Self, Error> {
        let (mut header, error) =
            (Header([0; header::LEN]), |reason: &dyn std::fmt::Display| Error::input(path, reason));
        let mut file = File::open(path).map_err(|it| error(&it))?;
        file.read_exact(&mut header.0).map_err(|_| error(&"cut short within its header"))?;
        if !header.is_version_3() {
            return Err(error(&"not PMTiles of version 3: `pmtiles convert` upgrades older files"));
        }
        let len = file.metadata().map_err(|it| error(&it))?.len();
        let sections = [Section::Root, Section::Metadata, Section::Leaves, Section::Tiles]
            .map(|it| header.section(it));
        if let Some(end) = sections
            .iter()
            .filter(|it| !it.is_empty())
            .map(|it| it.end)
            .max()
            .filter(|&end| end > len)
        {
            return Err(error(&format!(
                "cut short: the file ends at byte {len}, and its data at byte {end}"
            )));
        }
        Ok(Self { path: path.to_owned(), file, header })
    }

    fn bytes(
        &self,
        section: Section,
        offset: u64,
        length: u64,
        limit: usize,
    ) -> Result<Vec<u8>, Error> {
        let within = self.header.section(section);
        if length > limit as u64 || offset.saturating_add(length) > within.end - within.start {
            return Err(Error::input(
                &self.path,
                format!(
                    "damaged: {length} bytes at {offset} are too many, or outside their section"
                ),
            ));
        }
        let (mut file, mut bytes) = (&self.file, vec![0; length as usize]);
        let read = file
            .seek(SeekFrom::Start(within.start + offset))
            .and_then(|_| file.read_exact(&mut bytes));
        read.map(|()| bytes).map_err(|error| Error::input(&self.path, error))
    }

    /// A directory or the metadata.
    fn internal(
        &self,
        section: Section,
        entry: Option<Entry>,
        limit: usize,
    ) -> Result<Vec<u8>, Error> {
        let whole = self.header.section(section);
        let stored = self.bytes(
            section,
            entry.map_or(0, |it| it.offset),
            entry.map_or(whole.end - whole.start, |it| it.length),
            limit,
        )?;
        let compression =
            if stored.is_empty() { Compression::None } else { self.header.compressions()[0] };
        let plain = decompress(compression, &stored, limit).map(Vec::from);
        plain.map_err(|error| {
            Error::input(&self.path, format!("a directory or the metadata: {error}"))
        })
    }

    /// Each entry must lie within the `span` of IDs that its directory is for, so none is met twice.
    fn walk(
        &self,
        leaf: Option<Entry>,
        span: Range<u64>,
        depth: u8,
        walk: &mut Walk<'_, '_>,
    ) -> Result<ControlFlow<()>, Error> {
        let damaged = |what| Error::input(&self.path, format!("damaged: {what}"));
        let bytes = self.internal(
            if leaf.is_some() { Section::Leaves } else { Section::Root },
            leaf,
            DIRECTORY_LIMIT,
        )?;
        let entries =
            directory::decode(&bytes).ok_or_else(|| damaged("a directory does not parse"))?;
        for (index, &entry) in entries.iter().enumerate() {
            let next = entries.get(index + 1).map_or(span.end, |it| it.id);
            if entry.id < span.start
                || entry.id.saturating_add(entry.run.max(1)) > next
                || depth > MAX_DEPTH
            {
                return Err(damaged("its directories overlap, or point at each other"));
            }
            let ids = entry.id..if entry.run == 0 { next } else { entry.id + entry.run };
            let chosen = walk.ids.map(|all| {
                &all[all.partition_point(|&id| id < ids.start)
                    ..all.partition_point(|&id| id < ids.end)]
            });
            walk.tiles_left = walk
                .tiles_left
                .checked_sub(entry.run)
                .ok_or_else(|| damaged("it has more tiles than its header says"))?;
            let flow = match (chosen, entry.run) {
                (Some([]), _) => continue,
                (_, 0) => self.walk(Some(entry), ids, depth + 1, walk),
                (Some(chosen), _) => self.give(entry, chosen.iter().copied(), walk),
                (None, _) => self.give(entry, ids, walk),
            }?;
            if flow.is_break() {
                return Ok(flow);
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn give(
        &self,
        entry: Entry,
        ids: impl Iterator<Item = u64>,
        walk: &mut Walk<'_, '_>,
    ) -> Result<ControlFlow<()>, Error> {
        let mut stored = Vec::new();
        for id in ids {
            let item = match address_of(id) {
                None => Item::Invalid(Error::InvalidAddress {
                    path: self.path.clone(),
                    reason: format!("tile ID {id} is outside zooms 0 to 30"),
                }),
                Some(address) if !(walk.wanted)(address) => continue,
                Some(address) => {
                    if stored.is_empty() {
                        stored = self.bytes(
                            Section::Tiles,
                            entry.offset,
                            entry.length,
                            DEFAULT_TILE_LIMIT,
                        )?;
                    }
                    Item::Tile(address, &stored)
                }
            };
            if (walk.visit)(item).is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn start(
        &self,
        ids: Option<&[u64]>,
        wanted: Wanted<'_>,
        visit: Visit<'_>,
    ) -> Result<(), Error> {
        let tiles_left = self.count().unwrap_or(TILE_COUNT_LIMIT);
        // A few bytes can stand for any number of equal tiles. An extract may still take some.
        if ids.is_none() && tiles_left > TILE_COUNT_LIMIT {
            let reason = format!("it has {tiles_left} tiles, and the limit is {TILE_COUNT_LIMIT}");
            return Err(Error::input(&self.path, reason));
        }
        self.walk(None, 0..u64::MAX, 0, &mut Walk { ids, wanted, visit, tiles_left }).map(drop)
    }
}

impl Source for PmTiles {
    fn describe(&self, warnings: &mut Vec<String>) -> Result<Description, Error> {
        let json = self.internal(Section::Metadata, None, METADATA_LIMIT)?;
        let mut rows: Vec<_> = match Metadata::from_json(&json) {
            Ok(object) => object.as_map().clone().into_iter().collect(),
            Err(_) => vec![("json".into(), foreign::text(&json, "json", warnings).into())],
        };
        let missing: Vec<_> = self
            .header
            .keys()
            .filter(|(key, _)| rows.iter().all(|(name, _)| name != key))
            .collect();
        rows.extend(missing.into_iter().map(|(key, value)| (key.into(), value)));
        Ok(Description {
            encoding: Encoding::Declared(Some(self.header.compressions()[1])),
            ..foreign::import(rows, warnings)
        })
    }

    fn read(&self, wanted: Wanted<'_>, visit: Visit<'_>) -> Result<(), Error> {
        self.start(None, wanted, visit)
    }

    fn count(&self) -> Option<u64> {
        Some(self.header.tile_count()).filter(|&count| count > 0)
    }

    fn max_zoom(&self) -> Zoom {
        Zoom::new(self.header.0[101]).ok().filter(|&zoom| zoom > Zoom::MIN).unwrap_or(Zoom::MAX)
    }

    fn lookups_per_scan(&self) -> u64 {
        self.header.tile_count() / 4
    }

    fn look_up(&self, addresses: &[TileAddress], visit: Visit<'_>) -> Result<(), Error> {
        let mut ids: Vec<_> = addresses.iter().copied().map(id_of).collect();
        ids.sort_unstable();
        self.start(Some(&ids), &mut |_| true, visit)
    }
}
