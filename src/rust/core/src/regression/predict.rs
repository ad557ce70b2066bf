//! Probabilities and draws from fitted regressions.

use super::covariates::{Covariates, Term};
use crate::model::{Branches, Draws};
use crate::{ensure, memory, Code, Error, Monitor, NodeId, Result};

/// Log-probabilities this close are equal but for rounding.
const TIE: f64 = 1e-8;

/// Writes the log-probability of each state at `time`.
pub(super) fn log_probabilities<'a>(
    coefficients: &[f64],
    terms: impl Iterator<Item = Term<'a>>,
    time: usize,
    logs: &mut [f64],
) {
    let by_state = coefficients.chunks_exact(coefficients.len() / logs.len());
    for (logit, coefficients) in logs.iter_mut().zip(by_state.clone()) {
        *logit = coefficients[0];
    }
    for term in terms {
        let value = term.at(time);
        for (logit, coefficients) in logs.iter_mut().zip(by_state.clone()) {
            *logit += coefficients[term.place] * value;
        }
    }
    let most = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let total: f64 = logs.iter().map(|logit| (logit - most).exp()).sum();
    let log_total = total.ln();
    for logit in logs {
        *logit = *logit - most - log_total;
    }
}

/// The regression of each node of a tree.
pub struct Predictor<'a> {
    states: usize,
    covariates: &'a Covariates<'a>,
    /// By node: its memory and coefficients.
    regressions: Vec<(usize, &'a [f64])>,
}

impl<'a> Predictor<'a> {
    /// `coefficients` holds those of each node in turn, and `memories` has an item for each.
    pub fn new(
        states: usize,
        covariates: &'a Covariates,
        memories: &[i32],
        mut coefficients: &'a [f64],
    ) -> Result<Self> {
        let mut regressions = memory::with_capacity(memories.len())?;
        for memory in memories.iter().map(|&memory| memory as u32 as usize) {
            let size = states.saturating_mul(covariates.width(memory));
            let fits = (1..=coefficients.len()).contains(&size);
            ensure(fits, "some coefficients are missing")?;
            regressions.push((memory, &coefficients[..size]));
            coefficients = &coefficients[size..];
        }
        Ok(Predictor {
            states,
            covariates,
            regressions,
        })
    }

    /// Writes the log-probability of each state at `time`, from 0, and returns the likeliest: the
    /// first of equals.
    pub fn predict(&self, node: NodeId, time: usize, logs: &mut [f64]) -> Result<Code> {
        let regression = self.regressions.get(node.index());
        let &(memory, coefficients) = regression.ok_or(Error::Damaged("a node does not exist"))?;
        let has_past = (memory..=self.covariates.length()).contains(&time);
        ensure(has_past, "a lag reaches outside the covariates")?;
        let terms = (1..=memory).flat_map(|lag| self.covariates.terms(lag));
        log_probabilities(coefficients, terms, time, logs);
        let most = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let likeliest = logs.iter().position(|&log| log >= most - TIE);
        Ok(Code::at(
            likeliest.ok_or(Error::Damaged("a prediction is not a number"))?,
        ))
    }

    /// Fills `series` after its first `given` values. Its first value is at time `start`.
    pub fn simulate(
        &self,
        branches: &Branches,
        (series, start, given): (&mut [Code], usize, usize),
        draws: &mut Draws,
        monitor: &mut Monitor,
    ) -> Result<()> {
        let mut probs = memory::zeros(self.states)?;
        let mut states = memory::with_capacity(self.states)?;
        for position in given..series.len() {
            let node = branches.locate(&series[..position], |_| ()).node;
            probs.resize(self.states, 0.0);
            self.predict(node, start + position, &mut probs)?;
            probs.iter_mut().for_each(|prob| *prob = prob.exp());
            series[position] = draw(&mut probs, &mut states, draws);
            monitor.advance(1)?;
            monitor.spend(self.states)?;
        }
        Ok(())
    }
}

/// Of two states, the second is tried first. Of more, those that can occur are ranked.
fn draw(probs: &mut Vec<f64>, states: &mut Vec<Code>, draws: &mut Draws) -> Code {
    let uniform = (draws.uniform)();
    if let [_, second] = probs[..] {
        return Code::at(usize::from(uniform <= second));
    }
    states.clear();
    states.extend(Code::all(probs.len()).filter(|state| probs[state.index()] > 0.0));
    probs.retain(|&prob| prob > 0.0);
    if let Some(rank) = &mut draws.ranker {
        rank(probs, states);
    }
    let mut bound = 0.0;
    let passed = probs[..probs.len() - 1].iter().take_while(|&prob| {
        bound += prob;
        bound < uniform
    });
    states[passed.count()]
}
