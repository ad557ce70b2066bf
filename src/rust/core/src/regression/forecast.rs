//! The exact distribution of later values, given their covariates.

use super::predict::Predictor;
use crate::chain::Chain;
use crate::{ensure, memory, Code, Monitor, NodeId, Result};

/// What a forecast starts from.
pub struct Outlook<'a> {
    /// The values so far, which the covariates start with.
    pub history: &'a [Code],
    /// By state: the distribution of the next value, if it is not the model's. Otherwise empty.
    pub first: &'a [f64],
    /// States that only open a series. Elsewhere the others divide their probability.
    pub begins: &'a [Code],
    /// States that a series stays in, because it is over.
    pub finals: &'a [Code],
}

impl Predictor<'_> {
    /// Writes the distributions of the next values, as a matrix with a column for each state.
    /// `chain` is that of the tree, and follows no rules.
    pub fn forecast(
        &self,
        chain: &Chain,
        outlook: &Outlook,
        matrix: &mut [f64],
        monitor: &mut Monitor,
    ) -> Result<()> {
        let (states, nodes) = (self.states(), chain.nodes());
        let fits = [0, states].contains(&outlook.first.len());
        ensure(fits, "its starts do not fit its states")?;
        let horizon = matrix.len() / states;
        let is_final = memory::collect(Code::all(states).map(|s| outlook.finals.contains(&s)))?;
        // By place in the chain: the chance of being there. By final state: that of having ended.
        let mut going: Vec<f64> = memory::zeros(nodes.len())?;
        let mut ended: Vec<f64> = memory::zeros(states)?;
        let start = chain.after(outlook.history)?;
        match outlook.history.last() {
            Some(last) if is_final[last.index()] => ended[last.index()] = 1.0,
            _ => going[start] = 1.0,
        }
        let mut arriving: Vec<f64> = memory::zeros(nodes.len())?;
        let (mut next, mut probs) = (self.prediction()?, memory::with_capacity(states)?);
        monitor.begin("Forecasting", horizon);
        for row in 0..horizon {
            let mut totals = memory::collect(ended.iter().copied())?;
            let time = outlook.history.len() + row;
            for (from, &chance) in going.iter().enumerate().filter(|(_, &chance)| chance > 0.0) {
                self.predict_known(NodeId::at(nodes[from] as usize), time, &mut next)?;
                next.without(if time > 0 { outlook.begins } else { &[] }, &mut probs);
                if row == 0 && !outlook.first.is_empty() {
                    probs.copy_from_slice(outlook.first);
                }
                for (state, prob) in probs.iter().enumerate() {
                    totals[state] += chance * prob;
                    match is_final[state] {
                        true => ended[state] += chance * prob,
                        false => arriving[chain.next(from, state)] += chance * prob,
                    }
                }
                monitor.spend(states)?;
            }
            for (column, total) in matrix.chunks_mut(horizon).zip(totals) {
                column[row] = total;
            }
            std::mem::swap(&mut going, &mut arriving);
            arriving.fill(0.0);
            monitor.spend(nodes.len())?;
            monitor.advance(1)?;
        }
        Ok(())
    }
}
