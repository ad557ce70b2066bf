//! Where each context lies among the rows of an order.
//!
//! The occurrences of a node are consecutive rows. Most nodes have few, and are read from those
//! rows when a past reaches them. Only the *large* nodes are listed, which keeps the tree small.

mod build;

use crate::memory::TryGrow;
use crate::{Code, Result};
use std::mem::size_of_val;
use std::ops::Range;

/// The most rows of a node that is not listed.
pub const SMALL: usize = 24;

/// One position of the series.
#[derive(Clone, Copy, Default)]
pub struct Row {
    pub position: u32,
    /// The state at that position.
    pub state: u16,
    /// The first value of its past that it does not share, unless the past ends there.
    older: u16,
    /// How many values its past shares with that of the row before.
    pub shared: u8,
    /// The length of its past, up to the greatest depth.
    pub length: u8,
}

/// A node, of any size.
#[derive(Clone, Copy)]
pub struct Node {
    start: u32,
    end: u32,
    /// Its place among the large nodes, or `u32::MAX`.
    listed: u32,
    depth: u8,
}

impl Node {
    #[inline]
    pub fn rows(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub fn listed(self) -> Option<usize> {
        (self.listed != u32::MAX).then_some(self.listed as usize)
    }

    #[inline]
    pub fn depth(self) -> usize {
        self.depth.into()
    }
}

/// The contexts of one edge that match a past: those from length `first` to `last`.
#[derive(Clone, Copy)]
pub struct Match {
    /// The node at the end of the edge.
    pub node: Node,
    pub first: usize,
    pub last: usize,
}

/// A large node.
pub struct Large {
    pub node: Node,
    branches: Range<u32>,
}

/// The way from a large node to a child.
struct Branch {
    start: u32,
    listed: u32,
}

pub struct Shape {
    pub states: usize,
    pub max_depth: u8,
    text: Vec<u16>,
    pub rows: Vec<Row>,
    /// The root first, and each node after its parent.
    pub large: Vec<Large>,
    branches: Vec<Branch>,
    /// By branch: the value that takes it, increasing within a node.
    values: Vec<u16>,
}

impl Shape {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.text[..])
            + size_of_val(&self.rows[..])
            + size_of_val(&self.large[..])
            + size_of_val(&self.branches[..])
            + size_of_val(&self.values[..])
    }

    /// What every past matches.
    pub fn root_edge(&self) -> Match {
        Match {
            node: self.large[0].node,
            first: 0,
            last: 0,
        }
    }

    /// The first row of a node whose past goes on beyond it. Those that end there come before.
    #[inline]
    pub fn first_extended(&self, node: Node) -> usize {
        let rows = &self.rows[node.rows()];
        node.rows().start
            + rows
                .iter()
                .take_while(|row| row.length == node.depth)
                .count()
    }

    /// The value by which the child that starts at `row` leaves `node`.
    #[inline]
    fn branch_value(&self, node: Node, row: usize) -> u16 {
        match row > node.rows().start {
            true => self.rows[row].older,
            false => self.text[self.rows[row].position as usize - node.depth() - 1],
        }
    }

    /// The rows of each child of a large node, and its place if it is large too.
    pub fn branches_of<'a>(
        &'a self,
        large: &'a Large,
    ) -> impl Iterator<Item = (Range<usize>, Option<usize>)> + 'a {
        (large.branches.clone()).map(|branch| self.branch(large, branch as usize))
    }

    #[inline]
    fn branch(&self, large: &Large, branch: usize) -> (Range<usize>, Option<usize>) {
        let Branch { start, listed } = self.branches[branch];
        let end = match branch + 1 < large.branches.end as usize {
            true => self.branches[branch + 1].start,
            false => large.node.end,
        };
        (
            start as usize..end as usize,
            (listed != u32::MAX).then_some(listed as usize),
        )
    }

    #[inline]
    fn node(&self, (rows, listed): (Range<usize>, Option<usize>)) -> Node {
        if let Some(listed) = listed {
            return self.large[listed].node;
        }
        let (first, others) = (self.rows[rows.start], &self.rows[rows.start + 1..rows.end]);
        Node {
            start: rows.start as u32,
            end: rows.end as u32,
            listed: u32::MAX,
            depth: others
                .iter()
                .fold(first.length, |depth, row| depth.min(row.shared)),
        }
    }

    /// The rows of each child of a small node.
    fn splits(&self, node: Node) -> impl Iterator<Item = Range<usize>> + '_ {
        let (mut start, end) = (self.first_extended(node), node.rows().end);
        std::iter::from_fn(move || {
            let split = (start + 1..end).find(|&row| self.rows[row].shared == node.depth);
            let rows = start..split.unwrap_or(end);
            start = rows.end;
            (!rows.is_empty()).then_some(rows)
        })
    }

    /// Appends the children of a node, in state order.
    pub fn children(&self, node: Node, children: &mut Vec<Node>) -> Result<()> {
        match node.listed() {
            Some(listed) => children.try_extend(
                self.branches_of(&self.large[listed])
                    .map(|child| self.node(child)),
            ),
            None => children.try_extend(self.splits(node).map(|rows| self.node((rows, None)))),
        }
    }

    #[inline]
    fn child(&self, node: Node, value: u16) -> Option<Node> {
        let Some(listed) = node.listed() else {
            let mut splits = self.splits(node);
            let rows = splits.find(|rows| self.branch_value(node, rows.start) == value)?;
            return Some(self.node((rows, None)));
        };
        let large = &self.large[listed];
        let Range { start, end } = large.branches;
        let found = self.values[start as usize..end as usize].binary_search(&value);
        Some(self.node(self.branch(large, start as usize + found.ok()?)))
    }

    /// The edges that match `past`, from the root. It holds valid codes, oldest first.
    #[inline]
    pub fn path<'a>(&'a self, past: &'a [Code]) -> impl Iterator<Item = Match> + 'a {
        std::iter::successors(Some(self.root_edge()), move |&above| {
            self.next_edge(above, past)
        })
    }

    /// The edge that matches `past` after one that does.
    #[inline]
    pub fn next_edge(&self, above: Match, past: &[Code]) -> Option<Match> {
        let (value, older) = past[..past.len() - above.last].split_last()?;
        if above.last < above.node.depth() {
            return None;
        }
        let (node, first) = (
            self.child(above.node, value.index() as u16)?,
            above.last + 1,
        );
        let mut last = first;
        if node.depth() > first {
            let end = self.rows[node.rows().start].position as usize;
            let pairs = self.text[end - node.depth()..end - first]
                .iter()
                .rev()
                .zip(older.iter().rev());
            last += pairs
                .take_while(|(&spelt, code)| usize::from(spelt) == code.index())
                .count();
        }
        Some(Match { node, first, last })
    }
}
