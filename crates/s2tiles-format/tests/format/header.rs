use s2tiles_format::{Compression, DirectoryBuilder, Extent, Header, TileAddress, Zoom};

#[test]
fn the_fields_are_little_endian() {
    let header = Header::new(Zoom::MAX, Compression::Zstd, &vec![0; 0x01_0203]).unwrap();
    assert_eq!(header.to_bytes(), [0x53, 0x32, 1, 0, 30, 4, 3, 2, 1, 0]);
}

#[test]
fn each_code_is_a_compression() {
    let name =
        |code| Header::parse(&[b'S', b'2', 1, 0, 0, code, 0, 0, 0, 0]).unwrap().compression();
    let names = [0, 1, 2, 3, 4].map(|code| name(code).to_string());
    assert_eq!(names, ["unknown", "none", "gzip", "brotli", "zstd"]);
}

#[test]
fn metadata_ends_where_the_roots_start() {
    let header = |len| Header::new(Zoom::MIN, Compression::None, &vec![0; len]);
    assert_eq!(header(131_062).unwrap().metadata_range().end, 131_072);
    assert!(header(131_063).is_err());
    let full = [&header(131_062).unwrap().to_bytes()[..], &vec![0; 131_062]].concat();
    assert_eq!(Header::parse(&full).ok(), header(131_062).ok());
}

#[test]
fn bad_headers() {
    let prefixes: [&[u8]; _] = [
        b"",
        b"S2\x01",
        b"<html>",
        b"PMTiles\x03",
        b"SQLite format 3\0",
        b"S2\x02\0\0\x01\0\0\0\0",
        b"S2\x01\0\x1f\x01\0\0\0\0",
        b"S2\x01\0\0\x05\0\0\0\0",
        b"S2\x01\0\0\x01\xf7\xff\x01\0",
        b"S2\x01\0\0\x01\x02\0\0\0{",
    ];
    let messages = prefixes.map(|prefix| Header::parse(prefix).unwrap_err().to_string());
    insta::assert_snapshot!(messages.join("\n"));
}

#[test]
fn what_the_builder_refuses() {
    const DATA: u64 = DirectoryBuilder::DATA_START;
    let build = |tiles: &[(&str, u64)]| {
        let mut builder = DirectoryBuilder::new(Zoom::new(3).unwrap(), DATA + 9)?;
        for &(address, offset) in tiles {
            let path = address.parse::<TileAddress>().unwrap().into();
            builder.push(path, Extent::new(offset, 1)?, &mut Vec::new())?;
        }
        builder.finish(&mut Vec::new()).map(drop)
    };
    let results = [
        build(&[("4/0/0", DATA)]),
        build(&[("1/0/0", DATA - 1)]),
        build(&[("1/0/0", 1 << 48)]),
        build(&[("1/0/0", DATA), ("1/0/0", DATA)]),
        build(&[("0/1/0/0", DATA), ("1/0/0", DATA)]),
    ];
    insta::assert_snapshot!(results.map(|result| result.unwrap_err().to_string()).join("\n"));
}
