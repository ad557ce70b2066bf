//! The quick way up from a good start: quasi-Newton (BFGS) steps, which cost a gradient each.
//!
//! It gives up as soon as the likelihood is unlike a parabola, so what it finds is a true maximum,
//! the same from every start.

use super::block::dot;
use super::cholesky::{Cholesky, RANK_TOLERANCE};
use super::likelihood::Order;
use super::newton::Maximum;
use super::problem::Problem;
use crate::memory::{self, TryGrow};
use crate::{Monitor, Result};

const MOST_STEPS: usize = 16;
/// A step that gains this share of the log-likelihood leaves the information out of date.
const LONG_STEP: f64 = 0.03;

/// In single precision, only a term with this share of its own is surely not aliased.
const ROUGH_TOLERANCE: f64 = 1e-2;
/// Sums of squares below this may have lost digits in single precision.
const ROUGH_LEAST: f64 = 1e-20;

/// An information matrix of full rank, and the steps taken since it was found.
struct Curvature {
    information: Vec<f64>,
    factor: Cholesky,
    /// Each step, how far the gradient fell over it, and the product of the two.
    steps: Vec<(Vec<f64>, Vec<f64>, f64)>,
}

impl Curvature {
    fn new(
        information: Vec<f64>,
        size: usize,
        order: Order,
        monitor: &mut Monitor,
    ) -> Result<Option<Self>> {
        let mut diagonal = information.iter().step_by(size + 1);
        let tolerance = match order {
            Order::RoughSecond if diagonal.any(|&sum| sum < ROUGH_LEAST) => return Ok(None),
            Order::RoughSecond => ROUGH_TOLERANCE,
            _ => RANK_TOLERANCE,
        };
        let copy = memory::collect(information.iter().copied())?;
        let factor = Cholesky::new(copy, size, tolerance, monitor)?;
        Ok(factor.first_dependent().is_none().then_some(Curvature {
            information,
            factor,
            steps: Vec::new(),
        }))
    }

    /// The step to the top of the parabola that the information and the steps describe.
    fn step(&self, gradient: &[f64]) -> Result<Vec<f64>> {
        let mut direction = memory::collect(gradient.iter().copied())?;
        let mut lengths = [0.0; MOST_STEPS];
        for ((step, fall, product), length) in self.steps.iter().zip(&mut lengths).rev() {
            *length = dot(step, &direction) / product;
            add_multiple(&mut direction, -*length, fall);
        }
        self.factor.solve(&mut direction);
        for ((step, fall, product), length) in self.steps.iter().zip(lengths) {
            let excess = dot(fall, &direction) / product;
            add_multiple(&mut direction, length - excess, step);
        }
        Ok(direction)
    }

    fn learn(&mut self, step: Vec<f64>, mut before: Vec<f64>, after: &[f64]) -> Result<()> {
        add_multiple(&mut before, -1.0, after);
        let product = dot(&step, &before);
        match product > 0.0 {
            true => self.steps.try_push((step, before, product)),
            false => Ok(()),
        }
    }
}

fn add_multiple(sum: &mut [f64], factor: f64, vector: &[f64]) {
    let pairs = sum.iter_mut().zip(vector);
    pairs.for_each(|(sum, value)| *sum += factor * value);
}

/// Where to climb from.
pub(super) struct Start {
    parameters: Vec<f64>,
    curvature: Option<Curvature>,
}

impl Start {
    pub fn new(parameters: Vec<f64>) -> Self {
        Start {
            parameters,
            curvature: None,
        }
    }

    /// For a `problem` that has lost its last terms since it had `maximum`: the top of the parabola
    /// there, with their slopes held at 0. `None` if that maximum has no parabola.
    pub fn below(
        maximum: &Maximum,
        problem: &Problem,
        monitor: &mut Monitor,
    ) -> Result<Option<Self>> {
        if maximum.information.is_empty() {
            return Ok(None);
        }
        let (all, size) = (maximum.parameters.len(), problem.size());
        let old_width = all / problem.design.outcomes().len();
        let is_kept = |index: &usize| index % old_width < problem.width();
        let (kept, lost): (Vec<usize>, Vec<usize>) = (0..all).partition(is_kept);
        let at = |a: usize, b: usize| maximum.information[a.max(b) * all + a.min(b)];
        let mut information = memory::with_capacity(size * size)?;
        for &row in &kept {
            information.extend(kept.iter().map(|&column| at(row, column)));
        }
        let Some(curvature) = Curvature::new(information, size, Order::Second, monitor)? else {
            return Ok(None);
        };
        let pull = |&row: &usize| {
            let lost = lost.iter();
            lost.map(|&index| at(row, index) * maximum.parameters[index])
                .sum()
        };
        let mut parameters: Vec<f64> = memory::collect(kept.iter().map(pull))?;
        curvature.factor.solve(&mut parameters);
        for (parameter, &index) in parameters.iter_mut().zip(&kept) {
            *parameter += maximum.parameters[index];
        }
        Ok(Some(Start {
            parameters,
            curvature: Some(curvature),
        }))
    }

    /// The maximum, with an error of about `precision` in its log-likelihood, or `None`.
    pub fn climb(
        self,
        problem: &Problem,
        precision: f64,
        monitor: &mut Monitor,
    ) -> Result<Option<Maximum>> {
        let Start {
            mut parameters,
            mut curvature,
        } = self;
        let (mut last_step, mut second) = (None, Order::RoughSecond);
        let (mut last_loglik, mut last_gain) = (f64::NEG_INFINITY, f64::INFINITY);
        for count in 0..MOST_STEPS {
            let order = curvature.as_ref().map_or(second, |_| Order::First);
            let point = problem.likelihood(&parameters, order, monitor)?;
            if order != Order::First {
                curvature = Curvature::new(point.information, problem.size(), order, monitor)?;
            } else if let (Some(known), Some((step, gradient))) = (&mut curvature, last_step.take())
            {
                known.learn(step, gradient, &point.gradient)?;
            }
            if curvature.is_none() && order == Order::RoughSecond {
                second = Order::Second;
                continue;
            }
            let has_risen = point.loglik >= last_loglik * (1.0 + 1e-13);
            let Some(known) = curvature.take().filter(|_| has_risen) else {
                break;
            };
            let step = known.step(&point.gradient)?;
            let gain = dot(&point.gradient, &step) / 2.0;
            add_multiple(&mut parameters, 1.0, &step);
            // The last step is not checked. Its gain is as far off as the steps before it were.
            let fall = gain / last_gain;
            let error = gain
                * if fall > 0.0 {
                    fall.sqrt().max(0.02)
                } else {
                    1.0
                };
            if fall < 0.05 && error < precision {
                return Ok(Some(Maximum {
                    parameters,
                    loglik: point.loglik + gain,
                    is_separated: false,
                    information: known.information,
                }));
            }
            if count > 2 && fall > 0.3 {
                break;
            }
            curvature = (gain < -LONG_STEP * point.loglik).then_some(known);
            (last_loglik, last_gain) = (point.loglik, gain);
            last_step = Some((step, point.gradient));
        }
        Ok(None)
    }
}
