//! Everything about some cells of each level, as the official library has it.

use s2_cell::{CellId, Level};
use serde::Deserialize;

use crate::{assert_near, level};

#[derive(Deserialize)]
struct Official {
    id: u64,
    token: String,
    face_digits: String,
    level: u8,
    si_ti: (u8, u32, u32),
    center: (f64, f64),
    corners: [(f64, f64); 4],
    area: f64,
    bounds: [(f64, f64); 2],
    range: [u64; 2],
    children: Vec<String>,
    edge_neighbors: Vec<String>,
    vertex_neighbors: Vec<String>,
    all_neighbors: Vec<String>,
    finer_neighbors: Vec<String>,
}

fn samples() -> impl Iterator<Item = (CellId, Official)> {
    let rows = test_support::json_lines::<Official>("s2/cells.jsonl");
    rows.into_iter().map(|row| (CellId::new(row.id).unwrap(), row))
}

fn tokens(cells: impl IntoIterator<Item = CellId>) -> Vec<String> {
    cells.into_iter().map(|cell| cell.to_string()).collect()
}

fn sorted(cells: impl Iterator<Item = CellId>) -> Vec<String> {
    let mut tokens = tokens(cells);
    tokens.sort();
    tokens
}

#[test]
fn text_forms() {
    for (cell, official) in samples() {
        assert_eq!(cell.to_string(), official.token);
        assert_eq!(format!("{cell:?}"), format!("CellId({})", official.token));
        assert_eq!(official.token.parse(), Ok(cell));
        assert_eq!(cell.to_face_digits().to_string(), official.face_digits);
        assert_eq!(CellId::from_face_digits(&official.face_digits), Ok(cell));
    }
}

#[test]
fn hierarchy() {
    for (cell, official) in samples() {
        let range = cell.id_range();
        assert_eq!(cell.level().get(), official.level);
        assert_eq!([range.start().get(), range.end().get()], official.range);
        assert_eq!(tokens(cell.children()), official.children);
        assert_eq!(range.end().hilbert_position().position(), official.range[1] << 3 >> 4);
    }
}

#[test]
fn centers_and_corners() {
    for (cell, official) in samples() {
        let center = cell.center_si_ti();
        assert_eq!((center.face().get(), center.si(), center.ti()), official.si_ti);
        assert_near(cell.center(), official.center, 1e-13);
        assert_near(cell.center_xyz().into(), official.center, 1e-13);
        for (corner, official) in cell.boundary().into_iter().zip(official.corners) {
            assert_near(corner, official, 1e-13);
        }
    }
}

#[test]
fn areas() {
    for (cell, official) in samples() {
        // The official area comes from rounded corners, and loses a bit with each level.
        let tolerance = 1e-14 * f64::from(1 << official.level);
        assert!((cell.area_steradians() / official.area - 1.0).abs() < tolerance, "{cell}");
    }
}

#[test]
fn bounds() {
    for (cell, Official { bounds: [(south, west), (north, east)], .. }) in samples() {
        let ours = cell.bounds();
        assert!((ours.south() - south).abs().max((ours.north() - north).abs()) < 1e-12, "{cell}");
        let on_the_ground = south.abs().max(north.abs()).to_radians().cos();
        for gap in [ours.west() - west, ours.east() - east].map(f64::abs) {
            assert!(gap.min(360.0 - gap) * on_the_ground < 1e-12, "{cell}");
        }
        assert_eq!(ours.east() - ours.west() == 360.0, east - west == 360.0, "{cell}");
    }
}

#[test]
fn neighbors() {
    for (cell, official) in samples() {
        let finer = Level::new(official.level + 1).unwrap_or(Level::MAX);
        assert_eq!(tokens(cell.edge_neighbors()), official.edge_neighbors);
        assert_eq!(
            tokens(cell.vertex_neighbors(level(official.level / 2))),
            official.vertex_neighbors
        );
        assert_eq!(sorted(cell.neighbors()), official.all_neighbors);
        assert_eq!(sorted(cell.neighbors_at(finer)), official.finer_neighbors);
    }
}
