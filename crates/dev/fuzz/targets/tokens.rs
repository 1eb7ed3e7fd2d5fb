//! Any text as an S2 cell, beside the standard library's reading of hexadecimal.

#![no_main]

use s2_cell::CellId;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let digits = Some(text.trim()).filter(|it| it.len() <= 16 && !it.starts_with('+'));
    let id = digits.and_then(|it| u64::from_str_radix(&format!("{it:0<16}"), 16).ok());
    let cell = text.parse::<CellId>().map_err(|error| error.to_string()).ok();
    assert_eq!(cell, id.and_then(|id| CellId::new(id).ok()));

    for cell in cell.into_iter().chain(CellId::from_face_digits(text)) {
        assert_eq!(cell.to_token(), format!("{:016x}", cell.get()).trim_end_matches('0'));
        assert_eq!(CellId::from_face_digits(&cell.to_face_digits().to_string()), Ok(cell));
        assert_eq!(CellId::from_lat_lng(cell.center(), cell.level()), cell);
    }
});
