use super::ring::{Point, Segment, along, side};

/// A box on the map around a cell or a tile.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    /// The middle.
    pub center: Point,
    /// Half the width, and half the height.
    pub half: [f64; 2],
}

impl Reach {
    /// Whether a segment touches the box. This is a separating-axis test: the two are apart if they are
    /// apart in latitude, in longitude, or across the segment's line. A box over 180° wide skips the last
    /// test, and so may give a false `true`.
    #[inline]
    pub fn touches(self, segment @ [a, b]: Segment) -> bool {
        let half = [0, 1].map(|axis| (b[axis] - a[axis]).abs() / 2.0);
        let [east, north] = [0, 1].map(|axis| a[axis].midpoint(b[axis]) - self.center[axis]);
        if north.abs() > half[1] + self.half[1] {
            return false;
        }
        let shift = if east.abs() > 180.0 { 360_f64.copysign(east) } else { 0.0 };
        let off_the_line = side(segment, [self.center[0] + shift, self.center[1]]).abs();
        (east - shift).abs() <= half[0] + self.half[0]
            && (self.half[0] > 90.0
                || off_the_line <= 2.0 * (half[0] * self.half[1] + half[1] * self.half[0]))
    }

    /// Returns the part of a segment that lies in the box, if any. A box over 180° wide cuts it only by
    /// latitude.
    pub fn clip(self, [a, b]: Segment) -> Option<Segment> {
        let east = a[0].midpoint(b[0]) - self.center[0];
        let shift = if east.abs() > 180.0 { 360_f64.copysign(east) } else { 0.0 };
        let center = [self.center[0] + shift, self.center[1]];
        // The ends of what remains, as fractions of the segment.
        let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
        for axis in usize::from(self.half[0] > 90.0)..2 {
            let step = b[axis] - a[axis];
            if step == 0.0 && (center[axis] - a[axis]).abs() > self.half[axis] {
                return None;
            } else if step != 0.0 {
                let [low, high] = [-1.0, 1.0]
                    .map(|sign| (center[axis] + sign * self.half[axis] - a[axis]) / step);
                enters = enters.max(low.min(high));
                leaves = leaves.min(low.max(high));
            }
        }
        (enters <= leaves).then(|| [enters, leaves].map(|share| along([a, b], share)))
    }

    /// Whether it meets a box between two corners.
    pub(super) fn meets(self, [low, high]: [Point; 2]) -> bool {
        let is_near = |axis: usize, at: f64| {
            low[axis] - self.half[axis] <= at && at <= high[axis] + self.half[axis]
        };
        is_near(1, self.center[1])
            && [-360.0, 0.0, 360.0].into_iter().any(|turn| is_near(0, self.center[0] + turn))
    }
}
