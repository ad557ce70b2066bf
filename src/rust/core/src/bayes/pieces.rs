//! The evidence of stretches of one series, for change points.

use super::learner::BATCH;
use super::{Learner, Posterior, Value};
use crate::{ensure, Monitor, Result};

/// Writes the log evidence of the first value, of the first two, and so on.
pub fn running_evidence(
    posterior: &Posterior,
    values: &[Value],
    evidence: &mut [f64],
    monitor: &mut Monitor,
) -> Result<()> {
    monitor.begin("Weighing pieces", values.len());
    learn(posterior, values, monitor, |count, sum| {
        evidence[count - 1] = sum
    })
}

/// Writes a square matrix: the log evidence of the values from the bound of each column to that of
/// each row, where there are any. `bounds` are increasing numbers of values.
pub fn piece_evidence(
    posterior: &Posterior,
    values: &[Value],
    bounds: &[usize],
    matrix: &mut [f64],
    monitor: &mut Monitor,
) -> Result<()> {
    let fits =
        bounds.windows(2).all(|pair| pair[0] < pair[1]) && bounds.last() == Some(&values.len());
    ensure(
        fits && matrix.len() == bounds.len().pow(2),
        "its bounds are out of order",
    )?;
    matrix.fill(f64::NEG_INFINITY);
    monitor.begin(
        "Weighing pieces",
        bounds.iter().map(|start| values.len() - start).sum(),
    );
    let columns = matrix.chunks_mut(bounds.len()).enumerate();
    monitor.run(columns.collect(), |(from, column), monitor| {
        let mut to = from + 1;
        learn(posterior, &values[bounds[from]..], monitor, |count, sum| {
            if bounds[from] + count == bounds[to] {
                column[to] = sum;
                to += 1;
            }
        })
    })?;
    Ok(())
}

/// Learns `values` from nothing, and tells `note` how many so far, with their log evidence.
fn learn(
    posterior: &Posterior,
    values: &[Value],
    monitor: &mut Monitor,
    mut note: impl FnMut(usize, f64),
) -> Result<()> {
    let mut learner = Learner::new(posterior, false)?;
    let (mut count, mut sum) = (0, 0.0);
    for batch in values.chunks(BATCH) {
        learner.touch(batch, monitor)?;
        for &value in batch {
            (count, sum) = (count + 1, sum + learner.add(value, 1.0)?);
            note(count, sum);
        }
    }
    Ok(())
}
