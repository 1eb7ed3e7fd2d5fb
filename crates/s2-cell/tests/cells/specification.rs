//! The values that the specification prints, and the round coordinates that lie on edges.

use s2_cell::{CellId, Level, Token};

use crate::{leaf, place};

#[test]
fn one_place_at_all_31_levels() {
    let tokens = "3 2c 2f 2ec 2ef 2ef4 2ef5 2ef5c 2ef59 2ef59c 2ef59b 2ef59bc 2ef59bd 2ef59bd4 \
        2ef59bd3 2ef59bd34 2ef59bd35 2ef59bd354 2ef59bd353 2ef59bd352c 2ef59bd352b 2ef59bd352bc \
        2ef59bd352b9 2ef59bd352b94 2ef59bd352b93 2ef59bd352b93c 2ef59bd352b93b 2ef59bd352b93ac \
        2ef59bd352b93ad 2ef59bd352b93ac4 2ef59bd352b93ac3";
    let point = place((-10.490_091_033_598_308, 105.641_318_037_743_08));
    let cells: Vec<_> = Level::all().map(|level| CellId::from_lat_lng(point, level)).collect();
    assert_eq!(cells.iter().map(CellId::to_string).collect::<Vec<_>>().join(" "), tokens);
    for ((cell, token), level) in cells.into_iter().zip(tokens.split(' ')).zip(Level::all()) {
        assert_eq!(cell.get(), u64::from_str_radix(&format!("{token:0<16}"), 16).unwrap());
        assert_eq!((token.parse(), cell.level()), (Ok(cell), level));
        assert_eq!(leaf(point).ancestor(level), Some(cell));
    }
}

#[test]
fn round_coordinates_fall_on_the_official_side() {
    for (degrees, token) in [
        ((0.0, 0.0), "1000000000000001"),
        ((0.0, 45.0), "17ffffffffffffff"),
        ((0.0, 180.0), "6fffffffffffffff"),
        ((0.0, -180.0), "7000000000000001"),
        ((45.0, 0.0), "12aaaaaaaaaaaaab"),
        ((90.0, 0.0), "5000000000000001"),
        ((0.0, 405.0), "17ffffffffffffff"),
    ] {
        assert_eq!(leaf(place(degrees)).to_token(), token, "{degrees:?}");
    }
}

#[test]
fn tokens_are_canonicalised() {
    let cases =
        [("2EF", "2ef"), ("\t2ef0 \n", "2ef"), ("04", "04"), ("x", "X"), ("", "X"), ("000", "X")];
    for (untidy, canonical) in cases {
        assert_eq!(untidy.parse::<Token>().unwrap(), canonical);
    }
}

#[test]
fn no_cell_takes_no_room() {
    assert_eq!(size_of::<Option<CellId>>(), 8);
}
