//! The numbers that a regression reads, gathered into blocks of rows.

use super::block::{add_products, Lane, BLOCK};
use super::cholesky::{Cholesky, RANK_TOLERANCE};
use super::covariates::{Row, Term};
use crate::{memory, Monitor, Result};
use std::array::from_fn;

/// Up to this many lanes, 32 MB, are gathered once. The others are at each pass.
const MOST_KEPT_LANES: usize = 1 << 15;

/// Up to [`BLOCK`] rows. Beyond them, `weights` and `counts` are 0.
pub(super) struct Block<'a> {
    pub rows: usize,
    pub weights: &'a Lane,
    /// By outcome: the weights of the rows that have it.
    pub counts: &'a [Lane],
    /// The intercept, then the terms.
    pub columns: &'a [Lane],
}

pub(super) struct Design<'a> {
    rows: &'a [Row],
    /// In order of lag.
    terms: Vec<Term<'a>>,
    /// The states that have parameters.
    outcomes: Vec<usize>,
    /// The first blocks, `stride` lanes apart.
    kept: Vec<Lane>,
    stride: usize,
}

impl<'a> Design<'a> {
    pub fn new(rows: &'a [Row], terms: Vec<Term<'a>>, outcomes: Vec<usize>) -> Result<Self> {
        let stride = 2 + outcomes.len() + terms.len();
        // Without terms, the counts of the states are all that a fit needs.
        let blocks = match terms.len() {
            0 => 0,
            _ => rows.len().div_ceil(BLOCK).min(MOST_KEPT_LANES / stride),
        };
        let mut design = Design {
            rows,
            terms,
            outcomes,
            kept: Vec::new(),
            stride,
        };
        let mut kept = memory::zeros(blocks * stride)?;
        for (rows, lanes) in rows.chunks(BLOCK).zip(kept.chunks_mut(stride)) {
            design.gather(rows, lanes);
        }
        design.kept = kept;
        Ok(design)
    }

    pub fn terms(&self) -> &[Term<'a>] {
        &self.terms
    }

    pub fn outcomes(&self) -> &[usize] {
        &self.outcomes
    }

    /// Drops a lag and those beyond it, which needs no new gathering.
    pub fn drop_lags_from(&mut self, lag: usize) {
        self.terms.retain(|term| term.lag < lag);
    }

    /// Drops the terms whose index `is_dropped`.
    pub fn drop_terms(&mut self, is_dropped: impl Fn(usize) -> bool) -> Result<()> {
        let kept = (0..self.terms.len()).filter(|&index| !is_dropped(index));
        let terms = memory::collect(kept.map(|index| self.terms[index]))?;
        if terms.len() < self.terms.len() {
            *self = Design::new(self.rows, terms, std::mem::take(&mut self.outcomes))?;
        }
        Ok(())
    }

    /// Drops each term that the intercept and the terms before it explain.
    pub fn drop_aliased(&mut self, monitor: &mut Monitor) -> Result<()> {
        if self.terms.is_empty() {
            return Ok(());
        }
        let width = 1 + self.terms.len();
        let mut products = memory::zeros(width.saturating_mul(width))?;
        self.each_block(|block| {
            add_products(
                block.columns,
                block.weights,
                block.rows,
                &mut products,
                width,
            );
            monitor.spend(block.rows * (1 + products.len() / 16))
        })?;
        let factor = Cholesky::new(products, width, RANK_TOLERANCE, monitor)?;
        self.drop_terms(|index| factor.is_left_out(index + 1))
    }

    pub fn each_block(&self, mut visit: impl FnMut(Block) -> Result<()>) -> Result<()> {
        let (mut kept, mut spare) = (self.kept.chunks(self.stride), Vec::new());
        for rows in self.rows.chunks(BLOCK) {
            let lanes = kept.next().unwrap_or_else(|| {
                spare.resize(self.stride, [0.0; BLOCK]);
                self.gather(rows, &mut spare);
                &spare
            });
            let (counts, columns) = lanes[1..].split_at(self.outcomes.len());
            visit(Block {
                rows: rows.len(),
                weights: &lanes[0],
                counts,
                columns: &columns[..=self.terms.len()],
            })?;
        }
        Ok(())
    }

    fn gather(&self, rows: &[Row], lanes: &mut [Lane]) {
        let (weighted, columns) = lanes.split_at_mut(1 + self.outcomes.len());
        let outcomes = std::iter::once(None).chain(self.outcomes.iter().map(Some));
        for (lane, outcome) in weighted.iter_mut().zip(outcomes) {
            for (weight, row) in lane.iter_mut().zip(rows) {
                let counts = outcome.map_or(true, |&state| state == row.state as usize);
                *weight = row.weight * f64::from(u8::from(counts));
            }
            lane[rows.len()..].fill(0.0);
        }
        columns[0].fill(1.0);
        let times: [usize; BLOCK] = from_fn(|at| rows.get(at).map_or(0, |row| row.time as usize));
        // A few lags bring in every cache line, and many loads that miss are quickest together.
        let oldest = self.terms.last().map_or(0, |term| term.lag);
        for is_first in [true, false] {
            for (term, column) in self.terms.iter().zip(&mut columns[1..]) {
                if is_first == (term.lag % 8 == 1 || term.lag == oldest) {
                    term.gather(&times[..rows.len()], column);
                }
            }
        }
    }
}
