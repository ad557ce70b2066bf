//! Walks of a graph that last for exactly so many steps.

use super::graph::{Edge, Graph};
use crate::memory::{self, TryGrow};
use crate::{ensure_within, Error, Monitor, Result};

const MOST_CHANCES: usize = 50_000_000;
/// Far from the end, rows change by less than this fraction, and the last one stands for the rest.
const SETTLED: f64 = 1e-9;
/// A walk that is possible must not underflow into an impossible one.
const LEAST_CHANCE: f64 = 1e-150;
/// Edges to draw by their plain chances, before all of them are weighed.
const QUICK_TRIES: usize = 4;

/// The chance that a walk takes the steps that are left, and stops as it should: in a final state
/// if it `closes`, and otherwise without meeting one.
pub struct Horizon {
    closes: bool,
    vertices: usize,
    /// By steps left, then by vertex. The largest of each row is scaled to 1.
    chances: Vec<f64>,
}

impl Horizon {
    /// For walks of up to `longest` steps.
    pub fn new(graph: &Graph, closes: bool, longest: usize, monitor: &mut Monitor) -> Result<Self> {
        let vertices = graph.vertex_count();
        let mut horizon = Horizon {
            closes,
            vertices,
            chances: memory::filled(vertices, 1.0)?,
        };
        let mut row: Vec<f64> = memory::zeros(vertices)?;
        for left in 1..longest {
            let fit = horizon.fit(left);
            for (vertex, chance) in row.iter_mut().enumerate() {
                let edges = graph.edges(vertex);
                *chance = edges.iter().map(|edge| edge.chance * fit(edge)).sum();
                monitor.spend(1 + edges.len())?;
            }
            drop(fit);
            let largest = row.iter().copied().fold(0.0, f64::max);
            for chance in row.iter_mut().filter(|chance| **chance > 0.0) {
                *chance = (*chance / largest).max(LEAST_CHANCE);
            }
            let mut pairs = row.iter().zip(horizon.row(left - 1));
            if left > 1 && pairs.all(|(new, old)| (new - old).abs() <= SETTLED * old) {
                break;
            }
            ensure_within((left + 1) * vertices, MOST_CHANCES, "probabilities")?;
            horizon.chances.try_extend(row.iter().copied())?;
        }
        Ok(horizon)
    }

    /// One of a vertex's `edges`, for a walk with `left` steps to take, this one included.
    pub fn pick<'a>(
        &self,
        edges: &'a [Edge],
        left: usize,
        uniform: &mut dyn FnMut() -> f64,
    ) -> Result<&'a Edge> {
        let fit = self.fit(left);
        for _ in 0..QUICK_TRIES {
            let number = uniform();
            match edges.get(edges.partition_point(|edge| edge.cumulative <= number)) {
                Some(edge) if fit(edge) == 1.0 || uniform() < fit(edge) => return Ok(edge),
                _ => {}
            }
        }
        let weight = |edge: &Edge| edge.chance * fit(edge);
        let mut rest = uniform() * edges.iter().map(weight).sum::<f64>();
        let mut picked = None;
        for edge in edges.iter().filter(|edge| weight(edge) > 0.0) {
            picked = Some(edge);
            rest -= weight(edge);
            if rest < 0.0 {
                break;
            }
        }
        picked.ok_or(Error::Damaged("a series goes on after a final state"))
    }

    /// The scaled chance that a walk with `left` steps to take succeeds, if it starts by an edge.
    fn fit(&self, left: usize) -> impl Fn(&Edge) -> f64 + '_ {
        let (must_close, after) = (self.closes && left == 1, self.row(left - 1));
        move |edge| after[edge.to] * f64::from(u8::from(edge.is_final == must_close))
    }

    fn row(&self, left: usize) -> &[f64] {
        let last = self.chances.len() - self.vertices;
        &self.chances[left.saturating_mul(self.vertices).min(last)..][..self.vertices]
    }
}
