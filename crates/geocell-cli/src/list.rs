//! Cells as arguments, in files, or on standard input.

use std::{
    io::{self, IsTerminal},
    path::Path,
    sync::Once,
};

use anyhow::ensure;
use geocell_shell::{Refusal, one_of};
use geocell_table::{Cell, CellForm, Cells, Input, Weight, parse_cell};

use crate::{
    flags::{CELL_FORM_HELP, CELL_FORMS, FileFlags, READING},
    messages::say,
};

#[derive(clap::Args)]
pub(crate) struct CellList {
    /// Cells, as text or as decimal IDs, or files that have them [default: standard input]
    #[arg(value_name = "CELL", allow_negative_numbers = true)]
    pub(crate) cells: Vec<String>,
    /// The column of cells in a table [default: cell, or one such as `h3_9`]
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    cell: Option<String>,
    #[arg(long, value_name = "FORM", value_parser = one_of(CELL_FORMS), help = CELL_FORM_HELP, help_heading = READING)]
    cell_form: Option<CellForm>,
    #[command(flatten, next_help_heading = READING)]
    file: FileFlags,
}

/// A bad cell among the arguments is bad usage.
pub(crate) fn argument<C: Cell>(text: &str) -> Result<C, Refusal> {
    static WARNING: Once = Once::new();
    let (cell, doubt) =
        parse_cell(text.trim()).map_err(|error| Refusal::Usage(error.to_string()))?;
    doubt.inspect(|doubt| WARNING.call_once(|| say(doubt)));
    Ok(cell)
}

impl CellList {
    pub(crate) fn all<C: Cell>(self) -> anyhow::Result<Vec<C>> {
        self.read()?.collect()
    }

    pub(crate) fn read<C: Cell>(
        mut self,
    ) -> anyhow::Result<Box<dyn Iterator<Item = anyhow::Result<C>>>> {
        if self.cells.is_empty() {
            let usage =
                Refusal::Usage("give cells as arguments, or as a list on standard input".into());
            ensure!(!io::stdin().is_terminal(), usage);
            self.cells.push("-".into());
        }
        // What is a cell is no file. A missing file is told by its extension.
        let is_file = |text: &String| {
            let path = Path::new(text);
            let has_extension = path
                .extension()
                .is_some_and(|end| end.as_encoded_bytes().iter().any(u8::is_ascii_alphabetic));
            parse_cell::<C>(text).is_err()
                && (text == "-" || path.exists() || (has_extension && !text.contains('+')))
        };
        if !self.cells.iter().all(is_file) {
            let text = self.cells.join(" ");
            let words =
                text.split(|mark: char| mark.is_whitespace() || ",;[](){}\"'".contains(mark));
            let cells: Result<Vec<_>, _> =
                words.filter(|word| !word.is_empty()).map(argument).collect();
            return Ok(Box::new(cells?.into_iter().map(Ok)));
        }

        let mut settings = self.file.settings();
        (settings.cell, settings.grid, settings.weight) = (self.cell, Some(C::GRID), Weight::Rows);
        settings.cell_form = self.cell_form;
        let table = Cells::open(Input::from_paths(self.cells), &settings)?;
        table.remarks().iter().for_each(say);
        Ok(Box::new(table.list(|remarks| remarks.iter().for_each(say)).map(|cell| Ok(cell?))))
    }
}
