//! The Kullback-Leibler divergence of one chain from another.
//!
//! Both read the same series, so together they are a chain on pairs of memories. The longer memory
//! of a pair determines the shorter: there are no more pairs than the two have memories.

use super::graph::Graph;
use super::{solve, Chain};
use crate::{ensure, memory, Code, Monitor, Result};

type Pair = (usize, usize);

/// A chain that draws a series, and one that scores it.
struct Comparison<'a> {
    source: &'a Chain<'a>,
    judge: &'a Chain<'a>,
    /// By state of the source: the same state of the judge.
    translation: Vec<Option<usize>>,
}

impl Chain<'_> {
    /// The mean log-ratio of this chain's probability of a value to that of `other`, over series
    /// that this one draws from an empty past. Without a `length` it is the limit for long series.
    ///
    /// A series that ends early adds nothing after its end, and is still divided by `length`.
    ///
    /// `codes` gives each of its states as `other` codes it, or as missing.
    pub fn divergence(
        &self,
        other: &Chain,
        codes: &[Code],
        length: Option<usize>,
        monitor: &mut Monitor,
    ) -> Result<f64> {
        ensure(codes.len() == self.model.states(), "its states do not fit")?;
        let known = |code: &Code| Some(code.index()).filter(|&state| state < other.model.states());
        let comparison = Comparison {
            source: self,
            judge: other,
            translation: memory::collect(codes.iter().map(known))?,
        };
        monitor.begin("Pairing the contexts", self.node.len() + other.node.len());
        let graph = comparison.explore((self.opening(), other.opening()), monitor)?;
        let losses = comparison.losses(&graph, monitor)?;
        // By distance rather than by probability, which could underflow.
        let first_impossible = losses.iter().position(|loss| loss.is_infinite());
        let steps_to_it = first_impossible.map(|place| distance(&graph, place));
        match length {
            _ if steps_to_it.is_some_and(|steps| steps < length.unwrap_or(usize::MAX)) => {
                Ok(f64::INFINITY)
            }
            Some(length) => mean_loss(&graph, &losses, length, monitor),
            None => comparison.long_run_loss(graph, monitor),
        }
    }
}

impl Comparison<'_> {
    fn explore(&self, start: Pair, monitor: &mut Monitor) -> Result<Graph<Pair>> {
        let steps = |(ours, theirs): Pair| {
            self.source.steps_until_over(ours).filter_map(move |step| {
                let target = self.judge.next(theirs, self.translation[step.state]?);
                Some(((step.target, target), step.probability))
            })
        };
        Graph::explore(start, steps, monitor)
    }

    /// By member: the divergence of the next value.
    fn losses(&self, graph: &Graph<Pair>, monitor: &mut Monitor) -> Result<Vec<f64>> {
        let mut losses = memory::with_capacity(graph.members.len())?;
        for &(ours, theirs) in &graph.members {
            let terms = self.source.steps_until_over(ours).map(|step| {
                let state = self.translation[step.state];
                let judged = state.map_or(0.0, |state| self.judge.probability(theirs, state));
                step.probability * (step.probability.ln() - judged.ln())
            });
            losses.push(terms.fold(0.0, |sum, term| sum + term).max(0.0));
            monitor.spend(self.translation.len())?;
        }
        Ok(losses)
    }

    /// The mean loss of each closed class, weighted by the chance of ending up in it.
    fn long_run_loss(&self, graph: Graph<Pair>, monitor: &mut Monitor) -> Result<f64> {
        let classes = graph.closed_classes()?;
        let starts = memory::collect(classes.iter().map(|&place| graph.members[place]))?;
        let chances = match classes.len() {
            1 => vec![1.0],
            _ => graph.first_arrivals(&classes, monitor)?,
        };
        let mut total = 0.0;
        for (start, chance) in starts.into_iter().zip(chances) {
            let class = self.explore(start, monitor)?;
            let mass = solve::stationary(&class.transitions, monitor)?;
            total += chance * expectation(&mass, &self.losses(&class, monitor)?);
        }
        Ok(total)
    }
}

/// The fewest steps from the start to a place.
fn distance(graph: &Graph<Pair>, place: usize) -> usize {
    let finder = |&place: &usize| (place > 0).then(|| graph.transitions[place][0].source);
    std::iter::successors(Some(place), finder).count() - 1
}

fn mean_loss(
    graph: &Graph<Pair>,
    losses: &[f64],
    length: usize,
    monitor: &mut Monitor,
) -> Result<f64> {
    let mut mass: Vec<f64> = memory::zeros(losses.len())?;
    let mut next_mass: Vec<f64> = memory::zeros(losses.len())?;
    mass[0] = 1.0;
    let mut total = 0.0;
    monitor.begin("Comparing", length);
    for remaining in (0..length).rev() {
        let loss = expectation(&mass, losses);
        total += loss;
        for (next, inflows) in next_mass.iter_mut().zip(&graph.transitions) {
            let flows = inflows
                .iter()
                .map(|step| mass[step.source] * step.probability);
            *next = flows.sum();
            monitor.spend(inflows.len())?;
        }
        let moved = mass
            .iter()
            .zip(&next_mass)
            .map(|(old, new)| (old - new).abs());
        if moved.sum::<f64>() < f64::EPSILON {
            // To the last digit, every later value has the same loss.
            total += loss * remaining as f64;
            break;
        }
        std::mem::swap(&mut mass, &mut next_mass);
        monitor.advance(1)?;
    }
    Ok(total / length as f64)
}

/// An infinite value counts for nothing where there is no mass.
fn expectation(mass: &[f64], values: &[f64]) -> f64 {
    let terms = mass.iter().zip(values).filter(|(&mass, _)| mass > 0.0);
    terms.map(|(mass, value)| mass * value).sum()
}
