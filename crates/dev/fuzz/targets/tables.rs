//! Any bytes as a table of places or shapes. Every byte of delimited text that is taken comes out again.

#![no_main]

use std::io::Cursor;

use geocell_table::{Error, Format, Input, Output, Places, Resolution, Settings, Shapes, Size};

fn table(bytes: &[u8]) -> Input {
    Input::from_reader(Cursor::new(bytes.to_vec()))
}

/// Returns the input's own format too.
fn tag(input: &[u8], format: Format) -> Result<(Format, Vec<u8>), Error> {
    let mut settings = Settings::default();
    settings.skip_invalid = true;
    let places = Places::open(table(input), &settings)?;
    let own = places.format();
    let mut output = Vec::new();
    places.tag(&[Size::H3(Resolution::MAX)], Output::new(&mut output, format))?;
    Ok((own, output))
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
    drop(Shapes::open(table(input), &Settings::default()).and_then(Shapes::union));
});
