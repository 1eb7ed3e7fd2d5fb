use std::fmt::{Debug, Display};

use s2_cell::{
    CellId, Face, FaceIj, FaceSiTi, FaceSt, FaceUv, HilbertPosition, Lat, Level, Lng, Xyz,
    decode_batch, encode_batch,
};

fn message(result: Result<impl Debug, impl Display>) -> String {
    result.unwrap_err().to_string()
}

#[test]
fn bad_numbers() {
    let face = Face::MIN;
    let messages = [
        message(Level::new(31)),
        message(Face::new(6)),
        message(CellId::new(0)),
        message(CellId::new(2)),
        message(CellId::new(1 << 61)),
        message(CellId::new(1 << 62)),
        message(CellId::try_from(-1_i64)),
        message(Xyz::new(0.0, 0.0, 0.0)),
        message(Xyz::new(1.0, f64::NAN, 0.0)),
        message(FaceUv::new(face, 0.0, 1.5)),
        message(FaceSt::new(face, f64::NAN, 0.0)),
        message(FaceIj::new(face, 1 << 30, 0)),
        message(FaceSiTi::new(face, 1 << 31, (1 << 31) + 1)),
        message(HilbertPosition::new(face, 1 << 60)),
    ];
    insta::assert_snapshot!(messages.join("\n"));
}

#[test]
fn bad_text() {
    let tokens =
        ["", "X", "2ef59bd352b93ac30", "+2ef", "-2ef", "0x2ef", "2e f", "2eg", "２ef", "2e", "d"];
    let digits = ["", "6/", "1", "1/4", "1/0 1", &format!("1/{}", "0".repeat(31))];
    let tokens = tokens.map(|text| format!("{text:?}: {}", message(text.parse::<CellId>())));
    let digits =
        digits.map(|text| format!("{text:?}: {}", message(CellId::from_face_digits(text))));
    insta::assert_snapshot!([&tokens[..], &digits].concat().join("\n"));
}

#[test]
fn bad_batches() {
    let encode = |lats: &[f64], lngs: &[f64]| {
        message(encode_batch(Lat(lats), Lng(lngs), Level::MAX, &mut [CellId::MIN; 2]))
    };
    let messages = [
        encode(&[0.0, 130.9], &[0.0, -12.4]),
        encode(&[0.0, 0.0], &[f64::INFINITY, 0.0]),
        encode(&[0.0], &[0.0, 0.0]),
        message(decode_batch(&[CellId::MIN], Lat(&mut [0.0]), Lng(&mut []))),
    ];
    insta::assert_snapshot!(messages.join("\n"));
}
