//! Scoring every fold of a cross-validation, at every cutoff, on one tree.
//!
//! The tree of all the data has every node of a fold's tree, which only counts fewer of its ranks.

use super::counter::Counters;
use super::counts::{CountList, Counts};
use super::forest::Node;
use super::observations::Values;
use super::roles::{roles_by_rank, Roles, Sides};
use super::stubs::{Stretch, Stubs};
use super::{trunk, Grown};
use crate::memory::{self, TryGrow};
use crate::rank::{Engine, Limits};
use crate::slices::blocks;
use crate::{Monitor, Result, Series};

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

/// What a thread works in.
#[derive(Default)]
struct Space {
    counters: Sides<Counters>,
    lists: Sides<CountList>,

    survival: Vec<f64>,
    nodes: Vec<u32>,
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
                scores.push(self.score_fold(&grown, &roles, place, monitor)?);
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

    fn score_fold(
        &self,
        grown: &Grown,
        roles: &[Vec<Roles>],
        place: usize,
        monitor: &mut Monitor,
    ) -> Result<Scores> {
        let Grown {
            observations,
            trunk,
            forests,
            ..
        } = grown;
        let tasks = || forests.iter().zip(roles).collect();
        let bits = Sides {
            training: Roles::training(place),
            held_out: Roles::held_out(place),
        };
        monitor.begin("Scoring folds", 2 * grown.rank_count());
        let totals = monitor.run_with(
            tasks(),
            |(forest, roles), (counters, next): &mut (Counters, _), monitor| {
                let values = bits.mask(observations.values(forest), roles, next)?;
                monitor.advance(roles.len())?;
                Ok(Sides {
                    training: counters.total(values.training, monitor)?,
                    held_out: counters.total(values.held_out, monitor)?,
                })
            },
        )?;
        let states = observations.states;
        let limbs = Sides {
            training: trunk::add_up(
                trunk,
                forests,
                |forest| totals[forest].training.get(0),
                states,
            )?,
            held_out: trunk::add_up(
                trunk,
                forests,
                |forest| totals[forest].held_out.get(0),
                states,
            )?,
        };

        let of_forests = monitor.run_with(
            tasks(),
            |(forest, roles), (space, next): &mut (Space, _), monitor| {
                let values = bits.mask(observations.values(forest), roles, next)?;
                self.score_forest(
                    grown,
                    &forest.nodes,
                    values,
                    limbs.training.get(forest.limb),
                    space,
                    monitor,
                )
            },
        )?;

        let largest = of_forests.iter().map(|(largest, _)| *largest);
        let survival = grown.trunk_survival(&limbs.training, self.limits.min_size, largest)?;
        let mut scores = Scores::default();
        for (index, limb) in trunk
            .iter()
            .enumerate()
            .filter(|&(index, _)| survival[index] >= self.least_cutoff)
        {
            let parent = (index > 0).then(|| limbs.training.get(limb.parent));
            scores.survival.try_push(survival[index])?;
            scores.gain.try_push(self.gain(
                limbs.held_out.get(index),
                limbs.training.get(index),
                parent,
                states,
            ))?;
        }
        for (_, of_forest) in of_forests {
            scores.survival.try_extend(of_forest.survival)?;
            scores.gain.try_extend(of_forest.gain)?;
        }
        Ok(scores)
    }

    /// The largest statistic of a forest, and its scores.
    fn score_forest(
        &self,
        grown: &Grown,
        nodes: &[Node],
        values: Sides<Values>,
        limb: Counts,
        space: &mut Space,
        monitor: &mut Monitor,
    ) -> Result<(f64, Scores)> {
        let Space {
            counters,
            lists,
            nodes: chosen,
            ..
        } = space;
        let training = counters.training.load(nodes, values.training, monitor)?;
        let survival = grown.forest_survival(
            nodes,
            training,
            limb,
            self.limits.min_size,
            &mut space.survival,
        )?;
        chosen.try_refill(
            (1..nodes.len() as u32).filter(|&node| survival[node as usize] >= self.least_cutoff),
        )?;
        monitor.advance(values.training.next.len())?;
        if chosen.is_empty() {
            return Ok((survival[0], Scores::default()));
        }

        let held_out = counters.held_out.load(nodes, values.held_out, monitor)?;
        training.list(nodes, chosen, &mut lists.training)?;
        held_out.list(nodes, chosen, &mut lists.held_out)?;
        let scores = Scores {
            survival: memory::collect(chosen.iter().map(|&node| survival[node as usize]))?,
            gain: memory::collect(chosen.iter().enumerate().map(|(row, &node)| {
                // The stand-in is the only parent that is not chosen.
                let parent = chosen[..row].binary_search(&nodes[node as usize].parent);
                let parent = parent.map_or(limb, |row| lists.training.get(row));
                self.gain(
                    lists.held_out.get(row),
                    lists.training.get(row),
                    Some(parent),
                    values.training.states,
                )
            }))?,
        };
        Ok((survival[0], scores))
    }

    fn gain(&self, held_out: Counts, own: Counts, parent: Option<Counts>, states: usize) -> f64 {
        let probability = |counts: Counts, state| {
            (counts.of(state) + self.pseudo_count)
                / (counts.total + self.pseudo_count * states as f64)
        };
        let terms = held_out.cells.iter().map(|cell| {
            let above = parent.map_or(1.0, |parent| probability(parent, cell.state));
            cell.count * (probability(own, cell.state) / above).ln()
        });
        terms.sum()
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
