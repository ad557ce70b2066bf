//! The Cholesky factor of a matrix that may be singular.
//!
//! Columns are taken in order, and one that depends on those before it is left out. That order is
//! what tells which terms of a design are aliased.

use super::block::dot;
use crate::{Monitor, Result};

/// A term is aliased when the earlier ones explain all but this share of its sum of squares.
pub(super) const RANK_TOLERANCE: f64 = 1e-11;
/// Under separation the information vanishes in some directions. They are followed down to here.
pub(super) const ROUNDING: f64 = 1e-14;

/// A lower triangle, by rows. A column that is left out has 0 on the diagonal and below.
pub(super) struct Cholesky {
    size: usize,
    lower: Vec<f64>,
}

impl Cholesky {
    /// Factors the lower triangle of a square matrix. A column is left out when those before it
    /// explain all but `tolerance` of its diagonal, so the scale of a column plays no part.
    pub fn new(
        mut lower: Vec<f64>,
        size: usize,
        tolerance: f64,
        monitor: &mut Monitor,
    ) -> Result<Self> {
        for index in 0..size {
            let (done, row) = lower.split_at_mut(index * size);
            substitute(done, size, &mut row[..index]);
            let pivot = row[index] - dot(&row[..index], &row[..index]);
            let is_independent = pivot > tolerance * row[index];
            row[index] = if is_independent { pivot.sqrt() } else { 0.0 };
            monitor.spend(index * index / 16)?;
        }
        Ok(Cholesky { size, lower })
    }

    pub fn is_left_out(&self, index: usize) -> bool {
        self.lower[index * self.size + index] == 0.0
    }

    /// The first column that is left out.
    pub fn first_dependent(&self) -> Option<usize> {
        (0..self.size).find(|&index| self.is_left_out(index))
    }

    /// Multiplies `vector` by the inverse of the matrix. Columns that are left out get 0.
    pub fn solve(&self, vector: &mut [f64]) {
        substitute(&self.lower, self.size, vector);
        for (index, row) in self.lower.chunks_exact(self.size).enumerate().rev() {
            let value = quotient(vector[index], row[index]);
            vector[index] = value;
            for (earlier, factor) in vector[..index].iter_mut().zip(row) {
                *earlier -= factor * value;
            }
        }
    }

    /// Rewrites a combination of estimates whose information is the matrix, so that the dot product
    /// of two is their covariance. It returns `false` if the variance is infinite.
    pub fn whiten(&self, combination: &mut [f64]) -> bool {
        let is_lost = |index: usize| combination[index] != 0.0 && self.is_left_out(index);
        let is_finite = !(0..self.size).any(is_lost);
        let first = combination.iter().position(|&value| value != 0.0);
        let first = first.unwrap_or(0);
        substitute(
            &self.lower[first * (self.size + 1)..],
            self.size,
            &mut combination[first..],
        );
        is_finite
    }
}

/// Multiplies `vector` by the inverse of the first rows of `lower`.
fn substitute(lower: &[f64], size: usize, vector: &mut [f64]) {
    for (index, row) in (0..vector.len()).zip(lower.chunks(size)) {
        vector[index] = quotient(vector[index] - dot(&vector[..index], row), row[index]);
    }
}

fn quotient(value: f64, diagonal: f64) -> f64 {
    if diagonal == 0.0 {
        0.0
    } else {
        value / diagonal
    }
}
