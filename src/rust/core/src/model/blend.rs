//! Several models as one, each weighted by how well it has predicted the series so far.

use crate::{ensure, memory, Monitor, Result};

/// What [`blend`] writes.
pub struct Blend<'a> {
    /// By value: its log-probability.
    pub logs: &'a mut [f64],
    /// A matrix with a column for each model: its probability given the values before.
    pub weights: &'a mut [f64],
}

/// Applies Bayes' rule along series of the given `lengths`, from the `prior` of the models.
///
/// `logs` is a matrix of finite log-probabilities with a column for each model. A value that is
/// missing there stays so, and teaches nothing.
pub fn blend(
    logs: &[f64],
    lengths: &[usize],
    prior: &[f64],
    out: Blend,
    monitor: &mut Monitor,
) -> Result<()> {
    let rows = out.logs.len();
    let aligned = lengths.iter().sum::<usize>() == rows
        && logs.len() == rows * prior.len()
        && out.weights.len() == logs.len();
    ensure(aligned && !prior.is_empty(), "its columns differ in length")?;
    // As logs, so that a model that is far behind can still catch up.
    let mut belief: Vec<f64> = memory::zeros(prior.len())?;
    let mut first = 0;
    for &length in lengths {
        for (belief, proportion) in belief.iter_mut().zip(prior) {
            *belief = proportion.ln();
        }
        for row in first..first + length {
            let log = |model: usize| logs[model * rows + row];
            for (model, belief) in belief.iter().enumerate() {
                out.weights[model * rows + row] = belief.exp();
            }
            out.logs[row] = log(0);
            if !log(0).is_nan() {
                let total = log_sum(belief.iter().enumerate().map(|(model, b)| b + log(model)));
                out.logs[row] = total;
                for (model, belief) in belief.iter_mut().enumerate() {
                    *belief += log(model) - total;
                }
            }
            monitor.spend(prior.len())?;
        }
        first += length;
    }
    Ok(())
}

/// The log of the probability whose parts have these logs.
fn log_sum(logs: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = logs.clone().fold(f64::NEG_INFINITY, f64::max);
    (largest + logs.map(|log| (log - largest).exp()).sum::<f64>().ln()).min(0.0)
}
