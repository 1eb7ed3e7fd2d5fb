//! The joins, with the arguments of the table.

use arrow_array::ArrayRef;

use crate::{
    Error, Options,
    error::Result,
    join::{self, Pairs, Radius},
    table::{Argument, Value},
};

pub(crate) fn locate([zones, lats, lngs]: &[Argument; 3], options: &Options) -> Result<ArrayRef> {
    join::locate(zones.zones()?, lats.column()?.clone(), lngs.column()?.clone(), options)
}

pub(crate) fn pairs(
    [zones, lats, lngs, is_flat]: &[Argument; 4],
    options: &Options,
) -> Result<ArrayRef> {
    let pairs =
        join::pairs(zones.zones()?, lats.column()?.clone(), lngs.column()?.clone(), options)?;
    Ok(array(pairs, is_flat))
}

pub(crate) fn nearest(
    [sites, lats, lngs, metres]: &[Argument; 4],
    options: &Options,
) -> Result<ArrayRef> {
    let [lats, lngs] = [lats.column()?.clone(), lngs.column()?.clone()];
    join::nearest(sites.sites()?, lats, lngs, radius(metres)?, options)
}

pub(crate) fn within(
    [sites, lats, lngs, metres, is_flat]: &[Argument; 5],
    options: &Options,
) -> Result<ArrayRef> {
    let [lats, lngs] = [lats.column()?.clone(), lngs.column()?.clone()];
    Ok(array(join::within(sites.sites()?, lats, lngs, radius(metres)?, options)?, is_flat))
}

fn radius(metres: &Argument) -> Result<Radius> {
    let Value::Number(metres) = metres.value() else { return Ok(Radius::ANY) };
    Radius::from_metres(metres).map_err(Error::from)
}

fn array(pairs: Pairs, is_flat: &Argument) -> ArrayRef {
    if is_flat.is_set() { pairs.into_structs() } else { pairs.into_lists() }
}
