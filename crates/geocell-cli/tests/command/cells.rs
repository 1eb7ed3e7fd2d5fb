use crate::desk;

#[test]
fn s2() {
    insta::assert_snapshot!(desk().transcript(&[
        "s2 cell -10.490091 105.641318 --level 10",
        "s2 cell 0 -180 --level 30 --format json",
        "s2 center 3 -5764607523034234880 2/",
        "s2 center 9 --format geojson",
        "s2 parent 2ef59b 2ef --level 2 --format csv",
        "s2 children 3",
        "s2 neighbors 0aac",
        "s2 compact 24 2c 34 3c 2ef 5",
        "s2 uncompact 3 24 --level 1",
        "s2 cell 130.9 -12.4 --level 3",
        "s2 parent 3",
        "s2 uncompact 2ef --level 1",
        "s2 center 2eg",
        "s2 parent 8928308280fffff 8928308280bffff",
        "s2 cell 52,5 13,4 --level 3",
        "s2 cell 52.5 --level 3",
    ]));
}

#[test]
fn h3() {
    insta::assert_snapshot!(desk().transcript(&[
        "h3 cell 37.775938728915946 -122.41795063018799 --res 9",
        "h3 parent 617700169958293503",
        "h3 children 8009fffffffffff",
        "h3 ring 8928308280fffff 1",
        "h3 distance 89080000013ffff 8908000000fffff",
        "h3 path 89080000013ffff 8908000000fffff",
        "h3 compact --format geojson",
        "h3 distance 8009fffffffffff 8928308280fffff",
        "h3 children 8f0000000000009",
        "h3 disk 8928308281fffff 1",
    ]));
}

#[test]
fn inspect() {
    let values = [
        "89c25",
        "-8520146389961801728",
        "8928308280fffff",
        "115283473fffffff",
        "2222597fffffffff",
        "8f9754e64993fffe",
    ];
    insta::assert_snapshot!(
        desk().transcript(&values.map(|it| format!("inspect {it}")).each_ref().map(String::as_str))
    );
}

#[test]
fn a_place_as_it_is_printed_or_copied_from_a_map() {
    for place in ["-34.6 -58.4", "-34.6,-58.4", "-34.6, -58.4"] {
        assert_eq!(desk().text(&format!("s2 cell {place} --level 12")), "95bcca9\n");
        assert_eq!(desk().text(&format!("h3 cell --res 7 {place}")), "87c2e311effffff\n");
    }
}

#[test]
fn standard_input_as_windows_writes_it() {
    let text: Vec<_> =
        "\u{feff}2EF\r\n\r\n \"2ec\" \r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(desk().pipe(&text, "s2 parent"), b"2ec\n2f\n");
}

#[test]
fn every_format_of_a_boundary_has_its_corners() {
    let desk = desk();
    let corners = desk.text("h3 boundary 894cc536537ffff");
    assert_eq!(corners.split(' ').count(), 7);
    assert!(desk.text("h3 boundary 894cc536537ffff --format csv").contains(corners.trim()));
    let json: serde_json::Value =
        desk.text("h3 boundary 894cc536537ffff --format json").parse().unwrap();
    assert_eq!(json[0]["boundary"].as_array().unwrap().len(), 7);
    assert_eq!(json[0]["id"], 0x0894_cc53_6537_ffff_u64.to_string());
}

#[test]
fn an_endless_disk_ends_with_its_pipe() {
    let (desk, (_, closed)) = (desk(), std::io::pipe().unwrap());
    let output =
        desk.command("h3 disk 8f0000000000009 4000000000").stdout(closed).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}
