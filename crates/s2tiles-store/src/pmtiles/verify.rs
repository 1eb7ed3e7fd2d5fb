//! Holding a file to the specification of PMTiles or S2-PMTiles.
//!
//! The S2-PMTiles library breaks several rules of its own specification, and its files are read all
//! the same. For that format, those rules give warnings.

use std::fmt::Display;

use geocell_bytes::{Fetch, Fetching};
use geocell_sort::{Sorted, Sorter};
use serde_json::Value;

use super::{
    container::Container,
    curve,
    header::{Header, ROOTS_END, S2_FIRST_READ, Section},
    walk::{Run, Step, walk},
};
use crate::{
    Compression, Encoding, Error, Location, Metadata, Summary, Zoom, batch::read_in_order,
    filter::Wanted, verify::Audit,
};

pub(super) fn verify(container: &Container, audit: &mut Audit<'_>) -> Result<Summary, Error> {
    let mut rules = Rules { container, header: &container.header, audit };
    rules.sections()?;
    rules.header_fields()?;
    Metadata::from_json(&container.metadata()?).map_err(|error| container.invalid(error))?;
    rules.audit.check_layers();

    let end = container.header.section(Section::Tiles).start;
    let mut tally = Tally { end, ..Tally::default() };
    let mut runs = Sorter::new(rules.audit.scratch);
    let mut repeated = 0..0;
    let note = |step| {
        let end = tally.end;
        tally.add(container, step)?;
        let Step::Run(run) = step else { return Ok(()) };
        // Most runs that reuse earlier bytes are the same ocean tile, which need not be sorted again.
        if run.offset < end && std::mem::replace(&mut repeated, run.bytes()) == run.bytes() {
            return Ok(());
        }
        Ok(runs.push(run)?)
    };
    walk(container, Wanted(None), note).or_else(|stop| stop.into_result(&container.location))?;
    let runs = runs.finish()?;
    for run in runs.first_of_each(|run| run.bytes()) {
        tally.content_bytes += u64::from(run?.length);
        tally.contents += 1;
    }
    rules.claims(&tally)?;
    tally.zooms.inspect(|&[first, last]| rules.audit.check_zooms(first..=last));

    let mut summary = Summary::default();
    (summary.tiles, summary.distinct_tiles) = (tally.tiles, tally.contents);
    summary.tile_bytes = tally.content_bytes;
    (summary.directory_bytes, summary.file_bytes) = (tally.leaf_bytes, container.file.size());
    rules.tiles(&runs).map(|()| summary)
}

pub(super) fn beyond_zoom_30(location: &Location, id: u64) -> Error {
    Error::InvalidAddress {
        location: location.clone(),
        reason: format!("tile ID {id} is outside zooms 0 to 30"),
    }
}

/// What the directories hold.
#[derive(Default)]
struct Tally {
    tiles: u64,
    runs: u64,
    leaf_bytes: u64,
    zooms: Option<[Zoom; 2]>,
    contents: u64,
    content_bytes: u64,
    /// Where the next new content would lie in a clustered file.
    end: u64,
    is_out_of_order: bool,
}

impl Tally {
    fn add(&mut self, container: &Container, step: Step) -> Result<(), Error> {
        let run = match step {
            Step::Leaf { entries: 0, .. } => {
                return Err(container.damaged("a leaf directory has no entries"));
            }
            Step::Leaf { length, .. } => {
                self.leaf_bytes += length;
                return Ok(());
            }
            Step::Run(run) if run.length == 0 => {
                return Err(
                    container.damaged(format!("tile ID {} has a length of zero", run.first_id))
                );
            }
            Step::Run(run) => run,
        };
        let zoom = |id| curve::zoom_of(id).ok_or_else(|| beyond_zoom_30(&container.location, id));
        let [first, last] = [zoom(run.first_id)?, zoom(run.ids().end - 1)?];
        self.zooms =
            Some(self.zooms.map_or([first, last], |[low, high]| [low.min(first), high.max(last)]));
        (self.tiles, self.runs) = (self.tiles + run.count, self.runs + 1);
        self.is_out_of_order |= run.offset > self.end;
        self.end = self.end.max(run.bytes().end);
        Ok(())
    }
}

/// The specification's rules, each of which is held against one file.
struct Rules<'a, 'b> {
    container: &'a Container,
    header: &'a Header,
    audit: &'a mut Audit<'b>,
}

impl Rules<'_, '_> {
    fn warn(&mut self, what: impl Into<String>) {
        self.audit.warnings.push(what.into());
    }

    fn fail(&self, what: impl Display) -> Result<(), Error> {
        Err(self.container.invalid(what))
    }

    /// Reports a breach that is common in S2-PMTiles.
    fn breach(&mut self, what: String) -> Result<(), Error> {
        if !self.header.is_s2() {
            return self.fail(what);
        }
        self.warn(what);
        Ok(())
    }

    fn sections(&mut self) -> Result<(), Error> {
        let header = self.header;
        let roots_end =
            header.surfaces().map(|it| header.section(Section::Root(it)).end).max().unwrap_or(0);
        if roots_end > ROOTS_END {
            self.breach(format!("a root directory ends at byte {roots_end}, and must lie within the first {ROOTS_END}"))?;
        }
        if header.is_s2() && roots_end.max(header.section(Section::Metadata).end) > S2_FIRST_READ {
            self.warn(format!("other readers look for roots and metadata within the first {S2_FIRST_READ} bytes only"));
        }
        if header.surfaces().all(|surface| self.container.root(surface).entries().is_empty()) {
            return self.fail("the root directory has no entries");
        }

        let sections = header.sections().map(|section| header.section(section));
        let mut ranges = Vec::from_iter(
            sections.chain(Some(0..header.bytes.len() as u64)).filter(|it| !it.is_empty()),
        );
        ranges.sort_unstable_by_key(|range| (range.start, range.end));
        if header.is_s2() {
            // Faces may share one section of leaves.
            ranges.dedup();
        }
        match ranges.array_windows().find(|[a, b]| a.end > b.start) {
            Some([_, later]) => {
                self.breach(format!("two of its sections overlap at byte {}", later.start))
            }
            None => Ok(()),
        }
    }

    fn header_fields(&mut self) -> Result<(), Error> {
        let header = self.header;
        if let Some((field, code)) = header.unknown_code() {
            return self.fail(format!("the header has the unknown code {code} for the {field}"));
        }
        if header.is_s2() && header.compressions()[0] != Compression::None {
            self.warn("its directories are compressed, which S2-PMTiles forbids");
        }
        let types = header.tile_type().zip(self.audit.description.metadata.extension());
        if let Some((stated, found)) = types.filter(|(stated, found)| stated != found) {
            self.warn(format!("the header's tile type is {stated}, and the tiles are {found}"));
        }
        let places = Metadata::from(serde_json::Map::from_iter(
            header.places().into_iter().map(|(key, value)| (key.into(), value)),
        ));
        // `Metadata` would wrap a longitude round the globe.
        let degrees = places.get("bounds").and_then(Value::as_array).into_iter().flatten();
        let is_in_range = degrees.filter_map(Value::as_f64).all(|it| it.abs() <= 180.0);
        match (places.bounds().filter(|_| is_in_range), places.center()) {
            _ if header.is_s2() => {}
            (None, _) => self.fail("the header's bounds are no place on the globe")?,
            (_, None) => self.fail("the header's centre is no place and zoom")?,
            (Some(bounds), _) if bounds.crosses_antimeridian() => {
                self.warn("the header's least longitude is above its greatest");
            }
            _ => {}
        }
        Ok(())
    }

    /// Compares what the header says of the tiles with the directories.
    fn claims(&mut self, tally: &Tally) -> Result<(), Error> {
        let found = [tally.tiles, tally.runs, tally.contents];
        let names = ["addressed tiles", "tile entries", "tile contents"];
        for ((stated, found), name) in self.header.counts().into_iter().zip(found).zip(names) {
            if stated != 0 && stated != found {
                let what =
                    format!("the header counts {stated} {name}, and the directories have {found}");
                if name == names[0] { self.fail(what) } else { self.breach(what) }?;
            }
        }
        if self.header.is_clustered() && tally.is_out_of_order {
            self.breach(
                "the header says that it is clustered, and its tiles are out of order".into(),
            )?;
        }
        let ([low, high], [first, last]) =
            (self.header.zooms(), tally.zooms.unwrap_or([Zoom::MIN; 2]).map(Zoom::get));
        let what = format!("the header has zooms {low} to {high}, and the tiles {first} to {last}");
        if first < low || high < last {
            // Readers do not even look for a tile outside the header's zooms.
            self.breach(what)?;
        } else if [low, high] != [first, last] {
            self.warn(what);
        }
        Ok(())
    }

    /// Decompresses each content as the header says, as other readers do.
    fn tiles(&mut self, runs: &Sorted<Run>) -> Result<(), Error> {
        let stated = self.header.compressions()[1];
        let by_bytes = Encoding::declared(None);
        let encoding =
            if stated == Compression::Unknown { by_bytes } else { Encoding::exactly(stated) };
        let mut wrapped = 0_u64;
        self.audit.decompress_all(encoding, &self.audit.description.metadata, |check| {
            let contents = runs.first_of_each(|run| run.bytes());
            let fetching = Fetching { keep: false, is_sparing: false };
            read_in_order(&self.container.file, contents, Run::bytes, fetching, |run, stored| {
                let is_wrapped = || by_bytes.compression_of(stored) != Some(Compression::None);
                wrapped += u64::from(stated == Compression::None && is_wrapped());
                let address = curve::address_of(run.surface, run.first_id);
                address.map_or(Ok(()), |address| check(address, stored))
            })
        })?;
        let what =
            format!("tiles that are compressed, though the header says that none is: {wrapped}");
        match (wrapped, self.header.tile_type()) {
            (0, _) => {}
            // Tiles of no known type may be archives of their own.
            (_, None) => self.warn(what),
            (_, Some(_)) => self.breach(what)?,
        }
        Ok(())
    }
}
