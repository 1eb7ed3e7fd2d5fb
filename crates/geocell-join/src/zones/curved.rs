//! Borders that are curved on the map: great circles, and the rims of circles.
//!
//! On the globe, a cell is stood in for by a *cap*: all within some distance of its centre.

use geocell_kernel::vector::{Vec3, angle, dot, from_place, minus};
use geocell_shape::{
    Circle, Crossing,
    flat::{self, Point},
    sphere::{self, ORIGIN, Probe},
};

use super::{
    borders::{Borders, Share, bits},
    grid::{Cell, MAP, PADDING},
};
use crate::LatLng;

/// A cap that holds a cell, and the great circles between any of its points.
#[derive(Clone, Copy)]
pub(super) struct Cap {
    center: Vec3,
    /// The straight distance from the centre to the rim, on the unit sphere.
    chord: f64,
}

impl Cap {
    fn around(cell: Cell) -> Self {
        let [lng, lat] = cell.center;
        let center = center(cell);
        // The farthest point is a corner, and those on the east are as far as those on the west.
        let [south, north] = [-cell.half[1], cell.half[1]].map(|north| {
            let step = minus(from_place(flat::place([lng + cell.half[0], lat + north])), center);
            dot(step, step).sqrt() + PADDING
        });
        // A great circle may leave a cap that is a hemisphere or more, so the whole globe is taken instead.
        let chord = south.max(north);
        Self { center, chord: if chord < 1.4 { chord } else { 3.0 } }
    }
}

fn center(cell: Cell) -> Vec3 {
    if cell.level == 0 { ORIGIN } else { from_place(flat::place(cell.center)) }
}

/// Great circles. The path to a point is the great circle from its cell's centre.
#[derive(Debug, Default)]
pub(super) struct Arcs {
    /// An edge has the number of its first vertex, and ends at the next.
    pub(super) vertices: Vec<Vec3>,
}

impl Arcs {
    fn ends(&self, edge: u32) -> [Vec3; 2] {
        [0, 1].map(|end| self.vertices[edge as usize + end])
    }
}

impl Borders for Arcs {
    /// Each child's cap, and the path to its centre.
    type Split = [(Cap, Probe); 4];
    type Path = Probe;

    fn extent(&self) -> [Point; 2] {
        MAP
    }

    fn split(cell: Cell) -> Self::Split {
        let start = center(cell);
        cell.children().map(Cap::around).map(|cap| (cap, Probe::new(start, cap.center)))
    }

    fn share(&self, edge: u32, children: &Self::Split) -> Share {
        let [a, b] = self.ends(edge);
        Share {
            touches: bits(children, |(cap, _)| sphere::is_near(a, b, cap.center, cap.chord)),
            flips: bits(children, |(_, path)| path.crosses(a, b)),
        }
    }

    fn path(cell: Cell, point: Point) -> Probe {
        Probe::new(center(cell), sphere::vector(flat::place(point)))
    }

    fn crossing(&self, edge: u32, path: &Probe) -> Crossing {
        let [a, b] = self.ends(edge);
        path.crossing(a, b)
    }

    fn fetch(&self, edge: u32) -> u64 {
        self.vertices.get(edge as usize).map_or(0, |[x, ..]| x.to_bits())
    }

    fn shrink(&mut self) -> usize {
        self.vertices.shrink_to_fit();
        size_of_val(&self.vertices[..])
    }
}

/// Circles. Each is a ring of one edge, which is crossed on the way to any point inside.
#[derive(Debug, Default)]
pub(super) struct Rims {
    pub(super) circles: Vec<Circle>,
}

impl Borders for Rims {
    type Split = [Cap; 4];
    type Path = LatLng;

    fn extent(&self) -> [Point; 2] {
        MAP
    }

    fn split(cell: Cell) -> [Cap; 4] {
        cell.children().map(Cap::around)
    }

    fn share(&self, edge: u32, caps: &[Cap; 4]) -> Share {
        let circle = self.circles[edge as usize];
        let middle = from_place(circle.center());
        // How far within the rim each child's centre is, and the child's radius. Both are in radians.
        let children = caps.map(|cap| {
            let radius = 2.0 * (cap.chord / 2.0).min(1.0).asin();
            (circle.radius_radians() - angle(middle, cap.center), radius)
        });
        Share {
            touches: bits(&children, |&(depth, radius)| depth.abs() <= radius),
            flips: bits(&children, |&(depth, radius)| depth > radius),
        }
    }

    fn path(_: Cell, point: Point) -> LatLng {
        flat::place(point)
    }

    fn crossing(&self, edge: u32, &place: &LatLng) -> Crossing {
        Crossing { is_crossed: self.circles[edge as usize].contains(place), is_on_edge: false }
    }

    fn shrink(&mut self) -> usize {
        self.circles.shrink_to_fit();
        size_of_val(&self.circles[..])
    }
}
