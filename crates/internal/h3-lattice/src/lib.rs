#![doc = include_str!("../README.md")]
//!
//! # The idea
//!
//! H3 draws its hexagons on the 20 flat triangles of an icosahedron. On one triangle, the centres of
//! the cells of one resolution form a regular lattice. Each resolution is the one before, shrunk by √7
//! and rotated by 19.1°, to the left and to the right in turn.
//!
//! Read a lattice point as the complex number `i + jω`, where `i` and `j` are integers and ω is a
//! rotation by 120°. Shrinking and rotating is then one division, and **a cell's digits are its position,
//! written in a positional number system** whose seven digits are the steps to a parent's children:
//!
//! ```text
//!       j
//!        2   6            child = parent × radix + the step of its digit
//!      3   0   4  i
//!        1   5            radix = 2 − ω at an odd resolution, 3 + ω at an even one
//!       k
//! ```
//!
//! Two radixes in a row multiply to 7, and four to 49. So one lattice that is fine enough holds the
//! centres and corners of all cells of all resolutions, and finding a cell, its neighbours or its
//! corners is integer arithmetic with no rounding.
//!
//! # Terms
//!
//! | Term | Meaning |
//! |---|---|
//! | Base cell | One of the 122 cells of resolution 0. The 12 at the icosahedron's corners are pentagons |
//! | [`Vector`] | A displacement `i + jω`, in units of the finest lattice unless it says *steps* |
//! | Step | The way from a cell to a neighbour of the same resolution: [`Vector::unit`] |
//! | Frame | A choice of the i axis. Each face has one, and so has each base cell, for its digits |
//! | [`Turn`] | A rotation by a multiple of 60°, such as the one between two frames |
//! | [`Point`] | A vector from the centre of a [`LatticeFace`], in that face's frame |
//! | Fold | To move a point that lies beyond a side of its face onto the face across that side |
//! | [`Home`] | The face on which a base cell's descendants are laid out, before any are folded |
//! | [`Pose`] | A cell's centre as a point, and the turn from the cell's frame to the face's |
//! | Gap | The direction that a pentagon lacks, which is that of digit 1. Only five faces meet at a corner, and each of the other five directions leads into one of them |
//!
//! ```text
//! point ─ Digits::split ─▶ base cell and digits in the face's frame ─ BaseView::cell ─▶ index
//! index ─ Home::place ───▶ point in the plane of the home face ───── Point::folded ──▶ point
//! ```
//!
//! # Sources
//!
//! H3 defines its [coordinate systems](https://h3geo.org/docs/core-library/coordsystems) and the
//! [bits of an index](https://h3geo.org/docs/library/index/cell). The numbers `i + jω` are known as the
//! Eisenstein integers, and the digits are a variant of
//! [generalized balanced ternary](https://en.wikipedia.org/wiki/Generalized_balanced_ternary).
//! `docs/how-it-works.md` takes one point through all of this.

#![no_std]

mod base_view;
mod cell;
mod digits;
mod face;
mod home;
mod neighbor;
mod tables;
mod vector;

pub use base_view::BaseView;
pub use cell::{Cell, Pose};
pub use digits::{DIGIT_ONES, Digits};
pub use face::{LatticeFace, Point, Sides};
pub use home::Home;
pub use vector::{Turn, Vector};
