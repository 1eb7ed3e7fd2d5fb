//! A k-d tree of unit vectors. Its distances are squared chords, as those of its leaves are.
//!
//! The tree is complete, so it needs no pointers. The root is node 1, and the children of node `n` are `2n` and
//! `2n + 1`. All leaves but the last are full, and each node has a run of the points.

use std::{hint::black_box, ops::Range};

use geocell_kernel::vector::{Vec3, dot, minus};

use super::leaf::{LEAF_LEN, Leaf, Nearest, Target, greater, lesser, reach};

#[derive(Clone)]
pub(super) struct KdTree {
    len: usize,
    /// From left to right. There is at least one.
    leaves: Vec<Leaf>,
    /// The level of the deepest leaves. The others are one above.
    depth: u32,
    /// For each branch, the plane between its children. With the unused node 0, there are as many as leaves.
    planes: Vec<Plane>,
    /// For each node, the corners of a box around its points, rounded outwards.
    boxes: Vec<[[f32; 3]; 2]>,
}

/// Where a plane cuts an axis, with the number of that axis in the last two bits.
#[derive(Clone, Copy, Default)]
struct Plane(u64);

impl Plane {
    const fn new(axis: usize, at: f64) -> Self {
        Self(at.to_bits() & !3 | axis as u64)
    }

    /// How far a target is beyond it, on the side of the second child. This is not squared.
    #[inline(always)]
    fn height(self, target: &Target) -> f64 {
        target[self.0 as usize % 4] - f64::from_bits(self.0)
    }
}

impl KdTree {
    /// Puts `items` in the order of the tree's points.
    pub(super) fn new<T>(items: &mut [(Vec3, T)]) -> Self {
        let leaves = items.len().div_ceil(LEAF_LEN).max(1);
        let mut tree = Self {
            len: items.len(),
            leaves: Vec::with_capacity(leaves),
            depth: leaves.next_power_of_two().ilog2(),
            planes: vec![Plane::default(); leaves],
            boxes: vec![[[0.0; 3]; 2]; 2 * leaves],
        };
        for node in 1..2 * leaves {
            let own = &mut items[tree.run(node)];
            let [mut low, mut high] = [[2.0; 3], [-2.0; 3]];
            for (point, _) in &*own {
                low = [0, 1, 2].map(|axis| lesser(low[axis], point[axis]));
                high = [0, 1, 2].map(|axis| greater(high[axis], point[axis]));
            }
            tree.boxes[node] =
                [low.map(|low| (low as f32).next_down()), high.map(|high| (high as f32).next_up())];
            if node < leaves {
                let size = minus(high, low);
                let axis = (1..3)
                    .fold(0, |widest, axis| if size[axis] > size[widest] { axis } else { widest });
                let by_axis = |(a, _): &(Vec3, T), (b, _): &(Vec3, T)| a[axis].total_cmp(&b[axis]);
                let (_, (median, _), _) =
                    own.select_nth_unstable_by(tree.run(2 * node).len(), by_axis);
                tree.planes[node] = Plane::new(axis, median[axis]);
            }
        }
        let mut points = items.iter().map(|&(point, _)| point);
        tree.leaves.resize_with(leaves, || Leaf::new(&mut points));
        tree
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.leaves[..]) + size_of_val(&self.planes[..]) + size_of_val(&self.boxes[..])
    }

    /// How many leaves are to the left of a node that is `below` levels above the deepest leaves. With five leaves,
    /// those are the nodes 8, 9, 5, 6 and 7 from left to right: the deepest come first.
    #[inline]
    fn leaves_before(&self, node: usize, below: u32) -> usize {
        let leftmost = node << below;
        leftmost.min(leftmost / 2 + self.planes.len()) - (1 << self.depth)
    }

    /// The points of a node.
    #[inline]
    fn run(&self, node: usize) -> Range<usize> {
        let start =
            |own| (self.leaves_before(own, self.depth - node.ilog2()) * LEAF_LEN).min(self.len);
        start(node)..start(node + 1)
    }

    /// The index among the `leaves` of a node that is one.
    #[inline]
    fn leaf(&self, node: usize) -> usize {
        self.leaves_before(node, u32::from(node >> self.depth == 0))
    }

    /// Writes the node of the leaf that each target falls in, and brings those leaves into the processor's cache.
    #[inline(always)]
    pub(super) fn descend(&self, targets: &[Target], nodes: &mut [usize]) {
        nodes.fill(1);
        for _ in 1..self.depth {
            for (node, target) in nodes.iter_mut().zip(targets) {
                *node = self.nearer_child(*node, target);
            }
        }
        for (node, target) in nodes.iter_mut().zip(targets) {
            let child = self.nearer_child((*node).min(self.planes.len() - 1), target);
            *node = if *node < self.planes.len() { child } else { *node };
        }
        black_box(nodes.iter().fold(0, |all, &node| all ^ self.leaves[self.leaf(node)].fetch()));
    }

    /// Searches a target's own leaf, and then on the way up each sibling that may have something nearer. Nothing
    /// is looked for that is surely beyond `limit`.
    #[inline(always)]
    pub(super) fn nearest(&self, target: &Target, leaf: usize, limit: f64) -> Nearest {
        let mut nearest = Nearest::within(limit);
        self.scan(target, leaf, &mut nearest);
        let first_reach = reach(nearest.distance);
        let mut near_planes = 0_u32;
        for up in 0..leaf.ilog2() {
            near_planes |=
                u32::from(self.planes[leaf >> up >> 1].height(target).powi(2) <= first_reach) << up;
        }
        while near_planes != 0 {
            self.search(target, (leaf >> near_planes.trailing_zeros()) ^ 1, &mut nearest);
            near_planes &= near_planes - 1;
        }
        nearest
    }

    /// Goes through all below a node, the nearer child first.
    #[inline(always)]
    fn search(&self, target: &Target, mut node: usize, nearest: &mut Nearest) {
        // Bit `n` is set if the sibling of the current node's `n`th ancestor is still to be searched.
        let mut waiting = 0_u32;
        loop {
            if self.to_box(target, node) <= reach(nearest.distance) {
                while node < self.planes.len() {
                    let beyond = self.planes[node].height(target);
                    node = 2 * node + usize::from(beyond >= 0.0);
                    waiting = waiting << 1 | u32::from(beyond.powi(2) <= reach(nearest.distance));
                }
                if self.to_box(target, node) <= reach(nearest.distance) {
                    self.scan(target, node, nearest);
                }
            }
            if waiting == 0 {
                return;
            }
            node = (node >> waiting.trailing_zeros()) ^ 1;
            waiting = (waiting >> waiting.trailing_zeros()) ^ 1;
        }
    }

    #[inline(always)]
    fn scan(&self, target: &Target, node: usize, nearest: &mut Nearest) {
        let leaf = self.leaf(node);
        nearest.add(leaf * LEAF_LEN, self.leaves[leaf].distances(target));
    }

    /// Shows `visit` runs of points that together have all within `limit`, and whether a run is surely within it.
    /// A run that is not has one point.
    pub(super) fn within(
        &self,
        target: &Target,
        limit: f64,
        visit: &mut impl FnMut(Range<usize>, bool),
    ) {
        self.within_node(target, limit, 1, visit);
    }

    fn within_node(
        &self,
        target: &Target,
        limit: f64,
        mut node: usize,
        visit: &mut impl FnMut(Range<usize>, bool),
    ) {
        // A small circle lies on one side of most planes.
        while node < self.planes.len() && self.planes[node].height(target).powi(2) > reach(limit) {
            node = self.nearer_child(node, target);
        }
        if self.to_box(target, node) > reach(limit) {
            return;
        }
        let [low, high] = self.corners(node);
        let farthest =
            [0, 1, 2].map(|axis| greater(target[axis] - low[axis], high[axis] - target[axis]));
        if reach(dot(farthest, farthest)) <= limit {
            visit(self.run(node), true);
        } else if node < self.planes.len() {
            self.within_node(target, limit, 2 * node, visit);
            self.within_node(target, limit, 2 * node + 1, visit);
        } else {
            for (point, distance) in
                self.run(node).zip(self.leaves[self.leaf(node)].distances(target))
            {
                if distance <= reach(limit) {
                    visit(point..point + 1, reach(distance) <= limit);
                }
            }
        }
    }

    #[inline(always)]
    fn nearer_child(&self, branch: usize, target: &Target) -> usize {
        2 * branch + usize::from(self.planes[branch].height(target) >= 0.0)
    }

    /// The corners of a node's box.
    #[inline(always)]
    fn corners(&self, node: usize) -> [Vec3; 2] {
        let [[a, b, c], [d, e, f]] = self.boxes[node];
        [[a.into(), b.into(), c.into()], [d.into(), e.into(), f.into()]]
    }

    #[inline(always)]
    fn to_box(&self, target: &Target, node: usize) -> f64 {
        let [low, high] = self.corners(node);
        let step = [0, 1, 2]
            .map(|axis| greater(greater(low[axis] - target[axis], target[axis] - high[axis]), 0.0));
        dot(step, step)
    }
}
