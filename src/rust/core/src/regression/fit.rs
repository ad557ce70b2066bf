//! One regression, from its rows to its coefficients.

use super::covariates::{Covariates, Row, Term};
use super::newton::{maximise, Maximum};
use super::predict::normalise;
use super::problem::Problem;
use super::rules::Rules;
use super::secant::Start;
use crate::memory::{self, TryGrow};
use crate::{ensure, Monitor, Result};

/// An error this small in a log-likelihood keeps p-values the same from any start.
const PRECISION: f64 = 2e-10;
/// The coefficients are off by about the root of that error, and so is the log-likelihood of a part
/// of the rows. This is for where those matter.
pub(super) const FINE_PRECISION: f64 = 1e-16;

/// A fitted regression.
pub struct Fit {
    /// The oldest lag that has a term.
    pub memory: usize,
    /// The log-likelihood of its rows.
    pub loglik: f64,
    /// Its degrees of freedom, as the rules count them.
    pub df: usize,
    /// The number of states that occur.
    pub occurring: usize,
    /// Whether the likelihood has no maximum, so that some coefficients diverge.
    pub is_separated: bool,
    /// In full, for centred terms.
    pub(super) coefficients: Vec<f64>,
    /// The places of the terms that are estimated.
    pub(super) places: Vec<usize>,
    /// By length of past: the log-likelihood of the rows near the start of a segment.
    leading: Vec<f64>,
}

impl Fit {
    /// The log-likelihood of the rows that come after at least `skipped` values of their segment.
    pub fn loglik_beyond(&self, skipped: usize) -> f64 {
        self.loglik - self.leading.iter().take(skipped).sum::<f64>()
    }
}

/// What the regressions on one series share.
pub(super) struct Setting {
    pub states: usize,
    pub rules: Rules,
    /// What is added to the count of every state when only one occurs.
    pub pseudo_obs: f64,
    /// The most values that [`Fit::loglik_beyond`] is asked to skip.
    pub head: usize,
    pub centres: Vec<f64>,
}

/// Rows to regress on.
pub(super) struct Sample<'a> {
    pub setting: &'a Setting,
    pub covariates: &'a Covariates<'a>,
    pub rows: &'a [Row],
    /// Those near the start of a segment.
    pub leading: Vec<Row>,
    pub counts: Vec<f64>,
    /// The number of states that occur.
    pub occurring: usize,
}

impl<'a> Sample<'a> {
    pub fn new(setting: &'a Setting, covariates: &'a Covariates, rows: &'a [Row]) -> Result<Self> {
        let mut counts: Vec<f64> = memory::zeros(setting.states)?;
        let mut leading = Vec::new();
        for row in rows {
            counts[row.state as usize] += row.weight;
            if (row.past as usize) < setting.head {
                leading.try_push(*row)?;
            }
        }
        let occurring = counts.iter().filter(|&&count| count > 0.0).count();
        ensure(occurring > 0, "a node never occurs")?;
        Ok(Sample {
            setting,
            covariates,
            rows,
            leading,
            counts,
            occurring,
        })
    }

    fn smoothed_count(&self, state: usize) -> f64 {
        self.counts[state] + f64::from(u8::from(self.occurring == 1)) * self.setting.pseudo_obs
    }

    pub fn possible_states(&self) -> Result<Vec<usize>> {
        memory::collect((0..self.counts.len()).filter(|&state| self.smoothed_count(state) > 0.0))
    }

    /// The fit of as much of `memory` as the rules allow, then up to `shorter` fits that each lack
    /// the oldest lag of the one before. It starts from the weighted mean of the `neighbours`.
    pub fn fits(
        &self,
        (memory, shorter): (usize, usize),
        neighbours: &[(&Fit, f64)],
        monitor: &mut Monitor,
    ) -> Result<Vec<Fit>> {
        let mut problem = self.problem(memory, monitor)?;
        let (mut start, mut fits) = (Some(self.start(&problem, neighbours)?), Vec::new());
        loop {
            let maximum = self.maximum(&mut problem, start, monitor)?;
            fits.try_push(self.finish(&problem, &maximum)?)?;
            if fits.len() > shorter || problem.memory() == 0 {
                return Ok(fits);
            }
            problem.design.drop_lags_from(problem.memory());
            start = Start::below(&maximum, &problem, monitor)?;
        }
    }

    fn start(&self, problem: &Problem, neighbours: &[(&Fit, f64)]) -> Result<Start> {
        let mut parameters = match neighbours {
            [] => self.without_covariates(problem)?.parameters,
            _ => memory::zeros(problem.size())?,
        };
        let total: f64 = neighbours.iter().map(|(_, weight)| weight).sum();
        for (fit, weight) in neighbours {
            let values = problem.parameters(&fit.coefficients, self.covariates.width(fit.memory));
            let pairs = parameters.iter_mut().zip(values);
            pairs.for_each(|(mean, value)| *mean += value * weight / total);
        }
        Ok(Start::new(parameters))
    }

    fn maximum(
        &self,
        problem: &mut Problem,
        start: Option<Start>,
        monitor: &mut Monitor,
    ) -> Result<Maximum> {
        if let Some(start) = start.filter(|_| problem.memory() > 0) {
            let precision = match self.leading.len() {
                0 => PRECISION,
                _ => FINE_PRECISION,
            };
            if let Some(maximum) = start.climb(problem, precision, monitor)? {
                return Ok(maximum);
            }
        }
        // Only a true maximum is the same from every start, so any other is sought afresh.
        loop {
            let constant = self.without_covariates(problem)?;
            if problem.memory() == 0 {
                return Ok(constant);
            }
            match maximise(problem, constant.parameters, monitor)? {
                Ok(maximum) => return Ok(maximum),
                Err(aliased) => self.setting.rules.drop(problem, aliased)?,
            }
        }
    }

    /// The maximum when every slope is 0.
    fn without_covariates(&self, problem: &Problem) -> Result<Maximum> {
        let count = |state: usize| self.smoothed_count(state);
        let outcomes = problem.design.outcomes();
        let mut parameters = memory::zeros(problem.size())?;
        for (parameters, &state) in parameters.chunks_mut(problem.width()).zip(outcomes) {
            parameters[0] = count(state).ln() - count(problem.reference).ln();
        }
        let states = || outcomes.iter().chain([&problem.reference]);
        let total: f64 = states().map(|&state| count(state)).sum();
        let logs = states().map(|&state| self.counts[state] * (count(state).ln() - total.ln()));
        Ok(Maximum {
            parameters,
            loglik: logs.sum(),
            is_separated: false,
            information: Vec::new(),
        })
    }

    fn finish(&self, problem: &Problem, maximum: &Maximum) -> Result<Fit> {
        let (states, terms) = (self.setting.states, problem.design.terms());
        let width = self.covariates.width(problem.memory());
        let coefficients = problem.coefficients(&maximum.parameters, states, width)?;
        let (mut leading, mut logs) = (Vec::new(), memory::zeros(states)?);
        for (index, row) in self.leading.iter().enumerate() {
            if index == 0 || !terms.is_empty() {
                for (logit, coefficients) in logs.iter_mut().zip(coefficients.chunks(width)) {
                    let effect =
                        |term: &Term| coefficients[term.place] * term.at(row.time as usize);
                    *logit = coefficients[0] + terms.iter().map(effect).sum::<f64>();
                }
                normalise(&mut logs);
            }
            leading.resize(leading.len().max(row.past as usize + 1), 0.0);
            leading[row.past as usize] += row.weight * logs[row.state as usize];
        }
        Ok(Fit {
            memory: problem.memory(),
            loglik: maximum.loglik,
            df: self.setting.rules.df(problem, self.occurring, states),
            occurring: self.occurring,
            is_separated: maximum.is_separated,
            coefficients,
            places: memory::collect(terms.iter().map(|term| term.place))?,
            leading,
        })
    }
}
