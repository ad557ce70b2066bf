//! The ranking, as counting reads it.

use crate::{memory, Result, Series};

/// What is counted at each rank.
pub struct Observations {
    pub position: Vec<u32>,
    /// Emptied when running counts take its place and the head is short.
    pub next: Vec<u16>,
    /// Empty when every weight is 1.
    weight: Vec<f64>,
}

impl Observations {
    pub fn new(series: &Series, position: Vec<u32>, next: Vec<u16>) -> Result<Self> {
        let weight = if series.is_weighted() {
            memory::collect(
                position
                    .iter()
                    .map(|&at| series.segment_at(at as usize).weight),
            )?
        } else {
            Vec::new()
        };
        Ok(Observations {
            position,
            next,
            weight,
        })
    }

    #[inline]
    pub fn weight(&self, rank: usize) -> f64 {
        self.weight.get(rank).copied().unwrap_or(1.0)
    }
}
