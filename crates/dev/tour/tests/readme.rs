//! The tour prints what the README shows.

#[test]
fn the_readme_shows_the_tour() {
    let [example] = &test_support::examples("cargo run -p tour")[..] else {
        panic!("not one tour")
    };
    let printed = test_support::Desk::new(env!("CARGO_BIN_EXE_tour"), &[]).text("");
    assert_eq!(Some(printed.trim_end()), example.output.as_deref());
}
