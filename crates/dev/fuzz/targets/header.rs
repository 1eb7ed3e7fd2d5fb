//! Any bytes as the start of an archive, with its stored metadata.

#![no_main]

use s2tiles_format::{Header, Layout};
use s2tiles_io::Reader;

libfuzzer_sys::fuzz_target!(|start: &[u8]| {
    assert!(start.len() > Header::LEN || Reader::from_bytes(start).is_err());
    let Ok(header) = Header::parse(start) else { return };
    assert!(start.starts_with(&header.to_bytes()));

    let mut file = start[..header.metadata_range().end].to_vec();
    file.resize(Layout::PREFIX_LEN, 0);
    if let Ok(reader) = Reader::from_bytes(file) {
        assert_eq!((reader.header(), reader.surfaces().count()), (header, 0));
    }
});
