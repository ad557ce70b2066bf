//! A model as an ordinary Markov chain, for forecasts and long-run behaviour.
//!
//! Contexts alone are no state space: the next context may need more past than the current one
//! holds. A *memory* is a string that some context starts with, and the longest memory that ends
//! the past does determine the next one. Memories are the states of the Aho-Corasick automaton of
//! the contexts.

mod closure;
mod recurrent;
mod solve;

use crate::model::Model;
use crate::series::ensure_codes;
use crate::{ensure, memory, Code, Monitor, Result};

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

/// What a chain does in the long run.
pub struct LongRun {
    /// By state: its share of the time.
    pub frequencies: Vec<f64>,
    /// The entropy of a value given its past, in nats.
    pub entropy_rate: f64,
}

impl Chain<'_> {
    /// The steps of positive probability.
    fn steps(&self, from: usize) -> impl Iterator<Item = Step> + '_ {
        let (states, node) = (self.model.states(), self.node[from] as usize);
        let targets = self.moves[from * states..][..states].iter().enumerate();
        let steps = targets.map(move |(state, &target)| Step {
            state,
            target: target as usize,
            probability: self.model.probability(node, Code::at(state)),
        });
        steps.filter(|step| step.probability > 0.0)
    }

    /// Writes the distributions of the values after `history`, as a matrix with a column per state.
    pub fn forecast(
        &self,
        history: &[Code],
        matrix: &mut [f64],
        monitor: &mut Monitor,
    ) -> Result<()> {
        let states = self.model.states();
        ensure_codes(history, states)?;
        ensure(
            matrix.len() % states == 0,
            "the result has the wrong length",
        )?;
        let horizon = matrix.len() / states;
        let start = history.iter().fold(0, |from, &code| {
            self.moves[from * states + code.index()] as usize
        });
        let mut mass: Vec<f64> = memory::zeros(self.node.len())?;
        let mut next_mass: Vec<f64> = memory::zeros(self.node.len())?;
        mass[start] = 1.0;
        matrix.fill(0.0);
        monitor.begin("Forecasting", horizon);
        for row in 0..horizon {
            for (from, &weight) in mass.iter().enumerate().filter(|(_, &weight)| weight > 0.0) {
                for step in self.steps(from) {
                    matrix[step.state * horizon + row] += weight * step.probability;
                    next_mass[step.target] += weight * step.probability;
                }
                monitor.spend(states)?;
            }
            std::mem::swap(&mut mass, &mut next_mass);
            next_mass.fill(0.0);
            monitor.spend(mass.len())?;
            monitor.advance(1)?;
        }
        Ok(())
    }

    /// The averages over a long series that starts from an empty past.
    pub fn long_run(&self, monitor: &mut Monitor) -> Result<LongRun> {
        let class = self.closed_class(monitor)?;
        let shares = solve::stationary(&class.transitions, monitor)?;
        let mut long_run = LongRun {
            frequencies: memory::zeros(self.model.states())?,
            entropy_rate: 0.0,
        };
        for (&from, share) in class.members.iter().zip(shares) {
            for step in self.steps(from as usize) {
                long_run.frequencies[step.state] += share * step.probability;
                long_run.entropy_rate -= share * step.probability * step.probability.ln();
            }
        }
        Ok(long_run)
    }
}
