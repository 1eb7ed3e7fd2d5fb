//! The matches of a block of places, in pieces of a bounded size.

use std::ops::ControlFlow;

use arrow_array::{
    Array, Float64Array, UInt32Array,
    builder::{Float64Builder, UInt32Builder},
};
use geocell_join::{Lat, Lng, Neighbor, Position, Radius};

use super::targets::{Index, Targets};
use crate::{
    columns::places::Points,
    error::Result,
    log::{Log, Topic},
    table::added::PIECE_BYTES,
    threads::Pass,
};

/// The bytes that a match takes here, besides its values.
const MATCH_BYTES: usize = 16;

/// Some rows of a block, each with a match or with nulls.
pub(super) struct Matches {
    /// The row of each, unless they are all rows.
    pub(super) rows: Option<UInt32Array>,
    pub(super) positions: UInt32Array,
    /// Those to a zone are 0.
    pub(super) metres: Float64Array,
}

impl Targets {
    /// Passes on the matches of some places, and counts those that have none.
    pub(super) fn find(&self, points: &Points, log: &Log, pass: Pass<'_, Matches>) -> Result<()> {
        let len = points.lats.len();
        let lats = Lat(&points.lats.values()[..]);
        let lngs = Lng(&points.lngs.values()[..]);
        let radius = self.join.within.unwrap_or(Radius::ANY);
        let in_zone = |&zone: &Position| (zone, 0.0);
        let at_site = |near: &Neighbor| (near.site, near.metres);

        let mut pieces = Pieces::new(self, len, pass);
        match (&self.index, self.join.all) {
            (Index::Zones(zones), true) => {
                zones.for_each_row(lats, lngs, |row, found| pieces.add(row, found, in_zone))?;
            }
            (Index::Sites(sites), true) => {
                sites.for_each_row(lats, lngs, radius, |row, found| {
                    pieces.add(row, found, at_site)
                })?;
            }
            (Index::Zones(zones), false) => {
                let mut found = vec![None; len];
                zones.locate_batch(lats, lngs, &mut found)?;
                let _ =
                    (0..len).try_for_each(|row| pieces.add(row, found[row].as_slice(), in_zone));
            }
            (Index::Sites(sites), false) => {
                let mut found = vec![None; len];
                sites.nearest_batch(lats, lngs, radius, &mut found)?;
                let _ =
                    (0..len).try_for_each(|row| pieces.add(row, found[row].as_slice(), at_site));
            }
        }
        let topic = if self.has_metres() { Topic::NoSite } else { Topic::NoZone };
        // Rows without a place have a remark of their own.
        log.add(topic, pieces.unmatched.saturating_sub(points.lats.null_count()) as u64);
        pieces.finish(len)
    }
}

struct Pieces<'a, 'p> {
    sizes: &'a [usize],
    rows: Vec<u32>,
    positions: UInt32Builder,
    metres: Float64Builder,
    bytes: usize,
    /// Whether any piece has been passed on.
    is_split: bool,
    unmatched: usize,
    pass: Pass<'p, Matches>,
    outcome: Result<()>,
}

impl<'a, 'p> Pieces<'a, 'p> {
    fn new(targets: &'a Targets, len: usize, pass: Pass<'p, Matches>) -> Self {
        Self {
            sizes: &targets.sizes,
            rows: Vec::with_capacity(len),
            positions: UInt32Builder::with_capacity(len),
            metres: Float64Builder::with_capacity(len),
            bytes: 0,
            is_split: false,
            unmatched: 0,
            pass,
            outcome: Ok(()),
        }
    }

    /// Adds a row once for each match, or once without any. It breaks at an error, which `finish` returns.
    #[inline]
    fn add<T>(
        &mut self,
        row: usize,
        found: &[T],
        read: impl Fn(&T) -> (Position, f64),
    ) -> ControlFlow<()> {
        if found.is_empty() {
            self.rows.push(row as u32);
            self.positions.append_null();
            self.metres.append_null();
            self.unmatched += 1;
        }
        for (position, metres) in found.iter().map(read) {
            if self.bytes > PIECE_BYTES {
                self.is_split = true;
                self.outcome = self.flush(true);
                if self.outcome.is_err() {
                    return ControlFlow::Break(());
                }
            }
            self.rows.push(row as u32);
            self.positions.append_value(position.index() as u32);
            self.metres.append_value(metres);
            self.bytes += MATCH_BYTES + self.sizes[position.index()];
        }
        ControlFlow::Continue(())
    }

    /// Passes on the rest of a block of `len` rows.
    fn finish(mut self, len: usize) -> Result<()> {
        self.outcome.clone()?;
        self.flush(self.is_split || self.rows.len() > len)
    }

    fn flush(&mut self, names_rows: bool) -> Result<()> {
        let rows = std::mem::take(&mut self.rows);
        self.bytes = 0;
        (self.pass)(Matches {
            rows: names_rows.then(|| rows.into()),
            positions: self.positions.finish(),
            metres: self.metres.finish(),
        })
    }
}
