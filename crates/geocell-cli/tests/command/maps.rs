//! What `geocell map` says. Its tiles are checked in `tests/tools`.

use crate::desk;

#[test]
fn remarks_and_refusals() {
    let desk = desk();
    desk.write("a.csv", "lat,lon,fare\n48.86,2.35,9\n-86,0,1\n,,2\n");
    desk.write("pole.csv", "lat,lon\n90,0\n");
    desk.write("none.csv", "lat,lon\n");
    desk.write("bad.csv", "lat,lon\n91,0\n");
    desk.write("cells.csv", "cell,count\n891fb466257ffff,5\n871fb4662ffffff,2\n");
    let transcript = desk.transcript(&[
        "map a.csv a.pmtiles --h3 3 --mean fare",
        "map a.csv a.pmtiles --h3 3",
        "map a.csv a.s2tiles --s2 20 --projection s2",
        "map a.csv b.pmtiles --h3 3 --projection s2",
        "map a.csv b.png --h3 3",
        "map a.csv a.csv --h3 3 --force",
        "map pole.csv a.pmtiles --h3 3 --force",
        "map none.csv a.pmtiles --h3 3 --force",
        "map bad.csv a.pmtiles --h3 3 --force --skip-invalid",
        "map cells.csv c.mbtiles --cell cell",
        "map cells.csv d.mbtiles --cell cell --h3 9 --sum count",
    ]);
    // The sizes go with the versions of the compressor and of SQLite.
    let without_size = |line: &str| {
        line.rsplit_once(", ")
            .filter(|_| line.contains("zoom 0"))
            .map_or(line, |it| it.0)
            .to_owned()
    };
    insta::assert_snapshot!(transcript.lines().map(without_size).collect::<Vec<_>>().join("\n"));
    assert!(desk.read("a.pmtiles").starts_with(b"PMTiles"));
    assert_eq!(desk.files().iter().filter(|it| !it.contains(".csv")).count(), 4);
}
