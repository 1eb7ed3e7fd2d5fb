//! Edges that are straight on the map.
//!
//! The path from a point runs north to the top of its cell, and then west:
//!
//! ```text
//!   ◄┄┄┄┬┄┄┄┄┄┐───┐
//!       │  ╲  ┆   │
//!       │   ╲ ●   │
//!       └─────────┘
//! ```
//!
//! Whether an edge crosses it is the XOR of three tests: whether the edge lies due north of the point, and for each of
//! its ends, whether that lies north of the cell and west of the point. The tests of the ends cancel round a ring,
//! which leaves the plain ray to the north. No edge is ever cut, so nothing is rounded.

use geocell_shape::{
    Crossing,
    flat::{self, Point, Segment},
};

use super::{
    borders::{Borders, Share, bits},
    grid::{Cell, MAP, PADDING},
    node::Entry,
};

#[derive(Debug, Default)]
pub(super) struct Straight {
    /// An edge has the number of its first vertex, and ends at the next.
    vertices: Vec<Point>,
    /// Whether the inside of some ring goes on past all vertices, to the north pole.
    pub(super) holds_north: bool,
}

pub(super) struct Path {
    point: Point,
    top: f64,
}

pub(super) struct Split {
    /// The paths to the cell's centre, where its children meet: its own, which is also that of the two northern
    /// children, and that of the two southern ones.
    paths: [Path; 2],
    centers: [Point; 4],
    /// Half the width and height of a child, with its padding.
    half: [f64; 2],
}

const SOUTH: u8 = 0b0011;
const NORTH: u8 = 0b1100;
const WEST: u8 = 0b0101;
const EAST: u8 = 0b1010;

impl Straight {
    /// Returns the edge's number.
    #[inline]
    pub(super) fn push(&mut self, [from, to]: Segment) -> usize {
        if self.vertices.last() != Some(&from) {
            self.vertices.push(from);
        }
        self.vertices.push(to);
        self.vertices.len() - 2
    }

    #[inline]
    fn segment(&self, edge: u32) -> Segment {
        let ends = &self.vertices[edge as usize..edge as usize + 2];
        [ends[0], ends[1]]
    }
}

impl Path {
    /// Whether just one end of a segment lies north of the cell and west of the point.
    #[inline]
    fn separates_ends(&self, segment: Segment) -> bool {
        let [a, b] = segment.map(|[lng, lat]| (lat > self.top) & (lng <= self.point[0]));
        a != b
    }
}

impl Borders for Straight {
    type Split = Split;
    type Path = Path;

    fn extent(&self) -> [Point; 2] {
        let [mut low, mut high] = [MAP[1], MAP[0]];
        for vertex in &self.vertices {
            low = [0, 1].map(|axis| low[axis].min(vertex[axis]));
            high = [0, 1].map(|axis| high[axis].max(vertex[axis]));
        }
        // A ring that is as wide as the map may hold the south pole, however far its vertices are from there.
        if self.holds_north || high[0] - low[0] >= 360.0 { MAP } else { [low, high] }
    }

    #[inline]
    fn split(cell: Cell) -> Split {
        let children = cell.children();
        Split {
            paths: [cell, children[0]].map(|own| Self::path(own, cell.center)),
            centers: children.map(|child| child.center),
            half: children[0].half.map(|half| half + PADDING),
        }
    }

    #[inline]
    fn share(&self, edge: u32, split: &Split) -> Share {
        let segment @ [a, b] = self.segment(edge);
        let Split { paths: [whole, southern], centers, half } = split;
        let reaches = |axis: usize, before: u8, after: u8| {
            let [low, high] = [whole.point[axis] - PADDING, whole.point[axis] + PADDING];
            (u8::from((a[axis] <= high) | (b[axis] <= high)) * before)
                | (u8::from((a[axis] >= low) | (b[axis] >= low)) * after)
        };
        let near = reaches(0, WEST, EAST) & reaches(1, SOUTH, NORTH);

        // A child that the edge's box meets is missed if it lies wholly to one side of the edge's line.
        let [east, north] = [b[0] - a[0], b[1] - a[1]];
        let reach = east.abs() * half[1] + north.abs() * half[0];
        let touches = near
            & bits(centers, |[lng, lat]| {
                (east * (lat - a[1]) - north * (lng - a[0])).abs() <= reach
            });

        let is_north = flat::crossing(segment, whole.point).is_crossed;
        let [in_whole, in_southern] =
            [whole, southern].map(|path| u8::from(is_north ^ path.separates_ends(segment)));
        let in_children = (in_whole * NORTH) | (in_southern * SOUTH);
        Share { touches, flips: (in_whole * (NORTH | SOUTH)) ^ (in_children & touches) }
    }

    #[inline]
    fn quiet_run(&self, entries: &[Entry], split: &Split) -> (usize, usize) {
        let Some(first) = self.vertices.get(entries[0].edge as usize) else { return (0, 0) };
        let Path { point: center, top } = split.paths[0];
        let is_beyond = [0, 1].map(|axis| usize::from(first[axis] > center[axis]));
        let [west, east] =
            [[f64::MIN, center[0] - PADDING], [center[0] + PADDING, f64::MAX]][is_beyond[0]];
        let [south, north] =
            [[f64::MIN, center[1] - PADDING], [center[1] + PADDING, top]][is_beyond[1]];
        let is_within =
            |[lng, lat]: Point| (west < lng) & (lng < east) & (south < lat) & (lat < north);

        let mut len = 0;
        for entry in entries {
            let [a, b] = self.segment(entry.edge);
            if !(is_within(a) & is_within(b)) {
                break;
            }
            len += 1;
            if entry.ends_its_ring() {
                break;
            }
        }
        (len, is_beyond[0] + 2 * is_beyond[1])
    }

    #[inline]
    fn path(cell: Cell, point: Point) -> Path {
        Path { point, top: cell.center[1] + cell.half[1] + PADDING / 2.0 }
    }

    #[inline]
    fn crossing(&self, edge: u32, path: &Path) -> Crossing {
        let segment = self.segment(edge);
        let mut crossing = flat::crossing(segment, path.point);
        crossing.is_crossed ^= path.separates_ends(segment);
        crossing
    }

    #[inline]
    fn fetch(&self, edge: u32) -> u64 {
        let first = (edge as usize).min(self.vertices.len() - 2);
        self.vertices[first][0].to_bits() ^ self.vertices[first + 1][1].to_bits()
    }

    fn shrink(&mut self) -> usize {
        self.vertices.shrink_to_fit();
        size_of_val(&self.vertices[..])
    }
}
