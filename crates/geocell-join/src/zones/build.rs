//! Building a quadtree from the top, within a budget of memory.
//!
//! Splitting cannot part edges that meet in a point or lie on each other, and each split copies them. So a cell
//! has a *budget*: the most entries that it and its descendants may store. It is split only if its children's
//! entries fit that, and they share it by their numbers. The worst that a tangle can do is to leave long leaves.

use super::{
    borders::Borders,
    grid::{Address, FINEST, Grid},
    node::{Entry, Node},
    tree::{LEAF_EDGES, Tree},
};

/// The entries that take as much room as four nodes and the heads of four leaves.
const BRANCH_COST: usize = 6;

/// The table has at most four million cells.
const FINEST_TABLE: u32 = 11;

/// The budget of a whole tree. A small one may take more for each edge.
fn budget(edges: usize) -> usize {
    (64 * edges).min(8 * edges + (1 << 20))
}

impl<B: Borders> Tree<B> {
    /// Takes an entry for each edge.
    pub(super) fn new(borders: B, entries: &[Entry]) -> Self {
        let table_level = ((2 * entries.len()).ilog2().div_ceil(2)).min(FINEST_TABLE);
        let tree = Self {
            grid: Grid::new(borders.extent()),
            borders,
            table: vec![Node::default(); (1 << (2 * table_level)) + 1],
            table_level,
            children: Vec::new(),
            entries: Vec::new(),
        };
        let mut builder = Builder { tree, spare: Vec::new() };
        builder.add([0, 0], 0, entries, budget(entries.len()));
        builder.tree.entries.extend([Entry::new(0); LEAF_EDGES]);
        builder.tree
    }

    /// Gives back spare room, and returns the bytes that are left.
    pub(super) fn shrink(&mut self) -> usize {
        self.children.shrink_to_fit();
        self.entries.shrink_to_fit();
        let nodes = size_of_val(&self.table[..]) + size_of_val(&self.children[..]);
        self.borders.shrink() + nodes + size_of_val(&self.entries[..])
    }
}

struct Builder<B> {
    tree: Tree<B>,
    /// Lists for children, to be used again.
    spare: Vec<[Vec<Entry>; 4]>,
}

impl<B: Borders> Builder<B> {
    /// Adds the cell with this south-west corner, and all below it. Returns its node, unless that is a branch above
    /// the table's level.
    fn add(&mut self, corner: Address, level: u32, entries: &[Entry], budget: usize) -> Node {
        let is_crowded = entries.iter().filter(|entry| entry.has_edge()).nth(LEAF_EDGES).is_some();
        let node = if is_crowded
            && level < FINEST
            && let Some(children) = self.split(corner, level, entries, budget)
        {
            if level < self.tree.table_level {
                return Node::default();
            }
            self.tree.children.extend(children);
            Node::branch(self.tree.children.len() - 4)
        } else {
            self.end(level, entries)
        };
        if level <= self.tree.table_level {
            self.fill_table(corner, level, node);
        }
        node
    }

    /// Adds a cell's children, if they fit its budget.
    fn split(
        &mut self,
        corner: Address,
        level: u32,
        entries: &[Entry],
        budget: usize,
    ) -> Option<[Node; 4]> {
        let mut lists = self.spare.pop().unwrap_or_default();
        let split = B::split(self.tree.grid.cell(corner, level));
        deal(&self.tree.borders, &split, entries, &mut lists);

        let total: usize = lists.iter().map(Vec::len).sum();
        let children = (total + BRANCH_COST <= budget).then(|| {
            let for_each_entry = (budget - BRANCH_COST) as f64 / total as f64;
            let width = 1 << (FINEST - 1 - level);
            [0, 1, 2, 3].map(|child| {
                let corner = [corner[0] + child % 2 * width, corner[1] + child / 2 * width];
                let entries = &lists[child as usize];
                self.add(
                    corner,
                    level + 1,
                    entries,
                    (for_each_entry * entries.len() as f64) as usize,
                )
            })
        });
        self.spare.push(lists);
        children
    }

    /// The node of a cell that is not split.
    fn end(&mut self, level: u32, entries: &[Entry]) -> Node {
        match *entries {
            [] => Node::default(),
            [only] if !only.has_edge() => Node::plain(only.ring.zone()),
            _ => {
                let head = self.tree.entries.len();
                self.tree.entries.push(Entry::head(entries.len(), level));
                self.tree.entries.extend_from_slice(entries);
                Node::leaf(head)
            }
        }
    }

    fn fill_table(&mut self, corner: Address, level: u32, node: Node) {
        let Tree { table, table_level, .. } = &mut self.tree;
        let [column, row] = corner.map(|steps| (steps >> (FINEST - *table_level)) as usize);
        let width = 1 << (*table_level - level);
        for row in row..row + width {
            table[row << *table_level | column..][..width].fill(node);
        }
    }
}

/// Deals a cell's entries out to its children. Each set of children here has one bit for each.
fn deal<B: Borders>(
    borders: &B,
    split: &B::Split,
    mut entries: &[Entry],
    lists: &mut [Vec<Entry>; 4],
) {
    lists.iter_mut().for_each(Vec::clear);
    // The children that the current ring touches, and those in which it is odd so far.
    let [mut touched, mut odd] = [0_u8; 2];
    // The children that lie within a hole of the current polygon, and where its entries start if it has holes.
    let mut in_a_hole = 0;
    let mut starts = None;
    let mut ring_starts = [0; 4];
    while !entries.is_empty() {
        let (len, child) = borders.quiet_run(entries, split);
        let (taken, rest) = entries.split_at(len.max(1));
        entries = rest;
        let entry = taken[taken.len() - 1];
        if len > 0 {
            lists[child].extend_from_slice(taken);
            let is_whole_ring = entry.ends_its_ring() && touched | odd == 0;
            if is_whole_ring && entry.ring.is_plain() && starts.is_none() {
                ring_starts[child] += len;
                continue;
            }
            touched |= 1 << child;
        } else if entry.has_edge() {
            let share = borders.share(entry.edge, split);
            each(share.touches).for_each(|child| lists[child].push(Entry::new(entry.edge)));
            touched |= share.touches;
            odd ^= share.flips;
        }
        if !entry.ends_its_ring() {
            continue;
        }

        odd ^= u8::from(entry.ring.is_odd()) * 0b1111;
        let mut within = odd & !touched;
        if entry.ring.is_hole() {
            starts.get_or_insert(ring_starts);
            in_a_hole |= within;
        } else if let Some(starts) = starts.take() {
            within &= !std::mem::take(&mut in_a_hole);
            each(!(touched | within) & 0b1111)
                .for_each(|child| lists[child].truncate(starts[child]));
        }
        each(within).for_each(|child| lists[child].push(Entry::new(Entry::NO_EDGE)));
        for child in each(touched | within) {
            if let Some(last) = lists[child].last_mut() {
                last.ring = entry.ring.with_odd(odd >> child & 1 == 1);
            }
        }
        [touched, odd] = [0; 2];
        ring_starts = lists.each_ref().map(Vec::len);
    }
}

/// The children in a set.
#[inline]
fn each(mut children: u8) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let child = (children != 0).then(|| children.trailing_zeros() as usize % 4)?;
        children &= children - 1;
        Some(child)
    })
}
