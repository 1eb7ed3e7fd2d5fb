//! All matches of a column, within a limit.
//!
//! The first pass keeps a block's matches if they are few, as they nearly always are, and otherwise only counts them.
//! Then the size of the result is known. The second pass puts each block's matches in their place, and finds again
//! those that were not kept.

use std::{
    ops::ControlFlow,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use arrow_array::{ArrayRef, Float64Array, Int32Array, Int64Array, LargeListArray};
use arrow_buffer::{NullBuffer, OffsetBuffer, ScalarBuffer};
use arrow_schema::Field;
use geocell_join::{
    Error as JoinError, Lat, Lng, MAX_PAIRS, Neighbor, Position, Radius, Sites, Zones,
};

use super::{number, places::Places};
use crate::{Column, Options, block::Block, error::Result, job::Job, write};

/// The most matches for each row of a block that the first pass keeps.
const FEW: usize = 4;

/// Each row with each of its matches, in the order of the rows and then of the positions. There are at most
/// [`MAX_PAIRS`], and more are refused before they take the memory.
#[derive(Clone, Debug)]
pub struct Pairs {
    rows: ScalarBuffer<i64>,
    positions: ScalarBuffer<i32>,
    /// Only sites have them.
    metres: Option<ScalarBuffer<f64>>,
    /// The number of rows in the input.
    len: usize,
    /// Which of those have no place.
    nulls: Option<NullBuffer>,
}

/// Zones, or sites with a radius.
pub(super) trait Index: Sync {
    type Match: Copy + Send;
    const HAS_METRES: bool;

    fn position_and_metres(found: Self::Match) -> (Position, f64);

    fn count(&self, lats: Lat<&[f64]>, lngs: Lng<&[f64]>) -> Result<usize>;

    fn for_each(
        &self,
        lats: Lat<&[f64]>,
        lngs: Lng<&[f64]>,
        visit: impl FnMut(usize, &[Self::Match]) -> ControlFlow<()>,
    ) -> Result<()>;
}

impl Index for Zones {
    type Match = Position;
    const HAS_METRES: bool = false;

    fn position_and_metres(zone: Position) -> (Position, f64) {
        (zone, 0.0)
    }

    fn count(&self, lats: Lat<&[f64]>, lngs: Lng<&[f64]>) -> Result<usize> {
        Ok(self.count_pairs(lats, lngs)?)
    }

    fn for_each(
        &self,
        lats: Lat<&[f64]>,
        lngs: Lng<&[f64]>,
        visit: impl FnMut(usize, &[Position]) -> ControlFlow<()>,
    ) -> Result<()> {
        Ok(self.for_each_row(lats, lngs, visit)?)
    }
}

impl Index for (&Sites, Radius) {
    type Match = Neighbor;
    const HAS_METRES: bool = true;

    fn position_and_metres(neighbor: Neighbor) -> (Position, f64) {
        (neighbor.site, neighbor.metres)
    }

    fn count(&self, lats: Lat<&[f64]>, lngs: Lng<&[f64]>) -> Result<usize> {
        let (sites, radius) = *self;
        Ok(sites.count_pairs(lats, lngs, radius)?)
    }

    fn for_each(
        &self,
        lats: Lat<&[f64]>,
        lngs: Lng<&[f64]>,
        visit: impl FnMut(usize, &[Neighbor]) -> ControlFlow<()>,
    ) -> Result<()> {
        let (sites, radius) = *self;
        Ok(sites.for_each_row(lats, lngs, radius, visit)?)
    }
}

/// What the first pass knows of a block.
struct Counted<M> {
    count: usize,
    /// Each match with its row in the block, if they are few.
    kept: Option<Vec<(u32, M)>>,
}

impl<M: Copy> Counted<M> {
    fn new(index: &impl Index<Match = M>, places: &Places, block: &Block<'_>) -> Result<Self> {
        let most = FEW * block.len();
        let mut kept = Vec::with_capacity(block.len());
        for stride in places.strides(block) {
            let (rows, lats, lngs) = stride?;
            index.for_each(lats, lngs, |row, matches| {
                for &found in matches {
                    kept.push(((rows.start + row) as u32, found));
                }
                if kept.len() > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })?;
            if kept.len() > most {
                return Self::without_matches(index, places, block);
            }
        }
        Ok(Self { count: kept.len(), kept: Some(kept) })
    }

    fn without_matches(index: &impl Index, places: &Places, block: &Block<'_>) -> Result<Self> {
        let counts = places
            .strides(block)
            .map(|stride| stride.and_then(|(_, lats, lngs)| index.count(lats, lngs)));
        Ok(Self { count: counts.sum::<Result<_>>()?, kept: None })
    }
}

/// A block's part of the result.
struct Room<'a> {
    rows: &'a mut [i64],
    positions: &'a mut [i32],
    metres: &'a mut [f64],
}

impl Room<'_> {
    #[inline]
    fn put<I: Index>(&mut self, pair: usize, row: usize, found: I::Match) {
        let (position, metres) = I::position_and_metres(found);
        self.rows[pair] = row as i64;
        self.positions[pair] = number(position);
        if I::HAS_METRES {
            self.metres[pair] = metres;
        }
    }

    fn fill<I: Index>(&mut self, index: &I, places: &Places, block: &Block<'_>) -> Result<()> {
        let mut pair = 0;
        for stride in places.strides(block) {
            let (rows, lats, lngs) = stride?;
            index.for_each(lats, lngs, |row, matches| {
                for &found in matches {
                    self.put::<I>(pair, block.start() + rows.start + row, found);
                    pair += 1;
                }
                ControlFlow::Continue(())
            })?;
        }
        Ok(())
    }
}

impl Pairs {
    pub(super) fn new<I: Index>(
        index: &I,
        lats: &Column,
        lngs: &Column,
        options: &Options,
    ) -> Result<Self> {
        let job = Job::new(options, [lats, lngs])?;
        let total = AtomicUsize::new(0);
        let (blocks, nulls) = job.blocks(|block| {
            let counted = Counted::new(index, &Places::read(block, lats, lngs)?, block)?;
            if total.fetch_add(counted.count, Relaxed) + counted.count > MAX_PAIRS {
                return Err(JoinError::TooManyPairs.into());
            }
            Ok(counted)
        })?;

        let total = total.into_inner();
        let mut rows = vec![0; total];
        let mut positions = vec![0; total];
        let mut metres = vec![0.0; if I::HAS_METRES { total } else { 0 }];
        let mut rest = Room { rows: &mut rows, positions: &mut positions, metres: &mut metres };
        let tasks = blocks.into_iter().map(|Counted { count, kept }| {
            let room = Room {
                rows: rest.rows.split_off_mut(..count).unwrap_or_default(),
                positions: rest.positions.split_off_mut(..count).unwrap_or_default(),
                metres: rest.metres.split_off_mut(..count).unwrap_or_default(),
            };
            (room, kept)
        });
        job.blocks_with(tasks, |block, (mut room, kept)| {
            let Some(kept) = kept else {
                return room.fill(index, &Places::read(block, lats, lngs)?, block);
            };
            for (pair, (row, found)) in kept.into_iter().enumerate() {
                room.put::<I>(pair, block.start() + row as usize, found);
            }
            Ok(())
        })?;
        let metres = I::HAS_METRES.then(|| metres.into());
        Ok(Self { rows: rows.into(), positions: positions.into(), metres, len: job.len, nulls })
    }

    /// Returns the row of each pair, from 0.
    pub fn rows(&self) -> &[i64] {
        &self.rows
    }

    /// Returns the position of each pair's zone or site.
    pub fn positions(&self) -> &[i32] {
        &self.positions
    }

    /// Returns a struct for each pair: its `row`, its `position`, and for sites the `metres`.
    pub fn into_structs(self) -> ArrayRef {
        let rows: ArrayRef = Arc::new(Int64Array::new(self.rows.clone(), None));
        write::pairs([("row", rows)].into_iter().chain(self.matches()), None)
    }

    /// Returns a list for each row: of positions, or for sites of structs of `position` and `metres`. A row without
    /// a place has a null.
    pub fn into_lists(self) -> ArrayRef {
        let mut lens = vec![0; self.len];
        self.rows.iter().for_each(|&row| lens[row as usize] += 1);
        let items = match &self.matches()[..] {
            [(_, positions)] => positions.clone(),
            fields => write::pairs(fields.to_vec(), None),
        };
        let field = Field::new_list_field(items.data_type().clone(), true);
        Arc::new(LargeListArray::new(
            field.into(),
            OffsetBuffer::from_lengths(lens),
            items,
            self.nulls,
        ))
    }

    fn matches(&self) -> Vec<(&'static str, ArrayRef)> {
        let mut fields: Vec<(_, ArrayRef)> =
            vec![("position", Arc::new(Int32Array::new(self.positions.clone(), None)))];
        if let Some(metres) = &self.metres {
            fields.push(("metres", Arc::new(Float64Array::new(metres.clone(), None))));
        }
        fields
    }
}
