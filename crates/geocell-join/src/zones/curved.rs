//! Borders that are curved on the map: great circles, and the rims of circles.
//!
//! On the globe, a cell's [`Hull`] stands in for it.

use geocell_kernel::vector::{Vec3, angle, from_place};
use geocell_shape::{
    Circle, Crossing,
    flat::{self, Point},
    sphere::{self, Probe},
};

use super::{
    borders::{Borders, Share, bits},
    grid::{Cell, MAP},
    hull::{Hull, center},
};
use crate::LatLng;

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
    /// Each child's hull, and the path to its centre.
    type Split = [(Hull, Probe); 4];
    type Path = Probe;

    fn extent(&self) -> [Point; 2] {
        MAP
    }

    fn split(cell: Cell) -> Self::Split {
        let start = center(cell);
        cell.children().map(Hull::around).map(|hull| (hull, Probe::new(start, hull.center)))
    }

    fn share(&self, edge: u32, children: &Self::Split) -> Share {
        let [a, b] = self.ends(edge);
        Share {
            touches: bits(children, |(hull, _)| hull.may_touch(a, b)),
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
    type Split = [Hull; 4];
    type Path = LatLng;

    fn extent(&self) -> [Point; 2] {
        MAP
    }

    fn split(cell: Cell) -> [Hull; 4] {
        cell.children().map(Hull::around)
    }

    fn share(&self, edge: u32, hulls: &[Hull; 4]) -> Share {
        let circle = self.circles[edge as usize];
        let middle = from_place(circle.center());
        // How far within the rim each child's centre is, and the child's radius. Both are in radians.
        let children = hulls.map(|hull| {
            let radius = 2.0 * (hull.chord / 2.0).min(1.0).asin();
            (circle.radius_radians() - angle(middle, hull.center), radius)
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
