//! The fields that an ID is made of.

use h3_grid::{BaseCell, Fields, Index};
use s2_cell::{Face, FaceIj};

use crate::{
    CellId, CellIndex, Invalid, Level, Reason, Resolution,
    grid::Cell,
    invalid::Checked,
    read::LeafCoordinate,
    rows::{Digits, Few, LeafIj},
};

#[inline]
pub(crate) fn size<C: Cell>(cell: C) -> u8 {
    cell.size().into()
}

pub(crate) fn digit(index: Index, resolution: Resolution) -> Checked<u8> {
    let position = resolution.get().checked_sub(1);
    let position =
        position.ok_or_else(|| Invalid::new(Reason::Size, "resolution 0 has no digit"))?;
    Ok(Fields::new(index.get()).digits()[usize::from(position)])
}

pub(crate) fn deconstruct(cell: CellIndex) -> Few<impl Iterator<Item = u8>> {
    Few(std::iter::once(cell.base_cell().get()).chain(cell.digits().map(u8::from)))
}

pub(crate) fn construct(
    base_cell: BaseCell,
    Digits(digits): Digits,
    resolution: Option<Resolution>,
) -> Checked<CellIndex> {
    if let Some(resolution) = resolution.filter(|given| usize::from(given.get()) != digits.len()) {
        let cause = format!("resolution {resolution} has that many digits, not {}", digits.len());
        return Err(Invalid::new(Reason::Argument, cause));
    }
    CellIndex::from_parts(base_cell, &digits).map_err(|cause| {
        let is_too_long = matches!(cause, h3_grid::Error::Resolution(_));
        Invalid::new(if is_too_long { Reason::Size } else { Reason::MissingChild }, cause)
    })
}

pub(crate) fn face_ij(cell: CellId) -> LeafIj {
    let leaf = cell.ij();
    LeafIj { face: leaf.face().get(), i: leaf.i(), j: leaf.j() }
}

pub(crate) fn at_face_ij(
    face: Face,
    LeafCoordinate(i): LeafCoordinate,
    LeafCoordinate(j): LeafCoordinate,
    level: Level,
) -> Checked<CellId> {
    let leaf = FaceIj::new(face, i, j).map_err(|cause| Invalid::new(Reason::Range, cause))?;
    Ok(CellId::from_ij(leaf, level))
}
