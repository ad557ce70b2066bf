//! Times Dijkstra's algorithm with the Fibonacci heap and with the standard `BinaryHeap`, on graphs
//! shaped like the chain of a full context tree. From `src/rust`:
//!
//!     cargo run --release -p ctxtree-core --example heaps

use ctxtree_core::chain::heap::{Arena, Handle, Heap};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::time::Instant;

/// A vertex for each string of some length. An edge adds a state to it and drops its oldest.
struct Graph {
    states: usize,
    vertices: usize,
    lengths: Vec<u64>,
}

impl Graph {
    fn new(states: usize, depth: u32) -> Self {
        let (vertices, mut rng) = (states.pow(depth), fastrand::Rng::with_seed(1));
        let lengths = (0..vertices * states).map(|_| rng.u64(1..1 << 30));
        Graph {
            states,
            vertices,
            lengths: lengths.collect(),
        }
    }

    fn edges(&self, from: usize) -> impl Iterator<Item = (usize, u64)> + '_ {
        let edges = from * self.states..(from + 1) * self.states;
        edges.map(|edge| (edge % self.vertices, self.lengths[edge]))
    }
}

fn with_fibonacci_heap(graph: &Graph) -> Vec<u64> {
    let mut distances = vec![u64::MAX; graph.vertices];
    let mut handles: Vec<Option<Handle>> = vec![None; graph.vertices];
    let (mut arena, mut heap) = (Arena::default(), Heap::default());
    distances[0] = 0;
    arena.insert(&mut heap, 0, 0).unwrap();
    while let Some((distance, from)) = arena.delete_min(&mut heap) {
        for (to, length) in graph.edges(from as usize) {
            if distance + length < distances[to] {
                distances[to] = distance + length;
                match handles[to] {
                    Some(item) => _ = arena.decrease_key(&mut heap, item, distances[to]),
                    None => handles[to] = arena.insert(&mut heap, distances[to], to as u32).ok(),
                }
            }
        }
    }
    distances
}

/// It cannot decrease a key, so a vertex is queued again and its older entries are skipped.
fn with_binary_heap(graph: &Graph) -> Vec<u64> {
    let mut distances = vec![u64::MAX; graph.vertices];
    let mut heap = BinaryHeap::from([Reverse((0, 0))]);
    distances[0] = 0;
    while let Some(Reverse((distance, from))) = heap.pop() {
        if distance > distances[from] {
            continue;
        }
        for (to, length) in graph.edges(from) {
            if distance + length < distances[to] {
                distances[to] = distance + length;
                heap.push(Reverse((distances[to], to)));
            }
        }
    }
    distances
}

/// The median seconds of five runs, and the distances.
fn time(search: fn(&Graph) -> Vec<u64>, graph: &Graph) -> (f64, Vec<u64>) {
    let mut runs: [_; 5] = std::array::from_fn(|_| {
        let start = Instant::now();
        let distances = search(graph);
        (start.elapsed(), distances)
    });
    runs.sort();
    let [_, _, (elapsed, distances), ..] = runs;
    (elapsed.as_secs_f64(), distances)
}

fn main() {
    println!("states  vertices  Fibonacci  BinaryHeap  ratio");
    for (states, depth) in [(4, 6), (4, 10), (64, 3), (2000, 1)] {
        let graph = Graph::new(states, depth);
        let (fibonacci, found) = time(with_fibonacci_heap, &graph);
        let (binary, expected) = time(with_binary_heap, &graph);
        assert!(found == expected);
        let (vertices, ratio) = (graph.vertices, fibonacci / binary);
        println!("{states:6} {vertices:9} {fibonacci:8.4} s {binary:9.4} s {ratio:6.2}");
    }
}
