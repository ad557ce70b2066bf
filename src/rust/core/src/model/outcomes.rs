//! How the unit interval is divided among the states after a node.

use super::{Model, Ranker};
use crate::{memory, Code, Result};

/// A state, drawn when the uniform number is above the bound before and at most this one. A node's
/// last outcome is unbounded.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub bound: f64,
    pub state: Code,
    /// Where a walk on the chain goes next.
    pub next: u32,
}

/// Stands for the pseudo-counts, which are alike for all states.
pub const ANY_STATE: Code = Code::MISSING;

/// The outcomes of `node` that have some chance.
pub fn outcomes(model: &Model, node: usize, ranker: &mut Option<Ranker>) -> Result<Vec<Outcome>> {
    let (mut probs, mut states);
    if let Some(rank) = ranker {
        states = memory::collect(Code::all(model.states()))?;
        probs = memory::collect(states.iter().map(|&state| model.probability(node, state)))?;
        rank(&mut probs, &mut states);
    } else {
        let (cells, total) = (model.cells(node), model.smoothed_total(node));
        let smoothing = model.0.pseudo_count * model.states() as f64;
        let counts = model.0.cell_count[cells.clone()].iter().chain([&smoothing]);
        probs = memory::collect(counts.map(|count| count / total))?;
        states = memory::collect(model.0.cell_state[cells].iter().copied().chain([ANY_STATE]))?;
    }
    let mut bound = 0.0;
    let possible = probs
        .into_iter()
        .zip(states)
        .filter(|&(prob, _)| prob > 0.0);
    let mut outcomes = memory::collect(possible.map(|(prob, state)| {
        bound += prob;
        Outcome {
            bound,
            state,
            next: 0,
        }
    }))?;
    if let Some(last) = outcomes.last_mut() {
        last.bound = f64::INFINITY;
    }
    Ok(outcomes)
}

/// The row of the outcome that `uniform` draws, and its state.
#[inline(always)]
pub fn pick(outcomes: &[Outcome], uniform: f64, states: usize) -> (usize, Code) {
    let is_passed = |outcome: &Outcome| outcome.bound < uniform;
    // Counting has no branch to mispredict, and searching no long loop.
    let row = match outcomes {
        [first, second, third, _] => [first, second, third]
            .map(|o| usize::from(is_passed(o)))
            .iter()
            .sum(),
        _ if outcomes.len() <= 9 => outcomes.iter().filter(|outcome| is_passed(outcome)).count(),
        _ => outcomes.partition_point(is_passed),
    };
    if outcomes[row].state != ANY_STATE {
        return (row, outcomes[row].state);
    }
    let listed = row
        .checked_sub(1)
        .map_or(0.0, |before| outcomes[before].bound);
    let place = (uniform - listed) / (1.0 - listed);
    (
        row,
        Code::at(((place * states as f64) as usize).min(states - 1)),
    )
}
