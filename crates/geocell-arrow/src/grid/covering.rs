use std::collections::HashSet;

use h3_grid::{Shape, cover, cover_compact, cover_with_interior, estimate_cover};
use s2_region::Region;

use super::Grid;
use crate::{CellId, Containment, Coverer, Error, Level, Resolution};

/// Which cells stand for a shape. In H3, lines and points have the cells that they touch.
///
/// ```
/// # use geocell_arrow::{Level, grid::Covering};
/// let paris: s2_cell::LatLng = "48.8566,2.3522".parse()?;
/// let found = Covering::S2Level(Level::MIN).of(paris.into())?;
/// assert!(found.cells(true)?.eq([(0x5 << 60, false)]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Covering {
    /// The H3 cells of this resolution that belong by this rule.
    H3(Resolution, Containment),
    /// The same, with parents in place of whole families.
    H3Compact(Resolution, Containment),
    /// All S2 cells of this level that touch it.
    S2Level(Level),
    /// All of this level that are wholly inside.
    S2InteriorLevel(Level),
    /// A few S2 cells of mixed levels that hold all of it.
    S2Mixed(Coverer),
    /// A few of mixed levels that are wholly inside.
    S2InteriorMixed(Coverer),
}

/// A shape that is ready to give its cells.
#[derive(Debug)]
pub struct ShapeCells {
    covering: Covering,
    /// H3 reads the shape, and S2 the region. The other one is empty.
    shape: Shape,
    region: Region,
}

type Marked<'a> = Box<dyn Iterator<Item = (u64, bool)> + 'a>;

impl Covering {
    /// Returns the grid of its cells.
    pub const fn grid(self) -> Grid {
        match self {
            Self::H3(..) | Self::H3Compact(..) => Grid::H3,
            _ => Grid::S2,
        }
    }

    /// Prepares a shape. S2 refuses a great circle between two opposite places.
    pub fn of(self, mut shape: Shape) -> Result<ShapeCells, Error> {
        let for_s2 =
            if self.grid() == Grid::S2 { std::mem::take(&mut shape) } else { Shape::default() };
        let region = Region::shape(&for_s2).map_err(|error| Error::Shape(error.to_string()))?;
        Ok(ShapeCells { covering: self, shape, region })
    }
}

impl ShapeCells {
    /// Returns the ID of each cell, and if `marks_interior`, whether the cell is wholly inside. It fails if a
    /// [`Coverer`] has invalid settings.
    pub fn cells(&self, marks_interior: bool) -> Result<Marked<'_>, Error> {
        let Self { shape, region, .. } = self;
        let refusal = |error: s2_region::Error| Error::Argument(error.to_string());
        Ok(match self.covering {
            Covering::H3(resolution, rule) if marks_interior => Box::new(
                cover_with_interior(shape, resolution, rule).map(|(cell, mark)| (cell.get(), mark)),
            ),
            Covering::H3(resolution, rule) => all_marked(cover(shape, resolution, rule), false),
            Covering::H3Compact(resolution, rule) => {
                // A parent is interior if all that it stands for is, and so is among these.
                let inside =
                    marks_interior.then(|| cover_compact(shape, resolution, Containment::Inside));
                let inside = HashSet::<_>::from_iter(inside.unwrap_or_default());
                let cells = cover_compact(shape, resolution, rule).into_iter();
                Box::new(cells.map(move |cell| (cell.get(), inside.contains(&cell))))
            }
            Covering::S2Level(level) => self.mark(region.cells(level), marks_interior),
            Covering::S2Mixed(coverer) => {
                self.mark(coverer.covering(region).map_err(refusal)?.into_iter(), marks_interior)
            }
            Covering::S2InteriorLevel(level) => all_marked(region.interior_cells(level), true),
            Covering::S2InteriorMixed(coverer) => {
                all_marked(coverer.interior_covering(region).map_err(refusal)?.into_iter(), true)
            }
        })
    }

    fn mark<'a>(&'a self, cells: impl Iterator<Item = CellId> + 'a, is_wanted: bool) -> Marked<'a> {
        if is_wanted {
            Box::new(self.region.with_interior(cells).map(|(cell, mark)| (cell.get(), mark)))
        } else {
            all_marked(cells, false)
        }
    }

    /// A number of cells that there are at least.
    pub(crate) fn at_least(&self) -> u64 {
        match self.covering {
            // The estimate is off by up to a quarter, unless parts overlap.
            Covering::H3(resolution, rule) => estimate_cover(&self.shape, resolution, rule) / 4 * 3,
            Covering::S2Level(level) | Covering::S2InteriorLevel(level) => {
                let coverer = Coverer::new().max_level(level).max_cells(256);
                let inside = coverer.interior_covering(&self.region).into_iter().flatten();
                inside.map(|cell| cell.descendants(level).remaining()).sum()
            }
            _ => 0,
        }
    }
}

fn all_marked<'a>(cells: impl Iterator<Item: Into<u64>> + 'a, mark: bool) -> Marked<'a> {
    Box::new(cells.map(move |cell| (cell.into(), mark)))
}
