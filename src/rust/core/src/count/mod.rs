//! Counting a ranking into a context tree.
//!
//! The caller grows a tree, reads the survival of its nodes, chooses those to keep, and fetches
//! them. A tree is a *trunk* of large nodes, with small *forests* below them. Each forest is one
//! task at every step, and fits the cache.

mod counter;
mod counts;
mod fetch;
mod folds;
mod forest;
mod keep;
mod layout;
mod nodes;
mod observations;
mod parts;
mod statistic;
mod survival;
mod text;
mod trunk;

pub use fetch::{CellColumns, Cells, Census, HeadEntry, PlaceColumns, Places, Request, Shape};
pub use folds::{CrossValidation, Scores, Stretch};
pub use text::Spelling;

use crate::rank::{Engine, Limits, Ranking, Tallies};
use crate::{Monitor, Result, Series};
use counter::Counters;
use counts::CountList;
use forest::Forest;
use nodes::Scanner;
use observations::Observations;
use std::sync::Arc;
use trunk::Limb;

/// A context tree with compressed edges. Nodes are numbered in preorder, children by state.
pub struct Grown {
    observations: Arc<Observations>,
    /// In preorder, from the root.
    trunk: Vec<Limb>,
    /// By limb.
    trunk_counts: CountList,
    /// In the order of ranks. Each rank is in one.
    forests: Vec<Forest>,
    /// Shorter nodes may have occurrences outside this tree, so their children cannot be judged.
    whole_depth: u32,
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

    pub(crate) fn from_ranking(
        series: &Series,
        ranking: Ranking,
        limits: Limits,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        let (observations, shared) = Observations::new(series, ranking, monitor)?;
        Grown::from_observations(series, observations, &shared, limits, monitor)
    }

    fn from_observations(
        series: &Series,
        observations: Observations,
        shared: &[u32],
        limits: Limits,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        let (trunk, mut forests) = trunk::find(&observations, shared, limits, monitor)?;
        let scanner = Scanner {
            series,
            observations: &observations,
            shared,
            limits,
        };
        monitor.begin("Finding nodes", shared.len());
        let tasks = forests.iter_mut().collect();
        let totals = monitor.run_with(tasks, |forest, space: &mut (_, Counters), monitor| {
            forest.nodes = scanner.find(forest, trunk[forest.limb].depth, &mut space.0, monitor)?;
            space.1.total(observations.values(forest), monitor)
        })?;
        let total = |forest: usize| totals[forest].get(0);
        Ok(Grown {
            trunk_counts: trunk::add_up(&trunk, &forests, total, observations.states)?,
            observations: Arc::new(observations),
            trunk,
            forests,
            whole_depth: 0,
        })
    }

    /// The number of nodes, the root included.
    pub fn node_count(&self) -> usize {
        self.trunk.len() + self.forests.iter().map(Forest::node_count).sum::<usize>()
    }

    /// The number of ranks, which is that of the positions if the limits ask for `each_position`.
    pub fn rank_count(&self) -> usize {
        self.observations.position.len()
    }
}
