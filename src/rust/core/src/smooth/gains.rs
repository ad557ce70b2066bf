//! What each context adds to the next shorter one, so that the caller can choose a small tree.

use super::counts::{Cells, Scratch};
use super::shape::{Match, Node};
use super::Predictor;
use crate::memory::{self, TryGrow};
use crate::{Monitor, NodeId, Result};

/// Columns with a row for the root and each node seen more than once, in preorder.
#[derive(Default)]
pub struct Gains {
    /// Its parent.
    pub parent: Vec<NodeId>,
    /// Its length.
    pub depth: Vec<i32>,
    /// Where it ends in the series.
    pub word_end: Vec<i32>,
    /// The relative entropy of the first context on its edge to its parent, both cut, times its
    /// frequency. The states that never follow it are taken as one.
    pub gain: Vec<f64>,
}

/// A node on the way from the root to the one in hand. Only the states that follow it are current.
struct Level {
    /// By state: what it hands to longer contexts.
    blended: Vec<f64>,
    /// By state: what it predicts if it is cut.
    cut: Vec<f64>,
}

impl Level {
    fn new(states: usize, probability: f64) -> Result<Self> {
        Ok(Level {
            blended: memory::filled(states, probability)?,
            cut: memory::filled(states, probability)?,
        })
    }
}

impl Predictor<'_> {
    /// Visits the whole tree, in time linear in its size.
    pub fn gains(&self, monitor: &mut Monitor) -> Result<Gains> {
        let shape = self.counted.shape;
        let (mut gains, mut scratch, mut children) =
            (Gains::default(), Scratch::default(), Vec::new());
        let mut levels = vec![Level::new(shape.states, self.uniform)?];
        // Each with its parent, its first depth and its parent's level.
        let mut waiting: Vec<(Node, NodeId, usize, usize)> =
            vec![(shape.root_edge().node, NodeId::NONE, 0, 0)];
        let mut passed = 0;
        monitor.begin("Weighing contexts", shape.rows.len());
        while let Some((node, parent, first, level)) = waiting.pop() {
            let cells = self.counted.cells(node, &mut scratch);
            monitor
                .advance(node.rows().start - std::mem::replace(&mut passed, node.rows().start))?;
            if level > 0 && cells.total.count <= 1.0 {
                continue;
            }
            if levels.len() == level + 1 {
                levels.push(Level::new(shape.states, 0.0)?);
            }
            let (above, below) = levels.split_at_mut(level + 1);
            let edge = Match {
                node,
                first,
                last: node.depth(),
            };
            self.descend(edge, cells, &above[level], &mut below[0]);

            let id = NodeId::at(gains.parent.len());
            gains.parent.try_push(parent)?;
            gains.depth.try_push(node.depth() as i32)?;
            gains
                .word_end
                .try_push(shape.rows[node.rows().start].position as i32)?;
            gains
                .gain
                .try_push(self.gain(first, cells, &above[level]))?;
            shape.children(node, &mut children)?;
            waiting.try_extend(
                (children.drain(..).rev()).map(|child| (child, id, node.depth() + 1, level + 1)),
            )?;
        }
        Ok(gains)
    }

    fn descend(&self, edge: Match, cells: Cells, parent: &Level, own: &mut Level) {
        let [blended, cut] = [false, true].map(|is_cut| self.step(edge, cells.total, is_cut));
        for (state, counts) in cells.iter() {
            own.blended[state] = blended.apply(counts, parent.blended[state]);
            own.cut[state] = cut.apply(counts, parent.blended[state]);
        }
    }

    fn gain(&self, depth: usize, cells: Cells, parent: &Level) -> f64 {
        let term = |p: f64, q: f64| {
            if p > 0.0 && q > 0.0 {
                p * (p / q).ln()
            } else {
                0.0
            }
        };
        let step = self.tuning.cut_step(depth, cells.total);
        let (mut entropy, mut own_rest, mut parent_rest) = (0.0, 1.0, 1.0);
        for (state, counts) in cells.iter() {
            let own = step.apply(counts, parent.blended[state]);
            entropy += term(own, parent.cut[state]);
            (own_rest, parent_rest) = (own_rest - own, parent_rest - parent.cut[state]);
        }
        let frequency = cells.total.count / self.counted.root().total.count;
        frequency * (entropy + term(own_rest, parent_rest)).max(0.0)
    }
}
