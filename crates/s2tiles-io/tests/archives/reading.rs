use std::{fs, thread};

use s2tiles_io::{CodecError, Compression, Reader, Storage, compress, decompress};

use crate::{COMPRESSIONS, Tiles, named, read_all, write};

#[test]
fn every_reader_serves_threads_in_every_compression() {
    fn check(reader: &Reader<impl Storage>, tiles: &Tiles) {
        thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| assert_eq!(&read_all(reader), tiles));
            }
        });
    }
    let tiles = named(&["0/0/0", "12/4000/17", "5/30/0/1073741823"]);
    let folder = tempfile::tempdir().unwrap();
    for &compression in COMPRESSIONS {
        let path = folder.path().join(compression.to_string());
        fs::write(&path, write(compression, &tiles)).unwrap();
        check(&Reader::open(&path).unwrap(), &tiles);
        #[cfg(feature = "mmap")]
        check(&Reader::map(&path).unwrap(), &tiles);
        check(&Reader::from_bytes(fs::read(&path).unwrap()).unwrap(), &tiles);
    }
}

#[test]
#[cfg(feature = "mmap")]
fn a_map_lends_its_tiles() {
    use std::borrow::Cow;

    use crate::at;
    let reader = Reader::map(test_support::fixture("archives/mixed.s2tiles")).unwrap();
    assert!(matches!(reader.stored_tile(at("7/100/27")), Ok(Some(Cow::Borrowed(b"7/100/27")))));
}

#[test]
#[cfg(feature = "s2-cell")]
fn tiles_by_cell_and_by_place() {
    use s2tiles_io::{CellId, Zoom};

    let reader =
        Reader::from_bytes(write(Compression::None, &named(&["0/1/1/1", "1/0/0"]))).unwrap();
    let tile_at =
        |place: &str| reader.tile_at(place.parse().unwrap(), Zoom::new(1).unwrap()).unwrap();
    assert_eq!(tile_at("10,10").as_deref(), Some(&b"0/1/1/1"[..]));
    assert_eq!(tile_at("10,-10").as_deref(), Some(&b"1/0/0"[..]));
    assert_eq!(tile_at("-10,10"), None);
    assert_eq!(reader.tile("14".parse::<CellId>().unwrap()).unwrap(), tile_at("10,10"));
}

/// The streams were made by GNU gzip, Node's Brotli and the `zstd` command.
#[test]
fn other_programs_streams_are_read_whatever_follows_them() {
    let streams: [(_, &[u8]); _] = [
        (Compression::Gzip, b"\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03\x2b\xc9\xcc\x49\x05\x00\x04\xa9\x8f\x76\x04\x00\x00\x00"),
        (Compression::Brotli, b"\x8b\x01\x80\x74\x69\x6c\x65\x03"),
        (Compression::Zstd, b"\x28\xb5\x2f\xfd\x04\x58\x21\x00\x00\x74\x69\x6c\x65\x82\x2f\xc7\x31"),
    ];
    for (compression, stream) in streams {
        if !COMPRESSIONS.contains(&compression) {
            assert_eq!(decompress(compression, stream, 4), Err(CodecError::Disabled(compression)));
            continue;
        }
        for tail in [&b""[..], b"\0\0\0", b"more"] {
            assert_eq!(*decompress(compression, &[stream, tail].concat(), 4).unwrap(), *b"tile");
        }
        for cut in 0..stream.len() {
            assert!(decompress(compression, &stream[..cut], 4).is_err(), "{compression} to {cut}");
        }
    }
}

#[test]
fn all_members_of_a_stream_are_read() {
    for &compression in COMPRESSIONS.iter().filter(|&&it| it != Compression::Brotli) {
        let members = [b"ti", b"le"].map(|part| compress(compression, part).unwrap()).concat();
        assert_eq!(*decompress(compression, &members, 4).unwrap(), *b"tile");
        assert!(decompress(compression, &members, 3).is_err());
    }
}
