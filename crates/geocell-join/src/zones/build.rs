//! Building a quadtree from the top, within a budget of memory.
//!
//! A split copies each edge into all children that it touches, and never parts edges that meet in a point or lie on
//! each other. So a cell has a *budget*: the most entries that it and its descendants may store. It is split only if
//! its children's entries fit that, and each child gets a share in proportion to its entries. Where the budget runs
//! out, leaves are long.

use super::{
    borders::Borders,
    deal::deal,
    grid::{Address, FINEST, Grid},
    node::{Entry, Node},
    tree::{LEAF_EDGES, Tree},
};

/// The entries that take as much room as four nodes and the heads of four leaves.
const BRANCH_COST: usize = 6;

/// A longer list is freed once it is dealt out. Otherwise each of thirty levels could hold all entries at once.
const SPARE_LEN: usize = 1 << 12;

/// The table has at most four million cells.
const FINEST_TABLE: u32 = 11;

/// The budget of a whole tree. A small one may take more for each edge.
fn budget(edges: usize) -> usize {
    (64 * edges).min(8 * edges + (1 << 20))
}

impl<B: Borders> Tree<B> {
    /// Takes an entry for each edge.
    pub(super) fn new(borders: B, mut entries: Vec<Entry>) -> Self {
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
        let budget = budget(entries.len());
        builder.add([0, 0], 0, &mut entries, budget);
        // `fetch` reads as many entries after each head, whatever the length of its leaf.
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
    fn add(
        &mut self,
        corner: Address,
        level: u32,
        entries: &mut Vec<Entry>,
        budget: usize,
    ) -> Node {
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
        entries: &mut Vec<Entry>,
        budget: usize,
    ) -> Option<[Node; 4]> {
        let mut lists = self.spare.pop().unwrap_or_default();
        let split = B::split(self.tree.grid.cell(corner, level));
        deal(&self.tree.borders, &split, entries, &mut lists);

        let total: usize = lists.iter().map(Vec::len).sum();
        let children = (total + BRANCH_COST <= budget).then(|| {
            if entries.len() > SPARE_LEN {
                *entries = Vec::new();
            }
            let for_each_entry = (budget - BRANCH_COST) as f64 / total as f64;
            let width = 1 << (FINEST - 1 - level);
            [0, 1, 2, 3].map(|child| {
                let corner = [corner[0] + child % 2 * width, corner[1] + child / 2 * width];
                let entries = &mut lists[child as usize];
                let budget = (for_each_entry * entries.len() as f64) as usize;
                self.add(corner, level + 1, entries, budget)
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
