//! IDs as integers and as text, and whether they are valid.

use arrow_array::ArrayRef;

use crate::{
    CellType, Options,
    block::which,
    error::Result,
    grid::id::Id,
    job::Job,
    rows::{Bits, Item, Unchecked},
    table::Argument,
    write,
};

pub(crate) fn text<I: Id>(id: I) -> String {
    id.to_string()
}

pub(crate) fn texts<I: Id>([ids]: &[Argument; 1], options: &Options) -> Result<ArrayRef> {
    write::texts::<I>(ids.column()?, options.cell_type.unwrap_or(CellType::LargeUtf8), options)
}

pub(crate) fn integers<I: Id>([column]: &[Argument; 1], options: &Options) -> Result<ArrayRef> {
    let column = column.column()?;
    let ([ids], nulls) = Job::new(options, [column])?.values(|block, [bits]| {
        let (ids, mut are_valid) = (block.ids::<I>(column)?, vec![false; block.len()]);
        bits.copy_from_slice(&ids.bits);
        if I::validate(bits, &mut are_valid) > 0 {
            block.require(which(&are_valid, |&is_valid| is_valid), |row| ids.cause(row))?;
        }
        Ok(())
    })?;
    Bits::<I>::array(ids, nulls, options)
}

pub(crate) const fn is_valid<I: Id>(Unchecked(id): Unchecked<I>) -> bool {
    id.is_some()
}

pub(crate) fn are_valid<I: Id>([column]: &[Argument; 1], options: &Options) -> Result<ArrayRef> {
    let column = column.column()?;
    let ([truths], nulls) = Job::new(options, [column])?.values(|block, [truths]| {
        I::validate(&block.ids::<I>(column)?.bits, truths);
        Ok(())
    })?;
    bool::array(truths, nulls, options)
}
