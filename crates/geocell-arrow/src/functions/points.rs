//! Between places, cells and their text.

use std::sync::Arc;

use arrow_array::{ArrayRef, Float64Array};

use crate::{
    CellType, Column, Options, block::which, error::Result, grid::batch::ColumnCell, job::Job,
    write,
};

pub(crate) fn to_cell<C: ColumnCell>(
    lats: &Column,
    lngs: &Column,
    sizes: &Column,
    options: &Options,
) -> Result<ArrayRef> {
    let ([ids], nulls) = Job::new(options, [lats, lngs, sizes])?.values(|block, [ids]| {
        let (lats, lngs, mut marked) = (block.degrees(lats)?, block.degrees(lngs)?, 0);
        for (rows, size) in block.sizes::<C>(sizes)?.0 {
            marked += C::encode(&lats[rows.clone()], &lngs[rows.clone()], size, &mut ids[rows]);
        }
        if marked > 0 {
            block.require_places(&lats, &lngs, which(ids, |&id| id != 0))?;
        }
        Ok(())
    })?;
    write::cells::<C>((ids, nulls), options.cell_type.unwrap_or(CellType::UInt64), options)
}

pub(crate) fn to_place<C: ColumnCell>(cells: &Column, options: &Options) -> Result<ArrayRef> {
    let (angles, nulls) = Job::new(options, [cells])?.values(|block, [lats, lngs]| {
        let ids = block.ids::<C>(cells)?;
        if C::decode(&ids.bits, lats, lngs) > 0 {
            block.require(which(lats, |it| !it.is_nan()), |row| ids.cause(row))?;
        }
        Ok(())
    })?;
    let [lats, lngs] = angles.map(|it| Arc::new(Float64Array::new(it.into(), nulls.clone())));
    Ok(write::pairs([("lat", lats as ArrayRef), ("lng", lngs)], nulls))
}

pub(crate) fn to_text<C: ColumnCell>(cells: &Column, options: &Options) -> Result<ArrayRef> {
    write::texts::<C>(cells, options.cell_type.unwrap_or(CellType::LargeUtf8), options)
}

pub(crate) fn to_id<C: ColumnCell>(cells: &Column, options: &Options) -> Result<ArrayRef> {
    let ([ids], nulls) = Job::new(options, [cells])?.values(|block, [out]| {
        let (ids, mut are_valid) = (block.ids::<C>(cells)?, vec![false; block.len()]);
        out.copy_from_slice(&ids.bits);
        if C::validate(out, &mut are_valid) > 0 {
            block.require(which(&are_valid, |&it| it), |row| ids.cause(row))?;
        }
        Ok(())
    })?;
    let cell_type = options.cell_type.filter(|&it| it == CellType::Int64);
    write::cells::<C>((ids, nulls), cell_type.unwrap_or(CellType::UInt64), options)
}
