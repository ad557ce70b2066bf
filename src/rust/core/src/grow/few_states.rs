//! The report for few states and no weights. A node's counts are then a difference of running
//! counts, which takes no loop and so no mispredicted branch.

use super::report::Part;
use super::statistic::{statistic, Logs};
use crate::memory::{self, TryGrow};
use crate::{Monitor, Result};
use std::array::from_fn;

const BLOCK: usize = u16::BITS as usize;

/// For each state: its count before 16 ranks, and which of them it follows.
#[derive(Clone, Copy)]
struct Block<const STATES: usize> {
    before: [u32; STATES],
    marks: [u16; STATES],
}

struct RunningCounts<const STATES: usize>(Vec<Block<STATES>>);

impl<const STATES: usize> RunningCounts<STATES> {
    fn new(next: &[u16]) -> Result<Self> {
        let mut before = [0; STATES];
        let (whole, rest) = next.split_at(next.len() / BLOCK * BLOCK);
        let mut block = |codes: [u16; BLOCK]| {
            let marks = from_fn(|state| {
                let bits = codes.iter().enumerate();
                bits.fold(0, |marks, (bit, &code)| {
                    marks | u16::from(code == state as u16 + 1) << bit
                })
            });
            let block = Block { before, marks };
            before = from_fn(|state| before[state] + marks[state].count_ones());
            block
        };
        let mut blocks = memory::with_capacity(next.len() / BLOCK + 1)?;
        blocks.extend(
            whole
                .chunks_exact(BLOCK)
                .map(|codes| block(from_fn(|bit| codes[bit]))),
        );
        blocks.push(block(from_fn(|bit| rest.get(bit).copied().unwrap_or(0))));
        Ok(RunningCounts(blocks))
    }

    #[inline]
    fn before(&self, rank: u32) -> [u32; STATES] {
        let Block { before, marks } = &self.0[rank as usize / BLOCK];
        let earlier = (1 << (rank as usize % BLOCK)) - 1;
        from_fn(|state| before[state] + (marks[state] & earlier).count_ones())
    }

    /// The counts of a range of ranks, and their log-probabilities.
    #[inline]
    fn between(&self, start: u32, end: u32, logs: &Logs) -> ([u32; STATES], [f64; STATES]) {
        let (lower, upper) = (self.before(start), self.before(end));
        let counts: [u32; STATES] = from_fn(|state| upper[state] - lower[state]);
        let total = logs.of_whole(end - start);
        (
            counts,
            from_fn(|state| logs.of_whole(counts[state]) - total),
        )
    }
}

struct Ancestor<const STATES: usize> {
    id: u32,
    end: u32,
    log_probabilities: [f64; STATES],
}

pub fn report<const STATES: usize>(
    next: &[u16],
    parts: Vec<Part>,
    monitor: &mut Monitor,
) -> Result<()> {
    let (running, logs) = (RunningCounts::<STATES>::new(next)?, Logs::new());
    monitor.run(parts, |mut part, monitor| {
        let end = next.len() as u32;
        let (_, log_probabilities) = running.between(0, end, &logs);
        let mut path = vec![Ancestor {
            id: 1,
            end,
            log_probabilities,
        }];
        for (slot, node) in part.nodes.iter().rev().enumerate() {
            let (counts, log_probabilities) = running.between(node.start, node.end, &logs);
            while path[path.len() - 1].end <= node.start {
                path.pop();
            }
            let parent = &path[path.len() - 1];
            let terms = (0..STATES).map(|state| {
                let count = f64::from(counts[state]);
                (
                    count,
                    log_probabilities[state],
                    parent.log_probabilities[state],
                )
            });
            let total = f64::from(node.end - node.start);
            part.report
                .set(slot, parent.id as usize, statistic(terms, total));
            let (id, end) = ((part.first_index + slot + 1) as u32, node.end);
            path.try_push(Ancestor {
                id,
                end,
                log_probabilities,
            })?;
            monitor.advance(1)?;
        }
        Ok(())
    })?;
    Ok(())
}
