//! A whole grown tree, held as a caller would hold it.

use crate::cases::Case;
use ctxtree_core::count::{Cells, Grown, Places, Request};
use ctxtree_core::model::Table;
use ctxtree_core::rank::{Engine, Limits};
use ctxtree_core::{Code, Monitor, NodeId, Series};

#[derive(Debug, PartialEq)]
pub struct Tree {
    pub states: usize,
    pub statistic: Vec<f64>,
    pub cells: Cells,
    pub places: Places,
    pub text: Vec<Code>,
}

pub fn limits(min_size: f64, max_depth: usize) -> Limits {
    Limits {
        min_size,
        min_split: 0.0,
        max_depth,
        exact_when_certain: true,
        each_position: true,
    }
}

impl Tree {
    pub fn grow(case: &Case, limits: Limits, engine: Engine, threads: usize) -> Self {
        Tree::of(&case.series(), limits, engine, threads)
    }

    pub fn of(series: &Series, limits: Limits, engine: Engine, threads: usize) -> Self {
        let monitor = &mut Monitor::new(threads, None);
        let grown = Grown::new(series, limits, engine, monitor).unwrap();
        Tree::whole(&grown, series, limits, monitor)
    }

    pub fn whole(grown: &Grown, series: &Series, limits: Limits, monitor: &mut Monitor) -> Self {
        let kept: Vec<NodeId> = (0..grown.node_count()).map(NodeId::at).collect();
        let request = Request {
            kept: &kept,
            short_leaves: false,
            positions: limits.each_position,
        };
        let (cells, places) = grown
            .fetch(series, &request, |cells| cells, monitor)
            .unwrap();
        Tree {
            states: series.states(),
            text: series
                .codes()
                .iter()
                .map(|&code| code.max(Code::FIRST))
                .collect(),
            statistic: cells.statistic.clone(),
            cells,
            places,
        }
    }

    pub fn size(&self) -> usize {
        self.statistic.len()
    }

    pub fn parent(&self, node: usize) -> usize {
        self.places.shape.parent[node].index()
    }

    pub fn depth(&self) -> usize {
        *self.places.shape.depth.iter().max().unwrap() as usize
    }

    pub fn table(&self, pseudo_count: f64) -> Table<'_> {
        Table {
            states: self.states,
            parent: &self.places.shape.parent,
            last: &self.places.shape.last,
            depth: &self.places.shape.depth,
            word_end: &self.places.word_end,
            total: &self.cells.total,
            cell_end: &self.cells.end,
            cell_state: &self.cells.state,
            cell_count: &self.cells.count,
            text: &self.text,
            pseudo_count,
        }
    }

    /// Every string of the tree, with the node on whose edge it lies.
    pub fn points(&self) -> impl Iterator<Item = (&[Code], usize)> {
        (0..self.size()).flat_map(move |node| {
            let shortest = if node == 0 {
                0
            } else {
                self.places.shape.depth[self.parent(node)] + 1
            };
            let end = self.places.word_end[node] as usize;
            (shortest..=self.places.shape.depth[node])
                .map(move |depth| (&self.text[end - depth as usize..end], node))
        })
    }

    pub fn counts(&self, node: usize) -> Vec<f64> {
        let mut counts = vec![0.0; self.states];
        let start = if node == 0 {
            0
        } else {
            self.cells.end[node - 1]
        };
        for cell in start as usize..self.cells.end[node] as usize {
            counts[self.cells.state[cell].index()] = self.cells.count[cell];
        }
        counts
    }

    /// The longest string of the tree that ends `past`, by trying them all.
    pub fn deepest(&self, past: &[Code]) -> (&[Code], usize) {
        let matches = self.points().filter(|(word, _)| past.ends_with(word));
        matches.max_by_key(|(word, _)| word.len()).unwrap()
    }
}
