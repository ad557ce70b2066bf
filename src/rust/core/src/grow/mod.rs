//! Growing a context tree.
//!
//! An engine puts the positions in the order of their pasts, most recent value first. The
//! occurrences of a node are then one range of *ranks* in that order, and everything after that
//! is common to the engines: one scan finds the nodes, and a second one counts.

mod cells;
mod counter;
mod fetch;
mod head;
mod item;
mod nodes;
mod packed;
mod places;
mod ranking;
mod refine;
mod report;
mod running;
mod sort;
mod statistic;
mod ukkonen;

pub use cells::Cells;
pub use fetch::Request;
pub use head::HeadEntry;
pub use places::Places;
pub use report::Report;

use crate::{ensure, ensure_within, memory, Error, Monitor, Result, Series, MAX_STATES};
use nodes::Node;
use ranking::{Observations, Ranking};
use running::Counting;

/// How the positions are put in order. The tree does not depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Sorts, and hands over to Ukkonen when long repeats exhaust a linear budget.
    Auto,
    /// Sorts packed pasts. Fastest, but quadratic in the length of repeats.
    Sort,
    /// Builds the suffix tree of the reversed series. Linear on any input.
    Ukkonen,
}

/// How far a tree grows.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The least weight of a node other than the root. It must be positive.
    pub min_size: f64,
    /// The least weight of a node, other than the root, that has children.
    pub min_split: f64,
    /// The greatest length of a node.
    pub max_depth: usize,
    /// Whether the tree must be exact where one state follows every occurrence of a node. Every
    /// statistic below such a node is zero, so a caller who has no use for those saves the work.
    pub exact_when_certain: bool,
}

/// A context tree with compressed edges. Nodes are numbered from 1 in preorder, children by state.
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
        ensure_within(series.states(), MAX_STATES, "states")?;
        let counted = series.segments().iter().all(|segment| segment.weight > 0.0);
        ensure(
            counted && series.observed() > 0,
            "there is nothing to count",
        )?;
        let sorted = match engine {
            Engine::Auto => sort::rank(series, limits, sort::linear_budget(series), monitor)?,
            Engine::Sort => sort::rank(series, limits, usize::MAX, monitor)?,
            Engine::Ukkonen => None,
        };
        let ranking = match sorted {
            Some(ranking) => ranking,
            None => ukkonen::rank(series, limits, monitor)?,
        };
        let Ranking {
            position,
            next,
            shared,
        } = ranking;
        let mut observations = Observations::new(series, position, next)?;
        let forests = nodes::find(series, limits, &observations, &shared, monitor)?;
        drop(shared);
        let counting = Counting::new(&observations.next, series.states(), series.is_weighted())?;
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

    /// The length of each of the nodes `ids`, which must be in increasing order.
    pub fn depths(&self, ids: &[i32]) -> Result<Vec<i32>> {
        self.map_nodes(ids, |node| node.depth as i32)
    }

    fn root(&self) -> Node {
        Node {
            depth: 0,
            start: 0,
            end: self.observations.position.len() as u32,
        }
    }

    fn map_nodes<T>(&self, ids: &[i32], map: impl Fn(Node) -> T) -> Result<Vec<T>> {
        let increasing = ids.windows(2).all(|pair| pair[0] < pair[1]);
        ensure(
            increasing && ids.first() == Some(&1),
            "the nodes are out of order",
        )?;
        let mut nodes = memory::with_capacity(ids.len())?;
        nodes.push(map(self.root()));
        let mut forests = self.forests.iter();
        let (mut forest, mut last_id): (&[Node], usize) = (&[], 1);
        for &id in &ids[1..] {
            while id as usize > last_id {
                forest = forests
                    .next()
                    .ok_or(Error::Damaged("a node does not exist"))?;
                last_id += forest.len();
            }
            nodes.push(map(forest[last_id - id as usize]));
        }
        Ok(nodes)
    }
}
