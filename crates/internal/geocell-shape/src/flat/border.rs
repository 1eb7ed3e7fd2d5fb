//! Which segments of an [`Area`] are its border on the globe.
//!
//! Most are. The sides of the map are not, and neither are the stretches where a hole sticks out of its
//! polygon or into another hole, as holes in real data do:
//!
//! ```text
//!   ┌──────────┐
//!   │     ┌────┘┄┄┄┐    The dotted stretches have no area on either side.
//!   │     │    ┆   ┆
//!   │     └────┐┄┄┄┘
//!   └──────────┘
//! ```

use super::{
    Area, Point, Segment,
    area::RingId,
    ring::{along, side},
};

/// How many degrees to each side of a segment a test point lies: some hundred times the rounding error.
const ASIDE: f64 = 1e-11;

impl Area {
    /// Returns the segments that are borders on the globe.
    pub fn border(&self) -> Vec<Segment> {
        let mut border = Vec::with_capacity(self.segments.len());
        self.for_each_border(|segment, _| border.push(segment));
        border
    }

    /// Shows `visit` each segment of the [`border`](Self::border), with the index of its polygon. A stretch of
    /// the antimeridian is of no one polygon.
    pub fn for_each_border(&self, mut visit: impl FnMut(Segment, Option<usize>)) {
        let is_on_the_frame = |[a, b]: Segment| {
            (a[0].abs() == 180.0 && a[0] == b[0]) || (a[1].abs() == 90.0 && a[1] == b[1])
        };
        let mut segments = self.segments.iter().copied();
        for rings in self.rings.chunk_by(|a, b| a.polygon == b.polygon) {
            let has_holes = rings[rings.len() - 1].number > 0;
            for (&ring, segment) in rings.iter().zip(&mut segments) {
                let mut visit = |piece| visit(piece, Some(ring.polygon as usize));
                if is_on_the_frame(segment) {
                    // The sides of the map are left to `seams`, and its top and bottom are points.
                } else if has_holes {
                    self.exposed_pieces(segment, ring, visit);
                } else {
                    visit(segment);
                }
            }
        }
        self.seams().into_iter().for_each(|seam| visit(seam, None));
    }

    /// The stretches of the antimeridian that have the area on just one side.
    fn seams(&self) -> Vec<Segment> {
        // Between two points where edges meet the antimeridian, neither side changes.
        let ends = self.segments.as_flattened().iter().filter(|end| end[0].abs() == 180.0);
        let mut lats = Vec::from_iter(ends.map(|end| end[1]));
        lats.sort_unstable_by(f64::total_cmp);
        lats.dedup();
        let differs = |&&[south, north]: &&[f64; 2]| {
            let lat = south.midpoint(north);
            self.holds([-180.0, lat]) != self.holds([180_f64.next_down(), lat])
        };
        let on_both_sides = |lats: &[f64; 2]| [-180.0, 180.0].map(|lng| lats.map(|lat| [lng, lat]));
        lats.array_windows().filter(differs).flat_map(on_both_sides).collect()
    }

    /// Cuts a segment where the other rings of its polygon meet it, and visits the pieces that they do not hide.
    fn exposed_pieces(
        &self,
        segment @ [a, b]: Segment,
        ring: RingId,
        mut visit: impl FnMut(Segment),
    ) {
        let columns = self.entries(ring.polygon, a[0].min(b[0]), a[0].max(b[0]));
        let others = columns.flatten().filter(|&&entry| self.ring_of(entry) != ring);
        let mut cuts = Vec::from_iter(
            others.filter_map(|entry| crossing(segment, self.segments[entry.segment as usize])),
        );
        cuts.sort_unstable_by(f64::total_cmp);
        cuts.dedup();
        let mut start = a;
        for end in cuts.into_iter().map(|share| along(segment, share)).chain([b]) {
            if self.is_exposed(along([start, end], 0.5), segment, ring) {
                visit([start, end]);
            }
            start = end;
        }
    }

    /// Whether a point of a segment has the polygon beside it. A spike has it on neither side, and counts if no
    /// other ring hides it.
    fn is_exposed(&self, point: Point, [a, b]: Segment, ring: RingId) -> bool {
        let scale = ASIDE / (b[0] - a[0]).hypot(b[1] - a[1]).max(f64::MIN_POSITIVE);
        let left = [(a[1] - b[1]) * scale, (b[0] - a[0]) * scale];
        let mut is_hidden = false;
        for sign in [1.0, -1.0] {
            let beside = [0, 1].map(|axis| point[axis] + sign * left[axis]);
            let entries =
                self.entries(ring.polygon, beside[0], beside[0]).next().unwrap_or_default();
            let around = Vec::from_iter(self.rings_around(beside, entries).map(|ring| ring.number));
            if around == [0] {
                return true;
            }
            let is_outside = ring.number > 0 && !around.contains(&0);
            is_hidden |= is_outside || around.iter().any(|other| ![0, ring.number].contains(other));
        }
        !is_hidden
    }
}

/// The fraction of `segment` at which `other` meets it, unless that is at an end or they are parallel.
fn crossing(segment: Segment, other: Segment) -> Option<f64> {
    let share =
        |[from, to]: Segment, line: Segment| side(line, from) / (side(line, from) - side(line, to));
    // A vertex that lies on the segment may be rounded to either side of it. A needless cut does no harm.
    let reaches = (-1e-9..=1.0 + 1e-9).contains(&share(other, segment));
    Some(share(segment, other)).filter(|&share| reaches && 0.0 < share && share < 1.0)
}
