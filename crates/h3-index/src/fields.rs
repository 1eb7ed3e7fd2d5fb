//! The bit layout, and the rules of validity.

use core::fmt;

use h3_lattice::{Cell, DIGIT_ONES};

use crate::{CellIndex, Error, Fault, Mode, Resolution};

/// Any 64 bits, taken apart as an index, whether or not they are a valid one.
///
/// ```
/// # use h3_index::Fields;
/// assert_eq!(
///     Fields::new(0x8928_3082_80ff_fff).to_string(),
///     "\
/// top bit     0        0
/// mode        0001     1 (cell)
/// reserved    000      0
/// resolution  1001     9
/// base cell   0010100  20
/// digits      0 6 0 4 0 5 0 0 3 | 7 7 7 7 7 7",
/// );
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fields(u64);

impl Fields {
    /// Takes any bits.
    #[inline]
    pub const fn new(bits: u64) -> Self {
        Self(bits)
    }

    /// Returns bit 63, which is reserved.
    pub const fn top_bit(self) -> bool {
        self.0 >> 63 == 1
    }

    /// Returns the four bits of the mode.
    pub const fn mode(self) -> u8 {
        (self.0 >> 59) as u8 & 15
    }

    /// Returns the three bits that hold the number of an edge or a vertex, and are 0 in a cell.
    #[inline]
    pub const fn mode_dependent(self) -> u8 {
        (self.0 >> 56) as u8 & 7
    }

    /// Returns the resolution.
    #[inline]
    pub const fn resolution(self) -> Resolution {
        Resolution(Cell(self.0).resolution())
    }

    /// Returns the seven bits of the base cell.
    pub const fn base_cell(self) -> u8 {
        Cell(self.0).base_cell()
    }

    /// Returns the digits of resolutions 1 to 15, used or not.
    pub fn digits(self) -> [u8; 15] {
        core::array::from_fn(|index| (self.0 >> (42 - 3 * index)) as u8 & 7)
    }

    /// Returns the first rule that the bits break, or `None` if they are a valid index.
    ///
    /// ```
    /// # use h3_index::{Fault, Fields};
    /// assert_eq!(Fields::new(0x8f97_54e6_4993_ffff).fault(), Some(Fault::TopBit));
    /// ```
    pub fn fault(self) -> Option<Fault> {
        self.check(None).err()
    }

    /// The error for bits that are not an index of `mode`, or of any mode.
    pub(crate) fn error(self, mode: Option<Mode>) -> Result<(), Error> {
        self.check(mode).map_err(|fault| Error::Index { bits: self.0, fault })
    }

    /// The same cell's index in another mode.
    #[inline]
    pub(crate) const fn with_mode(self, mode: Mode, dependent: u8) -> u64 {
        (self.0 << 8 >> 8) | ((mode as u64) << 59) | ((dependent as u64) << 56)
    }

    /// The cell that the bits below the mode's would be, if they are valid. It is the quick test of an edge or a
    /// vertex.
    #[inline]
    pub(crate) const fn cell(self) -> Option<CellIndex> {
        let bits = self.with_mode(Mode::Cell, 0);
        if Self(bits).is_cell() { Some(CellIndex::from_valid(bits)) } else { None }
    }

    pub(crate) const fn known_mode(self) -> Option<Mode> {
        match self.mode() {
            1 => Some(Mode::Cell),
            2 => Some(Mode::DirectedEdge),
            4 => Some(Mode::Vertex),
            _ => None,
        }
    }

    fn check(self, expected: Option<Mode>) -> Result<(), Fault> {
        let require = |holds: bool, fault| if holds { Ok(()) } else { Err(fault) };
        require(self.0 != 0, Fault::Null)?;
        require(!self.top_bit(), Fault::TopBit)?;
        let found = self.known_mode().ok_or(Fault::Mode(self.mode()))?;
        let (expected, number) = (expected.unwrap_or(found), self.mode_dependent());
        require(found == expected, Fault::OtherMode { found, expected })?;
        match found {
            Mode::Cell => require(number == 0, Fault::ReservedBits(number)),
            Mode::DirectedEdge => require((1..=6).contains(&number), Fault::Edge(number)),
            Mode::Vertex => require(number <= 5, Fault::Vertex(number)),
        }?;
        require(self.base_cell() <= 121, Fault::BaseCell(self.base_cell()))?;

        // The top bit that is set in `digits` is in the digit of this resolution.
        let first = |digits: u64| Resolution(15 - (digits.checked_ilog2().unwrap_or(0) / 3) as u8);
        let misplaced = self.misplaced_sevens();
        let fault = if first(misplaced) <= self.resolution() {
            Fault::UsedDigit
        } else {
            Fault::UnusedDigit
        };
        require(misplaced == 0, fault(first(misplaced)))?;
        let is_missing = Cell(self.0).is_in_pentagon() && self.leads_with_one();
        require(!is_missing, Fault::PentagonDigit(first(self.0 & (7 * DIGIT_ONES))))?;

        let cell = CellIndex::from_valid(self.with_mode(Mode::Cell, 0));
        match found {
            Mode::Cell => Ok(()),
            Mode::DirectedEdge => require(number != 1 || !cell.is_pentagon(), Fault::PentagonEdge),
            Mode::Vertex => {
                let owner = cell.vertex(number).ok_or(Fault::PentagonVertex)?.owner();
                require(owner == cell, Fault::Owner(owner))
            }
        }
    }

    /// Returns whether the bits are a valid cell. It has no branch, so a loop over it can use vectors.
    ///
    /// ```
    /// # use h3_index::Fields;
    /// assert!(Fields::new(0x8928308280fffff).is_cell() && !Fields::new(0).is_cell());
    /// ```
    #[inline(always)]
    pub const fn is_cell(self) -> bool {
        (self.0 >> 56 == 0b1000)
            & ((self.0 >> 45) & 127 <= 121)
            & (self.misplaced_sevens() == 0)
            & !(Cell(self.0).is_in_pentagon_by_shifts() & self.leads_with_one())
    }

    /// A bit in each digit that is 7 though used, or not 7 though unused.
    #[inline]
    const fn misplaced_sevens(self) -> u64 {
        let sevens = self.0 & (self.0 >> 1) & (self.0 >> 2);
        (sevens ^ Cell::unused_digits(self.resolution().0)) & DIGIT_ONES
    }

    /// Whether the first non-zero digit is 1. It is if the highest set bit of the digits is the lowest bit
    /// of its digit, in which case those lowest bits alone make a greater number than all the other bits.
    #[inline]
    const fn leads_with_one(self) -> bool {
        let digits = self.0 & (7 * DIGIT_ONES);
        digits & DIGIT_ONES > digits & !DIGIT_ONES
    }
}

/// A line for each field, with its bits and its value. A bar follows the digits that are used.
impl fmt::Display for Fields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dependent = match self.known_mode() {
            Some(Mode::DirectedEdge) => "edge",
            Some(Mode::Vertex) => "vertex",
            _ => "reserved",
        };
        for (name, width, value) in [
            ("top bit", 1, self.top_bit().into()),
            ("mode", 4, self.mode()),
            (dependent, 3, self.mode_dependent()),
            ("resolution", 4, self.resolution().0),
            ("base cell", 7, self.base_cell()),
        ] {
            write!(f, "{name:<12}{value:0width$b}{:gap$}{value}", "", gap = 9 - width)?;
            match self.known_mode() {
                Some(mode) if name == "mode" => writeln!(f, " ({mode})"),
                _ => writeln!(f),
            }?;
        }
        f.write_str("digits     ")?;
        for (index, digit) in (0..).zip(self.digits()) {
            write!(f, "{} {digit}", if index == self.resolution().0 { " |" } else { "" })?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A cell that the quick test misses is still accepted, only slowly, so no caller would notice.
    #[test]
    fn the_quick_test_passes_every_cell() {
        let mut cells = Resolution::all().take(3).flat_map(CellIndex::all);
        assert!(cells.all(|cell| Fields::new(cell.get()).is_cell()));
    }
}
