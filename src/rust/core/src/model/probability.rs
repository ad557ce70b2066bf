//! Probabilities of the next state.

use super::{Answer, Base, Distribution, Model};
use crate::{ensure, memory, Code, Monitor, NodeId, Result};

/// Rows computed between two reports of progress.
const CHUNK: usize = 1 << 16;

impl Model<'_> {
    /// The probability that the valid code `state` follows `node`.
    #[inline]
    pub(crate) fn probability(&self, node: usize, state: Code) -> f64 {
        let count = self
            .cell(node, state)
            .map_or(0.0, |cell| self.0.cell_count[cell]);
        (count + self.0.pseudo_count) / self.smoothed_total(node)
    }

    #[inline]
    pub(crate) fn smoothed_total(&self, node: usize) -> f64 {
        self.0.total[node] + self.0.pseudo_count * self.states() as f64
    }

    /// The root's counts, by state.
    pub(crate) fn base(&self) -> Result<Base> {
        let mut counts = memory::zeros(self.states())?;
        for cell in self.cells(0) {
            counts[self.0.cell_state[cell].index()] = self.0.cell_count[cell];
        }
        Base::new(counts)
    }

    /// Adds `weight` times the probabilities after `node` to a distribution on [`Self::base`].
    #[inline]
    pub(crate) fn add_to(&self, next: &mut Distribution, node: usize, weight: f64) {
        let scale = weight / self.smoothed_total(node);
        next.floor += scale * self.0.pseudo_count;
        if node == 0 {
            next.scale += scale;
        } else {
            for cell in self.cells(node) {
                next.add(self.0.cell_state[cell], scale * self.0.cell_count[cell]);
            }
        }
    }

    /// Answers for the distribution after each of the nodes `ids`.
    pub fn answer(&self, ids: &[NodeId], answer: Answer, monitor: &mut Monitor) -> Result<()> {
        self.base()?
            .answer(ids.len(), answer, monitor, |row, next| {
                if ids[row] != NodeId::MISSING {
                    self.add_to(next, self.node(ids[row])?, 1.0);
                }
                Ok(ids[row] != NodeId::MISSING)
            })
    }

    /// Writes the distribution after each of the nodes `ids`, as a matrix with a column per state.
    /// A missing id gives a row of `missing`.
    pub fn distributions(
        &self,
        ids: &[NodeId],
        matrix: &mut [f64],
        missing: f64,
        monitor: &mut Monitor,
    ) -> Result<()> {
        ensure(
            matrix.len() == ids.len() * self.states(),
            "the result has the wrong length",
        )?;
        monitor.begin("Predicting", matrix.len());
        let columns = matrix
            .chunks_mut(ids.len().max(1))
            .zip(Code::all(self.states()));
        monitor.run(columns.collect(), |(column, state), monitor| {
            let known = self.worth_tabulating(ids.len());
            let known = memory::collect((0..known).map(|node| self.probability(node, state)))?;
            for (ids, column) in ids.chunks(CHUNK).zip(column.chunks_mut(CHUNK)) {
                for (&id, slot) in ids.iter().zip(column) {
                    *slot = match known.get(id.index()) {
                        Some(&probability) => probability,
                        None if id == NodeId::MISSING => missing,
                        None => self.probability(self.node(id)?, state),
                    };
                }
                monitor.advance(ids.len())?;
            }
            Ok(())
        })?;
        Ok(())
    }

    /// Writes the most frequent state after each of the nodes `ids`, the first of equals.
    pub fn likeliest(&self, ids: &[NodeId], states: &mut [Code]) -> Result<()> {
        let of_node = |node: usize| {
            let counts = self.0.cell_count;
            let better = |best: usize, cell: usize| {
                if counts[cell] > counts[best] {
                    cell
                } else {
                    best
                }
            };
            self.0.cell_state[self.cells(node).reduce(better).unwrap_or(0)]
        };
        let known = memory::collect((0..self.worth_tabulating(ids.len())).map(of_node))?;
        for (&id, slot) in ids.iter().zip(states) {
            *slot = match known.get(id.index()) {
                Some(&state) => state,
                None if id == NodeId::MISSING => Code::MISSING,
                None => of_node(self.node(id)?),
            };
        }
        Ok(())
    }

    /// With more rows than nodes, each node is worked out once.
    fn worth_tabulating(&self, rows: usize) -> usize {
        if rows > self.node_count() {
            self.node_count()
        } else {
            0
        }
    }

    /// Writes the log-probability that `states[i]` follows the node `ids[i]`. A missing id gives
    /// `missing`. If the rows far outnumber the pairs of node and state, each is worked out once.
    pub fn log_probabilities(
        &self,
        ids: &[NodeId],
        states: &[Code],
        (logs, missing): (&mut [f64], f64),
        monitor: &mut Monitor,
    ) -> Result<()> {
        ensure(
            ids.len() == states.len() && ids.len() == logs.len(),
            "its columns differ in length",
        )?;
        let log_of = |node: usize, state: Code| self.probability(node, state).ln();
        let size = self.states();
        let cells = size * self.worth_tabulating(ids.len() / (2 * size));
        let known = (0..cells).map(|cell| log_of(cell / size, Code::at(cell % size)));
        let known = memory::collect(known)?;
        monitor.begin("Scoring", ids.len());
        let tasks = ids
            .chunks(CHUNK)
            .zip(states.chunks(CHUNK))
            .zip(logs.chunks_mut(CHUNK));
        monitor.run(tasks.collect(), |((ids, states), logs), monitor| {
            for ((&id, &state), slot) in ids.iter().zip(states).zip(logs) {
                if id == NodeId::MISSING {
                    *slot = missing;
                    continue;
                }
                let (node, state) = (self.node(id)?, self.state(state)?);
                let known = known.get(node * size + state.index()).copied();
                *slot = known.unwrap_or_else(|| log_of(node, state));
            }
            monitor.advance(ids.len())
        })?;
        Ok(())
    }

    #[inline]
    pub(crate) fn state(&self, code: Code) -> Result<Code> {
        crate::series::ensure_codes(&[code], self.states()).map(|()| code)
    }
}
