//! Local IJ coordinates: the origin's base cell and its neighbours, unfolded into one plane.
//!
//! A cell's digits give its position within its base cell. For a cell in a neighbouring base cell, that
//! position is rotated to the axes of the origin's base cell, and added to the neighbour's centre.
//!
//! A pentagon has only five of the six directions, so unfolding it leaves an empty wedge of 60°: the *gap*.
//! Some directions are rotated by 60° to move the gap to the far side from the origin. The direction in
//! which something lies after that rotation is its *placed* direction.

use h3_lattice::{Cell, Digits, Turn, Vector};

/// A cell's column and row near some origin. The axes are 120° apart.
///
/// They count from the centre of the origin's base cell, not from the origin, and mean nothing
/// under another origin. Around a pentagon they leave a gap, on the far side from the origin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct LocalIj {
    /// The steps along the i axis.
    pub i: i32,
    /// The steps along the j axis.
    pub j: i32,
}

/// An unfolded base cell. `viewed_from` is the direction from its centre towards the origin, which decides
/// where a pentagon's gap goes. It is `None` if the origin is at the centre.
#[derive(Clone, Copy)]
struct Flat {
    base: Cell,
    viewed_from: Option<Turn>,
}

impl Flat {
    fn around(origin: Cell) -> Self {
        Self {
            base: Cell::new(0, origin.base_cell(), Digits::ZERO),
            viewed_from: origin.digits().leading(),
        }
    }

    /// The extra rotation for the cells that lie in `direction`. If the short way there from `viewed_from`
    /// crosses a pentagon's gap, it is the 60° that close the gap and open one on the far side. Otherwise
    /// it is zero.
    fn shift(self, direction: Option<Turn>) -> Turn {
        let (Some(from), Some(to), true) = (self.viewed_from, direction, self.base.is_pentagon())
        else {
            return Turn::NONE;
        };
        // Counted from the gap, the five directions are 1 to 5. For two that are 3 or more apart, the short
        // way is across the gap.
        let past_gap = |direction: Turn| i16::from((direction - Turn::K).get());
        match past_gap(to) - past_gap(from) {
            3.. => Turn::new(1),
            ..=-3 => Turn::new(5),
            _ => Turn::NONE,
        }
    }

    /// Undoes `shift`: the direction that is rotated to `placed`, or `None` if `placed` is in the gap.
    fn unplace(self, placed: Turn) -> Option<Turn> {
        if !self.base.is_pentagon() {
            return Some(placed);
        }
        self.base.edges().find(|&direction| direction + self.shift(Some(direction)) == placed)
    }

    /// The neighbouring base cell in `direction`, its centre in steps between base cells, and the rotation
    /// from its axes to those of this one.
    fn neighbor(self, direction: Turn) -> Option<(Self, Vector, Turn)> {
        let (base, placed) = (self.base.step(direction).0, direction + self.shift(Some(direction)));
        let back = base.direction_to(self.base)?;
        Some((Self { base, viewed_from: Some(back) }, placed.vector(), placed + Turn::HALF - back))
    }
}

#[inline]
pub(crate) fn to_local(origin: Cell, cell: Cell) -> Option<LocalIj> {
    let is_plain = origin.base_cell() == cell.base_cell() && !cell.is_in_pentagon();
    let position = if is_plain { cell.digits().vector() } else { unfolded(origin, cell)? };
    let Vector { i, j } = position.over(Vector::unit(cell.resolution()));
    Some(LocalIj { i: i as i32, j: j as i32 })
}

/// The position of a cell, from the centre of the origin's base cell.
fn unfolded(origin: Cell, cell: Cell) -> Option<Vector> {
    let (home, base) = (Flat::around(origin), Flat::around(cell).base);
    let (flat, center, turn) = if base == home.base {
        (home, Vector::ZERO, Turn::NONE)
    } else {
        home.neighbor(home.base.direction_to(base)?)?
    };
    let offset = cell.digits().vector() * (turn + flat.shift(cell.digits().leading()));
    Some(center * Vector::BASE + offset)
}

pub(crate) fn from_local(origin: Cell, LocalIj { i, j }: LocalIj) -> Option<Cell> {
    let (home, resolution) = (Flat::around(origin), origin.resolution());
    let position = Vector::new(i.into(), j.into()) * Vector::unit(resolution);
    let (center, digits) =
        (position.steps() < 3 * Vector::BASE).then(|| Digits::split(position))?;
    if center == Vector::ZERO && !origin.is_in_pentagon() {
        return Some(Cell::new(resolution, origin.base_cell(), digits));
    }
    let (flat, _, turn) = if center == Vector::ZERO {
        (home, center, Turn::NONE)
    } else {
        home.neighbor(home.unplace((0..6).map(Turn::new).find(|it| it.vector() == center)?)?)?
    };
    let mut digits = digits.turned(-turn);
    if let Some(placed) = digits.leading() {
        digits = digits.turned(flat.unplace(placed)? - placed);
    }
    Some(Cell::new(resolution, flat.base.base_cell(), digits))
}
