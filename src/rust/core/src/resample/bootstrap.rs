//! The parametric bootstrap of a Markov chain of fixed order.
//!
//! A segment keeps its first values, its length, and whether it ends in a final state. The rest is
//! drawn from the fitted chain given those, so no walk stops early or runs into an unseen past.

use super::graph::Graph;
use super::horizon::Horizon;
use crate::{ensure, memory, Code, Monitor, Result, Series};
use std::ops::Range;

/// The part of a segment that is drawn anew.
struct Walk {
    span: Range<usize>,
    start: usize,
    closes: bool,
}

/// Draws series that are laid out as the given ones.
pub struct Bootstrap {
    codes: Vec<Code>,
    walks: Vec<Walk>,
    graph: Graph,
    open: Horizon,
    closing: Horizon,
}

impl Bootstrap {
    /// Fits the chain. Weights must be positive, and the `finals` in order.
    pub fn new(
        series: &Series,
        order: usize,
        finals: &[Code],
        monitor: &mut Monitor,
    ) -> Result<Self> {
        let segments = series.segments();
        let are_weighted = segments.iter().all(|segment| segment.weight > 0.0);
        ensure(are_weighted && !segments.is_empty(), "a weight is invalid")?;
        let graph = Graph::new(series, order, finals, monitor)?;
        let walks = segments.iter().zip(&graph.starts).map(|(segment, &start)| {
            let Range { start: first, end } = segment.span;
            Walk {
                span: first.saturating_add(order).min(end)..end,
                start,
                closes: finals.binary_search(&series.codes()[end - 1]).is_ok(),
            }
        });
        let walks = memory::collect(walks)?;
        let mut horizon = |closes: bool| {
            let alike = walks.iter().filter(|walk| walk.closes == closes);
            let longest = alike.map(|walk| walk.span.len()).max().unwrap_or(0);
            Horizon::new(&graph, closes, longest, monitor)
        };
        Ok(Bootstrap {
            codes: memory::collect(series.codes().iter().copied())?,
            open: horizon(false)?,
            closing: horizon(true)?,
            walks,
            graph,
        })
    }

    /// The codes of one replicate. `uniform` gives numbers between 0 and 1.
    pub fn draw(
        &mut self,
        uniform: &mut dyn FnMut() -> f64,
        monitor: &mut Monitor,
    ) -> Result<&[Code]> {
        monitor.begin("Simulating", self.codes.len());
        for walk in &self.walks {
            let horizon = if walk.closes {
                &self.closing
            } else {
                &self.open
            };
            let mut vertex = walk.start;
            for position in walk.span.clone() {
                let edges = self.graph.edges(vertex);
                let edge = horizon.pick(edges, walk.span.end - position, uniform)?;
                (self.codes[position], vertex) = (edge.state, edge.to);
                monitor.advance(1)?;
            }
        }
        Ok(&self.codes)
    }
}
