//! The entry point that simulates, on R's random stream.

use crate::convert::with_model;
use crate::failure::Outcome;
use crate::host::reply_drawing;
use crate::read::Fields;
use crate::sys::Rf_revsort;
use crate::write::{copy, record, Output};
use ctxtree_core::memory::{self, TryGrow};
use ctxtree_core::model::{Draws, Ranker, Simulator};
use ctxtree_core::slices::take_front;
use ctxtree_core::{ensure_within, Code, Monitor, MAX_LENGTH};
use extendr_api::prelude::*;
use std::ffi::c_int;

/// The order in which `sample()` tries the states. Ties fall as R's own heapsort leaves them.
pub fn rank_as_r_does(probabilities: &mut [f64], states: &mut [Code]) {
    let length = probabilities.len().min(states.len()) as c_int;
    // SAFETY: both slices hold `length` items, and the sort neither allocates nor jumps.
    unsafe {
        Rf_revsort(
            probabilities.as_mut_ptr(),
            states.as_mut_ptr().cast(),
            length,
        )
    }
}

/// Draws values onto a series.
pub trait Source {
    /// Goes on until `series` has `length` values, or the latest one `is_stop`.
    fn extend_until(
        &mut self,
        series: &mut Vec<Code>,
        length: usize,
        is_stop: impl Fn(Code) -> bool,
        monitor: &mut Monitor,
    ) -> ctxtree_core::Result<()>;

    /// Goes on until `series` has `length` values.
    fn extend(
        &mut self,
        series: &mut Vec<Code>,
        length: usize,
        monitor: &mut Monitor,
    ) -> ctxtree_core::Result<()> {
        self.extend_until(series, length, |_| false, monitor)
    }
}

impl Source for Simulator<'_> {
    fn extend_until(
        &mut self,
        series: &mut Vec<Code>,
        length: usize,
        is_stop: impl Fn(Code) -> bool,
        monitor: &mut Monitor,
    ) -> ctxtree_core::Result<()> {
        Simulator::extend_until(self, series, length, is_stop, monitor)
    }

    fn extend(
        &mut self,
        series: &mut Vec<Code>,
        length: usize,
        monitor: &mut Monitor,
    ) -> ctxtree_core::Result<()> {
        let initial = memory::collect(series.iter().copied())?;
        series.try_extend((initial.len()..length).map(|_| Code::MISSING))?;
        self.fill(series, &initial, monitor)
    }
}

/// The series to draw.
pub struct Plan<'a> {
    /// By series: its length after the burn-in, or the greatest.
    lengths: &'a [i32],
    burnin: usize,
    initial: &'a [Code],
    /// By series: a first value that takes the place of `initial`. It may be empty.
    first: &'a [Code],
    /// The states that end a series, in order.
    stops: &'a [Code],
}

impl<'a> Plan<'a> {
    /// `request` comes from `simulate_series()` in R.
    pub fn of(request: &'a Fields) -> Outcome<Self> {
        Ok(Plan {
            lengths: request.slice("lengths")?,
            burnin: request.count("burnin")?,
            initial: request.slice("init")?,
            first: request.slice("first")?,
            stops: request.slice("until")?,
        })
    }

    /// The most values that it draws.
    pub fn values(&self) -> usize {
        self.series().map(|(length, _)| self.burnin + length).sum()
    }

    /// The `codes` of the series, end to end, and their `lengths`.
    pub fn draw(&self, source: &mut impl Source, monitor: &mut Monitor) -> Outcome<Robj> {
        monitor.begin("Simulating", self.values());
        if self.stops.is_empty() {
            self.draw_whole(source, monitor)
        } else {
            self.draw_until(source, monitor)
        }
    }

    /// Each series' length, and what it starts with.
    fn series(&self) -> impl Iterator<Item = (usize, &[Code])> {
        self.lengths.iter().enumerate().map(|(index, &length)| {
            let start = self.first.get(index..=index).unwrap_or(self.initial);
            let length = length as u32 as usize;
            (length, &start[..start.len().min(self.burnin + length)])
        })
    }

    fn draw_whole(&self, source: &mut impl Source, monitor: &mut Monitor) -> Outcome<Robj> {
        let mut codes = Output::new(self.series().map(|(length, _)| length).sum())?;
        let (mut unfilled, mut series) = (codes.items(), Vec::new());
        for (length, start) in self.series() {
            series.clear();
            series.try_extend(start.iter().copied())?;
            source.extend(&mut series, self.burnin + length, monitor)?;
            take_front(&mut unfilled, length).copy_from_slice(&series[self.burnin..]);
        }
        record!(codes = codes, lengths = copy(self.lengths)?)
    }

    /// Memory follows the values that are drawn, so the greatest lengths can be generous.
    fn draw_until(&self, source: &mut impl Source, monitor: &mut Monitor) -> Outcome<Robj> {
        let is_stop = |code: Code| self.stops.binary_search(&code).is_ok();
        let (mut codes, mut lengths, mut series) = (Vec::new(), Vec::new(), Vec::new());
        for (length, start) in self.series() {
            series.clear();
            series.try_extend(start.iter().copied())?;
            source.extend(&mut series, self.burnin, monitor)?;
            // A first value was drawn too, unlike those of `initial`.
            let is_drawn = self.burnin == 0 && !self.first.is_empty();
            if !(is_drawn && start.iter().copied().any(is_stop)) {
                source.extend_until(&mut series, self.burnin + length, is_stop, monitor)?;
            }
            let kept = &series[self.burnin..];
            ensure_within(codes.len() + kept.len(), MAX_LENGTH, "values")?;
            codes.try_extend(kept.iter().copied())?;
            lengths.try_push(kept.len() as i32)?;
        }
        record!(codes = copy(&codes)?, lengths = copy(&lengths)?)
    }
}

#[extendr]
fn ffi_simulate(tree: Robj, request: Robj, host: Robj) -> Robj {
    reply_drawing(&host, |uniform, monitor| {
        let request = Fields::of(&request, "request")?;
        let plan = Plan::of(&request)?;
        let mut rank = rank_as_r_does;
        let ranker = request.flag("as_sample")?.then_some(&mut rank as Ranker);
        with_model(&tree, |model| {
            let ranker = ranker.map(|rank| rank as Ranker);
            let draws = Draws { uniform, ranker };
            let simulator = Simulator::new(model, draws, plan.values(), monitor)?;
            plan.draw(&mut simulator.barring(request.slice("begin")?), monitor)
        })
    })
}

extendr_module! {
    mod simulate;
    fn ffi_simulate;
}
