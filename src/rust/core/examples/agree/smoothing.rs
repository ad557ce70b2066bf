//! The results of the smoothed model.

use crate::cases::{quiet, Case};
use crate::Report;
use ctxtree_core::smooth::{HeldOut, Order, Predictor, Sampler, Scope, Tree, Tuning};
use ctxtree_core::{Code, Result};
use fastrand::Rng;

const DEPTH: u8 = 12;
const CLASSES: usize = 56;

pub fn smoothed(report: &Report, case: &Case, rng: &mut Rng) -> Result<()> {
    let (series, monitor) = (case.series(), &mut quiet());
    let order = Order::new(&series, DEPTH, monitor)?;
    let scope = Scope {
        max_depth: DEPTH,
        given: &[],
    };
    let tree = Tree::new(&series, (&order.position, &order.shared), scope, monitor)?;
    let tuning = Tuning::new(&[0.7; CLASSES], &[0.3; CLASSES], &[1.5; CLASSES])?;

    let predictor = Predictor::new(&tree, &tuning);
    let mut logs = vec![0.0; case.codes.len()];
    predictor.log_probabilities(&series, (&mut logs, 0.0), monitor)?;
    report.close("smoothed log probabilities", &logs);
    let mut sampler = Sampler::new(&predictor)?;
    let mut drawn: Vec<Code> = Vec::new();
    for _ in 0..200 {
        drawn.push(sampler.draw(&drawn, rng.f64()));
    }
    report.states("smoothed draws", &drawn);

    let half = case.codes.len() / 2;
    let folds = [0..half, half..case.codes.len()].map(|fold| vec![fold]);
    let loss =
        HeldOut::new(&tree, &series, &folds, 1000, monitor)?.loss(&tuning, false, monitor)?;
    report.close("held-out loss", &[loss.value]);
    report.close("slopes", &loss.slopes);
    Ok(())
}
