//! A k-d tree of unit vectors. Distances here are *squared chords*: the square of the straight line through the globe.
//!
//! The tree is complete, so it needs no pointers. The root is node 1, the children of node `n` are `2n` and
//! `2n + 1`, and each node has a run of the points.

use std::ops::Range;

use geocell_kernel::vector::{Vec3, dot, minus};

/// The most points of a leaf.
const LEAF_LEN: usize = 8;

#[derive(Clone)]
pub(super) struct KdTree {
    points: Vec<Vec3>,
    /// The level of the leaves.
    depth: u32,
    /// For each branch, the plane between its children.
    planes: Vec<Plane>,
    /// For each node, the corners of a box around its points.
    boxes: Vec<[Vec3; 2]>,
}

#[derive(Clone, Copy, Default)]
struct Plane {
    axis: usize,
    at: f64,
}

/// The nearest point so far.
pub(super) struct Nearest {
    pub(super) point: usize,
    pub(super) distance: f64,
    /// The distance of the next nearest, if that is within the [`reach`] of this one.
    pub(super) runner_up: f64,
}

/// Returns a squared chord that is surely longer, in spite of rounding.
///
/// The chord between two estimated vectors is off by under `e = 5e-14`, with room for a tie, and
/// `(c + e)² ≤ c² (1 + 1e-9) + e² (1 + 1e9)`.
#[inline]
pub(super) fn reach(distance: f64) -> f64 {
    distance * (1.0 + 4e-9) + 1e-17
}

impl KdTree {
    /// Puts `items` in the order of the tree's points.
    pub(super) fn new<T>(items: &mut [(Vec3, T)]) -> Self {
        let leaves = items.len().div_ceil(LEAF_LEN).next_power_of_two();
        let mut planes = vec![Plane::default(); leaves];
        let mut boxes = vec![[[0.0; 3]; 2]; 2 * leaves];
        for node in 1..2 * leaves {
            let run = run(node, items.len());
            let [mut low, mut high] = [[f64::INFINITY; 3], [f64::NEG_INFINITY; 3]];
            for (point, _) in &items[run.clone()] {
                low = [0, 1, 2].map(|axis| low[axis].min(point[axis]));
                high = [0, 1, 2].map(|axis| high[axis].max(point[axis]));
            }
            boxes[node] = [low, high];
            if node < leaves {
                let size = minus(high, low);
                let axis = (1..3)
                    .fold(0, |widest, axis| if size[axis] > size[widest] { axis } else { widest });
                let middle = self::run(2 * node, items.len()).len();
                let (_, (median, _), _) = items[run]
                    .select_nth_unstable_by(middle, |(a, _), (b, _)| a[axis].total_cmp(&b[axis]));
                planes[node] = Plane { axis, at: median[axis] };
            }
        }
        let points = items.iter().map(|&(point, _)| point).collect();
        Self { points, depth: leaves.ilog2(), planes, boxes }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.points[..]) + size_of_val(&self.planes[..]) + size_of_val(&self.boxes[..])
    }

    /// Writes the leaf that each target falls in. They go down a level at a time.
    #[inline]
    pub(super) fn find_leaves(&self, targets: &[Vec3], leaves: &mut [usize]) {
        leaves.fill(1);
        for _ in 0..self.depth {
            for (node, target) in leaves.iter_mut().zip(targets) {
                let plane = self.planes[*node];
                *node = 2 * *node + usize::from(target[plane.axis] >= plane.at);
            }
        }
    }

    /// Searches a target's own leaf, and then on the way up each sibling that may have something nearer. Nothing
    /// beyond the reach of `limit` is looked for.
    #[inline]
    pub(super) fn nearest(&self, target: Vec3, leaf: usize, limit: f64) -> Option<Nearest> {
        let mut nearest =
            Nearest { point: usize::MAX, distance: reach(limit), runner_up: f64::INFINITY };
        self.scan(target, leaf, &mut nearest);
        for node in (0..self.depth).map(|up| leaf >> up) {
            let plane = self.planes[node / 2];
            if (target[plane.axis] - plane.at).powi(2) <= reach(nearest.distance) {
                self.search(target, node ^ 1, &mut nearest);
            }
        }
        (nearest.point != usize::MAX).then_some(nearest)
    }

    fn search(&self, target: Vec3, node: usize, nearest: &mut Nearest) {
        if self.to_box(target, node) > reach(nearest.distance) {
            return;
        }
        let Some(plane) = self.planes.get(node) else { return self.scan(target, node, nearest) };
        let nearer = 2 * node + usize::from(target[plane.axis] >= plane.at);
        self.search(target, nearer, nearest);
        self.search(target, nearer ^ 1, nearest);
    }

    #[inline]
    fn scan(&self, target: Vec3, leaf: usize, nearest: &mut Nearest) {
        let run = run(leaf, self.points.len());
        for (index, &point) in run.clone().zip(&self.points[run]) {
            let distance = squared(minus(point, target));
            let is_nearer = distance < nearest.distance;
            let loser = if is_nearer { nearest.distance } else { distance };
            nearest.runner_up = if loser < nearest.runner_up { loser } else { nearest.runner_up };
            nearest.point = if is_nearer { index } else { nearest.point };
            nearest.distance = if is_nearer { distance } else { nearest.distance };
        }
    }

    /// Shows `visit` runs of points that together have all within `limit`, and whether a run is surely within it.
    pub(super) fn within(
        &self,
        target: Vec3,
        limit: f64,
        visit: &mut impl FnMut(Range<usize>, bool),
    ) {
        self.within_node(target, limit, 1, visit);
    }

    fn within_node(
        &self,
        target: Vec3,
        limit: f64,
        node: usize,
        visit: &mut impl FnMut(Range<usize>, bool),
    ) {
        if self.to_box(target, node) > reach(limit) {
            return;
        }
        let [low, high] = self.boxes[node];
        let farthest =
            [0, 1, 2].map(|axis| (target[axis] - low[axis]).max(high[axis] - target[axis]));
        if reach(squared(farthest)) <= limit {
            visit(run(node, self.points.len()), true);
        } else if node < self.planes.len() {
            self.within_node(target, limit, 2 * node, visit);
            self.within_node(target, limit, 2 * node + 1, visit);
        } else {
            for index in run(node, self.points.len()) {
                let distance = squared(minus(self.points[index], target));
                if distance <= reach(limit) {
                    visit(index..index + 1, reach(distance) <= limit);
                }
            }
        }
    }

    #[inline]
    fn to_box(&self, target: Vec3, node: usize) -> f64 {
        let [low, high] = self.boxes[node];
        squared(
            [0, 1, 2]
                .map(|axis| (low[axis] - target[axis]).max(target[axis] - high[axis]).max(0.0)),
        )
    }
}

/// The points of a node, out of `len`.
#[inline]
fn run(node: usize, len: usize) -> Range<usize> {
    let level = node.ilog2();
    let start = |nth: usize| ((nth as u64 * len as u64) >> level) as usize;
    let nth = node - (1 << level);
    start(nth)..start(nth + 1)
}

#[inline]
fn squared(step: Vec3) -> f64 {
    dot(step, step)
}
