//! Any bytes as a table of places. Every byte of delimited text that is taken comes out again.

#![no_main]

use std::io::Cursor;

use geocell_arrow::{
    Options, Resolution,
    arrow_schema::{DataType, Field},
    h3,
};
use geocell_table::{Columns, Flags, Format, Input, PlaceFlags, Places, Points, Table};

/// Returns the input's own format too.
fn tag(input: &[u8], format: Format) -> anyhow::Result<(Format, Vec<u8>)> {
    let (input, mut output) = (Input::from_reader(Cursor::new(input.to_vec())), Vec::new());
    let table = Table::<Places>::open(
        input,
        &Flags { skip_invalid: true, ..Flags::default() },
        &PlaceFlags::default(),
    )?;
    let (own, new) =
        (table.usual_format(), Columns::new([Field::new("cell", DataType::UInt64, true)]));
    let cells = |points: &Points| {
        Ok(vec![
            h3::latlng_to_cell(&points.lats, &points.lngs, Resolution::MAX, &Options::new())
                .unwrap(),
        ])
    };
    table.extend(&mut output, format, &new, cells).map(|_| (own, output))
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // Blocks are cut in a quicker way up to their last 4 KiB.
    let long = [input, &b"\n".repeat(4096)].concat();
    // Gzip and UTF-16 come out as UTF-8.
    let is_plain = !input.iter().take(2).any(|byte| [0, 0x1f, 0xfe, 0xff].contains(byte));
    for input in [input, &long] {
        if let (Ok((Format::Csv, output)), true) = (tag(input, Format::Csv), is_plain) {
            let mut output = output.iter();
            assert!(input.iter().all(|byte| output.any(|it| it == byte)));
        }
    }
    drop(tag(input, Format::GeoJson));
});
