//! The entry point that simulates, on R's random stream.

use crate::convert::with_model;
use crate::host::reply_drawing;
use crate::read::Fields;
use crate::sys::Rf_revsort;
use crate::write::Output;
use ctxtree_core::model::{Draws, Ranker, Simulator};
use ctxtree_core::slices::take_front;
use ctxtree_core::{memory, Code};
use extendr_api::prelude::*;
use std::ffi::c_int;

/// The order in which `sample()` tries the states. Ties fall as R's own heapsort leaves them.
fn rank_as_r_does(probabilities: &mut [f64], states: &mut [Code]) {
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

#[extendr]
fn ffi_simulate(tree: Robj, request: Robj, host: Robj) -> Robj {
    reply_drawing(&host, |uniform, monitor| {
        let request = Fields::of(&request, "request")?;
        let (lengths, initial) = (request.slice::<i32>("lengths")?, request.slice("init")?);
        let lengths = || lengths.iter().map(|&length| length as u32 as usize);
        let burnin = request.count("burnin")?;
        let mut rank = rank_as_r_does;
        let ranker = request.flag("as_sample")?.then_some(&mut rank as Ranker);
        with_model(&tree, |model| {
            let ranker = ranker.map(|rank| rank as Ranker);
            let values = lengths().map(|length| burnin + length).sum();
            let mut simulator = Simulator::new(model, Draws { uniform, ranker }, values)?;
            let mut codes = Output::new(lengths().sum())?;
            let mut unfilled = codes.items();
            let mut series = memory::filled(burnin + lengths().max().unwrap_or(0), Code::MISSING)?;
            monitor.begin("Simulating", values);
            for length in lengths() {
                let series = &mut series[..burnin + length];
                simulator.fill(series, initial, monitor)?;
                take_front(&mut unfilled, length).copy_from_slice(&series[burnin..]);
            }
            Ok(codes)
        })
    })
}

extendr_module! {
    mod simulate;
    fn ffi_simulate;
}
