use std::fs;

use crate::desk;

#[test]
fn tiles_by_address_cell_and_place() {
    let desk = desk();
    assert_eq!(desk.ok("tile mixed.s2tiles 7 100 27"), b"7/100/27");
    assert_eq!(desk.ok("tile mixed.s2tiles 0 0 0 --face 4"), b"4/0/0/0");
    assert_eq!(desk.ok("tile mixed.s2tiles 7/100/27"), b"7/100/27");
    assert_eq!(desk.ok("tile mixed.s2tiles 4/0/0/0"), b"4/0/0/0");
    assert_eq!(desk.ok("tile mixed.s2tiles --cell B0"), b"5/0/0/0");
    assert_eq!(desk.ok("tile mixed.s2tiles --cell -5764607523034234880"), b"5/0/0/0");
    assert_eq!(desk.ok("tile mixed.s2tiles --at 45,90 --zoom 1"), b"1/1/0");
    assert_eq!(desk.ok("tile mixed.s2tiles --at -89,0 --zoom 0"), b"5/0/0/0");
}

#[test]
fn listing() {
    insta::assert_snapshot!(desk().transcript(&["show mixed.s2tiles", "list mixed.s2tiles"]));
}

#[test]
fn absent_tiles_bad_usage_and_damage() {
    let desk = desk();
    desk.ok("convert world.mbtiles world.s2tiles");
    let mut bytes = fs::read(desk.path("world.s2tiles")).unwrap();
    fs::write(desk.path("cut.s2tiles"), &bytes[..300_000]).unwrap();
    bytes[294_872] = 0;
    fs::write(desk.path("broken.s2tiles"), bytes).unwrap();
    fs::write(desk.path("other.s2tiles"), "PMTiles\x03").unwrap();
    insta::assert_snapshot!(desk.transcript(&[
        "tile world.s2tiles 4 1 10",
        "tile world.s2tiles 9 0 0",
        "tile world.s2tiles --cell 89c",
        "tile world.s2tiles --at 89,0 --zoom 2",
        "tile world.s2tiles 3 8 0",
        "tile world.s2tiles 31 0 0",
        "tile world.s2tiles 3 2",
        "tile world.s2tiles 3/2/4 --face 1",
        "edit world.s2tiles --set center=[-34.6,158.4,3]",
        "edit world.s2tiles --set bounds=1,2,3,4",
        "edit world.s2tiles --set minzoom=31",
        "convert world.mbtiles a.s2tiles --scheme xyz",
        "tile world.s2tiles --at 130.9,-12.4 --zoom 2",
        "tile world.s2tiles --cell 2e",
        "show other.s2tiles",
        "show .",
        "list cut.s2tiles",
        "verify broken.s2tiles",
        "tile broken.s2tiles 0 0 0",
    ]));
}
