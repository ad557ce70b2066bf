//! A model as an ordinary Markov chain, for exact answers about the series that it can make.
//!
//! Contexts alone are no state space: the next context may need more past than the current one
//! holds. A *memory* is a string that some context starts with, and the longest memory that ends
//! the past does determine the next one. Memories are the states of the Aho-Corasick automaton of
//! the contexts.
//!
//! The *places* of the chain are its memories, then the opening of a series, then an end for each
//! state. Only [`Rules`] lead to those last two kinds.

mod boundaries;
mod closure;
mod divergence;
mod forecast;
mod graph;
pub mod heap;
mod impute;
mod lattice;
mod route;
mod rules;
mod size;
mod solve;

pub use boundaries::{Boundaries, Piece};
pub use closure::MAX_MOVES;
pub use forecast::LongRun;
pub use impute::{Filling, Imputed};
pub use route::Route;
pub use rules::Rules;
pub use size::excessive_size;

use crate::model::Model;
use crate::series::ensure_codes;
use crate::{Code, Result};
use rules::Role;
use std::ops::Range;

/// The memories of a model and the moves between them. Memory 0 is the empty string.
pub struct Chain<'a> {
    model: &'a Model<'a>,
    /// By memory and state: the next memory.
    moves: Vec<u32>,
    /// By memory: the node that predicts from it.
    node: Vec<u32>,
    /// By state.
    roles: Vec<Role>,
    /// By state: its probability at the opening. It may be empty.
    first: &'a [f64],
    /// By node: the probability of the states that are no `Role::Begin`. Empty if none is.
    unbarred: Vec<f64>,
}

/// One way out of a place.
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

    /// The place that `state` leads to, however unlikely it is.
    #[inline]
    pub(crate) fn next(&self, from: usize, state: usize) -> usize {
        if self.roles[state] == Role::Final {
            return self.end_in(state);
        }
        let memory = if from < self.node.len() { from } else { 0 };
        self.moves[memory * self.model.states() + state] as usize
    }

    /// The place that a series leaves.
    pub(crate) fn after(&self, history: &[Code]) -> Result<usize> {
        ensure_codes(history, self.model.states())?;
        Ok(history
            .iter()
            .fold(self.opening(), |from, code| self.next(from, code.index())))
    }

    #[inline]
    fn probability(&self, from: usize, state: usize) -> f64 {
        let Some(&node) = self.node.get(from) else {
            return match self.ending(from) {
                Some(last) => f64::from(state == last),
                None => self.first[state],
            };
        };
        let probability = self.model.probability(node as usize, Code::at(state));
        match self.unbarred.get(node as usize) {
            None => probability,
            Some(_) if self.roles[state] == Role::Begin => 0.0,
            Some(unbarred) => probability / unbarred,
        }
    }

    /// The steps of positive probability.
    fn steps(&self, from: usize) -> impl Iterator<Item = Step> + '_ {
        let states = match self.ending(from) {
            Some(last) => last..last + 1,
            None => 0..self.model.states(),
        };
        self.steps_among(from, states)
    }

    /// The same for a series that has no values once it is over.
    fn steps_until_over(&self, from: usize) -> impl Iterator<Item = Step> + '_ {
        let states = self.ending(from).map_or(self.model.states(), |_| 0);
        self.steps_among(from, 0..states)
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
