//! The loss of a tuning on held-out values, and its derivatives.

use super::held_out::{Fold, HeldOut, Value};
use super::rule::{Tuning, CLASSES};
use crate::{memory, Monitor, Result};

/// The values of a fold are scored in this many tasks.
const PARTS: usize = 4;
/// A discount, a blend and a strength for each class.
const SETTINGS: usize = 3 * CLASSES;

/// Minus the log-likelihood of a sample. Its derivatives have the three settings of a class together.
pub struct Loss {
    /// In nats.
    pub value: f64,
    /// By setting.
    pub slopes: Vec<f64>,
    /// A square matrix by setting, if it was asked for: the sum of the products of each value's
    /// slopes, which stands in for the curvature.
    pub information: Vec<f64>,
}

impl Loss {
    fn zero(with_information: bool) -> Result<Self> {
        Ok(Loss {
            value: 0.0,
            slopes: memory::zeros(SETTINGS)?,
            information: memory::zeros(usize::from(with_information) * SETTINGS * SETTINGS)?,
        })
    }

    fn add(mut self, other: &Loss) -> Self {
        self.value += other.value;
        let sums = self.slopes.iter_mut().chain(&mut self.information);
        sums.zip(other.slopes.iter().chain(&other.information))
            .for_each(|(sum, more)| *sum += more);
        self
    }

    #[inline]
    fn add_slopes(&mut self, slopes: &[Slope], weight: f64) {
        for (class, by) in slopes {
            add_multiple(&mut self.slopes[3 * class..], by, weight);
        }
        if self.information.is_empty() {
            return;
        }
        for (class, by) in slopes {
            let rows = self.information[3 * class * SETTINGS..].chunks_exact_mut(SETTINGS);
            for (row, slope) in rows.zip(by) {
                for (other, by) in slopes {
                    add_multiple(&mut row[3 * other..], by, weight * slope);
                }
            }
        }
    }
}

#[inline]
fn add_multiple(sums: &mut [f64], numbers: &[f64; 3], factor: f64) {
    sums[..3]
        .iter_mut()
        .zip(numbers)
        .for_each(|(sum, number)| *sum += factor * number);
}

/// A class, and the slopes of one value's loss in its discount, blend and strength.
type Slope = (usize, [f64; 3]);

/// What the way down a path leaves for the way back.
#[derive(Clone, Copy, Default)]
struct Pass {
    before: f64,
    scale: f64,
    shorter: f64,
}

impl HeldOut {
    fn begin(&self, monitor: &mut Monitor) {
        monitor.begin(
            "Tuning",
            self.folds.iter().map(|fold| fold.points.len()).sum(),
        );
    }

    /// The loss of `tuning`. The tasks and the order of the sums do not depend on the threads.
    pub fn loss(
        &self,
        tuning: &Tuning,
        with_information: bool,
        monitor: &mut Monitor,
    ) -> Result<Loss> {
        self.begin(monitor);
        let tasks = self.folds.iter().flat_map(|fold| {
            let parts = fold
                .values
                .chunks(fold.values.len().div_ceil(PARTS).max(1 << 10));
            parts.map(move |values| (fold, values))
        });
        let parts = monitor.run(tasks.collect(), |(fold, values), monitor| {
            let (mut loss, mut passes, mut slopes) = (
                Loss::zero(with_information)?,
                [Pass::default(); 256],
                Vec::new(),
            );
            for value in values {
                loss.value +=
                    value.weight * self.score(fold, value, tuning, &mut passes, &mut slopes);
                loss.add_slopes(&slopes, value.weight);
                monitor.advance(value.points.len())?;
            }
            Ok(loss)
        })?;
        Ok(parts.iter().fold(Loss::zero(with_information)?, Loss::add))
    }

    /// Returns the loss of one value, and finds its `slopes` by the chain rule.
    #[inline]
    fn score(
        &self,
        fold: &Fold,
        value: &Value,
        tuning: &Tuning,
        passes: &mut [Pass],
        slopes: &mut Vec<Slope>,
    ) -> f64 {
        let (points, mut blended) = (&fold.points[value.points.clone()], self.uniform);
        for (point, pass) in points.iter().zip(passes.iter_mut()) {
            let (class, own, total) = point.read();
            let (step, scale) = (
                tuning.settings[class].step(total),
                tuning.settings[class].scale(total),
            );
            *pass = Pass {
                before: blended,
                scale,
                shorter: step.shorter,
            };
            blended = step.apply(own, blended);
        }
        let probability = blended + fold.even * (self.uniform - blended);
        let mut pull = (fold.even - 1.0) / probability;
        slopes.clear();
        for (point, pass) in points.iter().zip(passes.iter()).rev() {
            let (class, own, total) = point.read();
            let by = [
                total.presence * pass.before - own.presence,
                own.count - own.variety - (total.count - total.variety) * blended,
                pass.before - blended,
            ];
            match slopes.last_mut() {
                Some((latest, sums)) if *latest == class => {
                    add_multiple(sums, &by, pull * pass.scale)
                }
                _ => slopes.push((class, by.map(|slope| slope * pull * pass.scale))),
            }
            (pull, blended) = (pull * pass.shorter, pass.before);
            // What is left would be lost in rounding.
            if pull > -1e-20 {
                break;
            }
        }
        -probability.ln()
    }

    /// For each fold, minus its log-likelihood when contexts are cut at each depth from 0 on.
    pub fn loss_by_depth(&self, tuning: &Tuning, monitor: &mut Monitor) -> Result<Vec<Vec<f64>>> {
        self.begin(monitor);
        monitor.run(self.folds.iter().collect(), |fold, monitor| {
            let mut losses: Vec<f64> = memory::zeros(usize::from(self.max_depth) + 1)?;
            for value in &fold.values {
                let loss = |p: f64| -value.weight * (p + fold.even * (self.uniform - p)).ln();
                let (points, mut blended) = (&fold.points[value.points.clone()], self.uniform);
                for (point, sum) in points.iter().zip(&mut losses) {
                    let (class, own, total) = point.read();
                    let setting = tuning.settings[class];
                    *sum += loss(setting.step(total.cut()).apply(own.cut(), blended));
                    blended = setting.step(total).apply(own, blended);
                }
                let uncut = loss(blended);
                losses[points.len()..]
                    .iter_mut()
                    .for_each(|sum| *sum += uncut);
                monitor.advance(points.len())?;
            }
            Ok(losses)
        })
    }
}
