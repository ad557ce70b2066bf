//! The results that use a tree.

use crate::cases::{quiet, Case};
use crate::tree::Tree;
use crate::Report;
use ctxtree_core::bayes::{weigh, Prior};
use ctxtree_core::chain::{Chain, Filling};
use ctxtree_core::mixture::{Component, Pool, Scores};
use ctxtree_core::model::{Draws, Model, Simulator};
use ctxtree_core::resample::{Bootstrap, Contrast};
use ctxtree_core::{Code, NodeId, Result};
use fastrand::Rng;

pub fn prediction(report: &Report, case: &Case, tree: &Tree, rng: &mut Rng) -> Result<()> {
    let model = Model::new(tree.table(0.5))?;
    let nodes: Vec<NodeId> = (0..tree.size()).map(NodeId::at).collect();
    let mut likeliest = vec![Code::FIRST; nodes.len()];
    model.likeliest(&nodes, &mut likeliest)?;
    report.states("likeliest", &likeliest);

    let mut logs = vec![0.0; nodes.len()];
    model.log_probabilities(&nodes, &likeliest, (&mut logs, f64::NAN), &mut quiet())?;
    report.close("log probabilities", &logs);

    let draws = Draws {
        uniform: &mut || rng.f64(),
        ranker: None,
    };
    let mut series = vec![Code::FIRST; 500];
    let mut simulator = Simulator::new(&model, draws, series.len(), &mut quiet())?;
    simulator.fill(&mut series, &case.codes[..1], &mut quiet())?;
    report.states("simulated", &series);
    Ok(())
}

pub fn chain(report: &Report, case: &Case, tree: &Tree) -> Result<()> {
    let (model, monitor) = (Model::new(tree.table(0.5))?, &mut quiet());
    let chain = Chain::new(&model, monitor)?;
    let (history, targets) = (&case.codes[..1], [Code::FIRST, Code::at(1)]);
    let mut forecast = vec![0.0; case.states * 5];
    chain.forecast(history, &mut forecast, monitor)?;
    report.close("forecast", &forecast);
    report.close("entropy rate", &[chain.long_run(monitor)?.entropy_rate]);
    let reached = chain.reach_probabilities(history, &targets, monitor)?;
    report.close("reach", &reached);
    let route = chain.likeliest_route(history, &targets[1..], monitor)?;
    report.states("route", &route.map_or(Vec::new(), |route| route.states));
    let lengths = std::iter::once(case.codes.len());
    let imputed = chain.impute(&case.codes, lengths, Filling::Likeliest, monitor)?;
    report.states("imputed", &imputed.states);
    Ok(())
}

pub fn bayes(report: &Report, tree: &Tree) -> Result<()> {
    let model = Model::new(tree.table(0.0))?;
    let prior = Prior::new(tree.states, 4, 0.25_f64.ln(), 0.5)?;
    let (mut sums, mut maxima) = (vec![0.0; tree.size()], vec![0.0; tree.size()]);
    let evidence = weigh(&model, &prior, &mut sums, &mut maxima, &mut quiet())?;
    report.close("evidence", &[evidence]);
    report.close("splits", &[sums, maxima].concat());
    Ok(())
}

pub fn groups(report: &Report, case: &Case, tree: &Tree, rng: &mut Rng) -> Result<()> {
    let (series, monitor) = (case.series(), &mut quiet());
    let weights: Vec<f64> = case.segments.iter().map(|segment| segment.weight).collect();
    let owners: Vec<usize> = (0..weights.len()).collect();
    let pool = Pool::new(tree.table(0.0), &series, &owners, owners.len(), monitor)?;
    let whole = Component {
        counts: &tree.cells.count,
        kept: (0..tree.size()).map(NodeId::at).collect(),
        proportion: 1.0,
    };
    let mut loglik = vec![0.0; owners.len()];
    let scores = Scores {
        posterior: &mut loglik.clone(),
        loglik: &mut loglik,
    };
    pool.score_all(&[whole], 0.5, scores, monitor)?;
    report.close("scores of series", &loglik);

    let groups: Vec<Code> = owners.iter().map(|owner| Code::at(owner % 2)).collect();
    let contrast = Contrast::new(&pool, &tree.cells.end, &groups, &weights, monitor)?;
    report.close("contrast", &[contrast.deviance, contrast.pearson].concat());
    let mut bootstrap = Bootstrap::new(&series, 1, &[], monitor)?;
    let drawn = bootstrap.draw(&mut || rng.f64(), monitor)?;
    report.exact(
        "bootstrap",
        case.observations().map(|(at, ..)| drawn[at].index()),
    );
    Ok(())
}
