//! Bayesian context trees: weights that average over all models, or lead to the best one.
//!
//! The tree has every string that occurs before a scored value, so each of its leaves is at the
//! greatest depth. Weights are logarithms, relative to the marginal likelihood of their node: in
//! those terms a leaf, a single occurrence and a string that never occurs all weigh 1.

mod depth;
mod learner;
mod odds;
mod pieces;
mod predict;
mod prior;
mod sums;
mod weights;

pub use learner::{Learner, Value};
pub use pieces::{Cut, Pieces};
pub use prior::Prior;
pub use sums::log_product;
pub use weights::weigh;

use crate::model::Model;
use crate::{ensure, Code, NodeId, Result};

/// A term whose logarithm is this far below another's is lost in the rounding of their sum.
const NEGLIGIBLE: f64 = 40.0;

/// A tree with the weights from [`weigh`]. Its pseudo-count is the Dirichlet concentration.
pub struct Posterior<'a> {
    model: &'a Model<'a>,
    prior: &'a Prior,
    split_sum: &'a [f64],
    split_max: &'a [f64],
}

/// Whether a string is a leaf, given that it is in the model.
pub struct Choice {
    /// The log of the chance that it is.
    pub log_leaf: f64,
    /// The log of the chance that it is not.
    pub log_inner: f64,
    /// How much higher the log-posterior of the best model is if it is not.
    pub advantage: f64,
}

impl<'a> Posterior<'a> {
    /// Joins a tree and its weights.
    pub fn new(
        model: &'a Model<'a>,
        prior: &'a Prior,
        split_sum: &'a [f64],
        split_max: &'a [f64],
    ) -> Result<Self> {
        let aligned = [split_sum.len(), split_max.len()] == [model.node_count(); 2];
        ensure(aligned, "its columns differ in length")?;
        Ok(Posterior {
            model,
            prior,
            split_sum,
            split_max,
        })
    }

    /// Writes the nodes of the children of the string of length `depth` on the edge of `id`, by
    /// state. A string that never occurs has a missing node.
    pub fn children(&self, id: NodeId, depth: usize, children: &mut [NodeId]) -> Result<()> {
        children.fill(NodeId::MISSING);
        if id == NodeId::MISSING {
            return Ok(());
        }
        let node = self.model.node(id)?;
        let mut set = |state: Code, node: usize| children[state.index()] = NodeId::at(node);
        match self.model.word(node).iter().rev().nth(depth) {
            Some(&state) => set(state, node),
            None => {
                (self.model.children(node)).for_each(|child| set(self.model.branch(child), child))
            }
        }
        Ok(())
    }

    /// The choice at the string of length `depth` on the edge of `id`.
    pub fn choice(&self, id: NodeId, depth: usize) -> Result<Choice> {
        let prior = self.prior;
        if depth >= prior.max_depth {
            return Ok(Choice {
                log_leaf: 0.0,
                log_inner: f64::NEG_INFINITY,
                advantage: f64::NEG_INFINITY,
            });
        }
        if id == NodeId::MISSING {
            return Ok(Choice {
                log_leaf: prior.log_leaf,
                log_inner: prior.log_inner,
                advantage: prior.best_unseen_split(depth) - prior.log_leaf,
            });
        }
        let node = self.model.node(id)?;
        let best_split = prior.best_split(depth, self.model.depth(node), self.split_max[node]);
        Ok(Choice {
            log_leaf: (prior.log_leaf - self.log_weight(node, depth)).min(0.0),
            log_inner: self.log_passing(node, depth, depth),
            advantage: best_split - prior.log_leaf,
        })
    }

    /// The weight of all the subtrees of the string of length `depth` on the edge of `node`.
    fn log_weight(&self, node: usize, depth: usize) -> f64 {
        self.prior
            .log_weight(depth, self.model.depth(node), self.split_sum[node])
    }

    /// The log of the chance that no string from `first` to `last` on the edge of `node` is a leaf,
    /// given that the first is in the model. `last` is less than the greatest depth.
    fn log_passing(&self, node: usize, first: usize, last: usize) -> f64 {
        let last_split = match last < self.model.depth(node) {
            true => self.prior.log_inner + self.log_weight(node, last + 1),
            false => self.split_sum[node],
        };
        let earlier_splits = (last - first) as f64 * self.prior.log_inner;
        (earlier_splits + last_split - self.log_weight(node, first)).min(0.0)
    }
}

/// The length of the shortest string on the edge of `node`.
#[inline]
fn first_depth(model: &Model, node: usize) -> usize {
    match node {
        0 => 0,
        _ => model.depth(model.parent(node)) + 1,
    }
}

/// `ln(1 + exp(x))`.
#[inline]
fn soft_plus(x: f64) -> f64 {
    match x.abs() < NEGLIGIBLE {
        true => x.max(0.0) + (-x.abs()).exp().ln_1p(),
        false => x.max(0.0),
    }
}
