//! Where each context lies among the rows of an order.
//!
//! The occurrences of a node are consecutive rows. Most nodes have few, and are read from those
//! rows when a past reaches them. Only the *large* nodes are listed, which keeps the tree small.

use crate::memory::{self, TryGrow};
use crate::{ensure, ensure_within, Code, Monitor, Result, Series, MAX_STATES};
use std::mem::size_of_val;
use std::ops::Range;

/// The most rows of a node that is not listed.
pub const SMALL: usize = 24;
/// Rows read in one task.
const CHUNK: usize = 1 << 12;
const MISFIT: &str = "its order does not fit its series";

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
    pub fn new(
        series: &Series,
        position: &[u32],
        shared: &[u8],
        max_depth: u8,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        ensure_within(series.states(), MAX_STATES, "states")?;
        check_positions(series, position)?;
        ensure(shared.len() == position.len(), MISFIT)?;
        let mut shape = Shape {
            states: series.states(),
            max_depth,
            text: memory::collect(series.codes().iter().map(|code| code.index() as u16))?,
            rows: Vec::new(),
            large: Vec::new(),
            branches: Vec::new(),
            values: Vec::new(),
        };
        shape.rows = shape.read_rows(series, position, shared, monitor)?;
        shape.list_large_nodes(shared, monitor)?;
        Ok(shape)
    }

    fn read_rows(
        &self,
        series: &Series,
        position: &[u32],
        shared: &[u8],
        monitor: &mut Monitor,
    ) -> Result<Vec<Row>> {
        let read = |index: usize| {
            let (at, shared) = (position[index] as usize, shared[index]);
            Row {
                position: position[index],
                state: self.text[at],
                older: self.text[at.saturating_sub(usize::from(shared) + 1)],
                shared,
                length: series.past_length(at).min(self.max_depth.into()) as u8,
            }
        };
        let mut rows = memory::filled(position.len(), Row::default())?;
        monitor.begin("Reading contexts", rows.len());
        let tasks = (0..).step_by(CHUNK).zip(rows.chunks_mut(CHUNK));
        monitor.run(tasks.collect(), |(first, rows), monitor| {
            (first..)
                .zip(rows.iter_mut())
                .for_each(|(index, row)| *row = read(index));
            let mut before = read(usize::saturating_sub(first, 1));
            let is_sorted = rows.iter().fold(true, |is_sorted, &row| {
                is_sorted & self.follows(row, std::mem::replace(&mut before, row))
            });
            ensure(is_sorted, MISFIT)?;
            monitor.advance(rows.len())
        })?;
        ensure(rows[0].length == 0, MISFIT)?;
        Ok(rows)
    }

    /// Whether two rows are in order where they should first differ. No branch is taken, so that
    /// the reads of many rows can miss the cache side by side.
    #[inline]
    fn follows(&self, row: Row, before: Row) -> bool {
        let lower =
            self.text[(before.position as usize).saturating_sub(usize::from(row.shared) + 1)];
        let both_go_on = (row.shared < before.length) & (row.shared < row.length);
        (row.shared == before.length) & (row.shared <= row.length)
            | both_go_on & (lower < row.older)
    }

    fn list_large_nodes(&mut self, shared: &[u8], monitor: &mut Monitor) -> Result<()> {
        self.list(0..shared.len(), 0)?;
        monitor.begin("Finding contexts", shared.len());
        for index in 0.. {
            let Some(node) = self.large.get(index).map(|large| large.node) else {
                break;
            };
            let (first_branch, mut start) = (self.branches.len() as u32, self.first_extended(node));
            let mut finished = node.rows().len();
            while start < node.rows().end {
                let end = next_split(shared, start + 1..node.rows().end, node.depth);
                let mut listed = u32::MAX;
                if end - start > SMALL {
                    let depth = shared[start + 1..end]
                        .iter()
                        .fold(u8::MAX, |a, &b| a.min(b));
                    listed = self.list(start..end, depth)?;
                    finished -= end - start;
                }
                self.values.try_push(self.branch_value(node, start))?;
                self.branches.try_push(Branch {
                    start: start as u32,
                    listed,
                })?;
                start = end;
            }
            self.large[index].branches = first_branch..self.branches.len() as u32;
            monitor.spend(node.rows().len() / 16)?;
            monitor.advance(finished)?;
        }
        Ok(())
    }

    fn list(&mut self, rows: Range<usize>, depth: u8) -> Result<u32> {
        let node = Node {
            start: rows.start as u32,
            end: rows.end as u32,
            listed: self.large.len() as u32,
            depth,
        };
        let branches = 0..0;
        self.large.try_push(Large { node, branches })?;
        Ok(node.listed)
    }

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

/// The first of `rows` that shares just `depth` values with the one before, or their end.
fn next_split(shared: &[u8], mut rows: Range<usize>, depth: u8) -> usize {
    // A long run has many levels of large nodes, so whole blocks are skipped.
    const BLOCK: usize = 32;
    let is_whole = |block: &[u8]| {
        block
            .iter()
            .fold(true, |all, &shared| all & (shared > depth))
    };
    while rows.len() > BLOCK && is_whole(&shared[rows.start..][..BLOCK]) {
        rows.start += BLOCK;
    }
    rows.clone()
        .find(|&row| shared[row] <= depth)
        .unwrap_or(rows.end)
}

/// Each position within a segment must be there once.
fn check_positions(series: &Series, positions: &[u32]) -> Result<()> {
    let mut is_due: Vec<u64> = memory::zeros(series.codes().len().div_ceil(64))?;
    for position in series
        .segments()
        .iter()
        .flat_map(|segment| segment.span.clone())
    {
        is_due[position / 64] |= 1 << (position % 64);
    }
    let take = |&position: &u32| {
        is_due.get_mut(position as usize / 64).is_some_and(|word| {
            *word ^= 1 << (position % 64);
            *word & 1 << (position % 64) == 0
        })
    };
    let is_complete = !positions.is_empty() && positions.len() == series.observed();
    ensure(is_complete && positions.iter().all(take), MISFIT)
}
