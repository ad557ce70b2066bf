//! The smoothed model: every context that occurred, each leaning on the next shorter one.
//!
//! The caller saves a series with its [`Order`] and a [`Tuning`]. A [`Tree`] is read off the order
//! in linear time. `rule` has the formula, and the other modules only find the counts for it.

mod counts;
mod gains;
mod held_out;
mod loss;
mod online;
mod predict;
mod rule;
mod shape;

pub use gains::Gains;
pub use held_out::HeldOut;
pub use loss::Loss;
pub use online::Learner;
pub use predict::{Predictor, Sampler};
pub use rule::Tuning;

use crate::rank::{Engine, Limits, Ranking};
use crate::{memory, Monitor, Result, Series};
use counts::{Tallies, Weights};
use shape::Shape;

/// The positions of a series in the order of their pasts.
pub struct Order {
    /// By row: the position.
    pub position: Vec<u32>,
    /// By row: how many values its past shares with that of the row before, up to the depth.
    pub shared: Vec<u8>,
}

impl Order {
    /// Sorts the positions of `series`, whose weights must be positive.
    pub fn new(series: &Series, max_depth: u8, monitor: &mut Monitor) -> Result<Self> {
        let limits = Limits {
            min_size: 0.0,
            min_split: 0.0,
            max_depth: max_depth.into(),
            exact_when_certain: true,
            each_position: true,
        };
        let ranking = Ranking::new(series, limits, Engine::Auto, monitor)?;
        Ok(Order {
            shared: memory::collect(ranking.shared.iter().map(|&shared| shared as u8))?,
            position: ranking.position,
        })
    }
}

/// Every context of a series, with its counts.
pub struct Tree {
    shape: Shape,
    /// By row. It is empty if all are 1.
    weights: Vec<f64>,
    tallies: Tallies,
}

impl Tree {
    /// Checks the columns of an [`Order`], which may come from an untrusted file, and counts.
    pub fn new(
        series: &Series,
        (position, shared): (&[u32], &[u8]),
        max_depth: u8,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        let shape = Shape::new(series, position, shared, max_depth, monitor)?;
        let weights = match series.is_weighted() {
            true => {
                memory::collect((position.iter()).map(|&at| series.segment_at(at as usize).weight))?
            }
            false => Vec::new(),
        };
        monitor.begin("Counting", position.len());
        let tallies = Tallies::new(&shape, Weights::all(&weights), monitor)?;
        Ok(Tree {
            shape,
            weights,
            tallies,
        })
    }

    /// The bytes of memory that it holds.
    pub fn bytes(&self) -> usize {
        self.shape.bytes() + std::mem::size_of_val(&self.weights[..]) + self.tallies.bytes()
    }

    fn counted(&self) -> counts::Counted<'_> {
        self.tallies.of(&self.shape, Weights::all(&self.weights))
    }
}
