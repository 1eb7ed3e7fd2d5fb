use std::{iter::Copied, ops::RangeInclusive, slice};

use crate::{CellId, Level};

/// A set of cells, taken as the part of the globe that they cover.
///
/// It is always normalised: in order, without a cell that another contains, and with a parent in
/// place of its four children. So two unions are equal if they cover the same.
///
/// ```
/// # use s2_region::{CellId, CellUnion};
/// let parent: CellId = "89c25".parse()?;
/// let [a, b, c, d] = Vec::from_iter(parent.children()).try_into().unwrap();
/// let whole = CellUnion::from_iter([d, a, c, a, b]);
/// assert_eq!(whole.cells(), [parent]);
///
/// let mut rest = whole.difference(&CellUnion::from_iter([b]));
/// assert_eq!((rest.len(), rest.cells()), (3, &[a, c, d][..]));
/// rest.extend([b]);
/// assert_eq!(rest, whole);
/// # Ok::<(), s2_cell::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CellUnion(Vec<CellId>);

impl CellUnion {
    /// Returns the empty set.
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// Returns the leaves from the first of one cell to the last of another, as few cells. It is the
    /// reverse of [`id_ranges`](Self::id_ranges).
    ///
    /// ```
    /// # use s2_region::{CellId, CellUnion};
    /// let [first, last]: [CellId; 2] = ["2c".parse()?, "5".parse()?];
    /// let union = CellUnion::from_id_range(first..=last);
    /// assert!(union.iter().map(CellId::to_token).eq(["2c", "34", "3c", "5"]));
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[doc(alias = "from_min_max", alias = "from_range")]
    pub fn from_id_range(range: RangeInclusive<CellId>) -> Self {
        let (first, last) = (*range.start().id_range().start(), *range.end().id_range().end());
        let largest_from = |leaf: CellId| {
            let fits = |it: &CellId| *it.id_range().start() == leaf && *it.id_range().end() <= last;
            std::iter::successors(Some(leaf), |it| it.parent()).take_while(fits).last()
        };
        let next = |cell: &CellId| largest_from(cell.id_range().end().checked_step(1)?);
        Self(std::iter::successors(largest_from(first), next).collect())
    }

    /// Returns the cells, in order.
    pub fn cells(&self) -> &[CellId] {
        &self.0
    }

    /// Returns the cells one by one.
    pub fn iter(&self) -> Copied<slice::Iter<'_, CellId>> {
        self.0.iter().copied()
    }

    /// Returns the number of cells.
    pub const fn len(&self) -> usize {
        self.0.len()
    }

    /// Returns whether there are no cells.
    pub const fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Returns whether all of `cell` is covered.
    pub fn contains(&self, cell: CellId) -> bool {
        matches!(self.overlapping(cell), [only] if only.contains(cell))
    }

    /// Returns whether any of `cell` is covered.
    ///
    /// ```
    /// # use s2_region::{CellId, CellUnion};
    /// let face: CellId = "3".parse()?;
    /// let half = CellUnion::from_iter(face.children().take(2));
    /// assert!(half.intersects(face) && !half.contains(face));
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    pub fn intersects(&self, cell: CellId) -> bool {
        !self.overlapping(cell).is_empty()
    }

    /// Returns whether all of `other` is covered.
    pub fn is_superset(&self, other: &Self) -> bool {
        other.0.iter().all(|&cell| self.contains(cell))
    }

    /// Returns whether none of `other` is covered.
    pub fn is_disjoint(&self, other: &Self) -> bool {
        !other.0.iter().any(|&cell| self.intersects(cell))
    }

    /// Returns what either covers.
    pub fn union(&self, other: &Self) -> Self {
        self.iter().chain(other).collect()
    }

    /// Returns what both cover.
    pub fn intersection(&self, other: &Self) -> Self {
        let shared = |&cell: &CellId| {
            other.overlapping(cell).iter().map(move |&it| if it.contains(cell) { cell } else { it })
        };
        self.0.iter().flat_map(shared).collect()
    }

    /// Returns what this covers and `other` does not.
    pub fn difference(&self, other: &Self) -> Self {
        let (mut pending, mut left) = (self.0.clone(), Vec::new());
        while let Some(cell) = pending.pop() {
            if !other.intersects(cell) {
                left.push(cell);
            } else if !other.contains(cell) {
                pending.extend(cell.children());
            }
        }
        left.into_iter().collect()
    }

    /// Returns the area on the unit sphere.
    pub fn area_steradians(&self) -> f64 {
        self.0.iter().map(|cell| cell.area_steradians()).sum()
    }

    /// Returns the area in square metres, on a sphere of [`EARTH_RADIUS_M`](s2_cell::EARTH_RADIUS_M).
    pub fn area_m2(&self) -> f64 {
        self.0.iter().map(|cell| cell.area_m2()).sum()
    }

    /// Returns the fewest ranges of leaves that make up the set, for scans of a sorted column.
    ///
    /// No range goes from face 3 to face 4, so each is in order as `i64` too.
    ///
    /// ```
    /// # use s2_region::{CellId, CellUnion};
    /// let union = CellUnion::from_iter(["2c".parse::<CellId>()?, "34".parse()?]);
    /// assert!(union.id_ranges().eq(["2800000000000001".parse()?..="37ffffffffffffff".parse()?]));
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    pub fn id_ranges(&self) -> impl Iterator<Item = RangeInclusive<CellId>> + Clone {
        let follows = |a: &CellId, b: &CellId| {
            i64::from(*a.id_range().end()).checked_add(2) == Some(i64::from(*b.id_range().start()))
        };
        self.0
            .chunk_by(follows)
            .map(|run| *run[0].id_range().start()..=*run[run.len() - 1].id_range().end())
    }

    /// Returns the cells of `level` that are covered in whole or in part, lazily and in order.
    ///
    /// ```
    /// # use s2_region::{CellId, CellUnion, Level};
    /// let union = CellUnion::from_iter(["2ef".parse::<CellId>()?, "5".parse()?]);
    /// assert!(union.cells_at(Level::new(1)?).map(CellId::to_token).eq(["2c", "44", "4c", "54", "5c"]));
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    pub fn cells_at(&self, level: Level) -> impl Iterator<Item = CellId> + Clone {
        let lift = move |cell: &CellId| cell.ancestor(level).unwrap_or(*cell);
        self.0
            .chunk_by(move |a, b| lift(a) == lift(b))
            .flat_map(move |run| lift(&run[0]).descendants(level))
    }

    /// The one cell that contains `cell`, or all that it contains.
    fn overlapping(&self, cell: CellId) -> &[CellId] {
        let (first, last) = cell.id_range().into_inner();
        let rest = &self.0[self.0.partition_point(|it| *it.id_range().end() < first)..];
        &rest[..rest.partition_point(|it| *it.id_range().start() <= last)]
    }
}

/// Takes cells in any order, with repeats and in mixed levels.
impl FromIterator<CellId> for CellUnion {
    fn from_iter<I: IntoIterator<Item = CellId>>(cells: I) -> Self {
        let mut sorted = Vec::from_iter(cells);
        sorted.sort_unstable_by_key(|cell| (*cell.id_range().start(), cell.level()));
        let mut kept = Vec::<CellId>::with_capacity(sorted.len());
        for cell in sorted {
            if kept.last().is_none_or(|last| !last.contains(cell)) {
                kept.push(cell);
            }
            while let Some(&family) = kept.last_chunk::<4>()
                && let Some(parent) = family[0].parent().filter(|it| it.children().eq(family))
            {
                kept.truncate(kept.len() - 4);
                kept.push(parent);
            }
        }
        Self(kept)
    }
}

impl Extend<CellId> for CellUnion {
    fn extend<I: IntoIterator<Item = CellId>>(&mut self, cells: I) {
        *self = self.iter().chain(cells).collect();
    }
}

impl<'a> IntoIterator for &'a CellUnion {
    type Item = CellId;
    type IntoIter = Copied<slice::Iter<'a, CellId>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl IntoIterator for CellUnion {
    type Item = CellId;
    type IntoIter = std::vec::IntoIter<CellId>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}
