//! The entry point that simulates, on R's random stream.

use crate::convert::with_model;
use crate::host::reply_drawing;
use crate::read::Fields;
use crate::reply::Outcome;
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

/// The series to draw.
struct Plan<'a> {
    /// By series: its length after the burn-in, or the greatest.
    lengths: &'a [i32],
    burnin: usize,
    initial: &'a [Code],
    /// By series: a first value that takes the place of `initial`. It may be empty.
    first: &'a [Code],
}

impl Plan<'_> {
    /// Each series' length, and what it starts with.
    fn series(&self) -> impl Iterator<Item = (usize, &[Code])> {
        self.lengths.iter().enumerate().map(|(index, &length)| {
            let start = self.first.get(index..=index).unwrap_or(self.initial);
            (length as u32 as usize, start)
        })
    }

    fn lengths(&self) -> impl Iterator<Item = usize> + '_ {
        self.series().map(|(length, _)| length)
    }

    fn draw_whole(&self, simulator: &mut Simulator, monitor: &mut Monitor) -> Outcome<Robj> {
        let mut codes = Output::new(self.lengths().sum())?;
        let mut unfilled = codes.items();
        let longest = self.lengths().max().unwrap_or(0);
        let mut series = memory::filled(self.burnin + longest, Code::MISSING)?;
        for (length, start) in self.series() {
            let series = &mut series[..self.burnin + length];
            simulator.fill(series, start, monitor)?;
            take_front(&mut unfilled, length).copy_from_slice(&series[self.burnin..]);
        }
        record!(codes = codes, lengths = copy(self.lengths)?)
    }

    /// Memory follows the values that are drawn, so the greatest lengths can be generous.
    fn draw_until(
        &self,
        stops: &[Code],
        simulator: &mut Simulator,
        monitor: &mut Monitor,
    ) -> Outcome<Robj> {
        let is_stop = |code: Code| stops.binary_search(&code).is_ok();
        let (mut codes, mut lengths, mut series) = (Vec::new(), Vec::new(), Vec::new());
        for (length, start) in self.series() {
            let end = self.burnin + length;
            series.clear();
            series.try_extend(start.iter().copied().take(end))?;
            simulator.extend_until(&mut series, self.burnin, |_| false, monitor)?;
            // A first value was drawn too, unlike those of `initial`.
            let is_over = self.burnin == 0 && !self.first.is_empty() && is_stop(start[0]);
            if !is_over {
                simulator.extend_until(&mut series, end, is_stop, monitor)?;
            }
            let kept = &series[self.burnin..];
            ensure_within(codes.len() + kept.len(), MAX_LENGTH, "values")?;
            codes.try_extend(kept.iter().copied())?;
            lengths.try_push(kept.len() as i32)?;
        }
        record!(codes = copy(&codes)?, lengths = copy(&lengths)?)
    }
}

/// The states `until` must be in order.
#[extendr]
fn ffi_simulate(tree: Robj, request: Robj, host: Robj) -> Robj {
    reply_drawing(&host, |uniform, monitor| {
        let request = Fields::of(&request, "request")?;
        let plan = Plan {
            lengths: request.slice("lengths")?,
            burnin: request.count("burnin")?,
            initial: request.slice("init")?,
            first: request.slice("first")?,
        };
        let mut rank = rank_as_r_does;
        let ranker = request.flag("as_sample")?.then_some(&mut rank as Ranker);
        with_model(&tree, |model| {
            let ranker = ranker.map(|rank| rank as Ranker);
            let values = plan.lengths().map(|length| plan.burnin + length).sum();
            let mut simulator = Simulator::new(model, Draws { uniform, ranker }, values, monitor)?;
            monitor.begin("Simulating", values);
            match request.slice("until")? {
                [] => plan.draw_whole(&mut simulator, monitor),
                stops => plan.draw_until(stops, &mut simulator, monitor),
            }
        })
    })
}

extendr_module! {
    mod simulate;
    fn ffi_simulate;
}
