//! Cells as text, in each of Arrow's string types.

use std::sync::Arc;

use arrow_array::{
    ArrayRef, GenericStringArray, OffsetSizeTrait, StringViewArray, builder::make_view,
};
use arrow_buffer::{Buffer, NullBuffer, OffsetBuffer};

use super::{Part, Ragged};
use crate::{
    CellType, Column, Error, Options,
    block::{Block, which},
    error::Result,
    grid::id::Id,
    job::Job,
};

/// Any `cell_type` that is not text stands for large strings.
pub(crate) fn texts<C: Id>(
    cells: &Column,
    cell_type: CellType,
    options: &Options,
) -> Result<ArrayRef> {
    let job = Job::new(options, [cells])?;
    if cell_type == CellType::Utf8View {
        return views::<C>(&job, cells);
    }
    let Ragged { items, offsets, nulls } =
        Ragged::join(&job, job.blocks(|block| spell::<C>(block, cells))?)?;
    if cell_type != CellType::Utf8 {
        return Ok(ascii(offsets, items, nulls));
    }
    i32::try_from(items.len()).map_err(|_| Error::TooMuchText)?;
    Ok(ascii(OffsetBuffer::new(offsets.iter().map(|&it| it as i32).collect()), items, nulls))
}

/// Makes a string array of the text that [`spell`] wrote. Arrow's validation is skipped: it runs on one
/// thread, and takes as long as writing the text did.
#[expect(unsafe_code, reason = "a measured hot spot")]
fn ascii<O: OffsetSizeTrait>(
    offsets: OffsetBuffer<O>,
    text: Vec<u8>,
    nulls: Option<NullBuffer>,
) -> ArrayRef {
    assert!(offsets[offsets.len() - 1].as_usize() == text.len());
    assert!(nulls.as_ref().is_none_or(|it| it.len() + 1 == offsets.len()));
    // SAFETY: The offsets are in order by their type, and end with the text. `spell` has checked that
    // the text is ASCII, so it is UTF-8 wherever it is cut.
    Arc::new(unsafe { GenericStringArray::new_unchecked(offsets, Buffer::from_vec(text), nulls) })
}

/// Views point into any number of buffers, so each block's text stays where it was written.
#[expect(unsafe_code, reason = "a measured hot spot, as in `ascii`")]
fn views<C: Id>(job: &Job<'_>, cells: &Column) -> Result<ArrayRef> {
    let (parts, nulls) = job.blocks(|block| spell::<C>(block, cells))?;
    let mut views = vec![0; job.len];
    let mut left = &mut views[..];
    let task = |(index, part): (u32, Part<u8>)| {
        (index, left.split_off_mut(..part.ends.len()).unwrap_or_default(), part)
    };
    let buffers = job.share((0..).zip(parts).map(task).collect(), |(index, views, part), _| {
        let mut start = 0;
        for (view, &end) in views.iter_mut().zip(&part.ends) {
            *view = make_view(&part.items[start..end], index, start as u32);
            start = end;
        }
        Ok(Buffer::from_vec(part.items))
    })?;
    // SAFETY: Each view is `make_view`'s of just the bytes that it points to, which `spell` has checked
    // to be ASCII. There is a view and a bit of `nulls` for each row of the job.
    Ok(Arc::new(unsafe { StringViewArray::new_unchecked(views.into(), buffers.into(), nulls) }))
}

fn spell<C: Id>(block: &mut Block<'_>, cells: &Column) -> Result<Part<u8>> {
    let ids = block.ids::<C>(cells)?;
    let mut part = Part { items: vec![0; 16 * block.len()], ends: vec![0; block.len()] };
    if C::format(&ids.bits, &mut part.items, &mut part.ends) > 0 {
        let mut are_valid = vec![false; block.len()];
        C::validate(&ids.bits, &mut are_valid);
        block.require(which(&are_valid, |&it| it), |row| ids.cause(row))?;
    }
    part.items.truncate(part.ends.last().copied().unwrap_or(0));
    assert!(part.items.is_ascii());
    Ok(part)
}
