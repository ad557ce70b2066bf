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
mod sampler;
mod shape;

pub use gains::Gains;
pub use held_out::HeldOut;
pub use loss::Loss;
pub use online::Learner;
pub use predict::Predictor;
pub use rule::Tuning;
pub use sampler::Sampler;

use crate::rank::{Engine, Limits, Ranking};
use crate::{memory, Code, Monitor, Result, Series};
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

/// What a model learns from a series.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    /// The length of the longest context.
    pub max_depth: u8,
    /// States that only mark a place. They are a past, but are not counted.
    pub given: &'a [Code],
}

impl Scope<'_> {
    /// Whether any position may have a weight other than 1.
    fn is_weighted(self, series: &Series) -> bool {
        series.is_weighted() || !self.given.is_empty()
    }

    #[inline]
    fn weight(self, series: &Series, position: usize) -> f64 {
        match self.given.contains(&series.codes()[position]) {
            true => 0.0,
            false => series.segment_at(position).weight,
        }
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
        scope: Scope,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        let shape = Shape::new(series, position, shared, scope.max_depth, monitor)?;
        let weights = match scope.is_weighted(series) {
            true => memory::collect(position.iter().map(|&at| scope.weight(series, at as usize)))?,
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
