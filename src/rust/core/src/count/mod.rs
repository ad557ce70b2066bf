//! Counting a ranking into a context tree: one scan finds the nodes, and a second one counts.
//!
//! The caller grows a tree, reads its report, chooses the nodes to keep, and fetches those.

mod cells;
mod counter;
mod fetch;
mod head;
mod nodes;
mod observations;
mod places;
mod report;
mod running;
mod shape;
mod statistic;

pub use cells::Cells;
pub use fetch::Request;
pub use head::HeadEntry;
pub use places::Places;
pub use report::Report;
pub use shape::Shape;

use crate::ids::Rank;
use crate::memory::TryGrow;
use crate::rank::{Engine, Limits, Ranking, Tallies};
use crate::{ensure, memory, Error, Monitor, NodeId, Result, Series};
use nodes::Node;
use observations::Observations;
use running::Counting;

/// A context tree with compressed edges. Nodes are numbered in preorder, children by state.
pub struct Grown {
    states: usize,
    observations: Observations,
    counting: Counting,
    /// The nodes below the root, in groups of whole subtrees, each group in reverse preorder.
    forests: Vec<Vec<Node>>,
}

impl Grown {
    /// Grows the tree of `series`, whose weights must be positive.
    pub fn new(
        series: &Series,
        limits: Limits,
        engine: Engine,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        let ranking = Ranking::new(series, limits, engine, monitor)?;
        Grown::from_ranking(series, ranking, limits, monitor)
    }

    /// Grows the sum of some trees. `series` has their text and states, and no segment.
    pub fn from_tallies(
        series: &Series,
        tallies: &Tallies,
        limits: Limits,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        Grown::from_ranking(series, tallies.rank(monitor)?, limits, monitor)
    }

    fn from_ranking(
        series: &Series,
        mut ranking: Ranking,
        limits: Limits,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        let shared = std::mem::take(&mut ranking.shared);
        let mut observations = Observations::new(series, ranking)?;
        let forests = nodes::find(series, limits, &observations, &shared, monitor)?;
        drop(shared);
        let counting = Counting::new(
            &observations.next,
            series.states(),
            observations.is_weighted(),
        )?;
        if !matches!(counting, Counting::Sparse) && series.segments().len() == 1 {
            observations.next = Vec::new();
        }
        Ok(Grown {
            counting,
            states: series.states(),
            observations,
            forests,
        })
    }

    /// The number of nodes, the root included.
    pub fn node_count(&self) -> usize {
        1 + self.forests.iter().map(Vec::len).sum::<usize>()
    }

    /// The nodes whose edges start within `depth` values of the root, in order. `depth` is positive.
    pub fn top(&self, depth: usize) -> Result<Vec<NodeId>> {
        let mut ids = vec![NodeId::ROOT];
        let mut deep_until = Rank::at(0);
        let nodes = self.forests.iter().flat_map(|forest| forest.iter().rev());
        for (index, node) in (1..).zip(nodes) {
            if node.start >= deep_until {
                ids.try_push(NodeId::at(index))?;
                if node.depth as usize >= depth {
                    deep_until = node.end;
                }
            }
        }
        Ok(ids)
    }

    fn root(&self) -> Node {
        Node {
            depth: 0,
            start: Rank::at(0),
            end: Rank::at(self.observations.position.len()),
        }
    }

    /// The nodes `ids`, which must increase from the root.
    fn nodes(&self, ids: &[NodeId]) -> Result<Vec<Node>> {
        let increasing = ids.windows(2).all(|pair| pair[0] < pair[1]);
        ensure(
            increasing && ids.first() == Some(&NodeId::ROOT),
            "the nodes are out of order",
        )?;
        let mut nodes = memory::with_capacity(ids.len())?;
        nodes.push(self.root());
        let mut forests = self.forests.iter();
        let (mut forest, mut last): (&[Node], usize) = (&[], 0);
        for id in &ids[1..] {
            while id.index() > last {
                forest = forests
                    .next()
                    .ok_or(Error::Damaged("a node does not exist"))?;
                last += forest.len();
            }
            nodes.push(forest[last - id.index()]);
        }
        Ok(nodes)
    }
}
