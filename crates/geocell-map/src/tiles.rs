//! Making the tiles of the zooms that show one size of cell.
//!
//! There are three stages, each on all cores: the cells are drawn and cut into *pieces*, one for each tile
//! that a cell lies in; the pieces are sorted by tile; and each tile is encoded from its pieces.
//!
//! If the pieces do not fit in memory, only their tiles, cells and figures are sorted, on disk. Each cell is then
//! drawn a second time, as its tile is encoded.

use std::{ops::ControlFlow, sync::Arc};

use flate2::{Compress, Compression, FlushCompress, Status};
use geocell_arrow::arrow_array::{
    Array, ArrayRef, Int64Array,
    cast::AsArray,
    types::{Decimal128Type, Float64Type, Int64Type},
};
use geocell_figures::{Batch, Budget, Held, Row, RowSorter, Totals};
use geocell_mvt::{LayerWriter, Value};
use geocell_stream::Emit;
use s2tiles_store::{Spool, TileAddress};

use crate::{
    Error, Projection, Size, Zoom,
    draw::{self, Pen},
    size,
};

pub(crate) const LAYER: &str = "cells";

/// About how many cells a thread takes at a time.
const TASK_LEN: usize = 1 << 13;

/// The quickest level that makes its own Huffman codes.
const GZIP_LEVEL: u32 = 2;

/// The part of a cell that lies in one tile.
#[derive(Clone, Copy)]
struct Piece {
    tile: TileAddress,
    /// Whether it lies in more than the buffer.
    is_inside: bool,
    /// The index of the cell.
    row: u32,
    /// Where its geometry starts among all, and its length.
    start: usize,
    len: u16,
}

/// The memory for a cell at one zoom. A few cells lie in two tiles, and a hexagon's geometry has about 20 bytes.
const PIECE_BYTES: u64 = (size_of::<Piece>() as u64 + 24) * 5 / 4;

/// Is told how many more cells have been drawn or encoded.
pub(crate) type Advance<'a> = &'a mut dyn FnMut(u64) -> Result<(), Error>;

type Encoded = Vec<(TileAddress, Vec<u8>)>;

pub(crate) struct Tiles<'a> {
    pub(crate) totals: &'a Totals,
    pub(crate) size: Size,
    pub(crate) zooms: &'a [Zoom],
    pub(crate) projection: Projection,
    pub(crate) budget: &'a Budget,
    /// The bytes that the figures of all sizes leave for pieces.
    pub(crate) room: usize,
}

impl Tiles<'_> {
    /// Returns whether any cell lies on the map. `advance` hears of each cell about twice: as it is drawn, and as it
    /// is encoded.
    pub(crate) fn write(&self, spool: &mut Spool, advance: Advance<'_>) -> Result<bool, Error> {
        let mut has_tiles = false;
        let store = |tiles: Encoded| {
            has_tiles |= !tiles.is_empty();
            let mut tiles = tiles.into_iter();
            tiles
                .try_for_each(|(tile, bytes)| spool.add_stored(tile, &bytes))
                .map_err(Error::output)
        };
        let bytes = self.totals.cells() * self.zooms.len() as u64 * PIECE_BYTES;
        match self.totals.held().filter(|_| bytes <= self.room as u64) {
            Some(held) => self.sort_in_memory(held, advance, store),
            None => self.sort_on_disk(advance, store),
        }?;
        Ok(has_tiles)
    }

    fn sort_in_memory(
        &self,
        held: &Held,
        advance: Advance<'_>,
        store: impl FnMut(Encoded) -> Result<(), Error> + Send,
    ) -> Result<(), Error> {
        let rows = held.rows();
        let room = rows.len() * self.zooms.len() * 5 / 4;
        let mut pieces = Vec::with_capacity(room);
        let mut geometries = Vec::with_capacity(24 * room);
        let tasks = (0..).step_by(TASK_LEN).zip(rows.chunks(TASK_LEN));
        let tasks = tasks.map(|(first, rows)| Ok(((first, rows), rows.len() as u64)));
        let draw = |(first, rows): (u32, &[Row])| {
            self.draw((first..).zip(rows.iter().map(|row| row.cell())))
        };
        let gather = |(more, bytes): (Vec<Piece>, Vec<u8>)| {
            let moved = |piece: Piece| Piece { start: geometries.len() + piece.start, ..piece };
            pieces.extend(more.into_iter().map(moved));
            geometries.extend(bytes);
            Ok(())
        };
        on_all_cores(tasks, advance, draw, gather)?;
        // Geometries are in the order of their cells.
        geocell_stream::sort_by_key(&mut pieces, |piece| (piece.tile, piece.start));

        let mut rest = &pieces[..];
        let tasks = std::iter::from_fn(|| {
            let last = rest.get(TASK_LEN).or(rest.last())?.tile;
            let task = rest.split_off(..rest.partition_point(|piece| piece.tile <= last))?;
            Some(Ok((task, (task.len() * rows.len() / pieces.len()) as u64)))
        });
        let encode = |pieces: &[Piece]| {
            let own = Vec::from_iter(pieces.iter().map(|piece| rows[piece.row as usize]));
            let (cells, columns) = Batch::Held(held, &own).into_arrays();
            let pieces =
                Vec::from_iter((0..).zip(pieces).map(|(row, &piece)| Piece { row, ..piece }));
            self.encode(&pieces, &geometries, &cells, &columns)
        };
        on_all_cores(tasks, advance, encode, store)
    }

    fn sort_on_disk(
        &self,
        advance: Advance<'_>,
        store: impl FnMut(Encoded) -> Result<(), Error> + Send,
    ) -> Result<(), Error> {
        // A key is a tile, a cell and its count.
        let figures = &self.totals.fields()[1..];
        let mut sorter = RowSorter::<(u64, u64, u64)>::new(figures.len(), self.budget, 4);
        let mut pieces = 0;
        let tasks = self.totals.batches(TASK_LEN);
        let tasks = tasks.map(|batch| Ok((batch.map_err(Error::figures)?, TASK_LEN as u64)));
        let find_tiles = |batch: Batch<'_>| {
            let (cells, columns) = batch.into_arrays();
            let (pieces, _) = self.draw((0..).zip(cells.iter().copied()));
            let counts = columns[0].as_primitive::<Int64Type>();
            let key = |&Piece { tile, row, .. }: &Piece| {
                let row = row as usize;
                (row, (tile.to_bits(), cells[row], counts.value(row).cast_unsigned()))
            };
            // A cell across the antimeridian can lie in one tile twice.
            let mut keys = Vec::from_iter(pieces.iter().map(key));
            keys.sort_unstable();
            keys.dedup();
            (keys, columns)
        };
        on_all_cores(tasks, advance, find_tiles, |(keys, columns)| {
            pieces += keys.len() as u64;
            let mut keys = keys.into_iter();
            keys.try_for_each(|(row, key)| sorter.push(key, &columns[1..], row))
                .map_err(Error::figures)
        })?;

        let sorted = sorter.finish().map_err(Error::figures)?;
        let tasks = sorted.batches(figures, TASK_LEN, |a, b| a.0 == b.0).map(|batch| {
            let (keys, figures) = batch.map_err(Error::figures)?;
            let cells = keys.len() as u64 * self.totals.cells() / pieces;
            Ok(((keys, figures), cells))
        });
        let encode = |(keys, mut columns): (Vec<(u64, u64, u64)>, Vec<ArrayRef>)| {
            let (tiles, cells, counts): (Vec<_>, Vec<_>, Vec<_>) = keys
                .into_iter()
                .map(|(tile, cell, count)| (tile, cell, count.cast_signed()))
                .collect();
            columns.insert(0, Arc::new(Int64Array::from(counts)));
            let (mut pieces, geometries) = self.draw((0..).zip(cells.iter().copied()));
            pieces.retain(|piece| piece.tile.to_bits() == tiles[piece.row as usize]);
            self.encode(&pieces, &geometries, &cells, &columns)
        };
        on_all_cores(tasks, advance, encode, store)
    }

    /// Takes cells with their indices, and returns their pieces and the geometries of those.
    fn draw(&self, cells: impl Iterator<Item = (u32, u64)>) -> (Vec<Piece>, Vec<u8>) {
        let (mut pieces, mut geometries, mut corners) = (Vec::new(), Vec::new(), Vec::new());
        let mut pens =
            Vec::from_iter(self.zooms.iter().map(|&zoom| Pen::new(self.projection, zoom)));
        for (row, cell) in cells {
            size::corners(self.size.grid(), cell, &mut corners);
            for pen in &mut pens {
                pen.draw(&corners, |tile, is_inside, geometry: &[u8]| {
                    pieces.push(Piece {
                        tile,
                        is_inside,
                        row,
                        start: geometries.len(),
                        len: geometry.len() as u16,
                    });
                    geometries.extend_from_slice(geometry);
                });
            }
        }
        (pieces, geometries)
    }

    /// Takes all pieces of some tiles, whose rows are those of `cells` and `columns`. A tile that has cells only in
    /// its buffer is left out.
    fn encode(
        &self,
        pieces: &[Piece],
        geometries: &[u8],
        cells: &[u64],
        columns: &[ArrayRef],
    ) -> Encoded {
        let columns = Vec::from_iter(columns.iter().map(values));
        let names = self.totals.fields().iter().map(|field| field.name().clone());
        let keys = Vec::from_iter(["cell".into()].into_iter().chain(names));
        let mut layer = LayerWriter::default();
        let mut compressor = Compress::new_gzip(Compression::new(GZIP_LEVEL), 15);
        let encode = |pieces: &[Piece]| {
            for &Piece { row, start, len, .. } in pieces {
                size::spell(self.size.grid(), cells[row as usize], |text| {
                    let figures = columns.iter().map(|column| column[row as usize]);
                    let values = [Some(Value::Unique(text))].into_iter().chain(figures);
                    layer.add(&geometries[start..][..len.into()], values);
                });
            }
            (
                pieces[0].tile,
                gzip(&mut compressor, &layer.finish(LAYER, &keys, draw::EXTENT as u32)),
            )
        };
        let tiles = pieces.chunk_by(|a, b| a.tile == b.tile);
        tiles.filter(|pieces| pieces.iter().any(|piece| piece.is_inside)).map(encode).collect()
    }
}

/// Runs `work` on the tasks in parallel, and passes the results to `sink` in order. Each task comes with a
/// number of cells, which is reported to `advance` as progress.
fn on_all_cores<T: Send, R: Send>(
    tasks: impl Iterator<Item = Result<(T, u64), Error>>,
    advance: Advance<'_>,
    work: impl Fn(T) -> R + Sync,
    sink: impl FnMut(R) -> Result<(), Error> + Send,
) -> Result<(), Error> {
    let go_on = |flow: ControlFlow<()>| flow.continue_value().ok_or(Error::Stopped);
    let read = |emit: Emit<'_, T>| {
        { tasks }.try_for_each(|task| {
            let (task, cells) = task?;
            advance(cells).and_then(|()| go_on(emit(task)))
        })
    };
    let step = |task, emit: Emit<'_, R>| go_on(emit(work(task)));
    geocell_stream::map(1, read, || &step, sink)
}

/// A figure as a tile can hold it. A decimal, and a whole number beyond 64 bits, becomes the nearest float.
pub(crate) fn values(array: &ArrayRef) -> Vec<Option<Value<'static>>> {
    if let Some(wholes) = array.as_primitive_opt::<Int64Type>() {
        return wholes.iter().map(|it| it.map(Value::Whole)).collect();
    } else if let Some(reals) = array.as_primitive_opt::<Float64Type>() {
        return reals.iter().map(|it| it.map(Value::Real)).collect();
    }
    let decimals = array.as_primitive::<Decimal128Type>();
    let value = |row| {
        let whole = i64::try_from(decimals.value(row)).ok().filter(|_| decimals.scale() == 0);
        whole
            .map(Value::Whole)
            .or_else(|| decimals.value_as_string(row).parse().ok().map(Value::Real))
    };
    (0..array.len()).map(|row| array.is_valid(row).then(|| value(row))?).collect()
}

/// A new compressor would take as long to set up as a small tile takes to compress.
fn gzip(compressor: &mut Compress, plain: &[u8]) -> Vec<u8> {
    let mut packed = Vec::with_capacity(plain.len() + plain.len() / 8 + 64);
    compressor.reset();
    let status = compressor.compress_vec(plain, &mut packed, FlushCompress::Finish);
    assert!(matches!(status, Ok(Status::StreamEnd)), "no data grows by an eighth");
    packed
}
