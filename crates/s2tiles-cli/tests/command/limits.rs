//! The limits in `docs/limits.md`, under a cap on memory.

use s2tiles_io::{Compression, Metadata, TileAddress, Writer, compress};
use test_support::{Desk, Handmade};

use crate::{desk, sql};

/// A few kilobytes of gzip that hold so many mebibytes of spaces.
fn bomb(mebibytes: usize) -> Vec<u8> {
    compress(Compression::Gzip, &vec![b' '; 1 << 20]).unwrap().repeat(mebibytes)
}

/// PMTiles whose only entry is a run of 2^35 tiles, or of 2^28.
fn run_of_tiles(is_too_long: bool) -> Vec<u8> {
    let zeros = if is_too_long { 5 } else { 4 };
    let root = [&[1, 0][..], &vec![0x80; zeros], &[1, 1, 1]].concat();
    let (len, count) = (root.len() as u64, 1 << (7 * zeros));
    let numbers = [127, len, 0, 0, 0, 0, 127 + len, 1, count, 1, 1].map(u64::to_le_bytes);
    [b"PMTiles\x03", numbers.as_flattened(), &[1; 3], &[0; 28], &root, b"x"].concat()
}

fn tiles_view(desk: &Desk, name: &str, data: &str, condition: &str) {
    let view = format!(
        "CREATE VIEW tiles AS WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n)
         SELECT 30 zoom_level, i tile_column, 0 tile_row, {data} tile_data FROM n WHERE {condition}"
    );
    sql(desk, name, &view);
}

#[test]
fn each_limit_is_a_clear_refusal() {
    let desk = desk();
    let mut writer = Writer::create(desk.path("tile.s2tiles"), Compression::Gzip).unwrap();
    writer.add_stored("0/0/0".parse::<TileAddress>().unwrap(), &bomb(2000)).unwrap();
    writer.finish(&Metadata::new()).unwrap();
    let (stored, empty) = (bomb(20), Handmade::new(0, "", Handmade::root(7)).put(5, &[2]));
    let archive = empty.put(6, &(stored.len() as u32).to_le_bytes()).put(10, &stored);
    desk.write("metadata.s2tiles", archive.0);
    desk.write("huge.json", " ".repeat(17 << 20));
    desk.write("deep.json", r#"{"a":"#.repeat(100_000));
    desk.write("long.json", format!(r#"{{"a":"{}"}}"#, "x".repeat(200_000)));
    desk.write("run.pmtiles", run_of_tiles(true));
    tiles_view(&desk, "endless.mbtiles", "'x'", "true");
    tiles_view(&desk, "silent.mbtiles", "'x'", "i < 0");
    tiles_view(&desk, "blob.mbtiles", "zeroblob(900000000)", "true");
    tiles_view(&desk, "rows.mbtiles", "'x'", "true");
    sql(
        &desk,
        "rows.mbtiles",
        "CREATE VIEW metadata AS SELECT 'a' name, tile_column value FROM tiles",
    );

    let lines = [
        "tile tile.s2tiles 0 0 0",
        "verify tile.s2tiles",
        "convert tile.s2tiles out.pmtiles",
        "show metadata.s2tiles",
        "edit mixed.s2tiles --metadata huge.json",
        "edit mixed.s2tiles --metadata deep.json",
        "edit mixed.s2tiles --metadata long.json",
        "convert run.pmtiles out.s2tiles",
        "convert endless.mbtiles out.s2tiles",
        "convert silent.mbtiles out.s2tiles",
        "convert blob.mbtiles out.s2tiles",
        "convert rows.mbtiles out.s2tiles",
    ];
    let messages = lines.map(|line| desk.refusal(&format!("s2tiles {line}")));
    // The compressor decides where the tile ends.
    let end = (294_872 + bomb(2000).len()).to_string();
    insta::assert_snapshot!(messages.join("\n").replace(&end, "END"));
}

/// PMTiles or S2-PMTiles with a tile of one byte, and these sections in gzip.
fn pmtiles(magic: [u8; 8], [root, metadata, leaves]: [&[u8]; 3]) -> Vec<u8> {
    let mut file = [&magic[..], &[0; 254]].concat();
    file[96..99].copy_from_slice(&[1, 2, 1]);
    for (field, bytes) in (8..).step_by(16).zip([root, metadata, leaves, b"x"]) {
        let section = [file.len(), bytes.len()].map(|it| (it as u64).to_le_bytes());
        file[field..][..16].copy_from_slice(section.as_flattened());
        file.extend(bytes);
    }
    file
}

#[test]
fn each_limit_of_pmtiles_and_of_a_tile_is_a_clear_refusal() {
    let desk = desk();
    let gzip = |bytes: &[u8]| compress(Compression::Gzip, bytes).unwrap().to_vec();
    // One entry, for tile 0: a run of one tile, or a leaf that is this very directory.
    let (root, empty) = (gzip(&[1, 0, 1, 1, 1]), gzip(b"{}"));
    let endless = gzip(&[1, 0, 0, root.len() as u8, 1]);
    let huge = bomb(2000);
    for (extension, magic) in [("pmtiles", *b"PMTiles\x03"), ("s2pmtiles", *b"S2\0\0\0\0\0\x01")] {
        desk.write(&format!("root.{extension}"), pmtiles(magic, [&huge, &empty, b""]));
        desk.write(&format!("metadata.{extension}"), pmtiles(magic, [&root, &huge, b""]));
        desk.write(&format!("deep.{extension}"), pmtiles(magic, [&endless, &empty, &endless]));
    }
    desk.write("faces/0/0/0/0.png", "a tile");
    desk.write("faces/metadata.json", format!(r#"{{"a":"{}"}}"#, "x".repeat(90_000)));
    desk.write("bomb/0/0/0.pbf", huge);
    // A Zstandard frame that asks for a window of 2 GiB, and has one byte.
    desk.write("window/0/0/0.pbf", b"\x28\xb5\x2f\xfd\x00\xa8\x09\x00\x00x");
    let mut png = std::io::Cursor::new(Vec::new());
    image::GrayImage::new(4097, 1).write_to(&mut png, image::ImageFormat::Png).unwrap();
    desk.write("large/0/0/0.png", png.into_inner());

    let lines = [
        "list root.pmtiles",
        "list root.s2pmtiles",
        "show metadata.pmtiles",
        "show metadata.s2pmtiles",
        "tile deep.pmtiles 0/0/0",
        "verify deep.s2pmtiles",
        "convert faces out.s2pmtiles",
        "tile bomb 0/0/0 --format geojson",
        "convert bomb out.pmtiles --layer a",
        "merge bomb world.mbtiles out.pmtiles --on-conflict join",
        "tile window 0/0/0",
        "reproject large out.s2tiles",
    ];
    insta::assert_snapshot!(lines.map(|line| desk.refusal(&format!("s2tiles {line}"))).join("\n"));
}

/// Each core has buffers of its own, so the cap grows with them.
#[test]
#[cfg(target_os = "linux")]
fn a_budget_above_the_memory_is_an_error() {
    let desk = desk();
    desk.write("run.pmtiles", run_of_tiles(false));
    let cap = 30_000 + 8000 * std::thread::available_parallelism().unwrap().get();
    let message = desk.refusal(&format!("ulimit -d {cap}; s2tiles convert run.pmtiles a.s2tiles"));
    assert!(message.contains("error: out of memory after"), "{message}");
    assert!(message.contains("pass a smaller --memory"), "{message}");
}
