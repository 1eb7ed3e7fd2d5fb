//! Building a quadtree from the top, within a budget of memory.
//!
//! A split copies each edge into all children that it touches, and never parts edges that meet in a point or lie on
//! each other. So a cell has a *budget*: the most entries that it and its descendants may store. It is split only if
//! its children's entries fit that, and each child gets a share in proportion to its entries. Where the budget runs
//! out, leaves are long.

use std::{convert::Infallible, mem::take, num::NonZero};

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

/// About how many tasks there are for each thread.
const TASKS: usize = 4;

/// The table has at most four million cells.
const FINEST_TABLE: u32 = 11;

/// The budget of a whole tree. A small one may take more for each edge.
fn budget(edges: usize) -> usize {
    (64 * edges).min(8 * edges + (1 << 20))
}

impl<B: Borders> Tree<B> {
    /// Takes an entry for each edge. The top of the tree is built first, and threads share the cells below it.
    pub(super) fn new(borders: B, entries: Vec<Entry>, threads: NonZero<usize>) -> Self {
        let table_level = (2 * entries.len()).ilog2().div_ceil(2).min(FINEST_TABLE);
        let mut tree = Self {
            grid: Grid::new(borders.extent()),
            borders,
            table: vec![Node::default(); (1 << (2 * table_level)) + 1],
            table_level,
            children: Vec::new(),
            entries: Vec::new(),
        };
        let task_len = entries.len() / (TASKS * threads.get());
        let root = Task { corner: [0, 0], level: 0, budget: budget(entries.len()), entries };
        let (top, tasks) = Builder::run(&tree, root, Some(task_len));
        let Ok(mut subtrees) = geocell_stream::share(tasks, threads.get(), &|| false, |task, _| {
            Ok::<_, Infallible>(Builder::run(&tree, task, None).0)
        });
        subtrees.push(top);

        let total = |len: fn(&Subtree) -> usize| subtrees.iter().map(len).sum::<usize>();
        tree.children.reserve_exact(total(|subtree| subtree.children.len()));
        tree.entries.reserve_exact(total(|subtree| subtree.entries.len()) + LEAF_EDGES);
        for subtree in subtrees {
            tree.graft(subtree);
        }
        // `fetch` reads as many entries after each head, whatever the length of its leaf.
        tree.entries.extend([Entry::new(0); LEAF_EDGES]);
        tree
    }

    fn graft(&mut self, subtree: Subtree) {
        let [children, entries] = [self.children.len(), self.entries.len()];
        self.children
            .extend(subtree.children.into_iter().map(|node| node.moved(children, entries)));
        self.entries.extend(subtree.entries);
        for (corner, level, node) in subtree.in_table {
            let [column, row] = corner.map(|steps| (steps >> (FINEST - self.table_level)) as usize);
            let width = 1 << (self.table_level - level);
            for row in row..row + width {
                self.table[row << self.table_level | column..][..width]
                    .fill(node.moved(children, entries));
            }
        }
    }

    /// Gives back spare room, and returns the bytes that are left.
    pub(super) fn shrink(&mut self) -> usize {
        let nodes = size_of_val(&self.table[..]) + size_of_val(&self.children[..]);
        self.borders.shrink() + nodes + size_of_val(&self.entries[..])
    }
}

/// A cell that is still to be built.
struct Task {
    /// Its south-west corner.
    corner: Address,
    level: u32,
    budget: usize,
    entries: Vec<Entry>,
}

/// A part of a tree, whose indices are its own.
#[derive(Default)]
struct Subtree {
    /// The corner, level and node of each cell that fills some of the table.
    in_table: Vec<(Address, u32, Node)>,
    children: Vec<Node>,
    entries: Vec<Entry>,
}

struct Builder<'a, B> {
    tree: &'a Tree<B>,
    subtree: Subtree,
    /// For the top of the tree: the most entries of a cell that is left as a task.
    task_len: Option<usize>,
    tasks: Vec<Task>,
    /// Lists for children, to be used again.
    spare: Vec<[Vec<Entry>; 4]>,
}

impl<'a, B: Borders> Builder<'a, B> {
    fn run(tree: &'a Tree<B>, mut task: Task, task_len: Option<usize>) -> (Subtree, Vec<Task>) {
        let mut builder = Self {
            tree,
            subtree: Subtree::default(),
            task_len,
            tasks: Vec::new(),
            spare: Vec::new(),
        };
        builder.add(&mut task);
        (builder.subtree, builder.tasks)
    }

    /// Adds a cell and all below it. Returns its node if it lies below the table, for its parent to store.
    fn add(&mut self, cell: &mut Task) -> Node {
        let table_level = self.tree.table_level;
        if self.task_len.is_some_and(|len| cell.entries.len() <= len || cell.level == table_level) {
            self.tasks.push(Task { entries: take(&mut cell.entries), ..*cell });
            return Node::default();
        }
        let is_crowded =
            cell.entries.iter().filter(|entry| entry.has_edge()).nth(LEAF_EDGES).is_some();
        let node = match (is_crowded && cell.level < FINEST).then(|| self.split(cell)).flatten() {
            Some(_) if cell.level < table_level => return Node::default(),
            Some(children) => {
                self.subtree.children.extend(children);
                Node::branch(self.subtree.children.len() - 4)
            }
            None if cell.entries.is_empty() => return Node::default(),
            None => self.end(cell),
        };
        if cell.level <= table_level {
            self.subtree.in_table.push((cell.corner, cell.level, node));
        }
        node
    }

    /// Adds a cell's children, if they fit its budget.
    fn split(&mut self, cell: &mut Task) -> Option<[Node; 4]> {
        let mut lists = self.spare.pop().unwrap_or_default();
        let split = B::split(self.tree.grid.cell(cell.corner, cell.level));
        deal(&self.tree.borders, &split, &cell.entries, &mut lists);

        let total: usize = lists.iter().map(Vec::len).sum();
        let children = (total + BRANCH_COST <= cell.budget).then(|| {
            if cell.entries.len() > SPARE_LEN {
                cell.entries = Vec::new();
            }
            let for_each_entry = (cell.budget - BRANCH_COST) as f64 / total as f64;
            let width = 1 << (FINEST - 1 - cell.level);
            [0, 1, 2, 3].map(|number| {
                let list = &mut lists[number as usize];
                let mut child = Task {
                    corner: [
                        cell.corner[0] + number % 2 * width,
                        cell.corner[1] + number / 2 * width,
                    ],
                    level: cell.level + 1,
                    budget: (for_each_entry * list.len() as f64) as usize,
                    entries: take(list),
                };
                let node = self.add(&mut child);
                *list = child.entries;
                node
            })
        });
        self.spare.push(lists);
        children
    }

    /// The node of a cell that is not split.
    fn end(&mut self, cell: &Task) -> Node {
        match cell.entries[..] {
            [only] if !only.has_edge() => Node::plain(only.ring.zone()),
            _ => {
                let head = self.subtree.entries.len();
                self.subtree.entries.push(Entry::head(cell.entries.len(), cell.level));
                self.subtree.entries.extend_from_slice(&cell.entries);
                Node::leaf(head)
            }
        }
    }
}
