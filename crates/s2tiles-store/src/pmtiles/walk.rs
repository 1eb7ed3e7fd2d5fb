//! Through the directories in the order of the IDs, to every wanted run of tiles.

use std::{collections::HashMap, ops::Range};

use geocell_bytes::{Fetch, Fetching, read_each};
use geocell_sort::record_as;
use s2tiles_io::{DEFAULT_TILE_LIMIT, TILE_COUNT_LIMIT};

use super::{
    container::{Container, MAX_DEPTH},
    curve,
    directory::Entry,
    header::Section,
};
use crate::{Surface, filter::Wanted, source::Stop};

/// Leaves are kept for the whole job, and few bytes between them are read.
const KEEPING: Fetching = Fetching { keep: true, is_sparing: true };
/// The most leaves that are fetched from a server together.
const LEAVES_AT_ONCE: usize = 64;

/// Tiles with consecutive IDs and the same bytes. They sort by where those lie in the file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Run {
    pub(super) offset: u64,
    pub(super) length: u32,
    pub(super) surface: Surface,
    pub(super) first_id: u64,
    pub(super) count: u64,
}

record_as!(
    Run => ((u64, u32), u8, u64, u64),
    |run| ((run.offset, run.length), run.surface as u8, run.first_id, run.count),
    |((offset, length), surface, first_id, count)| {
        Some(Self { offset, length, surface: Surface::all().nth(surface.into())?, first_id, count })
    }
);

impl Run {
    pub(super) const fn ids(self) -> Range<u64> {
        self.first_id..self.first_id + self.count
    }

    pub(super) const fn bytes(self) -> Range<u64> {
        self.offset..self.offset + self.length as u64
    }
}

/// What a walk comes across.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Run(Run),
    /// A leaf with so many stored bytes and entries.
    Leaf {
        length: u64,
        entries: usize,
    },
}

pub(super) fn walk(
    container: &Container,
    wanted: Wanted<'_>,
    mut visit: impl FnMut(Step) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let tiles_left = Some(container.header.counts()[0]).filter(|&count| count > 0);
    // A tiny file can claim any number of equal tiles, so a walk over all of them is limited. A walk
    // with a filter may still be short.
    if let (None, Some(count)) = (&wanted.0, tiles_left)
        && count > TILE_COUNT_LIMIT
    {
        return Err(container
            .invalid(format!("it has {count} tiles, and the limit is {TILE_COUNT_LIMIT}"))
            .into());
    }
    let tiles_left = tiles_left.unwrap_or(TILE_COUNT_LIMIT);
    let mut walk = Walk { container, wanted, visit: &mut visit, tiles_left, leaves_at_once: 1 };
    container.header.surfaces().try_for_each(|surface| {
        walk.directory(surface, container.root(surface).entries(), 0..u64::MAX, 0)
    })
}

struct Walk<'a, 'b> {
    container: &'a Container,
    wanted: Wanted<'b>,
    visit: &'a mut dyn FnMut(Step) -> Result<(), Stop>,
    tiles_left: u64,
    /// The first leaf comes alone, for a visitor that wants only a sample.
    leaves_at_once: usize,
}

impl Walk<'_, '_> {
    /// The entries must lie within the `span` of IDs that their directory is for, so none is met twice.
    fn directory(
        &mut self,
        surface: Surface,
        entries: &[Entry],
        span: Range<u64>,
        depth: u8,
    ) -> Result<(), Stop> {
        let is_within = |it: &Entry| {
            span.start <= it.id
                && it.id.checked_add(it.run.max(1)).is_some_and(|end| end <= span.end)
        };
        if depth > MAX_DEPTH
            || ![entries.first(), entries.last()].into_iter().flatten().all(is_within)
        {
            return Err(self.container.tangled().into());
        }
        let span_of =
            |index: usize| entries[index].id..entries.get(index + 1).map_or(span.end, |it| it.id);
        let is_wanted_leaf =
            |&index: &usize| entries[index].is_leaf() && self.wants_any(surface, span_of(index));
        let leaves = Vec::from_iter((0..entries.len()).filter(is_wanted_leaf));

        let (mut upcoming, mut fetched) = (&leaves[..], HashMap::new());
        for (index, &entry) in entries.iter().enumerate() {
            if !entry.is_leaf() {
                self.run(surface, entry)?;
            } else if upcoming.first() == Some(&index) {
                if fetched.is_empty() {
                    fetched = self.fetch(surface, entries, upcoming)?;
                }
                upcoming = &upcoming[1..];
                let leaf = self.container.parse(&fetched.remove(&index).unwrap_or_default())?;
                (self.visit)(Step::Leaf { length: entry.length, entries: leaf.len() })?;
                self.directory(surface, &leaf, span_of(index), depth + 1)?;
            }
        }
        Ok(())
    }

    fn wants_any(&mut self, surface: Surface, ids: Range<u64>) -> bool {
        // The search is broken off at the first find.
        self.wanted
            .0
            .as_mut()
            .is_none_or(|filter| curve::select(*filter, surface, ids, &mut |_| Err(())).is_err())
    }

    /// Returns the stored bytes of the first few `upcoming` leaves, by their index among `entries`.
    fn fetch(
        &mut self,
        surface: Surface,
        entries: &[Entry],
        upcoming: &[usize],
    ) -> Result<HashMap<usize, Vec<u8>>, Stop> {
        let locate = |&index: &usize| {
            self.container.locate_leaf(surface, entries[index]).map(|it| (index, it.start, it.end))
        };
        let leaves =
            upcoming.iter().take(self.leaves_at_once).map(locate).collect::<Result<_, _>>()?;
        let file = &self.container.file;
        let mut fetched = HashMap::new();
        let keep = |(index, ..): (usize, _, _), bytes: &[u8]| {
            fetched.insert(index, bytes.to_vec());
            Ok::<_, Stop>(())
        };
        read_each(file, leaves, |(_, start, end)| start..end, KEEPING, keep)?;
        self.leaves_at_once = if file.is_remote() { LEAVES_AT_ONCE } else { 1 };
        Ok(fetched)
    }

    /// Gives the wanted parts of a run.
    fn run(&mut self, surface: Surface, entry: Entry) -> Result<(), Stop> {
        let Self { container, wanted, visit, tiles_left, .. } = self;
        *tiles_left = tiles_left
            .checked_sub(entry.run)
            .ok_or_else(|| container.damaged("it has more tiles than its header says"))?;
        let mut give = |ids: Range<u64>| {
            if ids.is_empty() {
                return Ok(());
            }
            let offset = container.locate(Section::Tiles, entry, DEFAULT_TILE_LIMIT)?.start;
            let (first_id, count) = (ids.start, ids.end - ids.start);
            visit(Step::Run(Run { surface, first_id, count, offset, length: entry.length as u32 }))
        };
        let all = entry.id..entry.id + entry.run;
        let Some(filter) = &mut wanted.0 else { return give(all) };
        let mut part = 0..0;
        curve::select(*filter, surface, all, &mut |id| {
            if id != part.end {
                give(std::mem::replace(&mut part, id..id))?;
            }
            part.end += 1;
            Ok::<_, Stop>(())
        })?;
        give(part)
    }
}
