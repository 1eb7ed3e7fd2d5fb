//! What the commands need of a cell, in either grid.

use std::{fmt::Display, hash::Hash};

use anyhow::Context;
use geocell_shell::{Refusal, excerpt, parse_h3_cell, parse_s2_cell, small_number};
use geocell_table::Grid;
use h3_grid::{CellIndex, Resolution, prelude::*};
use s2_cell::{CellId, LatLng, Level};
use s2_region::CellUnion;

pub(crate) trait Cell:
    Copy
    + Display
    + Hash
    + Ord
    + Into<u64>
    + TryFrom<u64, Error: std::error::Error + Send + Sync>
    + 'static
{
    /// A level or a resolution.
    type Size: Copy + Display + Ord + Send + Sync + 'static;
    /// What the grid calls that, in full and as a flag.
    const SIZE: &str;
    const FLAG: &str;
    const GRID: Grid;

    fn parse(text: &str) -> anyhow::Result<Self>;
    fn parse_size(text: &str) -> Result<Self::Size, String>;
    fn count(size: Self::Size) -> u64;
    fn average_area_m2(size: Self::Size) -> f64;
    fn average_edge_m(size: Self::Size) -> f64;
    fn at(place: LatLng, size: Self::Size) -> Self;
    fn size(self) -> Self::Size;
    /// The size that is so many steps finer.
    fn size_below(self, steps: i8) -> Option<Self::Size>;
    fn center(self) -> LatLng;
    fn boundary(self) -> Vec<LatLng>;
    fn area_m2(self) -> f64;
    fn ancestor(self, size: Self::Size) -> Option<Self>;
    fn descendants(self, size: Self::Size) -> impl Iterator<Item = Self>;
    fn neighbors(self) -> impl Iterator<Item = Self>;
    fn compact(cells: Vec<Self>) -> Vec<Self>;

    /// A bad cell among the arguments is bad usage.
    fn argument(text: &str) -> Result<Self, Refusal> {
        Self::parse(text.trim()).map_err(|error| Refusal::Usage(format!("{error:#}")))
    }
}

impl Cell for CellId {
    type Size = Level;
    const SIZE: &str = "level";
    const FLAG: &str = "level";
    const GRID: Grid = Grid::S2;

    fn parse(text: &str) -> anyhow::Result<Self> {
        parse_s2_cell(text).with_context(|| format!("{:?} is not an S2 cell", excerpt(text)))
    }

    fn parse_size(text: &str) -> Result<Level, String> {
        small_number(text, Level::new, "a level is a whole number from 0 to 30")
    }

    fn count(level: Level) -> u64 {
        level.cell_count()
    }

    fn average_area_m2(level: Level) -> f64 {
        level.average_area_m2()
    }

    fn average_edge_m(level: Level) -> f64 {
        level.average_edge_length_m()
    }

    fn at(place: LatLng, level: Level) -> Self {
        Self::from_lat_lng(place, level)
    }

    fn size(self) -> Level {
        self.level()
    }

    fn size_below(self, steps: i8) -> Option<Level> {
        Level::new(self.level().get().checked_add_signed(steps)?).ok()
    }

    fn center(self) -> LatLng {
        self.center()
    }

    fn boundary(self) -> Vec<LatLng> {
        self.boundary().into()
    }

    fn area_m2(self) -> f64 {
        self.area_m2()
    }

    fn ancestor(self, level: Level) -> Option<Self> {
        self.ancestor(level)
    }

    fn descendants(self, level: Level) -> impl Iterator<Item = Self> {
        self.descendants(level)
    }

    fn neighbors(self) -> impl Iterator<Item = Self> {
        self.neighbors()
    }

    fn compact(cells: Vec<Self>) -> Vec<Self> {
        CellUnion::from_iter(cells).into_iter().collect()
    }
}

impl Cell for CellIndex {
    type Size = Resolution;
    const SIZE: &str = "resolution";
    const FLAG: &str = "res";
    const GRID: Grid = Grid::H3;

    fn parse(text: &str) -> anyhow::Result<Self> {
        parse_h3_cell(text).with_context(|| format!("{:?} is not an H3 cell", excerpt(text)))
    }

    fn parse_size(text: &str) -> Result<Resolution, String> {
        small_number(text, Resolution::new, "a resolution is a whole number from 0 to 15")
    }

    fn count(resolution: Resolution) -> u64 {
        resolution.cell_count()
    }

    fn average_area_m2(resolution: Resolution) -> f64 {
        resolution.average_area_m2()
    }

    fn average_edge_m(resolution: Resolution) -> f64 {
        resolution.average_edge_length_m()
    }

    fn at(place: LatLng, resolution: Resolution) -> Self {
        Self::from_lat_lng(place, resolution)
    }

    fn size(self) -> Resolution {
        self.resolution()
    }

    fn size_below(self, steps: i8) -> Option<Resolution> {
        Resolution::new(self.resolution().get().checked_add_signed(steps)?).ok()
    }

    fn center(self) -> LatLng {
        CellGeometry::center(self)
    }

    fn boundary(self) -> Vec<LatLng> {
        CellGeometry::boundary(self).to_vec()
    }

    fn area_m2(self) -> f64 {
        CellGeometry::area_m2(self)
    }

    fn ancestor(self, resolution: Resolution) -> Option<Self> {
        self.ancestor(resolution)
    }

    fn descendants(self, resolution: Resolution) -> impl Iterator<Item = Self> {
        self.descendants(resolution)
    }

    fn neighbors(self) -> impl Iterator<Item = Self> {
        Traversal::neighbors(self)
    }

    fn compact(cells: Vec<Self>) -> Vec<Self> {
        h3_grid::compact(cells)
    }
}
