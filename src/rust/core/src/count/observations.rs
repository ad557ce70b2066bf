//! The ranking, as counting reads it.

use super::Forest;
use crate::rank::Ranking;
use crate::{memory, Monitor, Result, Series};

/// In place of a state: the rank does not count. No state has this index.
pub const UNCOUNTED: u16 = u16::MAX;

/// What is counted at each rank.
pub struct Observations {
    pub states: usize,
    pub position: Vec<u32>,
    pub next: Vec<u16>,
    /// No weight is greater.
    pub heaviest: f64,
    /// Empty when every weight is 1.
    weight: Vec<f64>,
    length: Vec<u32>,
}

/// What is counted at the ranks of one forest.
#[derive(Clone, Copy)]
pub struct Values<'a> {
    pub states: usize,
    pub next: &'a [u16],
    /// Empty when every weight is 1.
    pub weight: &'a [f64],
}

impl Observations {
    /// Takes a ranking apart. Its column `shared` comes second, as only finding nodes needs it.
    pub fn new(
        series: &Series,
        mut ranking: Ranking,
        monitor: &mut Monitor,
    ) -> Result<(Self, Vec<u32>)> {
        let heaviest = ranking.weight.iter().copied().reduce(f64::max);
        if heaviest.is_none() && series.is_weighted() {
            ranking.weight = weigh(series, &ranking.position, monitor)?;
        }
        let observations = Observations {
            states: series.states(),
            position: ranking.position,
            next: ranking.next,
            heaviest: heaviest.unwrap_or_else(|| series.heaviest()),
            weight: ranking.weight,
            length: ranking.length,
        };
        Ok((observations, ranking.shared))
    }

    pub fn values(&self, forest: &Forest) -> Values<'_> {
        Values {
            states: self.states,
            next: &self.next[forest.ranks.clone()],
            weight: self.weight.get(forest.ranks.clone()).unwrap_or_default(),
        }
    }

    /// As signed numbers, which any processor compares many at a time.
    pub fn positions(&self, forest: &Forest) -> &[i32] {
        bytemuck::cast_slice(&self.position[forest.ranks.clone()])
    }

    #[inline]
    pub fn weight(&self, rank: usize) -> f64 {
        self.weight.get(rank).copied().unwrap_or(1.0)
    }

    #[inline]
    pub fn past_length(&self, rank: usize, series: &Series) -> usize {
        match self.length.get(rank) {
            Some(&length) => length as usize,
            None => series.past_length(self.position[rank] as usize),
        }
    }
}

fn weigh(series: &Series, positions: &[u32], monitor: &mut Monitor) -> Result<Vec<f64>> {
    const CHUNK: usize = 1 << 16;
    // On their own, the weights of many segments still fit the cache.
    let by_segment = memory::collect(series.segments().iter().map(|segment| segment.weight))?;
    let mut weights = memory::zeros(positions.len())?;
    let tasks = positions.chunks(CHUNK).zip(weights.chunks_mut(CHUNK));
    monitor.begin("Weighing", positions.len());
    monitor.run(tasks.collect(), |(positions, weights), monitor| {
        for (&position, weight) in positions.iter().zip(weights) {
            *weight = by_segment[series.segment_index(position as usize)];
        }
        monitor.advance(positions.len())
    })?;
    Ok(weights)
}
