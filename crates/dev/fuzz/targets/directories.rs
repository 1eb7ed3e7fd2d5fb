//! Any entries in an archive's roots and data. A scan ends, and a walk finds what it finds.

#![no_main]

use s2tiles_format::{
    Compression, Extent, FormatError, Header, Layout, Metadata, ScanStep, TileAddress, Zoom,
};

/// An entry's position, the place that it points to, and its length. Small numbers meet more often
/// than any six bytes would, and the last field can still spoil the entry in every way.
type Entry = (u16, u16, u16, Option<[u8; 10]>);

const DATA: usize = Header::LEN + 6 * 13_650;

libfuzzer_sys::fuzz_target!(|input: (u8, u16, &str, Vec<Entry>)| {
    let (max_zoom, data_len, sought, entries) = input;
    let Ok(max_zoom) = Zoom::new(max_zoom % 32) else { return };
    let mut file = vec![0; DATA + usize::from(data_len)];
    file[..10].copy_from_slice(&Header::new(max_zoom, Compression::None, &[]).unwrap().to_bytes());
    for (slot, to, length, raw) in entries {
        let extent = Extent::new((DATA + usize::from(to)) as u64, u64::from(length) + 1).unwrap();
        let position = Header::LEN + 10 * usize::from(slot) % (file.len() - Header::LEN - 9);
        file[position..][..10].copy_from_slice(&raw.unwrap_or(extent.to_entry()));
    }

    let Ok(layout) = Layout::new(&file, file.len() as u64, &Metadata::new()) else { return };
    let bytes = |extent: Extent| &file[extent.offset() as usize..extent.end() as usize];
    let walk = |address: TileAddress| {
        layout.walk(address, |directory, position| {
            let entry = &bytes(directory)[(position - directory.offset()) as usize..];
            Ok::<_, FormatError>(Extent::from_entry(entry.first_chunk().unwrap()))
        })
    };
    if let Ok(Ok(Some(tile))) = sought.parse().map(walk) {
        assert!(tile.offset() >= DATA as u64 && tile.end() <= file.len() as u64);
    }

    let (mut scan, mut steps) = (layout.scan(), 0..file.len());
    while let Some(step) = scan.advance() {
        steps.next().expect("a scan's work is bounded by the length of the file");
        match step {
            ScanStep::Tile(address, tile) => assert_eq!(walk(address), Ok(Some(tile))),
            ScanStep::Read(directory) => {
                let extent = directory.extent();
                if directory.enter(bytes(extent)).is_err() {
                    return;
                }
            }
        }
    }
});
