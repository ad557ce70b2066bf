//! The Markov chain of a fixed order that fits some series best.

use crate::memory::{self, TryGrow};
use crate::{Code, Monitor, Result, Series};
use rustc_hash::FxHashMap;

/// A state that follows a vertex.
#[derive(Clone, Copy)]
pub struct Edge {
    pub state: Code,
    pub is_final: bool,
    pub to: usize,
    pub chance: f64,
    /// The chance of this edge or an earlier one of its vertex.
    pub cumulative: f64,
}

/// A vertex for each string of `order` values that occurs. One that is never followed has no edge.
pub struct Graph {
    /// By segment: the vertex of its first values, or of all if it has no more than `order`.
    pub starts: Vec<usize>,
    edges: Vec<Edge>,
    /// Where the edges of each vertex start, and where the last ones end.
    bounds: Vec<usize>,
}

impl Graph {
    pub fn new(
        series: &Series,
        order: usize,
        finals: &[Code],
        monitor: &mut Monitor,
    ) -> Result<Self> {
        monitor.begin("Fitting the chain", series.observed());
        let mut vertices: FxHashMap<&[Code], usize> = FxHashMap::default();
        let mut vertex_of = |past| -> Result<usize> {
            vertices.try_reserve(1)?;
            let fresh = vertices.len();
            Ok(*vertices.entry(past).or_insert(fresh))
        };
        let mut weights: FxHashMap<(usize, Code, usize), f64> = FxHashMap::default();
        let mut starts = Vec::new();
        for segment in series.segments() {
            let values = &series.codes()[segment.span.clone()];
            let mut from = vertex_of(&values[..order.min(values.len())])?;
            starts.try_push(from)?;
            for time in order..values.len() {
                let to = vertex_of(&values[time + 1 - order..time + 1])?;
                weights.try_reserve(1)?;
                *weights.entry((from, values[time], to)).or_default() += segment.weight;
                from = to;
                monitor.advance(1)?;
                monitor.spend(order)?;
            }
        }
        let mut moves = memory::collect(weights)?;
        moves.sort_unstable_by_key(|&(key, _)| key);

        let (mut edges, mut bounds) = (memory::with_capacity(moves.len())?, vec![0]);
        for vertex in 0..vertices.len() {
            let rest = &moves[edges.len()..];
            let own = &rest[..rest.partition_point(|&((from, ..), _)| from == vertex)];
            let total: f64 = own.iter().map(|&(_, weight)| weight).sum();
            let mut so_far = 0.0;
            for &((_, state, to), weight) in own {
                so_far += weight;
                edges.push(Edge {
                    state,
                    is_final: finals.binary_search(&state).is_ok(),
                    to,
                    chance: weight / total,
                    cumulative: so_far / total,
                });
            }
            bounds.try_push(edges.len())?;
        }
        Ok(Graph {
            starts,
            edges,
            bounds,
        })
    }

    pub fn vertex_count(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn edges(&self, vertex: usize) -> &[Edge] {
        &self.edges[self.bounds[vertex]..self.bounds[vertex + 1]]
    }
}
