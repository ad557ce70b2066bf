//! Scoring one fold.

use super::roles::{Roles, Sides};
use super::{CrossValidation, Scores};
use crate::count::counter::Counters;
use crate::count::counts::{CountList, Counts};
use crate::count::observations::Values;
use crate::count::{trunk, Grown};
use crate::memory::{self, TryGrow};
use crate::{Monitor, Result};

pub struct Fold<'a> {
    plan: &'a CrossValidation<'a>,
    grown: &'a Grown,
    /// By forest and rank.
    roles: &'a [Vec<Roles>],
    own_roles: Sides<Roles>,
}

/// What a thread works in.
#[derive(Default)]
struct Space {
    next: Sides<Vec<u16>>,
    counters: Sides<Counters>,
    lists: Sides<CountList>,
    survival: Vec<f64>,
    chosen: Vec<u32>,
}

impl<'a> Fold<'a> {
    /// The fold at that `place` among those that have `roles`.
    pub fn new(
        plan: &'a CrossValidation,
        grown: &'a Grown,
        roles: &'a [Vec<Roles>],
        place: usize,
    ) -> Self {
        let own_roles = Sides {
            training: Roles::training(place),
            held_out: Roles::held_out(place),
        };
        Fold {
            plan,
            grown,
            roles,
            own_roles,
        }
    }

    pub fn score(&self, monitor: &mut Monitor) -> Result<Scores> {
        let (grown, plan) = (self.grown, self.plan);
        monitor.begin("Scoring folds", 2 * grown.rank_count());
        let Sides { training, held_out } = self.count_trunk(monitor)?;
        let tasks = (0..grown.forests.len()).collect();
        let of_forests = monitor.run_with(tasks, |index, space, monitor| {
            let limb = training.get(grown.forests[index].limb);
            self.score_forest(index, limb, space, monitor)
        })?;

        let largest = of_forests.iter().map(|(largest, _)| *largest);
        let survival = grown.trunk_survival(&training, plan.limits.min_size, largest)?;
        let mut scores = Scores::default();
        for (index, limb) in grown.trunk.iter().enumerate() {
            if survival[index] >= plan.least_cutoff {
                let parent = (index > 0).then(|| training.get(limb.parent));
                let gain = self.gain(held_out.get(index), training.get(index), parent);
                scores.survival.try_push(survival[index])?;
                scores.gain.try_push(gain)?;
            }
        }
        for (_, of_forest) in of_forests {
            scores.survival.try_extend(of_forest.survival)?;
            scores.gain.try_extend(of_forest.gain)?;
        }
        Ok(scores)
    }

    /// What each side counts in the forest at `index`.
    fn values<'b>(
        &'b self,
        index: usize,
        space: &'b mut Sides<Vec<u16>>,
    ) -> Result<Sides<Values<'b>>> {
        let all = self.grown.observations.values(&self.grown.forests[index]);
        self.own_roles.mask(all, &self.roles[index], space)
    }

    fn count_trunk(&self, monitor: &mut Monitor) -> Result<Sides<CountList>> {
        let (trunk, forests) = (&self.grown.trunk, &self.grown.forests);
        let tasks = (0..forests.len()).collect();
        let totals = monitor.run_with(tasks, |index, space: &mut Space, monitor| {
            let (values, counters) = (self.values(index, &mut space.next)?, &mut space.counters);
            monitor.advance(values.training.next.len())?;
            Ok(Sides {
                training: counters.training.total(values.training, monitor)?,
                held_out: counters.held_out.total(values.held_out, monitor)?,
            })
        })?;
        let states = self.grown.observations.states;
        let training = |index: usize| totals[index].training.get(0);
        let held_out = |index: usize| totals[index].held_out.get(0);
        Ok(Sides {
            training: trunk::add_up(trunk, forests, training, states)?,
            held_out: trunk::add_up(trunk, forests, held_out, states)?,
        })
    }

    /// The largest statistic of the forest at `index`, and its scores.
    fn score_forest(
        &self,
        index: usize,
        limb: Counts,
        space: &mut Space,
        monitor: &mut Monitor,
    ) -> Result<(f64, Scores)> {
        let (grown, plan) = (self.grown, self.plan);
        let (counters, lists, chosen) = (&mut space.counters, &mut space.lists, &mut space.chosen);
        let (nodes, min_size) = (&grown.forests[index].nodes, plan.limits.min_size);
        let values = self.values(index, &mut space.next)?;
        let training = counters.training.load(nodes, values.training, monitor)?;
        let survival =
            grown.forest_survival(nodes, training, limb, min_size, &mut space.survival)?;
        let lasts = |&node: &u32| survival[node as usize] >= plan.least_cutoff;
        chosen.try_refill((1..nodes.len() as u32).filter(lasts))?;
        monitor.advance(values.training.next.len())?;
        if chosen.is_empty() {
            return Ok((survival[0], Scores::default()));
        }

        let held_out = counters.held_out.load(nodes, values.held_out, monitor)?;
        training.list(nodes, chosen, &mut lists.training)?;
        held_out.list(nodes, chosen, &mut lists.held_out)?;
        let gains = chosen.iter().enumerate().map(|(row, &node)| {
            // The stand-in is the only parent that is not chosen.
            let parent = chosen[..row].binary_search(&nodes[node as usize].parent);
            let parent = parent.map_or(limb, |row| lists.training.get(row));
            self.gain(
                lists.held_out.get(row),
                lists.training.get(row),
                Some(parent),
            )
        });
        let scores = Scores {
            survival: memory::collect(chosen.iter().map(|&node| survival[node as usize]))?,
            gain: memory::collect(gains)?,
        };
        Ok((survival[0], scores))
    }

    fn gain(&self, held_out: Counts, own: Counts, parent: Option<Counts>) -> f64 {
        let extra = self.plan.pseudo_count;
        let all_extra = extra * self.grown.observations.states as f64;
        let probability =
            |counts: Counts, state| (counts.of(state) + extra) / (counts.total + all_extra);
        let terms = held_out.cells.iter().map(|cell| {
            let above = parent.map_or(1.0, |parent| probability(parent, cell.state));
            cell.count * (probability(own, cell.state) / above).ln()
        });
        terms.sum()
    }
}
