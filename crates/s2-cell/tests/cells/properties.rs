use std::f64::consts::PI;

use proptest::prelude::*;
use s2_cell::{CellId, Face, FaceIj, FaceSiTi, FaceSt, FaceUv, HilbertPosition, Level, Xyz};

use crate::{level, place};

/// Leaves anywhere, and often on the edges and corners of a face.
fn leaves() -> impl Strategy<Value = FaceIj> {
    const LAST: u32 = (1 << 30) - 1;
    let index = || prop_oneof![3 => 0..=LAST, 1 => Just(0), 1 => Just(LAST)];
    (0..6_usize, index(), index())
        .prop_map(|(face, i, j)| FaceIj::new(Face::all().nth(face).unwrap(), i, j).unwrap())
}

fn levels() -> impl Strategy<Value = Level> {
    (0..=30_u8).prop_map(level)
}

fn cells() -> impl Strategy<Value = CellId> {
    (leaves(), levels()).prop_map(|(leaf, level)| CellId::from_ij(leaf, level))
}

fn shared_corners(a: CellId, b: CellId) -> usize {
    let corners = b.boundary_xyz();
    a.boundary_xyz().iter().filter(|corner| corners.contains(corner)).count()
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(2000))]

    #[test]
    fn a_leaf_goes_through_every_space_and_back(leaf in leaves()) {
        let xyz = Xyz::from(FaceUv::from(FaceSt::from(leaf)));
        let st = FaceSt::from(FaceUv::from(Xyz::from(s2_cell::LatLng::from(xyz))));
        prop_assert_eq!(FaceIj::from(st), leaf);
        prop_assert_eq!(FaceSiTi::from(st), FaceSiTi::from(leaf));
        prop_assert_eq!(FaceIj::from(FaceSiTi::from(leaf)), leaf);
        prop_assert_eq!(FaceIj::from(HilbertPosition::from(leaf)), leaf);
    }

    #[test]
    fn a_cell_comes_back_from_each_of_its_forms(cell in cells()) {
        let padded = format!(" {:0<16} ", cell.to_token().to_uppercase());
        prop_assert_eq!(padded.parse(), Ok(cell));
        prop_assert_eq!(CellId::try_from(i64::from(cell)), Ok(cell));
        prop_assert_eq!(CellId::try_from(u64::from(cell)), Ok(cell));
        prop_assert_eq!(i64::from(cell) < 0, cell.face().get() >= 4);
        prop_assert_eq!(CellId::from_lat_lng(cell.center(), cell.level()), cell);
        prop_assert_eq!(CellId::from_hilbert_position(cell.hilbert_position(), cell.level()), cell);
    }

    #[test]
    fn parsing_agrees_with_the_standard_library(text in "[0-9a-fA-F]{0,9}[/:@G`g+é]?[0-9a-f]{0,9}") {
        let is_hex = text.len() <= 16 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
        let id = u64::from_str_radix(&format!("{text:0<16}"), 16).ok();
        let id = id.filter(|id| is_hex && id >> 61 < 6 && id.trailing_zeros() % 2 == 0 && id << 3 != 0);
        prop_assert_eq!(text.parse::<CellId>().ok().map(CellId::get), id);
    }

    #[test]
    fn tokens_sort_as_cells_do(a in cells(), b in cells()) {
        prop_assert_eq!(a.to_token().cmp(&b.to_token()), a.cmp(&b));
        prop_assert_eq!(a.to_string().cmp(&b.to_string()), a.cmp(&b));
    }

    #[test]
    fn the_hierarchy_follows_the_digits(a in cells(), steps in -9..9_i64, other in levels()) {
        let b = CellId::from_ij(a.wrapping_step(steps).ij(), other);
        let [digits_a, digits_b] = [a, b].map(|cell| cell.to_face_digits().to_string());
        let shared = digits_a.bytes().zip(digits_b.bytes()).take_while(|(a, b)| a == b).count();
        prop_assert_eq!(a.common_ancestor(b), CellId::from_face_digits(&digits_a[..shared]).ok());
        prop_assert_eq!(a.common_ancestor(a), Some(a));
        prop_assert_eq!(a.parent(), CellId::from_face_digits(&digits_a[..digits_a.len() - 1]).ok());
        prop_assert_eq!(a.contains(b), digits_b.starts_with(&digits_a));
        prop_assert!(a.parent().is_none_or(|parent| parent.contains(a) && !a.contains(parent)));
        prop_assert_eq!(a.id_range().contains(&b), a.contains(b));
        prop_assert_eq!(a.intersects(b), shared == digits_a.len().min(digits_b.len()));
    }

    #[test]
    fn descendants_fill_a_cell(cell in cells(), other in levels()) {
        let depth = other.get().checked_sub(cell.level().get());
        let descendants = cell.descendants(other);
        prop_assert_eq!(descendants.remaining(), depth.map_or(0, |depth| 4_u64.pow(depth.into())));
        if depth.is_some() {
            prop_assert_eq!(descendants.clone().next(), cell.id_range().start().ancestor(other));
            prop_assert_eq!(descendants.last(), cell.id_range().end().ancestor(other));
        }
    }

    #[test]
    fn steps_add_up(cell in cells(), steps in prop_oneof![-99..99_i64, any::<i64>()]) {
        let moved = cell.wrapping_step(steps);
        let taken = cell.steps_to(moved).unwrap();
        prop_assert_eq!((i128::from(taken) - i128::from(steps)) % i128::from(cell.level().cell_count()), 0);
        prop_assert_eq!(cell.checked_step(steps), (taken == steps).then_some(moved));
        prop_assert!(cell.edge_neighbors().contains(&cell.wrapping_step(1)));
    }

    #[test]
    fn neighbors_touch(cell in cells()) {
        for other in cell.neighbors() {
            let has_edge = cell.edge_neighbors().contains(&other);
            prop_assert_eq!(shared_corners(cell, other), 1 + usize::from(has_edge));
            prop_assert!(other.neighbors().any(|back| back == cell));
        }
    }

    #[test]
    fn children_share_out_the_area(cell in cells()) {
        if let Ok(children) = <[_; 4]>::try_from(Vec::from_iter(cell.children())) {
            let sum: f64 = children.map(CellId::area_m2).iter().sum();
            prop_assert!((sum / cell.area_m2() - 1.0).abs() < 1e-14);
        }
    }

    #[test]
    fn bounds_hold_whatever_falls_in_a_cell(cell in cells(), lat in -90.0..=90.0, lng in -180.0..=180.0) {
        for point in cell.boundary().into_iter().chain([place((lat, lng))]) {
            prop_assert!(CellId::from_lat_lng(point, cell.level()).bounds().contains(point));
        }
    }
}

#[test]
fn the_cells_of_a_level_cover_the_globe() {
    let area: f64 = CellId::all(level(4)).map(CellId::area_steradians).sum();
    assert!((area - 4.0 * PI).abs() < 1e-12);
    let area: f64 = CellId::all(level(1)).map(CellId::area_m2).sum();
    assert_eq!((area / 1e12).round(), 510.0, "millions of square kilometres");
}

#[test]
fn the_curve_has_two_ends() {
    assert_eq!(CellId::all(Level::MAX).next_back(), Some(CellId::MAX));
    assert_eq!((CellId::MIN.checked_step(-1), CellId::MAX.checked_step(1)), (None, None));
    let cells = || CellId::all(level(1));
    assert_eq!((cells().size_hint(), cells().count()), ((24, Some(24)), 24));
    assert_eq!([cells().nth(5), cells().nth_back(5)], ["2c".parse().ok(), "94".parse().ok()]);
}

#[test]
fn a_face_is_spanned_by_its_axes() {
    for face in Face::all() {
        let [u, v, normal] = face.axes().map(Xyz::to_array);
        let point = Xyz::from(FaceUv::new(face, 0.25, 0.5).unwrap()).to_array();
        assert_eq!([0, 1, 2].map(|axis| 0.25 * u[axis] + 0.5 * v[axis] + normal[axis]), point);
    }
}
