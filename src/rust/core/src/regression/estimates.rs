//! Coefficients for the covariates as they were given, with their errors.

use super::block::dot;
use super::cholesky::{Cholesky, ROUNDING};
use super::fit::{Fit, Sample, FINE_PRECISION};
use super::likelihood::Order;
use super::problem::Problem;
use super::secant::Start;
use crate::{memory, Monitor, Result};

/// Two vectors in the full layout.
pub struct Estimates {
    /// The coefficients.
    pub coefficients: Vec<f64>,
    /// From the information. NaN where nothing is estimated, and infinite where there is none.
    pub errors: Vec<f64>,
}

impl Fit {
    /// The coefficients without their errors, which needs no look at the rows.
    pub(super) fn bare_estimates(&self, width: usize, centres: &[f64]) -> Result<Estimates> {
        let mut coefficients = memory::collect(self.coefficients.iter().copied())?;
        for coefficients in coefficients.chunks_mut(width) {
            let slopes = coefficients[1..].iter().zip(centres.iter().cycle());
            coefficients[0] -= slopes.map(|(slope, centre)| slope * centre).sum::<f64>();
        }
        Ok(Estimates {
            errors: memory::filled(coefficients.len(), f64::NAN)?,
            coefficients,
        })
    }
}

/// A regression at its estimates, for centred terms.
struct Summit<'a> {
    problem: Problem<'a>,
    parameters: Vec<f64>,
    information: Cholesky,
}

impl Summit<'_> {
    /// The combination of parameters that gives one of them for terms that are not centred.
    fn combination(&self, parameter: usize) -> Result<Vec<f64>> {
        let mut combination = memory::zeros(self.problem.size())?;
        combination[parameter] = 1.0;
        if parameter % self.problem.width() == 0 {
            let slopes = combination[parameter + 1..].iter_mut();
            for (factor, term) in slopes.zip(self.problem.design.terms()) {
                *factor = -term.centre;
            }
        }
        Ok(combination)
    }
}

impl<'a> Sample<'a> {
    fn summit(&self, fit: &Fit, monitor: &mut Monitor) -> Result<Summit<'a>> {
        let term = |&place: &usize| self.covariates.term(place, &self.setting.centres);
        let terms = memory::collect(fit.places.iter().map(term))?;
        let problem = Problem::new(self.rows, terms, &self.possible_states()?)?;
        let width = self.covariates.width(fit.memory);
        let mut parameters = memory::collect(problem.parameters(&fit.coefficients, width))?;
        if !fit.is_separated {
            // The tests needed fewer digits of the coefficients than users are shown.
            let start = Start::new(memory::collect(parameters.iter().copied())?);
            let maximum = start.climb(&problem, FINE_PRECISION, monitor)?;
            parameters = maximum.map_or(parameters, |maximum| maximum.parameters);
        }
        let point = problem.likelihood(&parameters, Order::Second, monitor)?;
        let information = Cholesky::new(point.information, problem.size(), ROUNDING, monitor)?;
        Ok(Summit {
            problem,
            parameters,
            information,
        })
    }

    pub(super) fn estimates(&self, fit: &Fit, monitor: &mut Monitor) -> Result<Estimates> {
        let mut coefficients = memory::collect(fit.coefficients.iter().copied())?;
        let mut errors = memory::filled(coefficients.len(), f64::NAN)?;
        if fit.memory == 0 {
            // The information has a row for each state, and there can be thousands.
            let states = self.possible_states()?;
            for &state in &states[1..] {
                errors[state] = self.odds_covariance(state, state, states[0]).sqrt();
            }
        } else {
            let (summit, width) = (
                self.summit(fit, monitor)?,
                self.covariates.width(fit.memory),
            );
            for (parameter, (state, place)) in summit.problem.places().enumerate() {
                let mut combination = summit.combination(parameter)?;
                coefficients[state * width + place] = dot(&combination, &summit.parameters);
                errors[state * width + place] = match summit.information.whiten(&mut combination) {
                    true => dot(&combination, &combination).sqrt(),
                    false => f64::INFINITY,
                };
                monitor.spend(combination.len().pow(2) / 16)?;
            }
        }
        Ok(Estimates {
            coefficients,
            errors,
        })
    }

    /// The covariance matrix of the coefficients that have an error. One whose variance is infinite
    /// has NaN for its covariances.
    pub(super) fn covariance(&self, fit: &Fit, monitor: &mut Monitor) -> Result<Vec<f64>> {
        if fit.memory == 0 {
            let states = self.possible_states()?;
            let others = &states[1..];
            return square(others.len(), monitor, |a, b| {
                self.odds_covariance(others[a], others[b], states[0])
            });
        }
        let summit = self.summit(fit, monitor)?;
        let mut whitened = memory::with_capacity(summit.problem.size())?;
        for parameter in 0..summit.problem.size() {
            let mut combination = summit.combination(parameter)?;
            let is_finite = summit.information.whiten(&mut combination);
            monitor.spend(combination.len().pow(2) / 16)?;
            whitened.push(is_finite.then_some(combination));
        }
        square(whitened.len(), monitor, |a, b| {
            match (&whitened[a], &whitened[b]) {
                (Some(left), Some(right)) => dot(left, right),
                _ if a == b => f64::INFINITY,
                _ => f64::NAN,
            }
        })
    }

    /// The covariance of the observed log-odds of two states.
    fn odds_covariance(&self, first: usize, second: usize, reference: usize) -> f64 {
        let own = if first == second {
            1.0 / self.counts[first]
        } else {
            0.0
        };
        own + 1.0 / self.counts[reference]
    }
}

fn square(
    size: usize,
    monitor: &mut Monitor,
    cell: impl Fn(usize, usize) -> f64,
) -> Result<Vec<f64>> {
    let mut matrix = memory::with_capacity(size.saturating_mul(size))?;
    for row in 0..size {
        matrix.extend((0..size).map(|column| cell(row, column)));
        monitor.spend(size * size / 16)?;
    }
    Ok(matrix)
}
