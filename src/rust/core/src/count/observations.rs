//! The ranking, as counting reads it.

use crate::rank::Ranking;
use crate::{memory, Result, Series};

/// What is counted at each rank.
pub struct Observations {
    pub position: Vec<u32>,
    /// Emptied when running counts take its place and the head is short.
    pub next: Vec<u16>,
    /// Empty when every weight is 1.
    weight: Vec<f64>,
    length: Vec<u32>,
}

impl Observations {
    pub fn new(series: &Series, mut ranking: Ranking) -> Result<Self> {
        if ranking.weight.is_empty() && series.is_weighted() {
            let weight = |&position: &u32| series.segment_at(position as usize).weight;
            ranking.weight = memory::collect(ranking.position.iter().map(weight))?;
        }
        Ok(Observations {
            position: ranking.position,
            next: ranking.next,
            weight: ranking.weight,
            length: ranking.length,
        })
    }

    pub fn is_weighted(&self) -> bool {
        !self.weight.is_empty()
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
