//! Putting the positions in the order of their pasts, most recent value first.
//!
//! The occurrences of a node are then one range of *ranks* in that order. An engine does nothing
//! else, so whatever is counted from a ranking is the same for every engine.

mod buckets;
mod item;
mod merge;
mod packed;
mod parts;
mod ranking;
mod refine;
mod runs;
mod sort;
mod table;
mod ukkonen;
mod waiting;

pub use merge::Tallies;
pub(crate) use parts::Parts;
pub(crate) use ranking::Ranking;

use crate::{ensure, ensure_within, Monitor, Result, Series, MAX_LENGTH, MAX_STATES};

/// How the positions are put in order. The tree does not depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Counts a shallow tree into a table. Otherwise sorts, only the starts of runs if those are
    /// long, and hands over to Ukkonen when long repeats exhaust a linear budget.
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
    /// Whether the positions may be asked for, so that each needs a rank of its own.
    pub each_position: bool,
}

impl Limits {
    /// The fewest ranks of a node with children, if no rank weighs more than `heaviest`.
    pub(crate) fn fewest_to_split(self, heaviest: f64) -> usize {
        let ranks = |weight: f64| (weight / heaviest).ceil().min(MAX_LENGTH as f64) as usize;
        // A child has fewer ranks than its parent.
        ranks(self.min_split).max(ranks(self.min_size).max(1) + 1)
    }
}

impl Ranking {
    /// Ranks the positions of `series`, whose weights must be positive.
    pub fn new(
        series: &Series,
        limits: Limits,
        engine: Engine,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        ensure_countable(series)?;
        let sorted = match engine {
            Engine::Auto => match table::Layout::suiting(series, limits) {
                Some(layout) => Some(layout.rank(series, limits, monitor)?),
                None if runs::suits(series) => Some(runs::rank(series, limits, monitor)?),
                None => sort::rank(series, limits, sort::linear_budget(series), monitor)?,
            },
            Engine::Sort => sort::rank(series, limits, usize::MAX, monitor)?,
            Engine::Ukkonen => None,
        };
        sorted.map_or_else(|| ukkonen::rank(series, limits, monitor), Ok)
    }
}

fn ensure_countable(series: &Series) -> Result<()> {
    ensure_within(series.states(), MAX_STATES, "states")?;
    let counted = series.segments().iter().all(|segment| segment.weight > 0.0);
    ensure(counted && series.counted() > 0, "there is nothing to count")
}
