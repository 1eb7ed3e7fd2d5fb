//! A column of cells: which it is, of which grid, and in which spelling.

use arrow_array::{
    Array, ArrayRef, UInt64Array,
    cast::AsArray,
    types::{Int64Type, UInt64Type},
};
use arrow_schema::DataType;
use geocell_arrow::{
    CellId, CellType,
    grid::{Grid, Size, decimal, long_decimal},
};

use crate::{
    error::{Error, Result, ensure, error},
    hint::hint,
    log::{Log, Remark, Topic},
    read::{
        head::{Head, mostly},
        lists::{List, is_gap},
        request::WholeColumn,
        rows::{Gaps, Problem, Rows},
        subject::{Claim, Subject},
    },
    settings::{CellForm, Settings},
    values::{
        cell::{self, size_of},
        names::{grid_in, is_for_cells},
    },
};

/// Where a table has its cells.
pub(crate) struct CellColumn {
    column: usize,
    /// Whether its text is all decimal IDs. A short one, taken alone, would be an S2 token.
    is_decimal: bool,
    /// Whether nothing but its type says so.
    may_have_tokens: bool,
    /// The size in its name, such as 9 in `h3_9`.
    named_size: Option<u8>,
    /// That of the largest cell in the first rows, or without any the finest.
    pub(crate) first_size: Size,
}

fn is_h3(text: &str) -> bool {
    cell::parse(Grid::H3, text).is_ok()
}

fn read(grid: Grid, text: &str, is_decimal: bool) -> Result<u64, String> {
    match is_decimal.then(|| decimal(text)).flatten() {
        Some(id) => size_of(grid, id).map(|_| id),
        None => cell::parse(grid, text).map_err(|cause| match text.parse::<f64>() {
            Ok(float) if text.contains('.') && float.abs() > 1e15 => {
                "is a float, which has lost a cell's last digits".into()
            }
            _ => cause,
        }),
    }
}

fn size_in(grid: Grid, text: &str, is_decimal: bool) -> Option<Size> {
    size_of(grid, read(grid, text, is_decimal).ok()?).ok()
}

/// The columns that may be meant. Once the grid is known, `cell` is better than `h3_9`, and that than
/// `pickup_h3_9`.
fn candidates(head: &Head, settings: &Settings) -> Vec<usize> {
    let by_name =
        Vec::from_iter(head.columns().filter(|&column| is_for_cells(&head.names[column])));
    if let Some(name) = &settings.cell {
        return stand_in(head, name, &by_name)
            .map_or_else(|| head.named(name), |column| vec![column]);
    }
    let Some(grid) = settings.grid else { return by_name };
    let rank = |&column: &usize| {
        let name = head.names[column].to_lowercase();
        let by_values = || {
            let sample = head.sample(column);
            (!sample.is_empty()).then(|| if mostly(&sample, is_h3) { Grid::H3 } else { Grid::S2 })
        };
        let own = grid_in(&name).map(|(own, _)| own).or_else(by_values);
        let is_of_another = own.is_some_and(|own| own != grid);
        (is_of_another, name != "cell", !name.starts_with(grid.name()))
    };
    let best = by_name.iter().map(rank).min();
    by_name.into_iter().filter(|column| Some(rank(column)) == best).collect()
}

/// Figures call their column `h3_7` in some formats and `cell` in others, so either name finds the other, if
/// the cells fit it.
fn stand_in(head: &Head, name: &str, by_name: &[usize]) -> Option<usize> {
    let &[column] = by_name else { return None };
    let is_plain = ["cell", "h3_", "s2_"].iter().any(|start| name.starts_with(start));
    if !is_plain || !is_for_cells(name) || !head.named(name).is_empty() {
        return None;
    }
    let Some((grid, number)) = grid_in(name) else { return Some(column) };
    let fits = |text: &str| {
        is_h3(text) == (grid == Grid::H3)
            && size_in(grid, text, false)
                .is_some_and(|size| number.is_none_or(|own| own == size.number()))
    };
    (head.names[column].eq_ignore_ascii_case("cell") && mostly(&head.sample(column), fits))
        .then_some(column)
}

impl Subject for CellColumn {
    type Values = UInt64Array;

    const LACK: &str = "cells";
    const IS_CELLS: bool = true;
    const USUAL_WEIGHT: Option<&str> = Some("count");
    const USUAL_NAME: Option<&str> = Some("cell");

    fn list(head: &[u8], settings: &Settings, log: &Log) -> Option<List> {
        let words = head.split(|&byte| is_gap(byte)).filter(|word| !word.is_empty());
        let words = Vec::from_iter(words.map(String::from_utf8_lossy));
        let may_be_cell = |word: &str| {
            word.starts_with(|first: char| first.is_ascii_digit() || first == '-')
                || word.parse::<CellId>().is_ok()
        };
        let is_table = settings.no_header
            || settings.cell.as_ref().is_some_and(|name| !is_for_cells(name))
            || words.first().is_some_and(|first| !may_be_cell(first))
            || words.iter().any(|word| is_for_cells(word) || word.starts_with(':'));
        if is_table {
            return None;
        }

        // Counts by cell have a number after each cell, and many numbers are tokens too.
        let line = String::from_utf8_lossy(head.split(|&byte| byte == b'\n').next()?);
        let Some((cell, count)) = line.trim().split_once([',', '\t', ';', '|']) else {
            return Some(List::Cells);
        };
        let grid = settings.grid.unwrap_or(if is_h3(cell) { Grid::H3 } else { Grid::S2 });
        let count = count.trim();
        let [size, rival] =
            [cell, count].map(|text| size_in(grid, text.trim().trim_matches('"'), false));
        if count.len() >= 15 || count.parse::<u64>().is_err() || size.is_none() || size == rival {
            return Some(List::Cells);
        } else if rival.is_some() {
            log.say(Remark::note(format!("{count} is read as a count: put spaces between cells")));
        }
        Some(List::CountedCells)
    }

    fn named_columns(settings: &Settings) -> Vec<&String> {
        settings.cell.iter().collect()
    }

    fn claim_by_names(head: &Head, settings: &Settings) -> Option<Claim> {
        let column = *candidates(head, settings).first()?;
        Some(Claim { columns: vec![column], is_value: Self::is_value })
    }

    fn is_value(text: &str) -> bool {
        // A name such as `a` or `cd` is a token too.
        text.contains(|letter: char| letter.is_ascii_digit())
            && (decimal(text).is_some() || text.parse::<CellId>().is_ok() || is_h3(text))
    }

    fn find(head: &Head, settings: &Settings, log: &Log) -> Result<Self> {
        let choose = hint!("pass {} with one of them", Cell);
        let column = match (&settings.cell, &candidates(head, settings)[..]) {
            (_, &[column]) => column,
            _ if head.is_list() && !head.has_rows => 0,
            (Some(name), _) => head.column(name)?,
            (None, []) => {
                let all = head.all_names();
                return Err(
                    error!(Columns, "no column is named for cells, only {all}").with(choose)
                );
            }
            (None, several) => return Err(head.doubt(several).with(choose)),
        };
        let name = &head.names[column];
        let sample = head.sample(column);
        // Few S2 cells are also valid in H3, while half of H3's are valid in S2.
        let are_h3 = sample.is_empty() || mostly(&sample, is_h3);
        let named_grid =
            grid_in(name).or_else(|| grid_in(settings.cell.as_ref()?)).map(|(grid, _)| grid);
        let grid = settings.grid.or(named_grid).unwrap_or_else(|| {
            if !are_h3 {
                let hint = hint!("say whose they are with {}", Grid);
                log.say(Remark::note(format!("took {name:?} for S2 cells")).with(hint));
            }
            if are_h3 { Grid::H3 } else { Grid::S2 }
        });
        let is_mistaken = grid == Grid::S2 && are_h3 && named_grid == Some(Grid::H3);
        ensure!(!is_mistaken, Columns, "{name:?} has H3 cells, not those of S2");
        if let Some(doubt) = sample.iter().find_map(|text| cell::doubt(grid, text)) {
            log.say(doubt);
        }

        let is_token = |text: &String| decimal(text).is_none() && text.parse::<CellId>().is_ok();
        let shows_ids = !head.is_list()
            && !sample.iter().any(is_token)
            && sample.iter().any(|text| text.len() > 16 && decimal(text).is_some());
        let form =
            settings.cell_form.filter(|_| grid == Grid::S2).or(shows_ids.then_some(CellForm::Id));
        let is_numeric = head.facts[column].is_numeric;
        let is_decimal = form.map_or(is_numeric, |form| form == CellForm::Id);
        let named_size = grid_in(name).and_then(|(_, size)| size);
        let sizes = sample.iter().filter_map(|text| size_in(grid, text, is_decimal));
        let first_size =
            sizes.fold(grid.finest(), |a, b| std::cmp::min_by_key(a, b, |size| size.number()));
        let may_have_tokens = grid == Grid::S2 && is_numeric && form.is_none();
        Ok(Self { column, is_decimal, may_have_tokens, named_size, first_size })
    }

    fn check_beside(&self, first: &Self) -> Result<()> {
        let [own, first] = [self, first].map(|column| column.first_size.grid());
        ensure!(own == first, Columns, "its cells are of {own}, and the first file's of {first}");
        Ok(())
    }

    fn columns(&self) -> Vec<usize> {
        vec![self.column]
    }

    fn read(&self, rows: &Rows<'_>) -> Result<UInt64Array> {
        let grid = self.first_size.grid();
        let values = &rows.columns[0];
        if self.may_have_tokens {
            self.check_for_tokens(rows)?;
        }
        let is_decimal = self.is_decimal;
        let ids = values.as_array().filter(|_| is_decimal).and_then(|array| {
            let signed = || Some(array.as_primitive_opt::<Int64Type>()?.unary(i64::cast_unsigned));
            array.as_primitive_opt::<UInt64Type>().cloned().or_else(signed)
        });
        let plain = |row| match &ids {
            Some(ids) => {
                Some(ids.value(row)).filter(|&id| ids.is_valid(row) && size_of(grid, id).is_ok())
            }
            None => read(grid, str::from_utf8(&values.content(row)).ok()?, is_decimal).ok(),
        };
        let any = |row| {
            // Both official libraries write 0 for "no cell", and S2 also the token `X`.
            let text = values.text(row).filter(|text| !["0", "X"].contains(&text.as_str()));
            let cell = |text: String| {
                read(grid, &text, is_decimal).map_err(|cause| Problem::of(0, &text, cause))
            };
            text.map(cell).transpose()
        };
        let mut gaps = Gaps::default();
        let cell = |row| {
            plain(row).map_or_else(|| rows.settle(row, any(row), &mut gaps), |id| Ok(Some(id)))
        };
        let cells = (0..rows.len).map(cell).collect();
        gaps.report(Topic::EmptyRows, &rows.request.log);
        cells
    }

    fn has_ids(&self) -> bool {
        self.is_decimal
    }

    fn to_cells(&self, ids: &UInt64Array, to: CellType) -> Option<Result<ArrayRef>> {
        Some(self.first_size.grid().spell(ids, to).map_err(Error::from))
    }
}

impl CellColumn {
    /// Refuses an integer that may be a token, which some program has taken for a number: `487` is in England, but
    /// the ID 487 is off Brazil.
    fn check_for_tokens(&self, rows: &Rows<'_>) -> Result<()> {
        let values = &rows.columns[0];
        // No reader of text makes unsigned integers of small ones, and few tokens end in twelve zero bits.
        let is_unsigned =
            values.as_array().is_some_and(|array| *array.data_type() == DataType::UInt64);
        let is_in_doubt = |text: &str| {
            let size = |is_decimal| size_in(Grid::S2, text, is_decimal).map(Size::number);
            let is_id = size(true)
                .is_some_and(|size| Some(size) == self.named_size || (is_unsigned && size <= 24));
            long_decimal(text).is_none() && size(false).is_some() && !is_id
        };
        let mut texts = (0..rows.len).filter_map(|row| Some((row, values.text(row)?)));
        let Some((row, text)) = texts.find(|(_, text)| is_in_doubt(text)) else { return Ok(()) };
        let problem = Problem::of(0, &text, "may be an ID, or a token that was taken for a number");
        Err(rows.locate(row, problem.with(hint!("say which with {}", CellForm))))
    }
}

/// Returns the grid of a column of whole numbers, if its name and its first values show that they are IDs. Few
/// numbers are H3 cells by chance. Half of all are S2 cells, so those must be named for S2, and have the level in
/// their name or be long.
pub(crate) fn grid_of_ids(head: &Head, column: &WholeColumn) -> Option<Grid> {
    // `--prefix start` makes `starts2_10`.
    let whole = column.field.name().as_str();
    let start = whole.rfind("h3_").max(whole.rfind("s2_"));
    let name = start.map_or(whole, |start| &whole[start..]);
    let at = is_for_cells(name)
        .then(|| head.facts.iter().position(|facts| facts.key == column.key))??;
    let sample = head.sample(at);
    let size = |text: &str| size_in(Grid::S2, text, true).map(Size::number);
    match grid_in(name) {
        Some((grid, Some(_))) if sample.is_empty() => {
            (is_for_cells(whole) && *column.field.data_type() == DataType::UInt64).then_some(grid)
        }
        Some((Grid::S2, level)) => {
            let is_id = |text: &str| {
                level.map_or(text.len() > 16 && size(text).is_some(), |own| size(text) == Some(own))
            };
            (mostly(&sample, is_id) && sample.iter().any(|text| text.len() > 12))
                .then_some(Grid::S2)
        }
        _ => mostly(&sample, is_h3).then_some(Grid::H3),
    }
}
