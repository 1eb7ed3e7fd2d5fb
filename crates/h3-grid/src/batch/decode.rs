//! From cells to their centres on the icosahedron, for a run of cells at a time.
//!
//! ```text
//! home   = the face of the cell's base cell                 one table look-up for each cell
//! point  = base cell + the position of the digits           integer vector code
//! point  = folded onto the next face, if beyond its home    one by one, for those cells only
//! vector = the face's centre + i × its i axis + j × its j axis
//! ```
//!
//! The steps are those of `Cell::pose` and [`to_xyz`](crate::projection::to_xyz), with the same roundings.
//! The kernel then turns the vectors into degrees.

use fearless_simd::prelude::*;
use geocell_kernel::{Decoder, MAX_ROWS, Run, Vectors};
use h3_lattice::{Home, LatticeFace, Point, Sides, Turn, Vector};

use super::frame_axis;
use crate::{CellIndex, LatLng, prelude::*, raw};

#[derive(Clone, Copy)]
pub(super) struct ToCenter;

impl Decoder for ToCenter {
    type Cell = CellIndex;

    fn center(self, cell: CellIndex) -> LatLng {
        cell.center()
    }

    #[inline(always)]
    fn centers<S: Simd>(self, simd: S, cells: &[CellIndex], vectors: &mut Run<Vectors<S>>) {
        let mut homes = [Home::default(); MAX_ROWS];
        for (home, &cell) in homes.iter_mut().zip(cells) {
            *home = Home::of(raw(cell), Turn::HALF);
        }
        let (mut points, mut beyond) = (PointColumns::new(), [Sides::NONE; MAX_ROWS]);
        for (row, (home, &cell)) in homes.iter().zip(cells).enumerate() {
            let (point, sides) = home.place(raw(cell));
            points.set(row, point);
            beyond[row] = sides;
        }

        // A sixth of all cells lie beyond the face of their home. A branch on each would be mispredicted.
        let mut strays = 0_u64;
        for (row, &sides) in beyond[..cells.len()].iter().enumerate() {
            strays |= u64::from(sides != Sides::NONE) << row;
        }
        while strays != 0 {
            let row = strays.trailing_zeros() as usize;
            points.set(row, points.get(row).folded_over(beyond[row]).0);
            strays &= strays - 1;
        }

        for (register, vector) in vectors.iter_mut().enumerate() {
            *vector = points.on_faces(simd, register * S::f64s::LEN);
        }
    }
}

/// The points of a run, with an array for each field. Coordinates within a face take 28 bits.
struct PointColumns {
    faces: [LatticeFace; MAX_ROWS],
    i: [i32; MAX_ROWS],
    j: [i32; MAX_ROWS],
}

impl PointColumns {
    #[inline(always)]
    const fn new() -> Self {
        Self { faces: [LatticeFace(0); _], i: [0; _], j: [0; _] }
    }

    #[inline(always)]
    fn get(&self, row: usize) -> Point {
        Point { face: self.faces[row], at: Vector::new(self.i[row].into(), self.j[row].into()) }
    }

    #[inline(always)]
    const fn set(&mut self, row: usize, Point { face, at }: Point) {
        (self.faces[row], self.i[row], self.j[row]) = (face, at.i as i32, at.j as i32);
    }

    /// What [`to_xyz`](crate::projection::to_xyz) gives for a register of rows.
    #[inline(always)]
    fn on_faces<S: Simd>(&self, simd: S, first: usize) -> Vectors<S> {
        let faces = &self.faces[first..];
        let i = S::f64s::from_fn(simd, |lane| self.i[first + lane].into());
        let j = S::f64s::from_fn(simd, |lane| self.j[first + lane].into());
        let mut vector = frame_axis(simd, faces, 0);
        let (i_axis, j_axis) = (frame_axis(simd, faces, 1), frame_axis(simd, faces, 2));
        for (k, component) in vector.iter_mut().enumerate() {
            *component = *component * Vector::BASE as f64 + i * i_axis[k] + j * j_axis[k];
        }
        vector
    }
}
