//! The numbers in `docs/how-it-works.md` were worked out apart from the crates. The crates get the same.

use h3_grid::{CellIndex, Resolution, prelude::*};
use h3_lattice::{Cell, Digits, Vector};
use s2_cell::{CellId, FaceSt, FaceUv, LatLng, Level, Xyz};
use s2tiles_format::{
    Compression, Extent, FormatError, Header, Layout, Metadata, TileAddress, Zoom,
};

const PAGE: &str = include_str!("../../../../docs/how-it-works.md");

fn paris() -> LatLng {
    "48.8566,2.3522".parse().unwrap()
}

#[track_caller]
fn assert_on_page(text: &str) {
    let plain = |text: &str| Vec::from_iter(text.split_whitespace()).join(" ").replace('−', "-");
    assert!(plain(PAGE).contains(&plain(text)), "{text}");
}

#[test]
fn the_s2_cell() {
    let xyz = Xyz::from(paris());
    for component in xyz.to_array() {
        assert_on_page(&format!("= {component:.6}"));
    }
    let (uv, st) = (FaceUv::from(xyz), FaceSt::from(FaceUv::from(xyz)));
    assert_on_page(&format!("face {} u = {:.6} s = {:.6}", uv.face(), uv.u(), st.s()));
    assert_on_page(&format!("v = {:.6} t = {:.6} 4096 t = {:.3}", uv.v(), st.t(), 4096.0 * st.t()));

    let digits =
        CellId::from_lat_lng(paris(), Level::new(12).unwrap()).to_face_digits().to_string();
    assert_on_page(&format!("digit {}", digits["2/".len()..].replace("", " ")));
}

#[test]
fn the_h3_cell() {
    let cell = CellIndex::from_lat_lng(paris(), Resolution::new(9).unwrap());
    let center = Cell(cell.get()).pose().center;
    let pair = |Vector { i, j }| format!("({i}, {j})");
    let [steps, finest] = [9, 16].map(|resolution| pair(center.at.over(Vector::unit(resolution))));
    assert_on_page(&format!("face {}, in the cell of resolution 9 at **{steps}**", center.face.0));
    assert_on_page(&format!("resolution 16 is {finest}"));

    let Vector { i, j } = center.at.over(Vector::unit(16));
    let from = |place| [i, j].map(|axis| axis.div_euclid(49_i64.pow(place)));
    let places = [3, 2, 1, 0].map(|place| from(place).map(|axis| axis.rem_euclid(49)));
    let row = [from(4)].into_iter().chain(places).map(|[i, j]| pair(Vector::new(i, j)));
    assert_on_page(&format!("base 49 {}", Vec::from_iter(row).join(" ")));
    assert_on_page(&format!(
        "{} on face 3 is base cell {}",
        pair(Digits::split(center.at).0),
        cell.base_cell()
    ));
    assert_on_page(&Vec::from_iter(cell.digits().map(|digit| digit.to_string())).join(" "));
}

#[test]
fn the_walk() {
    let zoom = Zoom::new(12).unwrap();
    let address = TileAddress::from_lat_lng(paris(), zoom).unwrap();
    assert_on_page(&format!("tile {address}:"));

    // The root needs some entry. Each one that is read then points to the next stretch of an empty file.
    let mut file = vec![0; 400_000];
    file[..10].copy_from_slice(&Header::new(zoom, Compression::None, &[]).unwrap().to_bytes());
    file[Header::LEN..][..10].copy_from_slice(&Extent::new(399_000, 1).unwrap().to_entry());
    let layout = Layout::new(&file, file.len() as u64, &Metadata::new()).unwrap();
    let mut offsets = [300_000, 320_000, 340_000].into_iter();
    let tile = layout.walk(address, |directory, position| {
        assert_on_page(&format!("= entry {} ─", (position - directory.offset()) / 10));
        Ok::<_, FormatError>(offsets.next().map(|offset| Extent::new(offset, 13_650).unwrap()))
    });
    assert_eq!(tile.unwrap().map(Extent::offset), Some(340_000));
}
