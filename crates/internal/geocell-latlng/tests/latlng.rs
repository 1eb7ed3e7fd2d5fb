//! Checking, wrapping and parsing coordinates.

use geocell_latlng::{Lat, LatLng, LatLngBounds, Lng};
use proptest::prelude::*;

fn place(text: &str) -> LatLng {
    text.parse().unwrap()
}

#[test]
fn longitudes_wrap_and_both_ends_stay() {
    let cases =
        [(180, 180), (-180, -180), (183, -177), (-183, 177), (360, 0), (725, 5), (540, 180)];
    for (given, wrapped) in cases {
        let point = LatLng::new(Lat(0.0), Lng(given.into())).unwrap();
        assert_eq!(point.lng(), f64::from(wrapped), "{given}");
    }
}

#[test]
fn errors_name_the_value() {
    let texts =
        ["130.9,-12.4", "90.000001,120", "1e300,0", "NaN,0", "0,-inf", "1", "1,2,3", "1;2", ""];
    let errors = texts.map(|text| format!("{text:?}: {}", text.parse::<LatLng>().unwrap_err()));
    insta::assert_snapshot!(errors.join("\n"));
}

#[test]
fn bounds_know_every_spelling_of_a_place() {
    let bounds = LatLngBounds::new(place("80,170"), place("90,180")).unwrap();
    assert!(bounds.contains(place("85,-180")));
    assert!(bounds.contains(place("90,0")));
    assert!(!bounds.contains(place("85,-179.9")));
    assert!(!bounds.contains(place("79.9,175")));
    assert!(LatLngBounds::new(place("1,0"), place("0,0")).is_err());
}

#[test]
fn precision_applies_to_both_numbers() {
    assert_eq!(format!("{:.2}", place(" +1.234 , 5 ")), "1.23,5.00");
}

proptest! {
    #[test]
    fn text_keeps_every_bit(lat in -90.0..=90.0, lng in -180.0..=180.0) {
        let point = LatLng::new(Lat(lat), Lng(lng))?;
        prop_assert_eq!(place(&point.to_string()), point);
    }

    #[test]
    fn wrapping_removes_whole_turns(lng in -1e9..1e9_f64) {
        let wrapped = LatLng::new(Lat(0.0), Lng(lng))?.lng();
        prop_assert!(wrapped.abs() <= 180.0);
        prop_assert_eq!((lng - wrapped) % 360.0, 0.0);
    }
}
