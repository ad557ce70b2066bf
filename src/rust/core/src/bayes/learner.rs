//! Learning and forgetting one value at a time.
//!
//! The tree is grown beforehand from all the values that will be met. Any subset of them then has
//! its counts on that tree, and they still do not change along an edge.

use super::prior::Rising;
use super::{first_depth, soft_plus, Posterior};
use crate::{memory, Code, Error, Monitor, NodeId, Result};

/// A value that the tree has counted, with the leaf that its past leads to.
#[derive(Clone, Copy)]
pub struct Value {
    /// The leaf.
    pub leaf: NodeId,
    /// The value.
    pub state: Code,
}

#[derive(Clone, Copy)]
struct Belief {
    total: f64,
    /// The log-odds that no string of the edge is a leaf.
    log_odds: f64,
    /// Minus the log of the chance that one is.
    surprise: f64,
}

/// The posterior of some of the values of a tree.
pub struct Learner<'a> {
    posterior: &'a Posterior<'a>,
    counts: Vec<f64>,
    beliefs: Vec<Belief>,
}

impl<'a> Learner<'a> {
    /// A learner that has seen all the values of `posterior`, or else none.
    pub fn new(posterior: &'a Posterior<'a>, has_seen_all: bool) -> Result<Self> {
        let Posterior { model, prior, .. } = *posterior;
        let seen = f64::from(u8::from(has_seen_all));
        let belief = |node: usize| {
            let split = if has_seen_all {
                posterior.split_sum[node]
            } else {
                prior.log_inner
            };
            let log_odds = match model.is_leaf(node) {
                true => f64::NEG_INFINITY,
                false => prior.log_odds(first_depth(model, node), model.depth(node), split),
            };
            Belief {
                total: seen * model.table().total[node],
                log_odds,
                surprise: soft_plus(log_odds),
            }
        };
        Ok(Learner {
            posterior,
            counts: memory::collect(model.table().cell_count.iter().map(|count| seen * count))?,
            beliefs: memory::collect((0..model.node_count()).map(belief))?,
        })
    }

    /// Learns a value, or forgets it if `weight` is negative. Returns the change in log evidence.
    #[inline]
    pub(super) fn add(&mut self, value: Value, weight: f64) -> Result<f64> {
        let Posterior { model, prior, .. } = *self.posterior;
        let (mut node, state) = (model.node(value.leaf)?, model.state(value.state)?);
        let mut change = 0.0;
        loop {
            let cell = model
                .cell(node, state)
                .ok_or(Error::Damaged("its tree lacks its data"))?;
            let (count, belief) = (&mut self.counts[cell], &mut self.beliefs[node]);
            let own = log_change(
                [(&prior.of_state, *count), (&prior.of_total, belief.total)],
                weight,
            );
            *count += weight;
            belief.total += weight;
            belief.log_odds += change - own;
            let surprise = soft_plus(belief.log_odds);
            change = own + (surprise - std::mem::replace(&mut belief.surprise, surprise));
            if node == 0 {
                return Ok(change);
            }
            node = model.parent(node);
        }
    }

    /// Forgets `values` from the last to the first, and writes what each would then be predicted
    /// to be: a distribution for each, one after the other.
    pub fn predict_backwards(
        &mut self,
        values: &[Value],
        weight: f64,
        rows: &mut [f64],
        monitor: &mut Monitor,
    ) -> Result<()> {
        let states = self.posterior.model.states();
        monitor.begin("Predicting", values.len());
        for (&value, row) in values.iter().zip(rows.chunks_mut(states)).rev() {
            self.add(value, -weight)?;
            self.predict(value.leaf, row)?;
            monitor.spend(self.cost(value.leaf) * states)?;
            monitor.advance(1)?;
        }
        Ok(())
    }

    /// Writes the distribution of the value after a past that leads to `leaf`.
    fn predict(&self, leaf: NodeId, row: &mut [f64]) -> Result<()> {
        let Posterior { model, prior, .. } = *self.posterior;
        let mut node = model.node(leaf)?;
        row.fill(0.0);
        loop {
            let Belief {
                total, surprise, ..
            } = self.beliefs[node];
            let stopping = (-surprise).exp();
            let scale = stopping / (total + prior.of_total.base);
            for share in row.iter_mut() {
                *share = (1.0 - stopping) * *share + scale * prior.of_state.base;
            }
            for cell in model.cells(node) {
                row[model.table().cell_state[cell].index()] += scale * self.counts[cell];
            }
            if node == 0 {
                return Ok(());
            }
            node = model.parent(node);
        }
    }

    /// The steps that a value takes at most.
    pub(super) fn cost(&self, leaf: NodeId) -> usize {
        self.posterior
            .model
            .table()
            .depth
            .get(leaf.index())
            .map_or(0, |&depth| depth as usize + 1)
    }
}

/// The change in a log marginal likelihood when a count and its total both rise by `weight`.
#[inline]
fn log_change(counts: [(&Rising, f64); 2], weight: f64) -> f64 {
    if weight.abs() == 1.0 {
        let [state, total] = counts.map(|(rising, count)| rising.base + (count + weight.min(0.0)));
        return weight * (state / total).ln();
    }
    let [state, total] =
        counts.map(|(rising, count)| rising.log(count + weight) - rising.log(count));
    state - total
}
