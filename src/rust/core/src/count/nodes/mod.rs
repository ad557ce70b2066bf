//! Reading the nodes of a forest off a ranking: a node is a maximal range of ranks that share a past.
//!
//! The scan goes from the last rank to the first, so that nodes close in reverse preorder. Its
//! branches are hard to predict, so it takes ranks in bundles, which are leaves or no nodes at all.

mod bundles;

use super::forest::{find_parents, Forest, Node};
use super::observations::{Observations, Values};
use crate::memory;
use crate::rank::Limits;
use crate::slices::blocks;
use crate::{Monitor, Result, Series};
use bundles::{Bundle, Bundler, SINGLE};
use std::mem::replace;

/// Ranks bundled at a time.
const BLOCK: usize = 1 << 12;

/// A node whose first rank the scan has yet to meet.
#[derive(Clone, Copy, Default)]
struct Open {
    depth: u32,
    end: u32,
    /// The nodes that the scan had found, and the weight that it had passed, on reaching the node.
    nodes_after: usize,
    weight_after: f64,
}

/// What a thread works in.
#[derive(Default)]
pub struct Space {
    bundler: Bundler,
    open: Vec<Open>,
    closed: Vec<Node>,
    path: Vec<u32>,
}

pub struct Scanner<'a> {
    pub series: &'a Series<'a>,
    pub observations: &'a Observations,
    pub shared: &'a [u32],
    pub limits: Limits,
}

impl Scanner<'_> {
    /// The nodes of a `forest` whose limb is at depth `floor`.
    pub fn find(
        &self,
        forest: &Forest,
        floor: u32,
        space: &mut Space,
        monitor: &mut Monitor,
    ) -> Result<Vec<Node>> {
        let shared = &self.shared[forest.ranks.clone()];
        let fewest = self.limits.fewest_to_split(self.observations.heaviest);
        let mut scan = Scan::new(self.observations.values(forest), self.limits);
        memory::room(&mut space.open, 1)?[0].depth = floor;
        for block in blocks(0..shared.len(), BLOCK).rev() {
            monitor.advance(block.len())?;
            let bundles = space.bundler.bundle(shared, floor, block, fewest)?;
            // A bundle adds at most itself and one open node, and each of those closes once.
            let open = memory::room(&mut space.open, scan.height + bundles.len() + 2)?;
            let closed = memory::room(
                &mut space.closed,
                scan.count + scan.height + 2 * bundles.len() + 2,
            )?;
            let past_length = |rank| {
                self.observations
                    .past_length(forest.ranks.start + rank, self.series)
            };
            scan = scan.pass(bundles, open, closed, past_length);
        }

        space.closed[scan.count] = Node {
            last: scan.count as u32,
            ..Node::new(floor, 0..shared.len())
        };
        let in_preorder = space.closed[..=scan.count].iter().rev().enumerate();
        let mut nodes = memory::collect(in_preorder.map(|(index, &node)| Node {
            last: index as u32 + node.last,
            ..node
        }))?;
        find_parents(&mut nodes, &mut space.path)?;
        Ok(nodes)
    }
}

#[derive(Clone, Copy)]
struct Scan<'a> {
    values: Values<'a>,
    limits: Limits,
    /// The first rank passed, and the weight from there to the end.
    start: u32,
    weight: f64,
    /// The number of closed nodes, and of open ones below the limb.
    count: usize,
    height: usize,
    /// The widest range of ranks from its start that one state follows, when last looked at.
    alike: (u32, u32),
}

impl<'a> Scan<'a> {
    fn new(values: Values<'a>, limits: Limits) -> Self {
        let end = values.next.len() as u32;
        Scan {
            values,
            limits,
            start: end,
            weight: 0.0,
            count: 0,
            height: 0,
            alike: (end - 1, end),
        }
    }

    /// Takes in some bundles. In `closed`, `last` is the number of descendants.
    #[inline(never)]
    fn pass(
        mut self,
        bundles: &[Bundle],
        open: &mut [Open],
        closed: &mut [Node],
        past_length: impl Fn(usize) -> usize,
    ) -> Self {
        let mut depth = open[self.height].depth;
        for bundle in bundles {
            // If a node opens here, it reaches as far as the widest one that closes here.
            let mut widest = Open {
                depth: bundle.depth,
                end: replace(&mut self.start, bundle.start),
                nodes_after: self.count,
                weight_after: self.weight,
            };
            let size = match self.values.weight {
                [] => f64::from(widest.end - self.start),
                weights => weights[self.start as usize..widest.end as usize]
                    .iter()
                    .sum(),
            };
            self.weight += size;
            let mut is_node = size >= self.limits.min_size;
            if u32::from(is_node) * bundle.depth == SINGLE {
                // One occurrence is enough for a node, as far back as its past goes.
                widest.depth = past_length(self.start as usize).min(self.limits.max_depth) as u32;
                is_node = widest.depth > bundle.shared.max(depth);
            }
            self.add(widest, is_node, closed);

            while depth > bundle.shared {
                widest = open[self.height];
                self.height -= 1;
                depth = open[self.height].depth;
                self.close(widest, closed);
            }
            // Written in any case, which is cheaper than a branch.
            open[self.height + 1] = Open {
                depth: bundle.shared,
                ..widest
            };
            self.height += usize::from(depth < bundle.shared);
            depth = bundle.shared;
        }
        self
    }

    #[inline(always)]
    fn close(&mut self, open: Open, closed: &mut [Node]) {
        let size = self.weight - open.weight_after;
        if size < self.limits.min_split
            || (!self.limits.exact_when_certain && open.end <= self.alike_until())
        {
            self.count = open.nodes_after;
        }
        self.add(open, size >= self.limits.min_size, closed);
    }

    #[inline(always)]
    fn add(&mut self, open: Open, is_node: bool, closed: &mut [Node]) {
        closed[self.count] = Node {
            depth: open.depth,
            start: self.start,
            end: open.end,
            parent: 0,
            last: (self.count - open.nodes_after) as u32,
        };
        self.count += usize::from(is_node);
    }

    /// One state follows every rank from the start to before this. No rank is looked at twice.
    #[inline(always)]
    fn alike_until(&mut self) -> u32 {
        let unseen = &self.values.next[self.start as usize..=self.alike.0 as usize];
        let change = unseen.iter().position(|&state| state != unseen[0]);
        self.alike = (
            self.start,
            change.map_or(self.alike.1, |offset| self.start + offset as u32),
        );
        self.alike.1
    }
}
