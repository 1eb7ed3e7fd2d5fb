//! Making the tiles of the zooms that show one size of cell.
//!
//! There are three stages, each on all cores: the cells are drawn and cut into *pieces*, one for each tile
//! that a cell lies in; the pieces are sorted by tile; and each tile is encoded from its pieces.

use std::ops::ControlFlow;

use flate2::{Compress, Compression, FlushCompress, Status};
use geocell_arrow::arrow_array::{
    Array, ArrayRef,
    cast::AsArray,
    types::{Decimal128Type, Float64Type, Int64Type},
};
use geocell_figures::Totals;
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

pub(crate) struct Tiles<'a> {
    pub(crate) totals: &'a Totals,
    pub(crate) size: Size,
    pub(crate) zooms: &'a [Zoom],
    pub(crate) projection: Projection,
}

impl Tiles<'_> {
    /// Returns whether any cell lies on the map. `advance` hears of each cell about twice: as it is drawn, and as it
    /// is encoded.
    pub(crate) fn write(
        &self,
        spool: &mut Spool,
        advance: &mut dyn FnMut(usize) -> Result<(), Error>,
    ) -> Result<bool, Error> {
        // A few cells lie in two tiles, and a hexagon's geometry has about 20 bytes.
        let rows = self.totals.rows();
        let room = rows.len() * self.zooms.len() * 5 / 4;
        let (mut pieces, mut geometries) =
            (Vec::with_capacity(room), Vec::with_capacity(24 * room));
        let tasks = (0..rows.len())
            .step_by(TASK_LEN)
            .map(|start| (start, TASK_LEN.min(rows.len() - start)));
        let gather = |(more, bytes): (Vec<Piece>, Vec<u8>)| {
            let moved = |piece: Piece| Piece { start: geometries.len() + piece.start, ..piece };
            pieces.extend(more.into_iter().map(moved));
            geometries.extend(bytes);
            Ok(())
        };
        on_all_cores(tasks, advance, |start| self.draw(start), gather)?;
        geocell_stream::sort_by_key(&mut pieces, |it| (it.tile, it.row));

        let mut rest = &pieces[..];
        let tasks = std::iter::from_fn(|| {
            let last = rest.get(TASK_LEN).or(rest.last())?.tile;
            let task = rest.split_off(..rest.partition_point(|it| it.tile <= last))?;
            Some((task, task.len() * rows.len() / pieces.len()))
        });
        let store = |tiles: Vec<(TileAddress, Vec<u8>)>| {
            tiles
                .into_iter()
                .try_for_each(|(tile, bytes)| spool.add_stored(tile, &bytes))
                .map_err(Error::output)
        };
        on_all_cores(tasks, advance, |pieces| self.encode(pieces, &geometries), store)?;
        Ok(pieces.iter().any(|it| it.is_inside))
    }

    fn draw(&self, start: usize) -> (Vec<Piece>, Vec<u8>) {
        let (mut pieces, mut geometries, mut corners) = (Vec::new(), Vec::new(), Vec::new());
        let mut pens =
            Vec::from_iter(self.zooms.iter().map(|&zoom| Pen::new(self.projection, zoom)));
        for (row, cell) in (start as u32..).zip(&self.totals.rows()[start..]).take(TASK_LEN) {
            size::corners(self.size.grid(), cell.cell(), &mut corners);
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

    /// Takes all pieces of some tiles. A tile that has cells only in its buffer is left out.
    fn encode(&self, pieces: &[Piece], geometries: &[u8]) -> Vec<(TileAddress, Vec<u8>)> {
        let rows = Vec::from_iter(pieces.iter().map(|it| self.totals.rows()[it.row as usize]));
        let columns = Vec::from_iter(self.totals.columns(&rows).iter().map(values));
        let keys = Vec::from_iter(
            ["cell".into()]
                .into_iter()
                .chain(self.totals.fields().iter().map(|it| it.name().clone())),
        );
        let (mut layer, mut tiles, mut first) = (LayerWriter::default(), Vec::new(), 0);
        let mut compressor = Compress::new_gzip(Compression::new(GZIP_LEVEL), 15);
        for pieces in pieces.chunk_by(|a, b| a.tile == b.tile) {
            if pieces.iter().any(|it| it.is_inside) {
                for (index, &Piece { start, len, .. }) in (first..).zip(pieces) {
                    size::spell(self.size.grid(), rows[index].cell(), |text| {
                        let values = [Some(Value::Unique(text))]
                            .into_iter()
                            .chain(columns.iter().map(|it| it[index]));
                        layer.add(&geometries[start..][..len.into()], values);
                    });
                }
                tiles.push((
                    pieces[0].tile,
                    gzip(&mut compressor, &layer.finish(LAYER, &keys, draw::EXTENT as u32)),
                ));
            }
            first += pieces.len();
        }
        tiles
    }
}

/// Runs `work` on the tasks in parallel, and passes the results to `sink` in order. Each task comes with a
/// number of cells, which is reported to `advance` as progress.
fn on_all_cores<T: Send, R: Send>(
    tasks: impl Iterator<Item = (T, usize)>,
    advance: &mut dyn FnMut(usize) -> Result<(), Error>,
    work: impl Fn(T) -> R + Sync,
    sink: impl FnMut(R) -> Result<(), Error> + Send,
) -> Result<(), Error> {
    let go_on = |flow: ControlFlow<()>| flow.continue_value().ok_or(Error::Stopped);
    let read = |emit: Emit<'_, T>| {
        { tasks }.try_for_each(|(task, cells)| advance(cells).and_then(|()| go_on(emit(task))))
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
