//! An open file's header and roots, and the checked way to all else in it.

use std::{fmt::Display, io, ops::Range};

use geocell_bytes::{Fetch, FileOrUrl};
use s2tiles_io::{METADATA_LIMIT, decompress};

use super::{
    directory::{self, Directory, Entry},
    header::{Header, Section},
    roots,
};
use crate::{Compression, Error, Format, Location, Surface};

/// The most bytes of one directory, and the most leaves on the way to a tile.
const DIRECTORY_LIMIT: usize = 16 << 20;
pub(super) const MAX_DEPTH: u8 = 4;

pub(super) struct Container {
    pub(super) location: Location,
    pub(super) file: FileOrUrl,
    pub(super) header: Header,
    /// Whether the file has the two numbers of face 2's root the wrong way round.
    pub(super) is_swapped: bool,
    /// The root of each surface, by its number. It is empty where the format has no such surface.
    roots: Vec<Directory>,
}

impl Container {
    pub(super) fn open(
        location: &Location,
        file: FileOrUrl,
        format: Format,
    ) -> Result<Self, Error> {
        let mut container = Self {
            location: location.clone(),
            file,
            header: Header::new(format),
            is_swapped: false,
            roots: Vec::new(),
        };
        container.header.bytes = container.read_header()?;
        container.is_swapped = roots::unswap(&mut container.header);
        let mut roots = Vec::new();
        for surface in Surface::all() {
            let stored = format.holds(surface).then(|| container.stored_root(surface));
            let entries = stored.map(|stored| container.parse(&stored?)).transpose()?;
            roots.push(Directory::new(entries.unwrap_or_default()));
        }
        Ok(Self { roots, ..container })
    }

    fn read_header(&self) -> Result<Vec<u8>, Error> {
        let (blank, file_len) = (&self.header, self.file.size());
        if file_len < blank.bytes.len() as u64 {
            return Err(self.invalid("cut short within its header"));
        }
        let bytes =
            self.file.range(0..blank.bytes.len() as u64).map_err(|cause| self.unread(cause))?;
        let header = Header { bytes: bytes.into(), ..*blank };
        if header.bytes[..8] != blank.bytes[..8] {
            let version = header.bytes[7];
            return Err(if header.is_s2() {
                self.invalid(format!(
                    "S2-PMTiles of version {version}, and only version 1 is known"
                ))
            } else {
                self.invalid("not PMTiles of version 3: `pmtiles convert` upgrades older files")
            });
        }
        let sections = header.sections().map(|section| header.section(section));
        match sections.filter(|it| !it.is_empty()).map(|it| it.end).max() {
            Some(end) if end > file_len => Err(self.invalid(format!(
                "cut short: the file ends at byte {file_len}, and its data at byte {end}"
            ))),
            _ => Ok(header.bytes),
        }
    }

    #[inline]
    pub(super) fn root(&self, surface: Surface) -> &Directory {
        &self.roots[surface as usize]
    }

    pub(super) fn stored_root(&self, surface: Surface) -> Result<Vec<u8>, Error> {
        self.section(Section::Root(surface), DIRECTORY_LIMIT)
    }

    /// Returns the metadata's bytes, decompressed.
    pub(super) fn metadata(&self) -> Result<Vec<u8>, Error> {
        self.unpack(&self.section(Section::Metadata, METADATA_LIMIT)?, METADATA_LIMIT)
    }

    fn section(&self, section: Section, limit: usize) -> Result<Vec<u8>, Error> {
        let Range { start, end } = self.header.section(section);
        if start == end {
            return Ok(Vec::new());
        }
        let range =
            self.locate(section, Entry { length: end - start, ..Entry::default() }, limit)?;
        let kept = self.file.many(&[range], true).map_err(|cause| self.unread(cause))?;
        Ok(kept.concat())
    }

    /// Returns where an entry's bytes lie in the file.
    #[inline]
    pub(super) fn locate(
        &self,
        section: Section,
        Entry { offset, length, .. }: Entry,
        limit: usize,
    ) -> Result<Range<u64>, Error> {
        let within = self.header.section(section);
        if length > limit as u64 || offset.saturating_add(length) > within.end - within.start {
            return Err(self.damaged(format_args!(
                "{length} bytes at {offset} are too many, or outside their section"
            )));
        }
        Ok(within.start + offset..within.start + offset + length)
    }

    #[inline]
    pub(super) fn locate_leaf(&self, surface: Surface, leaf: Entry) -> Result<Range<u64>, Error> {
        match leaf.length {
            0 => Err(self.damaged("a leaf directory has no bytes")),
            _ => self.locate(Section::Leaves(surface), leaf, DIRECTORY_LIMIT),
        }
    }

    /// Returns the entries of a stored directory, which are in order and do not overlap.
    pub(super) fn parse(&self, stored: &[u8]) -> Result<Vec<Entry>, Error> {
        if stored.is_empty() && self.header.is_s2() {
            return Ok(Vec::new());
        }
        let plain = self.unpack(stored, DIRECTORY_LIMIT)?;
        let entries =
            directory::decode(&plain).ok_or_else(|| self.damaged("a directory does not parse"))?;
        let overlap = |[a, b]: &[Entry; 2]| a.id.saturating_add(a.run.max(1)) > b.id;
        if entries.array_windows().any(overlap) { Err(self.tangled()) } else { Ok(entries) }
    }

    fn unpack(&self, stored: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
        if stored.is_empty() {
            return Ok(Vec::new());
        }
        let compression = self.header.compressions()[0];
        if compression == Compression::Unknown && stored.starts_with(&[0x1f, 0x8b]) {
            return Err(self.damaged("its header does not say that the directories are compressed"));
        }
        let plain = decompress(compression, stored, limit);
        plain
            .map(Vec::from)
            .map_err(|error| self.invalid(format!("a directory or the metadata: {error}")))
    }

    #[cold]
    pub(super) fn invalid(&self, reason: impl Display) -> Error {
        Error::invalid(self.location.clone(), reason)
    }

    #[cold]
    pub(super) fn damaged(&self, what: impl Display) -> Error {
        self.invalid(format!("damaged: {what}"))
    }

    pub(super) fn tangled(&self) -> Error {
        self.damaged("its directories overlap, or point at each other")
    }

    #[cold]
    pub(super) fn unread(&self, cause: io::Error) -> Error {
        Error::read(self.location.clone(), cause)
    }
}
