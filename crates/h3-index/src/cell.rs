use core::num::NonZeroU64;

use h3_lattice::Cell;

use crate::{BaseCell, Digit, Error, Fields, Mode, Resolution};

/// An H3 cell: a hexagon, or one of the twelve pentagons of each resolution.
///
/// An index names one of 122 base cells, and then has a digit from 0 to 6 for each resolution, which says
/// which of the seven children to take. The digits beyond the cell's resolution are 7.
///
/// ```text
///  63  62  59 58    56 55        52 51       45 44     42         2      0
/// │ 0 │ mode │ unused │ resolution │ base cell │ digit 1 │   …   │ digit 15 │
///   1     4      3          4            7          3                 3       bits
///
///   0     1      0          9           15       6 6 4 3 1 4 2 2 5 7 7 7 7 7 7
///                                                891fb466257ffff, in Paris
/// ```
///
/// [H3's documentation](https://h3geo.org/docs/library/index/cell) defines it, and [`Fields`] takes any
/// 64 bits apart in this way.
///
/// Cells sort as their numbers do: by resolution, and then by base cell and digits.
///
/// # On the globe
///
/// The crate `h3-grid` has this same type, and adds the following. `use h3_grid::prelude::*` brings the
/// methods into scope.
///
/// | For | Methods | Functions |
/// |---|---|---|
/// | Places | [`from_lat_lng`], [`center`] | [`encode_batch`], [`decode_batch`] |
/// | Shapes | [`boundary`], [`icosahedron_faces`] | [`fill`], [`trace`], [`cover`], [`outline`], [`cell_polygon`] |
/// | Area | [`area_m2`], [`area_steradians`] | |
/// | Cells around | [`neighbors`], [`is_neighbor`], [`disk`], [`disk_distances`], [`ring`] | |
/// | Between two cells | [`distance`], [`path`], [`local_ij`], [`cell_at`] | |
///
/// [`from_lat_lng`]: ../h3_grid/trait.CellGeometry.html#tymethod.from_lat_lng
/// [`center`]: ../h3_grid/trait.CellGeometry.html#tymethod.center
/// [`boundary`]: ../h3_grid/trait.CellGeometry.html#tymethod.boundary
/// [`area_m2`]: ../h3_grid/trait.CellGeometry.html#method.area_m2
/// [`area_steradians`]: ../h3_grid/trait.CellGeometry.html#tymethod.area_steradians
/// [`icosahedron_faces`]: ../h3_grid/trait.CellGeometry.html#tymethod.icosahedron_faces
/// [`neighbors`]: ../h3_grid/trait.Traversal.html#tymethod.neighbors
/// [`is_neighbor`]: ../h3_grid/trait.Traversal.html#tymethod.is_neighbor
/// [`disk`]: ../h3_grid/trait.Traversal.html#method.disk
/// [`disk_distances`]: ../h3_grid/trait.Traversal.html#tymethod.disk_distances
/// [`ring`]: ../h3_grid/trait.Traversal.html#tymethod.ring
/// [`distance`]: ../h3_grid/trait.Traversal.html#tymethod.distance
/// [`path`]: ../h3_grid/trait.Traversal.html#tymethod.path
/// [`local_ij`]: ../h3_grid/trait.Traversal.html#tymethod.local_ij
/// [`cell_at`]: ../h3_grid/trait.Traversal.html#tymethod.cell_at
/// [`encode_batch`]: ../h3_grid/fn.encode_batch.html
/// [`decode_batch`]: ../h3_grid/fn.decode_batch.html
/// [`fill`]: ../h3_grid/fn.fill.html
/// [`trace`]: ../h3_grid/fn.trace.html
/// [`cover`]: ../h3_grid/fn.cover.html
/// [`outline`]: ../h3_grid/fn.outline.html
/// [`cell_polygon`]: ../h3_grid/fn.cell_polygon.html
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct CellIndex(pub(crate) NonZeroU64);

impl CellIndex {
    /// Base cell 0, which has the lowest index.
    pub const MIN: Self = Self::from_base_cell(BaseCell::MIN);
    /// The last cell of resolution 15, which has the highest index.
    pub const MAX: Self = Self::from_valid(0x08ff_3b6d_b6db_6db6);

    /// Checks an index.
    ///
    /// # Errors
    ///
    /// With the first rule that the bits break.
    ///
    /// ```
    /// # use h3_index::CellIndex;
    /// assert_eq!(CellIndex::new(0x8001_fff_ffff_ffff)?, CellIndex::MIN);
    /// assert!(CellIndex::new(0).is_err());
    /// # Ok::<(), h3_index::Error>(())
    /// ```
    #[inline]
    pub fn new(bits: u64) -> Result<Self, Error> {
        if !Fields::new(bits).is_cell() {
            core::hint::cold_path();
            Fields::new(bits).error(Some(Mode::Cell))?;
        }
        Ok(Self::from_valid(bits))
    }

    /// Returns the cell of resolution 0 with this number.
    #[inline]
    pub const fn from_base_cell(base_cell: BaseCell) -> Self {
        Self::from_valid((1 << 59) | ((base_cell.0 as u64) << 45) | Cell::unused_digits(0))
    }

    /// Returns the cell that some digits lead to from a base cell.
    ///
    /// # Errors
    ///
    /// If there are more than 15 digits, or they name the child that a pentagon lacks.
    ///
    /// ```
    /// # use h3_index::{BaseCell, CellIndex, Digit};
    /// let cell = CellIndex::from_parts(BaseCell::new(20)?, &[Digit::new(0)?, Digit::new(6)?])?;
    /// assert_eq!(cell.to_text(), "822837fffffffff");
    /// assert!(CellIndex::from_parts(BaseCell::new(4)?, &[Digit::new(1)?]).is_err());
    /// # Ok::<(), h3_index::Error>(())
    /// ```
    pub fn from_parts(base_cell: BaseCell, digits: &[Digit]) -> Result<Self, Error> {
        let resolution = Resolution::new(digits.len().try_into().unwrap_or(u8::MAX))?;
        let path = digits.iter().fold(0, |path, digit| (path << 3) | u64::from(digit.0));
        Self::new(
            Self::from_base_cell(base_cell).centered(resolution) | (path << resolution.shift()),
        )
    }

    /// Returns all cells of a resolution, in order.
    pub fn all(resolution: Resolution) -> impl Iterator<Item = Self> + Clone {
        BaseCell::all().flat_map(move |base| Self::from_base_cell(base).descendants(resolution))
    }

    /// Returns the twelve pentagons of a resolution, in order.
    pub fn pentagons(resolution: Resolution) -> impl Iterator<Item = Self> + Clone {
        let bases = BaseCell::all().filter(|base| base.is_pentagon());
        bases.filter_map(move |base| Self::from_base_cell(base).center_child(resolution))
    }

    /// Returns the resolution.
    #[inline]
    pub const fn resolution(self) -> Resolution {
        Resolution(self.raw().resolution())
    }

    /// Returns the cell's ancestor of resolution 0.
    #[inline]
    pub const fn base_cell(self) -> BaseCell {
        BaseCell(self.raw().base_cell())
    }

    /// Returns which child was taken at each resolution from 1 to the cell's own.
    ///
    /// ```
    /// # use h3_index::{CellIndex, Digit};
    /// let cell: CellIndex = "8928308280fffff".parse()?;
    /// assert!(cell.digits().map(Digit::get).eq([0, 6, 0, 4, 0, 5, 0, 0, 3]));
    /// # Ok::<(), h3_index::Error>(())
    /// ```
    pub fn digits(self) -> impl DoubleEndedIterator<Item = Digit> + ExactSizeIterator + Clone {
        let digits = Fields::new(self.get()).digits().into_iter();
        digits.take(self.resolution().0.into()).map(Digit)
    }

    /// Returns whether the cell has five sides.
    #[inline]
    pub const fn is_pentagon(self) -> bool {
        self.raw().is_pentagon()
    }

    #[inline]
    pub(crate) const fn raw(self) -> Cell {
        Cell(self.get())
    }
}

/// How `h3-grid` hands over the cells that it finds. The lattice yields only valid ones.
impl From<Cell> for CellIndex {
    #[inline]
    fn from(cell: Cell) -> Self {
        debug_assert!(Fields::new(cell.0).is_cell());
        Self::from_valid(cell.0)
    }
}
