//! Newton's method, with halved steps. It reaches a maximum from any start, or finds that there is
//! none.

use super::block::dot;
use super::cholesky::{Cholesky, RANK_TOLERANCE, ROUNDING};
use super::likelihood::Order;
use super::problem::Problem;
use crate::{memory, Monitor, Result};

const MOST_STEPS: usize = 100;
const MOST_HALVINGS: i32 = 30;

/// Where the iteration stopped.
pub(super) struct Maximum {
    pub parameters: Vec<f64>,
    pub loglik: f64,
    /// Whether the likelihood was still creeping up, as it does when it has no maximum.
    pub is_separated: bool,
    /// The information near a true maximum. Otherwise it is empty.
    pub information: Vec<f64>,
}

/// A maximum, or the first parameter that those before it make aliased.
pub(super) type Ascent = std::result::Result<Maximum, usize>;

pub(super) fn maximise(
    problem: &Problem,
    mut parameters: Vec<f64>,
    monitor: &mut Monitor,
) -> Result<Ascent> {
    let mut point = problem.likelihood(&parameters, Order::Second, monitor)?;
    let mut previous_gain = f64::INFINITY;
    'steps: for step in 0..MOST_STEPS {
        let tolerance = if step == 0 { RANK_TOLERANCE } else { ROUNDING };
        let information = memory::collect(point.information.iter().copied())?;
        let factor = Cholesky::new(information, problem.size(), tolerance, monitor)?;
        let dependent = factor.first_dependent();
        if let (0, Some(parameter)) = (step, dependent) {
            return Ok(Err(parameter));
        }
        let mut direction = memory::collect(point.gradient.iter().copied())?;
        factor.solve(&mut direction);
        let moved = |length: f64| {
            let pairs = parameters.iter().zip(&direction);
            memory::collect(pairs.map(|(from, by)| from + length * by))
        };

        let gain = dot(&point.gradient, &direction) / 2.0;
        // The cap keeps the p-values of large fits the same from any start.
        let negligible = 1e-8 * (0.05 - point.loglik).min(10.0);
        // Near a maximum each gain is about the square of the last. Otherwise it is a third.
        if gain < negligible && gain < 0.05 * previous_gain && dependent.is_none() {
            // The last step is too short to need checking: its gain is known to second order.
            return Ok(Ok(Maximum {
                parameters: moved(1.0)?,
                loglik: point.loglik + gain,
                is_separated: false,
                information: point.information,
            }));
        }
        if gain < negligible / 10.0 {
            break;
        }
        previous_gain = gain;
        for halvings in 0..MOST_HALVINGS {
            let candidate = moved(0.5_f64.powi(halvings))?;
            let reached = problem.likelihood(&candidate, Order::Second, monitor)?;
            if reached.loglik >= point.loglik * (1.0 + 1e-13) {
                (parameters, point) = (candidate, reached);
                continue 'steps;
            }
        }
        break;
    }
    Ok(Ok(Maximum {
        parameters,
        loglik: point.loglik.min(0.0),
        is_separated: true,
        information: Vec::new(),
    }))
}
