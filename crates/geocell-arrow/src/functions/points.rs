//! Between places and cells.

use arrow_array::ArrayRef;
use h3_grid::{Lat, LatLng, Lng};

use crate::{
    CellType, Options, block::which, error::Result, grid::batch::ColumnCell, invalid::Checked,
    job::Job, table::Argument, write,
};

#[inline]
pub(crate) fn cell<C: ColumnCell>(lat: f64, lng: f64, size: C::Size) -> Checked<C> {
    Ok(C::at(LatLng::new(Lat(lat), Lng(lng))?, size))
}

pub(crate) fn cells<C: ColumnCell>(
    [lats, lngs, sizes]: &[Argument; 3],
    options: &Options,
) -> Result<ArrayRef> {
    let [lats, lngs, sizes] = [lats.column()?, lngs.column()?, sizes.column()?];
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

pub(crate) fn centers<C: ColumnCell>(
    [cells]: &[Argument; 1],
    options: &Options,
) -> Result<ArrayRef> {
    let cells = cells.column()?;
    let (angles, nulls) = Job::new(options, [cells])?.values(|block, [lats, lngs]| {
        let ids = block.ids::<C>(cells)?;
        if C::decode(&ids.bits, lats, lngs) > 0 {
            block.require(which(lats, |lat| !lat.is_nan()), |row| ids.cause(row))?;
        }
        Ok(())
    })?;
    Ok(write::places(angles, nulls))
}
