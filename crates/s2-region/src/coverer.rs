//! Approximating a region by a limited number of cells.
//!
//! The search is greedy. It starts from coarse cells, and keeps those on the region's border in a priority
//! queue. It takes the largest, and replaces that cell by those of its children that touch the region, if
//! the budget (`max_cells`) has room for them. A cell is *final* if it is inside the region or at the
//! finest level in use, and is then never divided. With a level step of 2 or 3, "children" are the
//! descendants so many levels down.

use std::collections::BTreeMap;

use crate::{CellId, CellUnion, Error, Level, Region, region::Node};

/// The most cells that a [`Coverer`] returns. [`Region::cells`] has no limit.
pub const MAX_CELLS: usize = 1 << 22;

/// How to approximate a [`Region`] by a few cells of mixed levels.
///
/// ```
/// # use s2_region::{Coverer, Level, Region};
/// let coverer = Coverer::new().min_level(Level::new(4)?).level_step(2).max_cells(20);
/// let cells = coverer.covering(&Region::cap("10,20".parse()?, 100_000.0)?)?;
/// assert!(cells.len() <= 20 && cells.iter().all(|cell| cell.level().get() % 2 == 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Coverer {
    min_level: Level,
    max_level: Level,
    level_step: u8,
    max_cells: usize,
}

impl Coverer {
    /// Returns the defaults: all levels, and 8 cells.
    pub const fn new() -> Self {
        Self { min_level: Level::MIN, max_level: Level::MAX, level_step: 1, max_cells: 8 }
    }

    /// Sets the level of the largest cells. It holds even where that breaks the budget.
    ///
    /// ```
    /// # use s2_region::{Coverer, Level, Region};
    /// let berlin = Region::cap("52.52,13.405".parse()?, 1000.0)?;
    /// let coverer = Coverer::new().max_cells(1).min_level(Level::new(14)?);
    /// assert_eq!(coverer.covering(&berlin)?.len(), 18);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn min_level(self, min_level: Level) -> Self {
        Self { min_level, ..self }
    }

    /// Sets the level of the smallest cells.
    pub const fn max_level(self, max_level: Level) -> Self {
        Self { max_level, ..self }
    }

    /// Uses only every second or third level, counted from the minimum.
    #[doc(alias = "level_mod")]
    pub const fn level_step(self, level_step: u8) -> Self {
        Self { level_step, ..self }
    }

    /// Sets the budget. A covering has more cells only if it has that many at the minimum level.
    pub const fn max_cells(self, max_cells: usize) -> Self {
        Self { max_cells, ..self }
    }

    /// Returns cells that hold all of `region`, in order.
    ///
    /// # Errors
    ///
    /// If the settings contradict each other, or call for more than [`MAX_CELLS`].
    ///
    /// ```
    /// # use s2_region::{Coverer, Region};
    /// let berlin = Region::cap("52.52,13.405".parse()?, 1000.0)?;
    /// assert_eq!(Coverer::new().max_cells(1).covering(&berlin)?, ["47a85".parse()?]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn covering(&self, region: &Region) -> Result<Vec<CellId>, Error> {
        let mut search = Search::start(self, region, false)?;
        // The largest cell is divided first, as long as the budget has room for its children.
        while let Some((cell, children)) = search.next_largest() {
            if children.len() <= 1 || search.len() + children.len() <= self.max_cells {
                for child in &children {
                    search.add(child);
                }
            } else {
                search.done.push(cell);
            }
        }
        Ok(search.finish())
    }

    /// Returns the largest cells that are wholly inside `region`, in order.
    ///
    /// A region can be so thin that looking for them would never end. The search stops with what it
    /// has once a quarter of a million cells lie along the border, or `max_cells` if that is more.
    ///
    /// # Errors
    ///
    /// As [`covering`](Self::covering).
    ///
    /// ```
    /// # use s2_region::{Coverer, Region};
    /// let berlin = Region::cap("52.52,13.405".parse()?, 1000.0)?;
    /// let cells = Coverer::new().max_cells(4).interior_covering(&berlin)?;
    /// assert!(cells.iter().map(|cell| cell.level().get()).eq([14; 4]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn interior_covering(&self, region: &Region) -> Result<Vec<CellId>, Error> {
        let mut search = Search::start(self, region, true)?;
        while region.has_area()
            && search.queue.len() < self.max_cells.max(1 << 18)
            && let Some((_, children)) = search.next_largest()
        {
            for child in children {
                if search.done.len() >= self.max_cells {
                    return Ok(search.finish());
                }
                search.add(&child);
            }
        }
        Ok(search.finish())
    }

    /// The first level in use that is `level` or finer.
    fn usable(&self, level: Level) -> Option<Level> {
        let above_min = level.get().saturating_sub(self.min_level.get());
        let usable = Level::new(self.min_level.get() + above_min.next_multiple_of(self.level_step));
        usable.ok().filter(|&level| level <= self.max_level)
    }
}

impl Default for Coverer {
    fn default() -> Self {
        Self::new()
    }
}

struct Search<'a> {
    coverer: &'a Coverer,
    region: &'a Region,
    is_interior: bool,
    done: Vec<CellId>,
    /// The border cells that may yet be divided, each with its children that touch the region.
    queue: BTreeMap<Rank, Vec<Node>>,
}

/// The order of the queue: the largest cell first, then the one with the fewest children, which takes the
/// least of the budget.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    level: Level,
    children: u8,
    /// How many of the children are final.
    last_children: u8,
    cell: CellId,
}

impl<'a> Search<'a> {
    fn start(coverer: &'a Coverer, region: &'a Region, is_interior: bool) -> Result<Self, Error> {
        let &Coverer { min_level, max_level, level_step, max_cells } = coverer;
        if min_level > max_level {
            return Err(Error::Levels(min_level, max_level));
        } else if !(1..=3).contains(&level_step) {
            return Err(Error::LevelStep(level_step));
        }
        let mut search =
            Self { coverer, region, is_interior, done: Vec::new(), queue: BTreeMap::new() };
        let is_fit = |it: &&[CellId]| {
            it.len() <= max_cells && coverer.usable(it[0].level()) == Some(it[0].level())
        };
        if let Some(holders) = region.holders().filter(is_fit).filter(|_| max_cells <= MAX_CELLS) {
            region.first_nodes(holders.iter().copied()).for_each(|node| search.add(&node));
            return Ok(search);
        }
        let mut count = 0;
        for node in region.nodes(min_level) {
            let cells = node.cell.descendants(min_level);
            count += cells.remaining();
            if count > MAX_CELLS as u64 || (max_cells > MAX_CELLS && min_level < max_level) {
                return Err(Error::TooManyCells);
            } else if node.is_inside() {
                search.done.extend(cells);
            } else {
                search.add(&node);
            }
        }
        Ok(search)
    }

    fn len(&self) -> usize {
        self.done.len() + self.queue.len()
    }

    fn add(&mut self, node: &Node) {
        let (cell, step) = (node.cell, self.coverer.level_step);
        let is_last = |node: &Node| {
            node.is_inside() || node.cell.level().get() + step > self.coverer.max_level.get()
        };
        if is_last(node) {
            return self.done.extend((node.is_inside() || !self.is_interior).then_some(cell));
        }
        let mut children = Vec::with_capacity(4);
        self.region.children(node, &mut children);
        for _ in 1..step {
            for child in std::mem::take(&mut children) {
                self.region.children(&child, &mut children);
            }
        }
        let last = children.iter().filter(|child| is_last(child)).count();
        // All children touch the region and are final, so their parent covers the same area with one cell.
        if last == 1 << (2 * step) && !self.is_interior {
            return self.done.push(cell);
        }
        let rank = Rank {
            level: cell.level(),
            children: children.len() as u8,
            last_children: last as u8,
            cell,
        };
        self.queue.insert(rank, children);
    }

    fn next_largest(&mut self) -> Option<(CellId, Vec<Node>)> {
        self.queue.pop_first().map(|(rank, children)| (rank.cell, children))
    }

    /// Replaces each complete set of siblings by their parent, and splits a cell again if its level is not
    /// in use.
    fn finish(self) -> Vec<CellId> {
        let usable = |cell: CellId| {
            cell.descendants(self.coverer.usable(cell.level()).unwrap_or(cell.level()))
        };
        CellUnion::from_iter(self.done).into_iter().flat_map(usable).collect()
    }
}
