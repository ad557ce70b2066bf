//! Scoring every fold of a cross-validation, at every cutoff, on one tree.
//!
//! The tree of all the data has every node of a fold's tree, which only counts fewer of its ranks.

mod fold;
mod roles;
mod stubs;

pub use stubs::Stretch;

use super::Grown;
use crate::rank::{Engine, Limits};
use crate::slices::blocks;
use crate::{memory, Monitor, Result, Series};
use fold::Fold;
use roles::{roles_by_rank, Roles};
use stubs::Stubs;

/// How far stubs reach at first. Few trees are deeper.
const USUAL_REACH: usize = 1000;

/// What to validate.
pub struct CrossValidation<'a> {
    /// The segments, cut where the fold changes, in order.
    pub stretches: &'a [Stretch],
    /// The number of folds.
    pub folds: usize,
    /// How far each tree grows.
    pub limits: Limits,
    /// How the positions are ranked.
    pub engine: Engine,
    /// The least cutoff of interest.
    pub least_cutoff: f64,
    /// What is added to every count to make probabilities. It must be positive.
    pub pseudo_count: f64,
}

/// The nodes that the other folds give a fold, and that last to the least cutoff, root first.
#[derive(Debug, Default, PartialEq)]
pub struct Scores {
    /// The largest cutoff at which each stays.
    pub survival: Vec<f64>,
    /// How much the log-likelihood of the fold rises when each predicts in place of its parent. The
    /// root's figure is its own log-likelihood.
    pub gain: Vec<f64>,
}

impl CrossValidation<'_> {
    /// The scores of each fold of `series`. No context crosses the edge of a held-out stretch.
    pub fn score(&self, series: &Series, monitor: &mut Monitor) -> Result<Vec<Scores>> {
        let reach = USUAL_REACH.min(series.observed() / self.folds);
        let mut stubs = Stubs::new(series, self.stretches, reach.min(self.limits.max_depth))?;
        let mut grown = self.grow(&stubs, monitor)?;
        let needed = self.limits.max_depth.min(grown.shared_depth() + 1);
        if needed > stubs.reach() && stubs.is_cut_short() {
            drop(grown);
            stubs = Stubs::new(series, self.stretches, needed)?;
            grown = self.grow(&stubs, monitor)?;
        }
        let mut scores = memory::with_capacity(self.folds)?;
        for folds in blocks(0..self.folds, Roles::FOLDS) {
            let roles = roles_by_rank(&grown, &stubs, folds.clone(), monitor)?;
            for place in 0..folds.len() {
                scores.push(Fold::new(self, &grown, &roles, place).score(monitor)?);
            }
        }
        Ok(scores)
    }

    fn grow(&self, stubs: &Stubs, monitor: &mut Monitor) -> Result<Grown> {
        let limits = Limits {
            each_position: true,
            ..self.limits
        };
        Grown::new(&stubs.series()?, limits, self.engine, monitor)
    }
}

impl Grown {
    /// The length of the longest node that occurs twice.
    fn shared_depth(&self) -> usize {
        let nodes = self.forests.iter().flat_map(|forest| &forest.nodes);
        let depths = nodes.map(|node| if node.size() > 1 { node.depth } else { 0 });
        depths
            .chain(self.trunk.iter().map(|limb| limb.depth))
            .fold(0, u32::max) as usize
    }
}
