//! A column of cells: which it is, of which grid, and in which spelling.

use anyhow::{bail, ensure};
use arrow_array::{
    Array, UInt64Array,
    cast::AsArray,
    types::{Int64Type, UInt64Type},
};
use geocell_shell::{decimal, parse_h3_cell, parse_s2_cell};
use h3_index::{CellIndex, Resolution};
use s2_cell::{CellId, Level};

use crate::{
    CellFlags, Remark, Subject,
    head::{Head, mostly, words},
    rows::{Gaps, Problem, Rows},
};

/// A system of cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Grid {
    /// Hexagons
    H3,
    /// Squares on the faces of a cube
    S2,
}

impl Grid {
    /// Returns its name, as in a subcommand or a column.
    pub const fn name(self) -> &'static str {
        match self {
            Self::H3 => "h3",
            Self::S2 => "s2",
        }
    }

    /// The grid in a name such as `pickup_h3_9`.
    pub(crate) fn in_name(name: &str) -> Option<Self> {
        words(name).array_windows().find_map(|[a, b]| match [a.as_str(), b.as_str()] {
            ["h", "3"] => Some(Self::H3),
            ["s", "2"] => Some(Self::S2),
            _ => None,
        })
    }

    fn check(self, id: u64) -> Result<u64, String> {
        match self {
            Self::H3 => {
                CellIndex::new(id).map(u64::from).map_err(|it| format!("is not an H3 cell: {it}"))
            }
            Self::S2 => {
                CellId::new(id).map(u64::from).map_err(|it| format!("is not an S2 cell: {it}"))
            }
        }
    }

    fn read(self, text: &str, is_decimal: bool) -> Result<u64, String> {
        if let Some(id) = decimal(text).filter(|_| is_decimal) {
            return self.check(id);
        }
        match self {
            _ if text.contains('.') && text.parse::<f64>().is_ok() => {
                Err("is a float, which has lost a cell's last digits".into())
            }
            Self::H3 => {
                parse_h3_cell(text).map(u64::from).map_err(|it| format!("is not an H3 cell: {it}"))
            }
            Self::S2 => {
                parse_s2_cell(text).map(u64::from).map_err(|it| format!("is not an S2 cell: {it}"))
            }
        }
    }
}

/// Whether a name is one that a column of cells has.
pub(crate) fn is_for_cells(name: &str) -> bool {
    name.eq_ignore_ascii_case("cell") || Grid::in_name(name).is_some()
}

/// Where a table has its cells.
#[derive(Debug)]
pub struct CellColumn {
    column: usize,
    grid: Grid,
    /// Whether its text is all decimal IDs. A short one, taken alone, would be an S2 token.
    is_decimal: bool,
    first_size: u8,
}

impl CellColumn {
    /// Returns whose cells they are.
    pub const fn grid(&self) -> Grid {
        self.grid
    }

    /// Returns the resolution or the level of the largest cell in the first rows, or without any the finest.
    pub const fn first_size(&self) -> u8 {
        self.first_size
    }

    fn candidates(head: &dyn Head, flags: &CellFlags) -> Vec<usize> {
        let by_name = || head.columns().filter(|&it| is_for_cells(&head.names()[it])).collect();
        flags.cell.as_ref().map_or_else(by_name, |name| head.named(name))
    }
}

impl Subject for CellColumn {
    type Flags = CellFlags;
    type Values = UInt64Array;

    const LACK: &str = "cells";
    const USUAL_WEIGHT: Option<&str> = Some("count");

    fn named_columns(flags: &CellFlags) -> Vec<&String> {
        flags.cell.iter().collect()
    }

    fn claim_by_names(head: &dyn Head, flags: &CellFlags) -> Option<Vec<usize>> {
        Some(vec![*Self::candidates(head, flags).first()?])
    }

    fn is_value(text: &str) -> bool {
        // A name such as `a` or `cd` is a token too.
        text.contains(|it: char| it.is_ascii_digit())
            && (decimal(text).is_some()
                || text.parse::<CellId>().is_ok()
                || parse_h3_cell(text).is_ok())
    }

    fn find(head: &dyn Head, flags: &CellFlags, remarks: &mut Vec<Remark>) -> anyhow::Result<Self> {
        let column = match (&flags.cell, &Self::candidates(head, flags)[..]) {
            (Some(name), _) => head.column(name)?,
            (None, &[column]) => column,
            (None, []) => bail!(
                "no column is named for cells: pass --cell with one of {}",
                head.list(head.columns())
            ),
            (None, several) => {
                bail!(
                    "more than one column could be meant: pass --cell with one of {}",
                    head.list(several.iter().copied())
                )
            }
        };
        let (name, sample) = (&head.names()[column], head.sample(column));
        // Few S2 cells are also valid in H3, while half of H3's are valid in S2.
        let is_h3 = sample.is_empty() || mostly(&sample, |it| parse_h3_cell(it).is_ok());
        let grid = flags.grid.or(Grid::in_name(name)).unwrap_or_else(|| {
            let text = format!("took {name:?} for S2 cells: say whose they are with --grid h3|s2");
            remarks.extend((!is_h3).then(|| Remark::note(text)));
            if is_h3 { Grid::H3 } else { Grid::S2 }
        });
        let is_named_h3 = Grid::in_name(name) == Some(Grid::H3);
        ensure!(
            grid == Grid::H3 || !is_h3 || !is_named_h3,
            "{name:?} has H3 cells, not those of S2"
        );
        let is_token = |it: &String| decimal(it).is_none() && it.parse::<CellId>().is_ok();
        let is_decimal = !sample.iter().any(is_token)
            && sample.iter().any(|it| it.len() > 16 && decimal(it).is_some());
        let size = |text: &String| match (grid, grid.read(text, is_decimal).ok()?) {
            (Grid::H3, id) => CellIndex::new(id).ok().map(|it| it.resolution().get()),
            (Grid::S2, id) => CellId::new(id).ok().map(|it| it.level().get()),
        };
        let finest = if grid == Grid::H3 { Resolution::MAX.get() } else { Level::MAX.get() };
        Ok(Self {
            column,
            grid,
            is_decimal,
            first_size: sample.iter().filter_map(size).min().unwrap_or(finest),
        })
    }

    fn columns(&self) -> Vec<usize> {
        vec![self.column]
    }

    fn read(&self, rows: &Rows<'_>) -> anyhow::Result<UInt64Array> {
        let (values, mut gaps) = (&rows.columns[0], Gaps::default());
        let array = values.as_array();
        let ids = array.and_then(|it| {
            let signed = || Some(it.as_primitive_opt::<Int64Type>()?.unary(i64::cast_unsigned));
            it.as_primitive_opt::<UInt64Type>().cloned().or_else(signed)
        });
        let is_decimal = self.is_decimal || array.is_some_and(|it| it.data_type().is_numeric());
        let cell = |row: usize| {
            if let Some(id) = ids.as_ref().filter(|it| it.is_valid(row)).map(|it| it.value(row))
                && self.grid.check(id).is_ok()
            {
                return Ok(Some(id));
            }
            // Both official libraries write 0 for "no cell", and S2 also the token `X`.
            let Some(text) = values.text(row).filter(|it| !["0", "X"].contains(&it.as_str()))
            else {
                return Ok(None);
            };
            self.grid
                .read(&text, is_decimal)
                .map(Some)
                .map_err(|cause| Problem::of(0, &text, cause))
        };
        let cells = (0..rows.len).map(|row| rows.settle(row, cell(row), &mut gaps)).collect();
        gaps.report(rows.request.log);
        cells
    }

    fn is_in(values: &UInt64Array, row: usize) -> bool {
        values.is_valid(row)
    }
}
