//! The stationary distribution of an irreducible chain, periodic or not.

use crate::{memory, Error, Monitor, Result};

/// Up to this many members, elimination takes under a second.
const MOST_ELIMINATED: usize = 1500;
const MOST_SWEEPS: usize = 100_000;
/// A sweep that moves less mass than this ends the iteration.
const TOLERANCE: f64 = 1e-13;
/// The fraction of the old distribution that a sweep keeps, so that it cannot cycle.
const DAMPING: f64 = 0.1;

/// A step into a member.
pub struct Inflow {
    pub source: usize,
    pub probability: f64,
}

/// By member: the steps that lead to it.
pub type Transitions = Vec<Vec<Inflow>>;

pub fn stationary(transitions: &Transitions, monitor: &mut Monitor) -> Result<Vec<f64>> {
    if transitions.len() <= MOST_ELIMINATED {
        eliminate(transitions, monitor)
    } else {
        iterate(transitions, monitor)
    }
}

/// The method of Grassmann, Taksar and Heyman. It never subtracts, so it is accurate however slowly
/// the chain mixes.
fn eliminate(transitions: &Transitions, monitor: &mut Monitor) -> Result<Vec<f64>> {
    let size = transitions.len();
    let mut matrix: Vec<f64> = memory::zeros(size * size)?;
    for (target, inflows) in transitions.iter().enumerate() {
        for inflow in inflows {
            matrix[inflow.source * size + target] += inflow.probability;
        }
    }
    monitor.begin("Solving the chain", size);
    for last in (1..size).rev() {
        let (earlier_rows, rest) = matrix.split_at_mut(last * size);
        let exits = &rest[..last];
        let leaving: f64 = exits.iter().sum();
        for row in earlier_rows.chunks_mut(size).filter(|row| row[last] > 0.0) {
            row[last] /= leaving;
            let visits = row[last];
            row.iter_mut()
                .zip(exits)
                .for_each(|(entry, exit)| *entry += visits * exit);
        }
        monitor.spend(last * last)?;
        monitor.advance(1)?;
    }
    let mut masses = memory::filled(size, 1.0)?;
    for member in 1..size {
        masses[member] = (0..member)
            .map(|from| masses[from] * matrix[from * size + member])
            .sum();
        // Normalising as we go keeps very unequal masses from overflowing.
        normalise(&mut masses[..=member]);
    }
    Ok(masses)
}

/// Gauss-Seidel sweeps. In breadth-first order, one sweep carries the mass round a long cycle.
fn iterate(transitions: &Transitions, monitor: &mut Monitor) -> Result<Vec<f64>> {
    let size = transitions.len();
    let mut leaving: Vec<f64> = memory::zeros(size)?;
    for (target, inflows) in transitions.iter().enumerate() {
        for inflow in inflows.iter().filter(|inflow| inflow.source != target) {
            leaving[inflow.source] += inflow.probability;
        }
    }
    let mut masses = memory::filled(size, 1.0 / size as f64)?;
    let mut previous: Vec<f64> = memory::zeros(size)?;
    monitor.begin("Solving the chain", MOST_SWEEPS);
    for _ in 0..MOST_SWEEPS {
        previous.copy_from_slice(&masses);
        for (target, inflows) in transitions.iter().enumerate() {
            let others = inflows.iter().filter(|inflow| inflow.source != target);
            let entering: f64 = others
                .map(|inflow| masses[inflow.source] * inflow.probability)
                .sum();
            masses[target] = entering / leaving[target];
            monitor.spend(inflows.len())?;
        }
        normalise(&mut masses);
        let mut moved = 0.0;
        for (mass, before) in masses.iter_mut().zip(&previous) {
            moved += (*mass - before).abs();
            *mass += DAMPING * (before - *mass);
        }
        if moved < TOLERANCE {
            return Ok(masses);
        }
        monitor.advance(1)?;
    }
    Err(Error::NoConvergence)
}

fn normalise(masses: &mut [f64]) {
    let total: f64 = masses.iter().sum();
    masses.iter_mut().for_each(|mass| *mass /= total);
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A cycle through all members, with chords that keep its period a multiple of `period`.
    fn periodic_chain(size: usize, period: usize, rng: &mut fastrand::Rng) -> Transitions {
        let mut transitions: Transitions = (0..size).map(|_| Vec::new()).collect();
        for source in 0..size {
            let chord = source + 1 + period * rng.usize(..size);
            let stay = 0.1 + 0.8 * rng.f64();
            for (target, probability) in [(source + 1, stay), (chord, 1.0 - stay)] {
                transitions[target % size].push(Inflow {
                    source,
                    probability,
                });
            }
        }
        transitions
    }

    #[test]
    fn both_methods_find_a_fixed_point() {
        let mut rng = fastrand::Rng::with_seed(1);
        for period in [1, 2, 3, 6, 60] {
            let chain = periodic_chain(60, period, &mut rng);
            for method in [eliminate, iterate] {
                let masses = method(&chain, &mut Monitor::new(1, None)).unwrap();
                assert!((masses.iter().sum::<f64>() - 1.0).abs() < 1e-12);
                for (inflows, mass) in chain.iter().zip(&masses) {
                    let entering: f64 = inflows
                        .iter()
                        .map(|i| masses[i.source] * i.probability)
                        .sum();
                    assert!((entering - mass).abs() < 1e-12);
                }
            }
        }
    }
}
