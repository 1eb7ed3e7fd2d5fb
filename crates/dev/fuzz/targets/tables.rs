//! Any bytes as a table for `geocell tag`. Every byte of a table that is taken comes out again.

#![no_main]

// The command has no library, so its modules are compiled here.
#[path = "../../../geocell-cli/src/tag/rows.rs"]
mod rows;
#[path = "../../../geocell-cli/src/table/mod.rs"]
mod table;

use rows::{Column, Tagger};
use table::{Columns, Table};

fn tag(input: &[u8]) -> anyhow::Result<Vec<u8>> {
    let (mut table, header) = Table::open(input, &Columns::default())?;
    let columns = vec![Column::S2(s2_cell::Level::MAX), Column::H3(h3_grid::Resolution::MAX)];
    let tagger = Tagger { header, columns, skip_invalid: true, is_counting: false };
    let mut output = tagger.first_lines()?;
    while let Some(block) = table.next_block()? {
        output.extend(tagger.tag(&block)?.text);
    }
    Ok(output)
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // Blocks are cut in a quicker way up to their last 4 KiB.
    let long = [input, &b"\n".repeat(4096)].concat();
    for input in [input, &long] {
        if let Ok(output) = tag(input) {
            let mut output = output.iter();
            assert!(input.iter().all(|byte| output.any(|it| it == byte)));
        }
    }
});
