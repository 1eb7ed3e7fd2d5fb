use h3_index::{BaseCell, CellIndex, Digit, Fault, Fields, Index, Resolution};

#[test]
fn each_rule_names_its_field() {
    let texts = [
        "0",
        "8f9754e64993ffff",
        "0928308280fffff",
        "18928308280fffff",
        "9928308280fffff",
        "10928308280fffff",
        "26928308280fffff",
        "80f5fffffffffff",
        "8928308281fffff",
        "8928308280ffff7",
        "82080ffffffffff",
        "11009fffffffffff",
        "25009fffffffffff",
        "2023d6ffffffffff",
        "8928308280fffffZZ",
        "8928308_280fffff",
        "+8928308280fffff",
        "0008928308280fffff",
        "",
    ];
    let messages = texts.map(|text| format!("{text:?}: {}", text.parse::<Index>().unwrap_err()));
    insta::assert_snapshot!(messages.join("\n"));
}

#[test]
fn the_missing_child_of_a_pentagon_is_found_at_every_resolution() {
    for resolution in Resolution::all().skip(1) {
        let pentagon = CellIndex::pentagons(resolution).next().unwrap();
        let child = pentagon.get() + (1 << (45 - 3 * resolution.get()));
        assert_eq!(Fields::new(child).fault(), Some(Fault::PentagonDigit(resolution)));
    }
}

#[test]
fn bad_parts() {
    let errors = [
        Resolution::new(16).err(),
        BaseCell::new(122).err(),
        Digit::new(7).err(),
        "2222597fffffffff".parse::<CellIndex>().err(),
        CellIndex::from_parts(BaseCell::MIN, &[Digit::MIN; 16]).err(),
    ];
    insta::assert_snapshot!(errors.map(|error| error.unwrap().to_string()).join("\n"));
}

#[test]
fn any_bits_are_explained() {
    assert_eq!(Fields::new(0x0892_8308_280f_ffff).fault(), None);
    assert_eq!(Fields::new(0x080f_5fff_ffff_ffff).fault(), Some(Fault::BaseCell(122)));
    let all = [0x1152_8347_3fff_ffff, 0x2222_597f_ffff_ffff, u64::MAX, 0];
    insta::assert_snapshot!(all.map(|bits| Fields::new(bits).to_string()).join("\n\n"));
}
