//! One number or truth about each cell.

use std::sync::Arc;

use arrow_array::{
    ArrayRef, BooleanArray,
    types::{Float64Type, Int32Type},
};
use h3_grid::EARTH_RADIUS_M;

use crate::{
    Column, Options,
    block::{Block, which},
    error::Result,
    grid::batch::ColumnCell,
    job::{Job, Results},
    write,
};

/// The unit of an area. Metres are on a sphere with the surface of the WGS 84 ellipsoid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AreaUnit {
    /// m²
    SquareMetres,
    /// km²
    SquareKilometres,
    /// The area on the unit sphere.
    Steradians,
}

pub(crate) fn is_valid<C: ColumnCell>(cells: &Column, options: &Options) -> Result<ArrayRef> {
    let validate = |block: &mut Block<'_>, [out]: [&mut [bool]; 1]| {
        C::validate(&block.ids::<C>(cells)?.bits, out);
        Ok(())
    };
    Job::new(options, [cells])?.values(validate).map(truths)
}

pub(crate) fn size<C: ColumnCell>(cells: &Column, options: &Options) -> Result<ArrayRef> {
    of_each(cells, options, |cell: C| [i32::from(cell.size().into())])
        .map(write::numbers::<Int32Type>)
}

pub(crate) fn area<C: ColumnCell>(
    cells: &Column,
    unit: AreaUnit,
    options: &Options,
) -> Result<ArrayRef> {
    let radius = match unit {
        AreaUnit::SquareMetres => EARTH_RADIUS_M,
        AreaUnit::SquareKilometres => EARTH_RADIUS_M / 1000.0,
        AreaUnit::Steradians => 1.0,
    };
    of_each(cells, options, |cell: C| [cell.area_steradians() * radius * radius])
        .map(write::numbers::<Float64Type>)
}

pub(crate) fn of_each<C: ColumnCell, T: Copy + Default + Send, const N: usize>(
    cells: &Column,
    options: &Options,
    facts: impl Fn(C) -> [T; N] + Sync,
) -> Result<Results<[Vec<T>; N]>> {
    Job::new(options, [cells])?.values(|block, mut columns: [&mut [T]; N]| {
        let ids = block.ids::<C>(cells)?;
        let step = |row| {
            for (column, fact) in columns.iter_mut().zip(facts(ids.cell(row)?)) {
                column[row] = fact;
            }
            Ok(())
        };
        block.each(step).map(drop)
    })
}

pub(crate) fn truths(([values], nulls): Results<[Vec<bool>; 1]>) -> ArrayRef {
    Arc::new(BooleanArray::new(which(&values, |&it| it), nulls))
}
