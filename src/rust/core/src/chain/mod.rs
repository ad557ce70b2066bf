//! A model as an ordinary Markov chain, for exact answers about the series that it can make.
//!
//! Contexts alone are no state space: the next context may need more past than the current one
//! holds. A *memory* is a string that some context starts with, and the longest memory that ends
//! the past does determine the next one. Memories are the states of the Aho-Corasick automaton of
//! the contexts.

mod closure;
mod divergence;
mod forecast;
mod graph;
pub mod heap;
mod impute;
mod lattice;
mod route;
mod size;
mod solve;

pub use closure::MAX_MOVES;
pub use forecast::LongRun;
pub use impute::{Filling, Imputed};
pub use route::Route;
pub use size::excessive_size;

use crate::model::Model;
use crate::series::ensure_codes;
use crate::{Code, Result};
use std::ops::Range;

/// The memories of a model and the moves between them. Memory 0 is the empty string.
pub struct Chain<'a> {
    model: &'a Model<'a>,
    /// By memory and state: the next memory.
    moves: Vec<u32>,
    /// By memory: the node that predicts from it.
    node: Vec<u32>,
}

/// One way out of a memory.
#[derive(Clone, Copy)]
struct Step {
    state: usize,
    target: usize,
    probability: f64,
}

impl Chain<'_> {
    /// By memory: the node that predicts from it.
    pub(crate) fn nodes(&self) -> &[u32] {
        &self.node
    }

    /// The memory that `state` leads to, however unlikely it is.
    pub(crate) fn next(&self, from: usize, state: usize) -> usize {
        self.moves[from * self.model.states() + state] as usize
    }

    /// The memory that a series leaves.
    pub(crate) fn after(&self, history: &[Code]) -> Result<usize> {
        ensure_codes(history, self.model.states())?;
        Ok(history
            .iter()
            .fold(0, |from, code| self.next(from, code.index())))
    }

    fn probability(&self, from: usize, state: usize) -> f64 {
        self.model
            .probability(self.node[from] as usize, Code::at(state))
    }

    /// The steps of positive probability.
    fn steps(&self, from: usize) -> impl Iterator<Item = Step> + '_ {
        self.steps_among(from, 0..self.model.states())
    }

    fn steps_among(&self, from: usize, states: Range<usize>) -> impl Iterator<Item = Step> + '_ {
        let steps = states.map(move |state| Step {
            state,
            target: self.next(from, state),
            probability: self.probability(from, state),
        });
        steps.filter(|step| step.probability > 0.0)
    }
}
