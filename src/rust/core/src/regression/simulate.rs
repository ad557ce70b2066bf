//! Draws from fitted regressions.

use super::predict::Predictor;
use crate::model::{Branches, Draws};
use crate::{memory, Code, Monitor, Result};

impl Predictor<'_> {
    /// Fills `series` after its first `given` values. Its first value is at time `start`. The
    /// states `begins` are drawn only as a first value.
    pub fn simulate(
        &self,
        branches: &Branches,
        (series, start, given): (&mut [Code], usize, usize),
        begins: &[Code],
        draws: &mut Draws,
        monitor: &mut Monitor,
    ) -> Result<()> {
        let mut next = self.prediction()?;
        let mut probs = memory::with_capacity(self.states())?;
        let mut states = memory::with_capacity(self.states())?;
        for position in given..series.len() {
            let node = branches.locate(&series[..position], |_| ()).node;
            self.predict_known(node, start + position, &mut next)?;
            next.without(if position > 0 { begins } else { &[] }, &mut probs);
            series[position] = draw(&mut probs, &mut states, draws);
            monitor.advance(1)?;
            monitor.spend(self.states())?;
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
