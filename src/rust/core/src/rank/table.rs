//! The table engine, for shallow trees: one pass counts each past with its next state, and the
//! table is then read in order. Its ranking has a row for each cell, not for each position.

use super::ranking::Ranking;
use super::Limits;
use crate::{memory, Code, Monitor, Result, Series};
use std::ops::Range;

/// A larger table would miss every cache.
const MOST_BITS: usize = 24;
/// Positions counted between two reports of progress.
const CHUNK: usize = 1 << 16;

/// Where each past and next state lie in a table.
///
/// A *key* holds the next state in its top bits, then the past from its most recent value. Pasts
/// that are shorter than `depth` have tables of their own, before that of the full ones.
#[derive(Clone, Copy)]
pub struct Layout {
    width: usize,
    depth: usize,
}

struct Table {
    weight: Vec<f64>,
    earliest: Vec<u32>,
}

impl Layout {
    /// The layout for `series`, if a table would be faster than sorting.
    pub fn suiting(series: &Series, limits: Limits) -> Option<Self> {
        // Even a tree of depth 0 tells the first value of each segment from the others.
        let (width, depth) = (series.width(), limits.max_depth.max(1));
        let bits = depth.saturating_add(1).saturating_mul(width);
        let is_small = bits <= MOST_BITS && 2 << bits <= series.counted();
        (is_small && !limits.each_position).then_some(Layout { width, depth })
    }

    /// The first cell for pasts of that length.
    #[inline]
    fn start(self, length: usize) -> usize {
        // One slot for each string of 1 to `length` values.
        ((1 << (self.width * (length + 1))) - 1) / ((1 << self.width) - 1) - 1
    }

    /// Ranks the distinct pasts of `series`.
    pub fn rank(self, series: &Series, limits: Limits, monitor: &mut Monitor) -> Result<Ranking> {
        let (length, cells) = (series.codes().len(), self.start(self.depth + 1));
        let parts = monitor.threads().min(length / (4 * cells)).max(1);
        let stretches = (0..parts).map(|part| length * part / parts..length * (part + 1) / parts);
        monitor.begin("Counting", series.observed());
        let tables = monitor.run(stretches.collect(), |stretch, monitor| {
            self.count(series, stretch, monitor)
        })?;
        self.read(&tables, series.states(), limits.max_depth, monitor)
    }

    fn count(self, series: &Series, stretch: Range<usize>, monitor: &mut Monitor) -> Result<Table> {
        let Layout { width, depth } = self;
        let mut table = Table {
            weight: memory::zeros(self.start(depth + 1))?,
            earliest: memory::zeros(self.start(depth + 1))?,
        };
        let starts: Vec<usize> = (0..=depth).map(|length| self.start(length)).collect();
        let codes = series.codes();
        let top = 1 << (width * depth);
        let shift_in = move |key: usize, code: &Code| (key >> width) + code.index() * top;
        for (start, piece) in series.pieces(stretch) {
            let weight = series.segment_at(start).weight;
            let known = piece.start.saturating_sub(depth).max(start)..piece.start;
            let mut key = codes[known].iter().fold(0, shift_in);
            let first_full = (start + depth).clamp(piece.start, piece.end);
            for (position, code) in (piece.start..).zip(&codes[piece.start..first_full]) {
                key = shift_in(key, code);
                let length = position - start;
                let cell = key >> (width * (depth - length));
                table.add(
                    starts[length],
                    [(cell, position)].into_iter(),
                    weight,
                    series,
                );
            }
            for first in (first_full..piece.end).step_by(CHUNK) {
                let chunk = &codes[first..piece.end.min(first + CHUNK)];
                let cells = chunk.iter().map(|code| {
                    key = shift_in(key, code);
                    key
                });
                table.add(starts[depth], cells.zip(first..), weight, series);
                monitor.advance(chunk.len())?;
            }
            monitor.advance(first_full - piece.start)?;
        }
        Ok(table)
    }

    /// `tables` are in the order of their stretches.
    fn read(
        self,
        tables: &[Table],
        states: usize,
        max_depth: usize,
        monitor: &mut Monitor,
    ) -> Result<Ranking> {
        let Layout { width, depth } = self;
        let starts: Vec<usize> = (0..=depth).map(|length| self.start(length)).collect();
        let mut ranking = Ranking::default();
        let mut shared = 0;
        for past in 0..1usize << (width * depth) {
            // Only its trailing zeros part a past from the one before, and may stand for no value.
            let shortest = depth.saturating_sub(past.trailing_zeros() as usize / width);
            shared = shared.min(shortest.saturating_sub(1));
            for (length, start) in starts.iter().enumerate().skip(shortest) {
                for state in 0..states {
                    let cell =
                        start + (state << (width * length) | past >> (width * (depth - length)));
                    let mut seen = tables.iter().filter(|table| table.weight[cell] > 0.0);
                    if let Some(first) = seen.next() {
                        let weight =
                            seen.fold(first.weight[cell], |sum, table| sum + table.weight[cell]);
                        ranking.push(first.earliest[cell], state, shared, weight)?;
                        shared = length.min(max_depth);
                    }
                }
            }
            monitor.spend(states)?;
        }
        Ok(ranking)
    }
}

impl Table {
    /// Counts positions, each with its cell after `start`.
    #[inline(always)]
    fn add(
        &mut self,
        start: usize,
        cells: impl Iterator<Item = (usize, usize)>,
        weight: f64,
        series: &Series,
    ) {
        let (weights, earliest) = (&mut self.weight[start..], &mut self.earliest[start..]);
        let add = |(cell, position): (usize, usize)| {
            let before = weights[cell];
            if before.to_bits() == 0 {
                earliest[cell] = position as u32;
            }
            weights[cell] = before + weight;
        };
        match series.selection() {
            None => cells.for_each(add),
            Some(chosen) => cells
                .filter(|&(_, position)| chosen.contains(position))
                .for_each(add),
        }
    }
}
