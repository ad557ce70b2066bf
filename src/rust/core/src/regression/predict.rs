//! Probabilities from fitted regressions.

use super::covariates::{Covariates, Term};
use crate::model::{Answer, Base};
use crate::{ensure, memory, Code, Error, Monitor, NodeId, Result};

/// Log-probabilities this close are equal but for rounding.
const TIE: f64 = 1e-8;

/// Turns logits into log-probabilities.
pub(super) fn normalise(logs: &mut [f64]) {
    let most = largest(logs);
    let log_total = logs
        .iter()
        .map(|logit| (logit - most).exp())
        .sum::<f64>()
        .ln();
    for logit in logs {
        *logit = *logit - most - log_total;
    }
}

fn largest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::NEG_INFINITY, f64::max)
}

/// The regression of each node of a tree.
#[derive(Clone, Copy)]
pub struct Regressions<'a> {
    /// The number of states.
    pub states: usize,
    /// By node.
    pub memories: &'a [i32],
    /// Those of each node in turn.
    pub coefficients: &'a [f64],
    /// By node: the probability that smoothing gives every state. It may be empty.
    pub floors: &'a [f64],
}

/// The distribution of one value.
pub(super) struct Prediction {
    pub logs: Vec<f64>,
    /// The first of equals.
    pub likeliest: Code,
    /// The node that made it, if that reads no covariate and so would make it again.
    constant: Option<NodeId>,
}

impl Prediction {
    /// Writes the probabilities, given that no `barred` state occurs.
    pub fn without(&self, barred: &[Code], probs: &mut Vec<f64>) {
        probs.clear();
        probs.extend(self.logs.iter().map(|log| log.exp()));
        if !barred.is_empty() {
            let states = Code::all(probs.len()).zip(probs.iter_mut());
            states.for_each(|(state, prob)| *prob *= f64::from(!barred.contains(&state)));
            let total: f64 = probs.iter().sum();
            probs.iter_mut().for_each(|prob| *prob /= total);
        }
    }
}

/// Regressions, and the covariates to apply them to. Times count from 0.
pub struct Predictor<'a> {
    regressions: Regressions<'a>,
    covariates: &'a Covariates<'a>,
    /// By node.
    coefficients: Vec<&'a [f64]>,
}

impl<'a> Predictor<'a> {
    /// Checks that the regressions suit the covariates.
    pub fn new(regressions: Regressions<'a>, covariates: &'a Covariates) -> Result<Self> {
        let mut coefficients = memory::with_capacity(regressions.memories.len())?;
        let mut unread = regressions.coefficients;
        for &memory in regressions.memories {
            let width = covariates.width(memory as u32 as usize);
            let size = regressions.states.saturating_mul(width);
            let fits = (1..=unread.len()).contains(&size);
            ensure(fits, "some coefficients are missing")?;
            coefficients.push(&unread[..size]);
            unread = &unread[size..];
        }
        Ok(Predictor {
            regressions,
            covariates,
            coefficients,
        })
    }

    pub(super) fn states(&self) -> usize {
        self.regressions.states
    }

    /// Room for [`Self::predict`].
    pub(super) fn prediction(&self) -> Result<Prediction> {
        Ok(Prediction {
            logs: memory::zeros(self.states())?,
            likeliest: Code::FIRST,
            constant: None,
        })
    }

    /// Predicts the value at `time`. It returns `false` if the node is missing, or the covariates
    /// of the time before are, as those of the last value of a series may be.
    fn predict(&self, node: NodeId, time: usize, next: &mut Prediction) -> Result<bool> {
        if node == NodeId::MISSING || next.constant == Some(node) {
            return Ok(node != NodeId::MISSING);
        }
        let coefficients = self.coefficients.get(node.index());
        let coefficients = coefficients.ok_or(Error::Damaged("a node does not exist"))?;
        let memory = self.regressions.memories[node.index()] as usize;
        let has_past = (memory..=self.covariates.length()).contains(&time);
        ensure(has_past, "a lag reaches outside the covariates")?;
        if memory > 0 && self.covariates.is_missing_before(time) {
            return Ok(false);
        }
        let (terms, width) = (self.covariates.first_terms(), self.covariates.width(memory));
        for (logit, coefficients) in next.logs.iter_mut().zip(coefficients.chunks(width)) {
            *logit = coefficients[0];
            for (earlier, slopes) in coefficients[1..].chunks(terms.len().max(1)).enumerate() {
                let effect = |(term, slope): (&Term, _)| slope * term.at(time - earlier);
                *logit += terms.iter().zip(slopes).map(effect).sum::<f64>();
            }
        }
        normalise(&mut next.logs);
        if let Some(floor) = self.regressions.floors.get(node.index()) {
            let kept = 1.0 - floor * self.states() as f64;
            next.logs
                .iter_mut()
                .for_each(|log| *log = (floor + kept * log.exp()).ln());
        }
        let most = largest(&next.logs);
        let likeliest = next.logs.iter().position(|&log| log >= most - TIE);
        next.likeliest = Code::at(likeliest.ok_or(Error::Damaged("a prediction is not a number"))?);
        next.constant = (memory == 0).then_some(node);
        Ok(true)
    }

    /// The same where nothing may be missing.
    pub(super) fn predict_known(
        &self,
        node: NodeId,
        time: usize,
        next: &mut Prediction,
    ) -> Result<()> {
        ensure(self.predict(node, time, next)?, "a covariate is missing")
    }

    /// Writes the log-probability of each of `codes`, which `nodes` predict, or else `missing`.
    pub fn logs(
        &self,
        (nodes, codes): (&[NodeId], &[Code]),
        (logs, missing): (&mut [f64], f64),
        monitor: &mut Monitor,
    ) -> Result<()> {
        let mut next = self.prediction()?;
        monitor.begin("Predicting", nodes.len());
        for (time, ((&node, code), log)) in nodes.iter().zip(codes).zip(logs).enumerate() {
            let is_known = self.predict(node, time, &mut next)?;
            let found = next.logs.get(code.index()).filter(|_| is_known);
            *log = found.copied().unwrap_or(missing);
            monitor.advance(1)?;
            monitor.spend(self.states())?;
        }
        Ok(())
    }

    /// Answers for the values at `times`, which `nodes` predict.
    pub fn answer(
        &self,
        (nodes, times): (&[NodeId], &[i32]),
        answer: Answer,
        monitor: &mut Monitor,
    ) -> Result<()> {
        ensure(nodes.len() == times.len(), "its columns differ in length")?;
        let tie = if let Answer::Likeliest(_) = answer {
            TIE
        } else {
            0.0
        };
        let base = Base::new(memory::zeros(self.states())?)?;
        base.answer(nodes.len(), answer, monitor, |row, distribution| {
            let mut next = self.prediction()?;
            let is_known = self.predict(nodes[row], times[row] as usize, &mut next)?;
            let most = largest(&next.logs);
            for (state, &log) in Code::all(self.states()).zip(&next.logs) {
                distribution.add(state, f64::exp(if log >= most - tie { most } else { log }));
            }
            Ok(is_known)
        })
    }
}
