//! Products of a matrix and a vector of logarithms, by which pieces are strung together.

use super::NEGLIGIBLE;
use crate::{ensure, Monitor, Result};

/// Columns in one task.
const CHUNK: usize = 64;

/// Adds `logs` to each column of the square `matrix`, and writes the log of the sum of the
/// exponentials, or with `only_best` the largest term.
pub fn log_product(
    matrix: &[f64],
    logs: &[f64],
    only_best: bool,
    out: &mut [f64],
    monitor: &mut Monitor,
) -> Result<()> {
    let size = logs.len();
    let fits = size > 0 && out.len() == size && matrix.len() == size * size;
    ensure(fits, "its weights do not fit")?;
    // A term costs a small part of the step that threads are reckoned in.
    monitor.begin("Adding up pieces", matrix.len() / 16);
    let tasks = matrix.chunks(CHUNK * size).zip(out.chunks_mut(CHUNK));
    monitor.run(tasks.collect(), |(columns, out), monitor| {
        for (column, slot) in columns.chunks(size).zip(out) {
            let terms = || column.iter().zip(logs).map(|(weight, log)| weight + log);
            let top = terms().fold(f64::NEG_INFINITY, |top, x| if x > top { x } else { top });
            *slot = top;
            if !only_best && top > f64::NEG_INFINITY {
                let near = terms().filter(|&term| term > top - NEGLIGIBLE);
                *slot += near.map(|term| (term - top).exp()).sum::<f64>().ln();
            }
            monitor.advance(size / 16)?;
        }
        Ok(())
    })?;
    Ok(())
}
