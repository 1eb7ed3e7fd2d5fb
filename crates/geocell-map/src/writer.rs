//! Taking rows, and then writing their map.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use geocell_arrow::{
    CellType,
    arrow_array::{
        Array, ArrayRef, UInt64Array,
        cast::AsArray,
        types::{Float64Type, Int32Type},
    },
    grid::Grid,
    s2,
};
use geocell_figures::{Budget, Gatherer, Held, Numbers, Order, Plan, Totals};
use s2tiles_store::{Compression, OnConflict, Spool, Surface};
use serde_json::json;

use crate::{
    Error, Options, Output, Projection, Size, Summary, Zoom, breaks,
    draw::MAX_LATITUDE,
    metadata::{self, Facts},
    size,
    tiles::Tiles,
};

/// The rows of a long array are taken so many at a time, which keeps their cells in the processor's cache.
const BATCH_LEN: usize = 1 << 14;

/// A map that takes rows, from any number of threads. Nothing is written until it is finished.
#[derive(Debug)]
pub struct MapWriter {
    output: Output,
    options: Options,
    finest: Size,
    plan: Plan,
    budget: Budget,
    /// Each size with its zooms, the finest last.
    layers: Vec<(Size, Vec<Zoom>, Gatherer)>,
    rows: AtomicU64,
    rows_off_the_map: AtomicU64,
    finer_rows: AtomicU64,
}

/// What a map was made of, and what it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The rows that had a place or a cell.
    pub rows: u64,
    /// Those of them beyond the edge of Web Mercator. They count only in a cell that reaches onto the map.
    pub rows_off_the_map: u64,
    /// Those that had a smaller cell than the map's finest.
    pub finer_rows: u64,
    /// The cells of the finest size.
    pub cells: u64,
    /// The zoom that has those. The lowest is 0.
    pub max_zoom: Zoom,
    /// The tiles, and the bytes of the output.
    pub summary: Summary,
}

impl MapWriter {
    /// Starts a map without rows.
    ///
    /// # Errors
    ///
    /// If the output's format cannot hold the projection, or the options have no size.
    pub fn new(output: Output, options: Options) -> Result<Self, Error> {
        output.check_surfaces([if options.projection == Projection::S2 {
            Surface::Face2
        } else {
            Surface::WebMercator
        }])?;
        let plan = options.weight.iter().fold(Plan::new(options.figures.clone()), Plan::weighted);
        let finest = options
            .finest
            .ok_or_else(|| Error::Values("without a table, a map needs a size".into()))?;
        let sizes = size::by_zoom(finest, options.projection);
        let runs = || sizes.chunk_by(|a, b| a.1 == b.1);
        let budget = Budget::new(output.scratch_folder(), options.memory, runs().count());
        let layer = |run: &[(Zoom, Size)]| {
            (run[0].1, run.iter().map(|it| it.0).collect(), Gatherer::new(plan.clone(), &budget))
        };
        let layers = runs().map(layer).collect();
        let [rows, rows_off_the_map, finer_rows] = <[AtomicU64; 3]>::default();
        Ok(Self {
            output,
            options,
            finest,
            plan,
            budget,
            layers,
            rows,
            rows_off_the_map,
            finer_rows,
        })
    }

    /// Returns the columns that the figures are of, each once, in the order that their values are given in.
    /// After them comes that of any [weights](Options::weight).
    pub fn columns(&self) -> &[String] {
        self.plan.columns()
    }

    /// Adds places in degrees, with an array of numbers for each of the [`columns`](Self::columns). A row whose
    /// place is null or NaN is left out.
    ///
    /// # Errors
    ///
    /// If the arrays do not fit the columns or each other, a latitude is beyond ±90, or a value is infinite.
    /// The rows before that may have been added.
    pub fn add_points(
        &self,
        lats: &dyn Array,
        lngs: &dyn Array,
        values: &[ArrayRef],
    ) -> Result<(), Error> {
        self.in_batches([lats, lngs], values, |[lats, lngs], values| {
            let mut finest = None;
            for (size, _, gatherer) in &self.layers {
                let cells = finest.insert(size.cells_at(&lats, &lngs, CellType::UInt64)?);
                gatherer.add(cells.as_primitive(), values).map_err(Error::figures)?;
            }
            finest.map_or(Ok(()), |cells| self.count(cells.as_primitive(), Some(&lats)))
        })
    }

    /// Adds cells of the map's grid, as 64-bit integers or as text. At each zoom, a cell goes to the one that
    /// holds its centre. In S2 that is its ancestor, and in H3 not always. `count` is that of the rows, unless
    /// they have a [weight](Options::weight).
    ///
    /// # Errors
    ///
    /// As [`add_points`](Self::add_points), and if a cell is invalid or larger than the map's finest.
    pub fn add_cells(&self, cells: &dyn Array, values: &[ArrayRef]) -> Result<(), Error> {
        let finest = self.finest;
        let grid = finest.grid();
        self.in_batches([cells], values, |[cells], values| {
            let cells = grid.spell(&cells, CellType::UInt64)?;
            let sizes = grid.size_numbers(&cells)?;
            let sizes = sizes.as_primitive::<Int32Type>();
            let least = i32::from(finest.number());
            if let Some(row) = sizes.iter().position(|size| size.is_some_and(|size| size < least)) {
                let text = grid.spell(&cells.slice(row, 1), CellType::Utf8)?;
                return Err(Error::TooCoarse {
                    cell: text.as_string::<i32>().value(0).into(),
                    finest,
                });
            }
            self.finer_rows
                .fetch_add(sizes.iter().flatten().filter(|&it| it > least).count() as u64, Relaxed);
            let centres = (grid == Grid::H3)
                .then(|| size::centres(grid, cells.as_primitive()))
                .transpose()?;
            for (size, _, gatherer) in &self.layers {
                let holders = match &centres {
                    Some([lats, lngs]) => size.cells_at(lats, lngs, CellType::UInt64),
                    None => s2::cell_to_parent(&cells, u32::from(size.number()), &<_>::default()),
                }?;
                gatherer.add(holders.as_primitive(), values).map_err(Error::figures)?;
            }
            self.count(cells.as_primitive(), None)
        })
    }

    fn in_batches<const N: usize>(
        &self,
        keys: [&dyn Array; N],
        values: &[ArrayRef],
        add: impl Fn([ArrayRef; N], &[Numbers]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (len, wanted) = (keys[0].len(), self.columns().len());
        if let Some(odd) =
            keys.into_iter().chain(values.iter().map(AsRef::as_ref)).find(|it| it.len() != len)
        {
            return Err(geocell_arrow::Error::Lengths(len, odd.len()).into());
        } else if values.len() != wanted {
            return Err(Error::Values(format!(
                "the figures need an array for each column: {wanted}, not {}",
                values.len()
            )));
        }
        (0..len).step_by(BATCH_LEN).try_for_each(|start| {
            let batch = |array: &dyn Array| array.slice(start, BATCH_LEN.min(len - start));
            let numbers =
                values.iter().map(|it| Numbers::new(&batch(it))).collect::<Result<Vec<_>, _>>();
            add(keys.map(batch), &numbers.map_err(Error::figures)?).map_err(|mut error| {
                if let Error::Column(geocell_arrow::Error::Row { row, .. }) = &mut error {
                    *row += start;
                }
                error
            })
        })
    }

    /// Counts the rows that have cells. Without latitudes as doubles, the cells' centres stand for them.
    fn count(&self, cells: &UInt64Array, lats: Option<&ArrayRef>) -> Result<(), Error> {
        self.rows.fetch_add((cells.len() - cells.null_count()) as u64, Relaxed);
        if self.options.projection == Projection::WebMercator {
            let lats = match lats.and_then(|it| it.as_primitive_opt::<Float64Type>()) {
                Some(lats) => lats.clone(),
                None => size::centres(self.finest.grid(), cells)?[0].clone(),
            };
            let is_off = |&row: &usize| lats.value(row).abs() > MAX_LATITUDE && cells.is_valid(row);
            self.rows_off_the_map
                .fetch_add((0..cells.len()).filter(is_off).count() as u64, Relaxed);
        }
        Ok(())
    }

    /// Draws the tiles on all cores, and writes them.
    ///
    /// # Errors
    ///
    /// If there is nothing to draw, or the output cannot be written.
    pub fn finish(self) -> Result<Report, Error> {
        let Self { output, options, finest, budget, layers, .. } = self;
        let [rows, rows_off_the_map, finer_rows] =
            [self.rows, self.rows_off_the_map, self.finer_rows].map(AtomicU64::into_inner);
        if rows == 0 {
            return Err(Error::Empty);
        }
        let finish = |(size, zooms, gatherer): (_, Vec<_>, Gatherer)| {
            Ok((size, zooms, gatherer.finish(Order::ByCell).map_err(Error::figures)?))
        };
        let layers = layers.into_iter().map(finish).collect::<Result<Vec<_>, Error>>()?;
        let (_, zooms, totals) = layers.last().ok_or(Error::Empty)?;
        let mut facts = Facts {
            finest,
            figures: totals.fields().iter().map(|it| it.name().clone()).collect(),
            zooms: Vec::new(),
            max_zoom: zooms[0],
            bounds: metadata::bounds(totals, finest, options.projection)?,
        };
        let (cells, max_zoom) = (totals.cells(), facts.max_zoom);

        let (mut done, total) =
            (0, layers.iter().map(|(_, _, totals)| 2 * totals.cells()).sum::<u64>());
        let mut advance = |cells: u64| {
            done = total.min(done + cells);
            let is_stopped =
                options.on_progress.as_ref().is_some_and(|tell| tell(done, total).is_break());
            if is_stopped { Err(Error::Stopped) } else { Ok(()) }
        };
        // The spool has up to four collections, which take a quarter of the budget together.
        let mut spool =
            Spool::with_scratch(budget.scratch(16), Compression::Gzip).map_err(Error::output)?;
        let bytes = |totals: &Totals| totals.held().map_or(0, Held::bytes);
        let mut held: usize = layers.iter().map(|(_, _, totals)| bytes(totals)).sum();
        for (size, zooms, totals) in layers {
            let room = budget.for_drawing().saturating_sub(held);
            held -= bytes(&totals);
            let tiles = Tiles {
                totals: &totals,
                size,
                zooms: &zooms,
                projection: options.projection,
                budget: &budget,
                room,
            };
            if !tiles.write(&mut spool, &mut advance)? && size == finest {
                return Err(Error::OffTheMap);
            }
            let (cells, breaks) = (totals.cells(), breaks::of_figures(&totals, &budget)?);
            let about = |zoom: &Zoom| json!({"zoom": zoom.get(), "size": size.number(), "cells": cells, "breaks": breaks});
            facts.zooms.extend(zooms.iter().map(about));
        }
        let tiles = spool.sort(OnConflict::Refuse).map_err(Error::output)?;
        let metadata = metadata::of_map(&options, facts, &tiles);
        let summary = output.write(tiles, &metadata, |_, _| {})?;
        Ok(Report { rows, rows_off_the_map, finer_rows, cells, max_zoom, summary })
    }
}
