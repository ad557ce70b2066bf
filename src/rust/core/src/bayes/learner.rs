//! Learning and forgetting one value at a time.
//!
//! The tree is grown beforehand from all the values that will be met. Any subset of them then has
//! its counts on that tree, and they still do not change along an edge.

use super::odds::Odds;
use super::{first_depth, soft_plus, Posterior};
use crate::model::Model;
use crate::{memory, Code, Error, Monitor, NodeId, Result};
use std::hint::black_box;

/// Values that are touched together.
pub(super) const BATCH: usize = 32;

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
    /// That no string of the edge is a leaf.
    odds: Odds,
}

/// The count of one state in one node, linked so that a climb needs no search.
#[derive(Clone, Copy)]
struct Cell {
    count: f64,
    node: u32,
    /// The cell of the same state in the parent, or itself in the root.
    above: u32,
}

/// The posterior of some of the values of a tree.
pub struct Learner<'a> {
    posterior: &'a Posterior<'a>,
    cells: Vec<Cell>,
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
            Belief {
                total: seen * model.table().total[node],
                odds: match model.is_leaf(node) {
                    true => Odds::NEVER,
                    false => Odds::from_log(prior.log_odds(
                        first_depth(model, node),
                        model.depth(node),
                        split,
                    )),
                },
            }
        };
        let table = model.table();
        let mut cells = memory::with_capacity(table.cell_count.len())?;
        for node in 0..model.node_count() {
            let parent = if node == 0 { 0 } else { model.parent(node) };
            for cell in model.cells(node) {
                cells.push(Cell {
                    count: seen * table.cell_count[cell],
                    node: node as u32,
                    above: find_cell(model, parent, table.cell_state[cell])? as u32,
                });
            }
        }
        Ok(Learner {
            posterior,
            cells,
            beliefs: memory::collect((0..model.node_count()).map(belief))?,
        })
    }

    /// A clone that fails if memory runs out.
    pub(super) fn copy(&self) -> Result<Self> {
        Ok(Learner {
            posterior: self.posterior,
            cells: memory::collect(self.cells.iter().copied())?,
            beliefs: memory::collect(self.beliefs.iter().copied())?,
        })
    }

    /// Learns a value, or forgets it if `weight` is negative. Returns the change in log evidence.
    #[inline]
    pub(super) fn add(&mut self, value: Value, weight: f64) -> Result<f64> {
        let prior = self.posterior.prior;
        let (of_state, of_total) = (&prior.of_state, &prior.of_total);
        // One value changes a marginal likelihood by a plain ratio, of moderate size.
        if weight.abs() == 1.0 && of_state.base > 1e-20 {
            let (mut change, forgotten) = (1.0, weight.min(0.0));
            self.climb(value, weight, |count, Belief { total, odds }| {
                let (state, all) = (
                    of_state.base + (count + forgotten),
                    of_total.base + (*total + forgotten),
                );
                let (top, bottom) = if weight > 0.0 {
                    (state, all)
                } else {
                    (all, state)
                };
                let before = odds.near;
                // One division, which need not wait for the node below.
                let scale = 1.0 / (top * bottom * (1.0 + before));
                odds.multiply(change * (bottom * bottom * (1.0 + before) * scale));
                change = top * top * scale + before * top * bottom * scale * change;
            })?;
            return Ok(change.ln());
        }
        let mut change = 0.0;
        self.climb(value, weight, |count, Belief { total, odds }| {
            let own = of_state.log(count + weight) - of_state.log(count) + of_total.log(*total)
                - of_total.log(*total + weight);
            let (before, after) = (odds.log(), odds.log() + change - own);
            *odds = Odds::from_log(after);
            change = own + (soft_plus(after) - soft_plus(before));
        })?;
        Ok(change)
    }

    /// Goes from the leaf to the root. At each node it calls `revise` with the count of the value
    /// and the belief, and then adds `weight` to the counts.
    #[inline]
    fn climb(
        &mut self,
        value: Value,
        weight: f64,
        mut revise: impl FnMut(f64, &mut Belief),
    ) -> Result<()> {
        let model = self.posterior.model;
        let mut index = find_cell(model, model.node(value.leaf)?, value.state)?;
        loop {
            let cell = &mut self.cells[index];
            let belief = &mut self.beliefs[cell.node as usize];
            revise(cell.count, belief);
            cell.count += weight;
            belief.total += weight;
            if cell.node == 0 {
                return Ok(());
            }
            index = cell.above as usize;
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
        let batches = values.chunks(BATCH).zip(rows.chunks_mut(BATCH * states));
        for (values, rows) in batches.rev() {
            self.touch(values, monitor)?;
            for (&value, row) in values.iter().zip(rows.chunks_mut(states)).rev() {
                self.add(value, -weight)?;
                self.predict(value.leaf, row)?;
            }
        }
        Ok(())
    }

    /// Writes the distribution of the value after a past that leads to `leaf`.
    fn predict(&self, leaf: NodeId, row: &mut [f64]) -> Result<()> {
        let Posterior { model, prior, .. } = *self.posterior;
        let mut node = model.node(leaf)?;
        row.fill(0.0);
        loop {
            let Belief { total, odds } = self.beliefs[node];
            let stopping = 1.0 / (1.0 + odds.near);
            let scale = stopping / (total + prior.of_total.base);
            for prob in row.iter_mut() {
                *prob = (1.0 - stopping) * *prob + scale * prior.of_state.base;
            }
            for cell in model.cells(node) {
                row[model.table().cell_state[cell].index()] += scale * self.cells[cell].count;
            }
            if node == 0 {
                return Ok(());
            }
            node = model.parent(node);
        }
    }

    /// Reports a batch of values as done, and fetches the surroundings of their leaves into the
    /// cache. In so short a loop the misses overlap.
    pub(super) fn touch(&self, values: &[Value], monitor: &mut Monitor) -> Result<()> {
        let model = self.posterior.model;
        let mut steps = 0;
        for value in values {
            let leaf = model.node(value.leaf)?;
            let cell = model.cells(leaf).start;
            let table = model.table();
            black_box((
                table.cell_state[cell],
                self.cells[self.cells[cell].above as usize].count,
                self.beliefs[leaf].total,
            ));
            steps += model.depth(leaf) * model.states();
        }
        monitor.spend(steps)?;
        monitor.advance(values.len())
    }
}

/// The cell of a state that must have followed `node`.
#[inline]
fn find_cell(model: &Model, node: usize, state: Code) -> Result<usize> {
    (model.cell(node, model.state(state)?)).ok_or(Error::Damaged("its tree lacks its data"))
}
