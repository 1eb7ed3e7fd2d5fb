//! Figures by cell. Those of many rows are compared with Python's in `tests/tools`.

use crate::desk;

#[test]
fn figures_and_their_errors() {
    let desk = desk();
    let rows = [
        "1.5,2,9007199254740993,0.1,x",
        "1.5,2,9223372036854775807,NA,",
        "1.5,2,,0.2,",
        "60,2,-3,,",
        ",,oops,,",
    ];
    desk.write("a.csv", format!("lat,lon,n,fare,note\n{}\n", rows.join("\n")));
    desk.write("b.csv", "lat,lon,n\n1,2,\"1,234\"\n");
    desk.write("c.csv", "lat;lon;n\n1,5;2;1.234\n1,5;2;0,5\n");
    let transcript = desk.transcript(&[
        "tag a.csv --s2 0 --count --max n --sum n --min n --mean fare --sum fare --sum n",
        "tag a.csv --s2 0 --sum fare --format json",
        "tag a.csv --s2 0 --max n --format csv",
        "tag a.csv --s2 0 --count --ids unsigned --prefix end_",
        "tag a.csv --s2 0 --sum note",
        "tag a.csv --s2 0 --sum note --skip-invalid",
        "tag a.csv --s2 0 --sum tip",
        "tag a.csv --s2 0 --h3 0 --sum n",
        "tag b.csv --s2 0 --sum n",
        "tag b.csv --s2 0 --sum n --decimal-mark comma",
        "tag c.csv --s2 0 --sum n",
    ]);
    assert!(transcript.contains(",0.30000000000000004,0.15000000000000002,"), "{transcript}");
    insta::assert_snapshot!(test_support::rounded(&transcript));
}

#[test]
fn weights_count_in_counts_and_means() {
    let desk = desk();
    desk.write("a.csv", "lat,lon,count,fare\n1,2,1,100\n1,2,99.0,10\n1,2,7,\n,,oops,1\n");
    desk.write("b.csv", "lat,lon,n\n1,2,3\n1,2,0.5\n1,2,-1\n1,2,\n");
    insta::assert_snapshot!(desk.transcript(&[
        "tag a.csv --s2 0 --weight count --mean fare --sum fare",
        "tag a.csv --s2 0 --mean fare",
        "tag a.csv --s2 0 --weight riders",
        "tag b.csv --s2 0 --weight n",
        "tag b.csv --s2 0 --weight n --skip-invalid",
    ]));
}
