//! A number by which to tell whether a part was read the same twice.

use crate::{ensure, Code, Monitor, Result, Series};

/// Values hashed between two reports of progress.
const CHUNK: usize = 1 << 16;
/// Chains of multiplications that the processor runs side by side.
const LANES: usize = 4;

/// A hash of the segments that does not depend on their order. Each state is known by its entry in
/// `names`, so it does not depend on the order of the states either.
pub fn fingerprint(series: &Series, names: &[i32], monitor: &mut Monitor) -> Result<u64> {
    ensure(names.len() == series.states(), "a state has no name")?;
    monitor.begin("Checking", series.observed());
    let mut sum: u64 = 0;
    for segment in series.segments() {
        let mut lanes = [segment.span.len() as u64; LANES];
        for chunk in series.codes()[segment.span.clone()].chunks(CHUNK) {
            let mut take_in = |codes: &[Code]| {
                for (lane, code) in lanes.iter_mut().zip(codes) {
                    *lane = mix(*lane, names[code.index()] as u64);
                }
            };
            let groups = chunk.chunks_exact(LANES);
            let rest = groups.remainder();
            groups.for_each(&mut take_in);
            take_in(rest);
            monitor.advance(chunk.len())?;
        }
        let hash = lanes.into_iter().fold(segment.weight.to_bits(), mix);
        sum = sum.wrapping_add(mix(hash, 0));
    }
    Ok(sum)
}

/// For a given `value` this is one to one, so a single change always shows.
#[inline]
fn mix(hash: u64, value: u64) -> u64 {
    (hash ^ value)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15)
        .rotate_left(29)
}
